// The Fit tab: give a table, check how it was read, and see what it tells of the model or simulate from it.

import "./fit.css";
import { effect, signal } from "@preact/signals-core";
import { html, render } from "lit-html";
import { h } from "../dom.js";
import { asPrivate } from "../element/state/privacy.js";
import { clerk } from "../lab/study.js";
import { isDark, showing } from "../lab/view.js";
import { Choices } from "./choices.js";
import { ChoiceForm } from "./form.js";
import { InferenceCard } from "./inference.js";
import { PaperCard } from "./paper.js";
import { count, picture, showFailure } from "./parts.js";
import { previewView, readingView } from "./reading.js";
import { sourceCard } from "./source.js";

/** @typedef {import("../app/main.js").App} App */
/** @typedef {import("./source.js").Source} Source */
/** @typedef {import("../generated/lab.js").Reading} Reading */
/** @typedef {{ source: Source, reading: Reading, question: import("../generated/lab.js").Settings }} Shown */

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
  /** The table on show, and what the form asked of it. */
  #shown = signal(/** @type {Shown | undefined} */ (undefined));
  #preview = signal(/** @type {HTMLElement | undefined} */ (undefined));
  #waiting = signal("");
  /** @type {Source | Promise<Source> | undefined} the table that was given last, which may be slow to read */
  #given;
  /** @type {Promise<void> | undefined} the reading that follows the last change of the form */
  #rereading;
  #form = new ChoiceForm(() => this.#change());
  #opening = h("div", { role: "alert" });
  #failure = h("div", { class: "fit-failure", role: "alert" });
  #table = h("section", { class: "card fit-table", "aria-labelledby": "fit-table-name" });
  #cards = h("div", { class: "fit-cards", hidden: true });
  elements = [this.#opening, this.#cards];
  #app;
  #inference;
  #paper;

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
    this.#inference = new InferenceCard(app, this.#form);
    const { outcome } = this.#inference.task;
    this.#paper = new PaperCard(app, this.#form, this.#shown, outcome, () => this.#inferred(true));
    const simulate = h("button", { type: "button", onclick: () => this.#simulate() }, "Simulate from these cells");
    this.#form.commitOnPress(simulate);
    showing(this.#table, () => {
      const shown = this.#shown.value;
      if (!shown) return;
      return html`
        <div>${readingView(shown, this.#form)}${this.#form.element}</div>
        <div>
          ${previewView(shown.reading, this.#preview.value)}${simulate}
          <p class="muted" role="status">${this.#waiting.value}</p>
          ${this.#failure}
        </div>
        ${shown.source.credit && html`<p class="muted fit-credit">${shown.source.credit}</p>`}`;
    });
    this.#cards.append(this.#table, this.#inference.card, this.#inference.check, this.#paper.element);
    effect(() => {
      this.#form.suggestLengths(outcome.value?.inferred);
      if (outcome.value) showFailure(this.#failure);
    });
    isDark.subscribe(() => this.#read().catch(this.#fail));
  }

  /**
   * Takes a new table. One that cannot be read at all leaves the present one in place.
   * @param {Source | Promise<Source>} pending
   */
  async open(pending) {
    this.#given = pending;
    render(html`<p class="muted">Reading…</p>`, this.#opening);
    try {
      const source = await pending;
      const choices = new Choices(source.chosen);
      const reading = await clerk.call("table_read", source.bytes, choices.settings, isDark.value);
      if (pending !== this.#given) return;
      if (!reading.table && !reading.problem?.remedy) throw new Error(`${source.name}: ${reading.problem?.clause}.`);
      this.#form.reset(choices);
      this.#inference.clear();
      this.#invalidate();
      await this.#show(source, reading);
      this.#cards.hidden = false;
      if (pending !== this.#given) return;
      showFailure(this.#opening);
      this.#reveal();
    } catch (error) {
      if (pending === this.#given) showFailure(this.#opening, error);
    }
  }

  /** Brings a new table's inference into view, or first the table if there is a note on how it was read. */
  #reveal() {
    const card = this.#table.querySelector(".fit-notes .note") ? this.#table : this.#inference.card;
    const { top } = card.getBoundingClientRect();
    if (top < 0 || top > 0.6 * innerHeight) card.scrollIntoView();
  }

  #change() {
    this.#invalidate();
    this.#rereading = this.#read().catch(this.#fail);
    return this.#rereading;
  }

  /**
   * What the inference finds for what the form shows.
   * @param {boolean} isNeeded if so, a cancelled inference starts again, and to cancel that cancels the caller too
   */
  async #inferred(isNeeded) {
    await this.#rereading;
    return this.#inference.inferred(isNeeded);
  }

  /** A result, finished or under way, may no longer be that of what the form shows. */
  #invalidate() {
    showFailure(this.#failure);
    this.#inference.keepOnly(this.#form.choices.question);
    this.#paper.keepIfCurrent();
  }

  /** @returns {Promise<void>} */
  async #read() {
    const [source, { choices }, isCurrent] = [this.#shown.value?.source, this.#form, this.#form.watch()];
    if (!source) return;
    const reading = await clerk.call("table_read", source.bytes, choices.settings, isDark.value);
    if (!isCurrent()) return;
    await (choices.adaptTo(reading) ? this.#read() : this.#show(source, reading));
  }

  /** @type {(source: Source, reading: Reading) => Promise<void>} */
  #show = async (source, reading) => {
    const mustRead = this.#form.show(reading);
    this.#shown.value = { source, reading, question: this.#form.choices.question };
    if (mustRead) this.#change();
    this.#inference.ask(this.#shown.value);
    if (!reading.picture) return;
    const image = await picture(reading.picture, `The ${count(reading.cells)} cells that were read`);
    if (reading === this.#shown.value.reading) this.#preview.value = image;
  };

  /** The cells take the forces that the simulator has now, and their known or inferred diameter. */
  async #simulate() {
    const [source, { settings }, isCurrent] = [this.#shown.value?.source, this.#form.choices, this.#form.watch()];
    if (!source || this.#waiting.value) return;
    try {
      this.#waiting.value = settings.diameter ? "Opening…" : "They open as soon as their diameter is inferred.";
      const inferred = settings.diameter ? null : await this.#inferred(false);
      await this.#app.simulator.ready;
      const base = JSON.stringify(this.#app.simulator.scenario);
      const { scenario, note } = await clerk.call("table_scenario", source.bytes, settings, base, inferred);
      if (!isCurrent() || this.#app.navigation.tab !== "fit") return;
      this.#app.openInSimulator(JSON.parse(scenario), { note: note ?? undefined });
    } catch (error) {
      this.#fail(error);
    } finally {
      this.#waiting.value = "";
    }
  }

  /** @param {unknown} error */
  #fail = (error) => showFailure(this.#failure, error);
}
