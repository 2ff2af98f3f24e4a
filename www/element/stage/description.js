/** Tells a screen reader what the cells are doing: only when that has changed, and never in a hurry. */

import { h } from "../../dom.js";
import { clockTime, counted, length } from "../format.js";

/** @import { Context } from "../interface.js" */

/** The least number of milliseconds between two announcements while the cells are moving. */
const PAUSE = 10_000;

/** @param {Context} context */
export function description({ experiment, player, on }) {
  const element = h("p", { id: "description", class: "visually-hidden", "aria-live": "polite" });
  let said = { gist: "", at: -Infinity, time: Number.NaN };

  on(["start"], () => {
    said = { gist: "", at: -Infinity, time: Number.NaN };
  });
  on(["measure", "state"], () => {
    const { run } = experiment;
    const { summary } = run;
    if (player.moving && performance.now() - said.at < PAUSE) return;
    const gist = run.journal.words() ?? "";
    if (gist === said.gist && (player.moving || summary.time === said.time)) return;
    said = { gist, at: performance.now(), time: summary.time };
    const across = summary.d_max ? `, ${length(summary.d_max)} across` : "";
    element.textContent = `At ${clockTime(summary.elapsed)}: ${counted(summary.cells, "cell")}${across}. ${gist}`;
  });
  return element;
}
