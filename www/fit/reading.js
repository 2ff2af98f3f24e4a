// Shows what was understood of a table: the count, a picture, the types, notes and skipped rows.

import { html, nothing } from "lit-html";
import { withCode } from "../element/format.js";
import { button } from "../view.js";
import { isImage } from "./form.js";
import { count, swatch } from "./parts.js";

/** @typedef {import("../generated/lab.js").Reading} Reading */
/** @typedef {import("../generated/lab.js").Table} Table */
/** @typedef {import("./form.js").ChoiceForm} Form */

/** @type {(shown: import("./index.js").Shown, form: Form) => unknown} */
export function readingView({ source, reading, question }, form) {
  const { table, files, file } = reading;
  // What is about several files, or about an image, stands in their own card.
  const remedy = reading.problem?.remedy;
  const problem = remedy === "files" || (remedy === "image" && isImage(reading)) ? undefined : reading.problem;
  const all = [...(table?.notes ?? []), ...(files.length ? [] : reading.notes)];
  const notes = all.map((note) => html`<p class="note">${withCode(note)}</p>`);
  return html`
    <h3 id="fit-table-name">${files.length ? shownFiles(reading) || source.files[file].name : source.name}</h3>
    <p role="status">${summary(reading, Boolean(question.pool), form.choices.isTimed)}</p>
    <div class="fit-notes" aria-live="polite">
      ${problem && html`<p class="note warn">${withCode(problem.message)}</p>`}
      ${table && [overlay(reading.overlay, table, form), notes, skipped(table)]}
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

/** @param {Reading} reading */
function shownFiles({ files, file }) {
  const picture = (/** @type {Reading["files"][number]} */ { role }) => JSON.stringify({ ...role, file: 0, type: 0 });
  return files.flatMap((own) => (own.role && picture(own) === picture(files[file]) ? own.role.file : [])).join(", ");
}

/** @type {(found: Reading["overlay"], table: Table, form: Form) => unknown} */
function overlay(found, table, form) {
  if (!found) return nothing;
  const { warning, column, type_column, stops } = found;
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
 * @param {boolean} isTimed
 */
function summary({ table, cells, frames, frame, conditions, files, film }, isPooled, isTimed) {
  if (!table || (files.length && !cells)) return "No cells yet.";
  const source = table.tool ? `, recognised as an export of ${table.tool}` : "";
  const counted = `${count(cells)} ${cells === 1 ? "cell" : "cells"}`;
  if (frames.length < 2 || (files.length && isPooled)) return `${counted}${source}.`;
  const holds = `${files.length ? "The files hold" : "The table holds"} ${count(frames.length)} frames or fields`;
  const which = conditions.length ? "those of its condition" : "them";
  const use = isTimed ? `follows ${which} as a time lapse` : `pools ${which} as replicates`;
  const offer = film && !isTimed ? " For the pace of a time lapse, give the time between frames." : "";
  if (isPooled) return `${counted} in frame ${frame}${source}. ${holds}; the inference ${use}.${offer}`;
  if (conditions.length) return `${counted}${source}. ${holds}; all are compared, and one is shown.`;
  return `${counted}${source}. ${holds}; one is used.${offer}`;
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
