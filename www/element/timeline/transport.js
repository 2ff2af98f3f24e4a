/** The bar under the cells: play, step, reset, shuffle, speed and the clock. */

import { freshSeed } from "#wasm/web";
import { h } from "../../dom.js";
import { clockTime, duration, setText } from "../format.js";
import { icon, iconButton } from "../icons.js";
import { edited, hasTurnover, settingsOf } from "../state/scenario.js";
import { slider } from "../panel/slider.js";

/** @import { Context } from "../interface.js" */

/** A step covers this many seconds of playing. */
const STEP = 0.1;

/** @param {Context} context */
export function transport(context) {
  const { experiment, player, on } = context;
  const play = iconButton("play", "Play", () => (player.moving ? player.pause() : player.play()));
  const step = iconButton("step", "Step", () => player.runTo(experiment.run.time + STEP * player.speed));
  const reset = iconButton("reset", "Reset", () => experiment.restart());
  const shuffle = iconButton("shuffle", "Shuffle", () =>
    experiment.restart(edited(experiment.scenario, { seed: freshSeed() })),
  );
  for (const [name, button] of Object.entries({ play, step, reset, shuffle })) button.dataset.controls = name;
  play.classList.add("primary");

  const speed = slider({
    name: "speed",
    label: ["Speed"],
    unit: "min/s",
    spoken: "Speed, in simulated minutes per second",
    range: [0.1, 1000],
    logarithmic: true,
    onChange(minutes) {
      player.speed = 60 * minutes;
    },
  });

  on(["state", "start"], () => {
    const [name, label] = player.moving ? ["pause", "Pause"] : ["play", "Play"];
    if (play.title !== label) play.replaceChildren(icon(/** @type {"play" | "pause"} */ (name)));
    play.title = label;
    play.setAttribute("aria-label", label);
    speed.set(Number((player.speed / 60).toPrecision(3)));
  });
  on(["settings"], () => {
    // The seed decides nothing for a fixed layout without noise, crawling, division or death.
    const { scenario } = experiment;
    const isNoisy = settingsOf(scenario).some(({ noise, types }) => noise || types?.some((type) => type.motility));
    const isDealt = ["disc", "lattice", "dish"].includes(scenario.start.shape);
    shuffle.disabled = !(isNoisy || isDealt || hasTurnover(scenario));
  });

  const buttons = h("div", { class: "buttons", "data-group": true }, play, step, reset, shuffle);
  speed.element.classList.add("speed");
  return { buttons, speed: speed.element, clock: clock(context) };
}

/**
 * The simulated time, and a remark if the cells are at rest or the engine cannot keep up.
 * @param {Context} context
 */
function clock({ experiment, player, frames, on }) {
  const [time, remark] = [h("span", { class: "time" }), h("span", { class: "muted" })];
  /** @type {{wall: number, time: number} | undefined} */
  let lap;
  let lagging = "";

  function show() {
    if (!experiment.started) return;
    const { run } = experiment;
    const now = performance.now();
    const elapsed = (now - (lap?.wall ?? -Infinity)) / 1000;
    if (lap && elapsed > 1.5) {
      const rate = (run.time - lap.time) / elapsed;
      lagging = player.playing && rate < 0.6 * player.speed ? `at most ${duration(rate)}/s` : "";
    }
    if (elapsed > 1.5) lap = { wall: now, time: run.time };
    setText(time, clockTime(run.elapsed));
    setText(remark, run.summary.cells === 0 ? "no cells" : run.summary.settled ? "at rest" : lagging);
  }

  on(["state", "start"], () => {
    [lap, lagging] = [undefined, ""];
  });
  on(["cells", "state"], () => frames.soon(show));
  return h("div", { class: "clock", role: "timer", "aria-label": "Simulated time" }, remark, " ", time);
}
