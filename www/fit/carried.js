// Carries the choice of columns and frame over a change in how the table is read.

/** @typedef {Record<string, string>} Chosen */
/** @typedef {import("./types.js").Reading} Reading */

const COLUMNS = ["x", "y", "z", "type_column", "frame_column", "condition_column"];
/** These spell the same names another way. */
const RESPELLING = ["decimal", "encoding"];
/** These may bring other names. */
const RESHAPING = [...RESPELLING, "separator", "sheet"];

/** @param {Reading} reading */
const namesIn = ({ columns, frames }) => ({ columns, frames: frames.map(([name]) => name) });

export class Carried {
  /** @type {Chosen} choices that the table lacks as it is now read, and that return with their names */
  #lapsed = {};
  /** @type {ReturnType<typeof namesIn> | undefined} of the last table that could be read */
  #shown;
  #isRespelled = false;

  /**
   * @param {string} name a control that is being changed
   * @param {Chosen} chosen
   */
  noteChange(name, chosen) {
    delete this.#lapsed[name];
    this.#isRespelled = RESPELLING.includes(name);
    if (!RESHAPING.includes(name)) return;
    Object.assign(chosen, this.#lapsed);
    this.#lapsed = {};
  }

  /** @param {Reading} reading */
  noteShown(reading) {
    if (reading.table) this.#shown = namesIn(reading);
  }

  /**
   * Renames each choice that the reading spells otherwise, and sets aside each that it lacks.
   * @param {Chosen} chosen
   * @param {Reading} reading
   * @returns {boolean} whether any changed
   */
  adapt(chosen, reading) {
    const now = namesIn(reading);
    const isColumn = (/** @type {string} */ name) =>
      name === "none" || now.columns.includes(name) || (Number(name) >= 1 && Number(name) <= now.columns.length);
    const lacks = (/** @type {string} */ role) =>
      chosen[role] && now.columns.length > 0 && !isColumn(chosen[role]) && !chosen[role].split("/").every(isColumn);
    const missing = COLUMNS.filter(lacks);
    if (reading.table && chosen.frame !== undefined && !now.frames.includes(chosen.frame)) missing.push("frame");
    for (const role of missing) {
      const kind = role === "frame" ? "frames" : "columns";
      const before = this.#shown?.[kind] ?? [];
      const renamed =
        this.#isRespelled && before.length === now[kind].length && now[kind][before.indexOf(chosen[role])];
      if (renamed) {
        chosen[role] = renamed;
      } else {
        this.#lapsed[role] = chosen[role];
        delete chosen[role];
      }
    }
    return missing.length > 0;
  }
}
