/** The names of the types and the cues, over a picture of cells. */

import { h } from "../../dom.js";
import { cueSwatch, swatch } from "../icons.js";

/**
 * What a legend shows, as text that can be compared.
 * @param {import("../../cellsort.js").Scenario} scenario
 * @param {ArrayLike<number>} colours
 */
export const keysOf = ({ types, cues = [] }, colours) =>
  JSON.stringify([types.map(({ name }, type) => [name, colours[type]]), cues.map((cue) => cue.name)]);

/**
 * @param {string} label
 * @param {...HTMLElement} first keys that stand before those of the types
 */
export function typeKeys(label, ...first) {
  const element = h("ul", { class: "legend keys", "aria-label": label });
  let shown = "";
  /** @param {string} keys from `keysOf` */
  function show(keys) {
    if (keys === shown) return;
    shown = keys;
    const [types, cues] = /** @type {[[string, number][], string[]]} */ (JSON.parse(keys));
    element.replaceChildren(
      ...first,
      ...types.map(([name, colour]) => h("li", {}, swatch(colour), elidable(name))),
      ...cues.map((name, index) => h("li", {}, cueSwatch(index), elidable(name))),
    );
  }
  return { element, show };
}

/**
 * A name that loses its middle where there is no room, since names that are alike often differ at the end.
 * @param {string} name
 */
function elidable(name) {
  const letters = [...name];
  const tail = letters.splice(letters.length > 10 ? -4 : letters.length);
  return h("span", { class: "elidable" }, h("span", {}, letters.join("")), h("span", {}, tail.join("")));
}
