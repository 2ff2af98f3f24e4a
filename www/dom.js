/** Builds elements. Strings always become text nodes, so users' text is never read as markup. */

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * Builds an element. An attribute that is `false` or nullish is left out, `true` is written
 * empty, and a function under a name such as `onclick` becomes a listener.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} [attributes]
 * @param {...(Child | Child[])} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (name === "style") element.style.cssText = String(value ?? "");
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, String(value));
  }
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

/**
 * For `beforeinput`, in a box where a comma is a decimal mark. Chromium would drop it in English, and read 0,5 as 5.
 * @param {InputEvent} event
 */
export function commaAsPoint(event) {
  if (!event.data?.includes(",")) return;
  event.preventDefault();
  // Such a box has no selection to set text in.
  document.execCommand("insertText", false, event.data.replaceAll(",", "."));
}

/** @param {Record<string, string | number | boolean>} attributes */
export const decimalInput = (attributes) => h("input", { type: "number", onbeforeinput: commaAsPoint, ...attributes });
