/** Tells a screen reader what the cells are doing: only when that has changed, and never in a hurry. */

import { h } from "../../dom.js";
import { clockTime, counted, length } from "../format.js";

/** @import { Context } from "../interface.js" */

/** The least number of milliseconds between two announcements while the cells are moving. */
const PAUSE = 10_000;

/** @param {Context} context */
export function description({ experiment, player, watch }) {
  const element = h("p", { id: "description", class: "visually-hidden", "aria-live": "polite" });
  /** @type {{run: object, gist: string, at: number, time: number} | undefined} */
  let last;

  function tell() {
    const { run } = experiment;
    const [{ summary }, said] = [run, last?.run === run ? last : undefined];
    if (said && player.moving && performance.now() - said.at < PAUSE) return;
    const gist = run.recording.words() ?? "";
    if (gist === said?.gist && (player.moving || summary.time === said.time)) return;
    last = { run, gist, at: performance.now(), time: summary.time };
    const across = summary.d_max ? `, ${length(summary.d_max)} across` : "";
    const cells = counted(summary.cells, "cell") + (run.dimensions > 2 ? " in three dimensions" : "");
    element.textContent = `At ${clockTime(summary.elapsed)}: ${cells}${across}. ${gist}`;
  }
  watch(() => [experiment.run.summary, player.moving], tell);
  return element;
}
