// What an inference found: its verdict, its numbers, its warnings, and the panels of its check.

import { h } from "../dom.js";
import { brief, downloads, entry, panel, swatch, warningList, withCode } from "./parts.js";

/** @typedef {import("./types.js").InferenceReport} Report */
/** @typedef {import("./types.js").Interval} Interval */

/**
 * How to read each panel, by its title.
 * @type {Record<string, string>}
 */
const CAPTIONS = {
  "The measured cells": "As the table has them. A cell near a cut edge counts only as a neighbour of the others.",
  "After a run of the model": "The same cells, moved by the inferred forces and noise. The texture should stay.",
  "Unlike contacts": "Fewer than by chance means sorted, and more means mixed. Each dot is a run.",
  "Nearest neighbours": "The peak shows the size of a cell, and its width the noise.",
  "Radial distribution": "Peaks are shells of neighbours. The sharper they are, the more the tissue is like a crystal.",
  Adhesion: "Types sort if each sticks to itself more than to the other, and mix if less.",
};

/**
 * Whether the estimates stand for the cells, and are not just the best of a bad fit.
 * @param {Report} report
 */
export const isDescribed = ({ verdict }) => verdict === "describes" || verdict === "roughly";

/** @param {Report} report */
export function verdictView({ verdict, headline, reason }) {
  return [h("p", { class: `fit-headline ${verdict}` }, headline), h("p", {}, withCode(reason))];
}

/**
 * All that follows the verdict.
 * @param {Report} report
 * @param {import("./types.js").InferenceOutcome} outcome
 * @param {object} context
 * @param {string[]} context.palette
 * @param {() => Promise<string>} context.figure
 * @param {import("../app/main.js").App} context.app
 * @param {(error: unknown) => void} context.fail
 */
export function detailsView(report, { report: json, stem, scenario, note }, { palette, figure, app, fail }) {
  const described = isDescribed(report);
  const key = (/** @type {string} */ type) => swatch(palette[report.types.indexOf(type)]);
  const pairs = report.pairs.map(({ types, text }) =>
    h("li", {}, h("span", {}, types.map(key)), h("span", {}, withCode(text))),
  );
  const open = () => app.openInSimulator(JSON.parse(scenario ?? ""), { note: note ?? undefined });
  // One may repeat the reason, which is on show already.
  const warnings = report.warnings.filter(({ text }) => text !== report.reason);
  const parts = [
    pairs.length > 0 && h("ul", { class: "fit-pairs" }, pairs),
    described && estimates(report, key),
    !described &&
      report.diameter !== null &&
      h(
        "details",
        { class: "fit-unsure" },
        h("summary", {}, "The best-fitting numbers"),
        h("p", { class: "muted" }, "They are no measurement of these cells."),
        estimates(report, key),
      ),
    h(
      "div",
      { class: "row" },
      scenario &&
        h("button", { type: "button", class: described && "primary", onclick: open }, "Open in the simulator"),
      downloads(stem, json, figure, fail),
    ),
    warnings.length > 0 && h("h4", {}, "Warnings"),
    warnings.length > 0 && warningList(warnings),
  ];
  return parts.filter((part) => part !== false);
}

/**
 * @param {Report} report
 * @param {(type: string) => HTMLElement} key the swatch of a type
 */
function estimates(report, key) {
  const { diameter, noise, adhesion, outlook, types, unit, repulsion } = report;
  const described = isDescribed(report);
  const remark = (/** @type {Interval | null | undefined} */ interval, write = brief, otherwise = "") =>
    interval ? interval.map(write).join(" to ") : otherwise;
  const only = adhesion?.[0][0] ?? null;
  const numbers = h(
    "dl",
    { class: "fit-numbers" },
    diameter !== null &&
      entry("Diameter", [brief(diameter), unit], remark(report.diameter_interval, brief, described ? "as given" : "")),
    noise !== null && entry("Noise, D", [brief(noise), `${unit}²/s`], remark(report.noise_interval)),
    types.length === 1 &&
      entry(
        "Adhesion",
        only === null ? ["", "cannot tell"] : [fixed(only)],
        remark(report.adhesion_interval?.[0][0], fixed),
      ),
  );
  const scale = `Adhesion and noise are for a repulsion of ${repulsion}.`;
  return h(
    "div",
    { class: "fit-estimates" },
    numbers,
    types.length > 1 && matrix(report, key),
    h("p", { class: "muted" }, described && "Ranges are 95% intervals. ", scale),
    outlook && h("p", {}, h("strong", {}, "Outlook: "), outlook.text),
  );
}

/** @param {number} adhesion */
const fixed = (adhesion) => adhesion.toFixed(2).replace("-", "−");

/**
 * @param {Report} report
 * @param {(type: string) => HTMLElement} key
 */
function matrix({ types, adhesion, adhesion_interval: intervals }, key) {
  /** @type {(scope: string, type: string) => HTMLElement} */
  const head = (scope, type) => h("th", { scope, title: type }, h("span", {}, key(type), type));
  /** @type {(p: number, q: number) => HTMLElement} */
  const cell = (p, q) => {
    const [value, interval] = [adhesion?.[p][q] ?? null, intervals?.[p][q]];
    if (value === null) return h("td", { class: "muted" }, "cannot tell");
    const range = interval && h("span", { class: "muted" }, interval.map(fixed).join(" to "));
    return h("td", {}, h("span", { class: "fit-value" }, fixed(value)), " ", range);
  };
  const columns = types.map((type) => head("col", type));
  const rows = types.map((type, p) => h("tr", {}, head("row", type), ...types.map((_, q) => cell(p, q))));
  const top = h("tr", {}, h("th", { scope: "col" }, "Adhesion"), columns);
  const table = h("table", { "aria-label": "Adhesion" }, h("thead", {}, top), h("tbody", {}, rows));
  // It scrolls sideways where it is too wide, also by keyboard.
  return h("div", { class: "fit-matrix", tabindex: 0, role: "group", "aria-label": "Adhesion matrix" }, table);
}

/** @param {[title: string, svg: string][]} panels */
export async function checkView(panels) {
  const figures = await Promise.all(panels.map(([title, svg]) => panel(title, svg, CAPTIONS[title])));
  return [
    h("h3", {}, panels.length > 1 ? "The check: these cells beside runs of the inferred model" : "The cells"),
    h("div", { class: "fit-panels", "data-count": panels.length }, figures),
  ];
}
