/**
 * Unpacks the WebAssembly module that the build inlines. It is packed as xz, which is a quarter smaller than deflate,
 * the only format that every browser unpacks by itself.
 */

import xz from "xz-decompress";
import { nextTask } from "./timing.js";

/** @param {Uint8Array<ArrayBuffer>} packed */
export function unpack(packed) {
  const pieces = new xz.XzReadableStream(/** @type {ReadableStream} */ (new Response(packed).body));
  // The page gets a turn after each piece, which takes some milliseconds.
  const inTurns = new TransformStream({ transform: (piece, out) => nextTask().then(() => out.enqueue(piece)) });
  return new Response(pieces.pipeThrough(inTurns)).arrayBuffer();
}
