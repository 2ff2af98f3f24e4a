/** The outlook along a slider's track or the gauge, as bands of colour. */

import { outlookBands } from "#wasm/web";

/** @typedef {"repulsion" | "s" | "noise" | {adhesion: number[][]}} Knob what varies; for the matrix, a list of `[p, q]` */

/** Half a pixel of a usual track. */
const PRECISION = 0.003;

/**
 * A CSS gradient in the colours `--spaced`, `--borderline`, `--crowded`, `--collapse` and `--dispersed`. The range
 * leaves out half a `--thumb` at each end. `last` is the outlook at its upper end.
 * @param {string} forces
 * @param {{knob: Knob, range: number[], logarithmic: boolean}} track
 */
export function bands(forces, track) {
  /** @type {[string, number][]} */
  const stretches = outlookBands(forces, JSON.stringify({ ...track, precision: PRECISION }));
  const stops = stretches.map(
    ([kind, end]) => `var(--${kind}) 0 calc(var(--thumb) / 2 + ${end} * (100% - var(--thumb)))`,
  );
  return { gradient: `linear-gradient(90deg, ${stops.join(", ")})`, last: stretches.at(-1)?.[0] };
}
