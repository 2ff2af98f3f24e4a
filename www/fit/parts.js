// What the views of the Fit tab share.

import { html, nothing, render } from "lit-html";
import { h } from "../dom.js";
import { download } from "../download.js";
import { withCode } from "../element/format.js";
import { messageOf } from "../errors.js";
import { wasCancelled } from "../lab/pool.js";
import { clerk } from "../lab/study.js";
import { button } from "../view.js";

/** @param {number} value */
export const count = (value) => value.toLocaleString("en");

/**
 * `toPrecision` rounds a last 5 as the figures do, which `toLocaleString` alone does not.
 * @param {number} value
 * @param {number} minimumSignificantDigits
 */
const rounded = (value, minimumSignificantDigits) =>
  Number(value.toPrecision(3)).toLocaleString("en", { minimumSignificantDigits });

/** @param {number} value */
export const threeDigits = (value) => rounded(value, 3);

/** @param {number} value to three digits, without trailing zeros */
export const brief = (value) => rounded(value, 1);

/**
 * Shows an error, and brings it into view. Without one, or for a cancellation, it empties the place.
 * @type {(place: HTMLElement, error?: unknown) => void}
 */
export function showFailure(place, error) {
  render(nothing, place);
  if (error === undefined || wasCancelled(error)) return;
  render(html`<p class="note bad">${withCode(messageOf(error))}</p>`, place);
  place.scrollIntoView({ block: "nearest" });
}

/**
 * An SVG document as an image, so that its thousands of shapes stay out of the page.
 * @param {string} svg
 * @param {string} alt
 */
export async function picture(svg, alt) {
  const image = h("img", { alt, src: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })) });
  await image.decode();
  URL.revokeObjectURL(image.src);
  return image;
}

/**
 * Each picture under its title, with a caption that says how to read it.
 * @param {import("./task.js").Panel[]} panels
 * @param {unknown} [last] what follows the last caption
 */
export function panelsView(panels, last) {
  const figures = panels.map(({ title, image, caption }, index) => {
    const more = index === panels.length - 1 ? last : nothing;
    return html`<figure><h4>${title}</h4>${image}<p class="muted">${caption}</p>${more}</figure>`;
  });
  return html`<div class="fit-panels" data-count=${panels.length}>${figures}</div>`;
}

/** @param {string} colour that of a type */
export const swatch = (colour) => html`<span class="fit-key" .style=${`background:${colour}`}></span>`;

/** @type {(value: string, isSure: boolean) => unknown} Only a sure one is set in large type. */
export const quantity = (value, isSure) => html`<span class=${isSure ? "fit-value" : nothing}>${value}</span>`;

/**
 * A number in a list of them.
 * @type {(name: string, amount: [value: string, unit?: string], remark: string, isSure?: boolean) => unknown}
 */
export function entry(name, [value, unit], remark, isSure = false) {
  const amount = html`<dd>${quantity(value, isSure)}${unit && ` ${unit}`}</dd>`;
  return html`<div><dt>${name}</dt>${amount}${remark && html`<dd class="muted">${remark}</dd>`}</div>`;
}

/** @type {(heading: string, warnings: import("../generated/lab.js").Warning[], types?: string[]) => unknown} */
export function warningList(heading, warnings, types) {
  const items = warnings.map(({ text }) => html`<li class="note warn">${withCode(text, types)}</li>`);
  return items.length ? html`<h4>${heading}</h4><ul class="stack fit-warnings">${items}</ul>` : nothing;
}

/**
 * The buttons that save a result's report and its figure.
 * @param {string} stem the files' name, less the extension
 * @param {import("./task.js").Result<{ json: string }>} result
 * @param {(error: unknown) => void} fail
 */
export function downloads(stem, { solution, outcome }, fail) {
  /** @type {(extension: string, type: string, text: string) => void} */
  const save = (extension, type, text) => download(`${stem}.${extension}`, new Blob([text], { type }));
  const saveFigure = () =>
    clerk.call("study_figure", ...solution).then((svg) => save("svg", "image/svg+xml", svg), fail);
  return [
    button("Download JSON", () => save("json", "application/json", outcome.json)),
    button("Download figure", saveFigure),
  ];
}
