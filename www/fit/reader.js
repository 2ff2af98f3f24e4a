// The worker that reads the tab's files, and keeps what each gave. Whatever takes the files goes through here.

import { signal } from "@preact/signals-core";
import { Pool } from "../lab/pool.js";
import { isDark } from "../view.js";

/** @typedef {import("../lab/pool.js").Lab} Lab */

const worker = new Pool(1, { keepsWorkers: true });
/** Only a reading that takes more milliseconds than this tells its progress. */
const QUICK = 300;
/** @type {Promise<unknown>} */
let last = Promise.resolve();

/** What a slow reading is at. */
export const progress = signal("");

/**
 * Calls an export of the lab module after the earlier ones. It is cancelled if it is no longer wanted when its turn
 * comes or when it ends, so that a slider that is dragged does not search the images at every step.
 * @template {keyof Lab} Name
 * @param {() => boolean} isWanted
 * @param {Name} name
 * @param {Parameters<Lab[Name]>} args
 * @returns {Promise<ReturnType<Lab[Name]>>}
 */
export async function ask(isWanted, name, ...args) {
  const heed = () => {
    if (!isWanted()) throw new DOMException("Cancelled", "AbortError");
  };
  const turn = last.then(heed).then(() => worker.call(name, ...args));
  last = turn.catch(() => {});
  const value = await turn;
  heed();
  return value;
}

/**
 * @param {import("./source.js").Source} source
 * @param {import("../generated/lab.js").Settings} settings
 * @param {() => boolean} isWanted
 */
export async function read({ files }, settings, isWanted) {
  let [doing, isSlow] = ["Reading…", false];
  const timer = setTimeout(() => {
    [isSlow, progress.value] = [true, doing];
  }, QUICK);
  try {
    for (const [index, file] of files.length > 1 ? files.entries() : []) {
      doing = `Reading file ${index + 1} of ${files.length}…`;
      if (isSlow) progress.value = doing;
      await ask(isWanted, "table_prepare", file, settings);
    }
    return await ask(isWanted, "table_read", files, settings, isDark.value);
  } finally {
    clearTimeout(timer);
    if (isSlow) progress.value = "";
  }
}

/** Ends the worker, and with it all that it has kept. */
export const forgetFiles = () => worker.close();
