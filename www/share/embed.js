/** The script of embed.html, which is both the iframe form and the offline page. */

import "../cellsort.js";
import { prepare } from "../element/host/support.js";
import { openLink, parseLink, refusal } from "./link.js";

const simulator = /** @type {import("../cellsort.js").CellSortElement} */ (document.querySelector("cell-sort"));
const problem = /** @type {HTMLElement} */ (document.getElementById("problem"));
const saved = document.getElementById("experiment")?.textContent ?? "";

async function show() {
  const fragment = location.hash.slice(1);
  problem.hidden = true;
  if (!fragment && !saved) return;
  try {
    const link = fragment ? parseLink() : JSON.parse(saved);
    document.documentElement.dataset.theme = link.theme ?? "";
    await openLink(simulator, link);
  } catch (error) {
    problem.hidden = false;
    problem.textContent = refusal(error);
  }
}

addEventListener("hashchange", show);
// A browser that cannot run the module is told so by the element.
prepare().then(show, () => {});
