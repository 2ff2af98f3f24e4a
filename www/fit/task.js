// Work that runs in workers, with its button, its progress and its failure.

import { h } from "../dom.js";
import { messageOf } from "../errors.js";
import { Pool, wasCancelled } from "../lab/pool.js";
import { oncePerPress } from "../press.js";
import { sentence, withCode } from "./parts.js";

export class Task {
  workers = new Pool();
  status = h("span", { class: "muted", role: "status" });
  failure = h("div", { class: "fit-failure", role: "alert" });
  #progress;
  #label;
  /** @type {AbortController | undefined} of the work under way */
  #current;

  /**
   * One button starts and cancels, so that the focus has nowhere to fall.
   * @param {HTMLButtonElement} button with the label by which it starts
   * @param {string} name what the progress is of
   * @param {() => void} start
   */
  constructor(button, name, start) {
    this.button = button;
    this.#label = button.textContent;
    this.#progress = h("progress", { hidden: true, "aria-label": name });
    this.bar = h("div", { class: "row fit-task" }, button, this.#progress, this.status);
    button.addEventListener(
      "click",
      oncePerPress(() => (this.#current ? this.stop("Cancelled.") : start())),
    );
  }

  get isRunning() {
    return this.#current !== undefined;
  }

  /**
   * Starts `work` in place of any other. After each wait that is not for the workers, it must heed the signal.
   * @param {string} doing
   * @param {(signal: AbortSignal) => Promise<void>} work
   * @returns {Promise<boolean>} whether it came to its end
   */
  async run(doing, work) {
    this.stop(doing);
    this.#setCurrent(new AbortController());
    const { signal } = /** @type {AbortController} */ (this.#current);
    try {
      await work(signal);
      signal.throwIfAborted();
      this.#setCurrent(undefined);
      return true;
    } catch (error) {
      if (signal.aborted) return false;
      this.stop();
      this.fail(error);
      return false;
    }
  }

  /**
   * Calls an export of the lab module once for each job, and moves the progress over `span` as they end.
   * @param {string} name
   * @param {string} problem
   * @param {string[]} jobs
   * @param {[from: number, to: number]} span within 0 to 1
   * @returns {Promise<string[]>}
   */
  batch(name, problem, jobs, [from, to]) {
    let done = 0;
    this.#progress.value = from;
    const run = async (/** @type {string} */ job) => {
      const result = await this.workers.call(name, problem, job);
      this.#progress.value = from + ((to - from) * ++done) / jobs.length;
      return result;
    };
    return Promise.all(jobs.map(run));
  }

  /** Ends any work, and takes back what was said of it. */
  stop(status = "") {
    this.#current?.abort();
    this.workers.cancel();
    this.#setCurrent(undefined);
    this.failure.replaceChildren();
    this.status.textContent = status;
  }

  /** @param {unknown} error */
  fail = (error) => showFailure(this.failure, error);

  /** @param {AbortController | undefined} current */
  #setCurrent(current) {
    this.#current = current;
    this.button.textContent = current ? "Cancel" : this.#label;
    this.#progress.hidden = !current;
    this.#progress.removeAttribute("value");
  }
}

/**
 * @param {HTMLElement} place
 * @param {unknown} error
 */
export function showFailure(place, error) {
  if (wasCancelled(error)) return;
  place.replaceChildren(h("p", { class: "note bad" }, withCode(sentence(messageOf(error)))));
  place.scrollIntoView({ block: "nearest" });
}
