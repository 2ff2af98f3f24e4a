/** What the cells lie on: the cues and the dish. To add or remove either restarts the run. */

import { h } from "../../dom.js";
import { cueSwatch, icon, iconButton } from "../icons.js";
import { edited } from "../state/scenario.js";
import { attempt, numberBox, refusalNote } from "./slider.js";
import { caption, sliderRow } from "./addition.js";

/**
 * @import { Cue, Region, Scenario, Settings } from "../../cellsort.js"
 * @import { Context } from "../interface.js"
 * @import { Addition, Knob, Row } from "./addition.js"
 */

/** @type {Pick<Knob, "range" | "logarithmic">} in µm */
const LENGTHS = { range: [20, 4000], logarithmic: true };

/** @type {(pair: number[] | undefined, axis: number, value: number) => number[]} */
const withAxis = (pair, axis, value) => [0, 1].map((k) => (k === axis ? value : (pair?.[k] ?? 0)));

/** @type {(experiment: Context["experiment"], edit: import("../state/scenario.js").Edit) => Promise<void>} */
const load = (experiment, edit) => experiment.load(edited(experiment.scenario, edit));

/**
 * The two number boxes of a centre.
 * @param {Context} context
 * @param {{name: string, owner: string, read(present: Scenario): number[] | undefined, write(to: number[]): Settings}} place
 * @returns {Row}
 */
function centreRow({ experiment }, { name, owner, read, write }) {
  const note = refusalNote();
  const boxes = ["x", "y"].map((letter, axis) => {
    const onChange = (/** @type {number} */ value) =>
      experiment.adjust(write(withAxis(read(experiment.present), axis, value)));
    const box = numberBox({ spoken: `${letter} of the centre of ${owner}, µm`, step: 1, note, onChange });
    box.input.name = `${name}-${letter}`;
    return { ...box, label: h("label", {}, h("var", {}, letter), box.input) };
  });
  const labels = boxes.map((box) => box.label);
  return {
    element: h("div", { class: "centre" }, caption("Centre", "", "µm"), labels, note),
    update(present) {
      for (const [axis, box] of boxes.entries()) box.set(read(present)?.[axis] ?? 0);
    },
  };
}

/**
 * @param {Context} context
 * @returns {Addition}
 */
export function cues(context) {
  const { experiment } = context;
  const note = refusalNote();
  const adders = /** @type {const} */ (["ramp", "spot"]).map((shape) => {
    const button = h("button", { type: "button", "aria-label": `Add a ${shape}` }, icon("plus"), shape);
    button.addEventListener("click", () => attempt(button, note, () => load(experiment, { add_cue: shape })));
    return button;
  });

  /** @type {(cue: Cue, index: number) => Row[]} */
  function rowsOf({ name, shape }, index) {
    /** @param {Scenario} present */
    const cueIn = (present) =>
      /** @type {Cue & {gradient: number[], centre: number[], width: number}} */ (present.cues?.[index]);
    const remove = iconButton("close", `Remove the cue ${name}`, () => {
      adders[0].focus({ preventScroll: true });
      attempt(remove, note, () => load(experiment, { remove_cue: name }));
    });
    remove.classList.add("quiet");
    const words = h("span", {}, name, " ", !name.startsWith(shape) && h("span", { class: "unit" }, shape));
    const heading = { element: h("div", { class: "cue" }, cueSwatch(index), words, remove), update() {} };
    if (shape === "ramp") {
      const rises = ["Rise to the right", "Rise upwards"].map((words, axis) =>
        sliderRow(context, {
          ...{ name: `cue-${index}-gradient-${"xy"[axis]}`, range: [-10, 10], step: 0.1, scale: 1e-3 },
          ...{ label: [caption(words, "", "/mm")], spoken: `${words} per mm, ${name}` },
          read: (present) => cueIn(present).gradient[axis],
          write: (value) => ({ cues: [{ name, gradient: withAxis(cueIn(experiment.present).gradient, axis, value) }] }),
        }),
      );
      return [heading, ...rises];
    }
    const width = sliderRow(context, {
      ...{ name: `cue-${index}-width`, label: [caption("Width", "", "µm")], spoken: `Width µm, ${name}`, ...LENGTHS },
      read: (present) => cueIn(present).width,
      write: (width) => ({ cues: [{ name, width }] }),
    });
    const centre = centreRow(context, {
      ...{ name: `cue-${index}`, owner: name },
      read: (present) => cueIn(present).centre,
      write: (centre) => ({ cues: [{ name, centre }] }),
    });
    return [heading, width, centre];
  }

  return {
    ...{ name: "cues", title: "Cues", fixed: adders, note },
    about: "A field that cells can climb or flee: a chemical, or the stiffness of the ground",
    isUsedBy: (part) => part.cues?.length,
    outline: (present) => present.cues?.map(({ name, shape }) => [name, shape]) ?? [],
    build: (present) => ({ rows: present.cues?.flatMap(rowsOf) ?? [] }),
  };
}

/**
 * @param {Context} context
 * @returns {Addition}
 */
export function dish(context) {
  const { experiment, on } = context;
  const note = refusalNote();
  const options = Object.entries({ "": "None", disc: "Round", box: "Rectangular" });
  const choice = h(
    "select",
    { name: "dish", "aria-label": "Shape of the dish" },
    options.map(([value, words]) => h("option", { value }, words)),
  );
  function showShape() {
    choice.value = experiment.present.dish?.shape ?? "";
  }
  choice.addEventListener("change", () =>
    attempt(choice, note, () => load(experiment, { dish: choice.value || null })).then(showShape),
  );
  on(["settings"], showShape);

  /** @param {Scenario} present */
  const dishIn = (present) => /** @type {Region & {centre: number[], radius: number, size: number[]}} */ (present.dish);
  /** @type {(fields: object) => Settings} */
  const changed = (fields) => ({ dish: experiment.present.dish && { ...experiment.present.dish, ...fields } });
  /** @type {(words: string, read: Knob["read"], write: Knob["write"]) => Row} */
  const length = (words, read, write) =>
    sliderRow(context, {
      ...{ name: `dish-${words.toLowerCase()}`, label: [caption(words, "", "µm")], spoken: `${words} µm, dish` },
      ...{ ...LENGTHS, read, write },
    });

  /** @param {"disc" | "box"} shape */
  function rowsOf(shape) {
    const radius = length(
      "Radius",
      (present) => dishIn(present).radius,
      (radius) => changed({ radius }),
    );
    const sides = ["Width", "Height"].map((words, axis) =>
      length(
        words,
        (present) => dishIn(present).size[axis],
        (value) => changed({ size: withAxis(dishIn(experiment.present).size, axis, value) }),
      ),
    );
    const centre = centreRow(context, {
      ...{ name: "dish", owner: "the dish" },
      read: (present) => dishIn(present).centre,
      write: (centre) => changed({ centre }),
    });
    return [...(shape === "disc" ? [radius] : sides), centre];
  }

  return {
    ...{ name: "dish", title: "Dish", about: "A wall that no cell passes", fixed: [choice], note },
    isUsedBy: (part) => part.dish,
    outline: (present) => present.dish?.shape ?? "",
    build: (present) => ({ rows: present.dish ? rowsOf(present.dish.shape) : [] }),
  };
}
