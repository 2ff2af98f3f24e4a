/** One lesson on the page: predict, try, and an answer made from what the runs measured. */

import { h } from "../dom.js";
import mathematics from "./mathematics.html";
import { recallWork, storeWork } from "./work.js";

/**
 * @import { Bench } from "./bench.js"
 * @import { Lesson, Result, Trial } from "./lessons/parts.js"
 */

const OWN = "Your settings";

export class LessonView {
  /** What stands before the simulator. */
  task;
  /** What stands after it. */
  outcome;

  #lesson;
  #bench;
  #onProgress;
  #work;
  /** @type {Promise<unknown> | undefined} */
  #latestRun;
  #status = h("p", { class: "muted run-status", role: "status" });
  #answer = h("div");
  #choices;
  #prediction;
  #rows;
  /** The parts that wait for the answer. */
  #afterwards;

  /**
   * @param {Lesson} lesson
   * @param {Bench} bench
   * @param {{onward: HTMLElement, onProgress(finished: boolean): void}} course `onward` leads to what comes next
   */
  constructor(lesson, bench, { onward, onProgress }) {
    this.#lesson = lesson;
    this.#bench = bench;
    this.#onProgress = onProgress;
    this.#work = recallWork(lesson);
    this.#choices = lesson.choices.map((_, predicted) => {
      const onchange = () => {
        this.#status.replaceChildren();
        this.#note({ predicted });
      };
      return h("input", { type: "radio", name: lesson.id, onchange });
    });
    this.#prediction = h(
      "fieldset",
      { class: "prediction" },
      h("legend", {}, h("h3", {}, "Predict"), lesson.question),
      this.#choices.map((radio, index) => h("label", {}, radio, lesson.choices[index])),
    );

    const ownRow = this.#row(OWN, () => this.#ownTrial());
    this.#rows = [...lesson.trials.map((trial) => this.#row(trial.label, () => trial)), ownRow];
    const headings = ["Run", ...lesson.columns.map(({ heading }) => heading)];
    const head = h("tr", {}, ...headings.map((text) => h("th", { scope: "col" }, text)));
    const body = h("tbody", {}, ...this.#rows.map((row) => row.element));
    const table = h("table", {}, h("thead", {}, head), body);
    const further = h("p", { class: "note" }, h("strong", {}, "Go further. "), lesson.further);
    const answer = h("div", { class: "answer" }, this.#answer, further, onward);
    this.#afterwards = [ownRow.element, answer];

    const story = [h("h2", { tabindex: -1 }, lesson.title), ...lesson.story.map(paragraph)];
    this.task = h("div", {}, story, this.#prediction, h("h3", {}, "Try it"), table, this.#status);
    this.outcome = h("div", {}, answer, mathematicsView(lesson));
    this.#showWork();
  }

  /** Takes on the work as it is stored, after something else has changed that. */
  recall() {
    this.#work = recallWork(this.#lesson);
    this.#status.replaceChildren();
    this.#showWork();
  }

  /** Sets the simulator up as the student left it. */
  takeBench() {
    this.#bench.setUp(this.#lesson, this.#work, (change) => {
      // A result goes with the settings that gave it.
      if (change.own) delete this.#work.results[OWN];
      this.#note(change);
    });
  }

  /** The results of the lesson's own runs, once all are in. */
  get #allResults() {
    const results = this.#lesson.trials.map(({ label }) => this.#work.results[label]);
    return results.every(Boolean) ? results : undefined;
  }

  /** @param {Partial<import("./work.js").Work>} change */
  #note(change) {
    Object.assign(this.#work, change);
    storeWork(this.#lesson, this.#work);
    this.#showWork();
  }

  #showWork() {
    const [{ results, locked, predicted }, all] = [this.#work, this.#allResults];
    this.#prediction.disabled = locked;
    for (const [index, radio] of this.#choices.entries()) radio.checked = index === predicted;
    for (const { label, button, cells } of this.#rows) {
      const result = results[label];
      button.classList.toggle("measured", Boolean(result));
      for (const [index, { show }] of this.#lesson.columns.entries()) {
        cells[index].textContent = result ? show(result) : "–";
      }
    }
    this.#answer.replaceChildren(...(all ? answerView(this.#lesson, all, predicted) : []));
    for (const part of this.#afterwards) part.hidden = !all;
    this.#onProgress(Boolean(all));
  }

  /**
   * A button that makes a run, and a cell for each thing that it measures.
   * @param {string} label
   * @param {() => Trial} trial
   */
  #row(label, trial) {
    const cells = this.#lesson.columns.map(() => h("td"));
    const onclick = () => this.#run(trial());
    const button = h("button", { type: "button", "aria-label": `Run: ${label}`, onclick }, label);
    return { label, button, cells, element: h("tr", {}, h("th", { scope: "row" }, button), cells) };
  }

  /** @returns {Trial} */
  #ownTrial() {
    const [{ trials, ownStart }, { element }] = [this.#lesson, this.#bench];
    const settings = this.#work.own ?? element.scenario;
    const own = { ...settings, start: ownStart?.(element.state().start) ?? settings.start };
    delete this.#work.results[OWN];
    this.#note({ own });
    return { label: OWN, scenario: own, hours: trials[trials.length - 1].hours };
  }

  /** @param {Trial} trial */
  async #run(trial) {
    if (this.#work.predicted < 0) {
      this.#status.textContent = "Make a prediction first. A wrong one teaches just as much.";
      this.#choices[0].focus();
      return;
    }
    this.#note({ locked: true });
    this.#status.textContent = `Running ${trial.hours} hours…`;
    const run = this.#bench.run(trial);
    this.#latestRun = run;
    const result = await run;
    if (run !== this.#latestRun) return;
    if (result) this.#record(trial, result);
    else this.#status.textContent = "That run was changed or cut short, so it was not measured.";
  }

  /**
   * @param {Trial} trial
   * @param {Result} result
   */
  #record({ label }, result) {
    const readings = this.#lesson.columns.map(({ heading, show }) => `${heading} ${show(result)}.`).join(" ");
    this.#status.replaceChildren(h("span", { class: "visually-hidden" }, `${label}. ${readings} `));
    this.#note({ results: { ...this.#work.results, [label]: result } });
    if (label !== OWN && this.#allResults) this.#status.append("All runs are in. See below for what you found.");
  }
}

/**
 * @param {Lesson} lesson
 * @param {Result[]} results
 * @param {number} predicted
 */
function answerView(lesson, results, predicted) {
  const found = lesson.judge(results);
  const [tone, verdict] = found === predicted ? ["good", "As you predicted"] : ["warn", "Not what you predicted"];
  const headline = h("strong", {}, `${verdict}. ${lesson.choices[found]}. `);
  const reason =
    found === lesson.explained
      ? lesson.reason
      : ["Undisturbed runs end otherwise. If you moved a cell on the way, make that run again."];
  return [
    h("h3", {}, "What you found"),
    h("p", { class: `note ${tone}` }, headline, lesson.finding(results)),
    ...reason.map(paragraph),
  ];
}

/** @param {Lesson} lesson */
function mathematicsView({ id }) {
  const section = new DOMParser().parseFromString(mathematics, "text/html").getElementById(id);
  return h("details", { class: "mathematics" }, h("summary", {}, "The mathematics"), [...(section?.children ?? [])]);
}

/** @param {string} text in which *stars* mark a new term */
function paragraph(text) {
  const pieces = text.split(/(?<!\w)\*([^*]+)\*/);
  return h("p", {}, ...pieces.map((piece, index) => (index % 2 ? h("dfn", {}, piece) : piece)));
}
