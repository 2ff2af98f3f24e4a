// Runs the inference for the table as it is read, and shows its answer and its check.

import { h } from "../dom.js";
import { actionsView, checkView, isDescribed, numbersView, verdictView } from "./answer.js";
import { count, darkPage, withCode } from "./parts.js";
import { RimQuestion } from "./rim.js";
import { Task } from "./task.js";

/** @typedef {import("./types.js").Question} Question */
/** @typedef {import("./types.js").InferenceReport} Report */
/** @typedef {{ source: import("./types.js").Source, reading: import("./types.js").Reading, question: Question }} Asked */

export class InferenceCard {
  #task = new Task(h("button", { type: "button" }, "Start again"), "Inference", () => this.#infer());
  #heading = h("h3", { id: "fit-answer-name", tabindex: -1 });
  #verdict = h("div", { role: "status" });
  /** What is seen without a model. It shows before the rest is done. */
  #seen = h("p", { class: "fit-seen", hidden: true });
  #numbers = h("div");
  #rim = new RimQuestion((isFree) => this.#form.setRim(isFree));
  #actions = h("div");
  /** A slice of a tissue that has depth. */
  #slice = h("div");
  card = h(
    "section",
    { class: "card fit-answer", "aria-labelledby": this.#heading.id },
    ...[this.#heading, this.#seen, this.#task.bar, this.#verdict, this.#task.failure],
    ...[this.#numbers, this.#rim.element, this.#actions, this.#slice],
  );
  check = h("section", { class: "card fit-check", hidden: true, "aria-label": "The cells beside the model" });
  /** @type {Asked | undefined} what the card is about, be it under way, answered or cancelled */
  #asked;
  /** @type {Question | undefined} the last that the form posed, even if it has yet to be asked */
  #question;
  /** @type {{problem: string, results: string[]} | undefined} */
  #solution;
  /** @type {Report | undefined} */
  #report;
  /** @type {Promise<boolean> | undefined} the last inference that was started */
  #work;
  #app;
  #onReport;
  #form;

  /**
   * @param {import("../app/main.js").App} app
   * @param {(report: Report | undefined) => void} onReport told of each report, and when it no longer holds
   * @param {import("./form.js").ChoiceForm} form
   */
  constructor(app, onReport, form) {
    this.#app = app;
    this.#onReport = onReport;
    this.#form = form;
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
    /** @type {(changes: Partial<Question>) => boolean} */
    const isSame = (changes) =>
      JSON.stringify({ ...question, ...changes }) === JSON.stringify({ ...this.#question, ...changes });
    if (isSame({})) return;
    // While only the rim is asked anew, the answer stays, so that the question does not move from under the pointer.
    if (isSame({ view: undefined })) this.#forget();
    else this.clear();
    this.#question = question;
  }

  get wasCancelled() {
    const task = this.#task;
    return Boolean(this.#asked) && !this.#report && !task.isRunning && !task.failure.hasChildNodes();
  }

  /**
   * The report, if there is one once any work has ended.
   * @param {boolean} restart whether to take up an inference that was cancelled
   */
  async report(restart) {
    if (restart && this.wasCancelled) this.#infer();
    await this.#work;
    return this.#report;
  }

  #forget() {
    this.#asked = this.#solution = this.#report = undefined;
    this.#task.stop();
    this.#setStale(true);
    this.#onReport(undefined);
  }

  /** @param {boolean} isStale */
  #setStale(isStale) {
    for (const part of [this.#verdict, this.#numbers, this.#actions, this.check]) part.inert = isStale;
  }

  clear() {
    this.#forget();
    this.#task.bar.hidden = false;
    this.#task.button.hidden = this.check.hidden = this.#seen.hidden = this.#rim.element.hidden = true;
    this.#heading.textContent = "Inference";
    for (const part of [this.#verdict, this.#numbers, this.#actions, this.#slice, this.check]) part.replaceChildren();
    this.#setStale(false);
  }

  async #infer() {
    if (!this.#asked) return;
    const [task, { source, reading, question }] = [this.#task, this.#asked];
    task.button.hidden = task.bar.hidden = false;
    this.#work = task.run("Reading the cells…", async (signal) => {
      /** @type {string} */
      const problem = await task.workers.call("infer_plan", source.bytes, { name: source.name, ...question });
      /** @type {[text: string, types: string[]] | undefined} */
      const seen = await task.workers.call("infer_seen", problem);
      signal.throwIfAborted();
      this.#seen.replaceChildren(...(seen ? withCode(...seen) : []));
      this.#seen.hidden = !seen;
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
      const remedy = this.#poolButton(report, reading);
      this.#solution = solution;
      this.#report = report;
      this.#heading.textContent = `Inference from ${outcome.subject}`;
      this.#setStale(false);
      this.#verdict.replaceChildren(...verdictView(report));
      this.#numbers.replaceChildren(...numbersView(report, palette));
      this.#rim.show(report.view !== "field", isDescribed(report));
      this.#actions.replaceChildren(
        ...actionsView(report, outcome, { figure, app: this.#app, fail: task.fail, remedy }),
      );
      this.#showPanels(outcome, check);
      this.#onReport(report);
    });
    if (!(await this.#work)) return;
    if (document.activeElement === task.button) this.#heading.focus({ preventScroll: true });
    task.bar.hidden = true;
  }

  /**
   * Offers the other frames, if one has too few cells.
   * @param {Report} report
   * @param {Asked["reading"]} reading
   */
  #poolButton({ warnings, frames: used }, { frames: all, conditions }) {
    const frames = conditions.find((condition) => condition.frames.includes(used[0]))?.frames ?? all;
    const couldHelp = used.length === 1 && frames.length > 1 && warnings.some(({ kind }) => kind === "too_few_cells");
    const onclick = () => {
      this.#heading.focus({ preventScroll: true });
      this.#form.poolFrames();
    };
    const label = `Pool all ${count(frames.length)} frames or fields`;
    return couldHelp && h("button", { type: "button", class: "primary", onclick }, label);
  }

  /**
   * @param {import("./types.js").InferenceOutcome} outcome
   * @param {HTMLElement[]} view of its panels
   */
  #showPanels({ panels, report }, view) {
    this.check.hidden = panels.length < 2;
    if (!this.check.hidden) this.check.replaceChildren(...view);
    else if (JSON.parse(report).dimensions === 3) this.#slice.replaceChildren(...view);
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
      const { outcome, check } = await this.#draw(solution);
      if (solution === this.#solution) this.#showPanels(outcome, check);
    } catch (error) {
      this.#task.fail(error);
    }
  }
}
