// A figure whose points and panels can be opened, by pointer or by keyboard.
//
// The picture is an image, so its thousands of shapes stay out of the page. Over it lies a list box with an option
// for each spot: one tab stop, however many points there are.

import { h } from "../dom.js";

/** @typedef {import("../generated/lab.js").Spot} Spot */

const HINT = "Click a point or panel to open it in the simulator, or pick one with the arrow keys and press Enter.";
/** How far from a spot, in CSS pixels, the pointer still picks it. */
const REACH = 16;
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class FigureView {
  /** @type {Spot[]} */
  #spots = [];
  #current = -1;
  #image;
  /** @type {HTMLElement} */
  #list;
  #caption;
  #onOpen;

  /**
   * @param {import("../generated/lab.js").Listing} listing
   * @param {(spot: Spot) => void} onOpen
   */
  constructor({ name, title, method }, onOpen) {
    this.#onOpen = onOpen;
    this.#image = h("img", { alt: `${title}. ${method}`, hidden: true });
    this.#caption = h("figcaption", { id: `paper-${name}-caption`, class: "muted" }, HINT);
    this.#list = h("div", {
      id: `paper-${name}-spots`,
      role: "listbox",
      tabindex: 0,
      hidden: true,
      "aria-label": `${title}: press Enter to open a point in the simulator`,
      onpointermove: (event) => this.#select(this.#under(event)),
      onpointerleave: () => this.#list.matches(":focus-visible") || this.#select(-1),
      onclick: (event) => this.#open(this.#under(event)),
      onfocus: () => this.#list.matches(":focus-visible") && this.#move(Math.max(this.#current, 0)),
      onkeydown: (event) => this.#press(event),
    });
    const sheet = h("div", { class: "paper-sheet" }, this.#image, this.#list);
    this.element = h("figure", {}, h("div", { class: "paper-scroller" }, sheet), this.#caption);
  }

  /** @param {import("../generated/lab.js").Figure} figure */
  async show({ svg, spots }) {
    const old = this.#image.src;
    this.#image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    await this.#image.decode();
    URL.revokeObjectURL(old);
    this.#spots = spots;
    this.#list.replaceChildren(...spots.map((spot, index) => this.#option(spot, index)));
    this.#image.hidden = false;
    this.#list.hidden = !spots.length;
    this.#select(this.#current);
  }

  /**
   * @param {Spot} spot
   * @param {number} index
   */
  #option({ box: [left, top, right, bottom], label }, index) {
    const inset = [top, 1 - right, 1 - bottom, left].map((share) => `${100 * share}%`).join(" ");
    return h("div", { id: `${this.#list.id}-${index}`, role: "option", "aria-label": label, style: `inset:${inset}` });
  }

  /** @param {number} index Of a spot; any other number selects none. */
  #select(index) {
    this.#list.children[this.#current]?.removeAttribute("aria-selected");
    const option = this.#list.children[index];
    this.#current = option ? index : -1;
    this.#caption.textContent = option ? this.#spots[index].label : HINT;
    option?.setAttribute("aria-selected", "true");
    if (option) this.#list.setAttribute("aria-activedescendant", option.id);
    else this.#list.removeAttribute("aria-activedescendant");
  }

  /** @param {number} index */
  #move(index) {
    if (index < 0) return;
    this.#select(index);
    this.#list.children[index].scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** @param {number} index */
  #open(index) {
    if (index >= 0) this.#onOpen(this.#spots[index]);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const { key } = event;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (key === "Enter" || key === " ") this.#open(this.#current);
    else if (key === "Home") this.#move(0);
    else if (key === "End") this.#move(this.#spots.length - 1);
    else if (key in ARROWS) this.#move(this.#current < 0 ? 0 : this.#towards(ARROWS[key]));
    else return;
    event.preventDefault();
  }

  /**
   * The spot nearest to the pointer, or -1. A click that assistive technology sends has only its target.
   * @param {MouseEvent} event
   */
  #under({ clientX, clientY, detail, type, target }) {
    if (type === "click" && detail === 0) return [...this.#list.children].indexOf(/** @type {Element} */ (target));
    const sheet = this.#list.getBoundingClientRect();
    const [x, y] = [(clientX - sheet.left) / sheet.width, (clientY - sheet.top) / sheet.height];
    return least(this.#spots, (spot) => {
      const [left, top, right, bottom] = spot.box;
      const gap = Math.max(sheet.width * Math.max(left - x, x - right), sheet.height * Math.max(top - y, y - bottom));
      return gap > REACH ? Infinity : gap;
    });
  }

  /**
   * The spot that an arrow key leads to, or -1. Left and right follow the order of the list, so that they reach every
   * spot. Up and down go by the picture.
   * @param {[number, number]} direction
   */
  #towards([across, down]) {
    if (across) return Math.min(this.#current + across, this.#spots.length - 1);
    const [x, y] = centre(this.#spots[this.#current]);
    return least(this.#spots, (spot) => {
      const [otherX, otherY] = centre(spot);
      const ahead = (otherY - y) * down;
      return ahead > 0.005 ? ahead + 20 * Math.abs(otherX - x) : Infinity;
    });
  }
}

/** @param {Spot} spot */
function centre({ box: [left, top, right, bottom] }) {
  return [(left + right) / 2, (top + bottom) / 2];
}

/**
 * The index of the spot of least finite cost, or -1.
 * @param {Spot[]} spots
 * @param {(spot: Spot) => number} cost
 */
function least(spots, cost) {
  const costs = spots.map(cost);
  const best = Math.min(...costs);
  return best === Infinity ? -1 : costs.indexOf(best);
}
