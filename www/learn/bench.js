/** The simulator that the lessons share. It makes their runs, and gives each lesson back as it was left. */

import { signal } from "@preact/signals-core";
import { onLeaving } from "../app/keep.js";
import { h } from "../dom.js";
import { internalsOf } from "../element/host/internals.js";
import { watch } from "../element/state/signals.js";
import { deferred } from "../timing.js";
import { Attempt } from "./attempt.js";
import { Left } from "./left.js";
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
  #left = new Left();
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
        const user = student();
        // Settings that happen to be a preset's bring its speed with them.
        if (!user?.lesson.controls.includes("speed")) return;
        user.note({ speed: user.lesson.trials.some((trial) => paceOf(trial) === speed) ? undefined : speed });
      },
    );
    // On a phone, the table of runs and the cells are not in view together.
    watch(
      () => this.#isOnShow.value && this.attempt?.state === "running",
      (watched) => Object.assign(frames, { watched }),
    );
    onLeaving(() => this.#keep());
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

  /** Whether a reload would bring back the run on show. */
  get isKept() {
    return this.#left.isKept;
  }

  /**
   * Shows a lesson as it was left, with only its own controls. In a new tab of the browser that is the student's own
   * settings, or else the start of its first run.
   * @param {User} user
   */
  async setUp(user) {
    const [{ element }, { experiment, undo }, { lesson, work }] = [this, this.#core, user];
    this.#keep();
    this.#user = user;
    element.setAttribute("controls", `${lesson.controls} undo`);
    element.setAttribute("plots", lesson.plots);
    undo.clear();
    const left = this.#left.get(lesson);
    const load = () => this.#load(work.own ?? lesson.trials[0].scenario, work.speed ?? paceOf(lesson.trials[0]));
    // Nothing can be put back until the element has begun.
    if (!(left && experiment.started) && !(await load())) return;
    if (left && !(await this.#resume(left))) return;
    // What another release has stored may be refused.
    if (left && experiment.run.id !== left.memento.run.id && !(await load())) return;
    undo.clear();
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
    if (!(await this.#load(trial.scenario, this.#user?.work.speed ?? paceOf(trial)))) return;
    this.element.canvas.scrollIntoView({ block: "nearest" });
    this.#follow(trial, true);
    this.#keep();
  }

  /**
   * Forgets how every lesson was left. The bench must then be set up again, and also after they are put back.
   * @returns {() => void} puts them back
   */
  clear() {
    this.#keep();
    this.#user = undefined;
    const putBack = this.#left.clear();
    return () => {
      this.#user = undefined;
      putBack();
    };
  }

  #keep() {
    const [{ experiment, mementos }, { attempt }] = [this.#core, this];
    if (!this.#user || this.#loading || !experiment.started) return;
    const memento = mementos.take();
    const playing = memento.playing || attempt?.state === "running";
    this.#left.put(this.#user.lesson, { memento: { ...memento, playing }, trial: attempt?.trial });
  }

  /** @type {(trial: Trial, isRunning: boolean) => void} */
  #follow(trial, isRunning) {
    const user = this.#user;
    const attempt = new Attempt(this.element, trial, (result) => {
      this.#attempt.value = undefined;
      user?.record(trial, result);
    });
    const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches && attempt.state !== "changed";
    if (isRunning && isStill) attempt.finish();
    else if (isRunning) this.element.play();
    this.#attempt.value = attempt;
  }

  /** @type {(scenario: ScenarioInput, speed: number) => Promise<boolean>} */
  #load(scenario, speed) {
    const place = () => {
      this.element.scenario = scenario;
      // The element explains its own failures.
      return this.element.ready.catch(() => {});
    };
    return this.#replace(place, () => Object.assign(this.#core.player, { speed }));
  }

  /** @param {import("./left.js").Moment} left */
  #resume({ memento, trial }) {
    const { experiment, mementos } = this.#core;
    // The way to its moment may be long, and the student need not wait for that.
    const place = () => {
      mementos.put(memento).catch(() => {});
      return experiment.placing;
    };
    return this.#replace(
      place,
      () => trial && experiment.run.id === memento.run.id && this.#follow(trial, memento.playing),
    );
  }

  /**
   * Puts other cells in place, none of which is the student's doing. Says whether they are still the ones wanted.
   * @type {(place: () => Promise<void> | undefined, onPlaced: () => unknown) => Promise<boolean>}
   */
  async #replace(place, onPlaced) {
    const { promise, resolve } = deferred();
    this.#loading = promise;
    this.attempt?.stop();
    this.#attempt.value = undefined;
    this.element.pause();
    await place();
    resolve();
    if (this.#loading !== promise) return false;
    const { started } = this.#core.experiment;
    if (started) onPlaced();
    this.#loading = undefined;
    return started;
  }
}
