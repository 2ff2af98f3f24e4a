/** The parameters, the behaviours, the presets and the plots, as Rust declares them. */

import { declarations, plots, presets } from "#wasm/web";

/** @import { Declarations, Parameter, Plot, Preset } from "../../generated/page.js" */

/** @type {Declarations | undefined} */
let all;

/** @type {Preset[] | undefined} */
let gallery;

export function allPresets() {
  gallery ??= presets();
  return gallery;
}

/** @param {string | null} name */
export const presetNamed = (name) => (name ? allPresets().find((preset) => preset.name === name) : undefined);

/** @type {Plot[] | undefined} */
let measures;

export function measurePlots() {
  measures ??= plots();
  return measures;
}

export function declared() {
  all ??= declarations();
  return all;
}

/** @param {string} path of one that is no behaviour's */
export const parameter = (path) => /** @type {Parameter} */ (declared().parameters.find((it) => it.path === path));

/** The behaviours that are a field of a type. */
export const typeBehaviours = () => declared().behaviours.filter(({ parameters }) => parameters.length > 0);
