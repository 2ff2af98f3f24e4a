/** Links, as Rust reads and writes them, and what opening one does to an element. */

import { readLink, writeLink } from "#wasm/web";
import { inControlWords } from "../element/refusal.js";
import { messageOf } from "../errors.js";

/**
 * A scenario and how to show it. The last four fields are attributes of the element.
 * @typedef {object} Link
 * @property {import("../cellsort.js").Scenario} scenario
 * @property {number | null} [until]
 * @property {number | null} [speed]
 * @property {string | null} [controls]
 * @property {string | null} [plots]
 * @property {string | null} [theme]
 * @property {string | null} [autoplay]
 */

export const ATTRIBUTES = /** @type {const} */ (["controls", "plots", "theme", "autoplay"]);

/**
 * Throws an `Error` that says what is wrong with the link.
 * @param {string} fragment
 * @returns {Link}
 */
export const parseLink = (fragment) => JSON.parse(readLink(fragment));

/**
 * The fragment without its `#`, or nothing if the scenario is too big for one.
 * @param {Link} link
 */
export const fragmentOf = (link) => writeLink(JSON.stringify(link));

/**
 * @param {Element} element
 * @param {Partial<Link>} link
 */
export function applyLook(element, link) {
  for (const name of ATTRIBUTES) {
    if (link[name]) element.setAttribute(name, link[name]);
    else element.removeAttribute(name);
  }
}

/**
 * Starts the link's scenario. If that is refused, the promise rejects and the present run stays.
 * @param {import("../cellsort.js").CellSortElement} element
 * @param {Link} link
 */
export async function openLink(element, link) {
  applyLook(element, link);
  await element.load(link.scenario);
  if (link.speed) element.speed = link.speed;
  if (link.until != null) await element.runTo(link.until);
}

/**
 * What to tell the user of a link that did not open.
 * @param {unknown} error
 */
export function refusal(error) {
  const reason = messageOf(error).replace(/^this link's scenario is refused: | at line \d+ column \d+$/g, "");
  return `Cannot open the link. ${inControlWords(reason).replace(/`([^`]*)`/g, "“$1”")} Another experiment is shown instead.`;
}
