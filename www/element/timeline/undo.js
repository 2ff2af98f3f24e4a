/** Undo and Redo by button and by keyboard, and the line that says what an action has dropped. */

import { html, nothing } from "lit-html";
import { ignoreRepeats } from "../../press.js";
import { icon, iconButton } from "../icons.js";

/** @import { Context } from "../interface.js" */

/**
 * They come and go together, and one with nothing to do keeps the focus. So neither moves from under a finger.
 * They join the timeline, or else the play bar, since a row of their own would move the controls in mid-drag.
 * @param {Context} context
 * @param {"timeline" | "bar"} place
 */
export function undoButtons({ undo, choice }, place) {
  const [canUndo, canRedo] = [undo.canUndo, undo.future.length > 0];
  const home = choice.hasControl("timeline", "compare") ? "timeline" : "bar";
  if (place !== home || (!canUndo && !canRedo)) return nothing;
  return html`<div class="undo bar" data-controls="undo">
    <button type="button" class="quiet" title="Undo (Ctrl+Z)" aria-label="Undo" aria-disabled=${!canUndo}
      @click=${() => undo.canUndo && undo.undo()}>${icon("undo")}<span>Undo</span></button>
    <button type="button" class="icon quiet" title="Redo (Ctrl+Shift+Z)" aria-label="Redo" aria-disabled=${!canRedo}
      @click=${() => undo.redo()}>${icon("redo")}</button>
  </div>`;
}

/**
 * It shows only to those who could see the events, paint or pin.
 * @param {Context} context
 */
export function lossLine({ undo, choice }) {
  const words = choice.hasControl("undo", "timeline", "brush", "compare") ? undo.loss : undefined;
  const dismiss = ignoreRepeats(() => Object.assign(undo, { loss: undefined }));
  const line = () => html`<div class="loss note bar"><span>${words}</span>
    <button type="button" @click=${ignoreRepeats(() => undo.undo())}>Undo</button>
    ${iconButton("close", "Dismiss", dismiss, { look: "quiet" })}</div>`;
  return html`<div class="losses" aria-live="polite">${words ? line() : nothing}</div>`;
}

/**
 * @param {Context} context
 * @param {HTMLElement} root
 */
export function bindUndo({ undo }, root) {
  let [isKeyDown, isTyping] = [false, false];
  /** @type {(types: string[], listener: (event: Event & {target: any}) => unknown) => void} */
  function on(types, listener) {
    for (const type of types) root.addEventListener(type, listener, true);
  }
  // A control's gesture lasts for as long as a pointer or a key is down on it.
  on(["pointerdown", "pointerup", "keyup", "focusout", "change"], ({ type, target }) => {
    isKeyDown &&= type === "change";
    isTyping &&= !["focusout", "change"].includes(type);
    if (!isKeyDown) undo.end(target);
  });
  on(["input"], ({ target }) => {
    isTyping = ["text", "number"].includes(target.type);
  });

  root.addEventListener("keydown", (event) => {
    isKeyDown = true;
    // A keyboard with other letters has these keys in the same places.
    const key = (/^[ -~]$/.test(event.key) ? event.key : event.code.replace("Key", "")).toLowerCase();
    // What is still being typed has the browser's own undo.
    if (!(event.ctrlKey || event.metaKey) || event.altKey || isTyping) return;
    const isRedo = key === "z" ? event.shiftKey : key === "y" && event.ctrlKey;
    if (key !== "z" && !isRedo) return;
    event.preventDefault();
    if (isRedo) undo.redo();
    else if (undo.canUndo) undo.undo();
  });
}
