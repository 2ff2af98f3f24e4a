/** Moves the parts to where plan.js puts them, whenever the room changes, or which of them show. */

import { dequal } from "dequal/lite";
import { h } from "../dom.js";
import { roomMeter } from "./host/room.js";
import { centreSlide } from "./host/slides.js";
import { plan } from "./plan.js";

/**
 * @typedef {"presets" | "caption" | "speed" | "plots"} Movable
 * @typedef {Record<Movable | "stage" | "timeline" | "buttons" | "clock" | "description" | "panel", HTMLElement>} Parts
 */

/**
 * @param {HTMLElement} host
 * @param {Parts} parts
 * @param {AbortSignal} signal
 */
export function layOut(host, parts, signal) {
  /** @type {Map<string, HTMLElement>} */
  const slots = new Map();
  /** @type {(part: Movable, place: string) => HTMLElement} */
  function slot(part, place) {
    const element = h("div", { class: "slot" });
    slots.set(`${part} ${place}`, element);
    return element;
  }

  const bar = h("div", { class: "transport row", part: "play-bar" }, parts.buttons, slot("speed", "bar"), parts.clock);
  const before = [slot("speed", "side"), slot("presets", "side"), slot("caption", "side")];
  const side = h("div", { class: "side", part: "controls" }, before, parts.panel, slot("plots", "side"));
  const layout = h(
    "div",
    { class: "layout" },
    h("div", { class: "top" }, slot("presets", "top"), slot("caption", "top")),
    h("div", { class: "scene" }, slot("caption", "scene"), parts.stage, parts.timeline, bar, parts.description),
    side,
    h("div", { class: "under" }, slot("plots", "under")),
    h("div", { class: "across" }, slot("plots", "across")),
  );
  // Parts start at the side, where the attributes can be applied to them before they are first arranged.
  const movable = /** @type {const} */ (["presets", "caption", "speed", "plots"]);
  for (const part of movable) slots.get(`${part} side`)?.append(parts[part]);

  const { probes, measure } = roomMeter(host, layout);

  const partsOnShow = () => ({
    presets: !parts.presets.hidden,
    speed: !parts.speed.hidden,
    timeline: !parts.timeline.hidden,
    panel: !parts.panel.hidden,
    plots: parts.plots.querySelectorAll("figure:not([hidden])").length,
  });
  /** @type {ReturnType<typeof partsOnShow> | undefined} */
  let arranged;

  function arrange() {
    const given = measure();
    if (signal.aborted || given.width === 0) return;
    arranged = partsOnShow();
    const { columns, cells, places, ...sizes } = plan(given, arranged);
    for (const part of movable) {
      const home = slots.get(`${part} ${places[part]}`);
      if (parts[part].parentNode !== home) home?.append(parts[part]);
    }
    side.hidden = parts.panel.hidden && movable.every((part) => places[part] !== "side" || parts[part].hidden);
    const flows = columns === 1 && !given.framed;
    layout.dataset.columns = String(columns);
    layout.classList.toggle("flowing", flows);
    layout.style.cssText = `--side: ${sizes.side}px; --cells: ${cells}px; --top: ${given.top}px; max-height: ${flows ? "none" : `${given.height}px`}`;
    centreSlide(host);
  }

  // Not within the observer's own round, in which a change of size is an error.
  const observer = new ResizeObserver(() => requestAnimationFrame(arrange));
  for (const probe of probes) observer.observe(probe);
  signal.addEventListener("abort", () => observer.disconnect());
  return { elements: [...probes, layout], follow: () => dequal(arranged, partsOnShow()) || arrange() };
}
