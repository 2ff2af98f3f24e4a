/** The Learn tab: a row of lessons, and one simulator that each of them sets up in turn. */

import "./learn.css";
import { signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { forgetAll, recall, store } from "../storage.js";
import { button, showing } from "../view.js";
import { Bench } from "./bench.js";
import { LessonView } from "./lesson.js";
import { LESSONS } from "./lessons/index.js";

/**
 * @param {HTMLElement} panel
 * @param {import("../app/main.js").App} app
 */
export function mount(panel, { navigation, openInSimulator }) {
  const bench = new Bench();
  const last = button("Open this run with all the controls", () => openInSimulator(bench.element.scenario), "primary");
  const views = LESSONS.map((lesson, index) => {
    const next = LESSONS[index + 1];
    return new LessonView(lesson, bench, next ? button(`Next: ${next.title}`, () => choose(next.id), "primary") : last);
  });
  const shown = signal(/** @type {LessonView | undefined} */ (undefined));
  /** Puts back the progress that was cleared, until the student goes on. */
  const undo = signal(/** @type {(() => void) | undefined} */ (undefined));

  /** @param {string} id */
  function choose(id) {
    navigation.go(`learn/${id}`);
    panel.querySelector("h2")?.focus();
  }

  function recallAll() {
    for (const view of views) view.recall();
  }

  function clearOrUndo() {
    undo.value?.();
    undo.value = undo.value ? undefined : forgetAll();
    recallAll();
    shown.value?.takeBench();
  }

  /** Shows the lesson that the address names, or else the last one that was on show. */
  function follow() {
    if (navigation.tab !== "learn") return;
    const wanted = [navigation.place.split("/")[1], shown.value?.lesson.id, recall("lesson"), LESSONS[0].id];
    const [view] = wanted.flatMap((id) => views.filter(({ lesson }) => lesson.id === id));
    navigation.rename(`learn/${view.lesson.id}`);
    if (view === shown.value) return;
    store("lesson", view.lesson.id);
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
  const view = () => html`
    <nav class="steps" aria-label="Lessons"><ol class="row">${views.map(step)}</ol></nav>
    <div class="lesson stack">
      ${shown.value?.task}
      <div class="lesson-bench">${bench.element}</div>
      <div>
        ${shown.value?.outcome}
        <p class="row muted lesson-storage">
          <span role="status">Your progress is ${undo.value ? "cleared" : "kept in this browser only"}.</span>
          ${button(undo.value ? "Undo" : "Clear my progress", clearOrUndo)}
        </p>
      </div>
    </div>`;

  showing(panel, view).addEventListener("input", () => {
    undo.value = undefined;
  });
  // The same site, in another tab of the browser.
  addEventListener("storage", recallAll);
  navigation.addEventListener("place", follow);
  follow();
}
