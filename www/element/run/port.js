/** The two places where a run can be stepped: within the page's own frames, or in a worker. */

import { compiledModule } from "#wasm/web";
import { Stepper } from "./stepper.js";
import threadSource from "./thread.js?worker";

/** @import { Order, Reply } from "./stepper.js" */

/**
 * Takes one order at a time, and answers each with one reply. A copy goes on from where its original is.
 * @typedef {{send(order: Order): void, copy(receive: Receive): Port, close(): void}} Port
 * @typedef {(reply: Reply) => void} Receive
 */

/** Up to here, even a collapse in which every cell feels every other leaves the page responsive. */
const MOST_CELLS_IN_PAGE = 2000;

/** @type {string | undefined} */
let threadUrl;

/**
 * @param {number} cells
 * @param {Receive} receive
 * @returns {Port}
 */
export function openPort(cells, receive) {
  try {
    if (cells > MOST_CELLS_IN_PAGE) return workerPort(receive);
  } catch {
    // The host page forbids workers.
  }
  return pagePort(receive);
}

/**
 * Replies before `send` returns. Its budget leaves the rest of a frame for drawing, and for the host page.
 * @param {Receive} receive
 * @returns {Port}
 */
function pagePort(receive, stepper = new Stepper({ budget: 7, patience: 0 })) {
  return {
    send: (order) => receive(stepper.serve(order)),
    copy: (other) => pagePort(other, stepper.copy()),
    close: () => stepper.close(),
  };
}

/**
 * Copies share the worker, which lives until the last of them is closed.
 * @param {Receive} receive
 * @returns {Port}
 */
function workerPort(receive) {
  // A worker made from a blob may start on any origin, and from a file.
  threadUrl ??= URL.createObjectURL(new Blob([threadSource], { type: "text/javascript" }));
  const worker = new Worker(threadUrl);
  worker.postMessage(compiledModule());

  /** @type {Map<number, Receive>} */
  const receivers = new Map();
  let nextId = 0;
  /** @type {Order} */
  let latest = {};

  /** @type {(receive: Receive, copyOf?: number) => Port} */
  function portFor(receive, copyOf) {
    const id = nextId++;
    receivers.set(id, receive);
    if (copyOf !== undefined) worker.postMessage({ id, copyOf });
    return {
      send(order) {
        latest = order;
        worker.postMessage({ id, order });
      },
      copy: (other) => portFor(other, id),
      close() {
        receivers.delete(id);
        if (receivers.size > 0) return worker.postMessage({ id });
        worker.onerror = worker.onmessage = null;
        worker.terminate();
      },
    };
  }

  const port = portFor(receive);
  worker.onmessage = ({ data }) => receivers.get(data.id)?.(data.reply);
  worker.onerror = (event) => {
    event.preventDefault();
    if (latest.start) {
      // The worker never started, as under a strict content security policy.
      port.close();
      return Object.assign(port, pagePort(receive)).send(latest);
    }
    const error = `The simulation stopped (${event.message}). Reset it to go on.`;
    for (const each of receivers.values()) each({ error });
  };
  return port;
}
