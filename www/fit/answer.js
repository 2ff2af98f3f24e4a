// What an inference found: its verdict, its numbers and its warnings, and the question that it leaves to the user.

import { html, nothing } from "lit-html";
import { withCode } from "../element/format.js";
import { entry, quantity, swatch, threeDigits, warningList } from "./parts.js";

/** @typedef {import("../generated/lab.js").InferenceReport} Report */
/** @typedef {import("../generated/lab.js").InferenceOutcome} Outcome */
/** @typedef {(type: string) => unknown} Key Gives the swatch of a type. */

/** @param {Report} report */
export function verdictView({ verdict, headline, reason, motion, types }) {
  const paragraph = (/** @type {string | undefined} */ text) => text && html`<p>${withCode(text, types)}</p>`;
  return html`<p class="fit-headline ${verdict}">${headline}</p>${[reason, motion?.text].map(paragraph)}`;
}

/**
 * The preferences, and then the estimates.
 * @type {(outcome: Outcome, palette: string[]) => unknown}
 */
export function numbersView({ report, inferred }, palette) {
  /** @type {Key} */
  const key = (type) => swatch(palette[report.types.indexOf(type)]);
  if (inferred) return [report.pairs.length ? pairsView(report, key) : nothing, estimates(report, key, true)];
  if (report.diameter === null) return nothing;
  return html`
    <details class="fit-unsure">
      <summary>The best-fitting numbers</summary>
      <p class="remark">They are no measurement of these cells.</p>
      ${estimates(report, key, false)}
    </details>`;
}

/**
 * The one thing that a picture cannot tell, and that the user may know.
 * @type {(outcome: Outcome, answer: (isFree: boolean) => void) => unknown}
 */
export function rimQuestion({ report, inferred }, answer) {
  const isFree = report.view !== "field";
  // It matters only if there are intervals to narrow, but a yes can always be taken back.
  if (!isFree && !inferred) return nothing;
  /** @type {(label: string, says: boolean) => unknown} */
  const choice = (label, says) => html`<label>
    <input type="radio" name="fit-rim" .checked=${says === isFree} @change=${() => answer(says)}>${label}
  </label>`;
  const [question, remark] =
    report.dimensions === 3
      ? [
          "Is the whole surface of this tissue free?",
          "A free surface narrows the intervals. A gel, a mask or the end of the stack is none.",
        ]
      : [
          "Is the edge of these cells a free rim?",
          "A free rim narrows the intervals. A wall, a micropattern, a mask or a crop is none.",
        ];
  return html`
    <fieldset class="fit-rim">
      <legend>${question}</legend>
      ${choice("No, or not sure", false)}${choice("Yes", true)}
      <p class="remark">${remark}</p>
    </fieldset>`;
}

/**
 * The warnings, the outlook and the assumptions.
 * @param {Outcome} outcome
 */
export function notesView({ warnings, report: { outlook, types } }) {
  // An overlay is on show already, beside the table, and so is the question of the rim.
  const others = warnings.filter(({ kind }) => !["assumptions", "overlaid", "field_of_view"].includes(kind));
  const remarks = [outlook && `Outlook: ${outlook.text}`, warnings.find(({ kind }) => kind === "assumptions")?.text];
  const remark = (/** @type {unknown} */ text) => text && html`<p class="muted fit-assumptions">${text}</p>`;
  return [warningList("Warnings", others, types), remarks.map(remark)];
}

/**
 * What each two types should do. Several pairs that cannot be told would bury the rest, so they are folded away.
 * @type {(report: Report, key: Key) => unknown}
 */
function pairsView({ pairs, types }, key) {
  /** @param {Report["pairs"][number]} pair */
  const item = (pair) => html`<li><span>${pair.types.map(key)}</span><span>${withCode(pair.text, types)}</span></li>`;
  const list = (/** @type {Report["pairs"]} */ some) =>
    some.length ? html`<ul class="stack">${some.map(item)}</ul>` : nothing;
  const told = pairs.filter(({ pattern }) => pattern !== "cannot_tell");
  const untold = pairs.filter(({ pattern }) => pattern === "cannot_tell");
  if (untold.length < 2) return html`<div class="fit-pairs">${list([...told, ...untold])}</div>`;
  const which = told.length ? `the other ${untold.length}` : `any of the ${untold.length}`;
  const summary = html`<summary>Cannot tell whether ${which} pairs should mix or sort</summary>`;
  return html`<div class="fit-pairs">${list(told)}<details>${summary}${list(untold)}</details></div>`;
}

/** @type {(report: Report, key: Key, isDescribed: boolean) => unknown} */
function estimates(report, key, isDescribed) {
  const { adhesion, types, unit } = report;
  const named = /** @type {const} */ ([
    ["Diameter", "diameter", unit],
    ["Reach", "reach", unit],
    ["Noise, D", "noise", `${unit}²/s`],
    ["Mass", "mass", unit === "µm" ? "µg" : ""],
    ["Spread in size", "diameter_spread", "%"],
    ["Missed nuclei", "missed", "%"],
    ["Error of position", "position_error", unit],
    ["Error in z", "position_error_z", unit],
    ["Stretch along z", "stretch_z", ""],
  ]);
  const others = named
    .filter(([, field]) => report[field === "mass" ? "mass_interval" : field] !== null)
    .map(([name, field, unit]) => {
      /** @param {number} value */
      const write = (value) => (unit === "%" ? (100 * value).toFixed(1) : value ? threeDigits(value) : "0");
      const range = report[`${field}_interval`]?.map(write).join(" to ");
      return entry(name, [write(report[field] ?? 0), unit], range ?? (isDescribed ? "as given" : ""));
    });
  const [only, range] = [adhesion?.[0][0] ?? 0, report.adhesion_interval?.[0][0]];
  const single = entry("Adhesion", [fixed(only)], range?.map(fixed).join(" to ") ?? "", isSure(only, range));
  return html`
    <div class="fit-estimates row">
      ${types.length > 1 ? matrix(report, key) : html`<dl class="fit-numbers">${single}</dl>`}
      <dl class="fit-numbers fit-others">${others}</dl>
      ${isDescribed ? html`<p class="remark">Ranges are 95% intervals.</p>` : nothing}
    </div>`;
}

/**
 * Whether an estimate deserves large type: its interval is narrower than it is large.
 * @type {(value: number, interval: number[] | null | undefined) => boolean}
 */
const isSure = (value, interval) => (interval ? interval[1] - interval[0] < value : false);

/** @param {number} adhesion */
const fixed = (adhesion) => adhesion.toFixed(2).replace("-", "−");

/** @type {(report: Report, key: Key) => unknown} */
function matrix({ types, adhesion, adhesion_interval: intervals }, key) {
  /** @type {(scope: string, type: string) => unknown} */
  const head = (scope, type) => html`<th scope=${scope} title=${type}><div>${key(type)}${type}</div></th>`;
  /** @type {(p: number, q: number) => unknown} */
  const cell = (p, q) => {
    const [value, interval] = [adhesion?.[p][q] ?? null, intervals?.[p][q]];
    if (value === null) return html`<td class="muted">cannot tell</td>`;
    const range = interval && html`<span class="muted">${interval.map(fixed).join("–")}</span>`;
    return html`<td>${quantity(fixed(value), isSure(value, interval))} ${range}</td>`;
  };
  const rows = types.map((type, p) => html`<tr>${head("row", type)}${types.map((_, q) => cell(p, q))}</tr>`);
  // It scrolls sideways where it is too wide, also by keyboard.
  return html`
    <div class="fit-matrix" tabindex="0" role="group" aria-label="Adhesion matrix">
      <table aria-label="Adhesion">
        <thead><tr><th scope="col">Adhesion</th>${types.map((type) => head("col", type))}</tr></thead>
        <tbody>${rows}</tbody>
      </table>
    </div>`;
}
