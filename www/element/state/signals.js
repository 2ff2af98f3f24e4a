/** The element's state is held in signals, so whatever reads it can be told when it has changed. */

import { computed, effect, signal, untracked } from "@preact/signals-core";

/**
 * Makes these fields of an object signals. They are read and set as before.
 * @template {object} T
 * @param {T} object
 * @param {(keyof T)[]} names
 */
export function observe(object, ...names) {
  for (const name of names) {
    const cell = signal(object[name]);
    const set = (/** @type {any} */ value) => {
      cell.value = value;
    };
    Object.defineProperty(object, name, { get: () => cell.value, set });
  }
  return object;
}

/**
 * Calls `act` now, and whenever `read` gives another value. Gives the way to stop.
 * @template T
 * @param {() => T} read
 * @param {(value: T) => unknown} act
 */
export function watch(read, act) {
  const latest = computed(read);
  return effect(() => {
    const { value } = latest;
    untracked(() => act(value));
  });
}
