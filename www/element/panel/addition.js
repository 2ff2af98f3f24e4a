/** A section of controls for one of our additions to the paper. It waits in the fold unless the scenario uses it. */

import { html } from "lit-html";
import { h } from "../../dom.js";
import { refusalNote } from "./controls.js";

/**
 * @typedef {object} Addition
 * @property {string} control its name in the `controls` attribute, and the place of its refusals
 * @property {string} title
 * @property {string} about
 * @property {() => unknown} beside the controls beside the title
 * @property {() => unknown} rows
 */

/**
 * A section changes its place only when cells are placed, and so never from under a pointer that is using it.
 * @param {import("../interface.js").Context} context
 * @param {Addition[]} additions
 */
export function placeAdditions({ experiment, view, watch }, additions) {
  const heading = () => h("p", { class: "heading" }, "Our additions to the paper");
  const [inUse, waiting] = [0, 1].map(() => h("div", { class: "additions stack", "data-group": true }, heading()));
  const sections = additions.map(({ control, title, about, beside, rows }) => {
    const template = () => html`<div class="title bar"><strong title=${about}>${title}</strong>${beside()}</div>
      ${refusalNote(experiment, control)}
      <div class="forces">${rows()}</div>`;
    const attributes = { class: "addition", role: "group", "aria-label": title, "data-controls": control };
    return h("div", attributes, view(template));
  });
  waiting.append(...sections);

  function place() {
    const homes = additions.map(({ control }) => (experiment.run.facts.used.includes(control) ? inUse : waiting));
    if (sections.every((element, index) => element.parentNode === homes[index])) return;
    const focused = sections.map((element) => element.querySelector(":focus")).find(Boolean);
    for (const [index, element] of sections.entries()) homes[index].append(element);
    if (!(focused instanceof HTMLElement)) return;
    focused.closest("details")?.setAttribute("open", "");
    focused.closest(".additions")?.removeAttribute("hidden");
    focused.focus();
  }
  watch(() => experiment.run, place);
  return { inUse, waiting };
}
