// What an inference found: its verdict, its numbers, its warnings, and the panels of its check.

import { h } from "../dom.js";
import { downloads, entry, panel, swatch, threeDigits, warningList, withCode } from "./parts.js";

/** @typedef {import("./types.js").InferenceReport} Report */
/** @typedef {import("./types.js").Interval} Interval */

/**
 * How to read each panel, by its title.
 * @type {Record<string, string>}
 */
const CAPTIONS = {
  "The cells of the table": "Each disc is a cell. Any faint ones lie on an edge, and count only as neighbours.",
  "A slice through the middle": "The cells near the middle plane, seen from above.",
  "After a run of the model":
    "The same cells, moved by the inferred forces, and pictured with the inferred errors. They should look much the same.",
  "Unlike contacts": "Fewer than by chance means sorted, and more means mixed. Each dot is a run.",
  "Nearest neighbours":
    "The peak shows the size of a cell, and its width the noise. The gap is how far the data are from the runs.",
  "Empty space": "The wide circles are mostly nuclei that were missed.",
  "Radial distribution": "Peaks are shells of neighbours. The sharper they are, the more the tissue is like a crystal.",
  "Strength of adhesion":
    "At 1, a tissue would collapse. Unlike the adhesion itself, this hardly depends on the reach, so use it to compare cells.",
};

/**
 * Whether the estimates stand for the cells, and are not just the best of a bad fit.
 * @param {Report} report
 */
export const isDescribed = ({ verdict }) => verdict === "describes" || verdict === "roughly";

/** @param {Report} report */
export function verdictView({ verdict, headline, reason, types }) {
  return [h("p", { class: `fit-headline ${verdict}` }, headline), h("p", {}, withCode(reason, types))];
}

/**
 * The preferences, and then the estimates.
 * @param {Report} report
 * @param {string[]} palette
 */
export function numbersView(report, palette) {
  const key = (/** @type {string} */ type) => swatch(palette[report.types.indexOf(type)]);
  if (isDescribed(report)) return [...(report.pairs.length ? [pairsView(report, key)] : []), estimates(report, key)];
  if (report.diameter === null) return [];
  const summary = h("summary", {}, "The best-fitting numbers");
  const remark = h("p", { class: "muted" }, "They are no measurement of these cells.");
  return [h("details", { class: "fit-unsure" }, summary, remark, estimates(report, key))];
}

/**
 * The buttons, and the warnings.
 * @param {Report} report
 * @param {import("./types.js").InferenceOutcome} outcome
 * @param {object} context
 * @param {() => Promise<string>} context.figure
 * @param {import("../app/main.js").App} context.app
 * @param {(error: unknown) => void} context.fail
 * @param {HTMLElement | false} context.remedy a button that may lead to a better answer
 */
export function actionsView(report, { report: json, stem, scenario, note }, { figure, app, fail, remedy }) {
  const open = () => app.openInSimulator(JSON.parse(scenario ?? ""), { note: note ?? undefined });
  // The reason is on show already, and so are an overlay, beside the table, and the question of the rim.
  const warnings = report.warnings.filter(
    ({ kind, text }) => text !== report.reason && !["assumptions", "overlaid", "field_of_view"].includes(kind),
  );
  const assumptions = report.warnings.find(({ kind }) => kind === "assumptions");
  const kind = isDescribed(report) && "primary";
  const parts = [
    h(
      "div",
      { class: "row" },
      remedy,
      scenario && h("button", { type: "button", class: kind, onclick: open }, "Open in the simulator"),
      downloads(stem, json, figure, fail),
    ),
    warnings.length > 0 && h("h4", {}, "Warnings"),
    warnings.length > 0 && warningList(warnings, report.types),
    report.outlook !== null && h("p", { class: "muted fit-assumptions" }, "Outlook: ", report.outlook.text),
    assumptions !== undefined && h("p", { class: "muted fit-assumptions" }, assumptions.text),
  ];
  return parts.filter((part) => part !== false);
}

/**
 * What each two types should do. Several pairs that cannot be told would bury the rest, so they are folded away.
 * @param {Report} report
 * @param {(type: string) => HTMLElement} key
 */
function pairsView({ pairs, types }, key) {
  /** @param {Report["pairs"][number]} pair */
  const item = (pair) => h("li", {}, h("span", {}, pair.types.map(key)), h("span", {}, withCode(pair.text, types)));
  const list = (/** @type {Report["pairs"]} */ some) => some.length > 0 && h("ul", {}, some.map(item));
  const told = pairs.filter(({ pattern }) => pattern !== "cannot_tell");
  const untold = pairs.filter(({ pattern }) => pattern === "cannot_tell");
  if (untold.length < 2) return h("div", { class: "fit-pairs" }, list([...told, ...untold]));
  const which = told.length ? `the other ${untold.length}` : `any of the ${untold.length}`;
  const summary = h("summary", {}, `Cannot tell whether ${which} pairs should mix or sort`);
  return h("div", { class: "fit-pairs" }, list(told), h("details", {}, summary, list(untold)));
}

/**
 * @param {Report} report
 * @param {(type: string) => HTMLElement} key the swatch of a type
 */
function estimates(report, key) {
  const { adhesion, types, unit } = report;
  const described = isDescribed(report);
  /** @type {(name: string, field: import("./types.js").Estimated, unit: string) => HTMLElement} */
  const estimate = (name, field, unit) => {
    const [value, interval] = [report[field] ?? 0, report[`${field}_interval`]];
    /** @param {number} value */
    const write = (value) => (unit === "%" ? (100 * value).toFixed(1) : value ? threeDigits(value) : "0");
    return entry(name, [write(value), unit], interval?.map(write).join(" to ") ?? (described ? "as given" : ""));
  };
  const [only, range] = [adhesion?.[0][0] ?? 0, report.adhesion_interval?.[0][0]];
  const single = entry("Adhesion", [fixed(only)], range?.map(fixed).join(" to ") ?? "", isSure(only, range));
  const others = [
    estimate("Diameter", "diameter", unit),
    estimate("Reach", "reach", unit),
    estimate("Noise, D", "noise", `${unit}²/s`),
    estimate("Spread in size", "diameter_spread", "%"),
    estimate("Missed nuclei", "missed", "%"),
    estimate("Error of position", "position_error", unit),
  ];
  return h(
    "div",
    { class: "fit-estimates" },
    types.length > 1 ? matrix(report, key) : h("dl", { class: "fit-numbers" }, single),
    h("dl", { class: "fit-numbers fit-others" }, others),
    described && h("p", { class: "muted" }, "Ranges are 95% intervals."),
  );
}

/**
 * Whether an estimate deserves large type: its interval is narrower than it is large.
 * @param {number} value
 * @param {Interval | null | undefined} interval
 */
const isSure = (value, interval) => (interval ? interval[1] - interval[0] < value : false);

/** @param {number} adhesion */
const fixed = (adhesion) => adhesion.toFixed(2).replace("-", "−");

/**
 * @param {Report} report
 * @param {(type: string) => HTMLElement} key
 */
function matrix({ types, adhesion, adhesion_interval: intervals }, key) {
  /** @type {(scope: string, type: string) => HTMLElement} */
  const head = (scope, type) => h("th", { scope, title: type }, h("div", {}, key(type), type));
  /** @type {(p: number, q: number) => HTMLElement} */
  const cell = (p, q) => {
    const [value, interval] = [adhesion?.[p][q] ?? null, intervals?.[p][q]];
    if (value === null) return h("td", { class: "muted" }, "cannot tell");
    const range = interval && h("span", { class: "muted" }, interval.map(fixed).join("–"));
    return h("td", {}, h("span", { class: isSure(value, interval) && "fit-value" }, fixed(value)), " ", range);
  };
  const columns = types.map((type) => head("col", type));
  const rows = types.map((type, p) => h("tr", {}, head("row", type), ...types.map((_, q) => cell(p, q))));
  const top = h("tr", {}, h("th", { scope: "col" }, "Adhesion"), columns);
  const table = h("table", { "aria-label": "Adhesion" }, h("thead", {}, top), h("tbody", {}, rows));
  // It scrolls sideways where it is too wide, also by keyboard.
  return h("div", { class: "fit-matrix", tabindex: 0, role: "group", "aria-label": "Adhesion matrix" }, table);
}

/**
 * The panels. Without a check there is only the picture of the cells, which then needs no heading.
 * @param {[title: string, svg: string][]} panels
 */
export async function checkView(panels) {
  const figures = await Promise.all(panels.map(([title, svg]) => panel(title, svg, CAPTIONS[title])));
  const all = h("div", { class: "fit-panels", "data-count": panels.length }, figures);
  return panels.length > 1 ? [h("h3", {}, "The check: these cells beside runs of the inferred model"), all] : [all];
}
