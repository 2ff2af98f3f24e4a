/** Export: the picture, a clip, and the numbers behind them. */

import { cellsCsv } from "#wasm/web";
import { h } from "../dom.js";
import { clockTime } from "../element/format.js";
import { Dialog, offer } from "./dialog.js";
import { intervalChoice, sampled } from "./frames.js";
import { png, svg } from "./picture.js";
import { LONGEST_CLIP, videoType } from "./video.js";

/**
 * @param {import("../cellsort.js").CellSortElement} simulator
 * @param {() => void} record starts a clip
 */
export async function openExport(simulator, record) {
  const dialog = new Dialog(simulator);
  await dialog.still;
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
  const interval = intervalChoice(end);
  /** @param {"csv" | "xyz" | "series"} format */
  const frames = (format) => () =>
    sampled(simulator.recording(), { format, every: interval.read(), end }, dialog.signal, (share) =>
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
    return h("button", { type: "button", disabled: !videoType(), onclick }, label);
  }
  const clips = videoType()
    ? `The controls stay live. It stops when you say, or after ${LONGEST_CLIP} s.`
    : "This browser cannot record video.";

  const [picture, drawing] = [save("PNG", ".png", () => png(simulator)), save("SVG", ".svg", () => svg(simulator))];
  dialog.show(
    "Export",
    h("h3", {}, "Picture"),
    offer(picture, "The present view, with legend, clock and scale bar."),
    offer(drawing, "The same as a drawing, to scale or to edit."),
    h("h3", {}, "Video"),
    offer(clip("Record now", false), clips),
    offer(clip("Restart and record", true), "The same, from the start of the run."),
    h("h3", {}, "Numbers"),
    offer(save("Cells as CSV", "-cells.csv", cells), "The place, in µm, and the type of every cell."),
    h("div", { class: "choices titled" }, h("h3", {}, "Numbers over time"), interval.element),
    offer(save("Time series as CSV", "-series.csv", frames("series")), "Every measure, from the start until now."),
    offer(save("Trajectory as CSV", "-trajectory.csv", frames("csv")), "The id, place, type and parent of every cell."),
    offer(save("Trajectory as XYZ", "-trajectory.xyz", frames("xyz")), "The same, for ASE and OVITO."),
    h("p", { class: "muted" }, "PNG, SVG and CSV files carry this run, with your changes. Open one to replay it."),
  );
}
