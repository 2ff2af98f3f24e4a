// The controls by which the user corrects how a table is read. Each shows what was understood until it is changed.

import { h } from "../dom.js";
import { Carried } from "./carried.js";
import { LENGTHS, Lengths } from "./lengths.js";
import { brief, count } from "./parts.js";

/** @typedef {[value: string, text: string]} Option */

/** @param {Record<string, string>} texts */
const options = (texts) => /** @type {Option[]} */ (Object.entries(texts));

const UNITS = options({ "": "not stated", px: "pixels", um: "µm", nm: "nm", mm: "mm", cm: "cm", inch: "inches" });
const SEPARATORS = options({ comma: "comma", semicolon: "semicolon", tab: "tab", spaces: "spaces", bar: "bar" });
const DECIMALS = options({ point: "point: 1.5", comma: "comma: 1,5" });
const ENCODINGS = options({
  "": "automatic",
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  macintosh: "Mac Roman",
  shift_jis: "Japanese",
  gbk: "Chinese, simplified",
  big5: "Chinese, traditional",
  "euc-kr": "Korean",
});

/** In the menu of frames, where no frame can have it for a name. The first frame of any condition follows it. */
const POOLED = "\0";

export class ChoiceForm {
  /** @type {Record<string, HTMLInputElement | HTMLSelectElement>} */
  #controls = {};
  /**
   * What the user has chosen, by the name of its control.
   * @type {Record<string, string>}
   */
  #chosen = {};
  #isPooled = false;
  /** @type {import("./types.js").Reading["conditions"]} */
  #conditions = [];
  #carried = new Carried();
  #lengths = new Lengths();
  /** @type {EventTarget | null} a box in which the user is in the middle of typing */
  #typing = null;
  /** @type {string | null} */
  #sheet = null;
  #onChange;

  /** @param {() => Promise<void>} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    const fields = (/** @type {HTMLElement[]} */ ...all) => h("div", { class: "fit-fields" }, all);
    const [diameterUnit, reachUnit] = this.#lengths.unitNames;
    this.element = h(
      "div",
      {},
      fields(
        this.#menu("sheet", "Sheet"),
        this.#menu("frame", "Frame or field"),
        this.#menu("x", "Column of x"),
        this.#menu("y", "Column of y"),
        this.#menu("type_column", "Column of types"),
        this.#menu("unit", "Unit"),
        this.#number("scale", "Size of a pixel, µm"),
        this.#number("diameter", "Cell diameter, ", diameterUnit),
      ),
      h(
        "details",
        {},
        h("summary", {}, "More choices"),
        fields(
          this.#menu("frame_column", "Column of frames"),
          this.#menu("z", "Column of z"),
          this.#menu("condition_column", "Column of conditions"),
          this.#menu("separator", "Separator"),
          this.#menu("decimal", "Decimal mark"),
          this.#menu("encoding", "Encoding"),
        ),
      ),
    );
    this.paperFields = fields(this.#number("reach", "Reach of adhesion, ", reachUnit));
    this.#controls.scale.setAttribute("placeholder", "optional");
    for (const group of [this.element, this.paperFields]) {
      group.addEventListener("input", ({ target }) => {
        this.#typing = target;
      });
      group.addEventListener("change", ({ target }) => {
        const { name, value } = /** @type {HTMLInputElement} */ (target);
        this.#typing = null;
        this.#set(name, value);
      });
    }
  }

  /**
   * Chooses a column for the user, and leaves the focus on the menu that shows the result.
   * @param {"frame_column" | "type_column"} role
   * @param {string} column
   */
  async chooseColumn(role, column) {
    await this.#set(role, column);
    this.#controls[role === "type_column" ? role : column === "none" ? "x" : "frame"].focus();
  }

  /**
   * Lets a button be pressed in the middle of typing. The box would else be left when the mouse goes down, and the
   * page, answering that change, would move the button away before the mouse comes up.
   * @param {HTMLElement} button
   */
  commitOnPress(button) {
    button.addEventListener("mousedown", (event) => this.#typing && event.preventDefault());
    button.addEventListener("click", () => this.#typing && button.focus({ preventScroll: true }), { capture: true });
  }

  /** @param {boolean} isFree whether every edge of the cells is a free rim */
  setRim(isFree) {
    this.#set("view", isFree ? "colony" : "");
  }

  poolFrames() {
    this.#set("frame", POOLED);
  }

  /**
   * @param {string} name
   * @param {string} value
   */
  #set(name, value) {
    if (name === "frame") this.#isPooled = value.startsWith(POOLED);
    // A frame's name means another picture in another column or sheet.
    if (name === "frame_column" || name === "sheet") delete this.#chosen.frame;
    this.#carried.noteChange(name, this.#chosen);
    // While frames are pooled, the last one chosen is still the one to draw, fit or simulate.
    if (value !== POOLED) this.#chosen[name] = value.replace(POOLED, "");
    this.#lengths.noteTyped(name);
    return this.#onChange();
  }

  /** That of the chosen frame. Only its frames are pooled. */
  get #condition() {
    return this.#conditions.find(({ frames }) => frames.includes(this.#chosen.frame));
  }

  get #pool() {
    if (!this.#isPooled) return undefined;
    return this.#condition ? [this.#condition.pool] : [];
  }

  get settings() {
    return { ...toSettings(this.#chosen, this.#lengths.scales), pool: this.#pool };
  }

  /**
   * Adapts the choices to a table that now reads otherwise.
   * @param {import("./types.js").Reading} reading
   * @returns {boolean} whether any changed, so that the table must be read again
   */
  adaptTo(reading) {
    if (this.#carried.adapt(this.#chosen, reading)) return true;
    const before = String(this.#pool);
    this.#takeFrames(reading);
    return before !== String(this.#pool);
  }

  /** @param {import("./types.js").Reading} reading */
  #takeFrames({ table, conditions, frame }) {
    if (table) this.#conditions = conditions;
    if (frame !== null) this.#chosen.frame = frame;
  }

  /** @returns {import("./types.js").Question} */
  get question() {
    const { choices, diameter } = this.settings;
    if (this.#isPooled) delete choices.frame;
    return { choices, pool: this.#pool, view: this.#chosen.view || undefined, diameter };
  }

  /** @param {import("./types.js").InferenceReport | undefined} report what stands in an empty box */
  suggestLengths(report) {
    const inferred = (/** @type {number | null | undefined} */ length) => length && `${brief(length)}, inferred`;
    const diameter = report?.diameter_interval && inferred(report.diameter);
    this.#controls.diameter.setAttribute("placeholder", diameter || "if known");
    this.#controls.reach.setAttribute("placeholder", (diameter && inferred(report.reach)) || "3 diameters");
  }

  /**
   * Forgets every choice, for a new table.
   * @param {Record<string, string>} [chosen]
   */
  reset(chosen = {}) {
    this.#chosen = { ...chosen };
    this.#isPooled = false;
    this.#carried = new Carried();
    this.#lengths.reset();
    for (const [name, control] of Object.entries(this.#controls)) {
      control.replaceChildren();
      control.value = chosen[name] ?? "";
    }
  }

  /** @param {import("./types.js").Reading} reading */
  show(reading) {
    const { table, columns, frames, frame, sheets, sheet } = reading;
    this.#carried.noteShown(reading);
    this.#takeFrames(reading);
    // Of two columns with one name, the later goes by its number.
    /** @type {Option[]} */
    const named = columns.map((name, i) => [columns.indexOf(name) === i ? name : `${i + 1}`, name]);
    const column = (/** @type {number | null | undefined} */ index) => named[index ?? -1]?.[0];
    const none = options({ none: "none" });
    // After a choice that fails, the menus stay as they were, so that it can be taken back.
    if (table || columns.length || sheet !== this.#sheet || !this.#controls.x.children.length) {
      this.#fill("x", named, column(table?.x));
      this.#fill("y", named, column(table?.y));
      const isUnsure = Boolean(table?.type_candidates.length);
      this.#fill("type_column", [...none, ...named], column(table?.type_column) ?? (isUnsure ? "" : "none"));
      this.#fill("z", [...none, ...named], column(table?.z) ?? "none");
      this.#fill("condition_column", [...none, ...named], reading.condition_column ?? "none");
      // Most tables have a column for neither, and one frame has no conditions.
      this.#setShown("z", columns.length > 2);
      this.#setShown("condition_column", frames.length > 1);
      const found = (!this.#chosen.frame_column && table?.frame_column) || "none found";
      const chosen = this.#chosen.frame_column;
      const joined = chosen?.includes("/") && !columns.includes(chosen) ? options({ [chosen]: chosen }) : [];
      this.#fill("frame_column", [["", chosen ? "automatic" : found], ...none, ...named, ...joined]);
      /** @type {Option[]} */
      const choices = frames.map(([name, cells]) => [name, `${name} (${count(cells)} cells)`]);
      /** @type {Option[]} */
      const pools = this.#conditions.map(({ name, frames }) => [POOLED + frames[0], `${name}, pooled as replicates`]);
      if (!pools.length && frames.length > 1) pools.push([POOLED, "all, pooled as replicates"]);
      this.#fill("frame", [...pools, ...choices], frame);
      if (this.#isPooled) this.#controls.frame.value = POOLED + (this.#condition?.frames[0] ?? "");
    }
    this.#fill(
      "sheet",
      sheets.map(({ name, hidden }) => [name, hidden ? `${name} (hidden)` : name]),
      sheet,
    );
    this.#sheet = sheet;
    this.#fill("unit", UNITS, table?.unit);
    this.#fill("separator", SEPARATORS, table?.separator);
    this.#fill("decimal", DECIMALS, table?.decimal);
    this.#fill("encoding", ENCODINGS);
    const inPixels = ["", "px"].includes(this.#controls.unit.value);
    this.#setShown("scale", inPixels || Boolean(this.#chosen.scale));
    const boxes = LENGTHS.map((name) => (this.#controls[name] === this.#typing ? null : this.#controls[name]));
    this.#lengths.show(reading, boxes);
    if (this.#lengths.areVoidedBy(reading)) this.#clear([...LENGTHS, "scale"]);
  }

  /** @param {string[]} names */
  #clear(names) {
    const typed = names.filter((name) => this.#chosen[name]);
    for (const name of typed) this.#controls[name].value = this.#chosen[name] = "";
    if (typed.length) this.#onChange();
  }

  /**
   * @param {string} name
   * @param {Option[]} all
   * @param {string | null} [understood]
   */
  #fill(name, all, understood) {
    const menu = this.#controls[name];
    menu.replaceChildren(...all.map(([value, text]) => h("option", { value }, text)));
    menu.value = this.#chosen[name] || understood || "";
    this.#setShown(name, all.length > 1);
  }

  /**
   * @param {string} name
   * @param {boolean} shown
   */
  #setShown(name, shown) {
    this.#controls[name].parentElement?.toggleAttribute("hidden", !shown);
  }

  /**
   * @param {string} name
   * @param {string} label
   */
  #menu(name, label) {
    return this.#field(h("select", { name }), label);
  }

  /**
   * @param {string} name
   * @param {(string | Node)[]} label
   */
  #number(name, ...label) {
    // A box of the type "number" drops a decimal comma without a word. The core reads the text.
    return this.#field(h("input", { name, type: "text", inputmode: "decimal", autocomplete: "off" }), ...label);
  }

  /**
   * @param {HTMLInputElement | HTMLSelectElement} control
   * @param {(string | Node)[]} label
   */
  #field(control, ...label) {
    control.id = `fit-${control.name}`;
    this.#controls[control.name] = control;
    return h("div", {}, h("label", { for: control.id }, label), control);
  }
}

/**
 * @param {Record<string, string>} [chosen] The value of each control, as text.
 * @param {Record<string, number | null>} [scales] The µm in the file's unit, for each length that was typed in µm.
 * @returns {import("./types.js").Settings}
 */
export function toSettings(chosen = {}, scales = {}) {
  const given = Object.entries(chosen).filter(([, value]) => value.trim() !== "");
  const { diameter, reach, view: _, ...choices } = Object.fromEntries(given);
  const length = (/** @type {string} */ name, /** @type {string | undefined} */ text) =>
    text ? { value: text, scale: scales[name] } : undefined;
  return {
    choices,
    diameter: length("diameter", diameter),
    reach: length("reach", reach),
  };
}
