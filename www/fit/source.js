// The ways to give cells: choose files, drop them, paste a table, or try an example.

import { effect } from "@preact/signals-core";
import { h } from "../dom.js";
import { ignoreRepeats } from "../press.js";
import { byName, dropped, given, load } from "./given.js";
import colony from "./stem-cell-colony.csv";
import twoTypes from "./two-types-simulated.csv";

/**
 * The files as the user gave them, with any choices to begin with, by the name of their control.
 * @typedef {{ name: string, files: Given[], chosen?: Record<string, string>, credit?: string }} Source
 */
/** @typedef {import("./given.js").Given} Given */

/** @type {(files: Given[]) => Source} */
export const sourceOf = (files) => ({ name: files.length > 1 ? `${files.length} files` : files[0].name, files });

/** @type {Source} */
const COLONY = {
  ...sourceOf([given("stem-cell-colony.csv", colony)]),
  chosen: { unit: "px" },
  credit:
    "Nuclei of one stem-cell colony, from the sample data of Joel Ostblom’s context-explorer 1.4.1 (BSD-3; well C06, " +
    "field 4, less five stray points). The size of a pixel is not published. The colony seems to have grown on a " +
    "micropattern, so its adhesion is an effective value.",
};

/** @type {Source} */
const TWO_TYPES = {
  ...sourceOf([given("two-types-simulated.csv", twoTypes)]),
  credit:
    "Simulated, not measured: cellsort run, for 12 h from a lattice with seed 1, with the forces and noise of the " +
    "preset complete-sorting. Its rim is free. The true diameter is 20 µm, the reach 60 µm and the noise 0.07 µm²/s. " +
    "The true adhesion is 2.2 within each type and 1.2 between them.",
};

/**
 * Builds the card of choices, and takes drops and pastes anywhere while `panel` shows.
 * @param {HTMLElement} panel
 * @param {(source: Source | Promise<Source>, isRevised?: boolean) => void} onSource
 * @param {{ value: import("./index.js").Shown | undefined }} shown
 * @param {import("./clearing.js").Clearing} clearing
 */
export function sourceCard(panel, onSource, shown, clearing) {
  /** @type {(named: ReturnType<typeof byName> | ReturnType<typeof dropped>, beside?: Given[]) => void} */
  const take = (named, beside = []) => {
    const files = Promise.resolve(named).then((all) => load(all, beside));
    onSource(files.then(sourceOf), beside.length > 0);
  };
  /** @param {string} text */
  const paste = (text) => text.trim() && take(byName([new File([text], "Pasted cells")]));
  /** @param {Source} source The second half of a double click on Clear can land here, as the page shrinks. */
  const example = (source) => ignoreRepeats(() => onSource(source));

  const chooser = h("input", { type: "file", multiple: true, hidden: true });
  let adds = false;
  /** @param {boolean} isToAdd */
  const choose = (isToAdd) => () => {
    adds = isToAdd;
    chooser.click();
  };
  chooser.addEventListener("change", () => {
    if (chooser.files?.length) take(byName(chooser.files), adds ? shown.value?.source.files : []);
    [chooser.value, adds] = ["", false];
  });
  const adder = h("button", { type: "button", onclick: choose(true) }, "Add files…");
  const more = h("div", { class: "row" }, adder, clearing.earlier);
  const advice = h(
    "p",
    { class: "remark" },
    "Give an image of nuclei or a mask (TIFF, PNG, JPEG), or any table of x and y, as from Fiji, TrackMate, " +
      "CellProfiler, QuPath, napari, scikit-image, ilastik, Imaris or PhysiCell. To compare conditions, give all " +
      "their files at once.",
  );
  effect(() => {
    advice.hidden = Boolean(shown.value);
    adder.hidden = !shown.value || Boolean(shown.value.source.credit);
    more.hidden = adder.hidden && !clearing.change.value;
  });
  const box = h("textarea", { rows: 5, spellcheck: "false", "aria-label": "Cells from a spreadsheet" });
  const card = h(
    "div",
    { class: "card stack fit-source" },
    h(
      "div",
      { class: "row" },
      h("button", { type: "button", class: "primary", onclick: choose(false) }, "Choose files…"),
      h("button", { type: "button", onclick: example(COLONY) }, "Try an example"),
      h("button", { type: "button", onclick: example(TWO_TYPES) }, "Try two types (simulated)"),
      h("span", { class: "muted" }, "or drop files here. They never leave your computer."),
      clearing.control,
    ),
    clearing.warning,
    more,
    h(
      "details",
      {},
      h("summary", {}, "Paste from a spreadsheet"),
      box,
      h("button", { type: "button", onclick: () => paste(box.value) }, "Read these cells"),
    ),
    advice,
    chooser,
  );

  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (panel.hidden || !event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      card.classList.toggle("fit-dropping", type === "dragover");
      if (type === "drop") take(dropped(event.dataTransfer));
    });
  }
  document.addEventListener("paste", ({ target, clipboardData }) => {
    if (panel.hidden || !clipboardData || (target instanceof Element && target.closest("input, textarea"))) return;
    // A spreadsheet puts a picture of the cells on the clipboard too, so text goes first.
    const text = clipboardData.getData("text/plain");
    if (text.includes("\n") || !clipboardData.files.length) paste(text);
    else take(byName(clipboardData.files));
  });
  return { card, box };
}
