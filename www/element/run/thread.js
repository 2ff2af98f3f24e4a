/** The worker that steps a large run and its copies. Its first message is the compiled module. */

import { initSync } from "#wasm/web";
import { Stepper } from "./stepper.js";

/**
 * For the run of this `id`: an order, or the run to copy it from. With neither, it is closed.
 * @typedef {{id: number, order?: import("./stepper.js").Order, copyOf?: number}} Message
 */

// A change of forces restarts the step under way. Without patience, a run whose steps outlast the
// budget would stand still for as long as a slider moves.
const steppers = [new Stepper({ budget: 12, patience: 400 })];

/** @param {MessageEvent<WebAssembly.Module | Message>} event */
self.onmessage = ({ data }) => {
  if (data instanceof WebAssembly.Module) return void initSync({ module: data });
  const { id, order, copyOf } = /** @type {Message} */ (data);
  if (order) {
    const reply = steppers[id].serve(order);
    const lists = reply.cells ? [reply.cells.positions, reply.cells.headings, reply.cells.saved] : [];
    postMessage({ id, reply }, { transfer: lists.map((list) => list.buffer) });
  } else if (copyOf === undefined) {
    steppers[id].close();
  } else {
    steppers[id] = steppers[copyOf].copy();
  }
};

self.onmessageerror = () => {
  throw new Error("this browser cannot pass a module to a worker");
};
