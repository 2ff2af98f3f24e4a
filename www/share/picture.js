/** The simulator's view as a picture, with legend, clock and scale bar. */

import { addMetadata } from "meta-png";
import { paintSnapshot, snapshotSvg } from "#wasm/web";
import { h } from "../dom.js";
import { clockTime } from "../element/format.js";
import { internalsOf } from "../element/host/internals.js";
import { inertJson } from "./snippets.js";

/** @import { CellSortElement } from "../cellsort.js" */

/** A picture is laid out this many CSS pixels wide, whatever the screen that it is made on: alone, and side by side. */
const WIDTHS = [960, 1440];
const DIVIDER = "#8a8f98";

/**
 * The runs whose cells are on show.
 * @param {CellSortElement} simulator
 */
function runsOf(simulator) {
  const { experiment, choice } = internalsOf(simulator);
  const { run, pinned } = experiment;
  return choice.isBeside && pinned && pinned.cells !== "unplaced" ? [run, pinned] : [run];
}

/**
 * The size of the part of a picture that shows cells. It has the shape of the view.
 * @param {CellSortElement} simulator
 */
export function sizeFor(simulator) {
  const [[width, height], halves] = [simulator.view().size, runsOf(simulator).length];
  const whole = WIDTHS[halves - 1];
  return [whole, Math.round((whole / halves) * Math.max(0.25, Math.min(1.5, height / width)))];
}

/**
 * For each run on show, what `plot::live::Snapshot` is read from.
 * @param {CellSortElement} simulator
 */
function snapshots(simulator, [width, height] = sizeFor(simulator)) {
  return runsOf(simulator).map((run, index, { length }) => {
    const time = `${index ? "Pinned, " : ""}t = ${clockTime(run.elapsed)}`;
    return JSON.stringify({ ...simulator.view(), size: [width / length, height], time, state: run.state() });
  });
}

/**
 * @param {CellSortElement} simulator
 * @param {HTMLCanvasElement} canvas
 * @param {number} pixels across
 * @param {number[]} [size]
 */
export function paint(simulator, canvas, pixels, size = sizeFor(simulator)) {
  const contextOf = (/** @type {HTMLCanvasElement} */ it) =>
    /** @type {CanvasRenderingContext2D} */ (it.getContext("2d"));
  const halves = snapshots(simulator, size).map((snapshot, _, { length }) => {
    const half = length > 1 ? h("canvas") : canvas;
    paintSnapshot(snapshot, contextOf(half), pixels / size[0]);
    return half;
  });
  if (halves.length < 2) return;
  const context = contextOf(
    Object.assign(canvas, { width: pixels, height: Math.max(...halves.map((it) => it.height)) }),
  );
  for (const [index, half] of halves.entries()) {
    // A corner has the background, for the room under the shorter legend.
    context.drawImage(half, 0, half.height - 1, 1, 1, index * half.width, 0, half.width, canvas.height);
    context.drawImage(half, index * half.width, 0);
  }
  Object.assign(context, { fillStyle: DIVIDER }).fillRect(pixels / 2 - 1, 0, 2, canvas.height);
}

/** @param {CellSortElement} simulator */
export function svg(simulator) {
  const metadata = `<metadata>${inertJson(simulator.recording())}</metadata>\n<g data-time="${simulator.summary().time}"/>`;
  const [live, pinned] = snapshots(simulator).map(snapshotSvg);
  return (pinned ? beside(live, pinned) : live).replace("</title>", (end) => `${end}\n${metadata}`);
}

/**
 * Two drawings of one width, as one.
 * @type {(left: string, right: string) => string}
 */
function beside(left, right) {
  const height = Math.max(...[left, right].map((drawing) => Number(drawing.match(/ height="([\d.]+)"/)?.[1])));
  const [width, half] = [WIDTHS[1], WIDTHS[1] / 2];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    "<title>A run, and the pinned run beside it</title>",
    left,
    // Each names its gradients alike.
    right.replace("<svg ", `<svg x="${half}" `).replace(/(id="|fill="url\(#)(?=cue-|ball-)/g, "$1pinned-"),
    `<path d="M${half} 0v${height}" stroke="${DIVIDER}"/>\n</svg>\n`,
  ].join("\n");
}

/** @param {CellSortElement} simulator */
export async function png(simulator) {
  const canvas = h("canvas");
  const { time, release } = simulator.summary();
  const texts = { Comment: inertJson(simulator.recording()), Time: String(time), release };
  paint(simulator, canvas, 1920);
  /** @type {Blob | null} */
  const image = await new Promise((resolve) => canvas.toBlob(resolve));
  if (!image) throw new Error("The browser could not make a PNG. Try SVG.");
  /** @type {Uint8Array} */
  let bytes = new Uint8Array(await image.arrayBuffer());
  for (const [keyword, text] of Object.entries(texts)) bytes = addMetadata(bytes, keyword, text);
  return /** @type {Uint8Array<ArrayBuffer>} */ (bytes);
}
