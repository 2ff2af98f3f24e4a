/** The one cell that the user has chosen or is holding, by pointer or by keyboard. */

import { h } from "../../dom.js";
import { brief, setText } from "../format.js";
import { MEASURE_INTERVAL } from "../run/run.js";

/**
 * @import { Context } from "../interface.js"
 * @import { Stage } from "./stage.js"
 */

const KEYS_HINT = "Arrow keys choose a cell and Enter picks it up. Shift-arrows pan, plus and minus zoom, 0 fits.";
const SPACE_HINT =
  "Arrow keys turn the cells, C cuts them open, and Enter chooses one. Shift-arrows pan, plus and minus zoom, 0 fits.";

export class Hand {
  ring = h("div", { class: "ring", hidden: true });
  hint = h("p", { id: "hint", class: "hint", "aria-live": "polite" }, KEYS_HINT);
  /** @type {number | undefined} */
  cell;

  /** @type {string | undefined} what the keys do, if not the usual */
  keysHint;

  /** @type {{id: number, run: import("../run/run.js").Run} | undefined} whose cell it is */
  #chosen;
  /** @type {Float64Array | undefined} where the cell is held, in µm */
  #heldAt;
  /** @type {object | undefined} stands for the latest hold, all of which is one action */
  #gesture;
  #experiment;
  #stage;

  /**
   * @param {Context} context
   * @param {Stage} stage
   */
  constructor({ experiment, watch }, stage) {
    this.#experiment = experiment;
    this.#stage = stage;
    watch(
      () => experiment.run.roster,
      ({ ids }) => {
        const index = this.#chosen?.run === experiment.run ? ids.indexOf(this.#chosen.id) : -1;
        if (index >= 0) this.cell = index;
        else if (this.#chosen) this.choose(undefined);
      },
    );
    // The run that was put back knows of no hold.
    watch(
      () => experiment.run.restorations,
      () => {
        this.#heldAt = undefined;
        if (this.#chosen) this.choose(undefined);
      },
    );
  }

  get holding() {
    return this.#heldAt !== undefined;
  }

  /** @returns {[number, number]} where the chosen cell is on the picture */
  get place() {
    const { viewer } = this.#stage;
    const [x, y] = this.#heldAt ? viewer.placeOf(this.#heldAt) : viewer.circleOf(this.cell ?? 0);
    return [x, y];
  }

  /** That of the chosen cell, in CSS pixels. */
  get radius() {
    return this.#stage.viewer.circleOf(this.cell ?? 0)[2];
  }

  /** The chosen cell in words. */
  get name() {
    const { run } = this.#experiment;
    const point = Array.from(this.point, (coordinate) => brief(Math.round(coordinate) + 0));
    return `${run.present.types[run.roster.types[this.cell ?? 0]].name} cell at ${point.join(", ")} µm`;
  }

  /** Where the chosen cell is, in µm. */
  get point() {
    const { positions, dimensions } = this.#experiment.run;
    return this.#heldAt ?? positions.subarray(dimensions * (this.cell ?? 0)).slice(0, dimensions);
  }

  /** @param {number | undefined} cell */
  choose(cell) {
    this.release();
    const run = cell === undefined ? undefined : this.#experiment.run;
    this.cell = cell;
    this.#chosen = run && { id: run.roster.ids[cell ?? 0], run };
    this.say("");
  }

  /**
   * Moves the chosen cell to a place on the picture, and holds it there. In space it goes into the plane of the cut, or
   * without one keeps its distance from the viewer.
   * @type {(x: number, y: number) => void}
   */
  hold(across, down) {
    this.holdAt(this.#stage.viewer.pointAt(across, down, this.point));
  }

  /** @param {Float64Array} point at which to do the same, or as near to it as a dish allows */
  holdAt(point) {
    if (this.cell === undefined || !this.#chosen) return;
    const to = this.#stage.viewer.confine(point, this.cell);
    if (!this.holding) this.#gesture = {};
    this.#heldAt = to;
    this.#stage.viewer.keepInSight(this.cell);
    this.#move({ id: this.#chosen.id, to: [...to], hold: true }, MEASURE_INTERVAL);
    this.#stage.redraw();
  }

  release() {
    const [to, chosen] = [this.#heldAt, this.#chosen];
    this.#heldAt = undefined;
    // A run that was set aside has let go already.
    if (to && chosen && chosen.run === this.#experiment.shown) this.#move({ id: chosen.id, to: [...to] }, 0);
    this.#stage.redraw();
  }

  /** Takes the latest move back, as if the cell had never been touched, unless another action has followed. */
  takeBack() {
    this.#experiment.undo.cancel(this.#gesture);
  }

  /** @type {(move: import("../../cellsort.js").Move, measureEvery: number) => void} */
  #move(move, measureEvery) {
    this.#experiment.undo.during(this.#gesture, () => this.#experiment.act({ move }, measureEvery));
  }

  /** @param {string} text shown over the picture and spoken; without one, the keys are explained on focus */
  say(text) {
    this.hint.classList.toggle("active", text !== "");
    this.hint.setAttribute("aria-live", text ? "polite" : "off");
    setText(this.hint, text || this.keysHint || (this.#experiment.shown?.dimensions === 3 ? SPACE_HINT : KEYS_HINT));
  }

  draw() {
    if (this.ring.hidden !== (this.cell === undefined)) this.ring.hidden = this.cell === undefined;
    if (this.cell === undefined) return;
    this.#stage.placeRing(this.ring, this.place, this.radius + 4);
    this.ring.classList.toggle("holding", this.holding);
  }
}
