/** Presses of a button whose meaning changes when it is pressed. */

/**
 * A click listener that takes a double click for one press, so that its second half does not undo the first.
 * @param {() => void} act
 * @returns {(event: MouseEvent) => void}
 */
export const oncePerPress = (act) => (event) => {
  if (event.detail < 2) act();
};
