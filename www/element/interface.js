/** Puts the parts of the element together, and shows those that its attributes ask for. */

import { h } from "../dom.js";
import { Look } from "./host/look.js";
import { layOut } from "./layout.js";
import { placeAdditions } from "./panel/addition.js";
import { behaviours } from "./panel/behaviours.js";
import { brushChoice } from "./panel/brush.js";
import { kernelCharts, measureCharts, morePlots } from "./panel/charts.js";
import { acceptDrops, fileButtons } from "./panel/files.js";
import { forceSliders } from "./panel/forces.js";
import { cues, dish } from "./panel/ground.js";
import { adhesionMatrix } from "./panel/matrix.js";
import { presetParts } from "./panel/presets.js";
import { setup } from "./panel/setup.js";
import { guardSwipes } from "./panel/swipe.js";
import { verdict } from "./panel/verdict.js";
import { description } from "./stage/description.js";
import { Stage } from "./stage/stage.js";
import { plotNames } from "./state/choice.js";
import { eventList } from "./timeline/event-list.js";
import { timeline } from "./timeline/timeline.js";
import { transport } from "./timeline/transport.js";
import { bindUndo } from "./timeline/undo.js";
import { views } from "./views.js";

/**
 * @typedef {object} Core The state of an element, which outlasts its parts.
 * @property {import("./state/experiment.js").Experiment} experiment
 * @property {import("./state/player.js").Player} player
 * @property {import("./state/frames.js").Frames} frames
 * @property {import("./state/restore.js").Given} given
 * @property {import("./state/choice.js").Choice} choice
 * @property {import("./state/memento.js").Mementos} mementos
 * @property {import("./state/undo.js").Undo} undo
 */

/**
 * What every part is given. The `signal` aborts when the element leaves the page. A part marks itself `data-controls`
 * or `data-plots` with the names that show it, and a `data-group` shows while any part within it does.
 * @typedef {Core & ReturnType<typeof views> & {signal: AbortSignal, look: Look}} Context
 */

/**
 * Call the result's `readAttributes` once its elements are in the shadow root.
 * @param {HTMLElement} host
 * @param {Core} core
 * @param {AbortSignal} signal
 */
export function buildInterface(host, core, signal) {
  // It takes the focus that a click or a render would leave nowhere, so that Ctrl+Z still comes here.
  const element = h("div", { class: "themed", lang: "en", dir: "ltr", tabindex: -1 });
  const [look, { choice }] = [new Look(host, element, signal), core];
  function showParts() {
    showChosen(choice, element);
    layout.follow();
  }
  /** @type {Context} */
  const context = { ...core, ...views(core, element, signal, showParts), signal, look };

  const stage = new Stage(context);
  const layout = layOut(host, buildParts(context, stage), signal);
  element.append(...layout.elements);
  bindUndo(context, element);
  element.addEventListener("keydown", keepKey);
  for (const type of ["pointermove", "touchmove"]) element.addEventListener(type, keepSlide, { passive: true });
  guardSwipes(element);
  acceptDrops(context, element);
  context.watch(
    () =>
      plotNames()
        .filter((name) => choice.hasPlot(name))
        .join(),
    () => {
      element.classList.add("started");
      showParts();
    },
  );

  const sight = new IntersectionObserver((entries) => {
    core.frames.visible = entries[entries.length - 1].isIntersecting;
  });
  sight.observe(host);
  signal.addEventListener("abort", () => sight.disconnect());

  function readAttributes() {
    look.read();
    choice.read(host);
    showParts();
  }
  return { elements: [element, look.probes], stage, readAttributes };
}

/**
 * @param {Context} context
 * @param {Stage} stage
 */
function buildParts(context, stage) {
  const events = eventList(context);
  const { inUse, waiting } = placeAdditions(context, [...behaviours(context), cues(context), dish(context)]);
  const fold = setup(context, brushChoice(context, stage.brush), morePlots(context), waiting);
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
    plots: measureCharts(context),
  };
}

/**
 * A host sees only the element, not the slider within, so slides and books would take its keys to turn the page.
 * @param {KeyboardEvent} event
 */
function keepKey(event) {
  const inField = event.target instanceof Element && event.target.matches("input, select");
  const isPress = event.target !== event.currentTarget && [" ", "Enter"].includes(event.key);
  const ours = inField ? !["Tab", "Escape"].includes(event.key) : isPress;
  if (event.defaultPrevented || (ours && !event.ctrlKey && !event.metaKey)) event.stopPropagation();
}

/**
 * Nor is a finger on a slider or a spot a swipe that turns the page.
 * @param {Event} event
 */
function keepSlide(event) {
  if (event.target instanceof Element && event.target.closest("input, .spot")) event.stopPropagation();
}

/**
 * @param {Core["choice"]} choice
 * @param {HTMLElement} root
 */
function showChosen(choice, root) {
  /** @type {(name: string, shows: (value: string, part: Element) => unknown) => void} */
  function showEach(name, shows) {
    for (const part of root.querySelectorAll(`[${name}]`)) {
      part.toggleAttribute("hidden", !shows(part.getAttribute(name) ?? "", part));
    }
  }
  showEach("data-controls", (names) => choice.hasControl(...names.split(" ")));
  showEach("data-plots", (name) => choice.hasPlot(name));
  showEach("data-group", (_, group) => group.querySelector(":is([data-controls], [data-plots]):not([hidden])"));
}
