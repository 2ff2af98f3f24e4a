/** The state of an element: its settings, the run that follows them, and what the user is being told. */

import { batch, computed } from "@preact/signals-core";
import { editScenario, stability } from "#wasm/web";
import { complete, toJson } from "../../api/scenario.js";
import { errorOf, wordsOf } from "../../errors.js";
import { presetNamed } from "./declared.js";
import { isPrivate } from "./privacy.js";
import { Runs } from "./runs.js";
import { observe, watch } from "./signals.js";

/**
 * @import { Scenario, ScenarioInput, Settings } from "../../cellsort.js"
 * @import { Edit, Gesture } from "../../generated/page.js"
 * @import { Reply } from "../run/stepper.js"
 */

export class Experiment extends Runs {
  /** @type {{text: string, problem?: Error} | undefined} what lies over the cells: a problem, or else a warning */
  message;
  /** @type {{place: string, label?: string | null, typed?: string, words: string} | undefined} what a control was refused */
  refused;
  /** @type {Error | undefined} why the engine last stopped */
  failure;
  /** Every action goes through it. It sets itself here. */
  undo = /** @type {import("./undo.js").Undo} */ (/** @type {unknown} */ (undefined));

  /** @type {Scenario | undefined} the settings of a run that was closed */
  #left;
  /** @type {number | undefined} the revision of the events with which the engine last stopped */
  #failedAt;
  #forces = computed(() => this.newest.forces);
  #stability = computed(() => stability(this.forces));
  #hasTurnover = computed(() => this.started && this.newest.facts.has_turnover);
  #isInSpace = computed(() => this.started && this.newest.scenario.dimensions === 3);

  constructor() {
    super();
    observe(this, "message", "refused", "failure");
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

  get isInSpace() {
    return this.#isInSpace.value;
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
    const source = goesOn?.source ?? { id, preset: null, isPrivate: isPrivate(input) };
    const run = this.newRun({ id, first, source });
    const { preset } = run.facts;
    if (preset && preset !== source.preset) run.source = { ...source, preset };
    // A restart keeps the speed that the user has set, with their turn and cut, and a reset all their view.
    if (preset !== earlier?.firstFacts.preset) run.speed = presetNamed(preset)?.speed;
    if (!goesOn && "x" in first.start) run.speed = first.start.run?.speed || undefined;
    if (first === goesOn?.scenario && !goesOn.view?.follows) run.view = goesOn.view;
    else if (goesOn?.view?.pose) run.view = { pose: goesOn.view.pose };
    else if (!goesOn && presetNamed(preset)?.is_whole) run.view = { pose: { cut: "none" } };

    let placed;
    const forget = this.undo.record((gap) => {
      const loss = goesOn ? run.recording.succeed(goesOn.recording, gap) : earlier?.recording.lossByOpening(gap);
      // A change to an experiment whose cells are still being placed goes on with that one, and not with the one before.
      placed = this.place({ run, opened: isAnother ? input : this.arriving?.opened, isHosts });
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
      this.setPinned(wanted ? this.run.copy() : undefined);
      return wanted ? undefined : "The pinned run was dropped.";
    });
  }

  /** Makes the pinned run the live one, and pins that in its place. */
  revive() {
    this.undo.record(() => this.swap());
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
      this.undo.clear();
      super.close();
    });
  }

  /** @param {string} gesture */
  #change(gesture) {
    const run = this.newest;
    this.undo.record((gap) => run.change(gesture, run.motion === "still" ? 0 : undefined, gap));
    if (!this.arriving) this.withdraw(this.failure);
  }

  begin() {
    this.message = undefined;
  }

  /** @param {Reply & {hasJumped: boolean}} reply */
  hear({ error, reached, hasJumped }) {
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
