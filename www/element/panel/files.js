/** Saves the run, its settings or the present cells to a file, and opens such a file again. */

import { html, nothing } from "lit-html";
import { h } from "../../dom.js";
import { download } from "../../download.js";
import { openScenario } from "../host/open.js";
import { asPrivate } from "../state/privacy.js";

/**
 * @import { Scenario } from "../../cellsort.js"
 * @import { Context } from "../interface.js"
 */

/** @param {Context} context */
export function fileButtons(context) {
  const { experiment, player, view, lagging } = context;
  const picker = h("input", { type: "file", hidden: true });
  picker.addEventListener("change", async () => {
    await open(context, picker.files?.[0], picker);
    // Choosing the same file again must count as a change.
    picker.value = "";
  });

  const hasRecord = lagging(
    () => [experiment.newest, experiment.newest.revision],
    () => experiment.newest.hasOwnEvents,
  );
  /** @type {(text: string, title: string, onClick: () => void) => unknown} */
  const button = (text, title, onClick) =>
    html`<button type="button" title=${title} @click=${onClick}>${text}</button>`;
  async function saveState() {
    // Until then, the cells on show are not those of the settings.
    await experiment.placing;
    if (experiment.run.seeking) await experiment.run.idle();
    save("state", withSpeed(experiment.run.state(), player.speed));
  }
  const always = [
    button("Open…", "Open a saved scenario or state, an exported picture or table, or a LAMMPS dump", () =>
      picker.click(),
    ),
    button("Save scenario", "Save this run, to replay with every change at its time", () =>
      save("scenario", experiment.newest.replay()),
    ),
    button("Save state", "Save the settings with the cells as they are now", saveState),
  ];
  const alone = html`<button type="button" class="quiet muted" title="Save what Reset would run"
    @click=${() => save("settings", experiment.scenario)}>Save settings alone</button>`;
  const buttons = view(() => [always, hasRecord.value ? alone : nothing]);
  return h("div", { class: "files row", "data-controls": "files" }, buttons, picker);
}

/** @type {(state: Scenario, speed: number) => Scenario} */
export function withSpeed(state, speed) {
  const start = /** @type {import("../../cellsort.js").ListedCells} */ (state.start);
  return { ...state, start: { ...start, run: { ...start.run, speed } } };
}

/**
 * Opens a file that is dropped on the element, if the element has its Open button.
 * @param {Context} context
 * @param {HTMLElement} root
 */
export function acceptDrops(context, root) {
  /** @param {DragEvent} event */
  function accept(event) {
    const wanted = event.dataTransfer?.types.includes("Files") && root.querySelector(".files:not([hidden])");
    if (wanted) event.preventDefault();
    return wanted;
  }
  root.addEventListener("dragover", accept);
  root.addEventListener("drop", (event) => accept(event) && open(context, event.dataTransfer?.files[0], root));
}

/**
 * @param {Context} context
 * @param {File | undefined} file
 * @param {HTMLElement} from the part that took the file
 */
async function open({ experiment, player }, file, from) {
  if (!file) return;
  try {
    const { scenario, until, warning } = await openScenario(file, experiment.forces);
    await experiment.open(asPrivate(scenario));
    if (!experiment.shows(scenario)) return;
    experiment.warn(warning);
    // These very cells are what the user came to see.
    if (until !== undefined) await player.runTo(until);
    else if (scenario.start.shape === "cells") player.pause();
  } catch (error) {
    experiment.report(/** @type {Error} */ (error));
    await undefined;
    /** @type {Element} */ (from.closest(".themed")).querySelector(".problem")?.scrollIntoView({ block: "nearest" });
  }
}

/**
 * Writes one field to a line, which people can read and edit however many cells there are.
 * @param {string} kind
 * @param {Scenario} scenario
 */
function save(kind, scenario) {
  const lines = Object.entries(scenario).map(([field, value]) => `  "${field}": ${JSON.stringify(value)}`);
  download(`cellsort-${kind}.json`, new Blob([`{\n${lines.join(",\n")}\n}\n`], { type: "application/json" }));
}
