// The Paper tab: every experiment of the paper, computed as the reader comes to it.

import "./paper.css";
import { effect } from "@preact/signals-core";
import { h } from "../dom.js";
import { messageOf } from "../errors.js";
import { clerk } from "../lab/study.js";
import { card } from "./card.js";
import { keptOf } from "./grid-form.js";
import { Run } from "./run.js";

/** @typedef {import("../app/main.js").App} App */

/**
 * @param {HTMLElement} panel
 * @param {App} app
 */
export async function mount(panel, app) {
  panel.replaceChildren(h("p", { class: "muted", role: "status" }, "Loading the experiments…"));
  try {
    panel.replaceChildren(...(await build(app)));
  } catch (error) {
    const retry = h("button", { type: "button", onclick: () => mount(panel, app) }, "Try again");
    panel.replaceChildren(h("p", { class: "note bad", role: "alert" }, messageOf(error)), retry);
  }
}

/** @param {App} app */
async function build(app) {
  const listings = await clerk.call("paper_experiments");
  const runs = await Promise.all(listings.map(prepare));
  const cards = listings.map((listing, index) => card(listing, runs[index], app));
  const watcher = startOnSight(cards, runs);
  const isBusy = () => runs.some((run) => run.isActive);

  const runAll = () => {
    const anew = runs.every((run) => run.state.value === "done");
    for (const run of runs) if (anew || run.state.value !== "done") run.start(anew);
  };
  const cancelAll = () => {
    // A reader who has stopped everything does not want scrolling to start more.
    if (isBusy()) watcher.disconnect();
    for (const run of runs) run.cancel();
  };
  const cancel = h("button", { type: "button", onclick: cancelAll }, "Cancel all");
  effect(() => cancel.setAttribute("aria-disabled", String(!isBusy())));

  const firstOfOurs = listings.findIndex((listing) => !listing.from_paper);
  return [
    introduction([h("button", { type: "button", class: "primary", onclick: runAll }, "Run all"), cancel]),
    contents(listings, cards),
    ...cards.slice(0, firstOfOurs),
    h("h2", { class: "paper-beyond" }, "Beyond the paper"),
    ...cards.slice(firstOfOurs),
  ];
}

/**
 * A map has the grid that the reader last asked for, unless that is now refused.
 * @param {import("../generated/lab.js").Listing} listing
 */
function prepare(listing) {
  const [run, { grid = listing.grid }] = [new Run(), keptOf(listing.name)];
  return run.prepare({ ...listing, grid }).catch(() => run.prepare(listing));
}

/**
 * Buttons that jump to each card. Links would overwrite the fragment, which holds the scenario.
 * @param {import("../generated/lab.js").Listing[]} listings
 * @param {HTMLElement[]} elements
 */
function contents(listings, elements) {
  const jumps = elements.map((element, index) => {
    const onclick = () => {
      element.scrollIntoView();
      element.focus({ preventScroll: true });
    };
    return h("button", { type: "button", class: "quiet", onclick }, listings[index].title);
  });
  return h("nav", { class: "row paper-contents", "aria-label": "Experiments" }, jumps);
}

/**
 * Starts each experiment when it first comes into view.
 * @param {Element[]} cards
 * @param {Run[]} runs
 */
function startOnSight(cards, runs) {
  const watcher = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      const run = runs[cards.indexOf(target)];
      if (run.state.value === "new") run.start();
      watcher.unobserve(target);
    }
  });
  for (const element of cards) watcher.observe(element);
  return watcher;
}

/** @param {HTMLElement[]} buttons */
function introduction(buttons) {
  const text = h(
    "p",
    { class: "muted" },
    "Carrillo, Colombi and Scianna, ",
    h("cite", {}, "Adhesion and volume constraints via nonlocal interactions lead to cell sorting"),
    ". Nothing is precomputed: your browser runs each experiment as you come to it, without noise.",
  );
  const words = h("div", {}, h("h2", {}, "The paper, reproduced"), text);
  return h("div", { class: "paper-head row" }, words, h("div", { class: "row" }, buttons));
}
