/** The paper's verdict, the ratio on a gauge, and the outlook, which gives the box its colour and its sentence. */

import { computed } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { verdict as judge } from "#wasm/web";
import { icon } from "../icons.js";
import { bands } from "./bands.js";

/** @param {import("../interface.js").Context} context */
export function verdict({ experiment, choice, view, lagging }) {
  const judged = computed(() => judge(experiment.forces));
  // The needle is the ratio of the headline, and the bands are the outlook as repulsion moves it.
  const gauge = lagging(
    () => judged.value,
    () => bands(experiment.forces, { knob: "repulsion", range: judged.value.range, logarithmic: true }),
  );

  return view(() => {
    const { comparison, meaning, remark, threshold, needle } = judged.value;
    const { summary, recording } = experiment.newest;
    const seen = summary.cells && choice.hasControl("verdict") ? recording.remark() : null;
    const { tone, lead, rest } = seen ?? remark;
    const style = `--critical: ${100 * threshold}%; --ratio: ${100 * needle}%; ${gauge.value?.style ?? ""}`;
    const place = experiment.isInSpace ? html`<span class="place"> in 3D</span>` : nothing;
    const parts = [
      html`<p class="headline"><strong>${experiment.stability.verdict}</strong> <span
        class="comparison clipped">${comparison}${place}</span></p> `,
      html`<p class="meaning muted clipped"
        title=${meaning.join("")}><span>${meaning[0]}</span><span>${meaning[1]}</span></p> `,
      html`<div class="gauge" aria-hidden="true" .style=${style}
        data-last=${gauge.value?.last ?? ""}><i class="threshold" ?data-in-space=${experiment.isInSpace}></i><i
        class="needle"></i></div>`,
      html`<div class="expectation"><p><span>${icon(tone)}</span><strong>${lead}</strong><span>${rest}</span></p></div>`,
    ];
    return html`<div class="verdict note ${tone}" role="status" aria-label="H-stability" aria-atomic="false"
      data-controls="verdict">${parts}</div>`;
  });
}
