/** The kernel's two charts and the measures in time. Rust draws them; titles and legends are text. */

import { html, nothing, svg } from "lit-html";
import { drawKernel, drawMeasure, kernelCurves } from "#wasm/web";
import { h } from "../../dom.js";
import { brief, length, pairName } from "../format.js";
import { watchSize } from "../host/size.js";
import { drawing, swatch } from "../icons.js";
import { measurePlots } from "../state/declared.js";

/**
 * @import { Summary } from "../../cellsort.js"
 * @import { Quantity } from "../../generated/page.js"
 * @import { Run } from "../run/run.js"
 * @import { Context } from "../interface.js"
 */

/** plotters draws in whole units, so a chart's canvas has at least this many to a CSS pixel. */
const LEAST_SCALE = 2;
/** A legend of more curves than this would outgrow the charts. */
const MOST_KEYS = 6;

/** @type {Record<Quantity, (value: number) => string>} */
const FORMATS = {
  length,
  position: (place) => length(Math.round(place) || 0),
  energy: brief,
  share: (share) => `${Math.round(100 * share)}%`,
  count: brief,
};

const KERNELS = [
  [
    ...["force", "Force", "K"],
    "The force between two cells against their distance, in µm/(µg s): a push below zero, a pull above",
  ],
  ["potential", "Potential", "u", "The potential of two cells against their distance, in µm²/(µg s)"],
];

/** @param {Context} context */
export function measureCharts(context) {
  const { experiment, player, choice, look, watch } = context;
  /**
   * The value of a pinned run that is far behind would be taken for that of the same moment.
   * @type {(run: Run, pinned: Run) => boolean}
   */
  const isLevel = ({ summary }, pinned) =>
    Math.abs(pinned.summary.elapsed - Math.max(summary.elapsed, pinned.origin)) <
    (player.moving ? player.speed / 2 : 1e-3);
  const figures = measurePlots().map(({ name, field, title, symbol: [letter, index], about, quantity }) => {
    /** @param {number | null} value */
    const format = (value) => (value === null ? "none" : FORMATS[quantity](value));
    /** @param {Run} run */
    function reading({ summary, colours }) {
      const value = /** @type {number | null | (number | null)[]} */ (summary[/** @type {keyof Summary} */ (field)]);
      if (value === undefined) return nothing;
      return Array.isArray(value) ? value.map((it, p) => [swatch(colours[p]), format(it)]) : format(value);
    }
    function caption() {
      const { run, pinned } = experiment;
      const symbol = [letter && html` <var>${letter}</var>`, index && html`<sub>${index}</sub>`];
      const other =
        pinned &&
        html`<span class="pinned">pinned</span><span class="pinned-reading">${isLevel(run, pinned) ? reading(pinned) : "…"}</span>`;
      return html`<span>${title}${symbol}</span><span class="reading">${reading(run)}</span>${other}`;
    }
    const read = () => [experiment.run.summary, experiment.run.revision, experiment.pinned?.summary];
    return chart(context, { name, caption, about: `${about}, against time`, read }, (canvas, scale) => {
      const { run, pinned = run } = experiment;
      const marks = Float64Array.from(player.marks, (mark) => mark.at);
      drawMeasure(canvas, scale, look.palette, name, marks, run.recording, pinned.recording);
    });
  });
  // One type has no unlike contacts, so their plot goes, unless it is the only one.
  const others = measurePlots().slice(1);
  watch(
    () => experiment.run.present.types.length < 2 && others.some(({ name }) => choice.hasPlot(name)),
    (isMoot) => figures[0].classList.toggle("moot", isMoot),
  );
  return h("div", { class: "measures", part: "plots", "data-group": true }, figures);
}

/**
 * A box to tick for the plot of each measure.
 * @param {Context} context
 */
export function morePlots({ choice, view }) {
  const labels = () =>
    measurePlots().map(({ name, title, about }) => {
      if (!choice.offers(name)) return nothing;
      const toggle = () => Object.assign(choice, { wanted: { ...choice.wanted, [name]: !choice.hasPlot(name) } });
      return html`<label class="bar" title=${about}>
        <input type="checkbox" name="plot-${name}" .checked=${choice.hasPlot(name)} @change=${toggle}>${title}
      </label>`;
    });
  const attributes = { role: "group", "aria-label": "More plots", "data-controls": "measures" };
  return h("div", { class: "more-plots row", ...attributes }, h("span", {}, "More plots"), view(labels));
}

/** @param {Context} context */
export function kernelCharts(context) {
  const { experiment, look, view } = context;
  const figures = KERNELS.map(([name, title, letter, about]) => {
    const caption = () => html`<span>${title} <var>${letter}</var>(<var>r</var>)</span>`;
    const labels = { name, caption, about: `${about}. The scale is compressed.`, read: () => experiment.forces };
    return chart(context, labels, (canvas, scale) =>
      drawKernel(canvas, scale, look.palette, experiment.forces, name === "potential"),
    );
  });

  function keys() {
    const { present } = experiment;
    const named = kernelCurves(experiment.forces, look.palette).map(([p, q, colour]) =>
      curveKey(pairName(present, p, q, present.adhesion[p][q] === present.adhesion[q][p]), colour, p !== q),
    );
    if (named.length > MOST_KEYS) return [curveKey("like cells"), curveKey("unlike cells", undefined, true)];
    return named.length > 1 ? named : nothing;
  }
  return h("div", { class: "kernels row", "data-group": true }, figures, h("ul", { class: "keys row" }, view(keys)));
}

/** @param {string} text */
function curveKey(text, colour = "currentColor", dashed = false) {
  const line = svg`<path d="M0 3h18" stroke=${colour} stroke-width="2" stroke-dasharray=${dashed ? "4 3" : "none"}/>`;
  return html`<li>${drawing("line", "0 0 18 6", line)}<span>${text}</span></li>`;
}

/**
 * A captioned canvas that is painted, in its turn, only while it has a size.
 * @param {Context} context
 * @param {{name: string, caption(): unknown, about: string, read(): unknown}} labels `read` gives what it depends on
 * @param {(canvas: HTMLCanvasElement, scale: number) => void} paint
 */
function chart({ experiment, frames, choice, look, view, watch, signal }, { name, caption, about, read }, paint) {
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
  watch(() => [read(), look.palette], redraw);
  const words = view(() => (choice.hasPlot(name) ? caption() : nothing));
  return h("figure", { "data-plots": name }, h("figcaption", {}, words), holder);
}
