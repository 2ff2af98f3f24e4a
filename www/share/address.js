/**
 * Keeps the page's address true. On the Simulate tab it is a link to the present settings, and on another it names
 * the tab. The settings also go into the history entry, which a reload keeps even when they are too big for a link.
 */

import { init } from "../cellsort.js";
import { fragmentOf, openLink, parseLink, refusal } from "./link.js";

/** Milliseconds of calm before the address follows. Browsers refuse a flood of changes to it. */
const CALM = 200;

const SIMULATE = "simulate";

/**
 * Opens what the address asks for, now and whenever it is edited.
 * @param {import("../app/main.js").App} app
 * @param {(id: string) => void} showTab
 * @returns {(id: string) => void} to call when a tab comes into view
 */
export function bindAddress({ simulator, showError }, showTab) {
  /** @type {import("./link.js").Link | null} none while the page is as it first opens */
  let link = null;
  let tab = SIMULATE;
  let timer = 0;

  function write() {
    const named = tabIn(location.hash) === tab ? location.hash.slice(1) : tab;
    const fragment = tab === SIMULATE ? link && fragmentOf(link) : named;
    history.replaceState(link, "", fragment ? `#${fragment}` : location.pathname + location.search);
  }

  async function remember() {
    await simulator.ready;
    const { scenario, speed } = simulator;
    // A link's stopping time holds only for that link's scenario.
    link = { ...link, scenario, speed, until: same(scenario, link?.scenario) ? link?.until : null };
    write();
  }

  async function read() {
    clearTimeout(timer);
    const [fragment, named] = [location.hash.slice(1), tabIn(location.hash)];
    try {
      const asked = history.state ?? (fragment && !named ? parseLink(fragment) : link);
      const isNew = !same(asked, link);
      link = asked;
      showTab(named ?? SIMULATE);
      if (isNew) await openLink(simulator, asked);
    } catch (error) {
      showError(refusal(error));
    }
  }

  // `input` is for the speed, which is no part of the scenario.
  for (const event of ["change", "input"]) {
    simulator.addEventListener(event, () => {
      clearTimeout(timer);
      timer = window.setTimeout(remember, CALM);
    });
  }
  // Not `hashchange`, which comes later: by then a timer may have written the old settings over the new address.
  addEventListener("popstate", read);
  // A browser that cannot run the module is told so by the element.
  init().then(read, () => {});

  return (id) => {
    tab = id;
    write();
  };
}

/**
 * @param {unknown} a
 * @param {unknown} b
 */
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/**
 * The tab that a fragment such as `#paper` or `#learn/jam` names.
 * @param {string} hash
 */
function tabIn(hash) {
  const id = hash.slice(1).split("/")[0];
  return document.getElementById(id)?.getAttribute("role") === "tabpanel" ? id : undefined;
}
