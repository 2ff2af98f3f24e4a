/** The events that the element sends to its host. */

import { watch } from "../state/signals.js";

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
    const read = () => {
      const { shown: run, message } = experiment;
      return { run, message, summary: run?.summary, scenario: run && experiment.scenario };
    };
    let told = read();
    // One watcher, so that they always come in this order.
    watch(read, (now) => {
      if (now.scenario && this.scenario && now.scenario !== this.scenario) this.send("change", null);
      if (now.run && now.run !== told.run) this.send("ready", null);
      if (now.summary && now.summary !== told.summary) this.send("measure", structuredClone(now.summary));
      if (now.message?.problem && now.message !== told.message) this.send("error", now.message.problem);
      [told, this.scenario] = [now, now.scenario ?? this.scenario];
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
