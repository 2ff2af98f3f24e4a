/** The simulator that the lessons share: it makes a run at a pace that can be watched, and measures its end. */

import { h } from "../dom.js";
import { internalsOf } from "../element/host/internals.js";
import { watch } from "../element/state/signals.js";
import { wait } from "../timing.js";

/**
 * @import { Scenario } from "../cellsort.js"
 * @import { Lesson, Result, Trial } from "./lessons/parts.js"
 * @typedef {{own?: Scenario, speed?: number}} Tinkering What the student has set, rather than a run.
 */

/** A run is played for at most this long, and then finished at full speed. */
const WATCH_SECONDS = 4;
const TICK_SECONDS = 0.1;

export class Bench {
  element = h("cell-sort", { autoplay: "false" });
  /** Aborts the run under way. */
  #current = new AbortController();
  /** @type {number | undefined} the speed as it was last seen; none while the bench is setting things itself */
  #speed;
  /** @type {(change: Tinkering) => void} */
  #onTinker = () => {};

  constructor() {
    const { player, given } = internalsOf(this.element);
    given.offered = false;
    this.element.addEventListener("change", () => this.#speed && this.#onTinker({ own: this.element.scenario }));
    watch(
      () => player.speed,
      (speed) => {
        if (!this.#speed || this.#speed === speed) return;
        this.#speed = speed;
        this.#onTinker({ speed });
      },
    );
  }

  /**
   * Shows the student's own settings, or else the start of a lesson's first run, with only that lesson's controls.
   * @param {Lesson} lesson
   * @param {Tinkering} tinkering
   * @param {(change: Tinkering) => void} onTinker
   */
  setUp({ controls, plots, trials: [first] }, { own, speed }, onTinker) {
    this.element.setAttribute("controls", controls);
    this.element.setAttribute("plots", plots);
    this.#onTinker = onTinker;
    this.#load({ ...first, scenario: own ?? first.scenario }, speed);
  }

  /**
   * @param {Trial} trial
   * @returns {Promise<Result | undefined>} nothing if the run was cut short, or its settings were changed
   */
  async run(trial) {
    const [{ element }, end] = [this, trial.hours * 3600];
    const signal = await this.#load(trial);
    if (signal.aborted) return undefined;
    element.canvas.scrollIntoView({ block: "nearest" });
    if (!matchMedia("(prefers-reduced-motion: reduce)").matches) await this.#watch(end, signal);
    if (!signal.aborted) await element.runTo(end);
    const summary = element.summary();
    return !signal.aborted && summary.time === end ? { ...summary, stability: element.stability() } : undefined;
  }

  /**
   * Plays until shortly before `end`. Time during which the student has paused does not count.
   * @param {number} end
   * @param {AbortSignal} signal
   */
  async #watch(end, signal) {
    const { element } = this;
    element.play();
    for (let watched = 0; watched < WATCH_SECONDS; watched += element.playing ? TICK_SECONDS : 0) {
      await wait(1000 * TICK_SECONDS);
      if (signal.aborted || element.summary().time > 0.95 * end) return;
    }
  }

  /**
   * Gives a signal that aborts when these cells are replaced or restarted, or their settings change.
   * @param {Trial} trial
   * @param {number} [speed]
   */
  async #load({ scenario, hours }, speed = (hours * 3600) / WATCH_SECONDS) {
    const [{ element }, current] = [this, new AbortController()];
    this.#current.abort();
    this.#current = current;
    this.#speed = undefined;
    element.pause();
    element.scenario = scenario;
    // The element explains its own failures.
    await element.ready.catch(() => current.abort());
    // Its events for the new cells come a moment later, and must not count.
    await wait(0);
    for (const event of ["change", "ready", "error"]) {
      element.addEventListener(event, () => current.abort(), { signal: current.signal });
    }
    if (!current.signal.aborted) this.#speed = element.speed = speed;
    return current.signal;
  }
}
