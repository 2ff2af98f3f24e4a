/** Export: the picture, a clip, and the numbers behind them. */

import { html } from "lit-html";
import { cellsCsv } from "#wasm/web";
import { clockTime, duration } from "../element/format.js";
import { menu } from "../view.js";
import { dialogFor, offer } from "./dialog.js";
import { sampled } from "./frames.js";
import { png, svg } from "./picture.js";
import { LONGEST_CLIP, videoType } from "./video.js";

/** Between frames, in seconds. */
const INTERVALS = [1, 10, 60, 600, 3600, 36_000, 360_000];
/** At first, the shortest interval is chosen that makes no more frames than this. */
const USUAL_FRAMES = 400;

/**
 * @param {import("../cellsort.js").CellSortElement} simulator
 * @param {() => void} record starts a clip
 */
export async function openExport(simulator, record) {
  const dialog = await dialogFor(simulator);
  const { time: end, elapsed } = simulator.summary();
  /**
   * @param {string} label
   * @param {string} ending of the file's name
   * @param {() => BlobPart | Promise<BlobPart>} make
   */
  const save = (label, ending, make) =>
    dialog.saveButton(label, async () => {
      const name = `cellsort-${clockTime(elapsed).replace(/[\s,]/g, "")}${ending}`;
      return new File([await make()], name);
    });
  const cells = () => cellsCsv(JSON.stringify(simulator.state()), JSON.stringify(simulator.recording()), end);
  let every = INTERVALS.find((seconds) => end / seconds <= USUAL_FRAMES) ?? INTERVALS[INTERVALS.length - 1];
  const intervals = Object.fromEntries(INTERVALS.map((seconds) => [seconds, duration(seconds)]));
  const interval = menu(intervals, String(every), (seconds) => {
    every = Number(seconds);
  });
  /** @param {"csv" | "xyz" | "series"} format */
  const frames = (format) => () =>
    sampled(simulator.recording(), { format, every, end }, dialog.signal, (share) =>
      dialog.tell(`Running it again: ${10 * Math.floor(10 * share)}%. Close to cancel.`),
    );

  /**
   * @param {string} label
   * @param {boolean} restart
   */
  function clip(label, restart) {
    async function onclick() {
      if (restart) await simulator.rewind(0);
      dialog.close();
      record();
    }
    return html`<button type="button" ?disabled=${!videoType()} @click=${onclick}>${label}</button>`;
  }
  const clips = videoType()
    ? `The controls stay live. It stops when you say, or after ${LONGEST_CLIP} s.`
    : "This browser cannot record video.";

  const [picture, drawing] = [save("PNG", ".png", () => png(simulator)), save("SVG", ".svg", () => svg(simulator))];
  const content = html`
    <h3>Picture</h3>
    ${offer(picture, "The present view, with legend, clock and scale bar.")}
    ${offer(drawing, "The same as a drawing, to scale or to edit.")}
    <h3>Video</h3>
    ${offer(clip("Record now", false), clips)}
    ${offer(clip("Restart and record", true), "The same, from the start of the run.")}
    <h3>Numbers</h3>
    ${offer(save("Cells as CSV", "-cells.csv", cells), "The place, in µm, and the type of every cell.")}
    <div class="choices row titled"><h3>Numbers over time</h3><label class="bar">Every${interval}</label></div>
    ${offer(save("Time series as CSV", "-series.csv", frames("series")), "Every measure, from the start until now.")}
    ${offer(save("Trajectory as CSV", "-trajectory.csv", frames("csv")), "The id, place, type and parent of every cell.")}
    ${offer(save("Trajectory as XYZ", "-trajectory.xyz", frames("xyz")), "The same, for ASE and OVITO.")}
    <p class="muted">PNG, SVG and CSV files carry this run, with your changes. Open one to replay it.</p>`;
  dialog.show("Export", () => content);
}
