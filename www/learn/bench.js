/** The simulator that the lessons share. It makes their runs at a pace that can be watched. */

import { signal } from "@preact/signals-core";
import { h } from "../dom.js";
import { internalsOf } from "../element/host/internals.js";
import { deferred } from "../element/state/experiment.js";
import { watch } from "../element/state/signals.js";
import { Attempt } from "./attempt.js";
import { paceOf } from "./lessons/parts.js";

/**
 * @import { Scenario, ScenarioInput } from "../cellsort.js"
 * @import { Lesson, Result, Trial } from "./lessons/parts.js"
 */

/**
 * A lesson that has the bench.
 * @typedef {object} User
 * @property {Lesson} lesson
 * @property {import("./work.js").Work} work
 * @property {(change: {own?: Scenario, speed?: number}) => void} note hears what the student sets
 * @property {(trial: Trial, result: Result) => void} record hears of each run that is measured
 */

export class Bench {
  element = h("cell-sort", { autoplay: "false" });
  #core = internalsOf(this.element);
  #attempt = signal(/** @type {Attempt | undefined} */ (undefined));
  #isOnShow = signal(false);
  /** @type {User | undefined} */
  #user;
  /** @type {Promise<void> | undefined} lasts while the bench itself is putting cells in place */
  #loading;

  constructor() {
    const { experiment, player, frames, given } = this.#core;
    given.offered = false;
    const student = () => (this.#loading ? undefined : this.#user);
    watch(
      () => experiment.shown?.scenario,
      () => student()?.note({ own: this.settings }),
    );
    watch(
      () => player.speed,
      (speed) => {
        const isUsual = this.#user?.lesson.trials.some((trial) => paceOf(trial) === speed);
        student()?.note({ speed: isUsual ? undefined : speed });
      },
    );
    // On a phone, the table of runs and the cells are not in view together.
    watch(
      () => this.#isOnShow.value && this.attempt?.state === "running",
      (watched) => Object.assign(frames, { watched }),
    );
  }

  /** The run that has been begun, and not yet measured. */
  get attempt() {
    return this.#attempt.value;
  }

  /** What the sliders show, with the start of the run on show. */
  get settings() {
    return this.#core.experiment.newest.presentFromStart();
  }

  /** @param {boolean} isOnShow whether the Learn tab is. A run waits while it is not. */
  set isOnShow(isOnShow) {
    this.#isOnShow.value = isOnShow;
  }

  /**
   * Shows the student's own settings, or else the start of a lesson's first run, with only that lesson's controls.
   * @param {User} user
   */
  setUp(user) {
    const { controls, plots, trials } = user.lesson;
    this.#user = user;
    this.element.setAttribute("controls", controls);
    this.element.setAttribute("plots", plots);
    this.#load(user.work.own ?? trials[0].scenario, user.work.speed ?? paceOf(trials[0]));
  }

  /**
   * Waits for any cells that are being put in place, and says whether the bench is still this user's.
   * @param {User} user
   */
  async isReadyFor(user) {
    while (this.#loading) await this.#loading;
    return this.#user === user && this.#core.experiment.started;
  }

  /** @param {Trial} trial */
  async run(trial) {
    const [{ element }, user] = [this, /** @type {User} */ (this.#user)];
    if (!(await this.#load(trial.scenario, user.work.speed ?? paceOf(trial)))) return;
    element.canvas.scrollIntoView({ block: "nearest" });
    const attempt = new Attempt(element, trial, (result) => {
      this.#attempt.value = undefined;
      user.record(trial, result);
    });
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) attempt.finish();
    else element.play();
    this.#attempt.value = attempt;
  }

  /**
   * @param {ScenarioInput} scenario
   * @param {number} speed
   * @returns {Promise<boolean>} whether these cells are still the ones that are wanted
   */
  async #load(scenario, speed) {
    const [{ element }, { promise, resolve }] = [this, deferred()];
    this.#loading = promise;
    this.attempt?.stop();
    this.#attempt.value = undefined;
    element.pause();
    element.scenario = scenario;
    // The element explains its own failures.
    await element.ready.catch(() => {});
    resolve();
    if (this.#loading !== promise) return false;
    this.#core.player.speed = speed;
    this.#loading = undefined;
    return this.#core.experiment.started;
  }
}
