/** A student's work in all the lessons, as one HTML file to read or print. It has no script, and loads nothing. */

import { thisRelease } from "#wasm/web";
import { complete } from "../../api/scenario.js";
import { h } from "../../dom.js";
import { fragmentOf, sharedAddress } from "../../share/link.js";
import { LESSONS } from "../lessons/index.js";
import { paceOf } from "../lessons/parts.js";
import { conclusionOf, ownTrial, resultsOf } from "../work.js";
import style from "./report.css?inline";

/**
 * @import { Lesson, Result, Trial } from "../lessons/parts.js"
 * @import { Progress } from "../progress.js"
 * @import { Work } from "../work.js"
 */

/** @param {Progress} progress */
export function summaryOf(progress) {
  const finished = LESSONS.filter((lesson) => resultsOf(lesson, progress.of(lesson)));
  return `${finished.length} of ${LESSONS.length} lessons finished`;
}

/**
 * @param {Progress} progress
 * @param {string} name the student's, or none
 */
export function reportOf(progress, name) {
  const title = "cellsort lessons";
  const date = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
  const head = h(
    "head",
    {},
    h("meta", { charset: "utf-8" }),
    h("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    h("title", {}, name ? `${title}: ${name}` : title),
    h("link", { rel: "icon", href: "data:," }),
    h("style", {}, style),
  );
  const header = h(
    "header",
    {},
    h("h1", {}, title),
    name && h("p", { class: "name", dir: "auto" }, name),
    h("p", { class: "muted" }, `${summaryOf(progress)} · ${date} · cellsort ${thisRelease()}`),
  );
  const sections = LESSONS.map((lesson, index) => sectionOf(lesson, index + 1, progress.of(lesson)));
  const page = h("html", { lang: "en" }, head, h("body", {}, header, h("main", {}, sections)));
  return `<!doctype html>\n${page.outerHTML}\n`;
}

/** @type {(lesson: Lesson, number: number, work: Work) => HTMLElement} */
function sectionOf(lesson, number, work) {
  const [results, prediction] = [resultsOf(lesson, work), lesson.choices[work.predicted]];
  const conclusion = results && conclusionOf(lesson, results, work.predicted);
  const unfinished = prediction ? "Not finished" : "Not done";
  const heading = h(
    "div",
    { class: "heading" },
    h("h2", {}, `${number}. ${lesson.title}`),
    h("p", { class: `mark ${conclusion?.tone ?? "muted"}` }, conclusion?.verdict ?? unfinished),
  );
  if (!prediction) return h("section", { class: "not-done" }, heading);
  /** @type {(term: string, words: string | undefined) => HTMLElement[]} */
  const entry = (term, words) => (words ? [h("dt", {}, term), h("dd", {}, words)] : []);
  return h(
    "section",
    {},
    heading,
    h("p", { class: "question" }, lesson.question),
    h("dl", {}, entry("Predicted", prediction), entry("Found", conclusion?.found)),
    work.locked && tableOf(lesson, work),
    conclusion && h("p", {}, conclusion.finding),
  );
}

/** @type {(lesson: Lesson, work: Work) => HTMLElement} */
function tableOf(lesson, { results, ownRuns = [] }) {
  const { columns, trials, describe } = lesson;
  const headings = ["Run", ...columns.map(({ heading }) => heading), "Link"];
  /** @type {(label: string, trial: Trial, result: Result | undefined) => HTMLElement} */
  function row(label, trial, result) {
    const link = result && h("a", { href: linkTo(lesson, trial, result), "aria-label": `Replay: ${label}` }, "Replay");
    const cells = columns.map(({ show }) => h("td", {}, result ? show(result) : "–"));
    return h("tr", {}, h("th", { scope: "row" }, label), cells, h("td", {}, link ?? "not run"));
  }
  const own = ownRuns.map(({ scenario, result }) => row(describe(scenario), ownTrial(lesson, scenario), result));
  const ownHeading = h("tr", {}, h("th", { scope: "rowgroup", colspan: headings.length }, "Own settings"));
  return h(
    "table",
    {},
    h("thead", {}, h("tr", {}, ...headings.map((heading) => h("th", { scope: "col" }, heading)))),
    h("tbody", {}, ...trials.map((trial) => row(trial.label, trial, results[trial.label]))),
    own.length > 0 && h("tbody", {}, ownHeading, own),
  );
}

/**
 * It names the release that made the result, since another may give a random run other paths.
 * @type {(lesson: Lesson, trial: Trial, result: Result) => string}
 */
function linkTo({ plots }, trial, { time: until, release }) {
  return sharedAddress(
    "",
    fragmentOf({ scenario: complete(trial.scenario), until, speed: paceOf(trial), plots, release }),
  );
}
