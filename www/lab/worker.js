// The worker's side of the pool: it calls exports of the lab module by name.

import init, * as lab from "#wasm/lab";

/** @type {Promise<unknown> | undefined} */
let ready;

/** @param {MessageEvent<import("./pool.js").Request>} event */
self.onmessage = async ({ data: { module, name, args } }) => {
  try {
    ready ??= init({ module_or_path: module });
    await ready;
    self.postMessage({ value: Reflect.get(lab, name)(...args) });
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) error.message = `The computation broke down (${error.message}).`;
    self.postMessage({ error: error instanceof Error ? { message: error.message } : error });
  }
};
