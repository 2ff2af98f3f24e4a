/** The workings of an element, for the main page alone. They are no part of the public interface. */

/** @typedef {import("../interface.js").Core & {requests: import("./requests.js").Requests}} Core */

/** @type {WeakMap<Element, Core>} */
const cores = new WeakMap();

/**
 * @param {Element} element
 * @param {Core} core
 */
export function share(element, core) {
  cores.set(element, core);
}

/** @param {Element} element a `<cell-sort>` */
export function internalsOf(element) {
  return /** @type {Core} */ (cores.get(element));
}
