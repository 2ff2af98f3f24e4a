// The paper's procedure, run on request: its settings, its runs and its result.

import { h } from "../dom.js";
import { isDescribed } from "./answer.js";
import { darkPage } from "./parts.js";
import { resultView } from "./result.js";
import { Task } from "./task.js";

/** @typedef {import("./types.js").Source} Source */
/** @typedef {import("./types.js").Reading} Reading */

/** The share of a fit's runs that are planned at its start, roughly. */
const PLANNED = 0.95;
const DOUBT = "The model does not describe these cells, so a ratio fitted to them is no measurement.";

export class PaperCard {
  #task = new Task(h("button", {}, "Fit the model"), "Runs done", () => this.#fit());
  #hint = h("p", { class: "muted" });
  #doubt = h("p", { class: "note warn", hidden: true }, DOUBT);
  #stale = h("p", { class: "note", hidden: true }, "The table or its settings have changed since the fit below.");
  #result = h("section", { class: "fit-result", hidden: true, "aria-label": "Result of the paper’s procedure" });
  /** @type {{source: Source, reading: Reading} | undefined} */
  #table;
  /** @type {number | undefined} in the table's unit */
  #inferredDiameter;
  /** @type {{source: Source, settings: string} | undefined} what the last fit was started on */
  #started;
  /** @type {import("./types.js").Solution | undefined} */
  #solution;
  #app;
  #form;

  /**
   * @param {import("../app/main.js").App} app
   * @param {import("./form.js").ChoiceForm} form
   */
  constructor(app, form) {
    this.#app = app;
    this.#form = form;
    const heading = h("h3", { id: "fit-paper-name" }, "The paper’s procedure");
    const about =
      "It pools the types: all cells of one frame are taken as one kind, at rest, with a diameter that you assume. " +
      "It gives one ratio of repulsion to adhesion, and does so for any table, even of random points.";
    const controls = h("form", { novalidate: true }, form.paperFields, this.#hint, this.#task.bar);
    controls.addEventListener("submit", (event) => event.preventDefault());
    this.element = h(
      "section",
      { class: "card fit-paper", "aria-labelledby": heading.id },
      ...[heading, h("p", {}, about), controls, this.#task.failure, this.#doubt, this.#stale, this.#result],
    );
    darkPage.addEventListener("change", () => this.#redraw().catch(this.#task.fail));
  }

  /** The form's settings, with the diameter that stands in an empty box. */
  get settings() {
    const { settings } = this.#form;
    const inferred = this.#offered === undefined ? undefined : { value: this.#offered };
    return { ...settings, diameter: settings.diameter ?? settings.known_diameter ?? inferred };
  }

  /** In µm the paper's own diameter is the usual one. */
  get #offered() {
    return this.#table?.reading.scale === null ? this.#inferredDiameter : undefined;
  }

  /**
   * @param {Source} source
   * @param {Reading} reading
   */
  show(source, reading) {
    this.#table = { source, reading };
    this.#explainDiameter();
  }

  /** @param {import("./types.js").InferenceReport | undefined} report */
  offer(report) {
    this.#doubt.hidden = report?.verdict !== "does_not_describe";
    const diameter = report && isDescribed(report) ? report.diameter : null;
    this.#inferredDiameter = diameter === null ? undefined : Number(diameter.toPrecision(3));
    this.#explainDiameter();
  }

  /**
   * Stops the work, and marks the result, if they are for another table or other settings.
   * @param {Source | undefined} source
   */
  keepOnly(source) {
    if (source === this.#started?.source && JSON.stringify(this.#form.settings) === this.#started?.settings) return;
    this.#task.stop();
    this.#stale.hidden = !this.#solution;
  }

  #explainDiameter() {
    if (!this.#table) return;
    const { lengths, scale, unit, problem } = this.#table.reading;
    const known = lengths[2];
    const usual = known ?? this.#offered ?? (scale === null ? undefined : 20);
    this.#form.suggestDiameter(usual);
    let hint = "";
    if (known === null && this.#offered) hint = `If no diameter is typed, the inferred ${usual} ${unit} is used.`;
    else if (!usual && unit === "px") hint = "The positions are in pixels, so it needs a diameter or a pixel’s size.";
    else if (!usual) hint = "The table states no unit. If no diameter is typed, this procedure assumes cells of 20 µm.";
    this.#hint.textContent = problem ? "" : hint;
  }

  async #fit() {
    if (!this.#table) return;
    const [task, { source, reading }, { settings }] = [this.#task, this.#table, this];
    this.#started = { source, settings: JSON.stringify(this.#form.settings) };
    const frame = reading.frames.length > 1 ? `${settings.choices.frame}` : null;
    const isDone = await task.run("Simulating colonies…", async (signal) => {
      /** @type {{problem: string, jobs: string[]}} */
      const { problem, jobs } = await task.workers.call("fit_plan", source.bytes, settings);
      const runs = await task.batch("fit_run", problem, jobs, [0, PLANNED]);
      const later = await task.workers.call("fit_later_jobs", problem, runs);
      runs.push(...(await task.batch("fit_run", problem, later, [PLANNED, 1])));
      const solution = { name: source.name, frame, problem, runs };
      const view = await resultView(solution, this.#app, task.fail);
      signal.throwIfAborted();
      this.#solution = solution;
      this.#result.replaceChildren(...view);
      [this.#result.hidden, this.#stale.hidden] = [false, true];
    });
    if (!isDone) return;
    task.status.textContent = "Done.";
    if (!this.element.contains(document.activeElement) && document.activeElement !== document.body) return;
    this.#result.querySelector("h4")?.focus({ preventScroll: true });
    this.#result.scrollIntoView();
  }

  async #redraw() {
    const solution = this.#solution;
    if (!solution) return;
    const view = await resultView(solution, this.#app, this.#task.fail);
    if (solution === this.#solution) this.#result.replaceChildren(...view);
  }
}
