/**
 * Returns the reader to where they were in each tab, also after a reload or a visit to another site.
 *
 * The browser cannot. On Back it may jump to the panel that the address names, and after a reload it gives up before
 * the tab has its content.
 */

import { inTab } from "../storage.js";
import { onLeaving } from "./keep.js";

export class ScrollKeeper {
  /** @type {Record<string, number>} how far the page was scrolled in each tab, and at each address such as `#learn/jam` */
  #offsets;
  #tab = "";
  /** @type {{wanted: number, reached: number} | undefined} held as the content comes, until the reader goes on */
  #held;

  constructor() {
    history.scrollRestoration = "manual";
    const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
    this.#offsets = { ...(arrival?.type !== "navigate" && inTab.recall("scroll")) };

    new ResizeObserver(() => this.#follow()).observe(document.body);
    addEventListener("scroll", () => {
      this.#follow();
      if (location.hash.startsWith(`#${this.#tab}/`)) this.#offsets[location.hash] = this.#offset;
    });
    addEventListener("popstate", () => {
      const wanted = this.#offsets[location.hash];
      // The tab first shows that place, from its top.
      if (wanted !== undefined) requestAnimationFrame(() => this.#goTo(wanted));
    });
    for (const type of ["wheel", "pointerdown", "keydown"]) {
      addEventListener(type, () => this.#hold(undefined), { capture: true, passive: true });
    }
    onLeaving(() => {
      this.note();
      inTab.store("scroll", this.#offsets);
    });
    // Safari takes a page that it has held in memory back to its top.
    addEventListener("pageshow", ({ persisted }) => persisted && requestAnimationFrame(() => this.restore(this.#tab)));
  }

  get #offset() {
    return this.#held?.wanted ?? scrollY;
  }

  /** Notes where the reader is, before the tab is hidden. */
  note() {
    this.#offsets[this.#tab] = this.#offset;
  }

  /** @param {string} tab which has just been shown */
  restore(tab) {
    this.#tab = tab;
    this.#goTo(this.#offsets[tab] ?? 0);
  }

  /** @param {number} wanted */
  #goTo(wanted) {
    scrollTo(0, wanted);
    this.#hold(wanted ? { wanted, reached: scrollY } : undefined);
  }

  #follow() {
    if (!this.#held) return;
    const { wanted, reached } = this.#held;
    const end = document.documentElement.scrollHeight - innerHeight;
    // Any other move than that of a page which has shrunk is the reader's, or the tab's own.
    if (Math.abs(scrollY - reached) > 1 && (scrollY > reached || scrollY < end - 1)) return this.#hold(undefined);
    scrollTo(0, wanted);
    this.#held.reached = scrollY;
  }

  /** @param {{wanted: number, reached: number} | undefined} held */
  #hold(held) {
    this.#held = held;
    // The browser would else move the page along with what grows above.
    document.body.style.overflowAnchor = held ? "none" : "";
  }
}
