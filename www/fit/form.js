// The controls by which the user corrects how a table is read. Each shows what was understood until it is changed.

import { signal } from "@preact/signals-core";
import { h } from "../dom.js";
import { Choices, LENGTHS, POOLED } from "./choices.js";
import { brief, count } from "./parts.js";

/** @typedef {import("../generated/lab.js").Reading} Reading */
/** @typedef {[value: string, text: string]} Option */

/** @param {Record<string, string>} texts */
const options = (texts) => /** @type {Option[]} */ (Object.entries(texts));

const NONE = options({ none: "none" });
const EACH_FRAME = options({ "": "automatic", all: "all" });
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

/** The label of each control, by its name. */
const USUAL = {
  sheet: "Sheet",
  frame: "Frame or field",
  interval: "Time between frames",
  each_frame: "Frame of each file",
  x: "Column of x",
  y: "Column of y",
  type_column: "Column of types",
  unit: "Unit",
  scale: "Size of a pixel, µm",
  diameter: "Cell diameter, ",
};
const MORE = {
  frame_column: "Column of frames",
  z: "Column of z",
  condition_column: "Column of conditions",
  track_column: "Column of tracks",
  separator: "Separator",
  decimal: "Decimal mark",
  encoding: "Encoding",
};

/** An image has its own controls in the place of these. */
const OF_TEXT = [
  "x",
  "y",
  "type_column",
  "unit",
  "frame_column",
  "condition_column",
  "track_column",
  "separator",
  "decimal",
  "encoding",
];

/** @param {Reading} reading whether the file on show is one, with or without cells */
export const isImage = ({ table, problem }) => Boolean(table ? table.image : problem?.remedy === "image");

export class ChoiceForm {
  choices = new Choices();
  /** Counts every change, and every key that is typed. */
  edits = signal(0);
  /** @type {Record<string, HTMLInputElement | HTMLSelectElement>} */
  #controls = {};
  /** What ends the label of each length. */
  #units = LENGTHS.map(() => h("span"));
  /** @type {HTMLInputElement | HTMLSelectElement | null} a box in which the user is in the middle of typing */
  #typing = null;
  #onChange;
  element = h("div", {}, this.#fields(USUAL), h("details", {}, h("summary", {}, "More choices"), this.#fields(MORE)));
  paperFields = this.#fields({ reach: "Reach of adhesion, " });

  /** @param {() => Promise<void>} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /** @type {(name: string, value: string) => Promise<void>} */
  set(name, value) {
    this.choices.set(name, value);
    return this.#changed();
  }

  /** @type {(id: string, field: string, text: string) => Promise<void>} says something of one file alone */
  tell(id, field, text) {
    this.choices.tell(id, field, text);
    return this.#changed();
  }

  /** @type {(id: string, frame: string | null) => Promise<void>} It leaves pooled frames pooled. */
  showFile(id, frame) {
    Object.assign(this.choices.chosen, { file: id }, frame !== null && { frame });
    return this.#changed();
  }

  #changed() {
    this.edits.value += 1;
    return this.#onChange();
  }

  /** @returns {[name: string, text: string] | undefined} what is typed, and is not yet a choice */
  get typed() {
    const box = this.#typing;
    return box && box.value !== (this.choices.chosen[box.name] ?? "") ? [box.name, box.value] : undefined;
  }

  /**
   * Chooses a column for the user, and leaves the focus on the menu that shows the result.
   * @param {"frame_column" | "type_column"} role
   * @param {string} column
   */
  async chooseColumn(role, column) {
    await this.set(role, column);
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

  /** Gives a test of whether the form is still about the table, and has the settings, that it has now. */
  watch() {
    const [{ choices }, settings] = [this, JSON.stringify(this.choices.settings)];
    return () => choices === this.choices && settings === JSON.stringify(choices.settings);
  }

  /** @param {import("../generated/lab.js").Inferred | null | undefined} inferred what stands in an empty box */
  suggestLengths(inferred) {
    const found = inferred?.diameter_interval && inferred;
    this.#controls.diameter.setAttribute("placeholder", found ? `${brief(found.diameter)}, inferred` : "if known");
    this.#controls.reach.setAttribute("placeholder", found ? `${brief(found.reach)}, inferred` : "3 diameters");
  }

  /** @param {Choices} choices those of a new table */
  reset(choices) {
    [this.choices, this.#typing] = [choices, null];
    for (const [name, control] of Object.entries(this.#controls)) control.value = choices.chosen[name] ?? "";
  }

  /**
   * Puts the form back as it was. What was being typed becomes a choice.
   * @param {import("./keeper.js").Notes} notes
   * @param {Reading[]} readings under the settings that the choices list
   */
  restore({ choices: saved, typed }, readings) {
    this.reset(new Choices(saved.chosen));
    for (const reading of readings) this.show(reading);
    this.choices.saved = saved;
    if (typed) {
      this.choices.set(...typed);
      this.#controls[typed[0]].value = typed[1];
    }
    if (Object.keys(MORE).some((name) => saved.chosen[name]))
      this.element.querySelector("details")?.setAttribute("open", "");
  }

  /**
   * @param {Reading} reading
   * @returns {boolean} whether it took choices back, so that the table must be read again
   */
  show(reading) {
    const voided = this.choices.noteShown(reading);
    const { chosen, pooled, measured } = this.choices;
    for (const [name, [all, understood]] of Object.entries(menus(this.choices, reading))) {
      const menu = this.#controls[name];
      menu.replaceChildren(...all.map(([value, text]) => h("option", { value }, text)));
      menu.value = (name === "frame" && pooled) || chosen[name] || understood || "";
      menu.parentElement?.toggleAttribute("hidden", all.length < 2 || (isImage(reading) && OF_TEXT.includes(name)));
    }
    const hasMore = Object.keys(MORE).some((name) => !this.#controls[name].parentElement?.hidden);
    this.element.querySelector("details")?.toggleAttribute("hidden", !hasMore);
    const inPixels = ["", "px"].includes(this.#controls.unit.value) || (isImage(reading) && !reading.files.length);
    this.#controls.scale.parentElement?.toggleAttribute("hidden", !inPixels && !chosen.scale);
    this.#showInterval();
    if (measured === reading) this.#showLengths(reading);
    for (const name of voided) this.#controls[name].value = "";
    return voided.length > 0;
  }

  /** Frames that are pooled may be a time lapse whatever their names. */
  #showInterval() {
    const [box, { chosen, listed, pooled }] = [this.#controls.interval, this.choices];
    const isOffered = listed?.film || chosen.interval || (pooled && (listed?.frames.length ?? 0) > 1);
    box.parentElement?.toggleAttribute("hidden", !isOffered);
    box.setAttribute("placeholder", listed?.film?.interval ? `${listed.film.interval}, as read` : "such as 10 min");
  }

  /** @param {Reading} reading */
  #showLengths({ stated_unit, scale, lengths }) {
    LENGTHS.forEach((name, i) => {
      const [box, length] = [this.#controls[name], lengths[i] ?? Number.NaN];
      this.#units[i].textContent = scale !== null ? "µm" : stated_unit === "px" ? "px" : "file units";
      if (box !== this.#typing && !Number.isNaN(length)) box.value = String(Number(length.toPrecision(6)));
    });
  }

  /** @param {Record<string, string>} labels */
  #fields(labels) {
    const fields = Object.entries(labels).map(([name, label]) => {
      const [id, unit] = [`fit-${name}`, this.#units[LENGTHS.indexOf(name)]];
      // A box of the type "number" drops a decimal comma without a word. The core reads the text.
      const inputmode = name === "interval" ? "text" : "decimal";
      const box = { type: "text", inputmode, autocomplete: "off", placeholder: "optional" };
      const isBox = unit || ["scale", "interval"].includes(name);
      const control = isBox ? h("input", { id, name, ...box }) : h("select", { id, name });
      control.addEventListener("input", () => {
        this.#typing = control;
        this.edits.value += 1;
      });
      control.addEventListener("change", () => {
        this.#typing = null;
        this.set(name, control.value);
      });
      this.#controls[name] = control;
      return h("div", {}, h("label", { for: id }, label, unit), control);
    });
    return h("div", { class: "fit-fields" }, fields);
  }
}

/**
 * The options of each menu, and the one that was understood. A menu with one option is not shown.
 * @type {(choices: Choices, reading: Reading) => Record<string, [Option[], (string | null)?]>}
 */
function menus({ chosen: { frame_column: chosen }, conditions, listed, isTimed }, reading) {
  const { table, columns, frames, frame, condition_column, film } = listed ?? reading;
  // Of two columns with one name, the later goes by its number.
  /** @type {Option[]} */
  const named = columns.map((name, i) => [columns.indexOf(name) === i ? name : `${i + 1}`, name]);
  const column = (/** @type {number | null | undefined} */ index) => named[index ?? -1]?.[0];
  const optional = [...NONE, ...named];
  const joined = chosen?.includes("/") && !columns.includes(chosen) ? options({ [chosen]: chosen }) : [];
  const how = isTimed ? "as a time lapse" : "pooled as replicates";
  /** @type {Option[]} */
  const pools = conditions.map(({ name, frames }) => [POOLED + frames[0], `${name}, ${how}`]);
  if (!pools.length && frames.length > 1) pools.push([POOLED, `all, ${how}`]);
  /** @type {Option[]} */
  const counted = frames.map(([name, cells]) => [name, `${name} (${count(cells)} cells)`]);
  const depths = (table?.image?.size[2] ?? 1) > 1 ? options({ none: "none", z: "the slices" }) : NONE;
  const isOne = reading.files.length === 0;
  /** @type {Option[]} */
  const inner = reading.inner_frames.map((name) => [name, name]);
  return {
    sheet: [reading.sheets.map(({ name, hidden }) => [name, hidden ? `${name} (hidden)` : name]), reading.sheet],
    frame: [[...pools, ...counted], frame],
    each_frame: [inner.length > 1 ? [...EACH_FRAME, ...inner] : []],
    x: [named, column(table?.x)],
    y: [named, column(table?.y)],
    type_column: [optional, column(table?.type_column) ?? (table?.type_candidates.length ? "" : "none")],
    unit: [UNITS, reading.stated_unit],
    frame_column: [[["", chosen ? "automatic" : table?.frame_column || "none found"], ...optional, ...joined]],
    // Most tables have a column for neither, and one frame has no conditions.
    z: [table?.image ? depths : columns.length > 2 ? optional : NONE, column(table?.z) ?? "none"],
    condition_column: [(isOne ? frames : inner).length > 1 ? optional : NONE, (isOne && condition_column) || "none"],
    track_column: [film ? optional : NONE, column(film?.track_column) ?? "none"],
    separator: [SEPARATORS, reading.table?.separator],
    decimal: [DECIMALS, reading.table?.decimal],
    encoding: [ENCODINGS],
  };
}
