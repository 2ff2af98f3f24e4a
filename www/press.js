/** Presses of a button whose meaning changes when it is pressed. */

/**
 * A click listener for a button that changes, goes away or is covered when it is pressed. The second half of a double
 * click would land on whatever takes its place, and so is dropped.
 * @param {(event: any) => unknown} act
 * @returns {(event: Event) => unknown}
 */
export const ignoreRepeats = (act) => (event) => {
  const presses = new AbortController();
  for (const type of /** @type {const} */ (["mousedown", "click", "dblclick"])) {
    /** @param {MouseEvent} next */
    const drop = (next) => {
      if (next.detail < 2) return presses.abort();
      next.preventDefault();
      next.stopPropagation();
    };
    addEventListener(type, drop, { capture: true, signal: presses.signal });
  }
  return act(event);
};
