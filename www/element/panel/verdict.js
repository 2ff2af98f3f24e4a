/** The paper's verdict, the ratio on a gauge, and the outlook, which gives the box its colour and its sentence. */

import { contradiction, criticalRatio } from "#wasm/web";
import { h } from "../../dom.js";
import { bands } from "./bands.js";
import { brief, pairName, setText } from "../format.js";
import { icon } from "../icons.js";

/**
 * @import { Scenario, Stability } from "../../cellsort.js"
 * @import { Context } from "../interface.js"
 */

const TONES = /** @type {const} */ ({
  spaced: "good",
  borderline: "warn",
  crowded: "bad",
  collapse: "bad",
  dispersed: "bad",
});

/** @param {Context} context */
export function verdict(context) {
  const { experiment, on } = context;
  const [headline, comparison] = [h("strong"), h("span", { class: "comparison" })];
  const meaning = h("p", { class: "meaning" }, h("span"), h("span"));
  const [badge, lead, rest] = [h("span"), h("strong"), h("span")];
  const element = h(
    "div",
    { role: "status", "aria-label": "H-stability", "aria-atomic": "false", "data-controls": "verdict" },
    h("p", { class: "headline" }, headline, " ", comparison),
    " ",
    meaning,
    " ",
    gauge(context),
    h("div", { class: "expectation" }, h("p", {}, badge, lead, rest)),
  );

  /** @param {string} [seen] what the running cells do instead */
  function showOutlook(seen) {
    const { outlook, expectation } = experiment.stability;
    const usual = TONES[outlook.kind];
    const tone = outlook.applies ? (seen && usual === "good" ? "warn" : usual) : usual === "good" ? "plain" : "warn";
    if (!element.classList.contains(tone)) badge.replaceChildren(icon(tone));
    element.className = `verdict note ${tone}`;
    const sentence = seen ?? expectation;
    const colon = sentence.indexOf(":") + 1;
    setText(lead, sentence.slice(0, colon));
    setText(rest, sentence.slice(colon));
  }

  /** Since when nuclei have overlapped, or have not, under an outlook of one kind. */
  let since = { state: "", time: 0 };

  /** @param {boolean} fresh whether the cells were measured under the present forces */
  function update(fresh) {
    const { present: scenario, stability, run, forces } = experiment;
    const { d_min: closest, time, settled } = run.summary;
    if (closest === null || element.hidden || experiment.placing) return showOutlook();
    const state = `${stability.outlook.kind} ${closest < scenario.diameter / 2}`;
    if (state !== since.state || time < since.time) since = { state, time };
    if (settled && fresh) since.time = -Infinity;
    showOutlook(contradiction(forces, closest, time - since.time));
  }

  on(["start"], () => {
    since = { state: "", time: 0 };
  });
  on(["settings"], () => {
    const { present: scenario, stability } = experiment;
    setText(headline, stability.verdict);
    setText(comparison, compare(stability));
    for (const [index, text] of explain(scenario, stability).entries()) setText(meaning.children[index], text);
    meaning.title = meaning.textContent ?? "";
    update(false);
  });
  on(["measure"], () => update(true));
  return element;
}

/**
 * The needle is the ratio of the headline, and the bands are the outlook as repulsion moves it. The scale is logarithmic,
 * from a tenth of F* at s = 1 to ten times it, so that it stays put as s moves.
 * @param {Context} context
 */
function gauge({ experiment, frames, on }) {
  const marks = [h("i", { class: "threshold" }), h("i", { class: "needle" })];
  const element = h("div", { class: "gauge", "aria-hidden": "true" }, marks);

  function draw() {
    const { present: scenario, stability, forces } = experiment;
    const { f_star: critical, weakest } = stability;
    const low = Math.log10(criticalRatio(forces, 1) / 10);
    for (const [name, ratio] of Object.entries({ "--critical": critical, "--ratio": weakest.ratio ?? Infinity })) {
      element.style.setProperty(name, `${Math.max(0, Math.min(100, 50 * (Math.log10(ratio) - low)))}%`);
    }
    const range = [low, low + 2].map((power) => 10 ** power * (scenario.adhesion[weakest.p][weakest.q] || 1));
    const { gradient, last } = bands(forces, { knob: "repulsion", range, logarithmic: true });
    element.style.setProperty("--bands", gradient);
    element.dataset.last = last;
  }
  on(["settings"], () => frames.soon(draw));
  return element;
}

/** @param {Stability} stability */
function compare({ weakest: { ratio, h_stable }, f_star: critical }) {
  if (ratio === null) return `ratio ∞ > F* ${brief(critical)}`;
  // With as many digits as it takes to tell the two apart.
  const digits = [3, 4, 5, 6].find((count) => ratio.toPrecision(count) !== critical.toPrecision(count)) ?? 3;
  const [ours, theirs] = [ratio, critical].map((value) => Number(value.toPrecision(digits)));
  return `ratio ${ours} ${h_stable ? ">" : ours === theirs ? "≤" : "<"} F* ${theirs}`;
}

/**
 * Names the pair whose ratio is shown: the lowest, which is the one at fault if any is. A narrow box leaves out
 * the first of the two parts.
 * @param {Scenario} scenario
 * @param {Stability} stability
 */
function explain(scenario, { weakest: { p, q }, h_stable, may_collapse, stacking_threshold: stacking, symmetric }) {
  const pair = scenario.types.length > 1 && pairName(scenario, p, q, symmetric);
  if (h_stable && may_collapse) return ["It is ", `under the stacking threshold, ${brief(stacking ?? 0)}`];
  return ["Ratio: ", `repulsion ÷ ${pair ? `${pair} ` : ""}adhesion`];
}
