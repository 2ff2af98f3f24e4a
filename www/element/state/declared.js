/** The parameters and the behaviours, as Rust declares them. */

import { declarations } from "#wasm/web";

/** @import { Declarations, Parameter } from "../../generated/page.js" */

/** @type {Declarations | undefined} */
let all;

export function declared() {
  all ??= declarations();
  return all;
}

/** @param {string} path of one that is no behaviour's */
export const parameter = (path) => /** @type {Parameter} */ (declared().parameters.find((it) => it.path === path));

/** The behaviours that are a field of a type. */
export const typeBehaviours = () => declared().behaviours.filter(({ parameters }) => parameters.length > 0);
