/** Puts the parts of the element together, and shows those that its attributes ask for. */

import { h } from "../dom.js";
import { kernelCharts, measureCharts, morePlots } from "./panel/charts.js";
import { description } from "./stage/description.js";
import { eventList } from "./timeline/event-list.js";
import { layOut } from "./layout.js";
import { Look } from "./host/look.js";
import { placeAdditions } from "./panel/addition.js";
import { behaviours } from "./panel/behaviours.js";
import { brushChoice } from "./panel/brush.js";
import { acceptDrops, fileButtons } from "./panel/files.js";
import { forceSliders } from "./panel/forces.js";
import { cues, dish } from "./panel/ground.js";
import { adhesionMatrix } from "./panel/matrix.js";
import { setup } from "./panel/setup.js";
import { verdict } from "./panel/verdict.js";
import { presetParts } from "./panel/presets.js";
import { Stage } from "./stage/stage.js";
import { timeline } from "./timeline/timeline.js";
import { transport } from "./timeline/transport.js";

/**
 * @import { Experiment, Happening } from "./state/experiment.js"
 * @import { Frames } from "./state/frames.js"
 * @import { Player } from "./state/player.js"
 * @import { Given } from "./state/restore.js"
 */

/**
 * What every part is given. A part marks itself `data-controls` or `data-plots` with the names that show
 * it; a `data-group` shows while any part within it does. A `data-extra` is no part of `all`, and `data-wanted`
 * is the user's own choice.
 * @typedef {object} Context
 * @property {Experiment} experiment
 * @property {Player} player
 * @property {Frames} frames
 * @property {Given} given
 * @property {AbortSignal} signal aborts when the element leaves the page
 * @property {Look} look
 * @property {(events: (Happening | "state" | "theme" | "chosen")[], listener: () => void) => void} on
 *   listens to the experiment, the player, the theme and the choice of parts, while there are cells
 * @property {() => void} showChosen applies the `controls` and `plots` attributes to parts that are new
 */

/** @typedef {Pick<Context, "experiment" | "player" | "frames" | "given">} Core */

/**
 * Call the result's `readAttributes` once its elements are in the shadow root.
 * @param {HTMLElement} host
 * @param {Core} core
 * @param {AbortSignal} signal
 */
export function buildInterface(host, core, signal) {
  const element = h("div", { class: "themed", lang: "en", dir: "ltr" });
  const look = new Look(host, element, signal);
  const choices = new EventTarget();
  /** @type {Record<string, EventTarget>} the experiment sends all other events */
  const senders = { theme: look, chosen: choices, state: core.player };

  /** @type {Context} */
  const context = {
    ...core,
    signal,
    look,
    on(events, listener) {
      for (const event of events) {
        const source = senders[event] ?? core.experiment;
        source.addEventListener(event, () => core.experiment.started && listener(), { signal });
      }
    },
    showChosen() {
      showChosen(host, element);
      layout.arrange();
      choices.dispatchEvent(new Event("chosen"));
    },
  };

  const stage = new Stage(context);
  const layout = layOut(host, buildParts(context, stage), signal);
  element.append(...layout.elements);
  element.addEventListener("keydown", keepKey);
  for (const type of ["pointermove", "touchmove"]) element.addEventListener(type, keepSlide, { passive: true });
  acceptDrops(context, element);
  context.on(["start"], () => element.classList.add("started"));

  const sight = new IntersectionObserver((entries) => {
    core.frames.visible = entries[entries.length - 1].isIntersecting;
  });
  sight.observe(host);
  signal.addEventListener("abort", () => sight.disconnect());

  function readAttributes() {
    look.read();
    context.showChosen();
  }
  return { elements: [element, look.probes], stage, readAttributes };
}

/**
 * @param {Context} context
 * @param {Stage} stage
 */
function buildParts(context, stage) {
  const [plots, events] = [measureCharts(context), eventList(context)];
  const { inUse, waiting } = placeAdditions(context, [...behaviours(context), cues(context), dish(context)]);
  const fold = setup(context, brushChoice(context, stage.brush), morePlots(context, plots), waiting);
  const controls = [adhesionMatrix, forceSliders, kernelCharts].map((part) => part(context));
  const panel = [verdict(context), inUse, ...controls, fold, fileButtons(context)];
  stage.element.append(events.element);
  return {
    ...presetParts(context),
    ...transport(context),
    timeline: timeline(context, events),
    stage: stage.element,
    description: description(context),
    panel: h("div", { class: "panel", "data-group": true }, panel),
    plots,
  };
}

/**
 * A host sees only the element, not the slider within, so slides and books would take its keys to turn the page.
 * @param {KeyboardEvent} event
 */
function keepKey(event) {
  const inField = event.target instanceof Element && event.target.matches("input, select");
  const ours = inField ? !["Tab", "Escape"].includes(event.key) : [" ", "Enter"].includes(event.key);
  if (event.defaultPrevented || (ours && !event.ctrlKey && !event.metaKey)) event.stopPropagation();
}

/**
 * Nor is a finger on a slider a swipe that turns the page.
 * @param {Event} event
 */
function keepSlide(event) {
  if (event.target instanceof HTMLInputElement) event.stopPropagation();
}

/**
 * @param {HTMLElement} host
 * @param {HTMLElement} root
 */
function showChosen(host, root) {
  /** @param {string} selector */
  const all = (selector) => /** @type {NodeListOf<HTMLElement>} */ (root.querySelectorAll(selector));

  for (const list of ["controls", "plots"]) {
    const chosen = host
      .getAttribute(list)
      ?.toLowerCase()
      .match(/[^\s,]+/g) ?? ["all"];
    for (const part of all(`[data-${list}]`)) {
      const { [list]: names, extra, wanted } = part.dataset;
      const isNamed = `${extra === undefined ? "all " : ""}${names}`.split(" ").some((name) => chosen.includes(name));
      part.hidden = wanted ? wanted === "false" : !isNamed;
    }
  }
  for (const group of all("[data-group]")) {
    group.hidden = !group.querySelector(":is([data-controls], [data-plots]):not([hidden])");
  }
}
