// Runs the jobs of a fit in workers.

import { Pool } from "../lab/pool.js";

const workers = new Pool();

export const cancel = () => workers.cancel();

/**
 * @param {import("./types.js").Source} source
 * @param {import("./types.js").Settings} settings
 * @param {(done: number, all: number) => void} onProgress
 * @returns {Promise<import("./types.js").Solution>} Rejected by a failure, or by `cancel`.
 */
export async function solve({ name, bytes }, settings, onProgress) {
  /** @type {{problem: string, jobs: string[]}} */
  const { problem, jobs } = await workers.call("fit_plan", bytes, settings);
  let [done, all] = [0, jobs.length + 1];
  const run = async (/** @type {string} */ job) => {
    const result = await workers.call("fit_run", problem, job);
    onProgress(++done, all);
    return result;
  };
  const runs = await Promise.all(jobs.map(run));
  /** @type {string[]} */
  const later = await workers.call("fit_later_jobs", problem, runs);
  all = jobs.length + later.length;
  runs.push(...(await Promise.all(later.map(run))));
  return { name, problem, runs };
}
