/** The experiments that the user has left, with their cells as they stood, for Back and Forward to return to. */

/** @typedef {import("../element/state/experiment.js").Kept & {entry: import("./entry.js").Entry, playing: boolean}} Shelved */

/** Beyond either limit the oldest go. Their settings are still in the history, and they then run again from the start. */
const MOST = { runs: 12, cells: 200_000 };

export class Shelf {
  /** @type {Map<number, Shelved>} by the id of their entry, from the oldest on */
  #kept = new Map();

  /** @param {Shelved} shelved */
  put(shelved) {
    this.#kept.set(shelved.entry.id, shelved);
    const cells = () => [...this.#kept.values()].reduce((sum, { run }) => sum + run.roster.ids.length, 0);
    for (const id of this.#kept.keys()) {
      if (this.#kept.size > MOST.runs || cells() > MOST.cells) this.take(id)?.run.close();
    }
  }

  /** @param {number} id */
  take(id) {
    const shelved = this.#kept.get(id);
    this.#kept.delete(id);
    return shelved;
  }
}
