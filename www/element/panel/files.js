/** Saves the settings or the present cells to a file, and opens such a file again. */

import { isSame } from "../../api/scenario.js";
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
  const { experiment } = context;
  const picker = h("input", { type: "file", hidden: true });
  picker.addEventListener("change", async () => {
    await open(context, picker.files?.[0], picker);
    // Choosing the same file again must count as a change.
    picker.value = "";
  });

  function saveSettings() {
    save("scenario", experiment.scenario);
    if (isSame(experiment.scenario, experiment.run.replay())) return;
    const advice = experiment.keeper ? " To save the run as it went, use Share." : "";
    experiment.warn(`The file has your settings from the start, and not your changes at their times.${advice}`);
  }

  /** @type {(text: string, title: string, onclick: () => void) => HTMLElement} */
  const button = (text, title, onclick) => h("button", { type: "button", title, onclick }, text);
  return h(
    "div",
    { class: "files row", "data-controls": "files" },
    button("Open…", "Open a saved scenario or state, an exported picture or table, or a LAMMPS dump", () =>
      picker.click(),
    ),
    button("Save scenario", "Save the settings, to run from the start", saveSettings),
    button("Save state", "Save the settings with the cells as they are now", () =>
      save("state", experiment.run.state()),
    ),
    picker,
  );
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
