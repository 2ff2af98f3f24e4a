/** The way back to the settings that the host page gave, such as a teacher's. */

import { h } from "../../dom.js";
import { isSame } from "./scenario.js";

/**
 * @import { Scenario } from "../../cellsort.js"
 * @import { Experiment } from "./experiment.js"
 * @import { Context } from "../interface.js"
 * @import { Player } from "./player.js"
 */

/** What the host last set through attributes or methods. Sends `change` when that changes. */
export class Given extends EventTarget {
  /** The main page has ways back of its own. */
  offered = true;
  /** @type {{scenario?: Scenario, speed?: number, until?: number}} */
  #settings = {};
  #experiment;
  #player;

  /**
   * @param {Experiment} experiment
   * @param {Player} player
   */
  constructor(experiment, player) {
    super();
    this.#experiment = experiment;
    this.#player = player;
  }

  /** Whether the reader has changed anything since. */
  get departed() {
    const { scenario, speed } = this.#settings;
    return Boolean(scenario && (speed !== this.#player.speed || !isSame(scenario, this.#experiment.scenario)));
  }

  /** @param {{scenario?: Scenario, speed?: number, until?: number}} settings */
  note(settings) {
    Object.assign(this.#settings, settings);
    this.dispatchEvent(new Event("change"));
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
    const { scenario, speed, until } = this.#settings;
    await this.#experiment.restart(scenario);
    if (speed) this.#player.speed = speed;
    if (until !== undefined) await this.#player.runTo(until);
  }
}

/**
 * It shows only while there is something to restore.
 * @param {Context} context
 * @param {HTMLElement} heir takes the focus when the button goes
 */
export function restoreButton({ experiment, given, on, signal }, heir) {
  function onclick() {
    heir.focus({ preventScroll: true });
    given.restore();
  }
  const title = "Start again with the settings that this page came with";
  const button = h("button", { type: "button", class: "restore", title, hidden: true, onclick }, "Restore settings");
  function update() {
    if (experiment.started && !experiment.placing) button.hidden = !(given.offered && given.departed);
  }
  on(["settings", "state", "placing"], update);
  given.addEventListener("change", update, { signal });
  return button;
}
