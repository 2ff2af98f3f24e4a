/** The pinned run's cells, beside the live ones, at the same time and in the same view. */

import { dequal } from "dequal/lite";
import { html, nothing } from "lit-html";
import { Viewer } from "#wasm/web";
import { h } from "../../dom.js";
import { ignoreRepeats } from "../../press.js";
import { clockTime } from "../format.js";
import { MEASURE_INTERVAL } from "../run/run.js";
import { feeder } from "./feed.js";
import { keysOf, legend } from "./legend.js";
import { bindTurning } from "./pointer.js";

/**
 * @import { Context } from "../interface.js"
 * @import { Stage } from "./stage.js"
 */

/**
 * @param {Context} context
 * @param {Stage} stage
 */
export function twin({ experiment, player, choice, frames, view, watch, signal }, stage) {
  const viewer = new Viewer();
  const canvas = h("canvas", { role: "img", "aria-label": "The cells of the pinned run" });
  const shown = () => (choice.isBeside ? experiment.pinned : undefined);
  const feed = feeder(viewer);

  const element = view(() => {
    const pinned = shown();
    if (!pinned) return nothing;
    // One legend serves both pictures, if it can.
    const isAlike = dequal(keysOf(pinned), keysOf(experiment.newest));
    return html`<div class="twin ${pinned.dimensions > 2 ? "space" : ""}">${canvas}${isAlike ? nothing : legend("Cell types of the pinned run", keysOf(pinned))}</div>`;
  });

  /** It stands above the pictures, so that it covers no cells. */
  const bar = view(() => {
    const { pinned, run } = experiment;
    if (!pinned) return nothing;
    const toggle = () => Object.assign(choice, { isBeside: !choice.isBeside });
    const isLevel = Math.abs(pinned.elapsed - run.elapsed) < 1e-3;
    return html`<div class="compare">
      <label class="bar"><input type="checkbox" .checked=${choice.isBeside} @change=${toggle}>Side by side</label>
      <div class="bar">
        <span class="twin-label muted clipped">Pinned${isLevel ? "" : `, at ${clockTime(pinned.elapsed)}`}</span>
        <button type="button" title="Go on with the pinned run, and pin this one in its place"
          @click=${ignoreRepeats(() => experiment.revive())}>Make live</button>
      </div>
    </div>`;
  });

  /** The plots have its measures, so it keeps up even while its cells are hidden. */
  function follow() {
    if (!experiment.started) return;
    const { pinned, run } = experiment;
    if (!pinned || run.seeking || experiment.arriving) return;
    const time = pinned.timeLevelWith(run);
    const ahead = time - (pinned.goal ?? pinned.time);
    // The engine rounds times.
    if (Math.abs(ahead) < 1e-4) return player.moving || pinned.measure();
    if (ahead > 0 && pinned.cells === "failed") return;
    if (ahead < 0 || (!player.moving && time <= pinned.end)) return pinned.seek(time);
    // It shows its way, since it may be slower than the live run and never arrive.
    pinned.ask({ until: time, measureEvery: MEASURE_INTERVAL });
  }

  watch(() => experiment.run.positions, follow);
  watch(
    () => [shown(), experiment.arriving, experiment.pinned?.positions, experiment.pinned?.goal, player.moving],
    () => {
      stage.redraw();
      frames.soon(follow);
    },
  );
  watch(
    () => Boolean(experiment.pinned),
    (isPinned) => stage.element?.classList.toggle("comparing", isPinned),
  );
  signal.addEventListener("abort", () => viewer.free());

  /** Makes room in the view for its cells. */
  function share() {
    const pinned = shown();
    if (!pinned) return stage.viewer.shareWithNone();
    feed(pinned);
    stage.viewer.shareWith(viewer);
  }

  function draw() {
    if (!shown()) return;
    viewer.lookLike(stage.viewer);
    stage.paint(viewer, canvas);
  }

  /** Its viewer, if its cells are on show and in space. */
  function ball() {
    if (shown()?.dimensions !== 3) return undefined;
    viewer.lookLike(stage.viewer);
    return viewer;
  }
  bindTurning(stage, canvas, ball);
  return { element, bar, share, draw, ball };
}
