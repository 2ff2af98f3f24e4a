// The histogram of a marker or a column, with the threshold that splits the cells into two types.

import { signal } from "@preact/signals-core";
import { html, nothing, svg } from "lit-html";
import { numberBox } from "./image-fields.js";
import { brief, count } from "./parts.js";

/** @typedef {import("../generated/lab.js").Split} Split */
/** @typedef {import("./image-fields.js").Input} Input */

const LABEL = "Threshold between types";
/** Where the user has moved the threshold of a split, in bins, until the cells are split anew. */
const moved = signal(/** @type {{ split: Split, place: number } | undefined} */ (undefined));

/** @type {(edges: number[], value: number) => number} in bins */
function placeOf(edges, value) {
  const bin = edges.findIndex((edge) => edge > value) - 1;
  if (bin < 0) return value < edges[0] ? 0 : edges.length - 1;
  return bin + (value - edges[bin]) / (edges[bin + 1] - edges[bin]);
}

/** @type {(reading: import("../generated/lab.js").Reading, form: import("./form.js").ChoiceForm) => unknown} */
export function splitView({ table, types, palette }, form) {
  const split = table?.split;
  const label = html`<label for="fit-type_threshold">${LABEL}${split && `, by ${split.name}`}</label>`;
  const box = numberBox(form, "type_threshold", split ? `${split.suggested} (auto)` : "automatic");
  // A threshold that is refused must stay in reach.
  if (!split) return form.choices.chosen.type_threshold ? html`<div class="fit-split">${label}${box}</div>` : nothing;

  const { edges, counts, sides, type_names: names } = split;
  const [bins, tallest] = [counts.length, Math.max(...counts)];
  const place = moved.value?.split === split ? moved.value.place : placeOf(edges, split.threshold);
  const colours = names.map((name) => palette[types.findIndex(([own]) => own === name)] ?? "var(--edge)");
  // By their roots, the counts of a rare type show beside those of a common one.
  const bars = counts.map((cells, bin) => {
    const height = 96 * Math.sqrt(cells / tallest);
    const fill = `fill:${colours[Number(bin + 0.5 > place)]}`;
    return svg`<rect x=${bin} y=${100 - height} width="1" height=${height} .style=${fill}></rect>`;
  });
  const choose = (/** @type {number} */ edge) => {
    moved.value = { split, place: edge };
    form.set("type_threshold", String(edges[edge]));
  };
  const click = (/** @type {MouseEvent} */ { clientX, currentTarget }) => {
    const { left, width } = /** @type {Element} */ (currentTarget).getBoundingClientRect();
    choose(Math.max(0, Math.min(bins, Math.round(((clientX - left) / width) * bins))));
  };
  const slide = (/** @type {Input} */ { target }) => {
    moved.value = { split, place: target.valueAsNumber };
  };
  const shape = split.is_clear ? "two groups" : "no two clear groups";
  return html`
    <div class="fit-split">
      ${label}
      <svg viewBox="0 0 ${bins} 100" preserveAspectRatio="none" role="img"
        aria-label="A histogram of ${split.name}, with ${shape}" @click=${click}>
        ${bars}<line x1=${place} x2=${place} y1="0" y2="100"></line>
      </svg>
      <input type="range" max=${bins} aria-label="${LABEL}: slider" aria-valuetext=${split.threshold}
        .value=${String(place)} @input=${slide} @change=${(/** @type {Input} */ { target }) => choose(target.valueAsNumber)}>
      <div class="fit-ticks" aria-hidden="true">
        ${[0, bins / 2, bins].map((edge) => html`<span>${brief(edges[edge])}</span>`)}
      </div>
      <div class="row">${box}<span class="muted">${count(sides[0])} below, ${count(sides[1])} above</span></div>
    </div>`;
}
