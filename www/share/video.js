/** Records the simulator's view as it plays. */

import { h } from "../dom.js";
import { wait } from "../timing.js";
import { paint, sizeFor } from "./picture.js";

/** In seconds. */
export const LONGEST_CLIP = 60;

const FRAMES_A_SECOND = 30;
const BITS_A_SECOND = 8e6;
const PIXELS_ACROSS = 1280;
/**
 * A recorder that stops drops the frames that it has yet to encode, and does not tell when there are none.
 * On a busy machine, the WebM encoder falls seconds behind.
 */
const MS_TO_CATCH_UP = { mp4: 500, webm: 4000 };

/** H.264 comes first, because every slide program plays it. */
export const videoType = () =>
  ["video/mp4;codecs=avc1", "video/webm;codecs=vp8"].find((type) => globalThis.MediaRecorder?.isTypeSupported(type));

/**
 * Records until `signal` aborts or the simulator is hidden, and for at most `LONGEST_CLIP`.
 * @param {import("../cellsort.js").CellSortElement} simulator
 * @param {AbortSignal} signal
 * @param {(seconds: number) => void} onProgress
 */
export async function record(simulator, signal, onProgress) {
  const [canvas, size] = [h("canvas"), sizeFor(simulator)];
  // WebM would encode the transparency as a second video, and fall further behind.
  canvas.getContext("2d", { alpha: false });
  paint(simulator, canvas, PIXELS_ACROSS, size);
  const [stream, mimeType] = [canvas.captureStream(), videoType()];
  const format = mimeType?.includes("mp4") ? "mp4" : "webm";
  const recorder = new MediaRecorder(stream, { mimeType, videoBitsPerSecond: BITS_A_SECOND });
  /** @type {Promise<Blob>} */
  const finished = new Promise((resolve) => recorder.addEventListener("dataavailable", ({ data }) => resolve(data)));

  const start = performance.now();
  recorder.start();
  try {
    for (let now = start; !signal.aborted && now - start < 1000 * LONGEST_CLIP; now = performance.now()) {
      if (!simulator.offsetParent) break;
      paint(simulator, canvas, PIXELS_ACROSS, size);
      onProgress((now - start) / 1000);
      // Many cells make a frame slow. The page then gets as much time again, and the clip fewer frames.
      const spent = performance.now() - now;
      await wait(Math.max(spent, 1000 / FRAMES_A_SECOND - spent));
    }
    await wait(MS_TO_CATCH_UP[format]);
  } finally {
    recorder.stop();
    for (const track of stream.getTracks()) track.stop();
  }

  const video = await finished;
  if (video.size === 0) throw new Error("The clip was too short to hold a frame. Record for a little longer.");
  return new File([video], `cellsort.${format}`);
}
