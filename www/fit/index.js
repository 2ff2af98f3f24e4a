// The Fit tab: give a table, check how it was read, and see what it tells of the model or simulate from it.

import "./fit.css";
import { h } from "../dom.js";
import { asPrivate } from "../element/state/privacy.js";
import { messageOf } from "../errors.js";
import { isDescribed } from "./answer.js";
import { ChoiceForm, toSettings } from "./form.js";
import { InferenceCard } from "./inference.js";
import { PaperCard } from "./paper.js";
import { clerk, darkPage, withCode } from "./parts.js";
import { ReadingView } from "./reading.js";
import { sourceCard } from "./source.js";
import { showFailure } from "./task.js";

/** @typedef {import("../app/main.js").App} App */
/** @typedef {import("./types.js").Source} Source */
/** @typedef {import("./types.js").Reading} Reading */

/**
 * @param {HTMLElement} panel
 * @param {App} app
 */
export function mount(panel, app) {
  const tab = new FitTab(forMeasuredCells(app));
  panel.replaceChildren(
    h("h2", {}, "Fit the model to measured cells"),
    h(
      "p",
      { class: "muted" },
      "From the positions of nuclei in one picture, learn which cells stick to which, and whether the model describes them.",
    ),
    sourceCard(panel, (source) => tab.open(source)),
    ...tab.elements,
  );
}

/**
 * The same app, except that what this tab opens is private, and that Back from the simulator returns to the result,
 * however far down the tab that is.
 * @param {App} app
 * @returns {App}
 */
function forMeasuredCells(app) {
  /** @type {number | undefined} */
  let left;
  const restore = () => {
    if (left === undefined || app.navigation.tab !== "fit") return;
    scrollTo(0, left);
    left = undefined;
  };
  // The browser first restores a position of its own, which the shorter Simulate tab has cut off.
  addEventListener("popstate", () => requestAnimationFrame(restore));
  return {
    ...app,
    openInSimulator(scenario, options) {
      left = scrollY;
      app.openInSimulator(asPrivate(scenario), options);
    },
  };
}

class FitTab {
  /** @type {Source | undefined} */
  #source;
  /** @type {Source | Promise<Source> | undefined} the table that was given last, which may be slow to read */
  #given;
  #form = new ChoiceForm(() => this.#change());
  #reading = new ReadingView((role, column) => this.#form.chooseColumn(role, column));
  #opening = h("div", { role: "alert" });
  #failure = h("div", { class: "fit-failure", role: "alert" });
  #waiting = h("p", { class: "muted", role: "status" });
  /** @type {Promise<void> | undefined} the reading that follows the last change of the form */
  #rereading;
  #app;
  #inference;
  #paper;
  #table;
  #cards;

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
    this.#paper = new PaperCard(app, this.#form, () => this.#inferred(true));
    this.#inference = new InferenceCard(app, (report) => this.#takeReport(report), this.#form);
    const { heading, summary, notes, figure, credit } = this.#reading;
    const simulate = h("button", { type: "button", onclick: () => this.#simulate() }, "Simulate from these cells");
    this.#form.commitOnPress(simulate);
    this.#table = h(
      "section",
      { class: "card fit-table", "aria-labelledby": heading.id },
      h("div", {}, heading, summary, notes, this.#form.element),
      h("div", {}, figure, simulate, this.#waiting, this.#failure),
      credit,
    );
    const cards = [this.#table, this.#inference.card, this.#inference.check, this.#paper.element];
    this.#cards = h("div", { class: "fit-cards", hidden: true }, cards);
    this.elements = [this.#opening, this.#cards];
    darkPage.addEventListener("change", () => this.#read().catch(this.#fail));
  }

  /**
   * Takes a new table. One that cannot be read at all leaves the present one in place.
   * @param {Source | Promise<Source>} pending
   */
  async open(pending) {
    this.#given = pending;
    this.#opening.replaceChildren(h("p", { class: "muted" }, "Reading…"));
    try {
      const source = await pending;
      /** @type {Reading} */
      const reading = await clerk.call("table_read", source.bytes, toSettings(source.settings), darkPage.matches);
      if (pending !== this.#given) return;
      if (!reading.table && !reading.has_remedy) throw new Error(`${source.name}: ${reading.problem}.`);
      this.#source = source;
      this.#form.reset(source.settings);
      this.#inference.clear();
      this.#invalidate();
      await this.#show(source, reading);
      this.#cards.hidden = false;
      if (pending !== this.#given) return;
      this.#opening.replaceChildren();
      this.#reveal();
    } catch (error) {
      if (pending !== this.#given) return;
      this.#opening.replaceChildren(h("p", { class: "note bad" }, withCode(messageOf(error))));
      // A file can be dropped or pasted anywhere on the tab.
      this.#opening.scrollIntoView({ block: "nearest" });
    }
  }

  /** Brings a new table's inference into view, or first the table if there is a note on how it was read. */
  #reveal() {
    const card = this.#reading.notes.textContent ? this.#table : this.#inference.card;
    const { top } = card.getBoundingClientRect();
    if (top < 0 || top > 0.6 * innerHeight) card.scrollIntoView();
  }

  /** @param {import("./types.js").InferenceReport | undefined} report */
  #takeReport(report) {
    this.#form.suggestLengths(report && isDescribed(report) ? report : undefined);
    this.#paper.offer(report);
    if (report) this.#failure.replaceChildren();
  }

  #change() {
    this.#invalidate();
    this.#rereading = this.#read().catch(this.#fail);
    return this.#rereading;
  }

  /**
   * The inference's report for what the form shows, as JSON.
   * @param {boolean} isNeeded if so, a cancelled inference starts again, and to cancel that cancels the caller too
   */
  async #inferred(isNeeded) {
    await this.#rereading;
    const report = await this.#inference.report(isNeeded);
    if (isNeeded && this.#inference.wasCancelled) throw new DOMException("Cancelled", "AbortError");
    return report && JSON.stringify(report);
  }

  /** A result, finished or under way, may no longer be that of what the form shows. */
  #invalidate() {
    this.#failure.replaceChildren();
    this.#inference.keepOnly(this.#form.question);
    this.#paper.keepOnly(this.#source);
  }

  /** @returns {Promise<void>} */
  async #read() {
    const state = () => JSON.stringify([this.#form.settings, this.#form.question]);
    const [source, before] = [this.#source, state()];
    if (!source) return;
    const reading = await clerk.call("table_read", source.bytes, this.#form.settings, darkPage.matches);
    if (source !== this.#source || before !== state()) return;
    await (this.#form.adaptTo(reading) ? this.#read() : this.#show(source, reading));
  }

  /**
   * @param {Source} source
   * @param {Reading} reading
   */
  #show(source, reading) {
    this.#form.show(reading);
    const { question } = this.#form;
    this.#paper.show(source, reading);
    this.#inference.ask(source, reading, question);
    return this.#reading.show(source, reading, question.pool !== undefined);
  }

  /** The cells take the forces that the simulator has now, and their known or inferred diameter. */
  async #simulate() {
    if (this.#waiting.textContent) return;
    const [source, { settings }] = [this.#source, this.#form];
    try {
      this.#waiting.textContent = settings.diameter ? "Opening…" : "They open as soon as their diameter is inferred.";
      const inferred = settings.diameter ? undefined : await this.#inferred(false);
      await this.#app.simulator.ready;
      const base = JSON.stringify(this.#app.simulator.scenario);
      const [scenario, note] = await clerk.call("table_scenario", source?.bytes, settings, base, inferred);
      const isSame = source === this.#source && JSON.stringify(settings) === JSON.stringify(this.#form.settings);
      if (isSame && this.#app.navigation.tab === "fit") this.#app.openInSimulator(JSON.parse(scenario), { note });
    } catch (error) {
      this.#fail(error);
    } finally {
      this.#waiting.textContent = "";
    }
  }

  /** @param {unknown} error */
  #fail = (error) => showFailure(this.#failure, error);
}
