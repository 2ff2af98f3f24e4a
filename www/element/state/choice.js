/** Which controls and plots show: those that the host's attributes name, and any that the user has asked for. */

import { measurePlots, presetNamed } from "./declared.js";
import { observe } from "./signals.js";

const KERNELS = ["force", "potential"];

/** The names of all plots. */
export const plotNames = () => [...KERNELS, ...measurePlots().map(({ name }) => name)];

/** @param {string | null | undefined} attribute */
const namesIn = (attribute) => (attribute ?? "").toLowerCase().match(/[^\s,]+/g) ?? ["all"];

export class Choice {
  controls = ["all"];
  plots = ["all"];
  /** @type {Record<string, boolean>} the user's own choice of plots, by name */
  wanted = {};
  /** Whether a pinned run's cells show beside the live ones. */
  isBeside = true;
  #experiment;

  /** @param {import("./experiment.js").Experiment} experiment */
  constructor(experiment) {
    this.#experiment = experiment;
    observe(this, "controls", "plots", "wanted", "isBeside");
  }

  /** @param {Element} host */
  read(host) {
    for (const list of /** @type {const} */ (["controls", "plots"])) this[list] = namesIn(host.getAttribute(list));
  }

  /** @param {string[]} names any of which shows it */
  hasControl(...names) {
    return ["all", ...names].some((name) => this.controls.includes(name));
  }

  /** @param {string} name of a plot. A plane has no z. */
  offers(name) {
    return name !== "z" || this.#experiment.isInSpace;
  }

  /** @param {string} name */
  hasPlot(name) {
    return this.offers(name) && (this.wanted[name] ?? this.#isIn(this.plots, name));
  }

  /** @param {string | null | undefined} attribute the plots to show, as if the user had chosen them */
  want(attribute) {
    const names = attribute ? namesIn(attribute) : this.plots;
    const differing = plotNames().filter((name) => this.#isIn(names, name) !== this.#isIn(this.plots, name));
    this.wanted = Object.fromEntries(differing.map((name) => [name, this.#isIn(names, name)]));
  }

  /**
   * The attribute that shows these plots for a scenario, or null if it opens with them anyway.
   * @param {string | null} preset the one that the scenario is, if it is shown with all controls
   * @param {(name: string) => boolean} [has]
   */
  attributeFor(preset, has = (name) => this.hasPlot(name)) {
    if (plotNames().every((name) => has(name) === this.#isUsual(name, preset))) return null;
    return plotNames().filter(has).join(" ") || "none";
  }

  /** @type {(names: string[], name: string) => boolean} */
  #isIn(names, name) {
    // A host that lists its controls gets no plot that it has not seen.
    const preset =
      this.#experiment.started && this.controls.includes("all") ? this.#experiment.newest.source.preset : null;
    return names.includes(name) || (names.includes("all") && this.#isUsual(name, preset));
  }

  /** @type {(name: string, preset: string | null) => boolean} */
  #isUsual(name, preset) {
    if (KERNELS.includes(name) || (name === "counts" && this.#experiment.hasTurnover)) return true;
    return (
      presetNamed(preset)?.plots.includes(name) ?? !measurePlots().some((plot) => plot.name === name && plot.extra)
    );
  }
}
