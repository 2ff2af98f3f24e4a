/** A section of controls for one of our additions to the paper. It waits in the fold unless the scenario uses it. */

import { h } from "../../dom.js";
import { settingsOf } from "../state/scenario.js";
import { attempt, refusalNote, slider } from "./slider.js";

/**
 * @import { Scenario, Settings } from "../../cellsort.js"
 * @import { Child } from "../../dom.js"
 * @import { Context } from "../interface.js"
 */

/**
 * @typedef {{element: HTMLElement, update(present: Scenario): void}} Row
 *
 * @typedef {object} Addition
 * @property {string} name in the `controls` attribute
 * @property {string} title
 * @property {string} about
 * @property {(part: Settings) => unknown} isUsedBy a scenario, or what one of its events sets
 * @property {(present: Scenario) => unknown} outline the rows are built anew whenever this is another
 * @property {(present: Scenario) => {beside?: Row[], rows: Row[]}} build
 * @property {Child[]} [fixed] controls beside the title that outlast the rows
 * @property {HTMLElement} [note] for their refusals
 */

/**
 * A slider whose number has another unit than the scenario's, which is `scale` of the scenario's.
 * @typedef {Omit<Parameters<typeof slider>[0], "onChange"> & {scale?: number,
 *   read(present: Scenario): number | undefined, write(value: number): Settings}} Knob
 */

/** @type {(words: string, symbol?: string, unit?: string) => HTMLElement} */
export const caption = (words, symbol, unit) =>
  h("span", {}, words, " ", symbol && h("var", {}, symbol), " ", unit && h("span", { class: "unit" }, unit));

/**
 * It shows while it has a value.
 * @param {Context} context
 * @param {Knob} knob
 * @returns {Row}
 */
export function sliderRow({ experiment }, { scale = 1, read, write, ...options }) {
  const onChange = (/** @type {number} */ value) => experiment.adjust(write(Number((value * scale).toPrecision(7))));
  const control = slider({ ...options, onChange });
  // The section has the name that shows it.
  delete control.element.dataset.controls;
  // A track that runs both ways has a tick at zero.
  if (options.range[0] === -options.range[1]) control.element.classList.add("signed");
  return {
    element: control.element,
    update(present) {
      const value = read(present);
      control.element.hidden = value === undefined;
      if (value !== undefined) control.set(Number((value / scale).toPrecision(4)));
    },
  };
}

/**
 * @param {Context} context
 * @param {object} options
 * @param {string} options.name
 * @param {Child[]} options.label
 * @param {string} options.spoken
 * @param {HTMLElement} options.note
 * @param {(present: Scenario) => boolean | undefined} options.read undefined where it does not apply
 * @param {(on: boolean) => Settings} options.write
 * @returns {Row}
 */
export function tickRow({ experiment }, { name, label, spoken, note, read, write }) {
  const box = h("input", { type: "checkbox", name, "aria-label": spoken });
  const element = h("label", { class: "tick", title: spoken }, box, label);
  /** @param {Scenario} present */
  function update(present) {
    const value = read(present);
    element.hidden = value === undefined;
    box.checked = Boolean(value);
  }
  box.addEventListener("change", async () => {
    await attempt(box, note, () => experiment.adjust(write(box.checked)));
    update(experiment.present);
  });
  return { element, update };
}

/**
 * @param {Context} context
 * @param {Addition} addition
 */
function section({ experiment, on }, { name, title, about, outline, build, fixed = [], note = refusalNote() }) {
  const [ticks, body] = [h("div", { class: "ticks" }), h("div", { class: "forces" })];
  const heading = h("div", { class: "title" }, h("strong", { title: about }, title), ticks, fixed);
  /** @type {Row[]} */
  let all = [];
  let shown = "";
  on(["settings"], () => {
    const { present } = experiment;
    const wanted = JSON.stringify(outline(present));
    if (wanted !== shown) {
      const { beside = [], rows } = build(present);
      ticks.replaceChildren(...beside.map((row) => row.element));
      body.replaceChildren(...rows.map((row) => row.element));
      [shown, all] = [wanted, [...beside, ...rows]];
    }
    for (const row of all) row.update(present);
    note.replaceChildren();
  });
  return h(
    "div",
    { class: "addition", role: "group", "aria-label": title, "data-controls": name },
    heading,
    note,
    body,
  );
}

/**
 * A section changes its place only when cells are placed, and so never from under a pointer that is using it.
 * @param {Context} context
 * @param {Addition[]} additions
 */
export function placeAdditions(context, additions) {
  const { experiment, on, showChosen } = context;
  const [inUse, waiting] = [0, 1].map(() =>
    h("div", { class: "additions", "data-group": true }, h("p", { class: "heading" }, "Our additions to the paper")),
  );
  const sections = additions.map((addition) => section(context, addition));
  waiting.append(...sections);

  on(["start"], () => {
    const parts = settingsOf(experiment.scenario);
    const homes = additions.map(({ isUsedBy }) => (parts.some(isUsedBy) ? inUse : waiting));
    if (sections.every((element, index) => element.parentNode === homes[index])) return;
    const focused = sections.map((element) => element.querySelector(":focus")).find(Boolean);
    for (const [index, element] of sections.entries()) homes[index].append(element);
    showChosen();
    if (!(focused instanceof HTMLElement)) return;
    const fold = focused.closest("details");
    if (fold) fold.open = true;
    focused.focus();
  });
  return { inUse, waiting };
}
