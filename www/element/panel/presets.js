/** The gallery of presets, and the line over the cells that says what to watch. */

import { presets } from "#wasm/web";
import { preset } from "../../api/scenario.js";
import { h } from "../../dom.js";
import { counted, setText } from "../format.js";
import { drawing, icon, shape, typeLooks } from "../icons.js";
import { cellCount } from "../state/scenario.js";

/**
 * @import { Scenario } from "../../cellsort.js"
 * @import { Context } from "../interface.js"
 * @typedef {{name: string, title: string, watch: string, from_paper: boolean, speed: number}} Preset
 */

/** Sketches of the outcomes on a hexagon of 37 sites, row by row: a type's index, or a dot for no cell. */
const SKETCHES = /** @type {Record<string, string>} */ ({
  sorting: "0011 00.11 00..11 ....... 11..00 11.00 1100",
  mixing: "0101 10101 010010 1011010 010101 10010 1101",
  engulfment: "11.. 101.. 1001.. .111.11 ...101 .1001 .111",
  crystal: "0000 00000 000000 0000000 000000 00000 0000",
  collapse: "0000 00000 000000 0000000 000000 00000 0000",
  "complete-sorting": "0011 00011 000111 0000111 000111 00111 0011",
  "complete-engulfment": "1111 10001 100001 1000001 100001 10001 1111",
  "three-layers": "2222 21112 210012 2100012 210012 21112 2222",
  chase: ".... 0.0.. .0.11. 0.00111 .0.11. 0.0.. ....",
  fusion: ".... 00.11 000111 0000111 000111 00.11 ....",
  envelopment: ".111 .0011 .00011 .000011 .00011 .0011 .111",
  "knock-down": "1011 10101 100101 1000011 100101 10011 1101",
  chemotaxis: ".... .001. .0000. .00001. .0000. .001. ....",
  durotaxis: "0..1 ..0.1 0...11 ..0..11 0...11 ..0.1 0..1",
  wound: "0..0 0...0 00..00 00...00 00..00 0...0 0..0",
  growth: "..00 ..... .000.. .0000.0 .0000. .000. ....",
  "sorting-by-crawling": "0001 00011 000111 0001111 000111 00111 0111",
});

/** So many presets are on show at first. The rest wait behind a button. */
const FIRST_PRESETS = 9;

/** @param {Context} context */
export function presetParts({ experiment, player, on }) {
  const all = /** @type {Preset[]} */ (presets()).map((entry) => ({ ...entry, key: keyOf(preset(entry.name)) }));
  /** @type {Preset | undefined} the preset that the settings were when the cells were last placed */
  let origin;
  /** @type {WeakMap<object, Preset | undefined>} the same for each run, which may be taken up again */
  const origins = new WeakMap();

  /** @param {Preset} entry */
  async function choose({ name, speed }) {
    await experiment.restart(preset(name), true);
    player.speed = speed;
    player.playIfWelcome();
  }

  const buttons = all.map((entry) =>
    h(
      "button",
      { type: "button", class: "quiet", title: entry.watch, onclick: () => choose(entry) },
      sketch(entry.name),
      entry.title,
    ),
  );
  const later = buttons.slice(FIRST_PRESETS);
  const more = h("button", { type: "button", class: "quiet more", title: "More experiments" }, "More", icon("more"));
  /** @param {boolean} wanted */
  function showLater(wanted) {
    for (const button of later) button.hidden = !wanted;
    more.hidden = wanted;
  }
  showLater(false);
  more.addEventListener("click", () => {
    showLater(true);
    later[later.length - 1].scrollIntoView({ block: "nearest", inline: "nearest" });
    later[0].focus({ preventScroll: true });
  });
  /** @type {(label: string, fromPaper: boolean) => HTMLElement} */
  const group = (label, fromPaper) =>
    h(
      "div",
      { role: "group", "aria-label": `Presets: ${label}` },
      h("div", { class: "heading" }, label),
      buttons.filter((_, index) => all[index].from_paper === fromPaper),
      !fromPaper && more,
    );
  const gallery = h(
    "div",
    { class: "presets", "data-controls": "presets" },
    group("From the paper", true),
    group("Our additions", false),
  );
  const [title, watch] = [h("strong"), h("span")];

  /** @type {{scenario?: Scenario, key?: string}} kept, since births and deaths ask for it in most frames */
  let keyed = {};
  const matching = () => {
    const { scenario } = experiment;
    if (keyed.scenario !== scenario) keyed = { scenario, key: keyOf(scenario) };
    return all.find((entry) => entry.key === keyed.key);
  };
  on(["start"], () => {
    const match = matching();
    // A restart keeps the speed that the user has set.
    if (match && match !== origin) player.speed = match.speed;
    if (!origins.has(experiment.run)) origins.set(experiment.run, match);
    origin = origins.get(experiment.run);
    if (match) requestAnimationFrame(() => reveal(buttons[all.indexOf(match)], gallery));
  });
  on(["settings", "start", "roster"], () => {
    const { scenario } = experiment;
    const match = matching();
    buttons.forEach((button, index) => {
      button.setAttribute("aria-pressed", String(all[index] === match));
    });
    if (match && all.indexOf(match) >= FIRST_PRESETS) showLater(true);
    const cells = experiment.placing ? cellCount(scenario) : experiment.run.roster.ids.length;
    setText(title, match?.title ?? (origin ? `${origin.title}, with your changes` : "Your scenario"));
    setText(watch, match?.watch ?? `${counted(cells, "cell")} of ${counted(scenario.types.length, "type")}`);
  });

  return {
    presets: gallery,
    caption: h("p", { class: "caption", part: "caption", "data-controls": "presets" }, title, " ", watch),
  };
}

/**
 * Scrolls the gallery until a button is in view. Unlike `scrollIntoView`, it leaves the host page where it is.
 * @param {Element} button
 * @param {Element} gallery
 */
function reveal(button, gallery) {
  const [inner, outer] = [button, gallery].map((element) => element.getBoundingClientRect());
  /** @type {(start: number, end: number) => number} from how far each edge lies beyond that of the gallery */
  const shift = (start, end) => Math.min(start, Math.max(end, 0));
  gallery.scrollBy(
    shift(inner.left - outer.left, inner.right - outer.right),
    shift(inner.top - outer.top, inner.bottom - outer.bottom),
  );
}

/**
 * The same for scenarios that differ only in their seed.
 * @param {Scenario} scenario
 */
function keyOf(scenario) {
  return scenario.start.shape === "cells" ? "" : JSON.stringify({ ...scenario, seed: 0 });
}

/** @param {string} name */
function sketch(name) {
  const spacing = name === "collapse" ? 0.42 : 1;
  const discs = (SKETCHES[name] ?? "").split(" ").flatMap((sites, row) =>
    [...sites].flatMap((site, column) => {
      if (site === ".") return [];
      const { fill, edge } = typeLooks()[Number(site)];
      const [cx, cy] = [column - (sites.length - 1) / 2, 0.866 * (row - 3)].map((place) => spacing * place);
      return shape("circle", { class: "body", cx, cy, r: 0.47, fill, stroke: edge, "stroke-width": 0.1 });
    }),
  );
  return drawing("sketch", "-3.6 -3.6 7.2 7.2", ...discs);
}
