/** The settings that are changed less often: cells, types, start, radii and seed. */

import { h } from "../../dom.js";
import { cellCount, edited, isSame } from "../edits.js";
import { icon, iconButton, swatch, typeLooks } from "../icons.js";
import { attempt, numberBox, refusalNote } from "../slider.js";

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
 * @property {(scenario: Scenario) => number | undefined} read undefined where the field does not apply
 * @property {(value: number) => unknown} onChange
 */

/** @param {Context} context */
export function setup(context) {
  const { experiment } = context;

  /** @type {(name: "diameter" | "reach" | "mass", label: string, unit: string, step: number) => Field} */
  const physical = (name, label, unit, step) => ({
    ...{ name, label, unit, step },
    read: (scenario) => scenario[name],
    onChange: (value) => experiment.adjust({ [name]: value }),
  });
  /** @type {(name: string, label: string) => Field} */
  const ofStart = (name, label) => ({
    ...{ name, label, unit: "µm" },
    read: ({ start }) => Reflect.get(start, name),
    onChange: (value) =>
      experiment.load({ ...experiment.scenario, start: { ...experiment.scenario.start, [name]: value } }),
  });
  /** @type {Field} */
  const total = {
    ...{ name: "cells", label: "Cells in all", whole: true, read: cellCount },
    onChange: totalSetter(experiment),
  };
  /** @type {Field} */
  const seed = {
    ...{ name: "seed", label: "Seed", whole: true, read: (scenario) => scenario.seed },
    onChange: (value) => experiment.load({ ...experiment.scenario, seed: value }),
  };

  const start = [ofStart("radius", "Disc radius"), ofStart("min_gap", "Least gap"), ofStart("spacing", "Spacing")];
  const sizes = [
    physical("diameter", "Cell diameter", "µm", 1),
    physical("reach", "Adhesion reach", "µm", 1),
    physical("mass", "Cell mass", "µg", 0.0001),
  ];
  return h(
    "details",
    { class: "setup", "data-controls": "setup" },
    h("summary", {}, "Cells, types, start and seed"),
    typeList(context),
    fields(context, [total, seed]),
    fields(context, start, startShape(context)),
    fields(context, sizes),
  );
}

/**
 * Each total is shared out as the cells were before the first of them, so that a small one does not round a type away.
 * @param {Context["experiment"]} experiment
 * @returns {(total: number) => Promise<void>}
 */
function totalSetter(experiment) {
  /** @type {{from: Scenario, to: Scenario} | undefined} */
  let last;
  return async (total) => {
    const { scenario } = experiment;
    /** @type {(other: Scenario) => Scenario} */
    const withCellsOf = ({ types, start }) => ({
      ...scenario,
      types: types.map(({ count }, index) => ({ ...scenario.types[index], count })),
      start,
    });
    const from = last && isSame(withCellsOf(last.to), scenario) ? withCellsOf(last.from) : scenario;
    const to = edited(from, { total });
    await experiment.load(to);
    last = { from, to };
  };
}

/**
 * A row of number boxes, with one place for their refusals.
 * @param {Context} context
 * @param {Field[]} list
 * @param {HTMLElement} [first]
 */
function fields({ experiment, on }, list, first) {
  const note = refusalNote();
  const labels = list.map(({ name, label, unit, step = 1, whole, read, onChange }) => {
    const box = numberBox({ spoken: unit ? `${label} ${unit}` : label, step, whole, note, onChange });
    box.input.name = name;
    const element = h("label", {}, h("span", {}, label, " ", h("span", { class: "unit" }, unit)), box.input);
    on(["settings"], () => {
      const value = read(experiment.scenario);
      element.hidden = value === undefined;
      box.set(value ?? 0);
    });
    return element;
  });
  return h("div", { class: "fields" }, first, labels, note);
}

/** @param {Context} context */
function startShape({ experiment, on }) {
  const listed = h("option", { value: "cells", disabled: true }, "As loaded");
  const select = h(
    "select",
    { name: "start" },
    h("option", { value: "disc" }, "Scattered"),
    h("option", { value: "lattice" }, "Packed"),
    listed,
  );
  select.addEventListener("change", () =>
    experiment.restart(edited(experiment.scenario, select.value === "disc" ? "disc" : "lattice")),
  );
  on(["settings"], () => {
    select.value = experiment.scenario.start.shape;
    listed.hidden = select.value !== "cells";
  });
  return h("label", {}, h("span", {}, "Start"), select);
}

/** @param {Context} context */
function typeList({ experiment, on }) {
  const note = refusalNote();
  /** @param {Parameters<typeof edited>[1]} edit */
  const load = (edit) => experiment.load(edited(experiment.scenario, edit));
  const add = h("button", { type: "button" }, icon("plus"), "Add a type");
  add.addEventListener("click", () => attempt(add, note, () => load("add_type")));

  const rows = typeLooks().map((_, index) => {
    const renamed = () =>
      experiment.scenario.types.map((type, at) => (at === index ? { ...type, name: name.value } : type));
    const name = h("input", {
      type: "text",
      name: `name-${index}`,
      "aria-label": `Name of type ${index + 1}`,
      autocomplete: "off",
    });
    name.addEventListener("change", () => attempt(name, note, () => experiment.adjust({ types: renamed() })));
    const count = numberBox({
      ...{ spoken: `Cells of type ${index + 1}`, step: 1, whole: true, note },
      onChange: (value) => load({ count: [index, value] }),
    });
    count.input.name = `count-${index}`;
    /** @type {HTMLButtonElement} */
    const remove = iconButton("close", `Remove type ${index + 1}`, () =>
      attempt(remove, note, () => load({ remove_type: index })),
    );
    remove.classList.add("quiet");
    const key = h("span");
    return { key, name, count, remove, element: h("div", { class: "type" }, key, name, count.input, remove) };
  });

  on(["settings"], () => {
    const { types } = experiment.scenario;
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
      count.set(types[index].count);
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
