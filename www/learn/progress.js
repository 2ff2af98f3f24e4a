/** The student's work in every lesson. The page holds it, and the browser's storage has a copy, if it will take one. */

import { batch, signal } from "@preact/signals-core";
import { forgetAll, recall, store } from "../storage.js";
import { LESSONS } from "./lessons/index.js";
import { NO_WORK, readWork } from "./work.js";

/**
 * @import { Lesson } from "./lessons/parts.js"
 * @import { Work } from "./work.js"
 */

/** @param {Lesson} lesson */
const keyOf = ({ id }) => `lesson.${id}`;
const PLACE = "lesson";

export class Progress {
  #works = Object.fromEntries(LESSONS.map((lesson) => [keyOf(lesson), signal(NO_WORK)]));
  /** @type {Map<string, unknown>} what the browser has refused. It is offered again with each change. */
  #unsaved = new Map();
  #isKept = signal(true);

  constructor() {
    this.#recall();
    // The same site, in another tab of the browser.
    addEventListener("storage", () => this.#recall());
  }

  /** Whether all of it would outlive the page. */
  get isKept() {
    return this.#isKept.value;
  }

  /** @returns {string | undefined} the id of the lesson that was last on show */
  get place() {
    return recall(PLACE);
  }

  set place(id) {
    this.#save(PLACE, id);
  }

  /** @param {Lesson} lesson */
  of(lesson) {
    return this.#works[keyOf(lesson)].value;
  }

  /** @type {(lesson: Lesson, change: Partial<Work>) => void} */
  note(lesson, change) {
    this.#set(keyOf(lesson), { ...this.of(lesson), ...change });
  }

  /** @returns {() => void} puts it all back */
  clear() {
    const works = Object.entries(this.#works).map(([key, { value }]) => ({ key, value }));
    const putBack = forgetAll();
    this.#unsaved.clear();
    this.#recall();
    return () => {
      putBack();
      for (const { key, value } of works) if (value !== NO_WORK) this.#set(key, value);
    };
  }

  /** @type {(key: string, work: Work) => void} */
  #set(key, work) {
    this.#works[key].value = work;
    this.#save(key, work);
  }

  /** @type {(key: string, value: unknown) => void} */
  #save(key, value) {
    this.#unsaved.set(key, value);
    for (const [key, value] of this.#unsaved) if (store(key, value)) this.#unsaved.delete(key);
    this.#isKept.value = this.#unsaved.size === 0;
  }

  /** What is stored is older than what was refused, so that stays. */
  #recall() {
    batch(() => {
      for (const lesson of LESSONS) {
        const key = keyOf(lesson);
        if (!this.#unsaved.has(key)) this.#works[key].value = readWork(lesson, recall(key));
      }
    });
  }
}
