/** One lesson on the page: predict, try, and an answer made from what the runs measured. */

import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { complete, isSame } from "../api/scenario.js";
import { h } from "../dom.js";
import { observe } from "../element/state/signals.js";
import { ignoreRepeats } from "../press.js";
import { button, showing } from "../view.js";
import mathematics from "./mathematics.html";
import { conclusionOf, OWN, ownTrial, resultsOf, withResult } from "./work.js";

/**
 * @import { Scenario } from "../cellsort.js"
 * @import { Lesson, Result, Trial } from "./lessons/parts.js"
 */

const MATHEMATICS = new DOMParser().parseFromString(mathematics, "text/html");

export class LessonView {
  /** @type {unknown} what is said while no run is under way */
  status;
  /** @type {Scenario | undefined} the student's settings that the latest run has replaced, with the start of that run */
  replaced;

  /**
   * @param {Lesson} lesson
   * @param {import("./progress.js").Progress} progress
   * @param {import("./bench.js").Bench} bench
   * @param {unknown} onward leads to what comes next
   */
  constructor(lesson, progress, bench, onward) {
    this.lesson = lesson;
    this.progress = progress;
    this.bench = bench;
    observe(this, "status", "replaced");
    const formulas = [...(MATHEMATICS.getElementById(lesson.id)?.children ?? [])];
    /** What stands before the simulator. */
    this.task = showing(h("div"), () => this.#taskView());
    /** What stands after it. */
    this.outcome = showing(
      h("div"),
      () => html`
        ${this.results && answerView(lesson, this.results, this.work.predicted, onward)}
        <details class="mathematics"><summary>The mathematics</summary>${formulas}</details>`,
    );
  }

  get work() {
    return this.progress.of(this.lesson);
  }

  get results() {
    return resultsOf(this.lesson, this.work);
  }

  /** Sets the simulator up as the student left it. */
  takeBench() {
    this.status = this.replaced = undefined;
    this.bench.setUp(this);
  }

  /** @param {Partial<import("./work.js").Work>} change */
  note(change) {
    this.progress.note(this.lesson, change);
  }

  /** @type {(trial: Trial, result: Result) => void} */
  record(trial, result) {
    // Another tab of the browser may have cleared the prediction meanwhile.
    if (!this.work.locked) return;
    const wasFinished = Boolean(this.results);
    this.note(withResult(this.work, trial, result));
    const readings = this.lesson.columns.map(({ heading, show }) => `${heading} ${show(result)}.`).join(" ");
    const done = this.results && !wasFinished ? "All runs are in. See below for what you found." : "";
    this.status = html`<span class="visually-hidden">${`${trial.label}. ${readings} `}</span>${done}`;
  }

  #taskView() {
    const { title, story, question, choices, columns, trials } = this.lesson;
    const headings = columns.map(({ heading }) => html`<th scope="col">${heading}</th>`);
    return html`
      <h2 tabindex="-1">${title}</h2>
      ${story.map(paragraph)}
      <fieldset class="prediction" ?disabled=${this.work.locked}>
        <legend><h3>Predict</h3>${question}</legend>
        ${choices.map((choice, index) => this.#choiceView(choice, index))}
      </fieldset>
      <h3>Try it</h3>
      <table>
        <thead><tr><th scope="col">Run</th>${headings}</tr></thead>
        <tbody>
          ${trials.map((trial) => this.#trialRow(trial))}
          ${this.results && this.#ownRows()}
        </tbody>
      </table>
      <p class="muted run-status" role="status">${this.#statusView()}</p>
      <div class="replaced" aria-live="polite">${this.replaced && this.#replacedView(this.replaced)}</div>`;
  }

  /** @type {(choice: string, predicted: number) => unknown} */
  #choiceView(choice, predicted) {
    const predict = () => {
      this.status = undefined;
      this.note({ predicted });
    };
    return html`<label class="bar"><input type="radio" name=${this.lesson.id} @change=${predict}
      .checked=${live(predicted === this.work.predicted)}>${choice}</label>`;
  }

  /** @param {Trial} trial */
  #trialRow(trial) {
    const result = this.work.results[trial.label];
    const run = runButton(trial.label, () => this.#runTrial(trial), result && "measured");
    return html`<tr><th scope="row">${run}</th>${this.#cells(result)}</tr>`;
  }

  /** The button that runs what the sliders show, and under it each run that it has made. */
  #ownRows() {
    const { columns, describe } = this.lesson;
    const rows = this.work.ownRuns?.map(
      ({ scenario, result }) =>
        html`<tr class="own-run"><th scope="row">${describe(scenario)}</th>${this.#cells(result)}</tr>`,
    );
    return html`<tr><th colspan=${1 + columns.length}>${runButton(OWN, () => this.#runOwn())}</th></tr>${rows}`;
  }

  /** @param {Result | undefined} result */
  #cells(result) {
    return this.lesson.columns.map(({ show }) => html`<td>${result ? show(result) : "–"}</td>`);
  }

  #statusView() {
    const { attempt } = this.bench;
    if (!attempt) return this.status;
    return {
      running: `Running ${attempt.trial.hours} hours…`,
      paused: "Paused. Press Play to finish this run.",
      changed: "This run was changed, so it is not measured. Undo the change, or make the run again.",
    }[attempt.state];
  }

  /** @param {Scenario} own */
  #replacedView(own) {
    const run = ignoreRepeats(() => this.#runOwn(own));
    const offer = this.results && html`<br>${button("Run it with your settings", run)}`;
    return html`<p class="note">That button put the lesson's settings back on the sliders. With yours, the run is:
      <em>${this.lesson.describe(own)}</em>.${offer}</p>`;
  }

  /** @param {Trial} trial */
  async #runTrial(trial) {
    if (this.work.predicted < 0) {
      this.status = "Make a prediction first. A wrong one teaches just as much.";
      this.task.querySelector("input")?.focus();
      return;
    }
    this.note({ locked: true });
    if (!(await this.bench.isReadyFor(this))) return;
    const { settings } = this.bench;
    const isOwn = !this.lesson.trials.some((it) => isSame(startingAs(it, settings), complete(it.scenario)));
    this.#run(trial, isOwn ? startingAs(trial, settings) : undefined);
  }

  /** @param {Scenario} [own] unless it is what the sliders show */
  async #runOwn(own) {
    if (!(await this.bench.isReadyFor(this))) return;
    const { settings, element } = this.bench;
    // The button that was pressed goes, and must not take the focus with it.
    if (own) this.task.querySelector(/** @type {"button"} */ ("th[colspan] button"))?.focus({ preventScroll: true });
    own ??= { ...settings, start: this.lesson.ownStart?.(element.state().start) ?? settings.start };
    this.note({ own });
    this.#run(ownTrial(this.lesson, own));
  }

  /** @type {(trial: Trial, replaced?: Scenario) => void} */
  #run(trial, replaced) {
    Object.assign(this, { status: undefined, replaced });
    this.bench.run(trial);
  }
}

/**
 * These settings, for the cells that a run of the lesson starts with.
 * @type {(trial: Trial, settings: Scenario) => Scenario}
 */
function startingAs(trial, { dimensions: _, ...settings }) {
  const { dimensions, start, types } = complete(trial.scenario);
  const counted = settings.types.map((type, p) => ({ ...type, count: types[p].count }));
  return { ...settings, ...(dimensions && { dimensions }), start, types: counted };
}

/** @type {(label: string, run: () => void, look?: string) => unknown} */
const runButton = (label, run, look) =>
  html`<button type="button" class=${look ?? nothing} aria-label="Run: ${label}" @click=${run}>${label}</button>`;

/** @type {(lesson: Lesson, results: Result[], prediction: number, onward: unknown) => unknown} */
function answerView(lesson, results, prediction, onward) {
  const { tone, verdict, predicted, found, finding } = conclusionOf(lesson, results, prediction);
  return html`
    <div class="answer">
      <h3>What you found</h3>
      <div class="conclusion note ${tone}">
        <p><strong>${verdict}</strong></p>
        <dl>${predicted === found ? nothing : html`<dt>You predicted</dt><dd>${predicted}</dd>`}<dt>You found</dt><dd>${found}</dd></dl>
        <p>${finding}</p>
      </div>
      ${lesson.reason.map(paragraph)}
      <p class="note further"><strong>Go further. </strong>${lesson.further}</p>
      ${onward}
    </div>`;
}

/** @param {string} text in which *stars* mark a new term */
function paragraph(text) {
  const pieces = text.split(/(?<!\w)\*([^*]+)\*/);
  return html`<p>${pieces.map((piece, index) => (index % 2 ? html`<dfn>${piece}</dfn>` : piece))}</p>`;
}
