/** The states before each of the user's actions, and those after the ones that were undone. */

import { batch } from "@preact/signals-core";
import { isSame } from "../../api/scenario.js";
import { wordsOf } from "../../errors.js";
import { observe } from "./signals.js";

/**
 * @import { Experiment } from "./experiment.js"
 * @import { Memento, Mementos } from "./memento.js"
 * @import { Player } from "./player.js"
 */

/**
 * A host's own setting up, before the reader has done anything, `isQuiet`: only a script undoes it.
 * @typedef {{memento: Memento, bytes: number, isQuiet?: boolean}} Step
 * @typedef {Pick<Undo, "past" | "future" | "loss">} Steps
 */

/** Beyond either limit the oldest steps go. The latest always stays. */
const MOST = { steps: 200, bytes: 64e6 };
/** What a letter of the events, a summary and a listed cell take at most. */
const BYTES = { letter: 2, summary: 1200, cell: 80 };

export class Undo {
  /** @type {Step[]} The lists are replaced, never altered. */
  past = [];
  /** @type {Step[]} */
  future = [];
  /** @type {string | undefined} what the last action has dropped, in words */
  loss;

  #core;
  /** @type {object | undefined} the gesture to which a change that is made now belongs */
  #making;
  /** @type {{gesture: object, before: Steps} | undefined} the one that made the last step, while it lasts */
  #open;

  /** @param {{experiment: Experiment, player: Player, mementos: Mementos}} core */
  constructor(core) {
    this.#core = core;
    core.experiment.undo = this;
    observe(this, "past", "future", "loss");
  }

  get canUndo() {
    return this.past.some((step) => !step.isQuiet);
  }

  /**
   * Makes a change, which is a step unless it changes nothing. Gives the way to forget it, should it be refused later.
   * @param {(gap: number) => string | undefined | void} change is given the gap within which events count as one, and
   *   tells what it drops. It throws to refuse
   * @param {boolean} [isHosts]
   */
  record(change, isHosts = false) {
    const { experiment, player, mementos } = this.#core;
    const [gesture, before] = [this.#making, { past: this.past, future: this.future, loss: this.loss }];
    batch(() => {
      if (!experiment.started) return change(0);
      if (gesture && gesture === this.#open?.gesture)
        return Object.assign(this, { loss: change(player.gap) ?? this.loss });
      const [memento, { scenario }] = [mementos.take(), experiment];
      const loss = change(player.gap);
      const now = mementos.take();
      const isFreshAgain = now.run.id !== memento.run.id && now.run.end + memento.run.end === 0 && !loss;
      if (isFreshAgain ? isSame(scenario, experiment.scenario) : areAlike(memento, now)) return;
      const step = { memento, bytes: bytesOf(memento, now), isQuiet: isHosts && !this.canUndo };
      Object.assign(this, { past: bounded([...this.past, step]), future: [], loss: isHosts ? undefined : loss });
      this.#open = gesture && { gesture, before };
    });
    return () => {
      this.#open = undefined;
      Object.assign(this, before);
    };
  }

  /**
   * All changes of one `gesture`, such as a drag, are one step.
   * @template T
   * @param {object | undefined} gesture
   * @param {() => T} act
   */
  during(gesture, act) {
    this.#making = gesture;
    try {
      return act();
    } finally {
      this.#making = undefined;
    }
  }

  /** @param {unknown} gesture one that is over. If it ended where it began, it was no step */
  end(gesture) {
    const [open, last] = [this.#open, this.past.at(-1)];
    if (!open || open.gesture !== gesture) return;
    this.#open = undefined;
    if (last && areAlike(last.memento, this.#core.mementos.take())) batch(() => Object.assign(this, open.before));
  }

  /** @param {object | undefined} gesture one that is called off, as if it had never begun */
  cancel(gesture) {
    const open = this.#open;
    if (!open || open.gesture !== gesture) return;
    batch(() => {
      this.undo();
      Object.assign(this, open.before);
    });
  }

  undo() {
    return this.#go("past", "future");
  }

  redo() {
    return this.#go("future", "past");
  }

  clear() {
    this.#open = undefined;
    batch(() => Object.assign(this, { past: [], future: [], loss: undefined }));
  }

  /** @type {(from: "past" | "future", to: "past" | "future") => Promise<void>} */
  async #go(from, to) {
    const [{ experiment, mementos }, step] = [this.#core, this[from].at(-1)];
    if (!step || !experiment.started) return;
    const [now, { memento }] = [mementos.take(), step];
    const { pinned, until } = memento;
    // To look is no action. So the pace and the plots go back only with another experiment, and the view with another run.
    const look = memento.run.source.id === now.run.source.id ? now : memento;
    const { view } = memento.run.id === now.run.id ? now.run : memento.run;
    this.#open = undefined;
    await batch(() => {
      const others = bounded([...this[to], { ...step, memento: now, bytes: bytesOf(now, memento) }]);
      Object.assign(this, { [from]: this[from].slice(0, -1), [to]: others, loss: undefined });
      return mementos.put({ ...look, run: { ...memento.run, view }, pinned, until });
    }).catch((error) => experiment.report(error, wordsOf(error)));
  }
}

/** @type {(first: Memento, second: Memento) => boolean} */
const areAlike = (first, second) =>
  /** @type {const} */ (["run", "pinned"]).every(
    (role) => first[role]?.id === second[role]?.id && first[role]?.events === second[role]?.events,
  );

/**
 * The memory that a value holds on to, apart from what it shares with the `next`.
 * @type {(memento: Memento, next: Memento) => number}
 */
function bytesOf(memento, next) {
  const runsOf = (/** @type {Memento} */ { run, pinned }) => (pinned ? [run, pinned] : [run]);
  const shared = new Set(runsOf(next).flatMap(({ first, series }) => [first.start, ...series]));
  const sizes = runsOf(memento).map(({ events, series, first: { start } }) => {
    const summaries = series.filter((summary) => !shared.has(summary)).length;
    const cells = "x" in start && !shared.has(start) ? start.x.length : 0;
    return BYTES.letter * events.length + 8 * series.length + BYTES.summary * summaries + BYTES.cell * cells;
  });
  return sizes.reduce((sum, size) => sum + size);
}

/** @param {Step[]} steps */
function bounded(steps) {
  const kept = steps.slice(-MOST.steps);
  while (kept.length > 1 && kept.reduce((sum, { bytes }) => sum + bytes, 0) > MOST.bytes) kept.shift();
  return kept;
}
