// Keeps the meaning of a typed length when the table's unit gains, changes or loses its size.

import { h } from "../dom.js";

/** In the order of a reading's `lengths`. */
export const LENGTHS = ["diameter", "reach"];

export class Lengths {
  /** What stands after the label of each box. */
  unitNames = LENGTHS.map(() => h("span"));
  /** @type {Record<string, number | null>} for each length that was typed in µm, the µm in the file's unit */
  scales = {};
  /** @type {number | null} the µm in the file's unit, as the form last showed it */
  #scale = null;
  /** @type {{sheet: string | null, unit: string | null} | undefined} of the last table that was read */
  #last;

  /** For a new table. */
  reset() {
    [this.scales, this.#scale, this.#last] = [{}, null, undefined];
  }

  /** @param {string} name a control that has just been changed */
  noteTyped(name) {
    this.scales[name] = this.#scale;
  }

  /**
   * Shows the lengths in the reading's unit.
   * @param {import("./types.js").Reading} reading
   * @param {(HTMLInputElement | HTMLSelectElement | null)[]} boxes null for one that must be left alone
   */
  show({ table, unit, scale, lengths }, boxes) {
    // The reading did not get as far as a unit, so the boxes keep theirs.
    if (!unit && this.unitNames[0].textContent) return;
    this.#scale = scale;
    const fileUnit = table?.unit === "px" ? "px" : "file units";
    LENGTHS.forEach((name, i) => {
      const [box, length] = [boxes[i], lengths[i]];
      this.scales[name] &&= scale ?? this.scales[name];
      this.unitNames[i].textContent = scale === null ? fileUnit : "µm";
      if (box && length !== null && !Number.isNaN(length)) box.value = String(Number(length.toPrecision(6)));
    });
  }

  /**
   * Takes note of a reading, and says whether it is of another sheet in another unit. What was typed says nothing of
   * that one.
   * @param {import("./types.js").Reading} reading
   */
  areVoidedBy({ table, sheet }) {
    if (!table) return false;
    const last = this.#last;
    this.#last = { sheet, unit: table.unit };
    return last !== undefined && sheet !== last.sheet && table.unit !== last.unit;
  }
}
