/** Carries out orders on the Rust engine, on whichever thread it lives. */

import { History } from "#wasm/web";
import { failureOf } from "../../errors.js";

/** Measuring may take at most one part in this many of the time. */
const MEASURE_SHARE = 12;

/**
 * What to do next. The parts that are given are done in the order listed.
 * @typedef {object} Order
 * @property {string} [start] a scenario to place, as JSON
 * @property {string} [events] all of the run's events from now on, as JSON
 * @property {boolean} [forget] whether to free the checkpoints
 * @property {number} [from] the time before which nothing is to be shown; the engine heads there from anywhere
 * @property {number} [until] the simulated time to head for, as far as the budget goes
 * @property {number} [measureEvery] measure if so many milliseconds have passed and the cost allows; 0 insists
 */

/** @typedef {{ids: Uint32Array, types: Uint8Array, scores: Float64Array}} Roster The cells, with any scores of size. */

/**
 * @typedef {object} Reply
 * @property {{time: number, positions: Float64Array, headings: Float32Array, saved: Uint8Array}} [cells]
 *   absent if they could not be placed, or are short of `from`
 * @property {number} [time] how far the engine has come
 * @property {Roster} [roster] sent with the first cells, and whenever it is another
 * @property {import("../../cellsort.js").Summary} [summary]
 * @property {number} [reached] the order's `until`, if the engine got there
 * @property {import("../../errors.js").Failure} [error]
 */

export class Stepper {
  /** @type {History | undefined} */
  #engine;
  #budget;
  #patience;
  #measured = { at: 0, cost: 0 };

  /**
   * @param {object} pace
   * @param {number} pace.budget milliseconds of stepping for each order
   * @param {number} pace.patience how many more it may take in order to finish one step
   */
  constructor({ budget, patience }) {
    this.#budget = budget;
    this.#patience = patience;
  }

  /**
   * @param {Order} order
   * @returns {Reply}
   */
  serve({ start, events, forget, from = 0, until, measureEvery = Infinity }) {
    /** @type {Reply} */
    const reply = {};
    try {
      if (start) this.#engine = new History(start);
      if (events) this.#engine?.revise(events);
      if (forget) this.#engine?.forget();
      if (this.#engine?.goTo(Math.max(from, until ?? 0), this.#budget, this.#patience)) reply.reached = until;
    } catch (error) {
      reply.error = failureOf(error);
    }
    const engine = this.#engine;
    reply.time = engine?.time();
    if (engine && (reply.error || engine.hasReached(from))) {
      reply.cells = {
        time: engine.time(),
        positions: engine.positions(),
        headings: engine.headings(),
        saved: engine.saved(),
      };
      reply.roster = engine.newRoster();
      // Births and deaths bring a new roster in most frames, which is no reason to measure.
      const isNews = reply.error || (reply.roster && (start || events || !engine.hasTurnover()));
      reply.summary = this.#measure(engine, isNews ? 0 : measureEvery);
    }
    return reply;
  }

  /** Another one, with the same run so far. */
  copy() {
    const copy = new Stepper({ budget: this.#budget, patience: this.#patience });
    copy.#engine = this.#engine?.copy();
    return copy;
  }

  close() {
    this.#engine?.free();
    this.#engine = undefined;
  }

  /**
   * @param {History} engine
   * @param {number} interval
   */
  #measure(engine, interval) {
    const now = performance.now();
    const { at, cost } = this.#measured;
    if (interval > 0 && now - at < Math.max(interval, MEASURE_SHARE * cost)) return undefined;
    const summary = engine.summary();
    this.#measured = { at: now, cost: performance.now() - now };
    return summary;
  }
}
