// Runs the inference for the table as it is read, and shows its answer and its check.

import { effect, signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { h } from "../dom.js";
import { withCode } from "../element/format.js";
import { button, showing } from "../view.js";
import { notesView, numbersView, rimQuestion, verdictView } from "./answer.js";
import { POOLED } from "./choices.js";
import { count, downloads, panelsView } from "./parts.js";
import { ask } from "./reader.js";
import { Task } from "./task.js";

/** @typedef {import("../generated/lab.js").Settings} Question */
/** @typedef {import("./index.js").Shown} Shown */

export class InferenceCard {
  task = new Task("infer_outcome", { label: "Start again", progress: "Inference" }, () => this.#infer());
  card = h("section", { class: "card fit-answer", "aria-labelledby": "fit-answer-name" });
  check = h("section", { class: "card fit-check", "aria-label": "The cells beside the model" });
  /** What the card is about, be it under way, answered or cancelled. */
  #asked = signal(/** @type {Shown | undefined} */ (undefined));
  /** What is seen without a model. It shows before the rest is done. */
  #seen = signal(/** @type {unknown} */ (undefined));
  /** @type {Question | undefined} the last that the form posed, even if it has yet to be asked */
  #question;
  /** @type {Promise<boolean> | undefined} the last inference that was started */
  #work;
  #app;
  #form;

  /**
   * @param {import("../app/main.js").App} app
   * @param {import("./form.js").ChoiceForm} form
   */
  constructor(app, form) {
    this.#app = app;
    this.#form = form;
    const { task } = this;
    showing(this.card, () => this.#view());
    showing(this.check, () => {
      const panels = task.result.value?.panels ?? [];
      // Without a check there is only the picture of the cells.
      Object.assign(this.check, { hidden: panels.length < 2, inert: panels.length > 1 && task.isStale.value });
      if (this.check.hidden) return;
      return html`<h3>The check: these cells beside runs of the inferred model</h3>${panelsView(panels)}`;
    });
    effect(() => {
      if (task.outcome.value && document.activeElement === task.button) this.#focus();
      task.bar.hidden = Boolean(this.#asked.value ? task.outcome.value : task.result.value);
      task.button.hidden = !this.#asked.value;
    });
  }

  /**
   * Starts an inference, unless the card is about this very question.
   * @param {Shown} shown
   */
  ask(shown) {
    this.keepOnly(shown.question);
    if (this.#asked.value) return;
    if (shown.reading.problem) {
      this.task.status.value = "It starts as soon as the cells can be read.";
    } else {
      this.#asked.value = shown;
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

  clear() {
    this.#forget();
    this.task.result.value = this.#seen.value = undefined;
  }

  /**
   * The estimates, if there are any once the work has ended.
   * @param {boolean} isNeeded if so, a cancelled inference starts again, and to cancel that cancels the caller too
   */
  async inferred(isNeeded) {
    const isMissed = () => isNeeded && this.task.state.value === "cancelled";
    if (isMissed()) this.#infer();
    await this.#work;
    if (isMissed()) throw new DOMException("Cancelled", "AbortError");
    return this.task.outcome.value?.inferred ?? null;
  }

  #forget() {
    this.task.outdate();
    this.#asked.value = undefined;
  }

  #infer() {
    if (!this.#asked.value) return;
    const { source, question } = this.#asked.value;
    this.#work = this.task.run("Reading the cells…", async (_, signal) => {
      const { study, remark, types } = await ask(() => !signal.aborted, "infer_pose", source.files, question);
      this.#seen.value = remark && html`<p class="fit-seen">${withCode(remark, types)}</p>`;
      return study;
    });
  }

  #focus() {
    this.card.querySelector("h3")?.focus({ preventScroll: true });
  }

  #view() {
    const [{ task }, result] = [this, this.task.result.value];
    const [outcome, isStale] = [result?.outcome, Boolean(result) && task.isStale.value];
    const { condition, files } = outcome?.report.choices ?? {};
    const which = files && condition ? ` (${condition})` : "";
    return html`
      <h3 id="fit-answer-name" tabindex="-1">${outcome ? `Inference from ${outcome.subject}${which}` : "Inference"}</h3>
      ${this.#seen.value}${task.bar}
      <div role="status" ?inert=${isStale}>${outcome && verdictView(outcome.report)}</div>
      ${task.failure}
      <div ?inert=${isStale}>${outcome && numbersView(outcome, this.#form.choices.listed?.palette ?? [])}</div>
      ${outcome && rimQuestion(outcome, (isFree) => this.#form.set("view", isFree ? "colony" : ""))}
      <div ?inert=${isStale}>${result && [this.#actions(result), notesView(result.outcome)]}</div>
      ${result?.outcome.report.dimensions === 3 && result.panels.length < 2 ? panelsView(result.panels) : nothing}`;
  }

  /** @param {import("./task.js").Result<import("../generated/lab.js").InferenceOutcome>} result */
  #actions(result) {
    const { report, stem, scenario, note, inferred } = result.outcome;
    const open = () => this.#app.openInSimulator(JSON.parse(scenario ?? ""), { note: note ?? undefined });
    const opener = scenario && button("Open in the simulator", open, inferred === null ? undefined : "primary");
    return html`<div class="row">${this.#poolButton(report)}${opener}${downloads(stem, result, this.task.fail)}</div>`;
  }

  /**
   * Offers the other frames, if one has too few cells.
   * @param {import("../generated/lab.js").InferenceReport} report
   */
  #poolButton({ warnings, frames: used }) {
    const { conditions, listed } = this.#form.choices;
    const frames = conditions.find((condition) => condition.frames.includes(used[0]))?.frames ?? listed?.frames ?? [];
    const couldHelp = used.length === 1 && frames.length > 1 && warnings.some(({ kind }) => kind === "too_few_cells");
    const pool = () => {
      this.#focus();
      this.#form.set("frame", POOLED);
    };
    return couldHelp ? button(`Pool all ${count(frames.length)} frames or fields`, pool, "primary") : nothing;
  }
}
