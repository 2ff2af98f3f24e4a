/** The row over the play bar: a slider through the run's time with a mark for each event, Undo and the pin. */

import { signal } from "@preact/signals-core";
import { html, noChange } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { h } from "../../dom.js";
import { ignoreRepeats } from "../../press.js";
import { clockTime, counted } from "../format.js";
import { iconButton } from "../icons.js";
import { undoButtons } from "./undo.js";

/** The slider's positions. */
const STEPS = 400;
/** The track reaches this far beyond an event that is still to come. */
const ROOM_AHEAD = 1.15;

/**
 * @param {import("../interface.js").Context} context
 * @param {ReturnType<typeof import("./event-list.js").eventList>} list
 */
export function timeline(context, list) {
  const { experiment, player, view } = context;
  /** The time at the end of the track, while it is under a pointer and so stays put. */
  const heldSpan = signal(/** @type {number | undefined} */ (undefined));
  const release = () => Object.assign(heldSpan, { value: undefined });

  function track() {
    const [{ run }, { marks }] = [experiment, player];
    const last = marks.at(-1)?.at ?? 0;
    const span = heldSpan.value ?? (last > run.end ? ROOM_AHEAD * last : run.end);
    /** @type {(time: number) => number} */
    const share = (time) => (span ? Math.min(1, time / span) : 0);
    const places = new Set(marks.map(({ at }) => Math.round(STEPS * share(at)) / STEPS));
    const slide = (/** @type {{target: HTMLInputElement}} */ { target: { valueAsNumber: to } }) =>
      player.goTo(to === STEPS ? span : Number(((to / STEPS) * span).toPrecision(4)));
    const isFree = heldSpan.value === undefined && !run.seeking;
    return html`<div>
        <div class="marks" aria-hidden="true">${[...places].map((at) => html`<i .style="left: ${100 * at}%"></i>`)}</div>
        <input type="range" name="timeline" min="0" max=${STEPS} aria-label="Timeline"
          title="Drag back to an earlier moment. A change made there starts a new branch"
          aria-valuetext="${clockTime(run.elapsed)} of ${clockTime(run.origin + span)}"
          .style="--now: ${share(run.time).toFixed(3)}; --end: ${share(run.end).toFixed(3)}"
          .value=${isFree ? live(String(STEPS * share(run.time))) : noChange} @input=${slide}
          @pointerdown=${() => Object.assign(heldSpan, { value: span })}
          @pointerup=${release} @pointercancel=${release} @blur=${release}>
      </div>
      <button type="button" class="quiet" ?hidden=${marks.length === 0} aria-expanded=${list.isOpen.value}
        @click=${list.toggle}>${counted(marks.length, "event")}</button>`;
  }

  function pin() {
    const options = { look: "quiet", control: "compare", pressed: Boolean(experiment.pinned) };
    return iconButton(
      "pin",
      "Pin this run, to compare with",
      ignoreRepeats(() => experiment.pin(!experiment.pinned)),
      options,
    );
  }
  const row = h("div", { class: "track bar", "data-controls": "timeline" }, view(track));
  const undo = view(() => undoButtons(context, "timeline"));
  return h("div", { class: "timeline bar", part: "play-bar", "data-group": true }, row, undo, view(pin));
}
