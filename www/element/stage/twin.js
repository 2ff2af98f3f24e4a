/** The pinned run's cells, beside the live ones, at the same time and in the same view. */

import { signal as state } from "@preact/signals-core";
import { dequal } from "dequal/lite";
import { html, nothing } from "lit-html";
import { Viewer } from "#wasm/web";
import { h } from "../../dom.js";
import { clockTime } from "../format.js";
import { MEASURE_INTERVAL } from "../run/run.js";
import { feeder } from "./feed.js";
import { keysOf, legend } from "./legend.js";

/**
 * @import { Context } from "../interface.js"
 * @import { Run } from "../run/run.js"
 * @import { Stage } from "./stage.js"
 */

/**
 * @param {Context} context
 * @param {Stage} stage
 */
export function twin({ experiment, frames, view, watch, signal }, stage) {
  const viewer = new Viewer();
  const canvas = h("canvas", { role: "img", "aria-label": "The cells of the pinned run" });
  const isWanted = state(true);
  const shown = () => (isWanted.value ? experiment.pinned : undefined);
  const feed = feeder(viewer);
  /** @type {{run?: Run, time?: number}} what was last asked for */
  let asked = {};

  const element = view(() => {
    const pinned = shown();
    if (!pinned) return nothing;
    const isLevel = Math.abs(pinned.elapsed - experiment.run.elapsed) < 1e-3;
    // One legend serves both pictures, if it can.
    const isAlike = dequal(keysOf(pinned), keysOf(experiment.newest));
    return html`<div class="twin">
      ${canvas}
      <p class="twin-label muted">Pinned, dashed in the plots${isLevel ? "" : `; at ${clockTime(pinned.elapsed)}`}</p>
      ${isAlike ? nothing : legend("Cell types of the pinned run", keysOf(pinned))}
    </div>`;
  });
  const toggle = () => Object.assign(isWanted, { value: !isWanted.value });
  const box = () => html`<input type="checkbox" .checked=${isWanted.value} @change=${toggle}>`;
  const chip = view(() => (experiment.pinned ? html`<label class="chip bar">${box()}Side by side</label>` : nothing));

  /**
   * The time at which its clock reads as the live one does, or else its start.
   * @param {Run} pinned
   */
  const matchingTime = ({ origin }) => Math.max(0, experiment.run.origin - origin + experiment.run.time);

  function follow() {
    const pinned = shown();
    if (!pinned || !experiment.started) return;
    const time = matchingTime(pinned);
    const isNew = asked.run !== pinned || asked.time !== time;
    asked = { run: pinned, time };
    // Going forward it shows its way, since it may be slower than the live run and never arrive.
    if (time < pinned.time) {
      if (isNew || !pinned.seeking) pinned.seek(time);
    } else if (time > pinned.time && pinned.cells !== "failed") {
      pinned.ask({ until: time, measureEvery: time > pinned.end ? MEASURE_INTERVAL : Infinity });
    }
  }

  watch(() => experiment.run.positions, follow);
  watch(
    () => [shown()?.positions, shown()?.goal],
    () => {
      stage.redraw();
      frames.soon(follow);
    },
  );
  signal.addEventListener("abort", () => viewer.free());

  function draw() {
    const pinned = shown();
    if (!pinned) return;
    feed(pinned);
    viewer.lookLike(stage.viewer);
    stage.paint(viewer, canvas);
  }
  return { element, chip, draw };
}
