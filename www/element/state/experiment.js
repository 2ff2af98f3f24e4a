/** The state of an element: its settings, the run that follows them, and what the user is being told. */

import { batch, computed } from "@preact/signals-core";
import { editScenario, stability } from "#wasm/web";
import { complete, toJson } from "../../api/scenario.js";
import { errorOf, wordsOf } from "../../errors.js";
import { Run } from "../run/run.js";
import { observe, watch } from "./signals.js";

/**
 * @import { Scenario, ScenarioInput, Settings } from "../../cellsort.js"
 * @import { Edit, Gesture } from "../../generated/page.js"
 * @import { Reply } from "../run/stepper.js"
 */

/** @typedef {{scenario: Scenario, run: Run}} Kept An experiment that was set aside, with its cells as they stood. */

export class Experiment {
  /** @type {Run | undefined} the run on show */
  shown;
  /** @type {{run: Run, opened?: ScenarioInput, done: Promise<void>, cancel(): void} | undefined} one being placed */
  arriving;
  /** @type {Run | undefined} a run that is kept for comparison */
  pinned;
  /** @type {{text: string, problem?: Error} | undefined} what lies over the cells: a problem, or else a warning */
  message;
  /** @type {{place: string, label?: string | null, typed?: string, words: string} | undefined} what a control was refused */
  refused;
  /** @type {Error | undefined} why the engine last stopped */
  failure;
  /**
   * Set by a page that keeps earlier experiments. It hears of each one that is opened, and takes over the one before.
   * @type {((input: ScenarioInput, before: Kept | undefined) => void) | undefined}
   */
  keeper;

  /** @type {Scenario | undefined} the settings of a run that was closed */
  #left;
  /** @type {number | undefined} the revision of the events with which the engine last stopped */
  #failedAt;
  #forces = computed(() => this.newest.forces);
  #stability = computed(() => stability(this.forces));
  #hasTurnover = computed(() => this.started && this.newest.facts.has_turnover);

  constructor() {
    observe(this, "shown", "arriving", "pinned", "message", "refused", "failure");
    // A message goes with its cause.
    watch(
      () => this.shown?.revision,
      (revision) => revision !== this.#failedAt && this.withdraw(this.failure),
    );
    watch(
      () => this.started && this.newest.facts,
      () => Object.assign(this, { refused: undefined }),
    );
  }

  get started() {
    return this.shown !== undefined;
  }

  get run() {
    return this.shown ?? notReady();
  }

  /** Resolves when the cells that are being placed are on show, or refused. Undefined if there are none. */
  get placing() {
    return this.arriving?.done;
  }

  /** The run whose settings the controls show: that of the cells which are being placed, if any are. */
  get newest() {
    return this.arriving?.run ?? this.run;
  }

  /** The settings, with their start and their planned events. They are replaced on each change, never altered. */
  get scenario() {
    return (this.arriving?.run ?? this.shown)?.scenario ?? this.#left ?? notReady();
  }

  /** The forces and the types at the moment on show. */
  get present() {
    return this.newest.present;
  }

  /** The same, as JSON. */
  get forces() {
    return this.#forces.value;
  }

  get stability() {
    return this.#stability.value;
  }

  get colours() {
    return this.newest.colours;
  }

  get hasTurnover() {
    return this.#hasTurnover.value;
  }

  /** @param {string} path of a number that the settings may have at the moment on show */
  number(path) {
    return this.newest.facts.numbers.find(([own]) => own === path)?.[1];
  }

  /**
   * Loads another experiment, where `load` alone goes on with this one.
   * @param {ScenarioInput} input
   */
  open(input) {
    return this.load(input, true);
  }

  /**
   * Takes up an experiment where it was left.
   * @param {Kept} kept
   */
  resume({ scenario, run }) {
    batch(() => {
      this.arriving?.cancel();
      this.#begin(run, scenario);
    });
  }

  /**
   * Starts afresh. If the scenario is refused, the promise rejects and the present run stays.
   * @param {ScenarioInput} input
   * @param {boolean} [isAnother]
   * @returns {Promise<void>}
   */
  async load(input, isAnother = false) {
    const scenario = this.started && input === this.scenario ? this.scenario : complete(input);
    // A change to an experiment whose cells are still being placed goes on with that one, and not with the one before.
    const opened = isAnother ? input : this.arriving?.opened;
    const { promise, resolve, reject } = deferred();
    const run = new Run(scenario, (reply) => {
      if (run === this.shown) return this.#hear(reply);
      if (run !== this.arriving?.run) return;
      if (reply.error) {
        reject(errorOf(reply.error));
        return cancel();
      }
      this.#begin(run, opened);
      resolve();
    });
    const cancel = () => {
      this.arriving = undefined;
      run.close();
      resolve();
    };
    batch(() => {
      this.arriving?.cancel();
      this.arriving = { run, opened, done: promise.catch(() => {}), cancel };
      run.ask({});
    });
    return promise;
  }

  /**
   * Starts afresh after an edit. It is refused as a `load` is.
   * @param {Edit} edit
   */
  async edit(edit) {
    await this.load(JSON.parse(editScenario(JSON.stringify(this.scenario), JSON.stringify(edit))));
  }

  /**
   * Loads a scenario for a control that has no place of its own to show a refusal.
   * @param {ScenarioInput} input
   * @param {boolean} [isAnother]
   */
  restart(input = this.scenario, isAnother = false) {
    return this.load(input, isAnother).catch((error) => this.report(error, wordsOf(error)));
  }

  /**
   * Changes settings under the running cells. Throws, and changes nothing, if a value is refused.
   * @param {Settings} change
   */
  adjust(change) {
    this.#change(`{"set":${toJson(change)}}`);
  }

  /**
   * The same, by the paths of numbers. A `null` switches a behaviour or an option off.
   * @param {[string, number | null][]} numbers
   */
  set(...numbers) {
    this.#change(JSON.stringify({ numbers }));
  }

  /**
   * Does something to the cells themselves. A refusal is shown over them.
   * @param {Gesture} gesture
   * @param {number} measureEvery
   */
  act(gesture, measureEvery) {
    try {
      this.run.change(JSON.stringify(gesture), measureEvery);
    } catch (error) {
      this.report(/** @type {Error} */ (error), wordsOf(error));
    }
  }

  /** @param {boolean} wanted whether to keep the run as it is now, or to let a kept one go */
  pin(wanted) {
    batch(() => {
      this.pinned?.close();
      this.pinned = wanted ? this.run.copy() : undefined;
      this.pinned?.ask({});
    });
  }

  /**
   * @param {Error} problem what to tell the user
   * @param {string} [text]
   */
  report(problem, text = problem.message) {
    this.message = { problem, text };
  }

  /** @param {string | undefined} text what the user should know of the cells just opened; it is no error */
  warn(text) {
    if (text) this.message = { text };
  }

  /** @param {Error | undefined} problem one whose cause has gone; any other message stays */
  withdraw(problem) {
    if (problem && problem === this.message?.problem) this.message = undefined;
  }

  /** Frees the engine. The settings stay, to start from again. */
  close() {
    this.#left = this.shown?.scenario ?? this.#left;
    batch(() => {
      this.arriving?.cancel();
      this.shown?.close();
      this.pinned?.close();
      this.shown = this.pinned = undefined;
    });
  }

  /** @param {string} gesture */
  #change(gesture) {
    const run = this.newest;
    run.change(gesture, run.motion === "still" ? 0 : undefined);
    if (!this.arriving) this.withdraw(this.failure);
  }

  /**
   * @param {Run} run
   * @param {ScenarioInput} [opened] what was asked for, if this is another experiment
   */
  #begin(run, opened) {
    const before = this.shown;
    Object.assign(this, { shown: run, arriving: undefined, message: undefined });
    if (!(opened && this.keeper)) return before?.close();
    before?.ask({ until: undefined, forget: true, measureEvery: 0 });
    this.keeper(opened, before && { scenario: before.scenario, run: before });
  }

  /** @param {Reply & {hasJumped: boolean}} reply */
  #hear({ error, reached, hasJumped }) {
    if (error) {
      [this.failure, this.#failedAt] = [errorOf(error), this.run.revision];
      this.report(this.failure, wordsOf(this.failure));
    } else if (reached !== undefined || hasJumped) {
      this.withdraw(this.failure);
    }
  }
}

/** @returns {never} */
function notReady() {
  throw new Error("<cell-sort> has no cells yet: add it to the page and await its ready promise");
}

/** A promise with its two ends. */
export function deferred() {
  const ends = { resolve() {}, reject(/** @type {unknown} */ _) {} };
  /** @type {Promise<void>} */
  const promise = new Promise((resolve, reject) => Object.assign(ends, { resolve, reject }));
  return { promise, ...ends };
}
