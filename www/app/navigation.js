/**
 * Keeps the page's address and history true.
 *
 * Each tab, lesson and experiment that the user goes to is an entry of the history. A change of settings is not: it
 * rewrites the present entry. On the Simulate tab the address is a link to the settings, and on another it names the
 * place. Every entry also holds the settings, even if they are private or too big for a link. The rest of the element's
 * state changes too often for the history, and is kept beside it.
 */

import { dequal } from "dequal/lite";
import { thisRelease } from "#wasm/web";
import { isSame, preset } from "../api/scenario.js";
import { internalsOf } from "../element/host/internals.js";
import { watch } from "../element/state/signals.js";
import { applyLook, openLink, refusal, viewFor } from "../share/link.js";
import { Departed } from "./departed.js";
import { addressOf, firstEntry, presentEntry, SIMULATE } from "./entry.js";
import { HistoryWriter } from "./history.js";
import { onLeaving } from "./keep.js";

/**
 * @import { CellSortElement, ScenarioInput } from "../cellsort.js"
 * @import { Run } from "../element/run/run.js"
 * @import { Entry } from "./entry.js"
 */

/** Milliseconds of calm before the address follows. A link is slow to write. */
const CALM = 200;
/** So many changes of a burst are written at once, so that a reload straight after a click or a key loses nothing. */
const AT_ONCE = 4;
const FIRST = { preset: "sorting", speed: 3600 };
const UNKEPT =
  "The browser's storage is full or blocked, so a reload would keep only the settings. Save scenario keeps this run.";

/** What an entry says of settings that the user has chosen in this page. */
const madeHere = () => ({ until: null, release: thisRelease() });

/** Sends `place` when the user has gone somewhere. */
export class Navigation extends EventTarget {
  /** A tab, and perhaps a place within it, as in `learn/jam`. */
  place = SIMULATE;

  #simulator;
  #core;
  #showError;
  #departed = new Departed();
  #history = new HistoryWriter();
  #entry = firstEntry();
  /** @type {{entry: Entry, input?: ScenarioInput} | undefined} what the address asked for, until it is on show */
  #arriving;
  #timer = 0;
  #burst = { at: 0, writes: 0 };
  /** Whether the address is still a link that was refused. */
  #refused = false;
  /** Whether the user has been told that a reload would lose something. */
  #hasWarned = false;

  /**
   * @param {CellSortElement} simulator
   * @param {(text: string) => void} showError
   */
  constructor(simulator, showError) {
    super();
    this.#simulator = simulator;
    this.#core = internalsOf(simulator);
    this.#showError = showError;
    const { experiment, player, choice, given } = this.#core;
    given.offered = false;
    experiment.keeper = { leave: () => this.#remember(), arrive: (opened, before) => this.#arrive(opened, before) };
    const state = () => {
      const { scenario, arriving, pinned, run } = experiment;
      return [scenario, arriving, pinned, run.revision, run.source, player.speed, player.moving, choice.wanted];
    };
    watch(
      () => experiment.started && state(),
      (isStarted) => isStarted && this.#changed(),
    );
    watch(
      () => experiment.started && viewFor(experiment.run)?.join(),
      (isStarted) => isStarted !== false && this.#changed(),
    );
    // A value that was typed waits for no timer, which a reload could beat. Only sliders come in floods.
    simulator.shadowRoot?.addEventListener("change", ({ target }) => {
      if (/** @type {HTMLInputElement} */ (target).type !== "range") this.#remember();
    });
  }

  get tab() {
    return this.place.split("/")[0];
  }

  /** Opens what the address asks for, now and whenever it changes. The module must be loaded. */
  start() {
    // Not `hashchange`, which comes later: by then a timer may have written the old settings over the new address.
    addEventListener("popstate", () => this.#read());
    onLeaving(() => this.#remember());
    this.#read(true);
  }

  /** @param {string} place */
  go(place) {
    if (place === this.place) return;
    this.#remember();
    this.#dropRefusedLink();
    this.#push(place);
  }

  /** @param {string} place a closer name for the present one */
  rename(place) {
    this.place = place;
    this.#write("replace");
  }

  /** @param {string} place */
  #push(place) {
    this.place = place;
    this.#write("push");
    this.dispatchEvent(new Event("place"));
  }

  /** @param {"push" | "replace"} method */
  #write(method) {
    const entry = this.#arriving?.entry ?? this.#entry;
    this.#history[method](entry, addressOf(entry, this.place));
  }

  /** Never within the change itself: an experiment that is being opened gets its speed a moment after its cells. */
  #changed() {
    const now = performance.now();
    this.#burst = { at: now, writes: now - this.#burst.at > CALM ? 0 : this.#burst.writes };
    const follow = () => {
      this.#remember();
      this.#burst.writes += 1;
    };
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(follow, this.#burst.writes < AT_ONCE ? 0 : CALM);
  }

  /** Whether the run on show is that of the entry, and no other is about to be. */
  get #isSettled() {
    const { shown, placing } = this.#core.experiment;
    return shown?.source.id === this.#entry.id && !placing && !this.#arriving;
  }

  #remember() {
    if (!this.#isSettled) return;
    const hasChanged = this.#keep();
    if (hasChanged && this.#refused) this.#dropRefusedLink();
    else if (hasChanged) this.#write("replace");
  }

  /** @returns {boolean} whether the entry has changed */
  #keep() {
    const [{ experiment, mementos }, hasChanged] = [this.#core, this.#update()];
    if (!(this.#departed.put(this.#entry, mementos.take()) || this.#hasWarned || experiment.message)) {
      this.#hasWarned = Boolean(experiment.pinned) || experiment.run.hasOwnEvents;
      if (this.#hasWarned) experiment.warn(UNKEPT);
    }
    return hasChanged;
  }

  /** Once the user goes on, the entry is that of the experiment which was shown instead. */
  #dropRefusedLink() {
    if (!this.#refused) return;
    this.#refused = false;
    this.#write("replace");
    this.#showError("");
  }

  /** @returns {boolean} whether the entry has changed */
  #update() {
    const [entry, { experiment, player, choice }] = [this.#entry, this.#core];
    const { run, scenario } = experiment;
    const plots = choice.attributeFor(entry.controls ? null : run.facts.preset);
    const shown = { speed: player.speed, plots, view: viewFor(run), isPrivate: run.source.isPrivate };
    const same = isSame(scenario, entry.scenario ?? preset(FIRST.preset));
    const { speed, view = null, isPrivate } = entry;
    if (same && dequal(shown, { speed: speed ?? FIRST.speed, plots: entry.plots ?? null, view, isPrivate }))
      return false;
    // A link's stopping time and release hold only for that link's scenario.
    const own = same && entry.scenario ? {} : madeHere();
    this.#entry = { ...entry, ...own, ...shown, scenario, edited: Date.now() };
    return true;
  }

  /**
   * An experiment has the id of its entries, so that no other is ever kept in its place.
   * @param {ScenarioInput | undefined} opened
   * @param {Run | undefined} before
   */
  #arrive(opened, before) {
    const { run } = this.#core.experiment;
    /** @param {Entry} entry */
    const adopt = (entry) => {
      this.#entry = entry;
      run.source = { ...run.source, id: entry.id, isPrivate: entry.isPrivate };
    };
    const asked = opened && opened === this.#arriving?.input ? this.#arriving.entry : undefined;
    if (!asked && (run.source.id === this.#entry.id || (this.#arriving && !before))) return;
    this.#arriving = undefined;
    if (asked) return adopt(asked);
    if (!before) return adopt({ ...this.#entry, isPrivate: run.source.isPrivate });

    this.#dropRefusedLink();
    const { id, isPrivate } = run.source;
    const isAgain = opened && isPrivate === this.#entry.isPrivate && isSame(before.scenario, run.scenario);
    if (isAgain && before.source.id === this.#entry.id && !before.hasOwnEvents) return adopt(this.#entry);
    const own = { id, isPrivate, scenario: run.scenario, view: null, edited: Date.now() };
    this.#entry = { ...this.#entry, ...madeHere(), ...own };
    this.#push(SIMULATE);
  }

  /** @param {boolean} [isFirst] */
  async #read(isFirst = false) {
    clearTimeout(this.#timer);
    const { requests } = this.#core;
    const fragment = location.hash.slice(1);
    const named = document.getElementById(fragment.split("/")[0])?.getAttribute("role") === "tabpanel";
    const wasArriving = this.#arriving;
    this.#refused = false;
    // The entry that was left can no longer be written to.
    if (!isFirst && this.#isSettled) this.#keep();
    try {
      const entry = presentEntry(Boolean(fragment) && !named) ?? this.#entry;
      // After a reload, what is in memory can be older than an entry that had not been visited since.
      const holds = (/** @type {Entry} */ { id, edited = 0 }) => id === entry.id && edited >= (entry.edited ?? 0);
      const stays = holds(this.#entry) && !wasArriving;
      const kept = [stays ? undefined : this.#departed.get(entry)].find((it) => it && holds(it.entry));
      const arriving = stays ? undefined : { entry: kept?.entry ?? entry };
      this.#arriving = arriving;
      this.rename(named ? fragment : SIMULATE);
      this.dispatchEvent(new Event("place"));
      if (!arriving) return;

      const isBack = kept && (isFirst ? requests.instead(() => this.#resume(kept)) : this.#resume(kept));
      if (!(isBack && (await isBack))) await this.#open(entry);
    } catch (error) {
      this.#stay();
      this.#refused = true;
      this.#showError(refusal(error));
    }
  }

  /**
   * Starts an entry's settings afresh.
   * @param {Entry} entry
   */
  async #open(entry) {
    const input = entry.scenario ?? preset(FIRST.preset);
    const arriving = { entry, input };
    this.#arriving = arriving;
    const speed = entry.scenario ? entry.speed : FIRST.speed;
    await openLink(this.#simulator, { ...entry, scenario: input, speed });
    if (this.#arriving !== arriving) return;
    this.#stay();
    this.#write("replace");
  }

  /** What the address asked for was refused or called off, and the run on show goes on in its place. */
  #stay() {
    const { id, isPrivate } = this.#core.experiment.shown?.source ?? this.#entry;
    if (id !== this.#entry.id) this.#entry = { id, isPrivate };
    this.#arriving = undefined;
  }

  /**
   * Says whether it could be put back, which what another release has stored may not.
   * @param {NonNullable<ReturnType<Departed["get"]>>} kept
   */
  async #resume({ entry, memento }) {
    const { undo, mementos } = this.#core;
    applyLook(this.#simulator, entry);
    [this.#entry, this.#arriving] = [entry, undefined];
    let done = Promise.resolve();
    undo.record(() => {
      done = mementos.put(memento);
    });
    return done.then(
      () => true,
      () => false,
    );
  }
}
