/** Loads the WebAssembly module, once. */

import instantiate from "#wasm/web";

/** A module whose one function is `i32.const 0; i8x16.splat; drop`: valid only where there is SIMD. */
const SIMD_PROBE = Uint8Array.from(
  "\0asm\x01\0\0\0\x01\x04\x01`\0\0\x03\x02\x01\0\n\t\x01\x07\0A\0\xfd\x0f\x1a\v",
  (byte) => byte.charCodeAt(0),
);

/** @type {Promise<void> | undefined} */
let loading;
let loaded = false;

/** @returns {Promise<void>} */
export function init() {
  loading ??= load();
  return loading;
}

async function load() {
  if (!globalThis.WebAssembly?.validate(SIMD_PROBE)) throw unable("it lacks WebAssembly SIMD, or has it turned off");
  // It came with the oldest Safari and Firefox that are supported, so it stands for their other features.
  if (!globalThis.DecompressionStream) throw unable("it is too old");
  await instantiate();
  loaded = true;
}

/** @param {string} reason */
export function unable(reason) {
  return new Error(
    `This browser cannot run the simulation: ${reason}. ` +
      "It runs in Safari 16.4, Chrome or Edge 111, Firefox 114, and their later versions.",
  );
}

export function requireInit() {
  if (!loaded) throw new Error("cellsort is not loaded yet: await init() first");
}
