/** The bar under the cells: play, step, reset, shuffle, speed and the clock. */

import { signal } from "@preact/signals-core";
import { html } from "lit-html";
import { freshSeed } from "#wasm/web";
import { h } from "../../dom.js";
import { clockTime, duration } from "../format.js";
import { iconButton } from "../icons.js";
import { sliderParts } from "../panel/controls.js";
import { undoButtons } from "./undo.js";

/** @import { Context } from "../interface.js" */

/** A step covers this many seconds of playing. */
const STEP = 0.1;

/** @param {Context} context */
export function transport(context) {
  const { experiment, player, view, watch } = context;
  watch(
    () => player.speed,
    () => experiment.refused?.place === "speed" && Object.assign(experiment, { refused: undefined }),
  );
  const toggle = () => (player.moving ? player.pause() : player.play());
  const step = () => player.goTo((experiment.run.goal ?? experiment.run.time) + STEP * player.speed);
  const shuffle = () => experiment.restart({ ...experiment.scenario, seed: freshSeed() });
  const buttons = () => [
    iconButton(player.moving ? "pause" : "play", player.moving ? "Pause" : "Play", toggle, {
      ...{ look: "primary", control: "play" },
    }),
    iconButton("step", "Step", step, { control: "step" }),
    iconButton("reset", "Reset", () => experiment.restart(), { control: "reset" }),
    iconButton("shuffle", "Shuffle", shuffle, {
      control: "shuffle",
      disabled: !experiment.newest.facts.depends_on_seed,
    }),
    undoButtons(context, "bar"),
  ];
  const speed = () =>
    sliderParts(experiment, {
      ...{ name: "speed", label: "Speed", spoken: "Speed, in simulated minutes per second" },
      ...{ track: { range: [0.1, 1000], step: null }, after: html`<span class="unit">min/s</span>` },
      value: Number((player.speed / 60).toPrecision(3)),
      onChange: (minutes) => Object.assign(player, { speed: 60 * minutes }),
    });
  return {
    buttons: h("div", { class: "buttons bar", "data-group": true }, view(buttons)),
    speed: h("div", { class: "slider speed", "data-controls": "speed" }, view(speed)),
    clock: h("div", { class: "clock", role: "timer", "aria-label": "Simulated time" }, view(clock(context))),
  };
}

/**
 * The simulated time, and a remark if the cells are at rest or the engine cannot keep up.
 * @param {Context} context
 */
function clock({ experiment, player, watch }) {
  const lagging = signal("");
  /** @type {{wall: number, time: number} | undefined} */
  let lap;

  /** @param {number} time */
  function timeLap(time) {
    const wall = performance.now();
    const seconds = (wall - (lap?.wall ?? -Infinity)) / 1000;
    if (seconds <= 1.5) return;
    const rate = lap ? (time - lap.time) / seconds : Infinity;
    lagging.value = player.playing && rate < 0.6 * player.speed ? `at most ${duration(rate)}/s` : "";
    lap = { wall, time };
  }
  watch(
    () => [experiment.run, player.playing, player.speed],
    () => {
      [lap, lagging.value] = [undefined, ""];
    },
  );
  watch(
    () => experiment.run.positions,
    () => timeLap(experiment.run.time),
  );
  return () => {
    const { summary, elapsed } = experiment.run;
    const remark = summary.cells === 0 ? "no cells" : summary.settled ? "at rest" : lagging.value;
    return html`<span class="muted clipped">${remark}</span> <span class="time">${clockTime(elapsed)}</span>`;
  };
}
