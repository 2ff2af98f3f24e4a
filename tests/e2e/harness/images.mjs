// Microscope images of simulated tissues, made from a seed.

import { crc32, deflateSync } from "node:zlib";
import { init, Simulation } from "../../../dist/cellsort.js";

const SIDE = 400;
const MICRONS_PER_PIXEL = 1.25;
/** Of a nucleus, in pixels. */
const RADIUS = 4;

/** @param {Uint8Array} rows each begins with the byte of its filter */
function png(rows) {
  const chunk = (name, data) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(name), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  // Eight bits each of red, green and blue.
  const header = Buffer.from([0, 0, SIDE >> 8, SIDE, 0, 0, SIDE >> 8, SIDE, 8, 2, 0, 0, 0]);
  const chunks = [chunk("IHDR", header), chunk("IDAT", deflateSync(rows)), chunk("IEND", Buffer.alloc(0))];
  return Buffer.concat([Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), ...chunks]);
}

/** A colony of two types with these adhesions. All nuclei are blue, and those of the first type also green. */
export async function colonyImage(adhesion, perType, seed) {
  await init();
  const types = ["marked", "plain"].map((name) => ({ name, count: perType }));
  const simulation = new Simulation({ types, adhesion, start: { shape: "lattice", spacing: 21 }, noise: 0.07, seed });
  simulation.advance(3 * 3600);
  const [positions, kinds] = [simulation.positions(), simulation.types()];

  let state = seed;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const width = 1 + 3 * SIDE;
  const rows = Uint8ClampedArray.from({ length: width * SIDE }, (_, at) =>
    at % width === 0 || (at % width) % 3 === 1 ? 0 : 10 + 12 * random(),
  );
  kinds.forEach((kind, cell) => {
    const [x, y] = [0, 1].map((axis) => SIDE / 2 + positions[2 * cell + axis] / MICRONS_PER_PIXEL);
    const brightness = 130 + 70 * random();
    for (let row = Math.round(y) - 2 * RADIUS; row <= y + 2 * RADIUS; row++) {
      for (let column = Math.round(x) - 2 * RADIUS; column <= x + 2 * RADIUS; column++) {
        if (Math.min(row, column) < 0 || Math.max(row, column) >= SIDE) continue;
        const light = brightness / (1 + Math.exp(1.5 * (Math.hypot(column - x, row - y) - RADIUS)));
        rows[row * width + 3 * column + 3] += light;
        if (kind === 0) rows[row * width + 3 * column + 2] += light;
      }
    }
  });
  return png(new Uint8Array(rows.buffer));
}
