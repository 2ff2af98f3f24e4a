/** Numbers and messages as the user reads them. */

import { html } from "lit-html";

const THREE_DIGITS = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

/** @param {number} value */
export function brief(value) {
  if (value !== 0 && Math.abs(value) < 1e-6) return value.toExponential(1).replaceAll("-", "−");
  return (Math.abs(value) < 1000 ? THREE_DIGITS : WHOLE).format(value).replace("-", "−");
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${WHOLE.format(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * A duration in the largest unit that it fills.
 * @param {number} seconds
 */
export function duration(seconds) {
  const [size, unit] = seconds >= 3600 ? [3600, "h"] : seconds >= 60 ? [60, "min"] : [1, "s"];
  return `${brief(Number((seconds / size).toPrecision(2)))} ${unit}`;
}

/**
 * The reading of the clock, in two units.
 * @param {number} seconds
 */
export function clockTime(seconds) {
  const [count, large, small] = seconds >= 3600 ? [seconds / 60, "h", "min"] : [seconds, "min", "s"];
  return `${WHOLE.format(Math.floor(count / 60))} ${large} ${String(Math.floor(count % 60)).padStart(2, "0")} ${small}`;
}

/** @param {number} micrometres */
export function length(micrometres) {
  // Cells that have collapsed come closer than anything could.
  if (micrometres > 0 && micrometres < 0.001) return "< 0.001 µm";
  const [size, unit] = micrometres >= 1e6 ? [1e6, "m"] : micrometres >= 1e3 ? [1e3, "mm"] : [1, "µm"];
  return `${brief(micrometres / size)} ${unit}`;
}

/**
 * The name of an entry of the adhesion matrix.
 * @param {import("../cellsort.js").Scenario} scenario
 * @param {number} p
 * @param {number} q
 * @param {boolean} mutual whether the entry also stands for its mirror image
 */
export function pairName({ types }, p, q, mutual) {
  return `${types[p].name}${mutual || p === q ? "–" : " → "}${types[q].name}`;
}

/**
 * A message of the core, with what it puts in backticks set as code, or in bold if it is the name of a type.
 * @param {string} text
 * @param {string[]} [types] they may hold backticks of their own
 * @returns {unknown[]}
 */
export function withCode(text, types = []) {
  const start = text.indexOf("`") + 1;
  const [type] = types.filter((name) => text.startsWith(`${name}\``, start)).sort((a, b) => b.length - a.length);
  const end = type === undefined ? text.indexOf("`", start) : start + type.length;
  if (!start || end < 0) return [text];
  const marked = type === undefined ? html`<code>${text.slice(start, end)}</code>` : html`<strong>${type}</strong>`;
  return [text.slice(0, start - 1), marked, ...withCode(text.slice(end + 1), types)];
}

/**
 * Sets an element's text, but leaves the page, and any screen reader, in peace if it is the same.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
