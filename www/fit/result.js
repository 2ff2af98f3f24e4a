// The result of the paper's procedure: its numbers, its warnings, its figures, and what can be done with it.

import { html, nothing } from "lit-html";
import { brief, button, count, downloads, entry, panelsView, warningList } from "./parts.js";

/** @typedef {import("../generated/lab.js").FitReport} Report */
/** @typedef {import("../generated/lab.js").FitOutcome} Outcome */

/**
 * @param {import("./task.js").Result<Outcome>} result
 * @param {import("../app/main.js").App} app
 * @param {(error: unknown) => void} fail
 */
export function resultView(result, app, fail) {
  const { report, subject, scenario, lengths, warnings } = result.outcome;
  const { table, frame, comparison } = report;
  const stem = `${table.replace(/\.\w+$/, "")}${frame === null ? "" : `-frame-${frame}`}-fit`;
  const opener = scenario && button("Open in the simulator", () => app.openInSimulator(JSON.parse(scenario)));
  const doubts = warningList("What the data cannot tell", warnings);
  const evidence = [doubts, scores(report), panelsView(result.panels, gridTable(report))];
  // Without a ratio, the scores are only for those who repeat the paper's analysis.
  const summary = html`<summary>The paper’s grid and its scores</summary>`;
  return html`
    <section class="fit-result" aria-label="Result of the paper’s procedure">
      <h4 tabindex="-1">Fit of ${subject}: ${count(report.cells)} cells</h4>
      <p>${report.reason}</p>
      ${estimate(result.outcome)}
      <p class="muted">${lengths}${comparison && ` ${comparison}`}</p>
      <div class="row">${opener}${downloads(stem, result, fail)}</div>
      ${report.ratio === null ? html`<details class="fit-scores">${summary}${evidence}</details>` : evidence}
    </section>`;
}

/**
 * The adhesion, as the inference gives it, and the same as the paper does.
 * @param {Outcome} outcome
 */
function estimate({ report: { adhesion, ratio, interval, repulsion, f_star }, intervals }) {
  if (adhesion === null || ratio === null) return nothing;
  const ranges = intervals?.map((range) => `95% interval: ${range}.`);
  const [ofAdhesion, ofRatio] = ranges ?? ["If they were a colony at rest.", ""];
  return html`
    <dl class="fit-numbers">
      ${entry(`Adhesion, at a repulsion of ${repulsion}`, [adhesion.toFixed(2)], ofAdhesion, interval !== null)}
      ${entry("The same as repulsion over adhesion", [brief(ratio)], `${ofRatio} H-stable above ${brief(f_star)}.`)}
    </dl>`;
}

/** @param {Report} report */
function scores({ mean_err, baselines, s, unit }) {
  const others = `A plain lattice scores ${brief(baselines.lattice)}, and a random disc ${brief(baselines.random)}.`;
  return html`
    <dl class="fit-numbers">
      ${entry("Mean distance to the model, mean_err", [brief(mean_err), unit], others)}
      ${entry("Softness of the nucleus, s", [`${s ?? "Not identifiable"}`], "It acts only where nuclei overlap.")}
    </dl>`;
}

/**
 * The grid's scores as text, for small screens and for those who cannot see the picture.
 * @param {Report} report
 */
function gridTable({ grid, unit }) {
  const rows = [0, 3, 6].map((first) => grid.slice(first, first + 3));
  const head = rows[0].map(({ ratio }) => html`<th scope="col">ratio ${brief(ratio)}</th>`);
  const cell = (/** @type {Report["grid"][number]} */ point) => html`<td>${brief(point.mean_err)}</td>`;
  return html`
    <table>
      <caption>mean_err, ${unit}</caption>
      <thead><tr><th scope="col">s</th>${head}</tr></thead>
      <tbody>${rows.map((row) => html`<tr><th scope="row">${row[0].s}</th>${row.map(cell)}</tr>`)}</tbody>
    </table>`;
}
