/** reveal.js, which Quarto and Jupyter also use for slides. A slide cannot scroll, so the element must fit it. */

/** @type {WeakMap<Element, number>} each element's height when its slide was last centred */
const centred = new WeakMap();

/** @param {HTMLElement} host */
const slideOf = (host) => /** @type {HTMLElement | null} */ (host.closest(".reveal .slides section"));

/**
 * The height that the rest of the slide leaves, or nothing if the element is on none.
 * @param {HTMLElement} host
 */
export function roomOnSlide(host) {
  const slide = slideOf(host);
  if (!slide?.offsetWidth) return undefined;
  const deck = /** @type {HTMLElement} */ (slide.closest(".slides"));
  // On a phone the deck is as high as all its slides together.
  const stated = getComputedStyle(deck).getPropertyValue("--slide-height").trim();
  const height = stated.endsWith("px") ? Number.parseFloat(stated) : deck.offsetHeight;
  const [whole, own] = [slide, host].map((element) => element.getBoundingClientRect());
  // What follows on the slide, and not in a column beside the element.
  const after = [...slide.querySelectorAll("*")]
    .map((part) => part.getBoundingClientRect())
    .filter(({ top }) => top > own.bottom - 1);
  const below = after.reduce((most, { bottom }) => Math.max(most, bottom - own.bottom), 0);
  const scale = whole.width / slide.offsetWidth;
  // The last term is for the element's border, and for the margin that a paragraph after it has.
  return Math.max(280, Math.floor(height - (own.top - whole.top + below) / scale) - 24);
}

/**
 * reveal.js centres a slide before the element has its height, and again only when the window changes.
 * @param {HTMLElement} host
 */
export function centreSlide(host) {
  if (!slideOf(host) || centred.get(host) === host.offsetHeight) return;
  centred.set(host, host.offsetHeight);
  dispatchEvent(new Event("resize"));
}
