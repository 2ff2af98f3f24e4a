/** Measures the room that the host gives, and moves the parts to where plan.js puts them. */

import { h } from "../dom.js";
import { plan } from "./plan.js";
import { centreSlide, roomOnSlide } from "./slides.js";

/** An element whose height is its own leaves this much of the window's free, so that its edges show. */
const MARGIN = 32;

/**
 * @typedef {"presets" | "caption" | "speed" | "plots"} Movable
 * @typedef {Record<Movable | "stage" | "buttons" | "clock" | "description" | "panel", HTMLElement>} Parts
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

  const bar = h("div", { class: "transport" }, parts.buttons, slot("speed", "bar"), parts.clock);
  const before = [slot("speed", "side"), slot("presets", "side"), slot("caption", "side")];
  const side = h("div", { class: "side" }, before, parts.panel, slot("plots", "side"));
  const layout = h(
    "div",
    { class: "layout" },
    h("div", { class: "top" }, slot("presets", "top"), slot("caption", "top")),
    h("div", { class: "scene" }, slot("caption", "scene"), parts.stage, bar, parts.description),
    side,
    h("div", { class: "under" }, slot("plots", "under")),
    h("div", { class: "across" }, slot("plots", "across")),
  );
  // Parts start at the side, where the attributes can be applied to them before they are first arranged.
  const movable = /** @type {const} */ (["presets", "caption", "speed", "plots"]);
  for (const part of movable) slots.get(`${part} side`)?.append(parts[part]);

  // The first has the height that the host has set, or none. The second has the element's width and the window's height.
  const probes = ["given-height", "window-height"].map((name) => h("div", { class: name }));

  /** @returns {import("./plan.js").Room} */
  function room() {
    const { maxHeight } = getComputedStyle(host);
    const limit = maxHeight.endsWith("px") ? Number.parseFloat(maxHeight) - 2 : undefined;
    const frame = probes[0].offsetHeight || limit || roomOnSlide(host);
    const height = frame ?? Math.max(320, probes[1].offsetHeight - MARGIN);
    return { width: probes[1].offsetWidth, height, framed: frame !== undefined };
  }

  function arrange() {
    const given = room();
    if (signal.aborted || given.width === 0) return;
    const { columns, cells, places, ...sizes } = plan(given, {
      presets: !parts.presets.hidden,
      speed: !parts.speed.hidden,
      panel: !parts.panel.hidden,
      plots: parts.plots.querySelectorAll("figure:not([hidden])").length,
    });
    for (const part of movable) {
      const home = slots.get(`${part} ${places[part]}`);
      if (parts[part].parentNode !== home) home?.append(parts[part]);
    }
    side.hidden = parts.panel.hidden && movable.every((part) => places[part] !== "side" || parts[part].hidden);
    const flows = columns === 1 && !given.framed;
    layout.dataset.columns = String(columns);
    layout.classList.toggle("flowing", flows);
    layout.style.cssText = `--side: ${sizes.side}px; --cells: ${cells}px; max-height: ${flows ? "none" : `${given.height}px`}`;
    centreSlide(host);
  }

  // Not within the observer's own round, in which a change of size is an error.
  const observer = new ResizeObserver(() => requestAnimationFrame(arrange));
  for (const probe of probes) observer.observe(probe);
  signal.addEventListener("abort", () => observer.disconnect());
  return { elements: [...probes, layout], arrange };
}
