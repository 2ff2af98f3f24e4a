/** A handle on each spot, to move it by pointer or by the arrow keys. */

import { html } from "lit-html";
import { h } from "../../dom.js";
import { icon } from "../icons.js";
import { MEASURE_INTERVAL } from "../run/run.js";
import { ARROWS } from "./keys.js";
import { placeOf } from "./pointer.js";

/**
 * @import { Context } from "../interface.js"
 * @import { Run } from "../run/run.js"
 * @import { Stage } from "./stage.js"
 */

/** A drag ends this many CSS pixels inside the picture, so that the handle can be taken again. */
const MARGIN = 14;

/**
 * @param {Context} context
 * @param {Stage} stage
 */
export function spots({ experiment, view, watch }, stage) {
  /** @type {{run: Run, pointer: number, grip: number[]} | undefined} `grip` leads from the pointer to the centre */
  let drag;

  const all = () => (experiment.run.present.cues ?? []).flatMap((cue) => (cue.shape === "spot" ? cue : []));
  /** @param {number} index */
  const centreOf = (index) => Float64Array.from(all()[index].centre ?? []);
  /** @param {number} index */
  const placeOfSpot = (index) => [...stage.viewer.placeOf(centreOf(index))];

  /** @type {(index: number, place: number[], event: Event) => void} */
  function moveTo(index, place, { target }) {
    const [x, y] = place.map((at, axis) => Math.max(MARGIN, Math.min(at, 2 * stage.middle[axis] - MARGIN)));
    // As many decimals as a pixel can tell apart.
    const decimals = Math.max(0, Math.min(20, Math.ceil(Math.log10(stage.viewer.scale()))));
    const centre = [...stage.viewer.pointAt(x, y, centreOf(index))].map((at) => Number(at.toFixed(decimals)));
    experiment.undo.during(target ?? undefined, () =>
      experiment.act({ set: { cues: [{ name: all()[index].name, centre }] } }, MEASURE_INTERVAL),
    );
  }

  function release() {
    drag?.run.setDragging(false);
    drag = undefined;
    stage.redraw();
  }

  /** @type {(name: string, index: number) => unknown} */
  function handle(name, index) {
    /** @param {PointerEvent & {currentTarget: Element}} event */
    function take(event) {
      if (event.button !== 0 || drag) return;
      const from = placeOf(stage, event);
      const grip = placeOfSpot(index).map((at, axis) => at - from[axis]);
      event.currentTarget.setPointerCapture(event.pointerId);
      drag = { run: experiment.run, pointer: event.pointerId, grip };
      drag.run.setDragging(true);
    }
    /** @param {PointerEvent} event */
    function move(event) {
      if (drag?.pointer !== event.pointerId) return;
      const [[x, y], [right, down]] = [placeOf(stage, event), drag.grip];
      moveTo(index, [x + right, y + down], event);
    }
    /** @param {KeyboardEvent} event */
    function nudge(event) {
      const arrow = ARROWS[event.key];
      if (!arrow || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      const [[x, y], stride] = [placeOfSpot(index), Math.max(4, 2 * stage.radius)];
      moveTo(index, [x + stride * arrow[0], y + stride * arrow[1]], event);
    }
    const end = (/** @type {PointerEvent} */ event) => drag?.pointer === event.pointerId && release();
    const label = `Move the spot ${name}: drag it, or use the arrow keys`;
    return html`<button type="button" class="spot" title=${label} aria-label=${label} @keydown=${nudge}
      @pointerdown=${take} @pointermove=${move} @pointerup=${end} @pointercancel=${end}
      @lostpointercapture=${end}>${icon("move")}</button>`;
  }

  const names = () => all().map((spot) => spot.name);
  const handles = view(() => names().map(handle));
  const element = h("div", { class: "spots", "data-controls": "cues" }, handles);
  watch(() => experiment.run, release);
  watch(() => JSON.stringify(names()), release);

  return {
    element,
    isDragging: () => drag !== undefined,
    draw() {
      for (const [index, button] of [...element.querySelectorAll("button")].slice(0, all().length).entries()) {
        const place = placeOfSpot(index);
        // Focus on one that is out of view would scroll the picture.
        button.hidden = place.some((at, axis) => at < 0 || at > 2 * stage.middle[axis]);
        button.style.translate = place.map((at) => `${at.toFixed(1)}px`).join(" ");
      }
    },
  };
}
