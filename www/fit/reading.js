// Shows what was understood of a table: the count, a picture, the types, notes and skipped rows.

import { h } from "../dom.js";
import { count, picture, sentence, swatch, withCode } from "./parts.js";

/** @typedef {import("./types.js").Reading} Reading */

export class ReadingView {
  heading = h("h3", { id: "fit-table-name" });
  summary = h("p", { role: "status" });
  notes = h("div", { class: "fit-notes", "aria-live": "polite" });
  figure = h("figure");
  credit = h("p", { class: "muted fit-credit" });
  #chooseColumn;

  /** @param {(role: "frame_column" | "type_column", column: string) => void} chooseColumn */
  constructor(chooseColumn) {
    this.#chooseColumn = chooseColumn;
  }

  /**
   * @param {import("./types.js").Source} source
   * @param {Reading} reading
   * @param {boolean} isPooled
   */
  async show({ name, credit }, reading, isPooled) {
    const { table, problem, types, cells, palette } = reading;
    this.credit.textContent = credit ?? "";
    this.heading.textContent = name;
    this.summary.textContent = summary(reading, isPooled);
    this.notes.replaceChildren(
      h(
        "div",
        {},
        problem && h("p", { class: "note warn" }, withCode(sentence(problem))),
        table?.overlay && this.#overlay(table.overlay, reading),
        table?.notes.map((note) => h("p", { class: "note" }, withCode(note))),
        table && table.skipped_count > 0 && skipped(table),
      ),
    );
    this.figure.hidden = !reading.picture;
    if (!reading.picture) return;
    const keys = types.map(
      ([type, number], i) => number > 0 && h("span", {}, swatch(palette[i]), `${type}: ${count(number)}`),
    );
    const hint = h("span", { class: "muted" }, "With the right diameter, neighbouring cells just overlap.");
    const image = await picture(reading.picture, `The ${count(cells)} cells that were read`);
    this.figure.replaceChildren(image, h("figcaption", { class: "row" }, keys, reading.is_to_size && hint));
  }

  /**
   * @param {import("./types.js").Overlay} overlay
   * @param {Reading} reading
   */
  #overlay({ warning, column, type_column, stops }, { table, columns }) {
    /** @type {(role: "frame_column" | "type_column", choice: string | null, label: string) => HTMLElement | false} */
    const offer = (role, choice, label) =>
      choice !== null && h("button", { type: "button", onclick: () => this.#chooseColumn(role, choice) }, label);
    // Types that lie in different layers overlap as frames do.
    const couldBeTypes = table?.type_column === null && columns.includes(type_column ?? "");
    const remedies = [
      offer("frame_column", column, "Keep them apart"),
      couldBeTypes && offer("type_column", type_column, "They are types"),
      stops && offer("frame_column", "none", "They are one picture"),
    ];
    return h("div", { class: "note warn fit-overlay" }, h("p", {}, withCode(warning)), remedies);
  }
}

/**
 * @param {Reading} reading
 * @param {boolean} isPooled
 */
function summary({ table, cells, frames, frame, conditions }, isPooled) {
  if (!table) return "No cells yet.";
  const source = table.tool ? `, recognised as an export of ${table.tool}` : "";
  const counted = `${count(cells)} ${cells === 1 ? "cell" : "cells"}`;
  if (frames.length < 2) return `${counted}${source}.`;
  const holds = `The table holds ${count(frames.length)} frames or fields`;
  const which = conditions.length ? "those of its condition" : "them";
  if (isPooled) return `${counted} in frame ${frame}${source}. ${holds}; the inference pools ${which} as replicates.`;
  return `${counted}${source}. ${holds}; one is used.`;
}

/** @param {import("./types.js").Table} table */
function skipped({ skipped, skipped_count: all }) {
  const rows = skipped.map(({ line, reason }) => h("li", {}, `Line ${line}: `, withCode(reason)));
  const more = all > skipped.length && h("li", {}, `and ${count(all - skipped.length)} more`);
  return h(
    "details",
    { class: "note warn", open: all <= 5 },
    h("summary", {}, `${count(all)} ${all === 1 ? "row is" : "rows are"} skipped`),
    h("ul", { tabindex: all > 5 && 0, "aria-label": "Skipped rows" }, rows, more),
  );
}
