/** Links, as Rust reads and writes them, and what opening one does to an element. */

import { readLink, releaseNote, writeLink } from "#wasm/web";
import { internalsOf } from "../element/host/internals.js";
import { inControlWords } from "../element/refusal.js";
import { messageOf } from "../errors.js";

/**
 * A scenario and how to show it. The last four fields are attributes of the element.
 * @typedef {object} Link
 * @property {import("../cellsort.js").Scenario} scenario
 * @property {string | null} [release] the version of cellsort that made it
 * @property {number | null} [until]
 * @property {number | null} [speed]
 * @property {string | null} [controls]
 * @property {string | null} [plots]
 * @property {string | null} [theme]
 * @property {string | null} [autoplay]
 */

export const ATTRIBUTES = /** @type {const} */ (["controls", "plots", "theme", "autoplay"]);

/**
 * The link in this page's address. Throws an `Error` that says what is wrong with it.
 * @returns {Link}
 */
export const parseLink = () => JSON.parse(readLink(location.href));

/**
 * The fragment without its `#`, or nothing if the scenario is too big for one.
 * @param {Link} link
 */
export const fragmentOf = (link) => writeLink(JSON.stringify(link));

/**
 * The address of a file of this site, to hand on. It has nothing of how this user got here: a host's query, a user name
 * and a password can all be secrets. The query names the release, which embeds of 0.1 refuse in the fragment.
 * @param {string} file
 * @param {string} [fragment]
 * @param {string | null} [release]
 */
export function sharedAddress(file, fragment = "", release = null) {
  const address = new URL(file, location.href);
  // Java servers put a session's id after a semicolon.
  const pathname = address.pathname.replace(/;[^/]*$/, "");
  const search = release ? `release=${release}` : "";
  return Object.assign(address, { username: "", password: "", pathname, search, hash: fragment }).href;
}

/**
 * This page's own address, with the host's query as it is.
 * @param {string} [fragment]
 * @param {string | null} [release]
 */
export function pageAddress(fragment = "", release = null) {
  // Unlike `location`, this has the user name and password in every browser. The history refuses an address without.
  const address = new URL(document.URL);
  const hosts = address.search ? address.search.slice(1).split("&") : [];
  const pairs = [...hosts.filter((pair) => !/^release=\d/.test(pair)), ...(release ? [`release=${release}`] : [])];
  return Object.assign(address, { search: pairs.join("&"), hash: fragment }).href;
}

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
  internalsOf(element).experiment.warn(releaseNote(JSON.stringify(link)));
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
