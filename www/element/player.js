/** Moves a run through time: at a steady speed frame by frame, or straight to a given time. */

/**
 * @import { Experiment } from "./experiment.js"
 * @import { Frames } from "./frames.js"
 */

/** Milliseconds between measures while playing, if they are cheap enough. */
const MEASURE_INTERVAL = 100;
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
  async runTo(time, ready) {
    if (!isTime(time)) throw new Error(`\`seconds\`: must be a number from 0 up, not ${time}`);
    const journey = {};
    const experiment = this.#experiment;
    const onCourse = () => this.#journey === journey && experiment.started;
    this.#become(false, journey);
    try {
      await ready;
      if (onCourse()) await experiment.run.idle();
      if (onCourse() && experiment.run.time > time) await experiment.load(experiment.scenario);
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
      run.ask({ until, measureEvery: run.types.length <= FEW_CELLS ? 0 : 1 });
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
    // A warning lies over the cells, and has been seen by whoever sets them going.
    if (playing) this.#experiment.withdrawWarning();
    this.#journey = journey;
    this.#due = 0;
    this.#frames.animation = playing ? (seconds) => this.#frame(seconds) : undefined;
    this.dispatchEvent(new Event("state"));
  }

  /** @param {number} seconds */
  #frame(seconds) {
    if (!this.#experiment.started || this.#experiment.placing) return;
    const { run } = this.#experiment;
    this.#due = Math.min(Math.max(this.#due, run.time) + this.#speed * seconds, run.time + this.#speed * MOST_DEBT);
    run.ask({ until: this.#due, measureEvery: MEASURE_INTERVAL });
  }
}

/** @param {number} seconds */
export const isTime = (seconds) => Number.isFinite(seconds) && seconds >= 0;

/** Lets the browser draw and take input. A timer would be slowed to a crawl in a background tab. */
function nextTask() {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}
