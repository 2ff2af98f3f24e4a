/** The names of the types and the cues, over a picture of cells. */

import { html } from "lit-html";
import { cueSwatch, swatch } from "../icons.js";

/**
 * The name and the look of each type, and the name of each cue.
 * @param {import("../run/run.js").Run} run
 * @returns {[[string, number][], string[]]}
 */
export const keysOf = ({ present: { types, cues = [] }, colours }) => [
  types.map(({ name }, type) => [name, colours[type]]),
  cues.map((cue) => cue.name),
];

/**
 * @param {string} label
 * @param {ReturnType<typeof keysOf>} keys
 * @param {Node} [first] a key that stands before those of the types
 */
export function legend(label, [types, cues], first) {
  const keys = [
    ...types.map(([name, colour]) => [swatch(colour), elidable(name)]),
    ...cues.map((name, index) => [cueSwatch(index), elidable(name)]),
  ];
  return html`<ul class="legend keys row" aria-label=${label}>${first}${keys.map((key) => html`<li>${key}</li>`)}</ul>`;
}

/**
 * A name that loses its middle where there is no room, since names that are alike often differ at the end.
 * @param {string} name
 */
function elidable(name) {
  const letters = [...name];
  const tail = letters.splice(letters.length > 10 ? -4 : letters.length);
  return html`<span class="elidable"><span>${letters.join("")}</span><span>${tail.join("")}</span></span>`;
}
