/** Asks for the student's name, and saves their work as one file. */

import { html } from "lit-html";
import { download } from "../../download.js";
import { dialogFor } from "../../share/dialog.js";
import { reportOf, summaryOf } from "./report.js";

/**
 * @param {import("../progress.js").Progress} progress
 * @param {import("../../cellsort.js").CellSortElement} simulator
 */
export async function openHandIn(progress, simulator) {
  await simulator.ready;
  const dialog = await dialogFor(simulator);

  /** @param {SubmitEvent} event */
  function save(event) {
    event.preventDefault();
    const name = String(new FormData(/** @type {HTMLFormElement} */ (event.target)).get("student")).trim();
    const file = new Blob([reportOf(progress, name)], { type: "text/html" });
    download(`${["cellsort-lessons", name.slice(0, 40)].filter(Boolean).join("-")}.html`, file);
    dialog.tell("Saved with your downloads. Send the file as it is, or open it to print it.");
  }

  dialog.show(
    "Hand in your work",
    () => html`
      <p>One file has your predictions, your results and a link that replays each run. It is made in this browser,
        and sent nowhere. ${summaryOf(progress)}.</p>
      <form class="hand-in row" @submit=${save}>
        <label class="stack"><span>Your name <span class="muted">(optional)</span></span>
          <input name="student" autocomplete="name" maxlength="200" autofocus></label>
        <button class="primary">Save the file</button>
      </form>`,
  );
}
