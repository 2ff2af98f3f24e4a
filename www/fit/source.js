// The ways to give a table: choose a file, drop one, paste cells, or try an example.

import { h } from "../dom.js";
import { ignoreRepeats } from "../press.js";
import colony from "./stem-cell-colony.csv";
import twoTypes from "./two-types-simulated.csv";

/**
 * A table as the user gave it, with any choices to begin with, by the name of their control.
 * @typedef {{ name: string, bytes: Uint8Array, chosen?: Record<string, string>, credit?: string }} Source
 */

/** The reader's limit, checked here so that a larger file is never loaded. */
const MAX_BYTES = 250_000_000;

/** @type {Source} */
const COLONY = {
  name: "stem-cell-colony.csv",
  bytes: new TextEncoder().encode(colony),
  chosen: { unit: "px" },
  credit:
    "Nuclei of one stem-cell colony, from the sample data of Joel Ostblom’s context-explorer 1.4.1 (BSD-3; well C06, " +
    "field 4, less five stray points). The size of a pixel is not published. The colony seems to have grown on a " +
    "micropattern, so its adhesion is an effective value.",
};

/** @type {Source} */
const TWO_TYPES = {
  name: "two-types-simulated.csv",
  bytes: new TextEncoder().encode(twoTypes),
  credit:
    "Simulated, not measured: cellsort run, for 12 h from a lattice with seed 1, with the forces and noise of the " +
    "preset complete-sorting. Its rim is free. The true diameter is 20 µm, the reach 60 µm and the noise 0.07 µm²/s. " +
    "The true adhesion is 2.2 within each type and 1.2 between them.",
};

/** @param {File} file */
async function load(file) {
  if (file.size > MAX_BYTES) {
    throw new Error(
      `${file.name}: the file is over the limit of ${MAX_BYTES / 1e6} MB; export fewer columns or frames`,
    );
  }
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/**
 * Builds the card of choices, and takes drops and pastes anywhere while `panel` shows.
 * @param {HTMLElement} panel
 * @param {(source: Source | Promise<Source>) => void} onSource
 * @param {import("./clearing.js").Clearing} clearing
 */
export function sourceCard(panel, onSource, clearing) {
  /** @param {ArrayLike<File>} files */
  const take = (files) => {
    if (files.length === 1) onSource(load(files[0]));
    else if (files.length > 1) onSource(Promise.reject(new Error("Give one table at a time.")));
  };
  /** @param {string} text */
  const paste = (text) => text.trim() && take([new File([text], "Pasted cells")]);
  /** @param {Source} source The second half of a double click on Clear can land here, as the page shrinks. */
  const example = (source) => ignoreRepeats(() => onSource(source));

  const chooser = h("input", { type: "file", hidden: true });
  chooser.addEventListener("change", () => {
    take(chooser.files ?? []);
    chooser.value = "";
  });
  const box = h("textarea", { rows: 5, spellcheck: "false", "aria-label": "Cells from a spreadsheet" });
  const card = h(
    "div",
    { class: "card stack fit-source" },
    h(
      "div",
      { class: "row" },
      h("button", { type: "button", class: "primary", onclick: () => chooser.click() }, "Choose a table…"),
      h("button", { type: "button", onclick: example(COLONY) }, "Try an example"),
      h("button", { type: "button", onclick: example(TWO_TYPES) }, "Try two types (simulated)"),
      h("span", { class: "muted" }, "or drop a file here. It never leaves your computer."),
      clearing.control,
    ),
    clearing.warning,
    h(
      "details",
      {},
      h("summary", {}, "Paste from a spreadsheet"),
      box,
      h("button", { type: "button", onclick: () => paste(box.value) }, "Read these cells"),
    ),
    h(
      "p",
      { class: "remark" },
      "Exports of ImageJ and Fiji, TrackMate, CellProfiler, QuPath, napari, scikit-image, ilastik, Imaris and " +
        "PhysiCell are recognised, as is any table of x and y: CSV, text or .xlsx.",
    ),
    chooser,
  );

  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (panel.hidden || !event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      card.classList.toggle("fit-dropping", type === "dragover");
      if (type === "drop") take(event.dataTransfer.files);
    });
  }
  document.addEventListener("paste", ({ target, clipboardData }) => {
    if (panel.hidden || !clipboardData || (target instanceof Element && target.closest("input, textarea"))) return;
    // A spreadsheet puts a picture of the cells on the clipboard too, so text goes first.
    const text = clipboardData.getData("text/plain");
    if (text.includes("\n") || !clipboardData.files.length) paste(text);
    else take(clipboardData.files);
  });
  return { card, box };
}
