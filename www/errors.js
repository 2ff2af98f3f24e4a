/** What is thrown, as text and as data. An error from Rust also has the fields of a `Refusal`. */

/** @typedef {Partial<import("./generated/api.js").Refusal> & {message: string}} Failure An error that can be posted. */

/**
 * The text to show for anything that was thrown.
 * @param {unknown} error
 */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * The same in the words of the controls, if it has such.
 * @param {unknown} error
 */
export const wordsOf = (error) => failureOf(error).words ?? messageOf(error);

/** @type {(error: unknown) => Failure} */
export const failureOf = (error) => ({ ...(error instanceof Error && error), message: messageOf(error) });

/** @param {Failure} failure */
export const errorOf = (failure) => Object.assign(new Error(failure.message), failure);
