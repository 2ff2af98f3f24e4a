/** What a student has done in one lesson. It is stored in their browser as it changes. */

import { recall } from "../storage.js";

/**
 * @import { Scenario } from "../cellsort.js"
 * @import { Lesson, Result } from "./lessons/parts.js"
 */

/**
 * @typedef {object} Work
 * @property {number} predicted the index of a choice, or -1
 * @property {boolean} locked whether a run has begun, after which the prediction stands
 * @property {Record<string, Result>} results by the label of the run
 * @property {Scenario} [own] the settings that the student last made
 * @property {number} [speed] one that the student has set
 */

/** @param {Lesson} lesson */
export const keyOf = ({ id }) => `lesson.${id}`;

/**
 * Work that this lesson cannot show, as after an edit by hand, counts as none.
 * @param {Lesson} lesson
 * @returns {Work}
 */
export function recallWork(lesson) {
  const { choices, columns } = lesson;
  const fresh = { predicted: -1, locked: false, results: {} };
  try {
    /** @type {Work} */
    const work = { ...fresh, ...recall(keyOf(lesson)) };
    const readings = Object.values(work.results).flatMap((result) => columns.map(({ show }) => show(result)));
    const whole = Object.values(work.results).every((result) => result.stability) && !/NaN/.test(readings.join());
    return whole && (work.predicted in choices || !work.locked) ? work : fresh;
  } catch {
    return fresh;
  }
}
