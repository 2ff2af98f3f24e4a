/** What the element needs of a browser, and what it shows in one that falls short. */

import { init, unable } from "../../api/init.js";
import { h } from "../../dom.js";
import { messageOf } from "../../errors.js";
import styles from "../styles/index.css?inline";

/** The newest things that the style sheets rely on. */
const NEEDED_CSS = ["color: color-mix(in srgb, red, blue)", "container-type: inline-size", "height: 1svh"];

/** Loads the module. It rejects, with what to tell the user, if this browser cannot show the element. */
export async function prepare() {
  await init();
  if (!document.adoptedStyleSheets || !NEEDED_CSS.every((rule) => CSS.supports(`(${rule})`))) {
    throw unable("it is too old");
  }
}

/** @type {CSSStyleSheet | undefined} */
let sheet;

/** Shared by every instance. Unlike a `<style>`, it needs no leave from a Content Security Policy. */
export function styleSheet() {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(styles);
  }
  return sheet;
}

/**
 * It carries its own style, since the style sheet may be what this browser cannot take.
 * @param {unknown} error
 */
export function refusalView(error) {
  const style =
    "margin: 16px; padding: 12px; border-radius: 6px; background: #fbf1da; color: #1d232b; font: 14px/1.45 sans-serif";
  return h("p", { role: "alert", lang: "en", style }, messageOf(error));
}
