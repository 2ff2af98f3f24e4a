// The result of the paper's procedure: its numbers, its warnings, its figures, and what can be done with it.

import { h } from "../dom.js";
import { brief, clerk, count, darkPage, downloads, entry, panel, warningList } from "./parts.js";

/** @typedef {import("./types.js").Report} Report */

/** How to read each panel, in their order. */
const CAPTIONS = [
  "The model’s equilibrium at the estimated ratio, with its centre on that of the data.",
  "Stronger repulsion gives each cell more room. The estimate is where the model has as much as the data.",
  "The mean distance between partners when cells are matched one to one. Dots are starts, and the line their median: holes and the outline matter as much as the ratio.",
  "Model cells keep nearly one distance. Real ones vary, and so does the measurement.",
  "Peaks are shells of neighbours. The sharper they are, the more the colony is like a crystal.",
  "Whether the colony is as wide as the model, and as even.",
  "Nine equilibria from one start, each over the data with its score. The best are in bold.",
];

/**
 * @param {import("./types.js").Solution} solution
 * @param {import("../app/main.js").App} app
 * @param {(error: unknown) => void} onError
 */
export async function resultView({ name, frame, problem, runs }, app, onError) {
  /** @type {import("./types.js").Outcome} */
  const outcome = await clerk.call("fit_outcome", problem, runs, name, frame, darkPage.matches);
  /** @type {Report} */
  const report = JSON.parse(outcome.report);
  const subject = frame === null ? name : `${name}, frame ${frame}`;
  const stem = `${name.replace(/\.\w+$/, "")}${frame === null ? "" : `-frame-${frame}`}-fit`;
  const figure = () => clerk.call("fit_figure", problem, runs, subject);
  const open = () => app.openInSimulator(JSON.parse(outcome.scenario));

  const figures = await Promise.all(outcome.panels.map(([title, svg], index) => panel(title, svg, CAPTIONS[index])));
  figures.at(-1)?.append(gridTable(report));
  return [
    h("h4", { tabindex: -1 }, `Fit of ${subject}: ${count(report.cells)} cells`),
    numbers(report),
    h(
      "div",
      { class: "row" },
      h("button", { type: "button", onclick: open }, "Open in the simulator"),
      downloads(stem, outcome.report, figure, onError),
    ),
    h("h4", {}, "What the data cannot tell"),
    warningList(report.warnings),
    h("div", { class: "fit-panels" }, figures),
  ];
}

/** @param {Report} report */
function numbers({ ratio, interval, f_star, mean_err, baselines, s, unit }) {
  const range = interval ? `95% interval ${interval.map(brief).join(" to ")}` : "At an end of the range";
  const others = `A plain lattice scores ${brief(baselines.lattice)}, and a random disc ${brief(baselines.random)}.`;
  return h(
    "dl",
    { class: "fit-numbers" },
    entry("Repulsion over adhesion", [brief(ratio)], `${range}. H-stable above ${brief(f_star)}.`),
    entry("Mean distance to the model, mean_err", [brief(mean_err), unit], others),
    entry(
      "Softness of the nucleus, s",
      [s === null ? "Not identifiable" : `${s}`],
      "It acts only where nuclei overlap.",
    ),
  );
}

/**
 * The grid's scores as text, for small screens and for those who cannot see the picture.
 * @param {Report} report
 */
function gridTable({ grid, unit }) {
  const rows = [0, 3, 6].map((first) => grid.slice(first, first + 3));
  const head = rows[0].map(({ ratio }) => h("th", { scope: "col" }, `ratio ${brief(ratio)}`));
  const body = rows.map((row) => {
    const scores = row.map(({ mean_err }) => h("td", {}, brief(mean_err)));
    return h("tr", {}, h("th", { scope: "row" }, `${row[0].s}`), scores);
  });
  const top = h("tr", {}, h("th", { scope: "col" }, "s"), head);
  return h("table", {}, h("caption", {}, `mean_err, ${unit}`), h("thead", {}, top), h("tbody", {}, body));
}
