// Shows what was understood of a table: the count, a picture, the types, notes and skipped rows.

import { html, nothing } from "lit-html";
import { withCode } from "../element/format.js";
import { button } from "../view.js";
import { count, swatch } from "./parts.js";

/** @typedef {import("../generated/lab.js").Reading} Reading */
/** @typedef {import("../generated/lab.js").Table} Table */
/** @typedef {import("./form.js").ChoiceForm} Form */

/** @type {(shown: import("./index.js").Shown, form: Form) => unknown} */
export function readingView({ source, reading, question }, form) {
  const { table, problem } = reading;
  const notes = table?.notes.map((note) => html`<p class="note">${withCode(note)}</p>`);
  return html`
    <h3 id="fit-table-name">${source.name}</h3>
    <p role="status">${summary(reading, Boolean(question.pool))}</p>
    <div class="fit-notes" aria-live="polite">
      ${problem && html`<p class="note warn">${withCode(problem.message)}</p>`}
      ${table && [overlay(table, form), notes, skipped(table)]}
    </div>`;
}

/** @type {(reading: Reading, image: HTMLElement | undefined) => unknown} */
export function previewView({ picture, types, palette, is_to_size }, image) {
  const keys = types.map(([type, cells], i) =>
    cells ? html`<span>${swatch(palette[i])}${type}: ${count(cells)}</span>` : nothing,
  );
  const hint = html`<span class="muted">With the right diameter, neighbouring cells just overlap.</span>`;
  return (
    picture && html`<figure>${image}<figcaption class="row">${keys}${is_to_size ? hint : nothing}</figcaption></figure>`
  );
}

/** @type {(table: Table, form: Form) => unknown} */
function overlay(table, form) {
  if (!table.overlay) return nothing;
  const { warning, column, type_column, stops } = table.overlay;
  /** @type {(role: "frame_column" | "type_column", choice: string | null, label: string) => unknown} */
  const offer = (role, choice, label) =>
    choice === null ? nothing : button(label, () => form.chooseColumn(role, choice));
  // Types that lie in different layers overlap as frames do.
  const couldBeTypes = table.type_column === null && table.columns.includes(type_column ?? "");
  const remedies = [
    offer("frame_column", column, "Keep them apart"),
    offer("type_column", couldBeTypes ? type_column : null, "They are types"),
    offer("frame_column", stops ? "none" : null, "They are one picture"),
  ];
  return html`<div class="note warn fit-overlay"><p>${withCode(warning)}</p>${remedies}</div>`;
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

/** @param {Table} table */
function skipped({ skipped, skipped_count: all }) {
  if (!all) return nothing;
  const rows = skipped.map(({ line, reason }) => html`<li>Line ${line}: ${withCode(reason)}</li>`);
  if (all > rows.length) rows.push(html`<li>and ${count(all - rows.length)} more</li>`);
  return html`
    <details class="note warn" ?open=${all <= 5}>
      <summary>${count(all)} ${all === 1 ? "row is" : "rows are"} skipped</summary>
      <ul tabindex=${all > 5 ? 0 : nothing} aria-label="Skipped rows">${rows}</ul>
    </details>`;
}
