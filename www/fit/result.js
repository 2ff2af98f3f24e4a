// The result of the paper's procedure: its numbers, its warnings, its figures, and what can be done with it.

import { h } from "../dom.js";
import { brief, clerk, count, darkPage, downloads, entry, panel, warningList } from "./parts.js";

/** @typedef {import("./types.js").Report} Report */

/**
 * How to read each panel, by its title.
 * @type {Record<string, string>}
 */
const CAPTIONS = {
  "The model over the data": "The model’s equilibrium at the estimated ratio, with its centre on that of the data.",
  "The best of the grid over the data": "The equilibrium with the lowest score. Its ratio is no estimate.",
  "Local density gives the ratio":
    "Stronger repulsion gives each cell more room. The estimate is where the model has as much as the data.",
  "The paper’s score":
    "The mean distance between partners when cells are matched one to one. Dots are starts, and the line their median: holes and the outline matter as much as the ratio.",
  "Nearest neighbours": "Model cells keep nearly one distance. Real ones vary, and so does the measurement.",
  "Radial distribution": "Peaks are shells of neighbours. The sharper they are, the more the colony is like a crystal.",
  "From the centre to the rim": "Whether the colony is as wide as the model, and as even.",
  "The paper’s grid, from one start":
    "Nine equilibria from one start, each over the data with its score. The lowest scores are in bold.",
};

/**
 * @param {import("./types.js").Solution} solution
 * @param {import("../app/main.js").App} app
 * @param {(error: unknown) => void} onError
 */
export async function resultView({ problem, runs }, app, onError) {
  /** @type {import("./types.js").Outcome} */
  const outcome = await clerk.call("fit_outcome", problem, runs, darkPage.matches);
  /** @type {Report} */
  const report = JSON.parse(outcome.report);
  const { table, frame, reason, comparison } = report;
  const { subject, scenario } = outcome;
  const stem = `${table.replace(/\.\w+$/, "")}${frame === null ? "" : `-frame-${frame}`}-fit`;
  const figure = () => clerk.call("fit_figure", problem, runs);
  const open = () => app.openInSimulator(JSON.parse(scenario ?? ""));

  const figures = await Promise.all(outcome.panels.map(([title, svg]) => panel(title, svg, CAPTIONS[title])));
  figures.at(-1)?.append(gridTable(report));
  const warnings = report.warnings.filter(({ text }) => text !== reason);
  const evidence = [
    warnings.length > 0 && h("h4", {}, "What the data cannot tell"),
    warnings.length > 0 && warningList(warnings),
    scores(report),
    h("div", { class: "fit-panels" }, figures),
  ];
  return [
    h("h4", { tabindex: -1 }, `Fit of ${subject}: ${count(report.cells)} cells`),
    h("p", {}, reason),
    ...estimate(report, outcome),
    h("p", { class: "muted" }, outcome.lengths, comparison && ` ${comparison}`),
    h(
      "div",
      { class: "row" },
      scenario && h("button", { type: "button", onclick: open }, "Open in the simulator"),
      downloads(stem, outcome.report, figure, onError),
    ),
    // Without a ratio, the scores are only for those who repeat the paper's analysis.
    report.ratio === null
      ? h("details", { class: "fit-scores" }, h("summary", {}, "The paper’s grid and its scores"), evidence)
      : h("div", {}, evidence),
  ];
}

/**
 * The adhesion, as the inference gives it, and the same as the paper does.
 * @param {Report} report
 * @param {import("./types.js").Outcome} outcome
 */
function estimate({ adhesion, ratio, interval, repulsion, f_star }, { intervals }) {
  if (adhesion === null || ratio === null) return [];
  const [ofAdhesion, ofRatio] = intervals?.map((range) => `95% interval: ${range}.`) ?? [
    "If they were a colony at rest.",
    "",
  ];
  return [
    h(
      "dl",
      { class: "fit-numbers" },
      entry(`Adhesion, at a repulsion of ${repulsion}`, [adhesion.toFixed(2)], ofAdhesion, interval !== null),
      entry("The same as repulsion over adhesion", [brief(ratio)], `${ofRatio} H-stable above ${brief(f_star)}.`),
    ),
  ];
}

/** @param {Report} report */
function scores({ mean_err, baselines, s, unit }) {
  const others = `A plain lattice scores ${brief(baselines.lattice)}, and a random disc ${brief(baselines.random)}.`;
  const softness = s === null ? "Not identifiable" : `${s}`;
  return h(
    "dl",
    { class: "fit-numbers" },
    entry("Mean distance to the model, mean_err", [brief(mean_err), unit], others),
    entry("Softness of the nucleus, s", [softness], "It acts only where nuclei overlap."),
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
