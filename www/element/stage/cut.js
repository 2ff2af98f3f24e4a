/** The button that cuts a ball open, and the slider for the depth of the cut. They show only in space. */

import { signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { brief } from "../format.js";
import { icon } from "../icons.js";

/** The slider's positions. */
const STEPS = 40;

/**
 * @param {import("../interface.js").Context} context
 * @param {import("./stage.js").Stage} stage
 */
export function cutControl({ view }, stage) {
  const [step, words] = [signal(/** @type {number | undefined} */ (undefined)), signal("")];

  /** @param {number} [share] of the cells to cut away. Without one, the cut goes through their middle */
  const open = (share) => stage.setPose(stage.ball?.poseCut(JSON.stringify(stage.viewer.pose()), share));
  const toggle = () => (stage.ball?.cut() ? stage.setPose({ ...stage.viewer.pose(), cut: "none" }) : open());
  const slide = (/** @type {{target: HTMLInputElement}} */ { target }) => open(target.valueAsNumber / STEPS);

  const element = view(() => {
    if (!stage.ball) return nothing;
    const isCut = step.value !== undefined;
    return html`<div class="cut bar" data-controls="zoom">
      <button type="button" title="Cut the cells open" aria-pressed=${isCut} @click=${toggle}>${icon("cut")}Cut</button>
      <input type="range" max=${STEPS} aria-label="Depth of the cut" title="Depth of the cut" ?hidden=${!isCut}
        aria-valuetext=${words.value} .value=${String(step.value ?? 0)} @input=${slide}>
    </div>`;
  });

  function draw() {
    const cut = stage.ball?.cut();
    step.value = cut && Math.round(STEPS * cut[1]);
    if (cut) words.value = `z = ${brief(Math.round(cut[0]) + 0)} µm`;
  }
  return { element, toggle, draw };
}
