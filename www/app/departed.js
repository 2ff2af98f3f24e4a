/** The experiments of the history's entries as the user left them, for Back, Forward and a reload to return to. */

import { keep, recallKept } from "./keep.js";

/**
 * @import { Memento } from "../element/state/memento.js"
 * @import { Entry } from "./entry.js"
 */

/** So many stay in memory too, which works where the browser stores nothing. */
const IN_MEMORY = 12;

export class Departed {
  /** @type {Map<number, {entry: Entry, memento: Memento}>} by the id of their entry, from the earliest on */
  #latest = new Map();

  /**
   * Says whether it will outlive a reload.
   * @type {(entry: Entry, memento: Memento) => boolean}
   */
  put(entry, memento) {
    this.#latest.delete(entry.id);
    this.#latest.set(entry.id, { entry, memento });
    if (this.#latest.size > IN_MEMORY) this.#latest.delete([...this.#latest.keys()][0]);
    // The history has the settings, which may be large.
    return keep(String(entry.id), memento, { ...entry, scenario: undefined });
  }

  /**
   * @param {Entry} entry
   * @returns {{entry: Entry, memento: Memento} | undefined} with the entry of that id as it was last written
   */
  get({ id, scenario }) {
    const kept = this.#latest.has(id) ? undefined : recallKept(String(id), scenario?.start);
    return kept ? { entry: { ...kept.extra, scenario }, memento: kept.memento } : this.#latest.get(id);
  }
}
