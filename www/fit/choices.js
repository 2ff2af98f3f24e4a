// What the user has chosen for the files, and how that follows them as they are read anew.

/** @typedef {import("../generated/lab.js").Reading} Reading */
/** @typedef {import("../generated/lab.js").Settings} Settings */
/**
 * Choices as JSON. Readings can be large, so it has only the settings that gave those which still count.
 * @typedef {object} Saved
 * @property {Record<string, string>} chosen
 * @property {Record<string, string>} lapsed choices that the table lacks as it is now read, and that return with their names
 * @property {Record<string, number | null | undefined>} scales for each length typed in µm, the µm in the file's unit
 * @property {boolean} [isPooled] if the user has not said, replicate files and frames at known times are pooled
 * @property {Record<string, Record<string, string>>} [told] what the user says of each file, by its id
 * @property {boolean} isRespelled
 * @property {Settings[]} readUnder those of the reading that was understood, and of any later one that is listed
 */

/** In the menu of frames, where no frame can have it for a name. The first frame of any condition follows it. */
export const POOLED = "\0";
/** In the order of a reading's `lengths`. */
export const LENGTHS = ["diameter", "reach"];
const COLUMNS = ["x", "y", "z", "type_column", "frame_column", "condition_column", "track_column"];
/** These spell the same names another way. */
const RESPELLING = ["decimal", "encoding"];
/** These may bring other names. */
const RESHAPING = [...RESPELLING, "separator", "sheet"];

/** @param {Reading} reading */
const namesIn = ({ columns, frames }) => ({ columns, frames: frames.map(([name]) => name) });

export class Choices {
  /** @type {Reading["conditions"]} */
  conditions = [];
  /** @type {Reading | undefined} whose columns and frames are offered. A choice that fails can thus be taken back */
  listed;
  /** @type {Reading | undefined} the last that got as far as a unit, in which lengths are typed */
  measured;
  /** @type {Reading | undefined} the last that gave a table */
  #understood;
  #isPooledUnasked = false;
  /** @type {Omit<Saved, "chosen">} */
  #state = { scales: {}, lapsed: {}, isRespelled: false, readUnder: [] };

  /** @param {Record<string, string>} [chosen] the text of each control that the user has changed, by its name */
  constructor(chosen) {
    this.chosen = { ...chosen };
  }

  /** @returns {Saved} */
  get saved() {
    return structuredClone({ chosen: this.chosen, ...this.#state });
  }

  set saved(saved) {
    ({ chosen: this.chosen, ...this.#state } = structuredClone(saved));
  }

  /**
   * The choices that still hold when files are added or removed.
   * @param {string[]} ids those that there are now
   */
  forFiles(ids) {
    const { frame: _, file: __, ...chosen } = this.chosen;
    const other = new Choices(chosen);
    if (chosen.interval?.trim()) other.#state.isPooled = true;
    other.#state.scales = { ...this.#state.scales };
    other.#state.told = Object.fromEntries(Object.entries(this.#state.told ?? {}).filter(([id]) => ids.includes(id)));
    return other;
  }

  /** @param {string} id */
  toldOf(id) {
    return this.#state.told?.[id] ?? {};
  }

  /** @type {(id: string, field: string, text: string) => void} */
  tell(id, field, text) {
    const told = { ...this.toldOf(id), [field]: text };
    if (["scale", "leave_out"].includes(field) && !text.trim()) delete told[field];
    this.#state.told = { ...this.#state.told, [id]: told };
  }

  get #isPooled() {
    return this.#state.isPooled ?? this.#isPooledUnasked;
  }

  /** @type {(name: string, value: string) => void} */
  set(name, value) {
    if (name === "frame") this.#state.isPooled = value.startsWith(POOLED);
    if (name === "interval" && value.trim()) this.#state.isPooled = true;
    // A frame's name means another picture in another column or sheet.
    if (name === "frame_column" || name === "sheet") delete this.chosen.frame;
    // A threshold is one of a certain column or channel.
    if (["type_column", "marker", "channel"].includes(name)) delete this.chosen.type_threshold;
    delete this.#state.lapsed[name];
    this.#state.isRespelled = RESPELLING.includes(name);
    if (RESHAPING.includes(name)) {
      Object.assign(this.chosen, this.#state.lapsed);
      this.#state.lapsed = {};
    }
    // While frames are pooled, the last one chosen is still the one to draw, fit or simulate.
    if (value !== POOLED) this.chosen[name] = value.replace(POOLED, "");
    this.#state.scales[name] = this.measured?.scale;
  }

  /** That of the chosen frame. Only its frames are pooled. */
  get #condition() {
    return this.conditions.find(({ frames }) => frames.includes(this.chosen.frame));
  }

  /** The option in the menu of frames, if they are pooled. */
  get pooled() {
    return this.#isPooled && POOLED + (this.#condition?.frames[0] ?? "");
  }

  /** Whether the frames have times, so that pooling them makes a time lapse. */
  get isTimed() {
    return Boolean(this.listed?.film?.interval || this.chosen.interval?.trim());
  }

  get settings() {
    const given = Object.entries(this.chosen).filter(([, value]) => value.trim() !== "");
    const { diameter, reach, view, file, interval, ...choices } = Object.fromEntries(given);
    const files = Object.entries(this.#state.told ?? {}).map(([id, { leave_out, ...told }]) => [
      id,
      { told, leave_out: leave_out?.split(";") ?? [] },
    ]);
    return /** @type {Settings} */ ({
      choices,
      diameter: diameter && { value: diameter, scale: this.#state.scales.diameter },
      reach: reach && { value: reach, scale: this.#state.scales.reach },
      pool: this.#isPooled ? [this.#condition?.pool ?? []].flat() : undefined,
      interval: this.#isPooled ? interval : undefined,
      view,
      file,
      ...(files.length > 0 && { files: Object.fromEntries(files) }),
    });
  }

  /** Those of the settings that an inference depends on. */
  get question() {
    const { reach: _, file: __, ...question } = this.settings;
    if (this.#isPooled) delete question.choices.frame;
    return question;
  }

  /**
   * Adapts the choices to a table that now reads otherwise.
   * @param {Reading} reading
   * @returns {boolean} whether any changed, so that the table must be read again
   */
  adaptTo(reading) {
    if (this.#carryOver(reading)) return true;
    const before = String(this.settings.pool);
    this.#takeFrames(reading);
    return before !== String(this.settings.pool);
  }

  /**
   * Renames each choice that the reading spells otherwise, sets aside each that it lacks, and says if any was.
   * @param {Reading} reading
   */
  #carryOver(reading) {
    const [{ chosen }, now] = [this, namesIn(reading)];
    const isColumn = (/** @type {string} */ name) =>
      name === "none" || now.columns.includes(name) || (Number(name) >= 1 && Number(name) <= now.columns.length);
    const lacks = (/** @type {string} */ role) =>
      chosen[role] && now.columns.length > 0 && !isColumn(chosen[role]) && !chosen[role].split("/").every(isColumn);
    const missing = COLUMNS.filter(lacks);
    if (reading.table && chosen.frame !== undefined && !now.frames.includes(chosen.frame)) missing.push("frame");
    for (const role of missing) {
      const kind = role === "frame" ? "frames" : "columns";
      const before = this.#understood ? namesIn(this.#understood)[kind] : [];
      const renamed =
        this.#state.isRespelled && before.length === now[kind].length && now[kind][before.indexOf(chosen[role])];
      if (renamed) {
        chosen[role] = renamed;
      } else {
        this.#state.lapsed[role] = chosen[role];
        delete chosen[role];
      }
    }
    return missing.length > 0;
  }

  /** @param {Reading} reading */
  #takeFrames({ table, conditions, frame, is_pooled }) {
    if (table) [this.conditions, this.#isPooledUnasked] = [conditions, is_pooled];
    if (frame !== null) this.chosen.frame = frame;
  }

  /**
   * @param {Reading} reading
   * @returns {string[]} the lengths that are taken back, since they say nothing of another sheet in another unit
   */
  noteShown(reading) {
    const { table, columns, sheet, unit, scale } = reading;
    this.#takeFrames(reading);
    if (table || columns.length || sheet !== this.listed?.sheet || !this.listed.columns.length) this.listed = reading;
    if (unit || !this.measured) {
      this.measured = reading;
      for (const name of LENGTHS) this.#state.scales[name] &&= scale ?? this.#state.scales[name];
    }
    if (this.listed === reading)
      this.#state.readUnder = [...this.#state.readUnder.slice(0, table ? 0 : 1), this.settings];
    if (!table) return [];
    const last = this.#understood ?? reading;
    this.#understood = reading;
    if (sheet === last.sheet || table.unit === last.table?.unit) return [];
    const voided = [...LENGTHS, "scale"].filter((name) => this.chosen[name]);
    for (const name of voided) delete this.chosen[name];
    return voided;
  }
}
