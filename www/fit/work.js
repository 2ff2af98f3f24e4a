// What the user has done in the Fit tab: it hands every change to the keeper, and brings it all back from there.

import { effect } from "@preact/signals-core";
import { clerk } from "../lab/study.js";
import { isDark } from "../view.js";

/** @typedef {import("./index.js").Shown} Shown */
/** @typedef {import("./keeper.js").Notes} Notes */

/** @param {string} text */
const bytesOf = (text) => (text ? new TextEncoder().encode(text) : undefined);
/** @param {Uint8Array | undefined} bytes */
const textOf = (bytes) => new TextDecoder().decode(bytes);

export class Work {
  #keeper;
  #tasks;
  #box;
  #resume;

  /**
   * @param {import("./keeper.js").Keeper} keeper
   * @param {object} tab
   * @param {{ value: Shown | undefined }} tab.shown
   * @param {import("./form.js").ChoiceForm} tab.form
   * @param {import("./task.js").Task<"infer_outcome">} tab.inference
   * @param {import("./paper.js").PaperCard} tab.paper
   * @param {HTMLTextAreaElement} tab.box for pasted cells
   * @param {(source: Shown["source"], notes: Notes, readings: Shown["reading"][]) => Promise<void>} resume shows a table
   */
  constructor(keeper, { shown, form, inference, paper, box }, resume) {
    this.#keeper = keeper;
    this.#box = box;
    this.#resume = resume;
    this.#tasks = /** @type {const} */ ([
      ["inference", inference],
      ["fit", paper.task],
    ]);
    effect(() => {
      form.edits.value;
      if (!shown.value) return;
      const { name, credit } = shown.value.source;
      const [isCancelled, { isFitted }] = [inference.state.value === "cancelled", paper];
      keeper.note({ name, credit, choices: form.choices.saved, typed: form.typed, isCancelled, isFitted });
    });
    for (const [part, task] of this.#tasks) {
      task.solution.subscribe((solution) => {
        const text = JSON.stringify(solution);
        if (text && text !== textOf(keeper.parts[part])) keeper.put(part, bytesOf(text));
      });
    }
    box.addEventListener("input", () => keeper.ready.then(() => keeper.put("pasted", bytesOf(box.value))));
  }

  /**
   * Shows all that the keeper has, unless that is cleared meanwhile.
   * @param {Promise<unknown>} ready once it has it
   */
  async restore(ready = this.#keeper.ready) {
    const keeper = this.#keeper;
    await ready;
    const [{ notes }, { table: bytes, pasted }] = [keeper, keeper.parts];
    this.#box.value ||= textOf(pasted);
    if (pasted) this.#box.closest("details")?.setAttribute("open", "");
    if (!notes) return;
    if (!bytes) {
      for (const [part] of this.#tasks) keeper.put(part, undefined);
      keeper.note(undefined);
      throw new Error(`This browser could not keep ${notes.name}. Give the table again.`);
    }
    const read = (/** @type {Shown["question"]} */ settings) => clerk.call("table_read", bytes, settings, isDark.value);
    const readings = await Promise.all(notes.choices.readUnder.map(read));
    if (notes !== keeper.notes) return;
    for (const [part, task] of this.#tasks) {
      const solution = keeper.parts[part];
      task.solution.value = solution && JSON.parse(textOf(solution));
    }
    await this.#resume({ name: notes.name, credit: notes.credit, bytes }, notes, readings);
  }

  /** Removes all that is stored, with the answers and the pasted text, and gives the way back. */
  clear() {
    const putBack = this.#keeper.clear();
    for (const [, task] of this.#tasks) task.clear();
    this.#box.value = "";
    return () => this.restore(putBack());
  }
}
