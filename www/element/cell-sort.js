/** `<cell-sort>`: attributes, methods, events and life cycle. The interface is described in cellsort.d.ts. */

import { checkScenario } from "#wasm/web";
import { preset } from "../api/scenario.js";
import { deferred, Experiment } from "./experiment.js";
import { Frames } from "./frames.js";
import { buildInterface } from "./interface.js";
import { share } from "./internals.js";
import { fetchScenario } from "./open.js";
import { isTime, Player } from "./player.js";
import { Given } from "./restore.js";
import { prepare, refusalView, styleSheet } from "./support.js";

/** @import { CellSortElement, Scenario, ScenarioInput } from "../cellsort.js" */

const FIRST_PRESET = "sorting";
const ADJUSTABLE = ["s", "repulsion", "adhesion", "noise", "types", "cues", "dish"];

/** @type {Record<string, (value: string) => ScenarioInput | Promise<ScenarioInput>>} in order of precedence */
const SOURCES = { scenario: (json) => JSON.parse(checkScenario(json)), src: fetchScenario, preset };

/** Outside a browser there is no `HTMLElement` to extend, and the element is never defined. */
const Base = globalThis.HTMLElement ?? Object;

export function defineElement() {
  customElements.define("cell-sort", CellSort);
}

class CellSort extends Base {
  static observedAttributes = [...Object.keys(SOURCES), "autoplay", "controls", "plots", "speed", "theme"];

  #shadow = this.attachShadow({ mode: "open" });
  #experiment = new Experiment();
  #frames = new Frames();
  #player = new Player(this.#experiment, this.#frames);
  #given = new Given(this.#experiment, this.#player);
  #core = { experiment: this.#experiment, player: this.#player, frames: this.#frames, given: this.#given };
  /** @type {AbortController | undefined} lasts while the element is in a page */
  #life;
  /** @type {ReturnType<typeof buildInterface> | undefined} */
  #interface;
  /** Resolves once the element is in a page and the module is loaded. */
  #awake = deferred();
  /** @type {Promise<void> | undefined} the latest request for a scenario */
  #request;
  #requests = 0;
  /** @type {number | undefined} a speed that the host chose before there were cells */
  #chosenSpeed;
  /** @type {Error | undefined} */
  #speedRefusal;
  #playChosen = false;
  /** @type {Scenario | undefined} */
  #announced;

  constructor() {
    super();
    share(this, this.#core);
    this.#awake.promise.catch(() => {});
    const experiment = this.#experiment;
    // Hosts hear of things in a microtask, so that what they do in answer never lands in mid-update.
    experiment.addEventListener("start", () => this.#tell("ready", null));
    experiment.addEventListener("measure", () => this.#tell("measure", structuredClone(experiment.run.summary)));
    experiment.addEventListener("problem", () => experiment.problem && this.#tell("error", experiment.problem));
    experiment.addEventListener("settings", () => {
      if (this.#announced && this.#announced !== experiment.scenario) this.#tell("change", null);
      this.#announced = experiment.scenario;
    });
  }

  connectedCallback() {
    if (this.#life) return;
    this.#life = new AbortController();
    this.#adoptEarlyProperties();
    const kept = this.#announced;
    if (!this.#request) this.#show(kept ? () => kept : this.#source());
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
    if (this.#interface) {
      this.#awake = deferred();
      this.#request = undefined;
      this.#requests += 1;
    }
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
      this.#show(wins ? () => SOURCES[name](value) : this.#source());
    } else if (name === "autoplay") {
      this.#autoplay();
    } else if (name === "speed") {
      if (value !== null) this.#readSpeed(value);
    } else if (value !== before) {
      this.#interface?.readAttributes();
    }
  }

  get ready() {
    return this.#settled();
  }

  /** @returns {Scenario} */
  get scenario() {
    return structuredClone(this.#experiment.scenario);
  }

  /** @param {ScenarioInput} scenario */
  set scenario(scenario) {
    this.#show(() => scenario);
  }

  /** @param {ScenarioInput} scenario */
  load(scenario) {
    return new Promise((resolve, reject) => this.#show(() => scenario, reject).then(resolve, reject));
  }

  /** @type {CellSortElement["adjust"]} */
  adjust(change) {
    const fixed = Object.keys(change).find((field) => !ADJUSTABLE.includes(field));
    if (fixed) throw new Error(`\`${fixed}\`: adjust() takes ${ADJUSTABLE.join(", ")}; use load() for the rest`);
    this.#given.alter(() => this.#experiment.adjust(change));
  }

  recording() {
    return structuredClone(this.#experiment.run.recording());
  }

  state() {
    return this.#experiment.run.state();
  }

  summary() {
    this.#experiment.run.measure();
    return structuredClone(this.#experiment.run.summary);
  }

  series() {
    return this.#experiment.run.journal.series();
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
    this.#player.speed = speed;
    this.#given.note({ speed });
    this.#experiment.withdraw(this.#speedRefusal);
    if (!this.#experiment.started) this.#chosenSpeed = speed;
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
      this.#awake.reject(error);
      this.#tell("error", error);
      return;
    }
    if (signal.aborted) return;
    this.#shadow.adoptedStyleSheets = [styleSheet()];
    this.#interface = buildInterface(this, this.#core, signal);
    this.#shadow.replaceChildren(this.#interface.element);
    this.#interface.readAttributes();
    this.#awake.resolve();
  }

  /** Reads the attribute that takes precedence, as the attributes stand when it is called. */
  #source() {
    return () => {
      const name = Object.keys(SOURCES).find((source) => this.hasAttribute(source));
      return name ? SOURCES[name](this.getAttribute(name) ?? "") : preset(FIRST_PRESET);
    };
  }

  /**
   * Shows a scenario, unless another is asked for first. An element is never left without cells.
   * @param {() => ScenarioInput | Promise<ScenarioInput>} read
   * @param {(error: Error) => void} [onRefusal]
   */
  #show(read, onRefusal = (error) => this.#experiment.report(error)) {
    const ticket = ++this.#requests;
    const show = async () => {
      if (!this.#interface) await this.#awake.promise;
      try {
        if (ticket !== this.#requests) return;
        const source = read();
        const scenario = source instanceof Promise ? await source : source;
        const returning = !this.#experiment.started && scenario === this.#announced;
        if (ticket === this.#requests) await this.#experiment.open(scenario);
        if (ticket === this.#requests && !returning) this.#given.takePresent();
      } catch (error) {
        if (ticket !== this.#requests) return;
        if (!this.#experiment.started) await this.#experiment.load(preset(FIRST_PRESET));
        onRefusal(/** @type {Error} */ (error));
      }
      if (this.#chosenSpeed) this.speed = this.#chosenSpeed;
      this.#chosenSpeed = undefined;
    };
    this.#request = show();
    this.#request.catch(() => {});
    return this.#request;
  }

  async #settled() {
    await this.#awake.promise;
    let request;
    while (request !== this.#request || this.#experiment.placing) {
      request = this.#request;
      await request;
      await this.#experiment.placing;
    }
  }

  #autoplay() {
    this.#playChosen = true;
    if (/^(false|off|no|0)$/i.test(this.getAttribute("autoplay") ?? "")) this.#player.pause();
    else this.#player.playIfWelcome();
  }

  /** @param {string} text */
  #readSpeed(text) {
    try {
      this.speed = Number(text);
    } catch (error) {
      // Not before the cells are placed, which takes any message away.
      this.#speedRefusal = /** @type {Error} */ (error);
      const report = () => this.#experiment.report(this.#speedRefusal);
      this.ready.then(report, () => {});
    }
  }

  /** A property set before the element was defined would hide the accessor of the same name. */
  #adoptEarlyProperties() {
    for (const name of ["scenario", "speed"].filter((property) => Object.keys(this).includes(property))) {
      const value = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
  }

  /**
   * @param {string} type
   * @param {unknown} detail
   */
  #tell(type, detail) {
    queueMicrotask(() => this.dispatchEvent(new CustomEvent(type, { detail })));
  }
}
