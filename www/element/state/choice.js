/** Which controls and plots show: those that the host's attributes name, and any that the user has asked for. */

import { plots } from "#wasm/web";
import { observe } from "./signals.js";

export class Choice {
  controls = ["all"];
  plots = ["all"];
  /** @type {Record<string, boolean>} the user's own choice of plots, by name */
  wanted = {};
  #experiment;
  #extras = plots().flatMap(({ name, extra }) => (extra ? name : []));

  /** @param {import("./experiment.js").Experiment} experiment */
  constructor(experiment) {
    this.#experiment = experiment;
    observe(this, "controls", "plots", "wanted");
  }

  /** @param {Element} host */
  read(host) {
    for (const list of /** @type {const} */ (["controls", "plots"])) {
      this[list] = (host.getAttribute(list) ?? "").toLowerCase().match(/[^\s,]+/g) ?? ["all"];
    }
  }

  /** @param {string[]} names any of which shows it */
  hasControl(...names) {
    return ["all", ...names].some((name) => this.controls.includes(name));
  }

  /** @param {string} name */
  hasPlot(name) {
    const isUsual = !this.#extras.includes(name) || (name === "counts" && this.#experiment.hasTurnover);
    return this.wanted[name] ?? (this.plots.includes(name) || (isUsual && this.plots.includes("all")));
  }
}
