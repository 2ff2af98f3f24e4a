/** The pinned run's cells, beside the live ones, at the same time and in the same view. */

import { typeColours, Viewer } from "#wasm/web";
import { h } from "../../dom.js";
import { clockTime, setText } from "../format.js";
import { MEASURE_INTERVAL } from "../run/run.js";
import { feeder } from "./feed.js";
import { keysOf, typeKeys } from "./legend.js";

/**
 * @import { Context } from "../interface.js"
 * @import { Run } from "../run/run.js"
 * @import { Stage } from "./stage.js"
 */

/**
 * @param {Context} context
 * @param {Stage} stage
 */
export function twin({ experiment, frames, on, signal }, stage) {
  const viewer = new Viewer();
  const canvas = h("canvas", { role: "img", "aria-label": "The cells of the pinned run" });
  const label = h("p", { class: "twin-label" });
  const legend = typeKeys("Cell types of the pinned run");
  const element = h("div", { class: "twin", hidden: true }, canvas, label, legend.element);
  const box = h("input", { type: "checkbox", checked: true, onchange: arrange });
  const chip = h("label", { class: "chip", hidden: true }, box, "Side by side");
  const feed = feeder(viewer);
  let known = { forces: "", keys: "" };
  /** @type {{run?: Run, time?: number}} what was last asked for */
  let asked = {};

  function arrange() {
    chip.hidden = !experiment.pinned;
    element.hidden = !(experiment.pinned && box.checked);
    follow();
    stage.redraw();
  }

  /**
   * The time at which its clock reads as the live one does, or else its start.
   * @param {Run} pinned
   */
  const matchingTime = ({ origin }) => Math.max(0, experiment.run.origin - origin + experiment.run.time);

  function follow() {
    const { pinned } = experiment;
    if (!pinned || !experiment.started || element.hidden) return;
    const time = matchingTime(pinned);
    const isNew = asked.run !== pinned || asked.time !== time;
    asked = { run: pinned, time };
    // Going forward it shows its way, since it may be slower than the live run and never arrive.
    if (time < pinned.time) {
      if (isNew || !pinned.seeking) pinned.seek(time);
    } else if (time > pinned.time && !pinned.failed) {
      pinned.ask({ until: time, measureEvery: time > pinned.end ? MEASURE_INTERVAL : Infinity });
    }
  }

  on(["cells"], follow);
  on(["pinned"], () => {
    if (chip.hidden === Boolean(experiment.pinned)) arrange();
    stage.redraw();
    frames.soon(follow);
  });
  signal.addEventListener("abort", () => viewer.free());

  function draw() {
    const { pinned, run } = experiment;
    if (element.hidden || !pinned) return;
    const { forces, present } = pinned;
    if (known.forces !== forces) known = { forces, keys: keysOf(present, typeColours(forces)) };
    const { keys } = known;
    // One legend serves both pictures, if it can.
    legend.element.hidden = keys === keysOf(experiment.present, experiment.colours);
    legend.show(keys);
    feed(pinned);
    viewer.lookLike(stage.viewer);
    stage.paint(viewer, canvas);
    const isLevel = Math.abs(pinned.elapsed - run.elapsed) < 1e-3;
    setText(label, `Pinned, dashed in the plots${isLevel ? "" : `; at ${clockTime(pinned.elapsed)}`}`);
  }
  return { element, chip, draw };
}
