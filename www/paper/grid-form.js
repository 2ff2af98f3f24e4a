// The controls of a map: the range of each axis, and a finer grid.

import { signal } from "@preact/signals-core";
import { html } from "lit-html";
import { decimalInput, h } from "../dom.js";
import { messageOf } from "../errors.js";
import { inTab } from "../storage.js";
import { showing } from "../view.js";

/** @typedef {import("../generated/lab.js").Grid} Grid */

/**
 * What the reader has made of a map's form, which lasts as long as the browser's tab.
 * @type {(name: string) => { grid?: Grid, texts?: string[] }}
 */
export const keptOf = (name) => inTab.recall(`paper.${name}`) ?? {};

/**
 * @param {import("../generated/lab.js").Experiment} name
 * @param {string[]} titles Of the axes.
 * @param {Grid} first The grid that the map starts with.
 * @param {import("./run.js").Run} run
 */
export function gridForm(name, titles, first, run) {
  const boxes = [first.x, first.y].map((ends) =>
    ends.map((value) => decimalInput({ step: "any", required: true, value })),
  );
  for (const [index, box] of boxes.flat().entries()) box.value = keptOf(name).texts?.[index] ?? box.value;
  const keep = (grid = keptOf(name).grid) =>
    inTab.store(`paper.${name}`, { grid, texts: boxes.flat().map((box) => box.value) });
  const problem = signal("");
  /** @param {Grid} grid */
  const ask = async (grid) => {
    try {
      (await run.prepare({ name, grid })).start();
      for (const [index, box] of boxes.flat().entries()) box.valueAsNumber = [...grid.x, ...grid.y][index];
      keep(grid);
      problem.value = "";
    } catch (error) {
      problem.value = messageOf(error);
    }
  };
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    const [x, y] = boxes.map((ends) => ends.map((box) => box.valueAsNumber));
    ask({ x, y, points: first.points });
  };
  const ranges = boxes.map(([low, high], axis) => {
    const labels = [h("label", {}, "from ", low), h("label", {}, "to ", high)];
    return h("fieldset", {}, h("legend", {}, titles[axis]), h("div", { class: "row" }, labels));
  });
  return showing(h("form", { class: "paper-grid", onsubmit, oninput: () => keep() }), () => {
    const { finer } = run.plan.value;
    const title = finer ? `${finer.points} × ${finer.points} points` : "To see more, map a narrower range";
    // Refine is never `disabled`, which would drop the keyboard's focus.
    return html`
      ${ranges}
      <p class="note bad" role="alert" ?hidden=${!problem.value}>${problem.value}</p>
      <div class="row">
        <button type="button" aria-disabled=${!finer} title=${title} @click=${() => finer && ask(finer)}>Refine</button>
        <button type="submit">Map this range</button>
        <button type="button" class="quiet" @click=${() => ask(first)}>Reset</button>
      </div>`;
  });
}
