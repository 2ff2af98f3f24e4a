/** What an entry of the history holds, and how much of that its address may tell. */

import { fragmentOf, pageAddress, parseLink } from "../share/link.js";

/**
 * Entries of one experiment share its `id`, and the one that was `edited` last has its settings. There is no scenario
 * while the page is as it first opens.
 *
 * Browsers sync the addresses in their history, but not the states. So an experiment that came from the user's own
 * table or file `isPrivate`, however it is changed afterwards, and its address tells nothing of it.
 * @typedef {Partial<import("../share/link.js").Link> & {id: number, edited?: number, isPrivate: boolean}} Entry
 */

export const SIMULATE = "simulate";

/** @returns {Entry} */
export const firstEntry = () => ({ id: Math.random(), isPrivate: false });

/**
 * The browser's present entry, if it has a state or a link. Throws if the link is refused.
 * @param {boolean} isLink whether the address is one
 * @returns {Entry | undefined}
 */
export function presentEntry(isLink) {
  const { state } = history;
  if (!state) return isLink ? { ...firstEntry(), ...parseLink() } : undefined;
  // Release 0.2 did not note where an experiment came from.
  const mayBePrivate = Boolean(state.scenario) && (!isLink || state.scenario.start?.shape === "cells");
  return { id: Math.random(), isPrivate: mayBePrivate, ...state };
}

/**
 * On the Simulate tab it is a link to the settings, and on another it names the place.
 * @param {Entry} entry
 * @param {string} place
 */
export function addressOf(entry, place) {
  if (place !== SIMULATE) return pageAddress(place);
  const { scenario, isPrivate } = entry;
  return pageAddress(scenario && !isPrivate ? fragmentOf({ ...entry, scenario }) : undefined);
}
