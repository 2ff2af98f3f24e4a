/** A handle on each spot, to move it by pointer or by the arrow keys. */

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
export function spots({ experiment, on }, stage) {
  const element = h("div", { class: "spots", "data-controls": "cues" });
  /** @type {{run: Run, pointer: number, grip: number[]} | undefined} `grip` leads from the pointer to the centre */
  let drag;
  let shown = "";

  const all = () => (experiment.run.present.cues ?? []).flatMap((cue) => (cue.shape === "spot" ? cue : []));
  /** @param {number} index */
  const placeOfSpot = (index) => {
    const [x, y] = all()[index].centre ?? [0, 0];
    return [...stage.viewer.placeOf(x, y)];
  };

  /** @type {(name: string, place: number[]) => void} */
  function moveTo(name, place) {
    const [x, y] = place.map((at, axis) => Math.max(MARGIN, Math.min(at, 2 * stage.middle[axis] - MARGIN)));
    // As many decimals as a pixel can tell apart.
    const decimals = Math.max(0, Math.min(20, Math.ceil(Math.log10(stage.viewer.scale()))));
    const centre = [...stage.viewer.pointAt(x, y)].map((at) => Number(at.toFixed(decimals)));
    experiment.act({ set: { cues: [{ name, centre }] } }, MEASURE_INTERVAL);
  }

  function release() {
    drag?.run.setDragging(false);
    drag = undefined;
    stage.redraw();
  }

  /** @type {(name: string, index: number) => HTMLElement} */
  function handle(name, index) {
    const label = `Move the spot ${name}: drag it, or use the arrow keys`;
    const button = h("button", { type: "button", class: "spot", title: label, "aria-label": label }, icon("move"));
    button.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || drag) return;
      const from = placeOf(stage, event);
      const grip = placeOfSpot(index).map((at, axis) => at - from[axis]);
      button.setPointerCapture(event.pointerId);
      drag = { run: experiment.run, pointer: event.pointerId, grip };
      drag.run.setDragging(true);
    });
    button.addEventListener("pointermove", (event) => {
      if (drag?.pointer !== event.pointerId) return;
      const [[x, y], [right, down]] = [placeOf(stage, event), drag.grip];
      moveTo(name, [x + right, y + down]);
    });
    for (const type of /** @type {const} */ (["pointerup", "pointercancel", "lostpointercapture"])) {
      button.addEventListener(type, (event) => drag?.pointer === event.pointerId && release());
    }
    // Slides would take a finger's drag for a swipe.
    for (const type of ["pointermove", "touchmove"]) {
      button.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
    }
    button.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      const [[x, y], stride] = [placeOfSpot(index), Math.max(4, 2 * stage.radius)];
      moveTo(name, [x + stride * arrow[0], y + stride * arrow[1]]);
    });
    return button;
  }

  on(["start"], release);
  on(["settings"], () => {
    const names = all().map((spot) => spot.name);
    if (shown === JSON.stringify(names)) return;
    shown = JSON.stringify(names);
    release();
    element.replaceChildren(...names.map(handle));
  });

  return {
    element,
    isDragging: () => drag !== undefined,
    draw() {
      for (const [index, button] of [...element.querySelectorAll("button")].entries()) {
        const place = placeOfSpot(index);
        // Focus on one that is out of view would scroll the picture.
        button.hidden = place.some((at, axis) => at < 0 || at > 2 * stage.middle[axis]);
        button.style.translate = place.map((at) => `${at.toFixed(1)}px`).join(" ");
      }
    },
  };
}
