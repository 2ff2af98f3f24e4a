/** The public face of the Rust engine. Each method is described in cellsort.d.ts. */

import { Engine } from "#wasm/web";
import { requireInit } from "./init.js";
import { toJson } from "./scenario.js";

/** @import * as Api from "../cellsort.js" */

/** @implements {Api.Simulation} */
export class Simulation {
  /** @type {Engine | undefined} */
  #handle;

  /** @param {Api.ScenarioInput} [scenario] */
  constructor(scenario = {}) {
    requireInit();
    this.#handle = new Engine(toJson(scenario));
  }

  get #engine() {
    if (!this.#handle) throw new Error("this simulation has been freed");
    return this.#handle;
  }

  /** @param {number} seconds */
  advance(seconds) {
    if (typeof seconds !== "number") throw new Error(`\`seconds\`: must be a number, not ${typeof seconds}`);
    this.#engine.advance(seconds);
  }

  settle() {
    return this.#engine.settle();
  }

  positions() {
    return this.#engine.positions();
  }

  diameters() {
    return this.#engine.diameters();
  }

  types() {
    return this.#engine.types();
  }

  ids() {
    return this.#engine.ids();
  }

  summary() {
    return this.#engine.summary();
  }

  stability() {
    return this.#engine.stability();
  }

  state() {
    return JSON.parse(this.#engine.state());
  }

  free() {
    this.#handle?.free();
    this.#handle = undefined;
  }
}
