/** A run as a value. It has no cells: those follow from the rest, to the bit. */

/** @import { Pose, Scenario, Summary } from "../../cellsort.js" */

/**
 * The experiment that a run belongs to, which outlasts its restarts.
 * @typedef {object} Source
 * @property {number} id
 * @property {string | null} preset the one that it began as
 * @property {boolean} isPrivate whether it came from the user's own data
 */

/**
 * The part of the plane in view. It `follows` the cells until the user takes it over, and then suits any `size`.
 * Without a centre and a span, it fits the cells. Its `pose` has what they have chosen of the turn and the cut.
 * @typedef {{centre?: number[], span?: number, follows?: boolean, size?: number[], pose?: Partial<Pose>}} Sight
 */

/**
 * Runs of one `id` began as the same scenario, the `first`. So the engine of one can serve another.
 * @typedef {{id: number, first: Scenario, source: Source}} Beginning
 * @typedef {Beginning & {time: number, end: number, view?: Sight, events: string, series: Summary[]}} Kept
 */

/** Twice what a series holds at most. */
const MOST = 2000;

/** A recording's series as JavaScript objects, which all kept values of a run share. */
export class SharedSeries {
  #recording;
  /** @type {Map<number, Summary>} */
  #byTime = new Map();

  /** @param {import("#wasm/web").Recording} recording */
  constructor(recording) {
    this.#recording = recording;
  }

  /** @param {Summary} summary */
  record(summary) {
    if (this.#recording.record(summary)) this.#byTime.set(summary.time, summary);
    if (this.#byTime.size > MOST) this.replace(this.until(Infinity));
  }

  /** @param {number} end */
  until(end) {
    return [...this.#recording.times()].flatMap((time) => (time <= end && this.#byTime.get(time)) || []);
  }

  /** @param {Summary[]} series which the recording has now */
  replace(series) {
    this.#byTime = new Map(series.map((summary) => [summary.time, summary]));
  }
}
