// What the views of the Fit tab share.

import { h } from "../dom.js";
import { download } from "../download.js";
import { Pool } from "../lab/pool.js";

/** A worker kept free of simulations, so that reading and drawing never wait behind them. */
export const clerk = new Pool(1);

export const darkPage = matchMedia("(prefers-color-scheme: dark)");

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
 * The core words its errors to follow a file's name.
 * @param {string} text
 */
export const sentence = (text) => `${text.charAt(0).toUpperCase()}${text.slice(1).replace(/\.$/, "")}.`;

/**
 * A message of the core, with what it puts in backticks set as code, or in bold if it is the name of a type.
 * @param {string} text
 * @param {string[]} [types] they may hold backticks of their own
 * @returns {(string | HTMLElement)[]}
 */
export function withCode(text, types = []) {
  const start = text.indexOf("`") + 1;
  const [type] = types.filter((name) => text.startsWith(`${name}\``, start)).sort((a, b) => b.length - a.length);
  const end = type === undefined ? text.indexOf("`", start) : start + type.length;
  if (!start || end < 0) return [text];
  const marked = h(type === undefined ? "code" : "strong", {}, text.slice(start, end));
  return [text.slice(0, start - 1), marked, ...withCode(text.slice(end + 1), types)];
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
 * A picture under its title, with a caption that says how to read it.
 * @param {string} title
 * @param {string} svg
 * @param {string} caption
 */
export async function panel(title, svg, caption) {
  return h("figure", {}, h("h4", {}, title), await picture(svg, title), h("p", { class: "muted" }, caption));
}

/** @param {string} colour that of a type */
export const swatch = (colour) => h("span", { class: "fit-key", style: `background:${colour}` });

/**
 * A number in a list of them.
 * @param {string} name
 * @param {[value: string, unit?: string]} quantity
 * @param {string} remark
 * @param {boolean} [isSure] only then is it set in large type
 */
export function entry(name, [value, unit], remark, isSure = false) {
  const quantity = h("dd", {}, h("span", { class: isSure && "fit-value" }, value), unit && ` ${unit}`);
  return h("div", {}, h("dt", {}, name), quantity, remark && h("dd", { class: "muted" }, remark));
}

/**
 * @param {{text: string}[]} warnings
 * @param {string[]} [types]
 */
export function warningList(warnings, types) {
  const items = warnings.map(({ text }) => h("li", { class: "note warn" }, withCode(text, types)));
  return h("ul", { class: "fit-warnings" }, items);
}

/**
 * The buttons that save a result's report and its figure.
 * @param {string} stem the files' name, less the extension
 * @param {string} json
 * @param {() => Promise<string>} figure
 * @param {(error: unknown) => void} fail
 */
export function downloads(stem, json, figure, fail) {
  /** @type {(extension: string, type: string, text: string) => void} */
  const save = (extension, type, text) => download(`${stem}.${extension}`, new Blob([text], { type }));
  const saveFigure = () => figure().then((svg) => save("svg", "image/svg+xml", svg), fail);
  return [
    h("button", { type: "button", onclick: () => save("json", "application/json", json) }, "Download JSON"),
    h("button", { type: "button", onclick: saveFigure }, "Download figure"),
  ];
}
