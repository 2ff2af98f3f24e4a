/** The Learn tab: a row of lessons, and one simulator that each of them sets up in turn. */

import "./learn.css";
import { signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { ignoreRepeats } from "../press.js";
import { button, showing } from "../view.js";
import { Bench } from "./bench.js";
import { openHandIn } from "./hand-in/dialog.js";
import { LessonView } from "./lesson.js";
import { LESSONS } from "./lessons/index.js";
import { Progress } from "./progress.js";

const REFUSED =
  "This browser's storage is full or blocked, so your progress will be lost when you reload or leave this page. " +
  "Hand in your work before then, at the end of any lesson.";
const RUN_REFUSED = "The storage for its runs is full or blocked, so a reload would start this one again.";

/**
 * @param {HTMLElement} panel
 * @param {import("../app/main.js").App} app
 */
export function mount(panel, { navigation, openInSimulator }) {
  const [progress, bench] = [new Progress(), new Bench()];
  const last = button("Open this run with all the controls", () => openInSimulator(bench.element.scenario), "primary");
  const views = LESSONS.map((lesson, index) => {
    const next = LESSONS[index + 1];
    const onward = next ? button(`Next: ${next.title}`, () => choose(next.id), "primary") : last;
    return new LessonView(lesson, progress, bench, onward);
  });
  const shown = signal(/** @type {LessonView | undefined} */ (undefined));
  /** Puts back the progress that was cleared, until the student goes on. */
  const undo = signal(/** @type {(() => void) | undefined} */ (undefined));

  /** @param {string} id */
  function choose(id) {
    navigation.go(`learn/${id}`);
    panel.querySelector("h2")?.focus();
  }

  const handIn = ignoreRepeats(() => openHandIn(progress, bench.element));

  function clear() {
    const putBacks = [bench.clear(), progress.clear()];
    return () => {
      for (const putBack of putBacks) putBack();
    };
  }

  function clearOrUndo() {
    undo.value?.();
    undo.value = undo.value ? undefined : clear();
    shown.value?.takeBench();
  }

  /** Shows the lesson that the address names, or else the last one that was on show. */
  function follow() {
    bench.isOnShow = navigation.tab === "learn";
    if (navigation.tab !== "learn") return;
    const wanted = [navigation.place.split("/")[1], shown.value?.lesson.id, progress.place, LESSONS[0].id];
    const [view] = wanted.flatMap((id) => views.filter(({ lesson }) => lesson.id === id));
    navigation.rename(`learn/${view.lesson.id}`);
    if (view === shown.value) return;
    progress.place = view.lesson.id;
    shown.value = view;
    view.takeBench();
    scrollTo(0, 0);
  }

  /** @type {(view: LessonView, index: number) => unknown} */
  const step = ({ lesson, results }, index) => html`
    <li class="bar">
      <button type="button" class="quiet" aria-current=${lesson === shown.value?.lesson ? "step" : nothing}
        @click=${() => choose(lesson.id)}>
        <span class="step-number ${results ? "finished" : ""}" aria-hidden="true">${results ? "✓" : index + 1}</span>
        <span class="visually-hidden">${index + 1} </span>
        <span class="step-title">${lesson.title}</span>${results && html`<span class="visually-hidden">, finished</span>`}
      </button>
    </li>`;
  function storageView() {
    const state = undo.value ? "cleared" : progress.isKept ? "kept in this browser only" : "not being kept";
    return html`
      <p class="row muted lesson-storage">
        <span role="status">Your progress is ${state}. ${progress.isKept && !bench.isKept ? RUN_REFUSED : nothing}</span>
        ${button("Hand in my work", handIn)}
        ${button(undo.value ? "Undo" : "Clear my progress", ignoreRepeats(clearOrUndo))}
      </p>`;
  }
  const view = () => html`
    <nav class="steps" aria-label="Lessons"><ol class="row">${views.map(step)}</ol></nav>
    <div class="lesson stack">
      <div>
        ${shown.value?.task}
        <div role="alert">${progress.isKept ? nothing : html`<p class="note warn refused">${REFUSED}</p>`}</div>
      </div>
      <div class="lesson-bench">${bench.element}</div>
      <div>
        ${shown.value?.outcome}
        ${storageView()}
      </div>
    </div>`;

  showing(panel, view).addEventListener("input", () => {
    undo.value = undefined;
  });
  navigation.addEventListener("place", follow);
  follow();
}
