/** The Share and Export buttons of the main page. They act on the simulator of the tab on show. */

import "./share.css";
import { signal } from "@preact/signals-core";
import { html } from "lit-html";
import { download } from "../download.js";
import { internalsOf } from "../element/host/internals.js";
import { messageOf } from "../errors.js";
import { ignoreRepeats } from "../press.js";
import { button, showing } from "../view.js";
import { openExport } from "./export-dialog.js";
import { openShare } from "./share-dialog.js";
import { record } from "./video.js";

/** @import { CellSortElement } from "../cellsort.js" */

/**
 * @param {HTMLElement} place
 * @param {import("../app/main.js").App} app
 */
export function mountActions(place, app) {
  /** While a clip is recorded, the Export button turns into this one, which stops it: focus is already there. */
  const recording = signal(/** @type {unknown} */ (undefined));

  /** @type {unknown} Of all that was asked for while the cells were being computed, only the latest is done. */
  let latest;

  /** @param {(simulator: CellSortElement) => unknown} action */
  function act(action) {
    const asked = {};
    latest = asked;
    const simulator = [...document.querySelectorAll("cell-sort")].find((each) => each.offsetParent) ?? app.simulator;
    simulator.ready.then(() => asked === latest && action(simulator)).catch((error) => app.showError(messageOf(error)));
  }

  /** @param {CellSortElement} simulator */
  async function clip(simulator) {
    const stopper = new AbortController();
    function stop() {
      stopper.abort();
      recording.value = button("Saving the clip…", () => {}, "recording");
    }
    /** @param {number} seconds */
    function onProgress(seconds) {
      const label = html`Stop recording<span aria-hidden="true">${Math.floor(seconds)} s</span>`;
      recording.value = button(label, stop, "recording");
    }
    // On a phone, this button and the cells are not in view together.
    const { frames } = internalsOf(simulator);
    frames.watched = true;
    simulator.play();
    try {
      const file = await record(simulator, stopper.signal, onProgress);
      download(file.name, file);
    } finally {
      recording.value = undefined;
      frames.watched = false;
    }
  }

  /** @type {(label: string, open: (simulator: CellSortElement) => unknown) => unknown} */
  const opener = (label, open) =>
    button(
      label,
      ignoreRepeats(() => act(open)),
    );
  const lesson = () => (app.navigation.tab === "learn" ? app.navigation.place : undefined);
  const share = opener("Share", (simulator) => openShare(simulator, lesson()));
  const save = opener("Export", (simulator) => openExport(simulator, () => act(clip)));
  showing(place, () => [share, recording.value ?? save]);
}
