// What the user has done in the Fit tab: it hands every change to the keeper, and brings it all back from there.

import { effect } from "@preact/signals-core";
import { given } from "./given.js";
import { read } from "./reader.js";

/** @typedef {import("./index.js").Shown} Shown */
/** @typedef {import("./keeper.js").Notes} Notes */

/** @param {string} text */
const blobOf = (text) => (text ? new Blob([text]) : undefined);

/** @type {(notes: Notes, all: Blob) => Shown["source"]} The first release kept one file, and did not list it. */
function sourceOf({ name, credit, files }, all) {
  let end = 0;
  const listed = files?.map(({ id, name, size }) => {
    end += size;
    return { id, name, blob: all.slice(end - size, end) };
  });
  return { name, credit, files: listed ?? [given(name, all)] };
}

export class Work {
  #keeper;
  #tasks;
  #box;
  #resume;
  /** @type {Record<string, import("../lab/study.js").Solution | undefined>} those that the keeper has */
  #solutions = {};

  /**
   * @param {import("./keeper.js").Keeper} keeper
   * @param {object} tab
   * @param {{ value: Shown | undefined }} tab.shown
   * @param {import("./form.js").ChoiceForm} tab.form
   * @param {import("./task.js").Task<"infer_outcome">} tab.inference
   * @param {import("./paper.js").PaperCard} tab.paper
   * @param {import("./comparison.js").ComparisonCard} tab.comparison
   * @param {HTMLTextAreaElement} tab.box for pasted cells
   * @param {(source: Shown["source"], notes: Notes, readings: Shown["reading"][]) => Promise<void>} resume shows a table
   */
  constructor(keeper, { shown, form, inference, paper, comparison, box }, resume) {
    this.#keeper = keeper;
    this.#box = box;
    this.#resume = resume;
    this.#tasks = /** @type {const} */ ([
      ["inference", inference],
      ["fit", paper.task],
      ["comparison", comparison.task],
    ]);
    effect(() => {
      form.edits.value;
      if (!shown.value) return;
      const { name, credit } = shown.value.source;
      const files = shown.value.source.files.map(({ id, name, blob }) => ({ id, name, size: blob.size }));
      const [isCancelled, { isFitted }] = [inference.state.value === "cancelled", paper];
      keeper.note({
        name,
        files,
        credit,
        choices: form.choices.saved,
        typed: form.typed,
        isCancelled,
        isFitted,
        comparison: comparison.kept,
      });
    });
    for (const [part, task] of this.#tasks) {
      task.solution.subscribe((solution) => {
        if (solution && solution !== this.#solutions[part]) keeper.put(part, blobOf(JSON.stringify(solution)));
        this.#solutions[part] = solution;
      });
    }
    box.addEventListener("input", () => keeper.ready.then(() => keeper.put("pasted", blobOf(box.value))));
  }

  /**
   * Shows all that the keeper has, unless that is cleared meanwhile.
   * @param {Promise<unknown>} ready once it has it
   */
  async restore(ready = this.#keeper.ready) {
    const keeper = this.#keeper;
    await ready;
    const [{ notes }, { table: bytes, pasted }] = [keeper, keeper.parts];
    const text = await pasted?.text();
    if (pasted === keeper.parts.pasted) this.#box.value ||= text ?? "";
    if (pasted) this.#box.closest("details")?.setAttribute("open", "");
    if (!notes || notes !== keeper.notes) return;
    if (!bytes) {
      for (const [part] of this.#tasks) keeper.put(part, undefined);
      keeper.note(undefined);
      throw new Error(
        `This browser could not keep ${notes.name}. Give ${(notes.files?.length ?? 1) > 1 ? "them" : "it"} again.`,
      );
    }
    const [source, isWanted] = [sourceOf(notes, bytes), () => notes === keeper.notes];
    const texts = await Promise.all(this.#tasks.map(([part]) => keeper.parts[part]?.text()));
    const readings = [];
    for (const settings of notes.choices.readUnder) readings.push(await read(source, settings, isWanted));
    if (!isWanted()) return;
    this.#tasks.forEach(([part, task], index) => {
      this.#solutions[part] = texts[index] && JSON.parse(texts[index]);
      task.solution.value = this.#solutions[part];
    });
    await this.#resume(source, notes, readings);
  }

  /** Removes all that is stored, with the answers and the pasted text. */
  clear() {
    this.#keeper.clear();
    for (const [, task] of this.#tasks) task.clear();
    this.#box.value = "";
  }
}
