/**
 * Writes to the browser's history, within the rate that browsers allow.
 *
 * Safari throws after 100 writes in 10 to 30 s, and Chrome ignores writes in silence after 200 in 10 s. So changes of
 * the present entry are rationed, and a write that did not take waits in line until it does.
 */

/** @typedef {{isNew: boolean, state: object, address: string}} Write `isNew` if it adds an entry */

/** So many writes at once, and then one in so many milliseconds: 80 in 30 s, which leaves room for new entries. */
const RATION = { most: 40, every: 750 };
/** Milliseconds until a write that did not take is tried again. */
const RETRY = 1000;
/** Of more entries than this that wait, the oldest are never made, so that the address soon catches up. */
const MOST_WAITING = 20;

export class HistoryWriter {
  /** @type {Write[]} */
  #waiting = [];
  /** @type {Write | undefined} what the browser's present entry holds, if it was written from here */
  #written;
  #ration = { left: RATION.most, at: 0 };
  #timer = 0;

  constructor() {
    // What still waits was meant for the entry that the user has just left.
    addEventListener("popstate", () => {
      clearTimeout(this.#timer);
      [this.#waiting, this.#written] = [[], undefined];
    });
  }

  /** @type {(state: object, address: string) => void} */
  push(state, address) {
    this.#waiting.push({ isNew: true, state, address });
    if (this.#waiting.length > MOST_WAITING) this.#waiting.splice(1, 1);
    this.#flush();
  }

  /** @type {(state: object, address: string) => void} */
  replace(state, address) {
    const last = this.#waiting.at(-1) ?? this.#written;
    if (last?.state === state && last.address === address) return;
    const isNew = this.#waiting.pop()?.isNew ?? false;
    this.#waiting.push({ isNew, state, address });
    this.#flush();
  }

  #flush() {
    clearTimeout(this.#timer);
    while (this.#waiting.length > 0) {
      // A new entry waits for no ration, since the user may press Back at once.
      const delay = this.#waiting.some((write) => write.isNew) ? 0 : (1 - this.#left()) * RATION.every;
      if (delay > 0 || !takes(this.#waiting[0])) {
        this.#timer = window.setTimeout(() => this.#flush(), delay > 0 ? delay : RETRY);
        return;
      }
      this.#written = this.#waiting.shift();
      this.#ration = { left: Math.max(0, this.#left() - 1), at: performance.now() };
    }
  }

  /** How many writes the ration allows now. */
  #left() {
    return Math.min(RATION.most, this.#ration.left + (performance.now() - this.#ration.at) / RATION.every);
  }
}

/**
 * Makes a write, and tells whether the browser took it.
 * @param {Write} write
 */
function takes({ isNew, state, address }) {
  const stamp = Math.random();
  // A scenario can be over the browser's limit on the size of a state, which no waiting mends.
  for (const omitted of [{}, { scenario: undefined }]) {
    try {
      history[isNew ? "pushState" : "replaceState"]({ ...state, ...omitted, stamp }, "", address);
      return history.state?.stamp === stamp;
    } catch (error) {
      if (/** @type {Error} */ (error).name === "SecurityError") break;
    }
  }
  return false;
}
