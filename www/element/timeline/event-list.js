/** The run's events, over the cells: each can be given another time, or removed. */

import { computed, signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import { h } from "../../dom.js";
import { ignoreRepeats } from "../../press.js";
import { iconButton } from "../icons.js";
import { attempt, numberBox, refusalNote } from "../panel/controls.js";

/** Of more events than this, the latest are listed. */
const MOST_ROWS = 200;

/** @param {import("../interface.js").Context} context */
export function eventList({ experiment, player, view, watch }) {
  const isOpen = signal(false);
  /** @type {HTMLElement | undefined} */
  let opener;
  const focusClose = () => element.querySelector("button")?.focus({ preventScroll: true });

  /** @param {Event} event */
  function toggle({ currentTarget }) {
    isOpen.value = !isOpen.value;
    if (!isOpen.value) return opener?.focus({ preventScroll: true });
    opener = /** @type {HTMLElement} */ (currentTarget);
    queueMicrotask(focusClose);
  }

  /** @param {KeyboardEvent} event */
  function closeOnEscape(event) {
    if (event.key !== "Escape") return;
    event.preventDefault();
    toggle(event);
  }

  /** @param {import("../../generated/page.js").Mark} mark */
  function row(mark) {
    const [{ origin }, [size, unit]] = [experiment.run, player.speed < 600 ? [60, "min"] : [3600, "h"]];
    const reading = (origin + mark.at) / size;
    const box = numberBox(experiment, {
      ...{ place: `event-${mark.first}`, spoken: `Time in ${unit} of: ${mark.text}` },
      value: Number(reading.toPrecision(reading < 1 ? 3 : 4)),
      onChange: (value) => player.reschedule(mark, value * size - origin),
    });
    const remove = attempt(experiment, `event-${mark.first}`, () => player.reschedule(mark));
    const button = iconButton("bin", `Remove: ${mark.text}`, ignoreRepeats(remove), { look: "quiet" });
    return html`<li class="bar">${box}<span class="unit">${unit}</span><p>${mark.text}</p>${button}</li>`;
  }

  // A row must never stand for other events than it shows, so they are all made anew.
  const listed = computed(() => (isOpen.value ? JSON.stringify([experiment.run.origin, player.marks]) : ""));
  watch(
    () => listed.value,
    () => element.querySelector("ul:focus-within") && focusClose(),
  );
  function list() {
    const rows = player.marks.slice(-MOST_ROWS).map(row);
    const place = experiment.refused?.place;
    return html`<div class="event-list" role="group" aria-label="Events" @keydown=${closeOnEscape}>
      <div class="bar">
        <p><strong>Events</strong> <span class="muted">Type another time to move one.</span></p>
        ${iconButton("close", "Close the list of events", toggle, { look: "quiet" })}
      </div>
      <ul>${keyed(listed.value, rows.length ? rows : html`<li class="bar muted">There are none.</li>`)}</ul>
      ${refusalNote(experiment, place?.startsWith("event-") ? place : "events")}
    </div>`;
  }
  const anchor = view(() => (isOpen.value ? list() : nothing));
  const element = h("div", { class: "slot" }, anchor);
  return { element, toggle, isOpen };
}
