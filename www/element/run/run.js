/**
 * One run from its start: its journal, the page's copy of its cells, and the orders that wait for the engine.
 *
 * The engine runs the journal's events and nothing else. A change gets its time when the engine is at rest at the moment
 * on show, so a run always replays as it was seen.
 */

import { Journal } from "#wasm/web";
import { nextTask } from "../../timing.js";
import { cellCount } from "../state/scenario.js";
import { openPort } from "./port.js";

/**
 * @import { Scenario, Settings, Summary } from "../../cellsort.js"
 * @import { Order, Reply, Roster } from "./stepper.js"
 */

/**
 * What a control or a pointer asks for. `model::Gesture` explains each.
 * @typedef {{id: number, to: number[], hold?: boolean}} Move
 * @typedef {{set: Settings} | {move: Move} | {undo: Move}
 *   | {dab: {centre: number[], radius: number, type?: number}}} Gesture
 *
 * @typedef {{first: number, end: number, at: number, text: string}} Mark One gesture's events.
 *
 * @typedef {Reply & {settings?: boolean, events?: boolean, seeking?: boolean}} News
 *   A reply, or that the settings, the events or `seeking` have changed.
 */

/** Milliseconds between measures while the cells move, if they are cheap enough. */
export const MEASURE_INTERVAL = 100;
/** While the cells play, a drag makes an event at most once in so many milliseconds. That keeps its link short. */
const THINNING = 150;

export class Run {
  time = 0;
  /** What the clock reads at time 0: a saved state's goes on from that of its run. */
  origin;
  /** The latest time that the run has got to, with its present events. */
  end = 0;
  /** The last `until` that the engine got to since a jump. It rounds times, so `time` may differ in the last digits. */
  reached = 0;
  /** @type {Float64Array} */
  positions = new Float64Array();
  /** @type {Float32Array} in radians, for every cell or for none */
  headings = new Float32Array();
  /** @type {Uint8Array} the rest of their state, which only the journal reads */
  saved = new Uint8Array();
  /** @type {Roster} */
  roster = { ids: new Uint32Array(), types: new Uint8Array() };
  summary = /** @type {Summary} */ ({});
  /** Whether changes come in a stream while time passes. */
  thinning = false;
  /** Whether the last reply was an error. */
  failed = false;
  closed = false;
  journal;
  /** What a reset would start. It is replaced on each change, never altered. */
  scenario;
  /** The JSON of the forces at the moment on show, which is all that most calls to Rust need. */
  forces;
  /** @type {Scenario} the same, as a value. A type's count is 1 if it has cells, and else 0 */
  present;

  /** @type {import("./port.js").Port} */
  #port;
  #listener;
  #settings;
  /** @type {Order | undefined} */
  #waiting;
  /** @type {number | undefined} a time that the engine must get to before anything is shown */
  #goal;
  /** @type {Roster | undefined} one that came with a reply that was not shown */
  #nextRoster;
  #committed = { time: 0, at: 0 };
  #busy = false;
  /** Whether the reply under way is for other events, or another goal. */
  #stale = false;
  #revised = false;
  #placed = false;
  #measured = true;
  /** @type {(() => void)[]} */
  #onIdle = [];

  /**
   * @param {Scenario} scenario
   * @param {(news: News) => void} listener hears each piece of news, once the fields above reflect it
   * @param {Run} [original] one whose engine to copy, instead of placing the cells
   */
  constructor(scenario, listener, original) {
    const start = JSON.stringify(scenario);
    this.#listener = listener;
    this.#waiting = { ...(original ? { events: original.journal.events() } : { start }), measureEvery: 0 };
    this.journal = new Journal(start);
    this.origin = this.journal.origin();
    this.scenario = scenario;
    this.#settings = this.journal.settings();
    this.forces = this.journal.forces();
    this.present = JSON.parse(this.forces);
    const receive = this.#receive.bind(this);
    this.#port = original ? original.#port.copy(receive) : openPort(cellCount(scenario), receive);
  }

  /** What the clock reads at the moment on show. */
  get elapsed() {
    return this.origin + this.time;
  }

  /** Whether the engine is still on its way to a moment that was asked for. */
  get seeking() {
    return this.#goal !== undefined;
  }

  /**
   * Another run that is just like this one so far. It is for looking at: its events must stay as they are.
   * @param {(news: News) => void} listener
   */
  copy(listener) {
    const copy = new Run(this.recording(), listener, this);
    const { time, end, positions, headings, saved, roster, summary } = this;
    Object.assign(copy, { time, end, positions, roster, summary });
    copy.journal.copySeries(this.journal);
    copy.journal.record(summary);
    copy.#show({ time, positions, headings, saved }, roster);
    return copy;
  }

  /** @returns {Scenario} the one that replays this run */
  recording() {
    this.#commit();
    const recording = this.#withStart(this.journal.replay());
    if (this.#revised) this.#send();
    return recording;
  }

  /** @returns {Scenario} its start under the present settings, with no later event */
  presentFromStart() {
    return this.#withStart(this.journal.presentFromStart());
  }

  /** @returns {Scenario} the one that goes on from the present cells */
  state() {
    return JSON.parse(this.journal.state(this.positions, this.saved));
  }

  /**
   * Throws, and changes nothing, if the gesture is refused.
   * @param {string} gesture as JSON
   * @param {number} [measureEvery]
   */
  change(gesture, measureEvery) {
    this.journal.ask(gesture);
    this.#refresh();
    this.ask(measureEvery === undefined ? {} : { measureEvery });
  }

  /** @param {boolean} isDragging whether the changes from now on belong to one drag, and so make one mark */
  setDragging(isDragging) {
    if (this.closed) return;
    this.#commit();
    this.journal.setDragging(isDragging);
    if (!isDragging) this.ask({ measureEvery: 0 });
  }

  /** @type {(type: number, name: string) => void} */
  rename(type, name) {
    this.journal.rename(type, name);
    this.#refresh();
    this.#listener({ events: true });
  }

  /**
   * Gives a mark another time, or removes it. The run falls back to where it first differs.
   * @param {Mark} mark
   * @param {number} [at]
   */
  reschedule({ first, end }, at) {
    const from = this.journal.reschedule(first, end, at);
    this.end = Math.min(this.end, from);
    this.#revised = true;
    this.#refresh();
    this.#listener({ events: true });
    this.seek(Math.min(this.time, from));
  }

  /** @param {number} time any moment to show next, with nothing shown on the way */
  seek(time) {
    this.#commit();
    this.#goal = time;
    this.reached = Number.NaN;
    this.#stale = this.#busy;
    this.#send();
  }

  /**
   * Sends an order, or merges it into the one that waits: a busy engine hears only the latest wishes.
   * @param {Order} order
   */
  ask(order) {
    this.#waiting = { ...this.#waiting, ...order };
    this.#send();
  }

  /** Drops any advance that has not begun, and brings the events and the measures up to date. */
  halt() {
    const isAtRest = !(this.#busy || this.#waiting || this.journal.isWaiting());
    if (!(isAtRest && this.#measured)) this.ask({ until: undefined, measureEvery: 0 });
  }

  /** Brings the measures up to date, if that needs no waiting for a busy engine. */
  measure() {
    if (!this.#busy && !this.#measured) this.halt();
  }

  /** @returns {Promise<void>} resolves when every order so far is done */
  idle() {
    return new Promise((resolve) => (this.#busy ? this.#onIdle.push(resolve) : resolve()));
  }

  close() {
    if (this.closed) return;
    this.#port.close();
    this.journal.free();
    this.closed = true;
    this.#busy = false;
    this.#send();
  }

  /**
   * The journal keeps no listed cells, which would make each of its scenarios slow to read.
   * @param {string} json
   * @returns {Scenario}
   */
  #withStart(json) {
    return { ...JSON.parse(json), start: this.scenario.start };
  }

  #refresh() {
    const [settings, forces] = [this.journal.settings(), this.journal.forces()];
    if (settings === this.#settings && forces === this.forces) return;
    if (settings !== this.#settings) [this.#settings, this.scenario] = [settings, this.#withStart(settings)];
    [this.forces, this.present] = [forces, JSON.parse(forces)];
    this.#listener({ settings: true });
  }

  #commit() {
    if (!this.#placed || !this.journal.commit(this.time)) return;
    this.#committed = { time: this.time, at: performance.now() };
    this.end = this.time;
    this.#revised = true;
    this.#stale = this.#busy;
    this.#refresh();
    this.#listener({ events: true });
  }

  #send() {
    const { time, at } = this.#committed;
    const isTooSoon = this.thinning && this.time !== time && performance.now() - at < THINNING;
    if (!(this.#busy || this.closed || this.seeking || isTooSoon)) this.#commit();
    // Whoever heard of that may have sent the order already.
    if (this.#busy) return;
    if (this.closed || !(this.#waiting || this.#revised || this.seeking)) {
      for (const resolve of this.#onIdle.splice(0)) resolve();
      return;
    }
    const order = { ...this.#waiting, from: this.#goal ?? this.time };
    if (this.seeking) Object.assign(order, { until: undefined, measureEvery: 0 });
    if (this.#revised) order.events = this.journal.events();
    this.#waiting = undefined;
    this.#revised = this.#stale = false;
    this.#busy = true;
    this.#port.send(order);
  }

  /** @param {Reply} reply */
  async #receive(reply) {
    this.#nextRoster = reply.roster ?? this.#nextRoster;
    if (this.#placed && (this.#stale || !(reply.cells || reply.error))) {
      this.#goal ??= this.time;
      this.#listener({ seeking: true });
      await nextTask();
      this.#busy = false;
      return this.#send();
    }
    // The same failure again, from an order that left before the change that may mend it.
    if (this.failed && this.journal.isWaiting()) reply.error = undefined;
    const [roster, seeking] = [reply.cells && this.#nextRoster, this.seeking];
    this.#goal = this.#nextRoster = undefined;
    this.failed = Boolean(reply.error);
    this.reached = reply.reached ?? this.reached;
    this.#measured = Boolean(reply.summary || !reply.cells);
    if (reply.summary) {
      this.summary = reply.summary;
      this.journal.record(reply.summary);
    }
    const hasNewSettings = reply.cells && this.#show(reply.cells, roster);
    this.#busy = false;
    if (hasNewSettings) this.#refresh();
    this.#listener({ ...reply, roster, seeking });
    this.#send();
  }

  /**
   * @param {NonNullable<Reply["cells"]>} cells
   * @param {Roster} [roster]
   * @returns {boolean} whether the settings may be others now
   */
  #show(cells, roster) {
    Object.assign(this, { ...cells, end: Math.max(this.end, cells.time), roster: roster ?? this.roster });
    this.#placed = true;
    const hasOtherTypes = roster !== undefined && this.journal.showTypes(roster.types);
    return this.journal.show(cells.time) || hasOtherTypes;
  }
}
