// Says whether the tab's work is kept, and offers to clear it, and to undo that or a change of its files.

import { batch, computed, signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { h } from "../dom.js";
import { ignoreRepeats } from "../press.js";
import { button, showing } from "../view.js";

const WORDS = { empty: "", failed: "Not kept.", kept: "Kept in this browser tab.", cleared: "Cleared." };
const FAILED =
  "This browser’s storage is full or blocked, so a reload or a visit to another site will lose your files and choices. " +
  "Download any result that you need.";

/** @typedef {{ words: string, undo: () => void, keepBoth?: () => void }} Change */

export class Clearing {
  /** The last change of the files, while it can be undone. */
  change = signal(/** @type {Change | undefined} */ (undefined));
  #undo = ignoreRepeats(() => this.change.value?.undo());
  earlier = showing(h("div", { class: "row fit-earlier" }), () => {
    const change = this.change.value;
    const both = change?.keepBoth && button("Keep both", change.keepBoth, "quiet");
    return html`
      <span class="remark" role="status">${change?.words}</span>
      ${change && html`<button type="button" class="quiet" @click=${this.#undo}>Undo</button>`}${both}`;
  });

  /**
   * One button clears and undoes, so that the focus has nowhere to fall.
   * @param {import("./keeper.js").Keeper} keeper
   * @param {() => () => void} clear gives the way back
   */
  constructor(keeper, clear) {
    const undo = signal(/** @type {(() => void) | undefined} */ (undefined));
    // It lasts until the user gives other cells.
    keeper.state.subscribe((now) => {
      if (now !== "empty") undo.value = undefined;
    });
    const state = computed(() => (undo.value ? "cleared" : keeper.state.value));
    const clearOrUndo = () => {
      undo.value?.();
      undo.value = undo.value ? undefined : clear();
    };
    const onclick = ignoreRepeats(() => batch(clearOrUndo));
    this.control = h("span", { class: "bar fit-clearing" });
    showing(this.control, () => {
      this.control.hidden = state.value === "empty";
      return html`
        <span class="remark" role="status">${WORDS[state.value]}</span>
        <button type="button" class="quiet" @click=${onclick}>${undo.value ? "Undo" : "Clear"}</button>`;
    });
    this.warning = showing(h("div", { class: "fit-unkept", role: "alert" }), () =>
      state.value === "failed" ? html`<p class="note warn">${FAILED}</p>` : nothing,
    );
    state.subscribe((now) => now === "failed" && this.warning.scrollIntoView({ block: "nearest" }));
  }
}
