/** The state of an element: its settings, the run that follows them, and what the user is being told. */

import { batch, computed } from "@preact/signals-core";
import { editScenario, stability } from "#wasm/web";
import { complete, toJson } from "../../api/scenario.js";
import { errorOf, wordsOf } from "../../errors.js";
import { Run } from "../run/run.js";
import { presetNamed } from "./declared.js";
import { isPrivate } from "./privacy.js";
import { Shelf } from "./shelf.js";
import { observe, watch } from "./signals.js";

/**
 * @import { Scenario, ScenarioInput, Settings } from "../../cellsort.js"
 * @import { Edit, Gesture } from "../../generated/page.js"
 * @import { Beginning, Kept } from "../run/run.js"
 * @import { Reply } from "../run/stepper.js"
 */

/** @typedef {{run: Run, opened?: ScenarioInput, isHosts?: boolean, done: Promise<void>, end(error?: Error): void}} Arrival */

export class Experiment {
  /** @type {Run | undefined} the run on show */
  shown;
  /** @type {Arrival | undefined} one being placed */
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
   * Set by a page that keeps earlier experiments. It hears of each one that is opened, with the run before it.
   * @type {((input: ScenarioInput, before: Run | undefined) => void) | undefined}
   */
  keeper;
  /** Every action goes through it. It sets itself here. */
  undo = /** @type {import("./undo.js").Undo} */ (/** @type {unknown} */ (undefined));
  /** @type {Promise<void> | undefined} resolves when a run that was put back has reached its moment */
  returning;

  #shelf = new Shelf();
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
   * @param {boolean} [isHosts] whether a script asks for it, and not the user
   */
  open(input, isHosts = false) {
    return this.load(input, true, isHosts);
  }

  /**
   * Starts afresh. If the scenario is refused, the promise rejects and the present run stays.
   * @param {ScenarioInput} input
   * @param {boolean} [isAnother]
   * @param {boolean} [isHosts]
   */
  async load(input, isAnother = false, isHosts = false) {
    const earlier = this.arriving?.run ?? this.shown;
    const first = input === earlier?.scenario ? earlier.scenario : complete(input);
    const [id, goesOn] = [Math.random(), isAnother ? undefined : earlier];
    const run = this.#newRun({
      id,
      first,
      source: goesOn?.source ?? { id, preset: null, isPrivate: isPrivate(input) },
    });
    const { preset } = run.facts;
    run.source = { ...run.source, preset: preset ?? run.source.preset };
    // A restart keeps the speed that the user has set, and a reset their view too.
    if (preset !== earlier?.firstFacts.preset) run.speed = presetNamed(preset)?.speed;
    if (!goesOn && "x" in first.start) run.speed = first.start.run?.speed || undefined;
    if (first === goesOn?.scenario && !goesOn.view?.follows) run.view = goesOn.view;

    let placed;
    const forget = this.undo.record((gap) => {
      const loss = goesOn ? run.recording.succeed(goesOn.recording, gap) : earlier?.recording.lossByOpening(gap);
      // A change to an experiment whose cells are still being placed goes on with that one, and not with the one before.
      placed = this.#place(run, isAnother ? input : this.arriving?.opened, isHosts);
      run.ask({});
      return loss;
    }, isHosts);
    try {
      await placed;
    } catch (error) {
      forget();
      throw error;
    }
  }

  /**
   * Puts back the live run and the pinned one. An engine that is still at hand needs only to go to the right moment.
   * @param {Kept} kept
   * @param {Kept} [keptPinned]
   */
  restore(kept, keptPinned) {
    const [{ shown, pinned }, { runs }] = [this, this.#shelf];
    /** @type {(kept: Kept, candidates: (Run | undefined)[]) => Run} */
    const runFor = (kept, candidates) => candidates.find((run) => run?.id === kept.id) ?? this.#newRun(kept);
    const live = runFor(kept, [shown, ...runs, pinned]);
    const isPlaced = live.cells !== "unplaced";
    const spare = [pinned, ...runs, isPlaced ? shown : undefined].filter((run) => run !== live);
    const other = keptPinned && runFor(keptPinned, spare);
    const placed = batch(() => {
      this.arriving?.end();
      const placing = isPlaced ? undefined : this.#place(live);
      try {
        if (keptPinned) other?.restore(keptPinned);
        live.restore(kept);
      } catch (error) {
        this.arriving?.end();
        if (!spare.includes(other)) other?.close();
        throw error;
      }
      if (isPlaced) Object.assign(this, { shown: live, message: undefined });
      this.pinned = other;
      for (const run of [live, other]) this.#shelf.remove(run);
      for (const run of [isPlaced ? shown : undefined, pinned]) if (run !== live && run !== other) this.#shelf.put(run);
      return placing;
    });
    const done = Promise.resolve(placed).then(() => live.idle());
    this.returning = done.catch(() => {});
    return done;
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
      this.undo.record((gap) => this.run.change(JSON.stringify(gesture), measureEvery, gap));
    } catch (error) {
      this.report(/** @type {Error} */ (error), wordsOf(error));
    }
  }

  /** @type {(type: number, name: string) => void} */
  rename(type, name) {
    this.undo.record(() => this.newest.rename(type, name));
  }

  /** @param {boolean} wanted whether to keep the run as it is now, or to let a kept one go */
  pin(wanted) {
    this.undo.record(() => {
      this.#shelf.put(this.pinned);
      this.pinned = wanted ? this.run.copy() : undefined;
    });
  }

  /** Makes the pinned run the live one, and pins that in its place. */
  revive() {
    const { shown, pinned } = this;
    if (!shown || !pinned || pinned.cells === "unplaced") return;
    this.undo.record(() => {
      this.arriving?.end();
      Object.assign(pinned, { view: shown.view, speed: undefined });
      Object.assign(this, { shown: pinned, pinned: shown, message: undefined });
      for (const run of [shown, pinned]) run.halt();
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
      this.arriving?.end();
      this.shown?.close();
      this.pinned?.close();
      this.#shelf.clear();
      this.undo.clear();
      this.shown = this.pinned = undefined;
    });
  }

  /** @param {string} gesture */
  #change(gesture) {
    const run = this.newest;
    this.undo.record((gap) => run.change(gesture, run.motion === "still" ? 0 : undefined, gap));
    if (!this.arriving) this.withdraw(this.failure);
  }

  /** @param {Beginning} beginning */
  #newRun(beginning) {
    return new Run(beginning, (run, reply) => {
      if (run === this.shown) this.#hear(reply);
      else if (run === this.arriving?.run) this.#arrive(this.arriving, reply);
    });
  }

  /**
   * The promise resolves when the run is on show or another has come first, and rejects if it is refused.
   * @param {Run} run
   * @param {ScenarioInput} [opened] what was asked for, if this is another experiment
   * @param {boolean} [isHosts]
   */
  #place(run, opened, isHosts) {
    const { promise, resolve, reject } = deferred();
    /** @param {Error} [error] */
    const end = (error) => {
      this.arriving = undefined;
      if (run !== this.shown) run.close();
      return error ? reject(error) : resolve();
    };
    this.arriving?.end();
    this.arriving = { run, opened, isHosts, done: promise.catch(() => {}), end };
    return promise;
  }

  /** @type {(arrival: Arrival, reply: Reply) => void} */
  #arrive({ run, opened, isHosts, end }, { error }) {
    if (error) return end(errorOf(error));
    const before = this.shown;
    Object.assign(this, { shown: run, message: undefined });
    end();
    if (opened) this.keeper?.(opened, before);
    // A script may load hundreds, and seldom goes back.
    if (isHosts) before?.close();
    else this.#shelf.put(before);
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
