/** The tab strip, after the WAI-ARIA tabs pattern. */

import { ScrollKeeper } from "./scroll.js";

/**
 * Binds the tabs of a `role="tablist"` to the panels that they control.
 * @param {Element} tablist
 * @param {(id: string) => void} onChoose called with the id of the panel that the user asks for
 * @returns {(id: string) => void} shows the panel with that id
 */
export function bindTabs(tablist, onChoose) {
  const tabs = [...tablist.querySelectorAll("button")];
  const scroll = new ScrollKeeper();
  /** @type {Map<Element, HTMLElement | null>} what had the keyboard's focus in each tab when it was left */
  const focused = new Map();
  let [shown] = tabs;
  scroll.restore(panelOf(shown).id);

  /** @param {HTMLButtonElement} tab */
  const choose = (tab) => {
    // The focus stays in the strip.
    focused.delete(tab);
    if (tab !== shown) onChoose(panelOf(tab).id);
  };

  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => choose(tab));
    tab.addEventListener("keydown", (event) => {
      const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
      if (target === undefined || event.altKey) return;
      event.preventDefault();
      choose(tabs[(target + tabs.length) % tabs.length]);
    });
  });

  return (id) => {
    const chosen = tabs.find((tab) => panelOf(tab).id === id) ?? tabs[0];
    if (chosen === shown) return;
    const hadFocus = panelOf(shown).contains(document.activeElement) || shown === document.activeElement;
    focused.set(shown, panelOf(shown).querySelector(":focus-visible"));
    scroll.note();
    shown = chosen;
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", String(tab === chosen));
      tab.tabIndex = tab === chosen ? 0 : -1;
      panelOf(tab).hidden = tab !== chosen;
    }
    // Focus would otherwise be lost with the panel that held it.
    if (hadFocus) chosen.focus({ preventScroll: true });
    focused.get(chosen)?.focus({ preventScroll: true });
    scroll.restore(panelOf(chosen).id);
  };
}

/** @param {Element} tab */
function panelOf(tab) {
  return /** @type {HTMLElement} */ (document.getElementById(tab.getAttribute("aria-controls") ?? ""));
}
