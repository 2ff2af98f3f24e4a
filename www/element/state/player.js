/** Moves a run through time: at a steady speed frame by frame, or straight to a given time. */

import { nextTask } from "../../timing.js";
import { MEASURE_INTERVAL } from "../run/run.js";

/**
 * @import { Experiment } from "./experiment.js"
 * @import { Frames } from "./frames.js"
 * @import { Mark } from "../run/run.js"
 */

/** An engine that falls behind is never owed more than this many seconds of playing. */
const MOST_DEBT = 0.25;
/** In simulated hours a second. */
const TOP_SPEED = 1000;
/** `runTo` goes in at least this many legs, so that the plots show the way. */
const LEGS = 40;
/** Up to this many cells, every leg is measured, however quickly it went. */
const FEW_CELLS = 2000;

/** Sends `state` when it starts or stops, or when its speed is set. */
export class Player extends EventTarget {
  #experiment;
  #frames;
  #playing = false;
  #speed = 3600;
  /** The simulated time that playing has called for so far. */
  #due = 0;
  /** @type {object | undefined} stands for the `runTo` under way */
  #journey;

  /**
   * @param {Experiment} experiment
   * @param {Frames} frames
   */
  constructor(experiment, frames) {
    super();
    this.#experiment = experiment;
    this.#frames = frames;
    experiment.addEventListener("failure", () => this.pause());
    experiment.addEventListener("adjusted", () => this.moving || experiment.run.halt());
    experiment.addEventListener("start", () => {
      this.#due = 0;
    });
  }

  get playing() {
    return this.#playing;
  }

  /** Whether time is passing, by playing or on the way to a given time. */
  get moving() {
    return this.#playing || this.#journey !== undefined;
  }

  get speed() {
    return this.#speed;
  }

  set speed(speed) {
    if (!(Number.isFinite(speed) && speed > 0 && speed <= 3600 * TOP_SPEED)) {
      throw new Error(`\`speed\`: must be above 0 and at most ${TOP_SPEED} hours a second`);
    }
    this.#speed = speed;
    this.dispatchEvent(new Event("state"));
  }

  play() {
    this.#become(true, undefined);
  }

  /** Plays, unless the user has asked their system for less motion. */
  playIfWelcome() {
    if (!matchMedia("(prefers-reduced-motion: reduce)").matches) this.play();
  }

  pause() {
    this.#become(false, undefined);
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
      if (experiment.run.time > time) await experiment.load(experiment.scenario);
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
    const [{ run }, playing] = [this.#experiment, this.#playing];
    const { time } = run;
    run.reschedule(mark, at);
    this.#journeyTo(time, undefined, async () => {}).then(() => playing && run.time === time && this.play());
  }

  /**
   * @param {number} time
   * @param {Promise<unknown> | undefined} ready
   * @param {() => Promise<void>} setOut brings the run to that time, or to an earlier one
   */
  async #journeyTo(time, ready, setOut) {
    if (!isTime(time)) throw new Error(`\`seconds\`: must be a number from 0 up, not ${time}`);
    const journey = {};
    const experiment = this.#experiment;
    const onCourse = () => this.#journey === journey && experiment.started;
    this.#become(false, journey);
    try {
      await ready;
      if (onCourse()) await experiment.run.idle();
      if (onCourse()) await setOut();
      if (onCourse()) await this.#travel(time, onCourse);
    } finally {
      if (this.#journey === journey) this.pause();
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

  /**
   * @param {boolean} playing
   * @param {object | undefined} journey
   */
  #become(playing, journey) {
    this.#playing = playing;
    if (this.#experiment.started) this.#experiment.run.thinning = false;
    // A warning lies over the cells, and has been seen by whoever sets them going.
    if (playing) this.#experiment.withdrawWarning();
    this.#journey = journey;
    this.#due = 0;
    this.#frames.animation = playing ? (seconds) => this.#frame(seconds) : undefined;
    this.dispatchEvent(new Event("state"));
  }

  /** @param {number} seconds */
  #frame(seconds) {
    if (!this.#experiment.started || this.#experiment.placing || this.#experiment.run.seeking) return;
    const { run } = this.#experiment;
    this.#due = Math.min(Math.max(this.#due, run.time) + this.#speed * seconds, run.time + this.#speed * MOST_DEBT);
    run.thinning = true;
    // A round time makes a short event. The rounding is under a tenth of a frame.
    const decimals = Math.max(0, Math.min(20, Math.ceil(Math.log10(600 / this.#speed))));
    run.ask({ until: Number(this.#due.toFixed(decimals)), measureEvery: MEASURE_INTERVAL });
  }
}

/** @param {number} seconds */
export const isTime = (seconds) => Number.isFinite(seconds) && seconds >= 0;
