/** Moves a run through time: at a steady speed frame by frame, or straight to a given time. */

import { computed, signal } from "@preact/signals-core";
import { errorOf } from "../../errors.js";
import { nextTask } from "../../timing.js";
import { MEASURE_INTERVAL } from "../run/run.js";
import { watch } from "./signals.js";

/**
 * @import { Experiment } from "./experiment.js"
 * @import { Frames } from "./frames.js"
 * @import { Mark } from "../../generated/page.js"
 */

/** An engine that falls behind is never owed more than this many seconds of playing. */
const MOST_DEBT = 0.25;
/** In simulated hours a second, as for a saved state. */
const TOP_SPEED = 1000;
/** `runTo` goes in at least this many legs, so that the plots show the way. */
const LEGS = 40;
/** Up to this many cells, every leg is measured, however quickly it went. */
const FEW_CELLS = 2000;

/** Changes of one thing make one mark if they follow within this share of the run, or so many seconds of playing. */
const ONE_MARK = { share: 1 / 60, seconds: 0.4 };

export class Player {
  #experiment;
  #frames;
  /** It is at a stop, playing, or on the way to a given time, for which each journey has an object of its own. */
  #state = signal(/** @type {"paused" | "playing" | {time: number}} */ ("paused"));
  #speed = signal(3600);
  #gap = computed(() => {
    const seconds = Math.max(ONE_MARK.share * this.#experiment.run.end, ONE_MARK.seconds * this.speed);
    return 2 ** Math.round(Math.log2(seconds));
  });
  #marks = computed(() => {
    const { recording, revision: _ } = this.#experiment.run;
    return recording.marks(this.#gap.value);
  });
  /** The simulated time that playing has called for so far. */
  #due = 0;

  /**
   * @param {Experiment} experiment
   * @param {Frames} frames
   */
  constructor(experiment, frames) {
    this.#experiment = experiment;
    this.#frames = frames;
    watch(
      () => experiment.failure,
      (failure) => failure && this.pause(),
    );
    watch(
      () => experiment.shown,
      (run) => {
        this.#due = 0;
        if (run?.speed) this.speed = run.speed;
      },
    );
  }

  get playing() {
    return this.#state.value === "playing";
  }

  /** Whether time is passing, by playing or on the way to a given time. */
  get moving() {
    return this.#state.value !== "paused";
  }

  /** The time that it is on the way to, if any. */
  get destination() {
    const state = this.#state.value;
    return typeof state === "object" ? state.time : undefined;
  }

  /** The seconds within which changes of one thing make one mark. */
  get gap() {
    return this.#gap.value;
  }

  /** The events of the run, by gesture. */
  get marks() {
    return this.#marks.value;
  }

  get speed() {
    return this.#speed.value;
  }

  set speed(speed) {
    if (!(Number.isFinite(speed) && speed > 0 && speed <= 3600 * TOP_SPEED)) {
      const rule = `must be above 0 and at most ${TOP_SPEED} hours a second`;
      throw errorOf({ message: `\`speed\`: ${rule}`, words: `The speed ${rule}.`, kind: "field", path: "speed" });
    }
    this.#speed.value = speed;
  }

  play() {
    this.#become("playing");
  }

  /** Plays, unless the user has asked their system for less motion. */
  playIfWelcome() {
    if (!matchMedia("(prefers-reduced-motion: reduce)").matches) this.play();
  }

  pause() {
    this.#become("paused");
    if (this.#experiment.started) this.#experiment.run.halt();
  }

  /**
   * Runs to exactly this time, from the start if it has passed. This needs no frames, so it also
   * finishes out of sight.
   * @param {number} time
   * @param {Promise<unknown>} [ready] what to wait for first
   */
  runTo(time, ready) {
    return this.#journeyTo(time, ready, async () => {
      const experiment = this.#experiment;
      if (experiment.run.time > time) await experiment.load(experiment.scenario, false, !experiment.keeper);
    });
  }

  /**
   * Shows any moment of this very run, and pauses. Only a part that it has not been through takes time.
   * @param {number} time
   * @param {Promise<unknown>} [ready]
   */
  goTo(time, ready) {
    const seek = () => this.#experiment.run.seek(Math.min(time, this.#experiment.run.end));
    // A jump that is under way is called off at once.
    if (isTime(time) && this.#experiment.started && this.#experiment.run.seeking) seek();
    return this.#journeyTo(time, ready, async () => {
      if (this.#experiment.run.time !== time) seek();
      await this.#experiment.run.idle();
    });
  }

  /**
   * Gives a mark another time, or removes it, and brings the run back to the moment on show. Throws if it is refused.
   * @param {Mark} mark
   * @param {number} [at]
   */
  reschedule(mark, at) {
    const [{ run, undo }, playing] = [this.#experiment, this.playing];
    const time = run.goal ?? run.time;
    undo.record(() => run.reschedule(mark, at));
    this.#journeyTo(time, undefined, async () => {}).then(() => playing && run.time === time && this.play());
  }

  /**
   * @param {number} time
   * @param {Promise<unknown> | undefined} ready
   * @param {() => Promise<void>} setOut brings the run to that time, or to an earlier one
   */
  async #journeyTo(time, ready, setOut) {
    if (!isTime(time)) throw new Error(`\`seconds\`: must be a number from 0 up, not ${time}`);
    const journey = { time };
    const experiment = this.#experiment;
    const onCourse = () => this.#state.value === journey && experiment.started;
    this.#become(journey);
    try {
      await ready;
      if (onCourse()) await experiment.run.idle();
      if (onCourse()) await setOut();
      if (onCourse()) await this.#travel(time, onCourse);
    } finally {
      if (this.#state.value === journey) this.pause();
    }
    if (experiment.started) await experiment.run.idle();
  }

  /**
   * @param {number} time
   * @param {() => boolean} onCourse
   */
  async #travel(time, onCourse) {
    const { run } = this.#experiment;
    const leg = Math.max(1, (time - run.time) / LEGS);
    while (onCourse() && run === this.#experiment.run && run.time < time) {
      const until = Math.min(time, run.time + leg);
      run.ask({ until, measureEvery: run.roster.ids.length <= FEW_CELLS ? 0 : 1 });
      await run.idle();
      if (run.reached === time) return;
      await nextTask();
    }
  }

  /** @param {"paused" | "playing" | {time: number}} state */
  #become(state) {
    const experiment = this.#experiment;
    if (experiment.started) experiment.run.motion = "still";
    // A warning lies over the cells, and has been seen by whoever sets them going.
    if (state === "playing" && !experiment.message?.problem) experiment.message = undefined;
    this.#due = 0;
    this.#frames.animation = state === "playing" ? (seconds) => this.#frame(seconds) : undefined;
    this.#state.value = state;
  }

  /** @param {number} seconds */
  #frame(seconds) {
    if (!this.#experiment.started || this.#experiment.placing || this.#experiment.run.seeking) return;
    const { run } = this.#experiment;
    this.#due = Math.min(Math.max(this.#due, run.time) + this.speed * seconds, run.time + this.speed * MOST_DEBT);
    run.motion = "playing";
    // A round time makes a short event. The rounding is under a tenth of a frame.
    const decimals = Math.max(0, Math.min(20, Math.ceil(Math.log10(600 / this.speed))));
    run.ask({ until: Number(this.#due.toFixed(decimals)), measureEvery: MEASURE_INTERVAL });
  }
}

/** @param {number} seconds */
export const isTime = (seconds) => Number.isFinite(seconds) && seconds >= 0;
