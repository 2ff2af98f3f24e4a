/** The kernel's two charts and the measures in time. Rust draws them; titles and legends are text. */

import { drawKernel, drawMeasure, kernelCurves, plots, typeColours } from "#wasm/web";
import { h } from "../../dom.js";
import { brief, length, pairName, setText } from "../format.js";
import { drawing, shape, swatch } from "../icons.js";
import { hasTurnover } from "../state/scenario.js";
import { watchSize } from "../host/size.js";

/**
 * @import { Summary } from "../../cellsort.js"
 * @import { Child } from "../../dom.js"
 * @import { Context } from "../interface.js"
 */

/** plotters draws in whole units, so a chart's canvas has at least this many to a CSS pixel. */
const LEAST_SCALE = 2;
/** A legend of more curves than this would outgrow the charts. */
const MOST_KEYS = 6;

/**
 * `measure::catalogue` lists them.
 * @typedef {object} Plot
 * @property {string} name
 * @property {keyof Summary} field
 * @property {string} title
 * @property {[string, string]} symbol
 * @property {string} about
 * @property {keyof typeof FORMATS} quantity
 * @property {boolean} extra
 */

/** @type {Record<"length" | "position" | "energy" | "share" | "count", (value: number) => string>} */
const FORMATS = {
  length,
  position: (place) => length(Math.round(place) || 0),
  energy: brief,
  share: (share) => `${Math.round(100 * share)}%`,
  count: brief,
};

/** @returns {Plot[]} */
export const measurePlots = () => plots();

/** @param {Context} context */
export function measureCharts(context) {
  const { experiment, player, on } = context;
  const figures = measurePlots().map(({ name, field, title, symbol: [letter, index], about, quantity, extra }) => {
    const reading = h("span", { class: "reading" });
    const symbol = [letter && " ", letter && h("var", {}, letter), index && h("sub", {}, index)];
    const caption = [h("span", {}, title, symbol), reading];
    const { figure, redraw } = chart(context, { name, caption, about: `${about}, against time` }, (canvas, scale) => {
      const { run, pinned = run } = experiment;
      const marks = Float64Array.from(experiment.marks(player.speed), (mark) => mark.at);
      drawMeasure(canvas, scale, context.look.palette, name, marks, run.journal, pinned.journal);
      const value = /** @type {number | null | (number | null)[]} */ (run.summary[field]);
      /** @param {number | null} each */
      const format = (each) => (each === null ? "none" : FORMATS[quantity](each));
      if (!Array.isArray(value)) return setText(reading, format(value));
      const colours = typeColours(run.forces);
      reading.replaceChildren(...value.flatMap((each, type) => [swatch(colours[type]), format(each)]));
    });
    if (extra) figure.dataset.extra = "";
    on(["measure", "events", "pinned"], redraw);
    return figure;
  });
  // One type has no unlike contacts, so their plot goes, unless it is the only one.
  const [contacts, ...others] = figures;
  on(["start", "chosen"], () => {
    contacts.classList.toggle("moot", experiment.present.types.length < 2 && others.some((other) => !other.hidden));
  });
  // The count is one of the usual plots where cells are born or die. Once shown, it stays for the rest of the run.
  const counts = /** @type {HTMLElement} */ (figures.find((figure) => figure.dataset.plots === "counts"));
  /** @param {boolean} isUsual */
  function showCounts(isUsual) {
    if (counts.hasAttribute("data-extra") !== isUsual) return;
    counts.toggleAttribute("data-extra", !isUsual);
    context.showChosen();
  }
  on(["start"], () => showCounts(hasTurnover(experiment.scenario)));
  on(["settings"], () => hasTurnover(experiment.present) && showCounts(true));
  return h("div", { class: "measures", part: "plots", "data-group": true }, figures);
}

/**
 * A box to tick for each plot that shows only on request.
 * @param {Context} context
 * @param {HTMLElement} measures what {@link measureCharts} gave
 */
export function morePlots({ on, showChosen }, measures) {
  const extras = measurePlots().filter((plot) => plot.extra);
  const labels = extras.map(({ name, title, about }) => {
    const figure = /** @type {HTMLElement} */ (measures.querySelector(`[data-plots="${name}"]`));
    const box = h("input", { type: "checkbox", name: `plot-${name}` });
    box.addEventListener("change", () => {
      figure.dataset.wanted = String(box.checked);
      showChosen();
    });
    on(["start", "chosen"], () => {
      box.checked = !figure.hidden;
    });
    return h("label", { title: about }, box, title);
  });
  const attributes = { class: "more-plots", role: "group", "aria-label": "More plots", "data-controls": "measures" };
  return h("div", attributes, h("span", {}, "More plots"), labels);
}

/** @param {Context} context */
export function kernelCharts(context) {
  const { experiment, on, look } = context;
  const figures = [
    [
      "force",
      "Force ",
      "K",
      "The force between two cells against their distance, in µm/(µg s): a push below zero, a pull above",
    ],
    ["potential", "Potential ", "u", "The potential of two cells against their distance, in µm²/(µg s)"],
  ].map(([name, title, letter, about]) => {
    const caption = [h("span", {}, title, h("var", {}, letter), "(", h("var", {}, "r"), ")")];
    const { figure, redraw } = chart(
      context,
      { name, caption, about: `${about}. The scale is compressed.` },
      (canvas, scale) => drawKernel(canvas, scale, look.palette, experiment.forces, name === "potential"),
    );
    on(["settings"], redraw);
    return figure;
  });

  const legend = h("ul", { class: "keys" });
  let shown = "";
  on(["settings", "theme"], () => {
    const { present: scenario } = experiment;
    /** @type {[number, number, string][]} */
    const curves = kernelCurves(experiment.forces, look.palette);
    const named = curves.map(([p, q, colour]) => {
      const text = pairName(scenario, p, q, scenario.adhesion[p][q] === scenario.adhesion[q][p]);
      return { text, colour, dashed: p !== q };
    });
    const general = [false, true].map((dashed) => ({
      text: dashed ? "unlike cells" : "like cells",
      colour: "currentColor",
      dashed,
    }));
    const keys = named.length > MOST_KEYS ? general : named.length > 1 ? named : [];
    if (shown !== JSON.stringify(keys)) legend.replaceChildren(...keys.map(curveKey));
    shown = JSON.stringify(keys);
  });
  return h("div", { class: "kernels", "data-group": true }, figures, legend);
}

/** @param {{text: string, colour: string, dashed: boolean}} key */
function curveKey({ text, colour, dashed }) {
  const line = shape("path", {
    d: "M0 3h18",
    stroke: colour,
    "stroke-width": 2,
    "stroke-dasharray": dashed ? "4 3" : "none",
  });
  return h("li", {}, drawing("line", "0 0 18 6", line), h("span", {}, text));
}

/**
 * A captioned canvas that is painted, in its turn, only while it has a size.
 * @param {Context} context
 * @param {{name: string, caption: Child[], about: string}} labels
 * @param {(canvas: HTMLCanvasElement, scale: number) => void} paint
 */
function chart({ experiment, frames, on, signal }, { name, caption, about }, paint) {
  const canvas = h("canvas", { role: "img", "aria-label": about, title: about });
  const holder = h("div", { class: "plot" }, canvas);
  let size = { width: 0, height: 0, ratio: 1 };

  function draw() {
    if (!experiment.started || !size.width || !size.height) return;
    const scale = size.ratio * Math.ceil(LEAST_SCALE / size.ratio);
    // Setting the size also clears the canvas.
    canvas.width = Math.round(scale * size.width);
    canvas.height = Math.round(scale * size.height);
    paint(canvas, scale);
  }
  const redraw = () => size.width && frames.inTurn(draw);

  watchSize(holder, signal, (measured) => {
    size = measured;
    redraw();
  });
  on(["theme"], redraw);
  return { figure: h("figure", { "data-plots": name }, h("figcaption", {}, caption), holder), redraw };
}
