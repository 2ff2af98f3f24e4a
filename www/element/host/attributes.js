/** What the element's attributes mean. `interface.js` reads those that only choose parts and colours. */

import { checkScenario, readView } from "#wasm/web";
import { preset } from "../../api/scenario.js";
import { fetchScenario } from "./open.js";

/** @typedef {() => import("../../cellsort.js").ScenarioInput | Promise<import("../../cellsort.js").ScenarioInput>} Source */

/** @type {Record<string, (value: string) => ReturnType<Source>>} the attributes that give a scenario, in order of precedence */
export const SOURCES = { scenario: (json) => JSON.parse(checkScenario(json)), src: fetchScenario, preset };

export const OBSERVED = [...Object.keys(SOURCES), "autoplay", "controls", "plots", "speed", "theme", "view"];

export const firstPreset = () => preset("sorting");

/**
 * Reads the attribute that takes precedence, as the attributes stand when it is called.
 * @param {Element} host
 * @returns {Source}
 */
export const sourceOf = (host) => () => {
  const name = Object.keys(SOURCES).find((source) => host.hasAttribute(source));
  return name ? SOURCES[name](host.getAttribute(name) ?? "") : firstPreset();
};

/**
 * Throws an `Error` if it is refused.
 * @param {string} text a `view`
 * @returns {import("../run/kept.js").Sight}
 */
export function sightOf(text) {
  const { frame, pose } = readView(text);
  return { centre: frame?.slice(0, 2), span: frame?.[2], pose };
}

/** @param {Element} host */
export const wantsAutoplay = (host) => !/^(false|off|no|0)$/i.test(host.getAttribute("autoplay") ?? "");

/**
 * A property set before the element was defined would hide the accessor of the same name.
 * @param {Element} host
 */
export function adoptEarlyProperties(host) {
  for (const name of ["scenario", "speed"].filter((property) => Object.keys(host).includes(property))) {
    const value = Reflect.get(host, name);
    Reflect.deleteProperty(host, name);
    Reflect.set(host, name, value);
  }
}
