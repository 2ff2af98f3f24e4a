/** Links, as Rust reads and writes them, and what opening one does to an element. */

import { readLink, releaseNote, writeLink } from "#wasm/web";
import { sightOf } from "../element/host/attributes.js";
import { internalsOf } from "../element/host/internals.js";
import { wordsOf } from "../errors.js";

/** @typedef {Omit<import("../generated/page.js").Link, "scenario"> & {scenario: import("../cellsort.js").Scenario}} Link */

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
 * and a password can all be secrets.
 * @param {string} file
 * @param {string} [fragment]
 */
export function sharedAddress(file, fragment = "") {
  const address = new URL(file, location.href);
  // Java servers put a session's id after a semicolon.
  const pathname = address.pathname.replace(/;[^/]*$/, "");
  return Object.assign(address, { username: "", password: "", pathname, search: "", hash: fragment }).href;
}

/**
 * This page's own address, with the host's query as it is.
 * @param {string} [fragment]
 */
export function pageAddress(fragment = "") {
  // Unlike `location`, this has the user name and password in every browser. The history refuses an address without.
  const address = new URL(document.URL);
  // A link of 0.2 named its release in the query, and the fragment now does.
  const pairs = address.search.slice(1).split("&");
  return Object.assign(address, { search: pairs.filter((it) => !/^release=\d/.test(it)).join("&"), hash: fragment })
    .href;
}

/**
 * A link's `view`, to a thousandth of its span and a tenth of a degree. One that follows the cells will do so for the reader too.
 * @param {import("../element/run/run.js").Run} run
 * @returns {Link["view"] & {} | null}
 */
export function viewFor({ view = {}, dimensions }) {
  const { centre, span = 1, follows, pose } = view;
  const { turn, cut } = (dimensions > 2 && pose) || {};
  const decimals = Math.max(0, Math.min(20, Math.ceil(3 - Math.log10(span))));
  const short = (/** @type {number} */ number, kept = decimals) => Number(number.toFixed(kept)) + 0;
  const words = [
    ...(centre && !follows ? [...centre, span].map((length) => short(length)) : []),
    ...(turn ? ["turn", ...turn.map((angle) => short(angle, 1))] : []),
    ...(cut === undefined ? [] : ["cut", typeof cut === "number" ? short(cut) : cut]),
  ];
  return words.length > 0 ? words : null;
}

/**
 * @param {Element} element
 * @param {Partial<Link>} link
 */
export function applyLook(element, link) {
  // On the site, a link's plots are only those of its own experiment, unless it has set the controls too.
  const isOwn = internalsOf(element).experiment.keeper && !link.controls;
  for (const name of ATTRIBUTES) {
    if (link[name] && !(isOwn && name === "plots")) element.setAttribute(name, link[name]);
    else element.removeAttribute(name);
  }
}

/**
 * Starts the link's scenario. If that is refused, the promise rejects and the present run stays.
 * @param {import("../cellsort.js").CellSortElement} element
 * @param {Link} link
 */
export async function openLink(element, link) {
  const { experiment, choice, given } = internalsOf(element);
  applyLook(element, link);
  await element.load(link.scenario);
  if (!experiment.shows(link.scenario)) return;
  if (link.speed) element.speed = link.speed;
  choice.want(link.plots);
  const view = link.view ? sightOf(link.view.join()) : undefined;
  if (view) experiment.run.view = view;
  given.note({ view });
  experiment.warn(releaseNote(JSON.stringify(link)));
  if (link.until != null) await element.runTo(link.until);
}

/**
 * What to tell the user of a link that did not open.
 * @param {unknown} error
 */
export const refusal = (error) => `Cannot open the link. ${wordsOf(error)} Another experiment is shown instead.`;
