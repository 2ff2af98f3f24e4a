// How the Fit and Paper tabs show their state.

import { effect, signal } from "@preact/signals-core";
import { render } from "lit-html";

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
