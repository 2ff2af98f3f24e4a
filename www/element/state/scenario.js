/** Calls on a scenario. Rust makes every edit, and none alters its argument. */

import { editScenario } from "#wasm/web";

/** @import { Scenario } from "../../cellsort.js" */

/**
 * `model::Edit` explains each.
 * @typedef {{total: number} | {total_of: [Scenario, number]} | {count: [number, number]} | "add_type"
 *   | {remove_type: number} | {seed: number} | {shape: string} | {start_field: [string, number]} | {core: number}
 *   | {add_cue: "ramp" | "spot"} | {remove_cue: string} | {dish: string | null}} Edit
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

/**
 * Whether cells are born or die at any time.
 * @param {Scenario} scenario
 */
export function hasTurnover(scenario) {
  return settingsOf(scenario).some(({ types }) => types?.some((type) => type.division || type.lifetime));
}

/**
 * A scenario's own settings, and those of each of its events.
 * @param {Scenario} scenario
 * @returns {import("../../cellsort.js").Settings[]}
 */
export function settingsOf(scenario) {
  return [scenario, ...(scenario.events ?? []).flatMap((event) => ("set" in event ? event.set : []))];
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
  /** @type {(start: object, name: string) => unknown} */
  const field = (start, name) => /** @type {Record<string, unknown>} */ (start)[name];
  return (
    JSON.stringify({ ...first, start: null }) === JSON.stringify({ ...second, start: null }) &&
    Object.keys({ ...a, ...b }).every((name) => isSameField(field(a, name), field(b, name)))
  );
}

/** @type {(first: unknown, second: unknown) => boolean} */
function isSameField(first, second) {
  if (!Array.isArray(first) || !Array.isArray(second)) return JSON.stringify(first) === JSON.stringify(second);
  return first.length === second.length && first.every((value, cell) => value === second[cell]);
}
