/** One lesson on the page: predict, try, and an answer made from what the runs measured. */

import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { h } from "../dom.js";
import { observe } from "../element/state/signals.js";
import { store } from "../storage.js";
import { showing } from "../view.js";
import mathematics from "./mathematics.html";
import { keyOf, recallWork } from "./work.js";

/** @import { Lesson, Result, Trial } from "./lessons/parts.js" */

const OWN = "Your settings";
const MATHEMATICS = new DOMParser().parseFromString(mathematics, "text/html");

export class LessonView {
  /** @type {unknown} what is said of the latest run */
  status;
  /** @type {Promise<unknown> | undefined} */
  #latestRun;

  /**
   * @param {Lesson} lesson
   * @param {import("./bench.js").Bench} bench
   * @param {unknown} onward leads to what comes next
   */
  constructor(lesson, bench, onward) {
    this.lesson = lesson;
    this.bench = bench;
    this.work = recallWork(lesson);
    observe(this, "work", "status");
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

  /** The results of the lesson's own runs, once all are in. */
  get results() {
    const results = this.lesson.trials.map(({ label }) => this.work.results[label]);
    return results.every(Boolean) ? results : undefined;
  }

  /** Takes on the work as it is stored, after something else has changed that. */
  recall() {
    this.work = recallWork(this.lesson);
    this.status = undefined;
  }

  /** Sets the simulator up as the student left it. */
  takeBench() {
    this.bench.setUp(this.lesson, this.work, (change) => this.#note(change));
  }

  /** @param {Partial<import("./work.js").Work>} change */
  #note(change) {
    // A result goes with the settings that gave it.
    if (change.own) delete this.work.results[OWN];
    this.work = { ...this.work, ...change };
    store(keyOf(this.lesson), this.work);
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
          ${trials.map((trial) => this.#rowView(trial.label, () => trial))}
          ${this.results && this.#rowView(OWN, () => this.#ownTrial())}
        </tbody>
      </table>
      <p class="muted run-status" role="status">${this.status}</p>`;
  }

  /** @type {(choice: string, predicted: number) => unknown} */
  #choiceView(choice, predicted) {
    const predict = () => {
      this.status = undefined;
      this.#note({ predicted });
    };
    return html`<label class="bar"><input type="radio" name=${this.lesson.id} @change=${predict}
      .checked=${live(predicted === this.work.predicted)}>${choice}</label>`;
  }

  /**
   * A button that makes a run, and a cell for each thing that it measures.
   * @type {(label: string, trial: () => Trial) => unknown}
   */
  #rowView(label, trial) {
    const result = this.work.results[label];
    const cells = this.lesson.columns.map(({ show }) => html`<td>${result ? show(result) : "–"}</td>`);
    return html`<tr><th scope="row"><button type="button" class=${result ? "measured" : nothing}
      aria-label="Run: ${label}" @click=${() => this.#run(trial())}>${label}</button></th>${cells}</tr>`;
  }

  /** @returns {Trial} */
  #ownTrial() {
    const [{ trials, ownStart }, { element }] = [this.lesson, this.bench];
    const settings = this.work.own ?? element.scenario;
    const own = { ...settings, start: ownStart?.(element.state().start) ?? settings.start };
    this.#note({ own });
    return { label: OWN, scenario: own, hours: trials[trials.length - 1].hours };
  }

  /** @param {Trial} trial */
  async #run(trial) {
    if (this.work.predicted < 0) {
      this.status = "Make a prediction first. A wrong one teaches just as much.";
      this.task.querySelector("input")?.focus();
      return;
    }
    this.#note({ locked: true });
    this.status = `Running ${trial.hours} hours…`;
    const run = this.bench.run(trial);
    this.#latestRun = run;
    const result = await run;
    if (run !== this.#latestRun) return;
    if (result) this.#record(trial, result);
    else this.status = "That run was changed or cut short, so it was not measured.";
  }

  /** @type {(trial: Trial, result: Result) => void} */
  #record({ label }, result) {
    this.#note({ results: { ...this.work.results, [label]: result } });
    const readings = this.lesson.columns.map(({ heading, show }) => `${heading} ${show(result)}.`).join(" ");
    const done = label !== OWN && this.results ? "All runs are in. See below for what you found." : "";
    this.status = html`<span class="visually-hidden">${`${label}. ${readings} `}</span>${done}`;
  }
}

/** @type {(lesson: Lesson, results: Result[], predicted: number, onward: unknown) => unknown} */
function answerView(lesson, results, predicted, onward) {
  const found = lesson.judge(results);
  const [tone, verdict] = found === predicted ? ["good", "As you predicted"] : ["warn", "Not what you predicted"];
  const disturbed = "Undisturbed runs end otherwise. If you moved a cell on the way, make that run again.";
  return html`
    <div class="answer">
      <h3>What you found</h3>
      <p class="note ${tone}"><strong>${verdict}. ${lesson.choices[found]}. </strong>${lesson.finding(results)}</p>
      ${(found === lesson.explained ? lesson.reason : [disturbed]).map(paragraph)}
      <p class="note"><strong>Go further. </strong>${lesson.further}</p>
      ${onward}
    </div>`;
}

/** @param {string} text in which *stars* mark a new term */
function paragraph(text) {
  const pieces = text.split(/(?<!\w)\*([^*]+)\*/);
  return html`<p>${pieces.map((piece, index) => (index % 2 ? html`<dfn>${piece}</dfn>` : piece))}</p>`;
}
