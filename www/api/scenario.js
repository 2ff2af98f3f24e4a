/** Scenarios on their way to the Rust parser, which alone decides what is valid. */

import { dequal } from "dequal/lite";
import * as wasm from "#wasm/web";
import { requireInit } from "./init.js";

/** @import { Scenario, ScenarioInput, Settings } from "../cellsort.js" */

/**
 * Writes a scenario as JSON. Typed arrays become lists. What JSON would silently turn into
 * something else (NaN, an infinity, a promise) is an error that names the field.
 * @param {ScenarioInput | Settings} scenario
 * @returns {string}
 */
export function toJson(scenario) {
  /** @type {Map<unknown, string>} */
  const paths = new Map();

  return JSON.stringify(scenario ?? null, function (key, value) {
    if (Number.isFinite(value) || value == null || ["string", "boolean"].includes(typeof value)) return value;
    const parent = paths.get(this);
    const path = Array.isArray(this) ? `${parent}[${key}]` : parent ? `${parent}.${key}` : key;
    const plain = ArrayBuffer.isView(value) ? Array.from(/** @type {Float64Array} */ (value)) : value;
    const kind = Object.prototype.toString.call(plain).slice("[object ".length, -1);
    if (kind === "Number") throw new Error(`\`${path || "scenario"}\`: must be a finite number, not ${value}`);
    if (kind !== "Object" && kind !== "Array") throw new Error(`\`${path || "scenario"}\`: cannot be a ${kind}`);
    paths.set(plain, path);
    return plain;
  });
}

/**
 * Validates a scenario and fills in its defaults.
 * @param {ScenarioInput} scenario
 * @returns {Scenario}
 */
export function complete(scenario) {
  return JSON.parse(wasm.checkScenario(toJson(scenario)));
}

/**
 * The version does not count, since an earlier release may have stored one of them.
 * @type {(first: Scenario, second: Scenario) => boolean}
 */
export const isSame = (first, second) => dequal({ ...first, version: 0 }, { ...second, version: 0 });

/**
 * @param {string} name
 * @returns {Scenario}
 */
export function preset(name) {
  requireInit();
  return JSON.parse(wasm.presetScenario(String(name)));
}
