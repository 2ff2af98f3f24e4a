/** One run of a lesson, from the press of its button to its measures. */

import { signal } from "@preact/signals-core";
import { complete, isSame } from "../api/scenario.js";
import { internalsOf } from "../element/host/internals.js";
import { watch } from "../element/state/signals.js";

/** @import { Result, Trial } from "./lessons/parts.js" */

/** So many seconds of playing before the end, the run goes straight there. Playing never leaps as far at once. */
const LAST_STRETCH = 0.3;

/**
 * The student may pause, step, rewind or reset on the way. The run is measured when the cells are at its end with no
 * event but its own, so a result is always what its scenario gives.
 */
export class Attempt {
  /** Whether the run on show is this one. It is again once a change has been undone. */
  #isIntact = signal(true);
  #isFinishing = signal(false);
  #stops;
  #element;
  #core;
  #onResult;

  /**
   * @param {import("../cellsort.js").CellSortElement} element whose cells are in place
   * @param {Trial} trial
   * @param {(result: Result) => void} onResult
   */
  constructor(element, trial, onResult) {
    this.trial = trial;
    this.end = trial.hours * 3600;
    this.#element = element;
    this.#core = internalsOf(element);
    this.#onResult = onResult;
    const { experiment, player } = this.#core;
    const moment = ({ time, summary, seeking } = experiment.run) => [time, summary, seeking, experiment.placing];
    this.#stops = [
      watch(
        () => [experiment.run, experiment.run.revision],
        () => this.#check(),
      ),
      watch(
        () => [...moment(), player.playing, player.speed, this.#isIntact.value, this.#isFinishing.value],
        // Whoever has changed the state may be in the midst of changing more.
        () => queueMicrotask(() => this.#steer()),
      ),
    ];
  }

  get state() {
    if (!this.#isIntact.value) return "changed";
    return this.#isFinishing.value || this.#core.player.playing ? "running" : "paused";
  }

  stop() {
    for (const stop of this.#stops.splice(0)) stop();
  }

  /** Goes to the end at full speed, from before or beyond it. */
  async finish() {
    this.#isFinishing.value = true;
    await this.#core.player.goTo(this.end);
    this.#isFinishing.value = false;
  }

  #check() {
    this.#isIntact.value = isSame(this.#element.recording(), complete(this.trial.scenario));
  }

  #steer() {
    const [{ experiment, player }, { end }] = [this.#core, this];
    const { time, summary, seeking } = experiment.run;
    if (this.#stops.length === 0 || !this.#isIntact.value || seeking || experiment.placing) return;
    const isNear = player.playing && time + LAST_STRETCH * player.speed >= end;
    if (time === end && summary.time === end) this.#measure();
    else if ((time > end || isNear) && !this.#isFinishing.value && !experiment.failure) this.finish();
  }

  #measure() {
    // A change may still have been waiting for its time.
    this.#check();
    if (!this.#isIntact.value) return;
    this.stop();
    this.#core.player.pause();
    this.#onResult({ ...this.#element.summary(), stability: this.#element.stability() });
  }
}
