/** The row over the play bar: a slider through the run's time with a mark for each event, and the pin. */

import { h } from "../../dom.js";
import { clockTime, counted, setText } from "../format.js";
import { iconButton } from "../icons.js";
import { onSlide } from "../panel/swipe.js";

/** @import { Context } from "../interface.js" */

/** The slider's positions. */
const STEPS = 400;
/** The track reaches this far beyond an event that is still to come. */
const ROOM_AHEAD = 1.15;

/**
 * @param {Context} context
 * @param {ReturnType<typeof import("./event-list.js").eventList>} list
 */
export function timeline(context, list) {
  const { experiment, player, frames, on } = context;
  const title = "Drag back to an earlier moment. A change made there starts a new branch";
  const input = h("input", { type: "range", name: "timeline", min: 0, max: STEPS, "aria-label": "Timeline", title });
  const ticks = h("div", { class: "marks", "aria-hidden": "true" });
  const count = h("button", { type: "button", class: "quiet", hidden: true, onclick: list.toggle });
  list.bind(count);
  /** The time at the end of the track. It stays put under a pointer. */
  let span = 0;
  let held = false;

  function show() {
    if (!experiment.started) return;
    const { run } = experiment;
    const marks = experiment.marks(player.speed);
    const ahead = marks.length > 0 && marks[marks.length - 1].at > run.end;
    if (!held) span = ahead ? ROOM_AHEAD * marks[marks.length - 1].at : run.end;
    /** @type {(time: number) => number} */
    const share = (time) => (span ? Math.min(1, time / span) : 0);
    if (!held && !run.seeking) input.value = String(STEPS * share(run.time));
    input.setAttribute("aria-valuetext", `${clockTime(run.elapsed)} of ${clockTime(run.origin + span)}`);
    input.style.cssText = `--now: ${share(run.time).toFixed(3)}; --end: ${share(run.end).toFixed(3)}`;

    const places = [...new Set(marks.map(({ at }) => Math.round(STEPS * share(at)) / STEPS))];
    while (ticks.children.length > places.length) ticks.lastChild?.remove();
    for (const [index, place] of places.entries()) {
      const tick = /** @type {HTMLElement} */ (ticks.children[index] ?? ticks.appendChild(h("i")));
      tick.style.left = `${100 * place}%`;
    }
    count.hidden = marks.length === 0;
    setText(count, counted(marks.length, "event"));
  }

  onSlide(input, () => {
    const share = input.valueAsNumber / STEPS;
    player.goTo(share === 1 ? span : Number((share * span).toPrecision(4)));
  });
  /** @param {boolean} isHeld */
  function hold(isHeld) {
    held = isHeld;
    frames.soon(show);
  }
  input.addEventListener("pointerdown", () => hold(true));
  for (const type of ["pointerup", "pointercancel", "blur"]) input.addEventListener(type, () => hold(false));
  on(["cells", "events", "state"], () => frames.soon(show));

  const track = h("div", { class: "track", "data-controls": "timeline" }, h("div", {}, ticks, input), count);
  return h("div", { class: "timeline", part: "play-bar", "data-group": true }, track, pinButton(context));
}

/** @param {Context} context */
function pinButton({ experiment, on }) {
  const button = iconButton("pin", "Pin this run, to compare with", () => experiment.pin(!experiment.pinned));
  button.dataset.controls = "compare";
  button.classList.add("quiet");
  on(["start", "pinned"], () => button.setAttribute("aria-pressed", String(Boolean(experiment.pinned))));
  return button;
}
