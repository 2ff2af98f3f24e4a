/** The scenarios and the speed that a host asks for. They wait until the element can show them, and the latest wins. */

import { deferred } from "../../timing.js";
import { firstPreset, sightOf } from "./attributes.js";

export class Requests {
  #core;
  #events;
  /** Resolves once the element is in a page and the module is loaded. */
  #awake = deferred();
  #isAwake = false;
  /** @type {Promise<void> | undefined} the latest request for a scenario */
  #latest;
  #count = 0;
  /** @type {number | undefined} a speed that the host chose before there were cells */
  #earlySpeed;
  /** @type {Error | undefined} */
  #speedRefusal;
  /** @type {import("../run/kept.js").Sight | undefined} that of the attribute */
  #view;

  /**
   * @param {import("../interface.js").Core} core
   * @param {import("./events.js").HostEvents} events
   */
  constructor(core, events) {
    this.#core = core;
    this.#events = events;
    this.#awake.promise.catch(() => {});
  }

  get isEmpty() {
    return !this.#latest;
  }

  wake() {
    this.#isAwake = true;
    this.#awake.resolve();
  }

  /** @param {unknown} error why the element can never show anything */
  fail(error) {
    this.#awake.reject(error);
  }

  /** Drops what is under way. Later requests wait for the next `wake`. */
  sleep() {
    if (!this.#isAwake) return;
    this.#isAwake = false;
    this.#awake = deferred();
    this.#latest = undefined;
    this.#count += 1;
  }

  /**
   * Shows a scenario, unless another is asked for first. An element is never left without cells.
   * @param {import("./attributes.js").Source} read
   * @param {(error: Error) => void} [onRefusal]
   */
  show(read, onRefusal = (error) => this.#core.experiment.report(error)) {
    const { experiment, given } = this.#core;
    const ticket = ++this.#count;
    const show = async () => {
      if (!this.#isAwake) await this.#awake.promise;
      try {
        if (ticket !== this.#count) return;
        const source = read();
        const scenario = source instanceof Promise ? await source : source;
        const returning = !experiment.started && scenario === this.#events.scenario;
        if (ticket === this.#count) await experiment.open(scenario, !experiment.keeper);
        if (ticket === this.#count && !returning) given.takePresent();
        if (this.#view && experiment.shows(scenario)) experiment.run.view = this.#view;
      } catch (error) {
        if (ticket !== this.#count) return;
        if (!experiment.started) await experiment.load(firstPreset());
        onRefusal(/** @type {Error} */ (error));
      }
      if (this.#earlySpeed) this.setSpeed(this.#earlySpeed);
      this.#earlySpeed = undefined;
    };
    this.#latest = show();
    this.#latest.catch(() => {});
    return this.#latest;
  }

  /**
   * Shows cells in some other way, in place of any scenario that was asked for.
   * @template T
   * @param {() => Promise<T>} show
   */
  instead(show) {
    this.#count += 1;
    const done = this.#awake.promise.then(show);
    this.#latest = done.then(() => {});
    this.#latest.catch(() => {});
    return done;
  }

  /** Resolves once the scenario last asked for is on show, or refused. */
  async settled() {
    const { experiment } = this.#core;
    await this.#awake.promise;
    let [request, returning] = /** @type {unknown[]} */ ([]);
    while (request !== this.#latest || returning !== experiment.returning || experiment.placing) {
      [request, returning] = [this.#latest, experiment.returning];
      await request;
      await experiment.placing;
      await returning;
    }
  }

  /** @param {number} speed */
  setSpeed(speed) {
    const { experiment, player, given } = this.#core;
    player.speed = speed;
    given.note({ speed });
    experiment.withdraw(this.#speedRefusal);
    if (!experiment.started) this.#earlySpeed = speed;
  }

  /** @param {string | null} text an attribute: a view in words. Without one, the view fits the cells */
  async readView(text) {
    const { experiment, given } = this.#core;
    await this.settled().catch(() => {});
    let view;
    try {
      view = text ? sightOf(text) : undefined;
    } catch (error) {
      return experiment.report(/** @type {Error} */ (error));
    }
    this.#view = view;
    given.note({ view });
    if (experiment.started) experiment.run.view = view;
  }

  /** @param {string} text an attribute, whose refusal has no caller to be thrown to */
  readSpeed(text) {
    try {
      this.setSpeed(Number(text));
    } catch (error) {
      // Not before the cells are placed, which takes any message away.
      this.#speedRefusal = /** @type {Error} */ (error);
      const report = () => this.#core.experiment.report(/** @type {Error} */ (error));
      this.settled().then(report, () => {});
    }
  }
}
