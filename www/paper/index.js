// The Paper tab: every experiment of the paper, computed as the reader comes to it.

import "./paper.css";
import { h } from "../dom.js";
import { messageOf } from "../errors.js";
import { Card } from "./card.js";
import { clerk } from "./run.js";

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
  /** @type {import("./types.js").Experiment[]} */
  const experiments = await clerk.call("paper_experiments");
  const runAll = h("button", { type: "button", class: "primary" }, "Run all");
  const cancelAll = h("button", { type: "button" }, "Cancel all");
  const onChange = () => {
    cancelAll.setAttribute("aria-disabled", String(!runs.some((run) => run.active)));
  };
  const cards = experiments.map((experiment) => new Card(experiment, app, onChange));
  /** @type {import("./run.js").Run[]} */
  const runs = cards.map((card) => card.run);
  await Promise.all(runs.map((run) => run.prepare()));
  const watcher = startOnSight(cards);

  runAll.onclick = () => {
    const unfinished = runs.filter((run) => run.state !== "done");
    for (const run of unfinished) run.start();
    if (!unfinished.length) for (const run of runs) run.restart();
  };
  cancelAll.onclick = () => {
    // A reader who has stopped everything does not want scrolling to start more.
    if (runs.some((run) => run.active)) watcher.disconnect();
    for (const run of runs) run.cancel();
  };

  const firstOfOurs = experiments.findIndex((experiment) => !experiment.from_paper);
  const elements = cards.map(({ element }) => element);
  return [
    introduction([runAll, cancelAll]),
    contents(experiments, elements),
    ...elements.slice(0, firstOfOurs),
    h("h2", { class: "paper-beyond" }, "Beyond the paper"),
    ...elements.slice(firstOfOurs),
  ];
}

/**
 * Buttons that jump to each card. Links would overwrite the fragment, which holds the scenario.
 * @param {import("./types.js").Experiment[]} experiments
 * @param {HTMLElement[]} elements
 */
function contents(experiments, elements) {
  const jumps = elements.map((element, index) => {
    const onclick = () => {
      element.scrollIntoView();
      element.focus({ preventScroll: true });
    };
    return h("button", { type: "button", class: "quiet", onclick }, experiments[index].title);
  });
  return h("nav", { class: "row paper-contents", "aria-label": "Experiments" }, jumps);
}

/**
 * Starts each experiment when it first comes into view.
 * @param {Card[]} cards
 */
function startOnSight(cards) {
  const watcher = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      const card = cards.find(({ element }) => element === target);
      if (card?.run.state === "new") card.run.start();
      watcher.unobserve(target);
    }
  });
  for (const { element } of cards) watcher.observe(element);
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
  return h("div", { class: "paper-head" }, words, h("div", { class: "row" }, buttons));
}
