/** The run's events, over the cells: each can be given another time, or removed. */

import { h } from "../../dom.js";
import { iconButton } from "../icons.js";
import { attempt, numberBox, refusalNote } from "../panel/slider.js";

/**
 * @import { Context } from "../interface.js"
 * @import { Mark } from "../run/run.js"
 */

/** Of more events than this, the latest are listed. */
const MOST_ROWS = 200;

/** @param {Context} context */
export function eventList({ experiment, player, frames, on }) {
  const [rows, note] = [h("ul"), refusalNote()];
  const close = iconButton("close", "Close the list of events", toggle);
  close.classList.add("quiet");
  const advice = h("span", { class: "muted" }, "Type another time to move one.");
  const heading = h("div", { class: "heading" }, h("p", {}, h("strong", {}, "Events"), " ", advice), close);
  const element = h("div", { class: "event-list", role: "group", "aria-label": "Events", hidden: true });
  element.append(heading, rows, note);
  /** @type {HTMLElement | undefined} */
  let opener;
  let shown = "";

  function toggle() {
    element.hidden = !element.hidden;
    opener?.setAttribute("aria-expanded", String(!element.hidden));
    if (element.hidden) return opener?.focus({ preventScroll: true });
    update();
    close.focus({ preventScroll: true });
  }
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    toggle();
  });

  /** @type {(mark: Mark, unit: {size: number, name: string}) => HTMLElement} */
  function row(mark, { size, name }) {
    const { origin } = experiment.run;
    const onChange = (/** @type {number} */ value) => player.reschedule(mark, value * size - origin);
    const box = numberBox({ spoken: `Time in ${name} of: ${mark.text}`, step: 1, note, onChange });
    const reading = (origin + mark.at) / size;
    box.set(Number(reading.toPrecision(reading < 1 ? 3 : 4)));
    /** @type {HTMLButtonElement} */
    const remove = iconButton("bin", `Remove: ${mark.text}`, () =>
      attempt(remove, note, () => player.reschedule(mark)),
    );
    remove.classList.add("quiet");
    return h("li", {}, box.input, h("span", { class: "unit" }, name), h("p", {}, mark.text), remove);
  }

  function update() {
    if (element.hidden || !experiment.started) return;
    const marks = experiment.marks(player.speed).slice(-MOST_ROWS);
    const listed = JSON.stringify([experiment.run.origin, marks]);
    if (shown === listed) return;
    shown = listed;
    const unit = player.speed < 600 ? { size: 60, name: "min" } : { size: 3600, name: "h" };
    if (rows.matches(":focus-within")) close.focus({ preventScroll: true });
    rows.replaceChildren(...marks.map((mark) => row(mark, unit)));
    if (marks.length === 0) rows.append(h("li", { class: "muted" }, "There are none."));
  }
  // A row must never stand for other events than it shows, but is not rebuilt under its own `change`.
  on(["events"], () => queueMicrotask(update));
  on(["start"], () => frames.soon(update));

  return {
    element,
    toggle,
    /** @param {HTMLElement} button the one that opens it */
    bind(button) {
      opener = button;
      button.setAttribute("aria-expanded", "false");
    },
  };
}
