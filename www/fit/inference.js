// Runs the inference for the table as it is read, and shows its answer and its check.

import { h } from "../dom.js";
import { checkView, detailsView, verdictView } from "./answer.js";
import { darkPage } from "./parts.js";
import { Task } from "./task.js";

/** @typedef {import("./types.js").Question} Question */
/** @typedef {import("./types.js").InferenceReport} Report */
/** @typedef {{ source: import("./types.js").Source, reading: import("./types.js").Reading, question: Question }} Asked */

export class InferenceCard {
  #task = new Task(h("button", { type: "button" }, "Start again"), "Inference", () => this.#infer());
  #heading = h("h3", { id: "fit-answer-name", tabindex: -1 });
  #verdict = h("div", { role: "status" });
  #details = h("div");
  #card = h(
    "section",
    { class: "card fit-answer", "aria-labelledby": this.#heading.id },
    ...[this.#heading, this.#task.bar, this.#verdict, this.#task.failure, this.#details],
  );
  #check = h("section", { class: "card fit-check", hidden: true, "aria-label": "The cells beside the model" });
  elements = [this.#card, this.#check];
  /** @type {Asked | undefined} what the card is about, be it under way, answered or cancelled */
  #asked;
  /** @type {{problem: string, results: string[]} | undefined} */
  #solution;
  #app;
  #onReport;

  /**
   * @param {import("../app/main.js").App} app
   * @param {(report: Report | undefined) => void} onReport told of each report, and when it no longer holds
   */
  constructor(app, onReport) {
    this.#app = app;
    this.#onReport = onReport;
    darkPage.addEventListener("change", () => this.#redraw());
  }

  /**
   * Starts an inference, unless the card is about this very question.
   * @param {Asked["source"]} source
   * @param {Asked["reading"]} reading
   * @param {Question} question
   */
  ask(source, reading, question) {
    this.keepOnly(question);
    if (this.#asked) return;
    if (reading.problem) {
      this.#task.status.textContent = "It starts as soon as the table can be read.";
    } else {
      this.#asked = { source, reading, question };
      this.#infer();
    }
  }

  /**
   * Drops the work and the answer if they are for another question.
   * @param {Question} question
   */
  keepOnly(question) {
    if (JSON.stringify(question) !== JSON.stringify(this.#asked?.question)) this.clear();
  }

  clear() {
    this.#asked = this.#solution = undefined;
    this.#task.stop();
    this.#task.bar.hidden = false;
    this.#task.button.hidden = this.#check.hidden = true;
    this.#heading.textContent = "Inference";
    for (const part of [this.#verdict, this.#details, this.#check]) part.replaceChildren();
    this.#onReport(undefined);
  }

  async #infer() {
    if (!this.#asked) return;
    const [task, { source, reading, question }] = [this.#task, this.#asked];
    task.button.hidden = false;
    const isDone = await task.run("Reading the cells…", async (signal) => {
      /** @type {string} */
      const problem = await task.workers.call("infer_plan", source.bytes, { name: source.name, ...question });
      /** @type {string[]} */
      const results = [];
      for (;;) {
        /** @type {import("./types.js").Batch} */
        const { jobs, doing, progress } = await task.workers.call("infer_next", problem, results);
        if (!jobs.length) break;
        task.status.textContent = doing;
        results.push(...(await task.batch("infer_run", problem, jobs, progress)));
      }
      const solution = { problem, results };
      const { outcome, check } = await this.#draw(solution);
      signal.throwIfAborted();
      /** @type {Report} */
      const report = JSON.parse(outcome.report);
      const { palette } = reading;
      const figure = () => task.workers.call("infer_figure", problem, results);
      this.#solution = solution;
      this.#heading.textContent = `Inference from ${outcome.subject}`;
      this.#verdict.replaceChildren(...verdictView(report));
      this.#details.replaceChildren(
        ...detailsView(report, outcome, { palette, figure, app: this.#app, fail: task.fail }),
      );
      this.#check.replaceChildren(...check);
      this.#check.hidden = false;
      this.#onReport(report);
    });
    if (!isDone) return;
    if (document.activeElement === task.button) this.#heading.focus({ preventScroll: true });
    task.bar.hidden = true;
    if (!reading.table?.overlay) this.#reveal();
  }

  /** Where the answer is below the window, brings it up, unless the user is busy with a setting. */
  #reveal() {
    const isBelow = this.#verdict.getBoundingClientRect().bottom > innerHeight;
    if (isBelow && !document.activeElement?.matches("input, select, textarea, summary")) this.#card.scrollIntoView();
  }

  /**
   * The outcome, and its panels in the page's present theme.
   * @param {{problem: string, results: string[]}} solution
   * @returns {Promise<{outcome: import("./types.js").InferenceOutcome, check: HTMLElement[]}>}
   */
  async #draw(solution) {
    const dark = darkPage.matches;
    const outcome = await this.#task.workers.call("infer_outcome", solution.problem, solution.results, dark);
    const check = await checkView(outcome.panels);
    return dark === darkPage.matches ? { outcome, check } : this.#draw(solution);
  }

  async #redraw() {
    const solution = this.#solution;
    if (!solution) return;
    try {
      const { check } = await this.#draw(solution);
      if (solution === this.#solution) this.#check.replaceChildren(...check);
    } catch (error) {
      this.#task.fail(error);
    }
  }
}
