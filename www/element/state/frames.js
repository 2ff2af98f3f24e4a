/** Asks for an animation frame only while there is work to do and someone to see it. */

export class Frames {
  #visible = false;
  #watched = false;
  #handle = 0;
  /** @type {((seconds: number) => void) | undefined} */
  #animate;
  /** @type {number | undefined} when the last animated frame began */
  #last;
  /** @type {Set<() => void>} */
  #urgent = new Set();
  /** @type {Set<() => void>} */
  #patient = new Set();

  /** @param {boolean} visible */
  set visible(visible) {
    this.#visible = visible;
    this.#last = undefined;
    this.#schedule();
  }

  /** @param {boolean} watched whether frames are wanted even out of sight, as by a recorder */
  set watched(watched) {
    this.#watched = watched;
    this.#last = undefined;
    this.#schedule();
  }

  /** @param {((seconds: number) => void) | undefined} animate runs first in every frame, with the time since the last */
  set animation(animate) {
    this.#animate = animate;
    this.#last = undefined;
    this.#schedule();
  }

  /** @param {() => void} job to run once, in this frame or the next */
  soon(job) {
    this.#urgent.add(job);
    this.#schedule();
  }

  /** @param {() => void} job to run once, in a frame that it shares with no other such job */
  inTurn(job) {
    this.#patient.add(job);
    this.#schedule();
  }

  /** Forgets every job. */
  clear() {
    this.#urgent.clear();
    this.#patient.clear();
    this.#watched = false;
    this.visible = false;
  }

  #schedule() {
    const wanted = (this.#visible || this.#watched) && (this.#animate || this.#urgent.size + this.#patient.size > 0);
    if (wanted && !this.#handle) this.#handle = requestAnimationFrame((now) => this.#frame(now));
    if (!wanted) {
      cancelAnimationFrame(this.#handle);
      this.#handle = 0;
    }
  }

  /** @param {number} now */
  #frame(now) {
    try {
      // A long gap, as in a background tab, is not made up for.
      const seconds = Math.min(0.1, (now - (this.#last ?? now)) / 1000);
      this.#last = now;
      this.#animate?.(seconds);
      for (const job of [...this.#urgent, ...[...this.#patient].slice(0, 1)]) {
        this.#urgent.delete(job);
        this.#patient.delete(job);
        job();
      }
    } finally {
      this.#handle = 0;
      this.#schedule();
    }
  }
}
