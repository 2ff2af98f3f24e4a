/** The brush that adds or erases cells, by pointer or by keyboard. In space it is a ball, centred on the cut. */

import { html, nothing } from "lit-html";
import { h } from "../../dom.js";
import { MEASURE_INTERVAL } from "../run/run.js";
import { observe } from "../state/signals.js";
import { distance } from "./pointer.js";

/**
 * @import { Context } from "../interface.js"
 * @import { Place } from "./pointer.js"
 * @import { Stage } from "./stage.js"
 */

const KEYS_HINT = "Arrow keys move the brush, Enter uses it, and Escape puts it away.";
/** The dabs of a stroke are this many radii apart. Any closer would only lengthen its link. */
const DAB_GAP = 0.6;

export class Brush {
  ring = h("div", { class: "brush", hidden: true });
  /** Says what the brush does, for as long as it is out. */
  chip;
  /** @type {number | "erase" | undefined} the type that it adds, or none while it is put away */
  tool;
  /** In cell diameters. */
  radius = 1.6;
  /** @type {number[] | undefined} the last dab of the stroke under way, in µm */
  #lastDab;
  /** Stands for that stroke, all of which is one action. */
  #stroke = {};
  /** @type {Place | undefined} */
  #place;
  #experiment;
  #stage;

  /**
   * @param {Context} context
   * @param {Stage} stage
   */
  constructor({ experiment, choice, view, watch }, stage) {
    observe(this, "tool");
    this.#experiment = experiment;
    this.#stage = stage;
    const done = () => {
      stage.canvas.focus({ preventScroll: true });
      this.take(undefined);
    };
    const painted = () => experiment.present.types[Number(this.tool)];
    this.chip = view(() => {
      const words = painted() ? `Painting ${painted().name} cells` : "Erasing cells";
      const button = html`<button type="button" @click=${done}>Done</button>`;
      return this.isOut ? html`<div class="chip bar"><span>${words}</span>${button}</div>` : nothing;
    });
    /** @type {string[]} */
    let before = [];
    watch(
      () => experiment.present.types.map(({ name }) => name),
      (names) => {
        // It stays with its type when another comes or goes.
        const type = names.indexOf(before[Number(this.tool)]);
        if (typeof this.tool === "number" && names.length !== before.length) this.take(type < 0 ? undefined : type);
        before = names;
      },
    );
    watch(
      () => choice.hasControl("brush") && experiment.newest.source,
      () => this.take(undefined),
    );
  }

  get isOut() {
    return this.tool !== undefined;
  }

  get isStroking() {
    return this.#lastDab !== undefined;
  }

  /** @param {Brush["tool"]} tool */
  take(tool) {
    const { hand, canvas } = this.#stage;
    if (tool === this.tool) return;
    this.tool = tool;
    canvas.classList.toggle("painting", this.isOut);
    hand.keysHint = this.isOut ? KEYS_HINT : undefined;
    hand.choose(undefined);
  }

  /** @param {Place | undefined} place where to show the brush */
  hover(place) {
    this.#place = place;
    this.#stage.redraw();
  }

  /** @param {number[]} direction for the keys, which start in the middle */
  step([right, down]) {
    const [[x, y], { width, height }] = [this.#place ?? this.#stage.middle, this.#stage.size];
    const stride = this.#place ? this.#pixels : 0;
    this.hover([Math.max(0, Math.min(width, x + stride * right)), Math.max(0, Math.min(height, y + stride * down))]);
  }

  /** @param {Place} place to which the stroke goes on */
  strokeTo(place = this.#place ?? this.#stage.middle) {
    const { viewer } = this.#stage;
    const to = [...viewer.pointAt(...place)];
    const gap = Math.max(1 / viewer.scale(), DAB_GAP * this.radius * this.#experiment.present.diameter);
    this.hover(place);
    if (!this.#lastDab) this.#dab(to);
    for (let from = this.#lastDab; from; from = this.#lastDab) {
      const left = distance(from, to);
      if (left < gap) return;
      this.#dab(from.map((at, axis) => at + ((to[axis] - at) * gap) / left));
    }
  }

  lift() {
    if (this.isStroking && this.#experiment.started) this.#experiment.run.ask({ measureEvery: 0 });
    [this.#lastDab, this.#stroke] = [undefined, {}];
  }

  /** @param {number[]} centre */
  #dab(centre) {
    const { viewer } = this.#stage;
    const [point, reach] = [Float64Array.from(centre), this.radius * this.#experiment.present.diameter];
    this.#lastDab = centre;
    if (this.tool === undefined || (this.tool === "erase" && !viewer.hasCellNear(point, reach))) return;
    // Wholly beyond the wall, it could add nothing.
    if (this.tool !== "erase" && distance(centre, viewer.confine(point)) > reach) return;
    const type = this.tool === "erase" ? undefined : this.tool;
    const dab = { centre, radius: this.radius, type };
    this.#experiment.undo.during(this.#stroke, () => this.#experiment.act({ dab }, MEASURE_INTERVAL));
  }

  /** Its radius in CSS pixels. */
  get #pixels() {
    return 2 * this.radius * this.#stage.radius;
  }

  draw() {
    const place = this.isOut && this.#place;
    if (this.ring.hidden !== !place) this.ring.hidden = !place;
    if (place) this.#stage.placeRing(this.ring, place, this.#pixels);
  }
}
