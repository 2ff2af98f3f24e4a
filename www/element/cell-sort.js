/** `<cell-sort>`: its life cycle, and the members that cellsort.d.ts describes. */

import { adoptEarlyProperties, OBSERVED, SOURCES, sourceOf, wantsAutoplay } from "./host/attributes.js";
import { HostEvents } from "./host/events.js";
import { share } from "./host/internals.js";
import { Requests } from "./host/requests.js";
import { prepare, refusalView, styleSheet } from "./host/support.js";
import { buildInterface } from "./interface.js";
import { Choice } from "./state/choice.js";
import { Experiment } from "./state/experiment.js";
import { Frames } from "./state/frames.js";
import { Mementos } from "./state/memento.js";
import { isTime, Player } from "./state/player.js";
import { Given } from "./state/restore.js";
import { Undo } from "./state/undo.js";

/** @import { CellSortElement, Scenario, ScenarioInput } from "../cellsort.js" */

const ADJUSTABLE = ["s", "repulsion", "adhesion", "noise", "types", "cues", "dish"];

/** Outside a browser there is no `HTMLElement` to extend, and the element is never defined. */
const Base = globalThis.HTMLElement ?? Object;

export function defineElement() {
  customElements.define("cell-sort", CellSort);
}

class CellSort extends Base {
  static observedAttributes = OBSERVED;

  #shadow = this.attachShadow({ mode: "open" });
  #experiment = new Experiment();
  #frames = new Frames();
  #player = new Player(this.#experiment, this.#frames);
  #given = new Given(this.#experiment, this.#player);
  #state = { experiment: this.#experiment, player: this.#player, choice: new Choice(this.#experiment) };
  #mementos = new Mementos(this.#state);
  #undo = new Undo({ ...this.#state, mementos: this.#mementos });
  #core = { ...this.#state, frames: this.#frames, given: this.#given, mementos: this.#mementos, undo: this.#undo };
  #events = new HostEvents(this, this.#experiment);
  #requests = new Requests(this.#core, this.#events);
  /** @type {AbortController | undefined} lasts while the element is in a page */
  #life;
  /** @type {ReturnType<typeof buildInterface> | undefined} */
  #interface;
  #playChosen = false;

  constructor() {
    super();
    share(this, { ...this.#core, requests: this.#requests });
  }

  connectedCallback() {
    if (this.#life) return;
    this.#life = new AbortController();
    adoptEarlyProperties(this);
    const kept = this.#events.scenario;
    if (this.#requests.isEmpty) this.#requests.show(kept ? () => kept : sourceOf(this));
    if (!this.#playChosen) this.#autoplay();
    this.#wake(this.#life.signal);
  }

  async disconnectedCallback() {
    // An element that is only being moved is back in the page by now, and runs on.
    await undefined;
    if (this.isConnected || !this.#life) return;
    this.#life.abort();
    if (!this.#player.playing) this.#player.pause();
    this.#frames.clear();
    this.#experiment.close();
    this.#shadow.replaceChildren();
    this.#requests.sleep();
    this.#life = this.#interface = undefined;
  }

  /**
   * @param {string} name
   * @param {string | null} before
   * @param {string | null} value
   */
  attributeChangedCallback(name, before, value) {
    if (name in SOURCES) {
      // Before there are cells the attributes count as one set; afterwards the last one changed wins.
      const wins = value !== null && this.#experiment.started;
      this.#requests.show(wins ? () => SOURCES[name](value) : sourceOf(this));
    } else if (name === "autoplay") {
      this.#autoplay();
    } else if (name === "speed") {
      if (value !== null) this.#requests.readSpeed(value);
    } else if (name === "view") {
      this.#requests.readView(value);
    } else if (value !== before) {
      this.#interface?.readAttributes();
    }
  }

  get ready() {
    return this.#requests.settled();
  }

  /** @returns {Scenario} */
  get scenario() {
    return structuredClone(this.#experiment.scenario);
  }

  /** @param {ScenarioInput} scenario */
  set scenario(scenario) {
    this.#requests.show(() => scenario);
  }

  /** @param {ScenarioInput} scenario */
  load(scenario) {
    return new Promise((resolve, reject) => this.#requests.show(() => scenario, reject).then(resolve, reject));
  }

  /** @type {CellSortElement["adjust"]} */
  adjust(change) {
    const fixed = Object.keys(change).find((field) => !ADJUSTABLE.includes(field));
    if (fixed) throw new Error(`\`${fixed}\`: adjust() takes ${ADJUSTABLE.join(", ")}; use load() for the rest`);
    this.#given.alter(() => this.#experiment.adjust(change));
  }

  recording() {
    return structuredClone(this.#experiment.run.replay());
  }

  state() {
    return this.#experiment.run.state();
  }

  summary() {
    this.#experiment.run.measure();
    return structuredClone(this.#experiment.run.summary);
  }

  series() {
    return this.#experiment.run.recording.series();
  }

  stability() {
    return structuredClone(this.#experiment.stability);
  }

  view() {
    return this.#interface?.stage.view();
  }

  get canvas() {
    return this.#interface?.stage.canvas;
  }

  get playing() {
    return this.#player.playing;
  }

  get speed() {
    return this.#player.speed;
  }

  set speed(speed) {
    this.#requests.setSpeed(speed);
  }

  play() {
    this.#playChosen = true;
    this.#given.note({ until: undefined });
    this.#player.play();
  }

  pause() {
    this.#playChosen = true;
    this.#player.pause();
  }

  reset() {
    if (this.#experiment.started) this.#experiment.restart();
  }

  undo() {
    return this.#undo.undo();
  }

  redo() {
    return this.#undo.redo();
  }

  /** @param {number} seconds */
  runTo(seconds) {
    this.#playChosen = true;
    const { ready } = this;
    const note = () => isTime(seconds) && this.#given.note({ until: seconds });
    ready.then(note, () => {});
    return this.#player.runTo(seconds, ready);
  }

  /** @param {number} seconds */
  async rewind(seconds) {
    this.#playChosen = true;
    const { ready } = this;
    if (!this.#experiment.started || this.#experiment.placing) await ready;
    const { end } = this.#experiment.run;
    if (isTime(seconds) && seconds > end * (1 + 1e-12)) {
      throw new Error(`\`seconds\`: this run has only reached ${end} s; use runTo() to go further`);
    }
    await this.#player.goTo(isTime(seconds) ? Math.min(seconds, end) : seconds);
  }

  /** @param {AbortSignal} signal */
  async #wake(signal) {
    try {
      await prepare();
    } catch (error) {
      this.#shadow.replaceChildren(refusalView(error));
      this.#requests.fail(error);
      this.#events.send("error", error);
      return;
    }
    if (signal.aborted) return;
    this.#shadow.adoptedStyleSheets = [styleSheet()];
    this.#interface = buildInterface(this, this.#core, signal);
    this.#shadow.replaceChildren(...this.#interface.elements);
    this.#interface.readAttributes();
    this.#requests.wake();
  }

  #autoplay() {
    this.#playChosen = true;
    if (wantsAutoplay(this)) this.#player.playIfWelcome();
    else this.#player.pause();
  }
}
