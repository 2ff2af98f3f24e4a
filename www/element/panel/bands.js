/** The outlook along a slider's track or the gauge, as bands of colour. */

import { outlookBands } from "#wasm/web";
import { parameter } from "../state/declared.js";

/** @import { Knob, Track } from "../../generated/page.js" */

/** Half a pixel of a usual track. */
const PRECISION = 0.003;

/**
 * The property `--bands`, in the colours `--spaced`, `--borderline`, `--crowded`, `--collapse` and `--dispersed`. The
 * range leaves out half a `--thumb` at each end. `last` is the outlook at its upper end.
 * @param {string} forces
 * @param {Omit<Track, "precision">} track
 */
export function bands(forces, track) {
  const stretches = outlookBands(forces, JSON.stringify({ ...track, precision: PRECISION }));
  const stops = stretches.map(
    ([kind, end]) => `var(--${kind}) 0 calc(var(--thumb) / 2 + ${end} * (100% - var(--thumb)))`,
  );
  return { style: `--bands: linear-gradient(90deg, ${stops.join(", ")})`, last: stretches.at(-1)?.[0] };
}

/**
 * Colours a slider's track by the outlook that each of its values would give.
 * @param {string} forces
 * @param {string} path of its parameter
 * @param {Knob} knob
 * @param {number} [threshold] the value at which the paper's verdict changes, which gets a tick
 */
export function trackStyle(forces, path, knob, threshold = Infinity) {
  const { range, step } = parameter(path).slider;
  const [min, max, at] = [...range, threshold].map(step ? Number : Math.log10);
  const mark = Math.max(-1, Math.min(2, (at - min) / (max - min)));
  return `--mark: ${mark}; ${bands(forces, { knob, range, logarithmic: !step }).style}`;
}
