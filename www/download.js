/** Saves a file for the user. */

import { h } from "./dom.js";

/**
 * Reduces any text to a file name that every system accepts.
 * @param {string} name
 */
function safeFileName(name) {
  const plain = name.replace(/[^\p{L}\p{N}._-]+/gu, "-").replace(/^[.-]+|[.-]+$/g, "");
  return plain.slice(-100) || "cellsort";
}

/**
 * Hands a file to the browser's downloads.
 * @param {string} name
 * @param {Blob} blob
 */
export function download(name, blob) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: safeFileName(name) }).click();
  // Some browsers read the blob only after their save dialog closes.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
