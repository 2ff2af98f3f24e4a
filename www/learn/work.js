/** What a student has done in one lesson. */

import { complete, isSame } from "../api/scenario.js";

/**
 * @import { Scenario } from "../cellsort.js"
 * @import { Lesson, Result, Trial } from "./lessons/parts.js"
 */

/**
 * It is replaced on each change, never altered.
 * @typedef {object} Work
 * @property {number} predicted the index of a choice, or -1
 * @property {boolean} locked whether a run has begun, after which the prediction stands
 * @property {Record<string, Result>} results by the label of the run
 * @property {OwnRun[]} [ownRuns] from the oldest on
 * @property {Scenario} [own] the settings that the student last made
 * @property {number} [speed] one that the student has set
 *
 * @typedef {{scenario: Scenario, result: Result}} OwnRun
 */

/** The label of any run of the student's own settings. */
export const OWN = "Your settings";
/** Beyond so many in a lesson, the oldest go. */
const MOST_OWN_RUNS = 20;

/** @type {Work} */
export const NO_WORK = { predicted: -1, locked: false, results: {} };

/**
 * Work that this lesson cannot show, as after an edit by hand, counts as none.
 * @param {Lesson} lesson
 * @param {any} stored
 * @returns {Work}
 */
export function readWork({ choices, columns, describe }, stored) {
  if (!stored) return NO_WORK;
  try {
    /** @type {Work} */
    const work = { ...NO_WORK, ...stored };
    // Release 0.2 kept one run of the student's own among the results, with its settings in `own`.
    const { [OWN]: result, ...results } = work.results;
    const runs = work.ownRuns ?? (result && work.own ? [{ scenario: work.own, result }] : []);
    const ownRuns = runs.map((run) => ({ ...run, scenario: complete(run.scenario) }));
    const own = work.own && complete(work.own);
    const all = [...Object.values(results), ...ownRuns.map((run) => run.result)];
    const readings = all.flatMap((result) => columns.map(({ show }) => show(result)));
    const words = [...readings, ...ownRuns.map((run) => describe(run.scenario))];
    const whole = all.every((result) => result.stability) && !/NaN/.test(words.join());
    return whole && (work.predicted in choices || !work.locked) ? { ...work, results, ownRuns, own } : NO_WORK;
  } catch {
    return NO_WORK;
  }
}

/**
 * The results of the lesson's own runs, once all are in.
 * @type {(lesson: Lesson, work: Work) => Result[] | undefined}
 */
export function resultsOf({ trials }, work) {
  const results = trials.map(({ label }) => work.results[label]);
  return results.every(Boolean) ? results : undefined;
}

/**
 * What a run that has been measured changes in the work.
 * @type {(work: Work, trial: Trial, result: Result) => Partial<Work>}
 */
export function withResult({ results, ownRuns = [] }, trial, result) {
  if (trial.label !== OWN) return { results: { ...results, [trial.label]: result } };
  const scenario = complete(trial.scenario);
  const others = ownRuns.filter((run) => !isSame(run.scenario, scenario));
  return { ownRuns: [...others, { scenario, result }].slice(-MOST_OWN_RUNS) };
}

/**
 * A run of the student's own settings. It is as long as the lesson's last.
 * @type {(lesson: Lesson, scenario: Scenario) => Trial}
 */
export const ownTrial = ({ trials }, scenario) => ({ label: OWN, scenario, hours: trials[trials.length - 1].hours });

/**
 * The prediction beside what the runs have shown, in words.
 * @param {Lesson} lesson
 * @param {Result[]} results
 * @param {number} predicted
 */
export function conclusionOf({ choices, judge, finding }, results, predicted) {
  const found = judge(results);
  const [tone, verdict] = found === predicted ? ["good", "As you predicted"] : ["warn", "Not what you predicted"];
  return { tone, verdict, predicted: choices[predicted], found: choices[found], finding: finding(results) };
}
