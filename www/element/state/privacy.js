/** Which scenarios are the user's own data. A page puts those into an address only when the user shares them. */

/** @import { Scenario, ScenarioInput } from "../../cellsort.js" */

/** @type {WeakSet<ScenarioInput>} */
const marked = new WeakSet();

/**
 * Marks a scenario that is about to be opened. Even without cells, it can have a table's names and inferred forces.
 * @param {Scenario} scenario made from a file or a table
 */
export function asPrivate(scenario) {
  marked.add(scenario);
  return scenario;
}

/**
 * Listed cells count as measured, whoever opens them.
 * @param {ScenarioInput} input
 */
export const isPrivate = (input) => marked.has(input) || input.start?.shape === "cells";
