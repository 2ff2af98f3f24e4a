/** A trajectory or a series at even times. Rust makes the run again for it, a little at a time. */

import { Sampler } from "#wasm/web";
import { nextTask } from "../timing.js";

/** Milliseconds of work between two looks at the page. */
const SLICE = 30;

/**
 * @param {import("../cellsort.js").Scenario} recording
 * @param {{format: "csv" | "xyz" | "series", every: number, end: number}} wanted
 * @param {AbortSignal} signal
 * @param {(share: number) => void} onProgress
 */
export async function sampled(recording, { format, every, end }, signal, onProgress) {
  const sampler = new Sampler(JSON.stringify(recording), format, every, end);
  try {
    const pieces = [];
    for (let piece = sampler.nextPiece(SLICE); piece !== undefined; piece = sampler.nextPiece(SLICE)) {
      if (piece) pieces.push(new Blob([piece]));
      onProgress(end ? sampler.time() / end : 1);
      await nextTask();
      signal.throwIfAborted();
    }
    return new Blob(pieces);
  } finally {
    sampler.free();
  }
}
