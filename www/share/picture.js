/** The simulator's view as a picture, with legend, clock and scale bar. */

import { addMetadata } from "meta-png";
import { paintSnapshot, snapshotSvg } from "#wasm/web";
import { h } from "../dom.js";
import { clockTime } from "../element/format.js";
import { inertJson } from "./snippets.js";

/** @import { CellSortElement } from "../cellsort.js" */

/** A picture is laid out this many CSS pixels wide, whatever the screen that it is made on. */
const WIDTH = 960;

/**
 * The size of the part of a picture that shows cells. It has the shape of the view.
 * @param {CellSortElement} simulator
 */
export function sizeFor(simulator) {
  const [width, height] = simulator.view().size;
  return [WIDTH, Math.round(WIDTH * Math.max(0.25, Math.min(1.5, height / width)))];
}

/**
 * What `plot::live::Snapshot` is read from.
 * @param {CellSortElement} simulator
 */
function snapshot(simulator, size = sizeFor(simulator)) {
  const time = `t = ${clockTime(simulator.summary().elapsed)}`;
  return JSON.stringify({ ...simulator.view(), size, time, state: simulator.state() });
}

/**
 * @param {CellSortElement} simulator
 * @param {HTMLCanvasElement} canvas
 * @param {number} pixels across
 * @param {number[]} [size]
 */
export function paint(simulator, canvas, pixels, size) {
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  paintSnapshot(snapshot(simulator, size), context, pixels / WIDTH);
}

/** @param {CellSortElement} simulator */
export function svg(simulator) {
  const metadata = `<metadata>${inertJson(simulator.recording())}</metadata>\n<g data-time="${simulator.summary().time}"/>`;
  return snapshotSvg(snapshot(simulator)).replace("</title>", (end) => `${end}\n${metadata}`);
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
