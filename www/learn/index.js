/** The Learn tab: a row of lessons, and one simulator that each of them sets up in turn. */

import "./learn.css";
import { h } from "../dom.js";
import { forgetAll, recall, store } from "../storage.js";
import { Bench } from "./bench.js";
import { LessonView } from "./lesson.js";
import { LESSONS } from "./lessons/index.js";

/**
 * @param {HTMLElement} panel
 * @param {import("../app/main.js").App} app
 */
export function mount(panel, app) {
  const { navigation } = app;
  const bench = new Bench();
  const steps = LESSONS.map((lesson, index) =>
    h(
      "button",
      { type: "button", class: "quiet", onclick: () => choose(index) },
      h("span", { class: "step-number", "data-number": index + 1, "aria-hidden": "true" }),
      h("span", { class: "visually-hidden" }, `${index + 1} `),
      h("span", { class: "step-title" }, lesson.title),
      h("span", { class: "visually-hidden step-done" }, ", finished"),
    ),
  );
  const views = LESSONS.map((lesson, index) => {
    const next = LESSONS[index + 1];
    const onclick = () => (next ? choose(index + 1) : app.openInSimulator(bench.element.scenario));
    const label = next ? `Next: ${next.title}` : "Open this run with all the controls";
    const onward = h("button", { type: "button", class: "primary", onclick }, label);
    /** @param {boolean} finished */
    const onProgress = (finished) => steps[index].classList.toggle("finished", finished);
    return new LessonView(lesson, bench, { onward, onProgress });
  });
  const recallAll = () => {
    for (const view of views) view.recall();
  };
  // The same site, in another tab of the browser.
  addEventListener("storage", recallAll);
  let shown = -1;

  const [task, outcome] = [h("div"), h("div")];
  const list = steps.map((step) => h("li", {}, step));
  const footer = storageNote(panel, () => {
    recallAll();
    show(shown);
  });
  panel.append(
    h("nav", { class: "steps", "aria-label": "Lessons" }, h("ol", {}, list)),
    h(
      "div",
      { class: "lesson" },
      task,
      h("div", { class: "lesson-bench" }, bench.element),
      h("div", {}, outcome, footer),
    ),
  );

  /** @param {number} chosen */
  function show(chosen) {
    shown = chosen;
    for (const step of steps) step.removeAttribute("aria-current");
    steps[chosen].setAttribute("aria-current", "step");
    task.replaceChildren(views[chosen].task);
    outcome.replaceChildren(views[chosen].outcome);
    views[chosen].takeBench();
  }

  /** @param {number} chosen */
  function choose(chosen) {
    navigation.go(`learn/${LESSONS[chosen].id}`);
    task.querySelector("h2")?.focus();
  }

  /** Shows the lesson that the address names, or else the last one that was on show. */
  function follow() {
    if (navigation.tab !== "learn") return;
    const wanted = [navigation.place.split("/")[1], LESSONS[shown]?.id, recall("lesson"), LESSONS[0].id];
    const [chosen] = wanted.map((name) => LESSONS.findIndex(({ id }) => id === name)).filter((index) => index >= 0);
    navigation.rename(`learn/${LESSONS[chosen].id}`);
    if (chosen === shown) return;
    store("lesson", LESSONS[chosen].id);
    show(chosen);
    scrollTo(0, 0);
  }
  navigation.addEventListener("place", follow);
  follow();
}

/**
 * Says where the student's work is kept, and clears it. That can be undone until they go on.
 * @param {HTMLElement} panel
 * @param {() => void} onChange
 */
function storageNote(panel, onChange) {
  const [text, button] = [h("span", { role: "status" }), h("button", { type: "button" })];
  /** @type {(() => void) | undefined} */
  let undo;

  /** @param {typeof undo} way */
  function offer(way) {
    undo = way;
    text.textContent = undo ? "Your progress is cleared." : "Your progress is kept in this browser only.";
    button.textContent = undo ? "Undo" : "Clear my progress";
  }
  offer(undefined);

  button.addEventListener("click", () => {
    undo?.();
    offer(undo ? undefined : forgetAll());
    onChange();
  });
  panel.addEventListener("input", () => undo && offer(undefined));
  return h("p", { class: "row muted lesson-storage" }, text, button);
}
