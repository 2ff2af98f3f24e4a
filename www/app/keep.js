/**
 * Keeps an element's state for as long as the browser's tab lives, so that a reload puts it back.
 *
 * When the storage is full, the curves of earlier states are thinned, then those of this one, and then the earliest
 * states go. A start of many listed cells is left out, for the caller to bring back.
 */

import { inTab } from "../storage.js";

/**
 * @import { Start, Summary } from "../cellsort.js"
 * @import { Kept } from "../element/run/kept.js"
 * @import { Memento } from "../element/state/memento.js"
 */

/**
 * A run as it is stored. Its series has a row for each summary, and its start may be only a `mark` of its cells.
 * @typedef {Omit<Kept, "series"> & {fields: string[], rows: unknown[][], mark?: number}} Packed
 * @typedef {Omit<Memento, "run" | "pinned"> & {run: Packed, pinned?: Packed}} Stored
 */

const MOST_LISTED = 5000;
/** A thinned series has about this many summaries. */
const FEW = 60;
/** The name under which the others are listed, from the earliest on. */
const INDEX = "kept";

/**
 * Says whether the browser took it.
 * @param {string} name
 * @param {Memento} memento
 * @param {unknown} [extra] anything else that goes with it
 */
export function keep(name, memento, extra) {
  const { run, pinned } = memento;
  const { start } = run.first;
  const mark = "x" in start && start.x.length > MOST_LISTED ? markOf(start) : undefined;
  /** @type {Stored} */
  let stored = { ...memento, run: packed(run, mark), pinned: pinned && packed(pinned, mark) };
  /** @type {string[]} */
  const others = (inTab.recall(INDEX) ?? []).filter((/** @type {string} */ other) => other !== name);
  const write = () => inTab.store(INDEX, [...others, name]) && inTab.store(keyOf(name), { stored, extra });

  if (write()) return true;
  for (const key of others.map(keyOf)) {
    const other = inTab.recall(key);
    if (other && inTab.store(key, { ...other, stored: thinned(other.stored) }) && write()) return true;
  }
  stored = thinned(stored);
  // No other makes way for one that could never fit.
  const room = others.reduce((sum, other) => sum + (JSON.stringify(inTab.recall(keyOf(other)))?.length ?? 0), 0);
  const mayFit = JSON.stringify(stored).length < room;
  while (!write()) {
    const earliest = mayFit ? others.shift() : undefined;
    // What was kept of it before is out of date.
    forgetKept(earliest ?? name);
    if (!earliest) return false;
  }
  return true;
}

/**
 * @param {string} name
 * @param {Start} [start] the cells that it may have had to leave out
 * @returns {{memento: Memento, extra: any} | undefined}
 */
export function recallKept(name, start) {
  try {
    /** @type {{stored: Stored, extra: unknown}} */
    const { stored, extra } = inTab.recall(keyOf(name));
    const [run, pinned] = [unpacked(stored.run, start), stored.pinned && unpacked(stored.pinned, start)];
    return { memento: { ...stored, run, pinned }, extra };
  } catch {
    return undefined;
  }
}

/** @param {string} name */
export const forgetKept = (name) => inTab.store(keyOf(name), undefined);

/** @param {() => void} act for whenever the page may be about to go. A phone may close a hidden one without a word */
export function onLeaving(act) {
  addEventListener("pagehide", act);
  document.addEventListener("visibilitychange", () => document.hidden && act());
}

/** @param {string} name */
const keyOf = (name) => `${INDEX}.${name}`;

/** @param {Start | undefined} start */
const markOf = (start) =>
  start && "x" in start
    ? start.x.reduce((sum, x, cell) => sum + (cell + 1) * (x + Math.PI * start.y[cell]), 0)
    : undefined;

/**
 * @param {Kept} kept
 * @param {number | undefined} mark that of the cells to leave out
 * @returns {Packed}
 */
function packed({ series, ...run }, mark) {
  const fields = /** @type {(keyof Summary)[]} */ (Object.keys(series[0] ?? {}));
  const rows = series.map((summary) => fields.map((field) => summary[field]));
  if (mark === undefined || markOf(run.first.start) !== mark) return { ...run, fields, rows };
  return { ...run, fields, rows, mark, first: { ...run.first, start: { shape: "dish" } } };
}

/** @type {(run: Packed, start: Start | undefined) => Kept} */
function unpacked({ fields, rows, mark, ...run }, start) {
  if (mark !== undefined && mark !== markOf(start)) throw new Error("its cells are not at hand");
  const series = rows.map((row) => Object.fromEntries(fields.map((field, column) => [field, row[column]])));
  const first = start && mark !== undefined ? { ...run.first, start } : run.first;
  return { ...run, first, series: /** @type {any} */ (series) };
}

/** @type {(stored: Stored) => Stored} */
function thinned({ run, pinned, ...rest }) {
  /** @type {(run: Packed) => Packed} */
  const thin = (run) => {
    const [stride, last] = [Math.floor(run.rows.length / FEW) || 1, run.rows.length - 1];
    return { ...run, rows: run.rows.filter((_, index) => index % stride === 0 || index === last) };
  };
  return { ...rest, run: thin(run), pinned: pinned && thin(pinned) };
}
