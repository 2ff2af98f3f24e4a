/** The Share and Export buttons of the main page. They act on the simulator of the tab on show. */

import "./share.css";
import { h } from "../dom.js";
import { download } from "../download.js";
import { internalsOf } from "../element/host/internals.js";
import { messageOf } from "../errors.js";
import { openExport } from "./export-dialog.js";
import { openShare } from "./share-dialog.js";
import { record } from "./video.js";

/** @import { CellSortElement } from "../cellsort.js" */

/**
 * @param {HTMLElement} place
 * @param {import("../app/main.js").App} app
 */
export function mountActions(place, app) {
  /** @type {AbortController | undefined} */
  let recording;

  /** @param {(simulator: CellSortElement) => unknown} action */
  function act(action) {
    const simulator = [...document.querySelectorAll("cell-sort")].find((each) => each.offsetParent) ?? app.simulator;
    simulator.ready.then(() => action(simulator)).catch((error) => app.showError(messageOf(error)));
  }

  const lesson = () => (app.navigation.tab === "learn" ? app.navigation.place : undefined);
  const share = h(
    "button",
    { type: "button", onclick: () => act((simulator) => openShare(simulator, lesson())) },
    "Share",
  );
  // While a clip is recorded this is the button that stops it: focus is already there.
  const onclick = () => (recording ? recording.abort() : act((simulator) => openExport(simulator, () => act(clip))));
  const save = h("button", { type: "button", onclick }, "Export");

  /** @param {CellSortElement} simulator */
  async function clip(simulator) {
    recording = new AbortController();
    const elapsed = h("span", { "aria-hidden": "true" });
    save.replaceChildren("Stop recording", elapsed);
    save.classList.add("recording");
    recording.signal.addEventListener("abort", () => save.replaceChildren("Saving the clip…"));
    // On a phone, this button and the cells are not in view together.
    const { frames } = internalsOf(simulator);
    frames.watched = true;
    simulator.play();
    try {
      const file = await record(simulator, recording.signal, (seconds) => {
        elapsed.textContent = `${Math.floor(seconds)} s`;
      });
      download(file.name, file);
    } finally {
      recording = undefined;
      frames.watched = false;
      save.replaceChildren("Export");
      save.classList.remove("recording");
    }
  }

  place.append(share, save);
}
