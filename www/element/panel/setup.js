/** The settings that are changed less often: cells, types, start, radii and seed. */

import { h } from "../../dom.js";
import { messageOf } from "../../errors.js";
import { icon, iconButton, swatch, typeLooks } from "../icons.js";
import { inControlWords } from "../refusal.js";
import { edited } from "../state/scenario.js";
import { attempt, numberBox, refusalNote } from "./slider.js";

/**
 * @import { Scenario } from "../../cellsort.js"
 * @import { Context } from "../interface.js"
 */

/**
 * @typedef {object} Field
 * @property {string} name
 * @property {string} label
 * @property {string} [unit]
 * @property {number} [step]
 * @property {boolean} [whole]
 * @property {() => number | undefined} read undefined where the field does not apply
 * @property {(value: number) => unknown} onChange
 */

/**
 * @param {Context} context
 * @param {HTMLElement[]} others further parts for the same fold
 */
export function setup(context, ...others) {
  const { experiment } = context;

  /** @type {(name: "diameter" | "reach" | "mass", label: string, unit: string, step: number) => Field} */
  const physical = (name, label, unit, step) => ({
    ...{ name, label, unit, step },
    read: () => experiment.present[name],
    onChange: (value) => experiment.adjust({ [name]: value }),
  });
  /** @type {(name: string, label: string) => Field} */
  const ofStart = (name, label) => ({
    ...{ name, label, unit: "µm" },
    read: () => Reflect.get(experiment.scenario.start, name),
    onChange: (value) => load(experiment, { start_field: [name, value] }),
  });
  /** @type {Field} */
  const total = {
    ...{ name: "cells", label: "Cells in all", whole: true, read: () => totalOf(experiment) },
    onChange: totalSetter(experiment),
  };
  /** @type {Field} */
  const seed = {
    ...{ name: "seed", label: "Seed", whole: true, read: () => experiment.scenario.seed },
    onChange: (value) => load(experiment, { seed: value }),
  };

  const start = [
    ofStart("radius", "Disc radius"),
    ofStart("min_gap", "Least gap"),
    ofStart("spacing", "Spacing"),
    ofStart("gap", "Gap"),
  ];
  const sizes = [
    physical("diameter", "Cell diameter", "µm", 1),
    physical("reach", "Adhesion reach", "µm", 1),
    physical("mass", "Cell mass", "µg", 0.0001),
  ];
  const rows = [fields(context, [total, seed]), fields(context, start, startChoices(context)), fields(context, sizes)];
  return h(
    "details",
    { class: "setup", "data-group": true },
    h("summary", {}, "Cells, types, start and seed"),
    h("div", { class: "rows", "data-controls": "setup" }, typeList(context), rows),
    others,
  );
}

/** @type {(experiment: Context["experiment"], edit: import("../state/scenario.js").Edit) => Promise<void>} */
const load = (experiment, edit) => experiment.load(edited(experiment.scenario, edit));

/** @param {Context["experiment"]} experiment */
const totalOf = (experiment) => experiment.firstCounts.reduce((sum, count) => sum + count, 0);

/**
 * Each total is shared out as the cells were before the first of them, so that a small one does not round a type away.
 * @param {Context["experiment"]} experiment
 * @returns {(total: number) => Promise<void>}
 */
function totalSetter(experiment) {
  /** @type {{from: Scenario, start: Scenario["start"], dish: string, total: number} | undefined} */
  let last;
  const dish = () => JSON.stringify(experiment.scenario.dish ?? null);
  return async (total) => {
    const { scenario } = experiment;
    const isAsLeft = last?.start === scenario.start && last.total === totalOf(experiment) && last.dish === dish();
    const from = isAsLeft ? last?.from : undefined;
    await load(experiment, from ? { total_of: [from, total] } : { total });
    last = { from: from ?? scenario, start: experiment.scenario.start, dish: dish(), total };
  };
}

/**
 * A row of number boxes, with one place for their refusals.
 * @param {Context} context
 * @param {Field[]} list
 * @param {HTMLElement[]} [first]
 */
function fields({ on }, list, first = []) {
  const note = refusalNote();
  const labels = list.map(({ name, label, unit, step = 1, whole, read, onChange }) => {
    const box = numberBox({ spoken: unit ? `${label} ${unit}` : label, step, whole, note, onChange });
    box.input.name = name;
    const element = h("label", {}, h("span", {}, label, " ", h("span", { class: "unit" }, unit)), box.input);
    on(["settings", "counts"], () => {
      const value = read();
      element.hidden = value === undefined;
      box.set(value ?? 0);
    });
    return element;
  });
  return h("div", { class: "fields" }, first, labels, note);
}

/** @param {Context} context */
function startChoices({ experiment, on }) {
  const names = { disc: "Scattered", lattice: "Packed", aggregates: "Aggregates", shell: "Core in shell" };
  const filled = h("option", { value: "dish" }, "Fill the dish");
  const listed = h("option", { value: "cells", disabled: true }, "As laid out");
  const options = Object.entries(names).map(([value, name]) => h("option", { value }, name));
  const [shape, core] = [h("select", { name: "start" }, options, filled, listed), h("select", { name: "core" })];
  const coreField = h("label", {}, h("span", {}, "Core"), core);
  /** @param {import("../state/scenario.js").Edit} edit */
  function restart(edit) {
    try {
      experiment.restart(edited(experiment.scenario, edit));
    } catch (error) {
      shape.value = experiment.scenario.start.shape;
      experiment.report(/** @type {Error} */ (error), inControlWords(messageOf(error)));
    }
  }
  shape.addEventListener("change", () => restart({ shape: shape.value }));
  core.addEventListener("change", () => restart({ core: Number(core.value) }));
  on(["settings"], () => {
    const { start, types, dish } = experiment.scenario;
    filled.hidden = filled.disabled = !dish;
    shape.value = start.shape;
    listed.hidden = start.shape !== "cells";
    coreField.hidden = start.shape !== "shell";
    if (start.shape !== "shell") return;
    core.replaceChildren(
      ...types.map(({ name }, type) => h("option", { value: type, selected: type === start.core }, name)),
    );
  });
  return [h("label", {}, h("span", {}, "Start"), shape), coreField];
}

/** @param {Context} context */
function typeList({ experiment, on }) {
  const note = refusalNote();
  const add = h("button", { type: "button" }, icon("plus"), "Add a type");
  add.addEventListener("click", () => attempt(add, note, () => load(experiment, "add_type")));

  const rows = typeLooks().map((_, index) => {
    const name = h("input", {
      type: "text",
      name: `name-${index}`,
      "aria-label": `Name of type ${index + 1}`,
      autocomplete: "off",
    });
    name.addEventListener("change", () => attempt(name, note, () => experiment.rename(index, name.value)));
    const count = numberBox({
      ...{ spoken: `Cells of type ${index + 1}`, step: 1, whole: true, note },
      onChange: (value) => load(experiment, { count: [index, value] }),
    });
    count.input.name = `count-${index}`;
    /** @type {HTMLButtonElement} */
    const remove = iconButton("close", `Remove type ${index + 1}`, () =>
      attempt(remove, note, () => load(experiment, { remove_type: index })),
    );
    remove.classList.add("quiet");
    const key = h("span");
    return { key, name, count, remove, element: h("div", { class: "type" }, key, name, count.input, remove) };
  });

  on(["settings", "counts"], () => {
    const {
      scenario: { types },
      firstCounts,
    } = experiment;
    rows.forEach(({ element, key, name, count, remove }, index) => {
      element.hidden = index >= types.length;
      if (element.hidden) return;
      // A slider can move before the box that was left reports its text, so what was typed stays unless it was refused.
      if (name.defaultValue !== types[index].name || name.getAttribute("aria-invalid") === "true") {
        name.value = name.defaultValue = types[index].name;
      }
      name.setAttribute("aria-invalid", "false");
      const colour = experiment.colours[index];
      if (key.dataset.colour !== String(colour)) key.replaceChildren(swatch(colour));
      key.dataset.colour = String(colour);
      count.set(firstCounts[index]);
      remove.disabled = types.length === 1;
    });
    add.disabled = types.length === rows.length;
    note.replaceChildren();
  });
  return h(
    "div",
    { class: "types" },
    rows.map((row) => row.element),
    note,
    add,
  );
}
