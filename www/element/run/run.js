/**
 * One run from its start: its recording, the page's copy of its cells, and the orders that wait for the engine.
 *
 * The engine runs the recording's events and nothing else. A change gets its time when the engine is at rest at the
 * moment on show, so a run always replays as it was seen.
 */

import { batch, computed } from "@preact/signals-core";
import { dequal } from "dequal/lite";
import { Recording, typeColours } from "#wasm/web";
import { nextTask } from "../../timing.js";
import { observe } from "../state/signals.js";
import { SharedSeries } from "./kept.js";
import { openPort } from "./port.js";

/**
 * @import { Scenario, Summary } from "../../cellsort.js"
 * @import { Mark } from "../../generated/page.js"
 * @import { Beginning, Kept, Sight } from "./kept.js"
 * @import { Order, Reply, Roster } from "./stepper.js"
 */

/** Milliseconds between measures while the cells move, if they are cheap enough. */
export const MEASURE_INTERVAL = 100;
/** While the cells play, a drag makes an event at most once in so many milliseconds. That keeps its link short. */
const THINNING = 150;

export class Run {
  id;
  first;
  source;
  /** @type {Sight | undefined} */
  view;
  /** @type {number | undefined} the speed that it opens with */
  speed;
  time = 0;
  /** What the clock reads at time 0: a saved state's goes on from that of its run. */
  origin;
  /** The latest time that the run has got to, with its present events. */
  end = 0;
  /** The last `until` that the engine got to since a jump. It rounds times, so `time` may differ in the last digits. */
  reached = 0;
  /** @type {number | undefined} a time that the engine must get to before anything is shown */
  goal;
  /** The share of the way there that it has come. */
  progress = 0;
  /** @type {Float64Array} */
  positions = new Float64Array();
  /** @type {Float32Array} in radians, for every cell or for none. In space, their elevations follow */
  headings = new Float32Array();
  /** @type {Uint8Array} the rest of their state, which only the recording reads */
  saved = new Uint8Array();
  /** @type {Roster} */
  roster = { ids: new Uint32Array(), types: new Uint8Array(), scores: new Float64Array() };
  summary = /** @type {Summary} */ ({});

  /** @type {"unplaced" | "moved" | "measured" | "failed"} what the last reply left the cells as */
  cells = "unplaced";
  /** @type {"idle" | "busy" | "outdated" | "closed"} an outdated one is busy for other events, or another goal */
  engine = "idle";
  /** @type {"still" | "playing"} */
  motion = "still";

  recording;
  /** Rises whenever its events are others. */
  revision = 0;
  /** Rises whenever it is put back as it once was. */
  restorations = 0;
  /** What a reset would start. It is replaced on each change, never altered. */
  scenario;
  /** The JSON of the forces at the moment on show, which is all that most calls to Rust need. */
  forces;
  /** @type {Scenario} the same, as a value. A type's count is 1 if it has cells, and else 0 */
  present;
  facts;
  /** Those of the scenario that it began with. */
  firstFacts;
  /** The cells of each type at time 0, with any that were painted. */
  firstCounts;

  /** @type {import("./port.js").Port} */
  #port;
  #colours = computed(() => [...typeColours(this.forces)]);
  #listener;
  #settings;
  /** @type {Order | undefined} */
  #waiting;
  /** @type {Roster | undefined} one that came with a reply that was not shown */
  #nextRoster;
  /** The moment whose settings are on show. */
  #moment = 0;
  #series;
  #committed = { time: 0, at: 0 };
  /** @type {(() => void)[]} */
  #onIdle = [];

  /**
   * @param {Beginning} beginning
   * @param {(run: Run, reply: Reply & {hasJumped: boolean}) => void} listener hears each reply, once the fields above reflect it
   * @param {Run} [original] one whose engine to copy, instead of placing the cells
   */
  constructor({ id, first: scenario, source }, listener, original) {
    const start = JSON.stringify(scenario);
    this.id = id;
    this.first = scenario;
    this.source = source;
    this.#listener = listener;
    this.#waiting = { start: original ? undefined : start, measureEvery: 0 };
    this.recording = new Recording(start);
    this.#series = new SharedSeries(this.recording);
    this.origin = this.recording.origin();
    this.scenario = scenario;
    this.#settings = this.recording.settings();
    this.forces = this.recording.forces();
    this.present = JSON.parse(this.forces);
    this.facts = this.firstFacts = this.recording.facts();
    this.firstCounts = scenario.types.map((type) => type.count);
    observe(this, "source", "view", "time", "end", "goal", "progress", "positions", "roster", "summary");
    observe(this, "revision", "restorations", "scenario", "forces", "present", "facts", "firstCounts");
    const receive = this.#receive.bind(this);
    this.#port = original ? original.#port.copy(receive) : openPort(this.facts.cells, receive);
  }

  /** What the clock reads at the moment on show. */
  get elapsed() {
    return this.origin + this.time;
  }

  /** The coordinates that a point has. */
  get dimensions() {
    return this.present.dimensions ?? 2;
  }

  /** For each type, the index of its look. */
  get colours() {
    return this.#colours.value;
  }

  /** Whether a reset would lose anything of it. */
  get hasOwnEvents() {
    return this.recording.replay() !== this.recording.settings();
  }

  /** Whether the engine is still on its way to a moment that was asked for. */
  get seeking() {
    return this.goal !== undefined;
  }

  get #isBusy() {
    return this.engine === "busy" || this.engine === "outdated";
  }

  /** @param {Run} other gives the time at which this one's clock reads as that one's, or else its start */
  timeLevelWith({ origin, goal, time }) {
    return Math.max(0, origin - this.origin + (goal ?? time));
  }

  /** Another run that is just like this one so far. */
  copy() {
    const copy = new Run(this, this.#listener, this);
    const { time, positions, headings, saved, roster, summary, cells } = this;
    Object.assign(copy, { summary, cells });
    copy.#show({ time, positions, headings, saved }, roster);
    copy.restore(this.keep());
    return copy;
  }

  /** @returns {Kept} */
  keep() {
    const [{ id, first, source, view }, time] = [this, this.goal ?? this.time];
    const end = this.recording.isWaiting() ? time : this.end;
    return { id, first, source, view, time, end, series: this.#series.until(end), events: this.recording.keep(time) };
  }

  /**
   * Sets out for how a run of this id once was. Throws, and changes nothing, if the value is refused.
   * @param {Kept} kept
   */
  restore({ source, view, time, end, series, events }) {
    this.recording.restore(events, series);
    this.recording.show(time);
    this.#series.replace(series);
    this.#moment = time;
    batch(() => {
      Object.assign(this, { source, view, speed: undefined, restorations: this.restorations + 1 });
      this.#revise(end);
      this.seek(time);
    });
  }

  /** @returns {Scenario} the one that replays this run */
  replay() {
    this.#commit();
    const replay = this.#withStart(this.recording.replay());
    this.#send();
    return replay;
  }

  /** @returns {Scenario} its start under the present settings, with no later event */
  presentFromStart() {
    return this.#withStart(this.recording.presentFromStart());
  }

  /** @returns {Scenario} the one that goes on from the present cells */
  state() {
    return JSON.parse(this.recording.state(this.positions, this.saved));
  }

  /**
   * Tells what later events it drops. Throws, and changes nothing, if the gesture is refused.
   * @param {string} gesture as JSON
   * @param {number | undefined} measureEvery
   * @param {number} gap the seconds within which changes count as one event
   */
  change(gesture, measureEvery, gap) {
    this.recording.ask(gesture);
    const loss = this.recording.lossByBranch(this.goal ?? this.#moment, gap);
    batch(() => {
      this.#refresh();
      this.ask(measureEvery === undefined ? {} : { measureEvery });
    });
    return loss;
  }

  /** @param {boolean} isDragging whether the changes from now on belong to one drag, and so make one mark */
  setDragging(isDragging) {
    if (this.engine === "closed") return;
    this.#commit();
    this.recording.setDragging(isDragging);
    if (!isDragging) this.ask({ measureEvery: 0 });
  }

  /** @type {(type: number, name: string) => void} */
  rename(type, name) {
    this.recording.rename(type, name);
    this.#refresh(this.revision + 1);
  }

  /**
   * Gives a mark another time, or removes it. The run falls back to where it first differs.
   * @param {Mark} mark
   * @param {number} [at]
   */
  reschedule({ first, end }, at) {
    const from = this.recording.reschedule(first, end, at);
    batch(() => {
      this.#revise(Math.min(this.end, from));
      this.seek(Math.min(this.goal ?? this.time, from));
    });
  }

  /** @param {number} time any moment to show next, with nothing shown on the way */
  seek(time) {
    batch(() => {
      this.#commit();
      Object.assign(this, { goal: time, progress: 0 });
      this.reached = Number.NaN;
      if (this.#isBusy) this.engine = "outdated";
      this.#send();
    });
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
    const isAtRest = !(this.#isBusy || this.#waiting || this.recording.isWaiting());
    if (!isAtRest || this.cells === "moved") this.ask({ until: undefined, measureEvery: 0 });
  }

  /** Stops all work, and frees the checkpoints. */
  rest() {
    batch(() => {
      if (this.seeking) this.seek(this.time);
      this.ask({ until: undefined, forget: true });
    });
  }

  /** Brings the measures up to date, if that needs no waiting for a busy engine. */
  measure() {
    if (!this.#isBusy && this.cells === "moved") this.halt();
  }

  /** @returns {Promise<void>} resolves when every order so far is done */
  idle() {
    return new Promise((resolve) => (this.#isBusy ? this.#onIdle.push(resolve) : resolve()));
  }

  close() {
    if (this.engine === "closed") return;
    this.#port.close();
    this.recording.free();
    this.engine = "closed";
    this.#send();
  }

  /**
   * Listed cells stay on this side, since they would make each scenario from Rust slow to read.
   * @param {string} json
   * @returns {Scenario}
   */
  #withStart(json) {
    return { ...JSON.parse(json), start: this.scenario.start };
  }

  /** Takes on the settings of the recording. */
  #refresh(revision = this.revision) {
    const [settings, forces] = [this.recording.settings(), this.recording.forces()];
    batch(() => {
      this.revision = revision;
      if (settings === this.#settings && forces === this.forces) return;
      if (settings !== this.#settings) [this.#settings, this.scenario] = [settings, this.#withStart(settings)];
      Object.assign(this, { forces, present: JSON.parse(forces), facts: this.recording.facts() });
    });
  }

  /** @param {number} end the time up to which the run is as it was, now that its events are others */
  #revise(end) {
    this.#waiting = { ...this.#waiting, events: this.recording.events() };
    if (this.#isBusy) this.engine = "outdated";
    this.end = end;
    this.#refresh(this.revision + 1);
  }

  #commit() {
    if (this.cells === "unplaced" || !this.recording.commit(this.#moment)) return;
    this.#committed = { time: this.#moment, at: performance.now() };
    batch(() => this.#revise(this.#moment));
  }

  #send() {
    const { time, at } = this.#committed;
    const isTooSoon = this.motion === "playing" && this.time !== time && performance.now() - at < THINNING;
    if (this.engine === "idle" && !this.seeking && !isTooSoon) this.#commit();
    // Whoever heard of that may have sent the order already.
    if (this.#isBusy) return;
    if (this.engine === "closed" || !(this.#waiting || this.seeking)) {
      for (const resolve of this.#onIdle.splice(0)) resolve();
      return;
    }
    const order = { ...this.#waiting, from: this.cells === "unplaced" ? 0 : (this.goal ?? this.time) };
    if (this.seeking) Object.assign(order, { until: undefined, measureEvery: 0 });
    this.#waiting = undefined;
    this.engine = "busy";
    this.#port.send(order);
  }

  /** @param {Reply} reply */
  #receive(reply) {
    this.#nextRoster = reply.roster ?? this.#nextRoster;
    if (this.cells !== "unplaced" && (this.engine === "outdated" || !(reply.cells || reply.error))) {
      this.goal ??= this.time;
      this.progress = Math.min(1, (reply.time ?? 0) / this.goal || 0);
      return void nextTask().then(() => {
        if (this.#isBusy) this.engine = "idle";
        this.#send();
      });
    }
    // The same failure again, from an order that left before the change that may mend it.
    if (this.cells === "failed" && this.recording.isWaiting()) reply.error = undefined;
    batch(() => {
      const [roster, hasJumped] = [reply.cells && this.#nextRoster, this.seeking];
      this.#nextRoster = undefined;
      // The cells show as soon as they are placed, however long the way to a later moment is.
      if (this.cells !== "unplaced" || reply.error) this.goal = undefined;
      this.cells = reply.error ? "failed" : reply.summary || !reply.cells ? "measured" : "moved";
      this.reached = reply.reached ?? this.reached;
      if (reply.summary) this.#take(reply.summary);
      if (reply.cells) this.#show(reply.cells, roster);
      this.engine = "idle";
      this.#listener(this, { ...reply, hasJumped });
    });
    this.#send();
  }

  /** @param {Summary} summary */
  #take(summary) {
    this.summary = summary;
    this.#series.record(summary);
    const counts = [...(this.recording.firstCounts() ?? this.firstCounts)];
    if (!dequal(counts, this.firstCounts)) this.firstCounts = counts;
  }

  /** @type {(cells: NonNullable<Reply["cells"]>, roster?: Roster) => void} */
  #show(cells, roster) {
    Object.assign(this, { ...cells, end: Math.max(this.end, cells.time), roster: roster ?? this.roster });
    const hasOtherTypes = roster !== undefined && this.recording.showTypes(roster.types);
    this.#moment = this.goal ?? cells.time;
    if (this.recording.show(this.#moment) || hasOtherTypes) this.#refresh();
  }
}
