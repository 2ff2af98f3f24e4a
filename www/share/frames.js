/** A trajectory or a series at even times. Rust makes the run again for it, a little at a time. */

import { Sampler } from "#wasm/web";
import { h } from "../dom.js";
import { duration } from "../element/format.js";
import { wordsOf } from "../errors.js";
import { nextTask } from "../timing.js";

/** In seconds. */
const INTERVALS = [1, 10, 60, 600, 3600, 36_000, 360_000];
/** At first, the shortest interval is chosen that makes no more frames than this. */
const USUAL_FRAMES = 400;
/** Milliseconds of work between two looks at the page. */
const SLICE = 30;

/** @param {number} end the time of the last frame */
export function intervalChoice(end) {
  const usual = INTERVALS.find((seconds) => end / seconds <= USUAL_FRAMES) ?? INTERVALS[INTERVALS.length - 1];
  const options = INTERVALS.map((value) => h("option", { value, selected: value === usual }, duration(value)));
  const select = h("select", {}, options);
  return { element: h("label", {}, "Every", select), read: () => Number(select.value) };
}

/**
 * @param {import("../cellsort.js").Scenario} recording
 * @param {{format: "csv" | "xyz" | "series", every: number, end: number}} wanted
 * @param {AbortSignal} signal
 * @param {(share: number) => void} onProgress
 */
export async function sampled(recording, { format, every, end }, signal, onProgress) {
  /** @type {Sampler | undefined} */
  let sampler;
  try {
    sampler = new Sampler(JSON.stringify(recording), format, every, end);
    const pieces = [];
    for (let piece = sampler.nextPiece(SLICE); piece !== undefined; piece = sampler.nextPiece(SLICE)) {
      if (piece) pieces.push(new Blob([piece]));
      onProgress(end ? sampler.time() / end : 1);
      await nextTask();
      signal.throwIfAborted();
    }
    return new Blob(pieces);
  } catch (error) {
    throw new Error(wordsOf(error));
  } finally {
    sampler?.free();
  }
}
