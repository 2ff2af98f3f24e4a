/** The kernel's two charts and the four measures in time. Rust draws them; titles and legends are text. */

import { drawKernel, drawMeasure, kernelCurves } from "#wasm/web";
import { h } from "../dom.js";
import { brief, length, pairName, setText } from "./format.js";
import { drawing, shape } from "./icons.js";
import { watchSize } from "./size.js";

/**
 * @import { Summary } from "../cellsort.js"
 * @import { Child } from "../dom.js"
 * @import { Context } from "./interface.js"
 */

/** plotters draws in whole units, so a chart's canvas has at least this many to a CSS pixel. */
const LEAST_SCALE = 2;
/** A legend of more curves than this would outgrow the charts. */
const MOST_KEYS = 6;

/** @type {(letter: string, index: string) => Child[]} */
const symbol = (letter, index) => [h("var", {}, letter), h("sub", {}, index)];

/**
 * @typedef {object} Measure
 * @property {string} name
 * @property {() => Child[]} title
 * @property {string} about
 * @property {(summary: Summary) => number | null} read
 * @property {(value: number) => string} format
 */

/** @type {Measure[]} */
const MEASURES = [
  {
    name: "contacts",
    title: () => ["Unlike contacts"],
    about: "The share of contacts that join cells of different types, in per cent",
    read: ({ heterotypic_fraction: share }) => (share === null ? null : 100 * share),
    format: (percent) => `${Math.round(percent)}%`,
  },
  {
    name: "spacing",
    title: () => ["Closest pair ", ...symbol("d", "min")],
    about: "The least distance between two cells, in µm",
    read: (summary) => summary.d_min,
    format: length,
  },
  {
    name: "diameter",
    title: () => ["Diameter ", ...symbol("d", "max")],
    about: "The greatest distance between two cells, in µm",
    read: (summary) => summary.d_max,
    format: length,
  },
  {
    name: "energy",
    title: () => ["Energy ", h("var", {}, "E")],
    about: "The interaction energy, in µm²/s",
    read: (summary) => summary.energy,
    format: brief,
  },
];

/** @param {Context} context */
export function measureCharts(context) {
  const { experiment, on } = context;
  const figures = MEASURES.map(({ name, title, about, read, format }) => {
    const reading = h("span", { class: "reading" });
    const caption = [h("span", {}, title()), reading];
    const { figure, redraw } = chart(context, { name, caption, about: `${about}, against time` }, (canvas, scale) => {
      const { run, running: scenario } = experiment;
      const samples = run.series.map((summary) => [summary.time, read(summary) ?? Number.NaN]);
      const counts = scenario.types.map((type) => type.count);
      drawMeasure(canvas, scale, context.isDark(), { measure: name, samples, diameter: scenario.diameter, counts });
      const value = read(run.summary);
      setText(reading, value === null ? "none" : format(value));
    });
    on(["measure"], redraw);
    return figure;
  });
  // One type has no unlike contacts, so their plot goes, unless it is the only one.
  const [contacts, ...others] = figures;
  on(["start", "chosen"], () => {
    contacts.classList.toggle("moot", experiment.scenario.types.length < 2 && others.some((other) => !other.hidden));
  });
  return h("div", { class: "measures", "data-group": true }, figures);
}

/** @param {Context} context */
export function kernelCharts(context) {
  const { experiment, on, isDark } = context;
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
      (canvas, scale) => drawKernel(canvas, scale, isDark(), experiment.forces, name === "potential"),
    );
    on(["settings"], redraw);
    return figure;
  });

  const legend = h("ul", { class: "keys" });
  let shown = "";
  on(["settings", "theme"], () => {
    const { scenario } = experiment;
    /** @type {[number, number, string][]} */
    const curves = kernelCurves(experiment.forces, isDark());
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
