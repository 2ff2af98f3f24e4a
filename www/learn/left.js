/** Each lesson's simulator as the student left it, for as long as the browser's tab lives. */

import { signal } from "@preact/signals-core";
import { forgetKept, keep, recallKept } from "../app/keep.js";
import { LESSONS } from "./lessons/index.js";

/**
 * @import { Lesson, Trial } from "./lessons/parts.js"
 * @typedef {{memento: import("../element/state/memento.js").Memento, trial?: Trial}} Moment With any run under way.
 */

/** @param {Lesson} lesson */
const nameOf = ({ id }) => `lesson.${id}`;

export class Left {
  /** @type {Map<Lesson, Moment>} which works where the browser stores nothing */
  #moments = new Map();
  #isKept = signal(true);

  /** Whether the latest would outlive a reload. */
  get isKept() {
    return this.#isKept.value;
  }

  /** @type {(lesson: Lesson, moment: Moment) => void} */
  put(lesson, moment) {
    this.#moments.set(lesson, moment);
    this.#isKept.value = keep(nameOf(lesson), moment.memento, moment.trial);
  }

  /**
   * @param {Lesson} lesson
   * @returns {Moment | undefined}
   */
  get(lesson) {
    const kept = this.#moments.has(lesson) ? undefined : recallKept(nameOf(lesson));
    if (!kept) return this.#moments.get(lesson);
    // The release that stored it may have had another run under that label.
    const trial = lesson.trials.find(({ label }) => label === kept.extra?.label) ?? kept.extra;
    return { memento: kept.memento, trial };
  }

  /** @returns {() => void} puts it all back */
  clear() {
    const all = LESSONS.map((lesson) => ({ lesson, moment: this.get(lesson) }));
    this.#moments.clear();
    for (const lesson of LESSONS) forgetKept(nameOf(lesson));
    return () => {
      for (const { lesson, moment } of all) if (moment) this.put(lesson, moment);
    };
  }
}
