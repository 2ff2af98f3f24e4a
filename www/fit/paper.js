// The paper's procedure, run on request: whether it applies, its runs and its result.

import { effect, signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { h } from "../dom.js";
import { withCode } from "../element/format.js";
import { messageOf } from "../errors.js";
import { showing } from "../view.js";
import { ask } from "./reader.js";
import { resultView } from "./result.js";
import { Task } from "./task.js";

/** @typedef {import("./source.js").Source} Source */
/** @typedef {import("../generated/lab.js").InferenceOutcome} Inference */

export class PaperCard {
  element = h("section", { class: "card fit-paper", "aria-labelledby": "fit-paper-name" });
  task = new Task("fit_outcome", { label: "Fit the model", progress: "Runs done" }, () => this.#fit());
  #advice = signal("");
  /** @type {(() => boolean) | undefined} whether the form is as the last fit found it; dropped once it is not */
  #started;
  #form;
  #shown;
  #inferred;

  /**
   * @param {import("../app/main.js").App} app
   * @param {import("./form.js").ChoiceForm} form
   * @param {{ value: import("./index.js").Shown | undefined }} shown
   * @param {{ value: Inference | undefined }} inference
   * @param {() => Promise<Inference["inferred"]>} inferred waits for the inference
   */
  constructor(app, form, shown, inference, inferred) {
    this.#form = form;
    this.#shown = shown;
    this.#inferred = inferred;
    const task = this.task;
    form.commitOnPress(task.button);
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      if (task.state.value !== "running") this.#fit();
    };
    showing(this.element, () => {
      // The fit refuses a tissue with depth, and says so itself.
      const droppedZ = inference.value?.report.dimensions === 3 ? null : shown.value?.reading.dropped_z;
      const result = task.result.value;
      const stale = html`<p class="note">The table or its settings have changed since the fit below.</p>`;
      return html`
        <h3 id="fit-paper-name">The paper’s procedure</h3>
        <p class="muted">
          It gives one adhesion for a colony at rest, with all cells taken as one type.
          The inference is for noisy cells.
        </p>
        <form @submit=${onsubmit}>${form.paperFields}${task.bar}</form>
        ${this.#advice.value && html`<p class="fit-advice">${withCode(this.#advice.value)}</p>`}
        ${droppedZ && html`<p class="note">${withCode(droppedZ)}</p>`}
        ${task.failure}${result && [task.isStale.value ? stale : nothing, resultView(result, app, task.fail)]}`;
    });
    effect(() => this.#advise(shown.value?.source, inference.value));
  }

  /** Whether a fit for what the form shows is done or under way. */
  get isFitted() {
    return this.task.state.value === "running" || Boolean(this.task.outcome.value);
  }

  /**
   * Brings back the last fit, and leaves the focus and the page where they are.
   * @param {boolean} isFitted if not, that fit is shown as out of date
   */
  async restore(isFitted) {
    if (!(isFitted && (await this.#run()))) await this.task.recall().catch(this.task.fail);
  }

  /** Stops the work, and marks the result, if they are for another table or other settings. */
  keepIfCurrent() {
    if (this.#started?.()) return;
    this.#started = undefined;
    this.task.outdate();
  }

  /**
   * Says whether the procedure applies, or what it needs, before anybody waits for it.
   * @type {(source: Source | undefined, inference: Inference | undefined) => (() => void) | undefined}
   */
  #advise(source, inference) {
    if (!source || !inference) {
      this.#advice.value = "";
      return;
    }
    const [isCurrent, superseded] = [this.#form.watch(), new AbortController()];
    const isWanted = () => !superseded.signal.aborted && isCurrent() && !this.#started;
    const say = (/** @type {string | null} */ advice) => {
      if (isWanted()) this.#advice.value = advice ?? "";
    };
    const posed = ask(isWanted, "fit_pose", source.files, this.#form.choices.settings, inference.inferred);
    posed.then(({ remark }) => remark, messageOf).then(say);
    return () => superseded.abort();
  }

  async #run() {
    const [task, source, { settings }] = [this.task, this.#shown.value?.source, this.#form.choices];
    if (!source) return false;
    this.#started = this.#form.watch();
    this.#advice.value = "";
    const isDone = await task.run("Waiting for the inference…", async (_, signal) => {
      const inferred = await this.#inferred();
      signal.throwIfAborted();
      task.status.value = "Simulating colonies…";
      return (await ask(() => !signal.aborted, "fit_pose", source.files, settings, inferred)).study;
    });
    if (isDone) task.status.value = "Done.";
    return isDone;
  }

  async #fit() {
    if (!(await this.#run())) return;
    if (!this.element.contains(document.activeElement) && document.activeElement !== document.body) return;
    const heading = this.element.querySelector("h4");
    heading?.focus({ preventScroll: true });
    heading?.parentElement?.scrollIntoView();
  }
}
