// The paper's procedure, run on request: whether it applies, its runs and its result.

import { h } from "../dom.js";
import { messageOf } from "../errors.js";
import { clerk, darkPage, sentence, withCode } from "./parts.js";
import { resultView } from "./result.js";
import { Task } from "./task.js";

/** @typedef {import("./types.js").Source} Source */
/** @typedef {{problem: string, jobs: string[], advice: string}} Plan */

/** The share of a fit's runs that are planned at its start, roughly. */
const PLANNED = 0.95;

export class PaperCard {
  #task = new Task(h("button", { type: "button" }, "Fit the model"), "Runs done", () => this.#fit());
  #advice = h("p", { class: "fit-advice" });
  #droppedZ = h("p", { class: "note", hidden: true });
  #stale = h("p", { class: "note", hidden: true }, "The table or its settings have changed since the fit below.");
  #result = h("section", { class: "fit-result", hidden: true, "aria-label": "Result of the paper’s procedure" });
  /** @type {Source | undefined} */
  #source;
  /** @type {import("./types.js").InferenceReport | undefined} */
  #report;
  /** @type {{source: Source, state: string} | undefined} what the last fit was started on, while that holds */
  #started;
  /** @type {import("./types.js").Solution | undefined} */
  #solution;
  #app;
  #form;
  #inferred;

  /**
   * @param {import("../app/main.js").App} app
   * @param {import("./form.js").ChoiceForm} form
   * @param {() => Promise<string | undefined>} inferred waits for the inference, and gives any report as JSON
   */
  constructor(app, form, inferred) {
    this.#app = app;
    this.#form = form;
    this.#inferred = inferred;
    const heading = h("h3", { id: "fit-paper-name" }, "The paper’s procedure");
    const about =
      "It gives one adhesion for a colony at rest, with all cells taken as one type. The inference is for noisy cells.";
    form.commitOnPress(this.#task.button);
    const controls = h("form", {}, form.paperFields, this.#task.bar);
    controls.addEventListener("submit", (event) => {
      event.preventDefault();
      if (!this.#task.isRunning) this.#fit();
    });
    this.element = h(
      "section",
      { class: "card fit-paper", "aria-labelledby": heading.id },
      ...[
        heading,
        h("p", { class: "muted" }, about),
        controls,
        this.#advice,
        this.#droppedZ,
        this.#task.failure,
        this.#stale,
        this.#result,
      ],
    );
    darkPage.addEventListener("change", () => this.#redraw().catch(this.#task.fail));
  }

  /** All that a fit depends on, besides the table. */
  get #state() {
    return JSON.stringify([this.#form.settings, this.#form.question.view]);
  }

  /**
   * @param {Source} source
   * @param {import("./types.js").Reading} reading
   */
  show(source, { dropped_z }) {
    this.#source = source;
    this.#droppedZ.replaceChildren(...withCode(dropped_z ?? ""));
    this.#droppedZ.hidden = !dropped_z;
    this.#advise();
  }

  /** @param {import("./types.js").InferenceReport | undefined} report */
  offer(report) {
    this.#report = report;
    // The fit refuses a tissue with depth, and says so itself.
    if (report?.dimensions === 3) this.#droppedZ.hidden = true;
    this.#advise();
  }

  /**
   * Stops the work, and marks the result, if they are for another table or other settings.
   * @param {Source | undefined} source
   */
  keepOnly(source) {
    if (source === this.#started?.source && this.#state === this.#started?.state) return;
    this.#started = undefined;
    this.#task.stop();
    this.#stale.hidden = !this.#solution;
  }

  /** Says whether the procedure applies, or what it needs, before anybody waits for it. */
  async #advise() {
    const [source, report, state] = [this.#source, this.#report, this.#state];
    if (!source || !report) return this.#advice.replaceChildren();
    const advice = await clerk
      .call("fit_plan", source.bytes, source.name, this.#form.settings, JSON.stringify(report))
      .then(
        (/** @type {Plan} */ plan) => plan.advice,
        (error) => sentence(messageOf(error)),
      );
    if (report === this.#report && state === this.#state && !this.#started)
      this.#advice.replaceChildren(...withCode(advice));
  }

  async #fit() {
    const [task, source, { settings }] = [this.#task, this.#source, this.#form];
    if (!source) return;
    this.#started = { source, state: this.#state };
    this.#advice.replaceChildren();
    const isDone = await task.run("Waiting for the inference…", async (signal) => {
      const inferred = await this.#inferred();
      signal.throwIfAborted();
      task.status.textContent = "Simulating colonies…";
      /** @type {Plan} */
      const { problem, jobs } = await task.workers.call("fit_plan", source.bytes, source.name, settings, inferred);
      const runs = await task.batch("fit_run", problem, jobs, [0, PLANNED]);
      const later = await task.workers.call("fit_later_jobs", problem, runs);
      runs.push(...(await task.batch("fit_run", problem, later, [PLANNED, 1])));
      const solution = { problem, runs };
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
