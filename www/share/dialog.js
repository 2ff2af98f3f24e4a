/** The frame that the Share and Export dialogs have in common. */

import { html } from "lit-html";
import { h } from "../dom.js";
import { download } from "../download.js";
import { internalsOf } from "../element/host/internals.js";
import { wordsOf } from "../errors.js";
import { button, showing } from "../view.js";

/**
 * A modal dialog. It leaves the page when it closes, its `signal` aborts, and focus goes back to what opened it.
 * @param {import("../cellsort.js").CellSortElement} simulator It waits meanwhile, so that all files show one moment.
 */
export async function dialogFor(simulator) {
  const element = h("dialog", { "aria-labelledby": "dialog-title" });
  const status = h("p", { role: "status" });
  const life = new AbortController();
  const close = () => element.close();
  // A press on the backdrop closes it. Unlike `closedby`, this is not set off by the double click that opened it.
  element.addEventListener("mousedown", ({ target, offsetX: x, offsetY: y }) => {
    if (target === element && (Math.min(x, y) < 0 || x > element.offsetWidth || y > element.offsetHeight)) close();
  });
  let resumes = simulator.playing;
  // Back may bring another experiment, which this dialog is not about.
  const leave = () => {
    resumes = false;
    close();
  };
  addEventListener("popstate", leave, { signal: life.signal });
  element.addEventListener("close", () => {
    life.abort();
    element.remove();
    if (resumes) simulator.play();
  });

  /** @type {(title: string, content: () => unknown) => void} */
  function show(title, content) {
    const header = html`<h2 id="dialog-title">${title}</h2>${button("Close", close, "quiet")}`;
    showing(element, () => html`<div><div class="dialog-header bar">${header}</div>${content()}${status}</div>`);
    document.body.appendChild(element).showModal();
  }

  /** @type {(text: string, tone?: "good" | "bad") => void} */
  function tell(text, tone = "good") {
    if (status.textContent === text && tone === "good") return;
    Object.assign(status, { className: `note ${tone}`, textContent: text }).scrollIntoView({ block: "nearest" });
  }

  /**
   * A button that makes a file and saves it.
   * @type {(label: string, make: () => File | Promise<File>) => unknown}
   */
  function saveButton(label, make) {
    let isBusy = false;
    return button(label, async () => {
      // A long export is not begun twice.
      if (isBusy) return;
      isBusy = true;
      try {
        const file = await make();
        download(file.name, file);
        tell(`Saved ${file.name}.`);
      } catch (error) {
        tell(wordsOf(error), "bad");
      }
      isBusy = false;
    });
  }

  const { player, experiment } = internalsOf(simulator);
  if (player.moving) simulator.pause();
  await experiment.run.idle();
  return { signal: life.signal, show, close, tell, saveButton };
}

/**
 * A button beside what it gives.
 * @type {(action: unknown, description: string) => unknown}
 */
export const offer = (action, description) =>
  html`<div class="offer">${action}<span class="muted">${description}</span></div>`;
