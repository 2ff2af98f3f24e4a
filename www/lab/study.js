// Solves any study (src/study) on a pool of workers. To cancel the pool cancels the study.

import { Pool } from "./pool.js";

/** @typedef {[study: string, answers: string[]]} Solution All that a study's outcome and figure are made of. */

/** A worker kept free of simulations, so that reading and drawing never wait behind them. */
export const clerk = new Pool(1);

/**
 * @param {Pool} workers
 * @param {string} study
 * @param {(share: number, doing: string | null) => void} onProgress
 * @returns {Promise<Solution>}
 */
export async function solve(workers, study, onProgress) {
  /** @type {string[]} */
  const answers = [];
  for (;;) {
    const batch = await workers.call("study_next", study, answers);
    if (!batch) return [study, answers];
    const [from, to] = batch.progress;
    let done = 0;
    /** @param {string} job */
    const run = async (job) => {
      const answer = await workers.call("study_run", study, job);
      onProgress(from + ((to - from) * ++done) / batch.jobs.length, batch.doing);
      return answer;
    };
    onProgress(from, batch.doing);
    answers.push(...(await Promise.all(batch.jobs.map(run))));
  }
}
