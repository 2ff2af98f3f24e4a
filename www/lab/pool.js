// A pool of Web Workers, each with its own instance of the lab module (src/web/lab).

/** @typedef {{ module: WebAssembly.Module, name: string, args: unknown[] }} Request */
/** @typedef {{ name: string, args: unknown[], resolve(value: any): void, reject(error: Error): void }} Job */

/** @typedef {{ value?: unknown, error?: { message: string } }} Reply The module's own errors are `Refusal`s. */
/** @typedef {typeof import("#wasm/lab")} Module */
/** @typedef {{ [Name in keyof Module]: Extract<Module[Name], (...args: any) => any> }} Lab Its functions. */

/** One core is left to the page, where there are more than two. */
const WORKERS = Math.min(Math.max((navigator.hardwareConcurrency || 2) - 1, 2), 12);
/** WebAssembly memory never shrinks, so idle workers end after this many milliseconds. */
const IDLE_TIME = 20_000;

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/** Fetches and compiles the module once for all pools, and again only after a failure. */
function labModule() {
  compiled ??= fetch(new URL("cellsort_lab_bg.wasm", import.meta.url))
    .then(async (response) => {
      if (!response.ok) throw new Error(`HTTP ${response.status}`);
      return WebAssembly.compile(await response.arrayBuffer());
    })
    .catch((cause) => {
      compiled = undefined;
      throw new Error(`Part of the program did not load (${cause.message}). Check the connection and try again.`);
    });
  return compiled;
}

/**
 * Whether a promise was rejected by `Pool.cancel`, which is no failure to report.
 * @param {unknown} error
 */
export function wasCancelled(error) {
  return error instanceof DOMException && error.name === "AbortError";
}

/** Runs calls in the order given, on as many workers as it may start. Any worker may get any call. */
export class Pool {
  #size;
  #keepsWorkers;
  /** @type {Job[]} */
  #waiting = [];
  /** @type {Map<Worker, Job>} */
  #busy = new Map();
  /** @type {Worker[]} */
  #idle = [];
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #idleTimer;

  /**
   * @param {number} [size] The most workers to run at once.
   * @param {{ keepsWorkers?: boolean }} [options] If so, idle workers stay until `close`, with what they remember.
   */
  constructor(size = WORKERS, { keepsWorkers = false } = {}) {
    this.#size = size;
    this.#keepsWorkers = keepsWorkers;
  }

  /**
   * Calls an export of the lab module. An error or a trap rejects the promise, and is the `cause` of its error.
   * @template {keyof Lab} Name
   * @param {Name} name
   * @param {Parameters<Lab[Name]>} args
   * @returns {Promise<ReturnType<Lab[Name]>>}
   */
  call(name, ...args) {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ name, args, resolve, reject });
      this.#dispatch();
    });
  }

  /** Stops every call at once, running or waiting. The pool can be used again. */
  cancel() {
    const jobs = [...this.#busy.values(), ...this.#waiting.splice(0)];
    for (const worker of this.#busy.keys()) worker.terminate();
    this.#busy.clear();
    for (const job of jobs) job.reject(new DOMException("Cancelled", "AbortError"));
    this.#dispatch();
  }

  /** Also ends the idle workers. */
  close() {
    this.cancel();
    this.#endIdle();
  }

  #endIdle() {
    for (const worker of this.#idle.splice(0)) worker.terminate();
  }

  #dispatch() {
    for (const job of this.#waiting.splice(0, this.#size - this.#busy.size)) {
      const worker = this.#idle.pop() ?? this.#spawn();
      this.#busy.set(worker, job);
      labModule()
        .then((module) => worker.postMessage({ module, name: job.name, args: job.args }))
        .catch((error) => this.#finish(worker, { error }));
    }
    clearTimeout(this.#idleTimer);
    if (!this.#keepsWorkers) this.#idleTimer = setTimeout(() => this.#endIdle(), IDLE_TIME);
  }

  #spawn() {
    const worker = new Worker(new URL("lab-worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => this.#finish(worker, data);
    worker.onerror = (event) => {
      event.preventDefault();
      const message = event.message || "A worker did not start. Check the connection and try again.";
      this.#finish(worker, { error: { message } });
    };
    return worker;
  }

  /**
   * @param {Worker} worker
   * @param {Reply} reply
   */
  #finish(worker, { value, error }) {
    const job = this.#busy.get(worker);
    if (!job) return;
    this.#busy.delete(worker);
    // Unlike a refusal, a trap may have left the instance's memory in any state, so no later job gets that worker.
    if (error === undefined || "clause" in error) this.#idle.push(worker);
    else worker.terminate();
    if (error === undefined) job.resolve(value);
    else job.reject(new Error(error.message, { cause: error }));
    this.#dispatch();
  }
}
