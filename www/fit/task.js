// A study of the Fit tab: its button, its progress, and its failure or its result.

import { batch, computed, signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { h } from "../dom.js";
import { Pool } from "../lab/pool.js";
import { clerk, solve } from "../lab/study.js";
import { ignoreRepeats } from "../press.js";
import { isDark, showing } from "../view.js";
import { picture, showFailure } from "./parts.js";

/** @typedef {import("../lab/study.js").Solution} Solution */
/** @typedef {import("../lab/pool.js").Lab} Lab */
/** @typedef {{ title: string, caption: string, image: HTMLElement }} Panel */
/**
 * @template Outcome
 * @typedef {{ solution: Solution, outcome: Outcome, panels: Panel[] }} Result
 */

/** @template {"infer_outcome" | "fit_outcome" | "comparison_outcome"} Call */
export class Task {
  state = signal(/** @type {"idle" | "running" | "cancelled" | "failed" | "done"} */ ("idle"));
  status = signal("");
  /** The last one. It stays on show when it is stale. */
  result = signal(/** @type {Result<ReturnType<Lab[Call]>> | undefined} */ (undefined));
  isStale = signal(false);
  /** That of the result, while it holds. */
  outcome = computed(() => (this.isStale.value ? undefined : this.result.value?.outcome));
  /** The last solution, which may be from before a reload. Its study is not solved again. */
  solution = signal(/** @type {Solution | undefined} */ (undefined));
  failure = h("div", { class: "fit-failure", role: "alert" });
  #share = signal(/** @type {number | undefined} */ (undefined));
  #workers = new Pool();
  #current = new AbortController();
  #call;

  /**
   * One button starts and cancels, so that the focus has nowhere to fall.
   * @param {Call} call the export that gives the outcome
   * @param {{ label: string, progress: string }} names of the button while it would start, and of the progress bar
   * @param {() => void} start
   */
  constructor(call, { label, progress }, start) {
    this.#call = call;
    const isRunning = () => this.state.value === "running";
    const onclick = ignoreRepeats(() => (isRunning() ? this.cancel() : start()));
    this.button = showing(h("button", { type: "button", onclick }), () => (isRunning() ? "Cancel" : label));
    this.bar = showing(
      h("div", { class: "row fit-task" }),
      () => html`
        ${this.button}
        <progress aria-label=${progress} ?hidden=${!isRunning()} value=${this.#share.value ?? nothing}></progress>
        <span class="muted" role="status">${this.status.value}</span>`,
    );
    isDark.subscribe(() => this.#redraw().catch(this.fail));
  }

  /**
   * Solves a study in place of any other.
   * @param {string} doing
   * @param {(workers: Pool, signal: AbortSignal) => Promise<string>} pose gives the study. After each wait that is not
   *   for the workers, it must heed the signal
   * @returns {Promise<boolean>} whether it came to its end
   */
  async run(doing, pose) {
    this.stop("running", doing);
    const { signal } = this.#current;
    try {
      const solution = await this.#solve(await pose(this.#workers, signal));
      const result = await this.#draw(this.#workers, solution);
      signal.throwIfAborted();
      batch(() => {
        [this.result.value, this.solution.value, this.isStale.value] = [result, solution, false];
        this.stop("done");
      });
      return true;
    } catch (error) {
      if (signal.aborted) return false;
      this.stop("failed");
      this.fail(error);
      return false;
    }
  }

  /** @param {string} study */
  async #solve(study) {
    const known = this.solution.peek();
    if (known?.[0] === study) return known;
    return solve(this.#workers, study, (share, doing) => {
      this.#share.value = share;
      if (doing) this.status.value = doing;
    });
  }

  /** Shows the last solution, unless there is a result by then. */
  async recall() {
    const solution = this.solution.peek();
    const result = solution && (await this.#draw(clerk, solution));
    if (solution === this.solution.value) this.result.value ??= result;
  }

  /**
   * Ends any work, and takes back what was said of it.
   * @param {typeof this.state.value} state
   */
  stop(state, status = "") {
    this.#current.abort();
    this.#current = new AbortController();
    this.#workers.cancel();
    showFailure(this.failure);
    [this.state.value, this.status.value, this.#share.value] = [state, status, undefined];
  }

  cancel() {
    this.stop("cancelled", "Cancelled.");
  }

  /** Ends any work, and marks any result as no longer that of what the form shows. */
  outdate() {
    this.stop("idle");
    this.isStale.value = true;
  }

  /** Ends any work, and forgets all answers. */
  clear() {
    this.outdate();
    this.result.value = this.solution.value = undefined;
  }

  /** @param {unknown} error */
  fail = (error) => showFailure(this.failure, error);

  /** @type {(pool: Pool, solution: Solution) => Promise<Result<ReturnType<Lab[Call]>>>} in the page's present theme */
  #draw = async (pool, solution) => {
    const dark = isDark.value;
    const outcome = await pool.call(
      /** @type {"infer_outcome" | "fit_outcome" | "comparison_outcome"} */ (this.#call),
      ...solution,
      dark,
    );
    const panels = await Promise.all(
      outcome.panels.map(async (own) => ({ ...own, image: await picture(own.svg, own.title) })),
    );
    if (dark !== isDark.value) return this.#draw(pool, solution);
    return { solution, outcome: /** @type {ReturnType<Lab[Call]>} */ (outcome), panels };
  };

  async #redraw() {
    const result = this.result.value;
    if (!result) return;
    const { panels } = await this.#draw(clerk, result.solution);
    if (result.solution === this.result.value?.solution) this.result.value = { ...result, panels };
  }
}
