/** Runs that were set aside with their engines, so that going back to one need not compute it again. */

/** @import { Run } from "../run/run.js" */

/** Beyond either limit the oldest are closed. */
const MOST = { runs: 12, cells: 200_000 };

export class Shelf {
  /** @type {Run[]} from the latest on */
  runs = [];

  /** @param {Run | undefined} run */
  put(run) {
    // One that never left its start has nothing to save.
    if (!run?.end) return run?.close();
    run.rest();
    this.runs.unshift(run);
    const cells = () => this.runs.reduce((sum, { roster }) => sum + roster.ids.length, 0);
    while (this.runs.length > MOST.runs || cells() > MOST.cells) this.runs.pop()?.close();
  }

  /** @param {Run | undefined} run */
  remove(run) {
    this.runs = this.runs.filter((other) => other !== run);
  }

  clear() {
    for (const run of this.runs.splice(0)) run.close();
  }
}
