/** Which run of an element is on show, which is being placed and which is pinned, and how one takes another's place. */

import { batch } from "@preact/signals-core";
import { errorOf } from "../../errors.js";
import { deferred } from "../../timing.js";
import { Run } from "../run/run.js";
import { Shelf } from "./shelf.js";
import { observe } from "./signals.js";

/**
 * @import { ScenarioInput } from "../../cellsort.js"
 * @import { Beginning, Kept } from "../run/kept.js"
 * @import { Reply } from "../run/stepper.js"
 */

/**
 * @typedef {object} Arrival
 * @property {Run} run
 * @property {ScenarioInput} [opened] what was asked for, if this is another experiment
 * @property {boolean} [isHosts] whether a script asked for it, and not the user
 * @property {Promise<void>} done
 * @property {(error?: Error) => void} end
 */

/**
 * A page that keeps earlier experiments.
 * @typedef {object} Keeper
 * @property {() => void} leave hears that the run on show is about to be replaced
 * @property {(opened: ScenarioInput | undefined, before: Run | undefined) => void} arrive hears that it has been
 */

export class Runs {
  /** @type {Run | undefined} the run on show */
  shown;
  /** @type {Arrival | undefined} one being placed */
  arriving;
  /** @type {Run | undefined} a run that is kept for comparison */
  pinned;
  /** @type {Keeper | undefined} */
  keeper;
  /** @type {Promise<void> | undefined} resolves when a run that was put back has reached its moment */
  returning;

  #shelf = new Shelf();
  /** @type {ScenarioInput | undefined} what was opened, if the run on show is that */
  #opened;

  constructor() {
    observe(this, "shown", "arriving", "pinned");
  }

  /** Resolves when the cells that are being placed are on show, or refused. Undefined if there are none. */
  get placing() {
    return this.arriving?.done;
  }

  /** @param {ScenarioInput} input one that was opened, and may have been called off since */
  shows(input) {
    return input === this.#opened;
  }

  /** @type {(reply: Reply & {hasJumped: boolean}) => void} each reply of the run on show */
  hear(_) {}

  /** Another run is on show. */
  begin() {}

  /** @param {Beginning} beginning */
  newRun(beginning) {
    return new Run(beginning, (run, reply) => {
      const { arriving, shown } = this;
      if (run === shown) return this.hear(reply);
      if (run !== arriving?.run) return;
      if (reply.error) return arriving.end(errorOf(reply.error));
      this.#show(run, arriving.opened);
      arriving.end();
      // A script may load hundreds, and seldom goes back.
      if (arriving.isHosts) shown?.close();
      else this.#shelf.put(shown);
    });
  }

  /**
   * The promise resolves when the run is on show or another has come first, and rejects if it is refused.
   * @param {Omit<Arrival, "done" | "end">} arrival
   */
  place(arrival) {
    const { promise, resolve, reject } = deferred();
    /** @param {Error} [error] */
    const end = (error) => {
      this.arriving = undefined;
      if (arrival.run !== this.shown) arrival.run.close();
      return error ? reject(error) : resolve();
    };
    this.#makeWay();
    this.arriving = { ...arrival, done: promise.catch(() => {}), end };
    return promise;
  }

  /**
   * Puts back the live run and the pinned one. An engine that is still at hand needs only to go to the right moment.
   * @param {Kept} kept
   * @param {Kept} [keptPinned]
   */
  restore(kept, keptPinned) {
    const [{ shown, pinned }, { runs }] = [this, this.#shelf];
    /** @type {(kept: Kept, candidates: (Run | undefined)[]) => Run} */
    const runFor = (kept, candidates) => candidates.find((run) => run?.id === kept.id) ?? this.newRun(kept);
    const live = runFor(kept, [shown, ...runs, pinned]);
    const isPlaced = live.cells !== "unplaced";
    // The run on show stays there until the next has cells.
    const free = [pinned, isPlaced ? shown : undefined].filter((run) => run !== live);
    const spare = [free[0], ...runs, ...free].filter((run) => run !== live);
    const other = keptPinned && runFor(keptPinned, spare);
    const placed = batch(() => {
      const placing = isPlaced ? this.#makeWay() : this.place({ run: live });
      try {
        if (keptPinned) other?.restore(keptPinned);
        live.restore(kept);
      } catch (error) {
        this.arriving?.end();
        if (!spare.includes(other)) other?.close();
        throw error;
      }
      this.pinned = other;
      if (isPlaced) this.#show(live);
      for (const run of [live, other]) this.#shelf.remove(run);
      for (const run of free) if (run !== other) this.#shelf.put(run);
      return placing;
    });
    const done = Promise.resolve(placed).then(() => live.idle());
    this.returning = done.catch(() => {});
    return done;
  }

  /** @param {Run | undefined} run */
  setPinned(run) {
    this.#shelf.put(this.pinned);
    this.pinned = run;
  }

  swap() {
    const { shown, pinned } = this;
    if (!shown || !pinned || pinned.cells === "unplaced") return;
    this.#makeWay();
    Object.assign(pinned, { view: shown.view, speed: undefined });
    this.pinned = shown;
    this.#show(pinned);
    shown.halt();
    // It may have been lagging.
    pinned.seek(pinned.timeLevelWith(shown));
  }

  /** Frees every engine. */
  close() {
    this.arriving?.end();
    this.shown?.close();
    this.pinned?.close();
    this.#shelf.clear();
    this.shown = this.pinned = undefined;
  }

  /** @returns {undefined} */
  #makeWay() {
    this.keeper?.leave();
    this.arriving?.end();
  }

  /** @type {(run: Run, opened?: ScenarioInput) => void} */
  #show(run, opened) {
    const before = this.shown;
    [this.shown, this.#opened] = [run, opened];
    this.begin();
    this.keeper?.arrive(opened, before);
  }
}
