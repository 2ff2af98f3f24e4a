/** The way back to the settings that the host page gave, such as a teacher's. */

import { signal } from "@preact/signals-core";
import { isSame } from "../../api/scenario.js";

/**
 * @import { Scenario } from "../../cellsort.js"
 * @import { Experiment } from "./experiment.js"
 * @import { Player } from "./player.js"
 */

/** @typedef {{scenario?: Scenario, speed?: number, until?: number, view?: import("../run/kept.js").Sight}} Taken */

/** What the host last set through attributes or methods. */
export class Given {
  /** The main page has ways back of its own. */
  offered = true;
  #settings = signal(/** @type {Taken} */ ({}));
  #experiment;
  #player;

  /**
   * @param {Experiment} experiment
   * @param {Player} player
   */
  constructor(experiment, player) {
    this.#experiment = experiment;
    this.#player = player;
  }

  /** Whether the reader has changed anything since. */
  get departed() {
    const { scenario, speed } = this.#settings.value;
    return Boolean(scenario && (speed !== this.#player.speed || !isSame(scenario, this.#experiment.scenario)));
  }

  /** @param {Taken} settings */
  note(settings) {
    this.#settings.value = { ...this.#settings.value, ...settings };
  }

  takePresent() {
    this.note({ scenario: this.#experiment.scenario, speed: this.#player.speed, until: undefined });
  }

  /** @param {() => void} change of the host's. Made on top of the reader's own, it leaves the way back as it is. */
  alter(change) {
    const { departed } = this;
    change();
    if (!departed) this.takePresent();
  }

  async restore() {
    const { scenario, speed, until, view } = this.#settings.value;
    await this.#experiment.restart(scenario);
    if (view) this.#experiment.run.view = view;
    if (speed) this.#player.speed = speed;
    if (until !== undefined) await this.#player.runTo(until);
  }
}
