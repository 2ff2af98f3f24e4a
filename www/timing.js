/** Promises that resolve later: after a delay, in the next task, or when told to. */

/** @param {number} ms */
export const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Lets the browser draw and take input. A timer would be slowed to a crawl in a background tab. */
export function nextTask() {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** A promise with its two ends. */
export function deferred() {
  const ends = { resolve() {}, reject(/** @type {unknown} */ _) {} };
  /** @type {Promise<void>} */
  const promise = new Promise((resolve, reject) => Object.assign(ends, { resolve, reject }));
  return { promise, ...ends };
}
