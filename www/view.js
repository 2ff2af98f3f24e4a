/** How the page's tabs and dialogs show their state, and the controls that they have in common. */

import { effect, signal } from "@preact/signals-core";
import { html, nothing, render } from "lit-html";

const darkPage = matchMedia("(prefers-color-scheme: dark)");
export const isDark = signal(darkPage.matches);
darkPage.addEventListener("change", () => {
  isDark.value = darkPage.matches;
});

/**
 * Keeps an element filled with what `view` makes of the signals that it reads.
 * @template {HTMLElement} T
 * @param {T} element
 * @param {() => unknown} view
 */
export function showing(element, view) {
  effect(() => void render(view(), element));
  return element;
}

/** @type {(label: unknown, onClick: (event: Event) => unknown, look?: string) => unknown} `look` is its class */
export const button = (label, onClick, look) =>
  html`<button type="button" class=${look ?? nothing} @click=${onClick}>${label}</button>`;

/** @type {(labels: Record<string, string>, chosen: string, onChange: (value: string) => void) => unknown} */
export function menu(labels, chosen, onChange) {
  const options = Object.entries(labels).map(
    ([value, label]) => html`<option value=${value} .selected=${value === chosen}>${label}</option>`,
  );
  const change = (/** @type {{target: HTMLSelectElement}} */ { target }) => onChange(target.value);
  return html`<select @change=${change}>${options}</select>`;
}
