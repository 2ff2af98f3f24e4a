/** The events that the element sends to its host. */

export class HostEvents {
  /** @type {import("../../cellsort.js").Scenario | undefined} the settings that the host last knew of */
  scenario;
  #host;

  /**
   * @param {EventTarget} host
   * @param {import("../state/experiment.js").Experiment} experiment
   */
  constructor(host, experiment) {
    this.#host = host;
    experiment.addEventListener("start", () => this.send("ready", null));
    experiment.addEventListener("measure", () => this.send("measure", structuredClone(experiment.run.summary)));
    experiment.addEventListener("problem", () => experiment.problem && this.send("error", experiment.problem));
    experiment.addEventListener("settings", () => {
      if (this.scenario && this.scenario !== experiment.scenario) this.send("change", null);
      this.scenario = experiment.scenario;
    });
  }

  /**
   * In a microtask, so that what a host does in answer never lands in mid-update.
   * @param {string} type
   * @param {unknown} detail
   */
  send(type, detail) {
    queueMicrotask(() => this.#host.dispatchEvent(new CustomEvent(type, { detail })));
  }
}
