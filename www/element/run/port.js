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
  if (cells <= MOST_CELLS_IN_PAGE) return growingPort((hear) => pagePort(hear), receive);
  /** @type {Port | undefined} */
  const port = workerPort(receive, (order) => port && Object.assign(port, pagePort(receive)).send(order));
  return port ?? pagePort(receive);
}

/**
 * A port in the page that hands its run over to a worker, should it grow large. The worker runs it again from the start,
 * unseen, and takes over once it has caught up. A run has the same bits wherever it is stepped, so nothing shows.
 * @param {(receive: Receive) => Port} open
 * @param {Receive} receive
 * @param {Pick<Order, "start" | "events">} script all that decides the run
 * @returns {Port}
 */
function growingPort(open, receive, script = {}) {
  let time = 0;
  /** @type {Port | undefined} */
  let worker;
  /** @type {"small" | "catching up" | "ready" | "handed over" | "no worker"} */
  let stage = "small";
  /** @type {{events?: string, roster?: Reply["roster"], orders: number}} what the worker knows, or has told unseen */
  const told = { orders: 0 };

  let port = open((reply) => {
    time = reply.cells?.time ?? time;
    if (stage === "small" && (reply.roster?.ids.length ?? 0) > MOST_CELLS_IN_PAGE) {
      stage = "no worker";
      worker = workerPort(hearWorker, () => (stage = "no worker"));
      if (worker) chase(script.start);
    }
    receive(reply);
  });

  /** @param {Order} order */
  function tell(order) {
    const { events } = script;
    worker?.send({ ...order, events: order.events ?? (events === told.events ? undefined : events) });
    told.events = events;
  }

  /** @param {string} [start] */
  function chase(start) {
    stage = "catching up";
    told.orders += 1;
    tell({ start, from: time });
  }

  /** @param {Reply} reply */
  function hearWorker(reply) {
    told.roster = reply.roster ?? told.roster;
    if (stage === "handed over") {
      const { roster } = told;
      told.roster = undefined;
      return receive({ ...reply, roster });
    }
    // The run may have moved on meanwhile. The worker has caught up when a single order gets it there.
    if (reply.error || (reply.cells && told.orders === 1)) stage = "ready";
    else {
      if (reply.cells) told.orders = 0;
      chase();
    }
  }

  return {
    send(order) {
      script = { start: order.start ?? script.start, events: order.events ?? script.events };
      if (stage === "ready" && worker) {
        port.close();
        [port, stage] = [worker, "handed over"];
      }
      if (stage === "handed over") tell(order);
      else port.send(order);
    },
    copy: (other) => (stage === "handed over" ? port.copy(other) : growingPort(port.copy, other, script)),
    close() {
      port.close();
      if (worker !== port && stage !== "no worker") worker?.close();
    },
  };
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
 * @param {(order: Order) => void} onRefusal gets the first order back if the worker turns out not to start
 * @returns {Port | undefined} none if the host page forbids workers
 */
function workerPort(receive, onRefusal) {
  /** @type {Worker} */
  let worker;
  try {
    // A worker made from a blob may start on any origin, and from a file.
    threadUrl ??= URL.createObjectURL(new Blob([threadSource], { type: "text/javascript" }));
    worker = new Worker(threadUrl);
    worker.postMessage(compiledModule());
  } catch {
    return undefined;
  }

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
      return onRefusal(latest);
    }
    const error = { message: `The simulation stopped (${event.message}). Reset it to go on.` };
    for (const each of receivers.values()) each({ error });
  };
  return port;
}
