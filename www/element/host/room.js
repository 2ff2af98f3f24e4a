/** Measures the room that the host page gives to the element. */

import { h } from "../../dom.js";
import { roomOnSlide } from "./slides.js";

/** An element whose height is its own leaves this much of the window's free, so that its edges show. */
const MARGIN = 32;
/** In CSS pixels: more than any frame would give way to. */
const STRETCH = 10_000;

/**
 * @param {HTMLElement} host
 * @param {HTMLElement} content what fills it
 * @returns the `probes` go beside the content, and change size when the room does
 */
export function roomMeter(host, content) {
  // The first has the host's height, unless that is `auto`. The second has its width, and the window's height.
  const probes = ["given-height", "window-height"].map((name) => h("div", { class: name }));

  /** A row of a flex box or a grid also gives a height, but one that follows the content. */
  function givenHeight() {
    const height = probes[0].offsetHeight;
    if (!height) return undefined;
    content.style.marginBottom = `${STRETCH}px`;
    const follows = probes[0].offsetHeight > height + STRETCH / 2;
    content.style.marginBottom = "";
    return follows ? undefined : height;
  }

  /** @returns {import("../plan.js").Room & {top: number}} `top` is the part of the window that the host's menus cover */
  function measure() {
    const { maxHeight } = getComputedStyle(host);
    const limit = maxHeight.endsWith("px") ? Number.parseFloat(maxHeight) - 2 : undefined;
    const frame = givenHeight() ?? limit ?? roomOnSlide(host);
    const { scrollPaddingTop } = getComputedStyle(document.documentElement);
    const top = scrollPaddingTop.endsWith("px") ? Number.parseFloat(scrollPaddingTop) : 0;
    const height = frame ?? Math.max(320, probes[1].offsetHeight - top - MARGIN);
    return { width: probes[1].offsetWidth, height, top, framed: frame !== undefined || !canStick(host) };
  }
  return { probes, measure };
}

/**
 * A sticky part keeps to the nearest box that could scroll. With `overflow-x: hidden`, that can be one that never does.
 * @param {HTMLElement} host
 */
function canStick(host) {
  /** @param {Element} box */
  const couldScroll = (box) => !["visible", "clip"].includes(getComputedStyle(box).overflowY);
  const { body, documentElement: root } = document;
  for (let box = host.parentElement; box && box !== root; box = box.parentElement) {
    // The body's overflow is the window's, unless the root has one of its own.
    if (couldScroll(box) && (box !== body || couldScroll(root))) return box.scrollHeight > box.clientHeight + 1;
  }
  return true;
}
