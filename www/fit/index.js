// The Fit tab: give images or tables, check how they were read, and see what they tell of the model.

import "./fit.css";
import { effect, signal } from "@preact/signals-core";
import { html, render } from "lit-html";
import { h } from "../dom.js";
import { asPrivate } from "../element/state/privacy.js";
import { wasCancelled } from "../lab/pool.js";
import { isDark, showing } from "../view.js";
import { Choices } from "./choices.js";
import { Clearing } from "./clearing.js";
import { ComparisonCard } from "./comparison.js";
import { FilesCard } from "./files.js";
import { ChoiceForm, isImage } from "./form.js";
import { checkLimits } from "./given.js";
import { ImageCard } from "./image.js";
import { splitView } from "./image-split.js";
import { InferenceCard } from "./inference.js";
import { Keeper } from "./keeper.js";
import { PaperCard } from "./paper.js";
import { count, picture, showFailure } from "./parts.js";
import { ask, forgetFiles, progress, read } from "./reader.js";
import { previewView, readingView } from "./reading.js";
import { sourceCard, sourceOf } from "./source.js";
import { Work } from "./work.js";

/** @typedef {import("../app/main.js").App} App */
/** @typedef {import("./source.js").Source} Source */
/** @typedef {import("../generated/lab.js").Reading} Reading */
/** @typedef {{ source: Source, reading: Reading, question: import("../generated/lab.js").Settings }} Shown */

const REPLACED = "Your earlier cells were replaced.";
const READING = showing(h("p", { class: "muted" }), () => progress.value || "Reading…");

/**
 * @param {HTMLElement} panel
 * @param {App} app
 */
export function mount(panel, app) {
  const tab = new FitTab(panel, forMeasuredCells(app));
  panel.replaceChildren(
    h("h2", {}, "Fit the model to measured cells"),
    h(
      "p",
      { class: "muted" },
      "From images of nuclei, or their positions, learn which cells stick to which, and whether that differs between conditions.",
    ),
    ...tab.elements,
  );
}

/** @type {(app: App) => App} the same, except that what this tab opens is private */
const forMeasuredCells = (app) => ({
  ...app,
  openInSimulator: (scenario, options) => app.openInSimulator(asPrivate(scenario), options),
});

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
  #table = h("section", { class: "card stack fit-table", "aria-labelledby": "fit-table-name" });
  #comparison = new ComparisonCard();
  #files = new FilesCard(this.#shown, this.#form, this.#comparison, (id) => this.#remove(id));
  #image = new ImageCard(this.#shown, this.#form);
  #cards = h("div", { class: "stack fit-cards", hidden: true });
  #answers = h("div", { class: "fit-answers" });
  #keeper = new Keeper();
  #clearing = new Clearing(this.#keeper, () => this.#clear());
  /** Ends when what was kept is on show again. */
  #restoring;
  #work;
  #app;
  #inference;
  #paper;

  /**
   * @param {HTMLElement} panel
   * @param {App} app
   */
  constructor(panel, app) {
    this.#app = app;
    const { card, box } = sourceCard(panel, (...given) => this.#open(...given), this.#shown, this.#clearing);
    this.elements = [card, this.#opening, this.#files.element, this.#image.element, this.#cards];
    this.#inference = new InferenceCard(app, this.#form);
    const { outcome } = this.#inference.task;
    this.#paper = new PaperCard(app, this.#form, this.#shown, outcome, () => this.#inferred(true));
    const simulate = h("button", { type: "button", onclick: () => this.#simulate() }, "Simulate from these cells");
    this.#form.commitOnPress(simulate);
    showing(this.#table, () => {
      const shown = this.#shown.value;
      if (!shown) return;
      const split = isImage(shown.reading) ? "" : splitView(shown.reading, this.#form);
      return html`
        <div>${readingView(shown, this.#form)}${this.#form.element}${split}</div>
        <div>
          ${previewView(shown.reading, this.#preview.value)}${simulate}
          <p class="muted" role="status">${this.#waiting.value || progress.value}</p>
          ${this.#failure}
        </div>
        ${shown.source.credit && html`<p class="muted fit-credit">${shown.source.credit}</p>`}`;
    });
    this.#answers.append(this.#comparison.card, this.#inference.card);
    this.#cards.append(this.#table, this.#answers, this.#inference.check, this.#paper.element);
    effect(() => {
      this.#form.suggestLengths(outcome.value?.inferred);
      if (outcome.value) showFailure(this.#failure);
    });
    isDark.subscribe(() => this.#read().catch(this.#fail));
    const parts = { shown: this.#shown, form: this.#form, inference: this.#inference.task, paper: this.#paper, box };
    this.#work = new Work(this.#keeper, { ...parts, comparison: this.#comparison }, (...kept) => this.#resume(...kept));
    this.#restoring = this.#waitFor(this.#work.restore());
  }

  /**
   * Shows a table as it was left.
   * @param {Source} source
   * @param {import("./keeper.js").Notes} notes
   * @param {Reading[]} readings under the settings that its choices list
   */
  async #resume(source, notes, readings) {
    this.#form.restore(notes, readings);
    this.#comparison.restore(notes.comparison);
    this.#invalidate();
    const isRead = JSON.stringify(notes.choices.readUnder.at(-1)) === JSON.stringify(this.#form.choices.settings);
    const shown = isRead ? this.#show(source, readings[readings.length - 1]) : this.#read(source);
    if (isRead && notes.isCancelled) this.#inference.task.cancel();
    this.#paper.restore(isRead && notes.isFitted);
    await shown;
    this.#cards.hidden = !this.#shown.value;
  }

  /** @param {Promise<void>} restoring */
  async #waitFor(restoring) {
    if (this.#keeper.notes) render(READING, this.#opening);
    try {
      await restoring;
      if (!this.#given) showFailure(this.#opening);
    } catch (error) {
      if (!wasCancelled(error)) showFailure(this.#opening, error);
    }
  }

  /** Empties the tab and its storage. */
  #empty() {
    this.#work.clear();
    this.#shown.value = this.#preview.value = this.#given = undefined;
    this.#form.reset(new Choices());
    this.#inference.clear();
    this.#comparison.clear();
    this.#invalidate();
    this.#cards.hidden = true;
    showFailure(this.#opening);
  }

  /** @param {import("./keeper.js").Contents} contents */
  #putBack(contents) {
    this.#restoring = this.#waitFor(this.#work.restore(this.#keeper.putBack(contents)));
  }

  /** Gives the way back. */
  #clear() {
    const { contents } = this.#keeper;
    this.#empty();
    this.#clearing.change.value = undefined;
    forgetFiles();
    return () => this.#putBack(contents);
  }

  /**
   * Lets the user go back to the work as it is now, and from there forth again.
   * @param {string} words what is about to happen to it
   * @param {() => void} [keepBoth]
   */
  #offerUndo(words, keepBoth) {
    const { contents } = this.#keeper;
    const undo = () => {
      if (!this.#shown.value) return;
      this.#offerUndo("The earlier files are back.");
      this.#empty();
      this.#putBack(contents);
    };
    this.#clearing.change.value = contents.notes && { words, undo, keepBoth };
  }

  /** @param {string} id */
  async #remove(id) {
    const files = this.#shown.value?.source.files.filter((file) => file.id !== id) ?? [];
    await this.#open(sourceOf(files), true);
    if (document.activeElement !== document.body) return;
    if (files.length > 1) this.#files.focus();
    else this.#clearing.earlier.querySelector("button")?.focus();
  }

  /**
   * Says what new files do to the present ones.
   * @type {(source: Source, isRevised: boolean) => void}
   */
  #announce({ files, credit }, isRevised) {
    const before = this.#shown.value?.source;
    const { choices } = this.#form;
    const both = async () => {
      const all = [...(before?.files ?? []), ...files];
      checkLimits(all.map(({ blob }) => blob));
      return sourceOf(all);
    };
    if (isRevised) this.#offerUndo(files.length > (before?.files.length ?? 0) ? "Added." : "Removed.");
    else this.#offerUndo(REPLACED, credit || before?.credit ? undefined : () => this.#open(both(), true, choices));
  }

  /**
   * Takes new files. One alone that cannot be read at all leaves the present ones in place. They are stored before they
   * are shown, so that no reload comes too soon.
   * @param {Source | Promise<Source>} pending
   * @param {boolean} isRevised whether files were only added or removed, so that the `earlier` choices still hold
   */
  async #open(pending, isRevised = false, earlier = this.#form.choices) {
    this.#given = pending;
    const isWanted = () => pending === this.#given;
    render(READING, this.#opening);
    try {
      const source = await pending;
      const choices = isRevised ? earlier.forFiles(source.files.map(({ id }) => id)) : new Choices(source.chosen);
      const reading = await read(source, choices.settings, isWanted);
      // An image without nuclei is shown, for the user to correct, but not in the place of other work.
      const hasWayOut = isImage(reading) ? !this.#shown.value : reading.problem?.remedy;
      const isHopeless = !isRevised && !reading.files.length && !reading.table && !hasWayOut;
      const more = isImage(reading) ? " To see the image all the same, press Clear and give it again." : "";
      if (isHopeless) throw new Error(`${source.name}: ${reading.problem?.clause}.${more}`);
      await this.#restoring;
      const { replace, withdraw } = await this.#keeper.offer(new Blob(source.files.map(({ blob }) => blob)));
      if (!isWanted()) return withdraw();
      this.#announce(source, isRevised);
      replace();
      this.#form.reset(choices);
      this.#inference.clear();
      this.#comparison.clear();
      this.#invalidate();
      await this.#show(source, reading);
      this.#cards.hidden = !this.#shown.value;
      if (!isWanted()) return;
      showFailure(this.#opening);
      if (!isRevised) this.#reveal();
    } catch (error) {
      if (isWanted()) showFailure(this.#opening, error);
    }
  }

  /** Brings a new table's inference into view, or first any note on how it was read or kept. */
  #reveal() {
    if (this.#keeper.state.value === "failed") return this.#clearing.warning.scrollIntoView({ block: "nearest" });
    const first = this.#table.querySelector(".fit-notes .note") ? this.#table : this.#answers;
    const card = [this.#files.element, this.#image.element].find(({ hidden }) => !hidden) ?? first;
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
    this.#comparison.keepOnly(this.#form.choices.question);
    this.#paper.keepIfCurrent();
  }

  /** @returns {Promise<void>} */
  async #read(source = this.#shown.value?.source) {
    const [{ choices }, isCurrent] = [this.#form, this.#form.watch()];
    if (!source) return;
    const reading = await read(source, choices.settings, isCurrent);
    if (!isCurrent()) return;
    await (choices.adaptTo(reading) ? this.#read(source) : this.#show(source, reading));
  }

  /** @type {(source: Source, reading: Reading) => Promise<void>} */
  #show = async (source, reading) => {
    const mustRead = this.#form.show(reading);
    this.#shown.value = { source, reading, question: this.#form.choices.question };
    if (mustRead) this.#change();
    this.#inference.ask(this.#shown.value);
    this.#comparison.ask(this.#shown.value);
    if (!reading.picture) return;
    const image = await picture(reading.picture, `The ${count(reading.cells)} cells that were read`);
    if (reading === this.#shown.value?.reading) this.#preview.value = image;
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
      const { scenario, note } = await ask(isCurrent, "table_scenario", source.files, settings, base, inferred);
      if (!isCurrent() || this.#app.navigation.tab !== "fit") return;
      this.#app.openInSimulator(JSON.parse(scenario), { note: note ?? undefined });
    } catch (error) {
      this.#fail(error);
    } finally {
      this.#waiting.value = "";
    }
  }

  /** @param {unknown} error */
  #fail = (error) => {
    if (!wasCancelled(error)) showFailure(this.#failure, error);
  };
}
