/** Calls on a scenario. Rust makes every edit, and none alters its argument. */

import { editScenario } from "#wasm/web";

/** @import { Scenario } from "../cellsort.js" */

/**
 * `model::Edit` explains each.
 * @typedef {{total: number} | {total_of: [Scenario, number]} | {count: [number, number]} | "add_type"
 *   | {remove_type: number} | {seed: number} | {shape: string} | {start_field: [string, number]} | {core: number}} Edit
 */

/**
 * Throws if the result would be refused.
 * @param {Scenario} scenario
 * @param {Edit} edit
 * @returns {Scenario}
 */
export function edited(scenario, edit) {
  return JSON.parse(editScenario(JSON.stringify(scenario), JSON.stringify(edit)));
}

/** @param {Scenario} scenario */
export function cellCount(scenario) {
  return scenario.types.reduce((sum, type) => sum + type.count, 0);
}

/**
 * Whether two scenarios have the same settings and start. Listed cells are compared as numbers, which is quick.
 * @param {Scenario} first
 * @param {Scenario} second
 */
export function isSame(first, second) {
  const [a, b] = [first.start, second.start];
  if (a.shape !== "cells" || b.shape !== "cells") {
    return a.shape === b.shape && JSON.stringify(first) === JSON.stringify(second);
  }
  return (
    JSON.stringify({ ...first, start: null }) === JSON.stringify({ ...second, start: null }) &&
    a.x.every((x, cell) => x === b.x[cell] && a.y[cell] === b.y[cell] && a.type[cell] === b.type[cell])
  );
}
