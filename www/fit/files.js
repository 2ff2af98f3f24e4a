// Shows what each of several files is taken for, and lets the user correct that or remove a file.

import { html, noChange, nothing, render } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { repeat } from "lit-html/directives/repeat.js";
import { h } from "../dom.js";
import { withCode } from "../element/format.js";
import { button, showing } from "../view.js";
import { count } from "./parts.js";

/** @typedef {import("./index.js").Shown} Shown */
/** @typedef {import("../generated/lab.js").Role} Role */
/** @typedef {import("../generated/lab.js").FileReading & import("./given.js").Given & { index: number }} Row */

/** Of a condition's files, so many are named in its line. */
const NAMED = 8;
const FIELDS = /** @type {["condition" | "replicate" | "type" | "scale", string][]} */ ([
  ["condition", "Condition"],
  ["replicate", "Replicate"],
  ["type", "Type"],
  ["scale", "µm per pixel"],
]);

/** @type {(number: number, noun: string) => string} */
const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
/** @type {<T>(values: T[]) => T[]} */
const distinct = (values) => [...new Set(values)];

export class FilesCard {
  element = h("section", { class: "card fit-files", "aria-labelledby": "fit-files-name" });
  #fold = h("details", { class: "fit-roles" });
  /** @type {string | undefined} the box in which the user is in the middle of typing */
  #typing;
  #form;
  #remove;
  #comparison;

  /**
   * @param {{ value: Shown | undefined }} shown
   * @param {import("./form.js").ChoiceForm} form
   * @param {import("./comparison.js").ComparisonCard} comparison
   * @param {(id: string) => void} remove
   */
  constructor(shown, form, comparison, remove) {
    this.#comparison = comparison;
    this.#form = form;
    this.#remove = remove;
    showing(this.element, () => {
      this.element.hidden = !shown.value?.reading.files.length;
      return shown.value && !this.element.hidden ? this.#view(shown.value) : nothing;
    });
  }

  /** Where the focus goes when its button is removed. */
  focus() {
    this.element.querySelector("h3")?.focus({ preventScroll: true });
  }

  /** @param {Shown} shown */
  #view({ source, reading }) {
    const rows = reading.files.map((own, index) => ({ ...own, ...source.files[index], index }));
    const problem = reading.problem?.remedy === "files" ? reading.problem : undefined;
    // It stays open when the fault is mended.
    if (problem || rows.some(({ cells }) => cells === null)) this.#fold.open = true;
    const fields = rows.some(({ needs_scale }) => needs_scale) ? FIELDS : FIELDS.slice(0, -1);
    const table = html`
      <summary>Correct this, or remove a file</summary>
      <table>
        <thead>
          <tr>
            <th scope="col">File</th>
            ${fields.map(([, label]) => html`<th scope="col">${label}</th>`)}
            <td></td>
          </tr>
        </thead>
        <tbody>${repeat(
          rows,
          ({ id }) => id,
          (row) => this.#row(row, fields),
        )}</tbody>
      </table>
      <p class="remark">
        Files of one replicate are one picture if each has its own type, and otherwise fields of one dish.
      </p>`;
    render(table, this.#fold);
    return html`
      <h3 id="fit-files-name" tabindex="-1">${headline(rows)}</h3>
      ${this.#guess(rows, reading.file)}
      <div class="fit-notes" aria-live="polite">
        ${problem && html`<p class="note warn">${withCode(problem.message)}</p>`}
        ${reading.notes.map((note) => html`<p class="note">${withCode(note)}</p>`)}
      </div>
      ${this.#fold}${otherNotes(rows, reading.file)}${reading.conditions.length > 1 && !reading.problem ? this.#finding() : nothing}`;
  }

  /** The comparison may be far below, so its sentence is repeated here. */
  #finding() {
    const { task, card } = this.#comparison;
    const outcome = task.outcome.value;
    const go = () => {
      card.querySelector("h3")?.focus({ preventScroll: true });
      card.scrollIntoView();
    };
    const words = outcome
      ? withCode(outcome.report.headline, outcome.names)
      : task.state.value === "running" && "Comparing the conditions…";
    return html`<div class="row fit-ahead"><span>${words || nothing}</span>${button("Go to the comparison", go)}</div>`;
  }

  /**
   * A line for each condition, with its files. To press one shows its cells.
   * @type {(rows: Row[], shown: number) => unknown}
   */
  #guess(rows, shown) {
    /** @param {Row} row */
    const chip = (row) => html`
      <button type="button" aria-pressed=${row.index === shown} @click=${() => this.#form.showFile(row.id, row.frame)}>
        ${nameOf(row)}${row.role?.type && html`<span class="muted">${row.role.type}</span>`}
      </button>`;
    /** @type {(name: unknown, own: Row[]) => unknown} */
    const line = (name, own) => {
      const more = own.length > NAMED && html`<span class="muted">and ${count(own.length - NAMED)} more</span>`;
      return html`<dt>${name}</dt><dd class="row">${own.slice(0, NAMED).map(chip)}${more || nothing}</dd>`;
    };
    const used = usedOf(rows);
    const conditions = distinct(used.map(({ role }) => role.condition));
    const lines = conditions.map((condition) => {
      const own = used.filter(({ role }) => role.condition === condition);
      const replicates = counted(distinct(own.map(({ role }) => role.replicate)).length, "replicate");
      return line(
        conditions.length > 1 ? html`<strong>${condition ?? "blank"}</strong>, ${replicates}` : replicates,
        own,
      );
    });
    const twins = rows.flatMap(({ role }) =>
      role?.repeats ? `${role.file} has the same cells as ${role.repeats}` : [],
    );
    if (twins.length) lines.push(html`<dt>Left out</dt><dd class="muted">${twins.join("; ")}.</dd>`);
    return lines.length ? html`<dl class="fit-guess">${lines}</dl>` : nothing;
  }

  /** @type {(row: Row, fields: typeof FIELDS) => unknown} */
  #row(row, fields) {
    const [{ id, role, cells }, name] = [row, nameOf(row)];
    const told = this.#form.choices.toldOf(id);
    const hints = { condition: "", replicate: "", type: row.has_types ? "its own" : "", scale: "" };
    /** @param {(typeof FIELDS)[number]} field */
    const box = ([field, label]) => {
      const [key, text] = [`${id} ${field}`, told[field] || (field === "scale" ? "" : role?.[field]) || ""];
      const type = () => {
        this.#typing = key;
      };
      const change = (/** @type {{ target: HTMLInputElement }} */ { target }) => {
        this.#typing = undefined;
        this.#form.tell(id, field, target.value);
      };
      return html`
        <td data-label=${label}>
          <input type="text" autocomplete="off" aria-label="${label} of ${name}" placeholder=${hints[field]}
            ?disabled=${!role || (field === "scale" && !row.needs_scale)}
            .value=${this.#typing === key ? noChange : live(text)} @input=${type} @change=${change}>
        </td>`;
    };
    const state = cells === null ? "cannot be read" : role?.repeats ? "left out" : counted(cells, "cell");
    const label =
      role && !role.repeats
        ? html`<button type="button" class="quiet" @click=${() => this.#form.showFile(id, row.frame)}>${name}</button>`
        : name;
    return html`
      <tr>
        <th scope="row">${label} <span class=${cells === null ? "fit-fault" : "muted"}>${state}</span></th>
        ${fields.map(box)}
        <td>
          <button type="button" class="quiet" aria-label="Remove ${name}" @click=${() => this.#remove(id)}>Remove</button>
        </td>
      </tr>`;
  }
}

/** @param {Row} row */
const nameOf = ({ role, name }) => role?.file ?? name;

/** @type {(rows: Row[]) => (Row & { role: Role })[]} */
const usedOf = (rows) => rows.flatMap((row) => (row.role && !row.role.repeats ? { ...row, role: row.role } : []));

/** @param {Row[]} rows */
function headline(rows) {
  const roles = usedOf(rows).map(({ role }) => role);
  const [conditions, replicates, types] = [
    roles.map(({ condition }) => condition),
    roles.map(({ replicate }) => replicate),
    roles.flatMap(({ type }) => type ?? []),
  ].map((values) => distinct(values).length);
  const files = counted(rows.length, "file");
  if (roles.length === 0) return files;
  const design = conditions > 1 ? counted(conditions, "condition") : counted(replicates, "replicate");
  if (types < 2) return `${files}, taken as ${design}`;
  return `${files}, taken as ${counted(types, "type")}${conditions + replicates > 2 ? ` in ${design}` : " of one tissue"}`;
}

/** @type {(rows: Row[], shown: number) => unknown} Those of the file on show stand beside its picture. */
function otherNotes(rows, shown) {
  const others = rows.filter(({ index }) => index !== shown);
  const items = others.flatMap((row) => row.notes.map((note) => html`<li>${nameOf(row)}: ${withCode(note)}</li>`));
  if (items.length === 0) return nothing;
  return html`
    <details class="fit-notes">
      <summary>${counted(items.length, "note")} on the other files</summary>
      <ul tabindex="0" aria-label="Notes on the other files">${items}</ul>
    </details>`;
}
