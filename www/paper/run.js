// The computing of one figure: its jobs, their answers so far, and its turn on the workers.

import { computed, signal } from "@preact/signals-core";
import { messageOf } from "../errors.js";
import { Pool, wasCancelled } from "../lab/pool.js";
import { clerk } from "../lab/study.js";

/** @typedef {import("../generated/lab.js").Outcome} Outcome */
/** @typedef {import("../generated/lab.js").PosedFigure & { jobs: string[] }} Plan */

const workers = new Pool();
/** Figures take the workers one at a time, in the order in which they were started. */
let turn = Promise.resolve();

/** @param {Outcome} outcome */
const answerOf = (outcome) => JSON.stringify(outcome);

export class Run {
  state = signal(/** @type {"new" | "waiting" | "running" | "cancelled" | "done"} */ ("new"));
  plan = signal(/** @type {Plan} */ ({ study: "", finer: null, jobs: [] }));
  /** By job. They outlast the plan, so a finer map computes only its new points. */
  #ended = signal(/** @type {Map<string, { answer: string, error?: string }>} */ (new Map()));
  /** Those of the plan's jobs that have ended. */
  ended = computed(() => this.plan.value.jobs.flatMap((job) => this.#ended.value.get(job) ?? []));
  errors = computed(() => this.ended.value.flatMap(({ error }) => error ?? []));
  /** Stands for the latest start; an earlier one that is still queued sees that it is stale. */
  #ticket = {};

  /** @returns {import("../lab/study.js").Solution} As far as it has come. */
  get solution() {
    const { study, jobs } = this.plan.value;
    return [study, jobs.map((job) => this.#ended.value.get(job)?.answer ?? answerOf("Pending"))];
  }

  get isActive() {
    return this.state.value === "waiting" || this.state.value === "running";
  }

  /**
   * Lists the jobs. A grid that is refused changes nothing.
   * @param {import("../generated/lab.js").Request} request
   */
  async prepare({ name, grid }) {
    const posed = await clerk.call("paper_pose", { name, grid });
    const batch = await clerk.call("study_next", posed.study, []);
    this.cancel();
    this.plan.value = { ...posed, jobs: batch?.jobs ?? [] };
    this.state.value = batch ? "new" : "done";
    return this;
  }

  /** Queues every job that has no result yet, or all of them `anew`. */
  start(anew = false) {
    if (this.isActive || !this.plan.value.jobs.length) return;
    this.#ended.value = new Map([...this.#ended.value].filter(([, { error }]) => !anew && error === undefined));
    const ticket = {};
    this.#ticket = ticket;
    this.state.value = "waiting";
    turn = turn.then(() => (ticket === this.#ticket ? this.#work() : undefined));
  }

  /** Stops at once, and keeps the results so far. */
  cancel() {
    if (!this.isActive) return;
    if (this.state.value === "running") workers.cancel();
    this.#ticket = {};
    this.state.value = "cancelled";
  }

  async #work() {
    const { study, jobs } = this.plan.value;
    /** @param {string} job */
    const run = async (job) => {
      // A worker that breaks down fails its job alone.
      const answer = await workers
        .call("study_run", study, job)
        .catch((error) => (wasCancelled(error) ? Promise.reject(error) : answerOf({ Failed: messageOf(error) })));
      this.#ended.value = new Map(this.#ended.value).set(job, { answer, error: JSON.parse(answer).Failed });
    };
    this.state.value = "running";
    try {
      await Promise.all(jobs.filter((job) => !this.#ended.value.has(job)).map(run));
      this.state.value = "done";
    } catch (error) {
      if (!wasCancelled(error)) throw error;
    }
  }
}
