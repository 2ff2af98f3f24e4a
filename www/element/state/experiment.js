/** The settings and the run that follows them. Every part of the element listens to this. */

import { stability, typeColours } from "#wasm/web";
import { complete, toJson } from "../../api/scenario.js";
import { messageOf } from "../../errors.js";
import { inControlWords } from "../refusal.js";
import { Run } from "../run/run.js";

/**
 * @import { Scenario, ScenarioInput, Settings, Stability } from "../../cellsort.js"
 * @import { Gesture, Mark, News } from "../run/run.js"
 */

/**
 * @typedef {"settings" | "adjusted" | "placing" | "start" | "cells" | "roster" | "counts" | "measure" | "events" | "seeking"
 *   | "pinned" | "problem" | "failure"} Happening
 *   `adjusted` is sent when the running cells are given new settings, `placing` as the placing of new cells begins and
 *   ends, `start` when they are on show, `cells` when they have moved, `roster` when some have come or gone, `counts`
 *   when that has changed `firstCounts`, `seeking` while another moment is being computed and after, `pinned` for any news of the pinned run, and `failure` when the
 *   engine cannot go on
 */

/** Changes of one thing make one mark if they follow within this share of the run, or so many seconds of playing. */
const ONE_MARK = { share: 1 / 60, seconds: 0.4 };

/** @typedef {{scenario: Scenario, run: Run}} Kept An experiment that was set aside, with its cells as they stood. */

export class Experiment extends EventTarget {
  /** @type {Scenario | undefined} the settings of a run that was closed */
  #left;
  /** @type {{forces?: string, stability?: Stability, colours?: number[]}} what has been worked out from these forces */
  #derived = {};
  /** @type {{gap: number, list: Mark[]} | undefined} */
  #marks;
  /** As they were last told. */
  #firstCounts = "";
  /** @type {Run | undefined} */
  #run;
  /** @type {{run: Run, opened?: ScenarioInput, done: Promise<void>, cancel(): void} | undefined} */
  #placing;
  /** @type {Run | undefined} a run that is kept for comparison */
  pinned;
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

  /** The run whose settings the controls show: that of the cells which are being placed, if any are. */
  get #newest() {
    return this.#placing?.run ?? this.run;
  }

  /** The settings, with their start and their planned events. They are replaced on each change, never altered. */
  get scenario() {
    return (this.#placing?.run ?? this.#run)?.scenario ?? this.#left ?? notReady();
  }

  /** The forces and the types at the moment on show. */
  get present() {
    return this.#newest.present;
  }

  /** The same, as JSON. */
  get forces() {
    return this.#newest.forces;
  }

  /** The cells of each type at time 0, with any that were painted. */
  get firstCounts() {
    return [...(this.#newest.journal.firstCounts() ?? this.scenario.types.map((type) => type.count))];
  }

  get run() {
    return this.#run ?? notReady();
  }

  get #worked() {
    if (this.#derived.forces !== this.forces) this.#derived = { forces: this.forces };
    return this.#derived;
  }

  /** @returns {Stability} */
  get stability() {
    this.#worked.stability ??= /** @type {Stability} */ (stability(this.forces));
    return this.#worked.stability;
  }

  /** For each type, the index of its look. */
  get colours() {
    this.#worked.colours ??= [...typeColours(this.forces)];
    return this.#worked.colours;
  }

  /**
   * The events of the run, by gesture.
   * @param {number} speed at which it is played
   */
  marks(speed) {
    const gap = 2 ** Math.round(Math.log2(Math.max(ONE_MARK.share * this.run.end, ONE_MARK.seconds * speed)));
    if (this.#marks?.gap !== gap) this.#marks = { gap, list: this.run.journal.marks(gap) };
    return this.#marks.list;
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
    this.#placing?.cancel();
    this.#placing = undefined;
    this.#begin(run, scenario);
    this.#emit("placing");
  }

  /**
   * Starts afresh. If the scenario is refused, the promise rejects and the present run stays.
   * @param {ScenarioInput} input
   * @param {boolean} [isAnother]
   * @returns {Promise<void>}
   */
  async load(input, isAnother = false) {
    const scenario = this.#run && input === this.scenario ? this.scenario : complete(input);
    // A change to an experiment whose cells are still being placed goes on with that one, and not with the one before.
    const opened = isAnother ? input : this.#placing?.opened;
    this.#placing?.cancel();

    const { promise, resolve, reject } = deferred();
    const run = new Run(scenario, (news) => {
      if (run === this.#run) return this.#hear(news);
      if (run !== this.#placing?.run) return;
      if (!news.error && !news.cells) return this.#tellSettings();
      this.#placing = undefined;
      if (news.error) {
        run.close();
        this.#tellSettings();
        reject(new Error(news.error));
      } else {
        this.#begin(run, opened);
        resolve();
      }
      this.#emit("placing");
    });
    const cancel = () => {
      run.close();
      resolve();
    };
    this.#placing = { run, opened, done: promise.catch(() => {}), cancel };
    run.ask({});
    if (this.#placing?.run === run) {
      this.#tellSettings();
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
   * @param {Settings} change
   */
  adjust(change) {
    this.#newest.change(`{"set":${toJson(change)}}`);
    if (this.#placing) return;
    this.withdraw(this.#failure);
    this.#emit("adjusted");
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
      this.report(/** @type {Error} */ (error), inControlWords(messageOf(error)));
    }
  }

  /** @type {(type: number, name: string) => void} */
  rename(type, name) {
    this.#newest.rename(type, name);
  }

  /** @param {boolean} wanted whether to keep the run as it is now, or to let a kept one go */
  pin(wanted) {
    this.pinned?.close();
    this.pinned = wanted ? this.run.copy(() => this.#emit("pinned")) : undefined;
    this.pinned?.ask({});
    this.#emit("pinned");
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
    this.#left = this.#run?.scenario ?? this.#left;
    this.#placing?.cancel();
    this.#run?.close();
    this.pinned?.close();
    this.#placing = this.#run = this.pinned = undefined;
  }

  /**
   * @param {Run} run
   * @param {ScenarioInput} [opened] what was asked for, if this is another experiment
   */
  #begin(run, opened) {
    const before = this.#run;
    this.#run = run;
    this.#marks = undefined;
    this.#firstCounts = String(this.firstCounts);
    if (opened && this.keeper) {
      before?.ask({ until: undefined, forget: true, measureEvery: 0 });
      this.keeper(opened, before && { scenario: before.scenario, run: before });
    } else {
      before?.close();
    }
    this.report(undefined);
    for (const happening of /** @type {const} */ (["settings", "start", "cells", "measure"])) this.#emit(happening);
  }

  /** @param {News} news */
  #hear({ settings, events, seeking, roster, cells, summary, reached, error }) {
    if (events) this.#marks = undefined;
    const before = this.#firstCounts;
    if (roster || summary) this.#firstCounts = String(this.firstCounts);
    const counts = before !== this.#firstCounts;
    const happened = { settings, events, seeking, roster, counts, cells, measure: summary };
    for (const [happening, has] of Object.entries(happened)) if (has) this.#emit(/** @type {Happening} */ (happening));
    if (error) {
      this.#emit("failure");
      this.#failure = new Error(error);
      this.report(this.#failure, inControlWords(error));
    } else if (events || reached !== undefined || (seeking && cells)) {
      this.withdraw(this.#failure);
    }
  }

  #tellSettings() {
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
