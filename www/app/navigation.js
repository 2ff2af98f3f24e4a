/**
 * Keeps the page's address and history true.
 *
 * Each tab, lesson and experiment that the user goes to is an entry of the history. A change of settings is not: it
 * rewrites the present entry. On the Simulate tab the address is a link to the settings, and on another it names the
 * place. Every entry also holds the settings, so a reload keeps them even if they are private or too big for a link.
 */

import { thisRelease } from "#wasm/web";
import { isSame, preset } from "../api/scenario.js";
import { internalsOf } from "../element/host/internals.js";
import { isPrivate } from "../element/state/privacy.js";
import { watch } from "../element/state/signals.js";
import { applyLook, openLink, refusal } from "../share/link.js";
import { addressOf, firstEntry, presentEntry, SIMULATE } from "./entry.js";
import { HistoryWriter } from "./history.js";
import { Shelf } from "./shelf.js";

/**
 * @import { CellSortElement, Scenario, ScenarioInput } from "../cellsort.js"
 * @import { Kept } from "../element/state/experiment.js"
 * @import { Entry } from "./entry.js"
 */

/** Milliseconds of calm before the address follows. A link is slow to write. */
const CALM = 200;
/** So many changes of a burst are written at once, so that a reload straight after a click or a key loses nothing. */
const AT_ONCE = 4;
const FIRST = { preset: "sorting", speed: 3600 };

/** What an entry says of settings that the user has chosen in this page. */
const madeHere = () => ({ until: null, release: thisRelease() });

/** Sends `place` when the user has gone somewhere. */
export class Navigation extends EventTarget {
  /** A tab, and perhaps a place within it, as in `learn/jam`. */
  place = SIMULATE;

  #simulator;
  #core;
  #showError;
  #shelf = new Shelf();
  #history = new HistoryWriter();
  #entry = firstEntry();
  /** @type {{entry: Entry, input: ScenarioInput} | undefined} what the address asked for, until it is on show */
  #arriving;
  #timer = 0;
  #burst = { at: 0, writes: 0 };
  /** Whether the address is still a link that was refused. */
  #refused = false;

  /**
   * @param {CellSortElement} simulator
   * @param {(text: string) => void} showError
   */
  constructor(simulator, showError) {
    super();
    this.#simulator = simulator;
    this.#core = internalsOf(simulator);
    this.#showError = showError;
    const { experiment, player, given } = this.#core;
    given.offered = false;
    experiment.keeper = (input, before) => this.#opened(input, before);
    watch(
      () => experiment.started && [experiment.scenario, experiment.arriving, player.speed],
      (isStarted) => isStarted && this.#changed(),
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
    this.#read();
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
      const before = this.#entry;
      this.#remember();
      if (this.#entry !== before) this.#burst.writes += 1;
    };
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(follow, this.#burst.writes < AT_ONCE ? 0 : CALM);
  }

  #remember() {
    const { experiment } = this.#core;
    if (experiment.started && !experiment.placing && !this.#arriving) this.#record(experiment.scenario);
  }

  /** @param {Scenario} scenario */
  #record(scenario) {
    if (!this.#update(scenario)) return;
    if (this.#refused) this.#dropRefusedLink();
    else this.#write("replace");
  }

  /** Once the user goes on, the entry is that of the experiment which was shown instead. */
  #dropRefusedLink() {
    if (!this.#refused) return;
    this.#refused = false;
    this.#write("replace");
    this.#showError("");
  }

  /**
   * @param {Scenario} scenario
   * @returns {boolean} whether the entry has changed
   */
  #update(scenario) {
    const [entry, { speed }] = [this.#entry, this.#core.player];
    const same = isSame(scenario, entry.scenario ?? preset(FIRST.preset));
    if (same && speed === (entry.speed ?? FIRST.speed)) return false;
    // A link's stopping time and release hold only for that link's scenario.
    const own = same && entry.scenario ? {} : madeHere();
    this.#entry = { ...entry, ...own, scenario, speed, edited: Date.now() };
    return true;
  }

  /**
   * @param {ScenarioInput} input
   * @param {Kept | undefined} before
   */
  #opened(input, before) {
    const { experiment, player } = this.#core;
    const asked = input === this.#arriving?.input ? this.#arriving.entry : undefined;
    if (!asked && before) this.#dropRefusedLink();
    if (!asked && !before) this.#entry = { ...this.#entry, isPrivate: isPrivate(input) };
    if (!asked && (!before || isSame(before.scenario, experiment.scenario))) return before?.run.close();

    this.#arriving = undefined;
    if (asked?.id === this.#entry.id) {
      before?.run.close();
    } else if (before) {
      // If the address asked for this, the history has moved on already.
      if (asked) this.#update(before.scenario);
      else this.#record(before.scenario);
      this.#shelf.put({ ...before, entry: this.#entry, playing: player.playing });
    }
    const own = { ...madeHere(), id: Math.random(), scenario: experiment.scenario, isPrivate: isPrivate(input) };
    this.#entry = asked ?? { ...this.#entry, ...own };
    if (!asked) this.#push(SIMULATE);
  }

  async #read() {
    clearTimeout(this.#timer);
    const fragment = location.hash.slice(1);
    const named = document.getElementById(fragment.split("/")[0])?.getAttribute("role") === "tabpanel";
    const wasArriving = this.#arriving;
    this.#refused = false;
    try {
      const entry = presentEntry(Boolean(fragment) && !named) ?? this.#entry;
      // After a reload, what is in memory can be older than an entry that had not been visited since.
      const holds = (/** @type {Entry} */ { id, edited = 0 }) => id === entry.id && edited >= (entry.edited ?? 0);
      const shelved = this.#shelf.take(entry.id);
      const [kept, stays] = [shelved && holds(shelved.entry) ? shelved : undefined, holds(this.#entry)];
      if (!kept) shelved?.run.close();
      const input = kept?.scenario ?? entry.scenario ?? preset(FIRST.preset);
      const speed = entry.scenario ? entry.speed : FIRST.speed;
      this.#arriving = stays ? undefined : { entry: kept?.entry ?? entry, input };
      this.rename(named ? fragment : SIMULATE);
      this.dispatchEvent(new Event("place"));

      if (kept) this.#resume(kept);
      else if (!stays) await openLink(this.#simulator, { ...entry, scenario: input, speed });
      // The cells of the entry that was left are still being placed.
      else if (wasArriving) await this.#core.experiment.load(this.#core.experiment.run.scenario);
    } catch (error) {
      this.#arriving = undefined;
      this.#refused = true;
      this.#showError(refusal(error));
    }
  }

  /** @param {import("./shelf.js").Shelved} kept */
  #resume(kept) {
    const { experiment, player } = this.#core;
    applyLook(this.#simulator, kept.entry);
    experiment.resume(kept);
    player.speed = kept.entry.speed ?? FIRST.speed;
    if (kept.playing) player.play();
    else player.pause();
  }
}
