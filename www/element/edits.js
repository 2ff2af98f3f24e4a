/** Edits of a scenario, which Rust makes, and small views of one. None alters its argument. */

import { editScenario } from "#wasm/web";

/** @import { Scenario } from "../cellsort.js" */

/**
 * Throws if the result would be refused. `model::Edit` explains each edit.
 * @param {Scenario} scenario
 * @param {{total: number} | {count: [number, number]} | {remove_type: number} | "add_type" | "disc" | "lattice"} edit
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
 * The same forces on at most one cell of each type: cheap to send and to check, however large the start.
 * @param {Scenario} scenario
 * @returns {Scenario}
 */
export function forcesOf(scenario) {
  const types = scenario.types.map((type) => ({ ...type, count: Math.min(type.count, 1) }));
  return { ...scenario, types, start: { shape: "lattice", spacing: scenario.diameter } };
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
