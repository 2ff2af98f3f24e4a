/** The main page: the simulator, and three tabs that load when they are first shown. */

import "../theme.css";
import "./content.css";
import "./app.css";
import "../cellsort.js";
import { internalsOf } from "../element/host/internals.js";
import { prepare } from "../element/host/support.js";
import { messageOf } from "../errors.js";
import { mountActions } from "../share/index.js";
import { inTab } from "../storage.js";
import { SIMULATE } from "./entry.js";
import { Navigation } from "./navigation.js";
import { bindTabs } from "./tabs.js";

/**
 * What the page offers to its tabs.
 * @typedef {object} App
 * @property {import("../cellsort.js").CellSortElement} simulator
 * @property {Navigation} navigation
 * @property {(scenario: import("../cellsort.js").Scenario, options?: {until?: number, note?: string}) => void} openInSimulator
 *   shows the Simulate tab with this scenario, run to `until` seconds if that is given, and with the `note` over it.
 *   Back returns to the experiment that was there
 * @property {(text: string) => void} showError
 */

/** @type {Record<string, () => Promise<{mount(panel: HTMLElement, app: App): void}>>} */
const TABS = {
  learn: () => import("../learn/index.js"),
  paper: () => import("../paper/index.js"),
  // It needs the module to tell which of its kept answers still hold.
  fit: async () => (await Promise.all([import("../fit/index.js"), prepare()]))[0],
};

/** @param {string} selector */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

const simulator = /** @type {App["simulator"]} */ (find("cell-sort"));

/** @param {string} text nothing takes the message away */
function showError(text) {
  find("#problem").hidden = !text;
  find("#problem span").textContent = text;
}

/** @type {App} */
const app = {
  simulator,
  navigation: new Navigation(simulator, showError),
  showError,

  async openInSimulator(scenario, { until, note } = {}) {
    try {
      await simulator.load(scenario);
      if (!internalsOf(simulator).experiment.shows(scenario)) return;
      app.navigation.go(SIMULATE);
      scrollTo(0, 0);
      internalsOf(simulator).experiment.warn(note);
      if (until !== undefined) await simulator.runTo(until);
      // Listed cells are themselves what the user came to see.
      else if (scenario.start.shape === "cells") simulator.pause();
      else if (!matchMedia("(prefers-reduced-motion: reduce)").matches) simulator.play();
    } catch (error) {
      showError(messageOf(error));
    }
  },
};

const unmounted = new Set(Object.keys(TABS));

/** @param {string} tab */
async function mountOnce(tab) {
  if (!unmounted.delete(tab)) return;
  try {
    (await TABS[tab]()).mount(find(`#${tab}`), app);
  } catch (error) {
    unmounted.add(tab);
    showError(`This tab could not be loaded: ${messageOf(error)}`);
  }
}

const showTab = bindTabs(find("[role=tablist]"), (id) => app.navigation.go(id));
app.navigation.addEventListener("place", () => {
  const { tab } = app.navigation;
  showError("");
  // Share and Export need a simulator.
  find("#actions").style.visibility = [SIMULATE, "learn"].includes(tab) ? "" : "hidden";
  showTab(tab);
  mountOnce(tab);
  // The Fit tab looks after what it has stored, even while it is hidden.
  if (inTab.recall("fit")) mountOnce("fit");
});
// A browser that cannot run the module is told so by the element.
prepare().then(
  () => app.navigation.start(),
  () => {},
);
mountActions(find("#actions"), app);
find("#problem button").addEventListener("click", () => showError(""));
