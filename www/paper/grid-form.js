// The controls of a map: the range of each axis, and a finer grid.

import { decimalInput, h } from "../dom.js";
import { messageOf } from "../errors.js";

/** @typedef {import("./types.js").Grid} Grid */

export class GridForm {
  #refine;
  /** @type {Grid | null} */
  #finer = null;

  /**
   * @param {[string, string]} titles Of the axes.
   * @param {Grid} first The grid that the map starts with.
   * @param {(grid: Grid) => Promise<void>} compute Rejects a grid that cannot be used.
   */
  constructor(titles, first, compute) {
    const [x, y] = [rangeInputs(titles[0], first.x), rangeInputs(titles[1], first.y)];
    const problem = h("p", { class: "note bad", role: "alert", hidden: true });
    const ask = async (/** @type {Grid} */ grid) => {
      try {
        await compute(grid);
        x.write(grid.x);
        y.write(grid.y);
        problem.hidden = true;
      } catch (error) {
        problem.hidden = false;
        problem.textContent = messageOf(error);
      }
    };
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      ask({ x: x.read(), y: y.read(), points: first.points });
    };
    this.#refine = h("button", { type: "button", onclick: () => this.#finer && ask(this.#finer) }, "Refine");
    const buttons = [
      this.#refine,
      h("button", { type: "submit" }, "Map this range"),
      h("button", { type: "button", class: "quiet", onclick: () => ask(first) }, "Reset"),
    ];
    const row = h("div", { class: "row" }, buttons);
    this.element = h("form", { class: "paper-grid", onsubmit }, x.element, y.element, problem, row);
  }

  /** @param {Grid | null} finer The grid that Refine leads to, if any. */
  offer(finer) {
    this.#finer = finer;
    // Not `disabled`, which would drop the keyboard's focus.
    this.#refine.setAttribute("aria-disabled", String(!finer));
    this.#refine.title = finer ? `${finer.points} × ${finer.points} points` : "To see more, map a narrower range";
  }
}

/**
 * @param {string} title
 * @param {[number, number]} range
 */
function rangeInputs(title, range) {
  const [low, high] = range.map((value) => decimalInput({ step: "any", required: true, value }));
  const labels = [h("label", {}, "from ", low), h("label", {}, "to ", high)];
  return {
    element: h("fieldset", {}, h("legend", {}, title), h("div", { class: "row" }, labels)),
    /** @returns {[number, number]} */
    read: () => [low.valueAsNumber, high.valueAsNumber],
    /** @param {[number, number]} values */
    write(values) {
      [low.valueAsNumber, high.valueAsNumber] = values;
    },
  };
}
