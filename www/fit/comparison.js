// Compares the conditions of the table on show, if it has any.

import "./comparison.css";
import { effect, signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { h } from "../dom.js";
import { download } from "../download.js";
import { withCode } from "../element/format.js";
import { button, showing } from "../view.js";
import { downloads, panelsView, warningList } from "./parts.js";
import { ask } from "./reader.js";
import { Task } from "./task.js";

/** @typedef {import("../generated/lab.js").Settings} Settings */
/** @typedef {import("./index.js").Shown} Shown */
/** @typedef {{ control?: string, isCancelled: boolean }} Kept What a reload needs besides the answers. */

/** @type {(question: Settings) => Settings} A comparison takes all frames, whichever is on show. */
const ofAllFrames = (question) => ({
  ...question,
  choices: { ...question.choices, frame: undefined },
  pool: undefined,
  interval: undefined,
});

export class ComparisonCard {
  task = new Task("comparison_outcome", { label: "Start again", progress: "Comparison" }, () => this.#compare());
  card = h("section", { class: "card fit-comparison", "aria-labelledby": "fit-comparison-name", hidden: true });
  /** The table, if it has conditions. */
  #shown = signal(/** @type {Shown | undefined} */ (undefined));
  /** The condition that the user has chosen to compare the others with. */
  #control = signal(/** @type {string | undefined} */ (undefined));
  /** The settings that the card is about, be it under way, answered or cancelled. */
  #asked = "";
  #startsCancelled = false;

  constructor() {
    const { task } = this;
    showing(this.card, () => this.#view());
    effect(() => {
      if (task.outcome.value && document.activeElement === task.button) {
        this.card.querySelector("h3")?.focus({ preventScroll: true });
      }
      task.bar.hidden = Boolean(task.outcome.value);
      this.card.hidden = !this.#shown.value;
    });
  }

  /** @returns {Kept} */
  get kept() {
    return { control: this.#control.value, isCancelled: this.task.state.value === "cancelled" };
  }

  /** @param {Kept | undefined} kept */
  restore(kept) {
    [this.#control.value, this.#startsCancelled] = [kept?.control, kept?.isCancelled ?? false];
  }

  /**
   * Starts a comparison, unless the card is about this very question.
   * @param {Shown} shown
   */
  ask(shown) {
    const { reading, question } = shown;
    this.keepOnly(question);
    this.#shown.value = reading.conditions.length > 1 && !reading.problem ? shown : undefined;
    if (!this.#shown.value) return this.#forget();
    if (this.#asked) return;
    this.#asked = JSON.stringify(ofAllFrames(question));
    if (this.#startsCancelled) this.task.cancel();
    else this.#compare();
    this.#startsCancelled = false;
  }

  /**
   * Drops the work if it is for another question. Any answer stays faint until the next, so that nothing moves.
   * @param {Settings} question
   */
  keepOnly(question) {
    if (JSON.stringify(ofAllFrames(question)) === this.#asked) return;
    this.task.outdate();
    this.#asked = "";
  }

  clear() {
    this.#forget();
    this.#shown.value = undefined;
    this.restore(undefined);
  }

  #forget() {
    this.task.outdate();
    [this.task.result.value, this.#asked] = [undefined, ""];
  }

  #compare() {
    if (!this.#shown.value || !this.#asked) return;
    const { source, question, reading } = this.#shown.value;
    const control = reading.conditions.find(({ name }) => name === this.#control.value)?.name;
    this.task.isStale.value = true;
    this.task.run("Reading the cells…", (_, signal) =>
      ask(() => !signal.aborted, "comparison_pose", source.files, ofAllFrames(question), control),
    );
  }

  #view() {
    const [{ task }, result] = [this, this.task.result.value];
    if (!this.#shown.value) return nothing;
    const [outcome, isStale] = [result?.outcome, Boolean(result) && task.isStale.value];
    const sentence = outcome && html`<p class="fit-finding">${withCode(outcome.report.headline, outcome.names)}</p>`;
    return html`
      <div class="row">
        <h3 id="fit-comparison-name" tabindex="-1">Comparison of conditions</h3>
        ${outcome && this.#controlMenu(outcome.report.conditions[0].name)}
      </div>
      ${task.bar}
      <div role="status" ?inert=${isStale}>${sentence}</div>
      ${task.failure}
      <div ?inert=${isStale}>${result && this.#evidence(result)}</div>`;
  }

  /** @param {string} first the condition that the answer on show takes for the control */
  #controlMenu(first) {
    const names = this.#shown.value?.reading.conditions.map(({ name }) => name) ?? [];
    const chosen = names.find((name) => name === this.#control.value) ?? first;
    /** @param {Event} event */
    const choose = ({ target }) => {
      this.#control.value = /** @type {HTMLSelectElement} */ (target).value;
      this.#compare();
    };
    const options = names.map((name) => html`<option value=${name} .selected=${name === chosen}>${name}</option>`);
    return html`
      <div class="row">
        <label class="muted" for="fit-control">Control</label>
        <select id="fit-control" @change=${choose}>${options}</select>
      </div>`;
  }

  /** @param {import("./task.js").Result<import("../generated/lab.js").ComparisonOutcome>} result */
  #evidence(result) {
    const { report, names, stem, csv, key } = result.outcome;
    const [json, figure] = downloads(stem, result, this.task.fail);
    const table = button("Download CSV", () => download(`${stem}.csv`, new Blob([csv], { type: "text/csv" })));
    return html`
      ${result.panels.length ? html`${panelsView(result.panels)}<p class="muted fit-assumptions">${key}</p>` : nothing}
      <div class="row fit-saving">${figure}${table}${json}</div>
      ${warningList("Warnings", report.warnings, names)}`;
  }
}
