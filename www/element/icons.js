/** Icons, and small pictures of cells, as inline SVG. All are decoration beside a text or a label. */

import { html, nothing, svg } from "lit-html";
import { cueTints, swatches } from "#wasm/web";

const PATHS = {
  play: "M5 3.2v9.6L13 8z",
  pause: "M4.5 3.5h1.5v9H4.5zM10 3.5h1.5v9H10z",
  step: "M3.5 3.5v9L10 8zM12.5 3.5v9",
  reset: "M2.8 6.5A5.4 5.4 0 1 1 3 10M2.5 2.8v3.7h3.7",
  shuffle: "M2 4.5h2.5l5 7H14M2 11.5h2.5l1.1-1.5M8.4 6l1.1-1.5H14M12 2.5l2 2-2 2M12 9.5l2 2-2 2",
  undo: "M5.5 3L2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H6.5",
  redo: "M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3.5",
  plus: "M3.5 8h9M8 3.5v9",
  minus: "M3.5 8h9",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  cut: "M7 2.5a5.5 5.5 0 0 0 0 11M7 2.5a2.2 5.5 0 0 0 0 11M7 2.5a4.6 5.5 0 0 1 0 11",
  pin: "M6 2.5h4M6.5 2.5v4L4.5 9.5h7L9.5 6.5v-4M8 9.5V14",
  bin: "M3 4.5h10M6.5 2.5h3M4.5 4.5l.5 9h6l.5-9",
  more: "M4 6l4 4 4-4",
  close: "M4 4l8 8M12 4l-8 8",
  move: "M8 2v12M2 8h12M6.3 3.7L8 2l1.7 1.7M6.3 12.3L8 14l1.7-1.7M3.7 6.3L2 8l1.7 1.7M12.3 6.3L14 8l-1.7 1.7",
  plain: "M8 1.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM8 7.5v3.5M8 5v.1",
  good: "M8 1.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM5.2 8.2l2 2 3.6-4.2",
  warn: "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1",
  bad: "M8 1.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM5.8 5.8l4.4 4.4M10.2 5.8l-4.4 4.4",
};

/** @typedef {keyof typeof PATHS} IconName */

/** @type {import("../generated/page.js").Swatch[] | undefined} */
let looks;

/** How cells of each colour are drawn. Its length is the most types that there can be. */
export function typeLooks() {
  looks ??= swatches();
  return looks;
}

/**
 * @param {string} className
 * @param {string} viewBox
 * @param {unknown} shapes
 */
export const drawing = (className, viewBox, shapes) =>
  html`<svg class=${className} viewBox=${viewBox} aria-hidden="true">${shapes}</svg>`;

/** @param {IconName} name */
export const icon = (name) => drawing(`glyph glyph-${name}`, "0 0 16 16", svg`<path d=${PATHS[name]}/>`);

/**
 * @param {IconName} name
 * @param {string} label
 * @param {(event: Event) => unknown} onClick
 * @param {{look?: string, control?: string, disabled?: boolean, pressed?: boolean}} [options] `look` is a further class
 */
export function iconButton(name, label, onClick, { look = "", control, disabled, pressed } = {}) {
  return html`<button type="button" class="icon ${look}" aria-label=${label} title=${label} @click=${onClick}
    data-controls=${control ?? nothing} ?disabled=${disabled} aria-pressed=${pressed ?? nothing}>${icon(name)}</button>`;
}

/**
 * One cell, as on the canvas.
 * @param {number} colour an entry of the experiment's `colours`
 */
export function swatch(colour) {
  const { fill, edge, nucleus, corners } = typeLooks()[colour];
  return drawing("swatch", "-2.2 -2.2 4.4 4.4", [
    svg`<circle class="body" r="2" fill=${fill} stroke=${edge} stroke-width="0.28"/>`,
    corners.length ? svg`<polygon points=${corners.join(" ")} fill=${nucleus}/>` : svg`<circle r="1" fill=${nucleus}/>`,
  ]);
}

/**
 * The shading of a cue, from low to high.
 * @param {number} index of the cue
 */
export function cueSwatch(index) {
  const tints = cueTints();
  return html`<i class="cue-swatch" .style="--tint: ${tints[index % tints.length]}"></i>`;
}
