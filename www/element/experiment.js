/** The settings and the run that follows them. Every part of the element listens to this. */

import { stability, typeColours } from "#wasm/web";
import { complete, toJson } from "../api/scenario.js";
import { forcesOf } from "./edits.js";
import { inControlWords } from "./refusal.js";
import { Run } from "./run/run.js";

/**
 * @import { Scenario, ScenarioInput, Stability } from "../cellsort.js"
 * @import { Reply } from "./run/stepper.js"
 */

/**
 * @typedef {"settings" | "adjusted" | "placing" | "start" | "cells" | "measure" | "problem" | "failure"} Happening
 *   `adjusted` is sent when the running cells are given new settings, `placing` as the placing of new cells
 *   begins and ends, `start` when they are on show, `cells` when they have moved, and `failure` when the
 *   engine cannot go on
 */

/** @typedef {{scenario: Scenario, run: Run}} Kept An experiment that was set aside, with its cells as they stood. */

export class Experiment extends EventTarget {
  /** @type {Scenario | undefined} */
  #scenario;
  /** @type {{forces?: string, stability?: Stability, colours?: number[]}} what has been worked out from the settings */
  #derived = {};
  /** @type {Run | undefined} */
  #run;
  /** @type {{run: Run, done: Promise<void>, cancel(): void, previous?: Scenario} | undefined} */
  #placing;
  /** @type {Error | undefined} what last went wrong, until it is dismissed or new cells are placed */
  problem;
  /** The problem as the user reads it, or else a warning. */
  problemText = "";
  /** @type {Error | undefined} why the engine last stopped */
  #failure;
  /**
   * Set by a page that keeps earlier experiments. It hears of each one that is opened, and takes over the one before.
   * @type {((input: ScenarioInput, before: Kept | undefined) => void) | undefined}
   */
  keeper;

  get started() {
    return this.#run !== undefined;
  }

  /** Resolves when the cells that are being placed are on show, or refused. Undefined if there are none. */
  get placing() {
    return this.#placing?.done;
  }

  /** The settings. They are replaced on each change, never altered. */
  get scenario() {
    return this.#scenario ?? notReady();
  }

  /** The settings of the cells on show. They lag behind `scenario` while new cells are being placed. */
  get running() {
    return this.#placing?.previous ?? this.scenario;
  }

  get run() {
    return this.#run ?? notReady();
  }

  /** The JSON of the settings without their start, which is all that most calls to Rust need. */
  get forces() {
    this.#derived.forces ??= toJson(forcesOf(this.scenario));
    return this.#derived.forces;
  }

  /** @returns {Stability} */
  get stability() {
    this.#derived.stability ??= /** @type {Stability} */ (stability(this.forces));
    return this.#derived.stability;
  }

  /** For each type, the index of its look. */
  get colours() {
    this.#derived.colours ??= [...typeColours(this.forces)];
    return this.#derived.colours;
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
    const previous = this.running;
    this.#placing?.cancel();
    this.#placing = undefined;
    [this.#scenario, this.#derived] = [scenario, {}];
    this.#begin(run, scenario, { input: scenario, previous });
    this.#emit("placing");
  }

  /**
   * Starts afresh. If the scenario is refused, the promise rejects and the present run stays.
   * @param {ScenarioInput} input
   * @param {boolean} [isAnother]
   * @returns {Promise<void>}
   */
  async load(input, isAnother = false) {
    const scenario = input && input === this.#scenario ? this.#scenario : complete(input);
    const previous = this.#placing ? this.#placing.previous : this.#scenario;
    this.#placing?.cancel();

    const { promise, resolve, reject } = deferred();
    const run = new Run(scenario, (reply) => {
      if (run === this.#run) return this.#hear(reply);
      if (run !== this.#placing?.run) return;
      this.#placing = undefined;
      if (reply.error) {
        run.close();
        this.#set(previous);
        reject(new Error(reply.error));
      } else {
        this.#begin(run, scenario, isAnother ? { input, previous } : undefined);
        resolve();
      }
      this.#emit("placing");
    });
    const cancel = () => {
      run.close();
      resolve();
    };
    this.#placing = { run, done: promise.catch(() => {}), cancel, previous };
    [this.#scenario, this.#derived] = [scenario, {}];
    run.ask({ start: JSON.stringify(scenario), measureEvery: 0 });
    if (this.#placing?.run === run) {
      this.#set(scenario);
      this.#emit("placing");
    }
    return promise;
  }

  /**
   * Loads a scenario for a control that has no place of its own to show a refusal.
   * @param {ScenarioInput} input
   * @param {boolean} [isAnother]
   */
  restart(input = this.scenario, isAnother = false) {
    return this.load(input, isAnother).catch((error) => this.report(error, inControlWords(error.message)));
  }

  /**
   * Changes settings under the running cells. Throws, and changes nothing, if a value is refused.
   * @param {Partial<Scenario>} change
   */
  adjust(change) {
    const { types, start } = { ...this.scenario, ...change };
    const forces = complete(forcesOf({ ...this.scenario, ...change }));
    this.#set({ ...forces, types, start });
    // A name is nothing to the engine, which would begin its step again.
    if (this.#placing || Object.keys(change).join() === "types") return;
    this.withdraw(this.#failure);
    this.run.ask({ forces: JSON.stringify(forces) });
    this.#emit("adjusted");
  }

  /** @returns {Scenario} the present cells, as a scenario that starts from them */
  state() {
    const { positions, types } = this.run;
    const [x, y] = [0, 1].map((axis) => Array.from(types, (_, cell) => positions[2 * cell + axis]));
    return { ...structuredClone({ ...this.running, start: null }), start: { shape: "cells", x, y, type: [...types] } };
  }

  /**
   * @param {Error | undefined} problem what to tell the user, or nothing to take a message back
   * @param {string} [text]
   */
  report(problem, text = problem?.message ?? "") {
    [this.problem, this.problemText] = [problem, text];
    this.#emit("problem");
  }

  /** @param {string | undefined} text what the user should know of the cells just opened; it is no error */
  warn(text) {
    if (text) this.report(undefined, text);
  }

  withdrawWarning() {
    if (this.problemText && !this.problem) this.report(undefined);
  }

  /** @param {Error | undefined} problem one whose cause has gone; any other message stays */
  withdraw(problem) {
    if (problem && problem === this.problem) this.report(undefined);
  }

  /** Frees the engine. The settings stay, to start from again. */
  close() {
    this.#placing?.cancel();
    this.#run?.close();
    this.#placing = this.#run = undefined;
  }

  /**
   * @param {Run} run
   * @param {Scenario} scenario as it was when the placing began
   * @param {{input: ScenarioInput, previous?: Scenario}} [opening] if this is another experiment
   */
  #begin(run, scenario, opening) {
    const before = this.#run;
    this.#run = run;
    if (opening && this.keeper) {
      before?.ask({ until: undefined, release: true, measureEvery: 0 });
      this.keeper(opening.input, before && opening.previous && { scenario: opening.previous, run: before });
    } else {
      before?.close();
    }
    if (this.#scenario !== scenario) run.ask({ forces: this.forces });
    this.report(undefined);
    for (const happening of /** @type {const} */ (["settings", "start", "cells", "measure"])) this.#emit(happening);
  }

  /** @param {Reply} reply */
  #hear({ summary, reached, error }) {
    this.#emit("cells");
    if (summary) this.#emit("measure");
    if (error) {
      this.#emit("failure");
      this.#failure = new Error(error);
      this.report(this.#failure, inControlWords(error));
    } else if (reached !== undefined) {
      this.withdraw(this.#failure);
    }
  }

  /** @param {Scenario | undefined} scenario */
  #set(scenario) {
    [this.#scenario, this.#derived] = [scenario, {}];
    if (this.#run) this.#emit("settings");
  }

  /** @param {Happening} happening */
  #emit(happening) {
    this.dispatchEvent(new Event(happening));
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
