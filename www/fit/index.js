// The Fit tab: give a table, check how it was read, and fit the model to it or simulate from it.

import "./fit.css";
import { h } from "../dom.js";
import { messageOf } from "../errors.js";
import { wasCancelled } from "../lab/pool.js";
import { ChoiceForm, toSettings } from "./form.js";
import { clerk, darkPage, sentence, withCode } from "./parts.js";
import { ReadingView } from "./reading.js";
import { resultView } from "./result.js";
import { cancel, solve } from "./solve.js";
import { sourceCard } from "./source.js";

/** @typedef {import("../app/main.js").App} App */
/** @typedef {import("./types.js").Source} Source */
/** @typedef {import("./types.js").Reading} Reading */

/**
 * @param {HTMLElement} panel
 * @param {App} app
 */
export function mount(panel, app) {
  const tab = new FitTab(app);
  panel.replaceChildren(
    h("h2", {}, "Fit the model to a measured colony"),
    h(
      "p",
      { class: "muted" },
      "From the positions of its nuclei, learn how repulsion and adhesion balance in a colony, how well the model " +
        "explains it, and what the data cannot tell.",
    ),
    sourceCard(panel, (source) => tab.open(source)),
    ...tab.elements,
  );
}

class FitTab {
  /** @type {Source | undefined} */
  #source;
  /** @type {import("./types.js").Solution | undefined} */
  #solution;
  #isFitting = false;
  #form = new ChoiceForm(() => this.#change());
  #reading = new ReadingView((column) => this.#form.chooseFrames(column));
  #opening = h("div", { role: "alert" });
  #failure = h("div", { role: "alert" });
  #fitButton = h("button", { class: "primary" }, "Fit the model");
  #progress = h("progress", { hidden: true, "aria-label": "Runs done" });
  #status = h("span", { class: "muted", role: "status" });
  #stale = h("p", { class: "note", hidden: true }, "The table or its settings have changed since the fit below.");
  #result = h("section", { class: "card fit-result", hidden: true, "aria-label": "Result" });
  #app;
  #table;

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
    const { heading, summary, notes, figure } = this.#reading;
    const simulate = h("button", { type: "button", onclick: () => this.#simulate() }, "Simulate from these cells");
    const actions = h("div", { class: "row" }, this.#fitButton, simulate, this.#progress, this.#status);
    const choices = h("div", {}, heading, summary, this.#form.element, notes);
    const form = h("form", { novalidate: true }, choices, figure, h("div", {}, actions, this.#failure));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.#isFitting) cancel();
      else this.#fit();
    });
    this.#table = h("section", { class: "card fit-table", hidden: true, "aria-labelledby": heading.id }, form);
    this.elements = [this.#opening, this.#table, this.#stale, this.#result];
    darkPage.addEventListener("change", () => Promise.all([this.#read(), this.#showResult()]).catch(this.#fail));
  }

  /**
   * Takes a new table. One that cannot be read at all leaves the present one in place.
   * @param {Source | Promise<Source>} pending
   */
  async open(pending) {
    this.#opening.replaceChildren(h("p", { class: "muted" }, "Reading…"));
    try {
      const source = await pending;
      /** @type {Reading} */
      const reading = await clerk.call("table_read", source.bytes, toSettings(source.settings), darkPage.matches);
      if (!reading.table && !reading.has_remedy) throw new Error(`${source.name}: ${reading.problem}.`);
      this.#source = source;
      this.#form.reset(source.settings);
      this.#invalidate();
      await this.#show(source, reading);
      this.#table.hidden = false;
      this.#opening.replaceChildren();
    } catch (error) {
      this.#opening.replaceChildren(h("p", { class: "note bad" }, withCode(messageOf(error))));
      // A file can be dropped or pasted anywhere on the tab.
      this.#opening.scrollIntoView({ block: "nearest" });
    }
  }

  #change() {
    this.#invalidate();
    return this.#read().catch(this.#fail);
  }

  /** Any fit, finished or under way, is no longer that of what the form shows. */
  #invalidate() {
    cancel();
    this.#failure.replaceChildren();
    this.#status.textContent = "";
    this.#stale.hidden = !this.#solution;
  }

  async #read() {
    const [source, settings] = [this.#source, this.#form.settings];
    if (!source) return;
    const reading = await clerk.call("table_read", source.bytes, settings, darkPage.matches);
    const isCurrent = source === this.#source && JSON.stringify(settings) === JSON.stringify(this.#form.settings);
    if (isCurrent) await this.#show(source, reading);
  }

  /**
   * @param {Source} source
   * @param {Reading} reading
   */
  #show(source, reading) {
    this.#form.show(reading);
    return this.#reading.show(source, reading);
  }

  async #fit() {
    if (!this.#source) return;
    this.#setFitting(true);
    try {
      this.#solution = await solve(this.#source, this.#form.settings, (value, max) => {
        Object.assign(this.#progress, { max, value });
      });
      this.#stale.hidden = true;
      await this.#showResult();
      this.#status.textContent = "Done.";
      if (this.#table.contains(document.activeElement))
        this.#result.querySelector("h3")?.focus({ preventScroll: true });
      this.#result.scrollIntoView();
    } catch (error) {
      cancel();
      this.#status.textContent = wasCancelled(error) ? "Cancelled." : "";
      if (!wasCancelled(error)) this.#fail(error);
    }
    this.#setFitting(false);
  }

  /**
   * One button starts and cancels, so that the focus has nowhere to fall.
   * @param {boolean} isFitting
   */
  #setFitting(isFitting) {
    this.#isFitting = isFitting;
    this.#fitButton.textContent = isFitting ? "Cancel" : "Fit the model";
    this.#progress.hidden = !isFitting;
    this.#progress.removeAttribute("value");
    if (!isFitting) return;
    this.#opening.replaceChildren();
    this.#failure.replaceChildren();
    this.#status.textContent = "Simulating colonies…";
  }

  async #showResult() {
    if (!this.#solution) return;
    this.#result.replaceChildren(...(await resultView(this.#solution, this.#app, this.#fail)));
    this.#result.hidden = false;
  }

  /** The cells take the forces that the simulator has now. */
  async #simulate() {
    try {
      await this.#app.simulator.ready;
      const base = JSON.stringify(this.#app.simulator.scenario);
      const [scenario, note] = await clerk.call("table_scenario", this.#source?.bytes, this.#form.settings, base);
      this.#app.openInSimulator(JSON.parse(scenario), { note });
    } catch (error) {
      this.#fail(error);
    }
  }

  /** @param {unknown} error */
  #fail = (error) => {
    this.#failure.replaceChildren(h("p", { class: "note bad" }, withCode(sentence(messageOf(error)))));
    this.#failure.scrollIntoView({ block: "nearest" });
  };
}
