// One experiment in the page: its figure, the paper's claim beside our finding, and its controls.

import { h } from "../dom.js";
import { download } from "../download.js";
import { messageOf } from "../errors.js";
import { oncePerPress } from "../press.js";
import { wait } from "../timing.js";
import { FigureView } from "./figure.js";
import { GridForm } from "./grid-form.js";
import { clerk, Run } from "./run.js";

/** @typedef {import("./types.js").Experiment} Experiment */

const darkPage = matchMedia("(prefers-color-scheme: dark)");
/** The pause between two drawings of a figure that is filling, in milliseconds. */
const PAUSE = { least: 200, most: 1000 };
const TONES = { Holds: "good", "Holds in part": "warn", Fails: "bad", "Our answer": "" };
const ACTIONS = { new: "Run", waiting: "Cancel", running: "Cancel", cancelled: "Resume", done: "Run again" };

export class Card {
  #app;
  #view;
  #form;
  #action = h("button", { type: "button", class: "paper-action", onclick: oncePerPress(() => this.#act()) });
  #progress = h("progress", { "aria-label": "Runs done" });
  /** Spoken when it changes, so it leaves the running count to the progress bar. */
  #status = h("p", { class: "muted paper-status", role: "status" });
  #drawing = false;
  #stale = false;

  /**
   * @param {Experiment} experiment
   * @param {import("../app/main.js").App} app
   * @param {() => void} onChange Called as the run goes on.
   */
  constructor(experiment, app, onChange) {
    const { name, title, axes, grid } = experiment;
    this.#app = app;
    this.run = new Run(experiment, () => {
      this.#update();
      onChange();
    });
    this.#view = new FigureView(experiment, ({ scenario, until }) => {
      app.openInSimulator(JSON.parse(scenario), { until: until ?? undefined });
    });
    this.#form =
      axes && grid && new GridForm(axes, grid, (next) => this.run.prepare(next).then(() => this.run.start()));
    const saves = ["SVG", "CSV"].map((format) => {
      const onclick = () => this.#save(format).catch((error) => app.showError(messageOf(error)));
      return h("button", { type: "button", "aria-label": `Download ${name} as ${format}`, onclick }, `↓ ${format}`);
    });
    const controls = [h("div", { class: "row" }, this.#action, saves), this.#progress, this.#status];
    this.element = h(
      "article",
      { id: `paper-${name}`, class: "card paper-card", tabindex: -1, "aria-labelledby": `paper-${name}-title` },
      h("div", { class: "paper-text" }, h("h3", { id: `paper-${name}-title` }, title), account(experiment)),
      this.#view.element,
      h("div", { class: "paper-controls" }, controls, this.#form?.element),
    );
    darkPage.addEventListener("change", () => this.#redraw());
  }

  #act() {
    const { run } = this;
    if (run.active) run.cancel();
    else if (run.state === "done" && !failures(run).length) run.restart();
    else run.start();
  }

  #update() {
    const { run } = this;
    const { ended, all } = run.progress;
    this.#action.textContent = run.state === "done" && failures(run).length ? "Retry" : ACTIONS[run.state];
    this.#action.hidden = !all;
    this.#progress.hidden = !run.active;
    Object.assign(this.#progress, { max: all || 1, value: ended });
    const status = describe(run);
    if (this.#status.textContent !== status) this.#status.textContent = status;
    this.#form?.offer(run.plan.finer);
    this.#redraw();
  }

  /** Draws the figure as it stands. Results that arrive meanwhile share the next drawing. */
  async #redraw() {
    this.#stale = true;
    if (this.#drawing) return;
    this.#drawing = true;
    this.#view.element.setAttribute("aria-busy", "true");
    try {
      while (this.#stale) {
        this.#stale = false;
        const figure = await this.#figure(darkPage.matches);
        const began = performance.now();
        await this.#view.show(figure);
        // Showing a large figure is the one heavy task of the main thread, so a slow one waits longer.
        const pause = Math.min(Math.max(4 * (performance.now() - began), PAUSE.least), PAUSE.most);
        if (this.run.state === "running") await wait(pause);
      }
    } catch (error) {
      this.#app.showError(`A figure could not be drawn. ${messageOf(error)}`);
    }
    this.#drawing = false;
    this.#view.element.setAttribute("aria-busy", "false");
  }

  /**
   * @param {boolean} dark
   * @returns {Promise<import("./types.js").Figure>}
   */
  #figure(dark) {
    return clerk.call("paper_figure", this.run.request, this.run.outcomes, dark);
  }

  /** @param {string} format */
  async #save(format) {
    const { request, outcomes } = this.run;
    const blob =
      format === "SVG"
        ? new Blob([(await this.#figure(false)).svg], { type: "image/svg+xml" })
        : new Blob([await clerk.call("paper_csv", request, outcomes)], { type: "text/csv" });
    download(`${request.name}.${format.toLowerCase()}`, blob);
  }
}

/** @param {Experiment} experiment */
function account({ method, claim, verdict, finding, grid }) {
  return [
    h("p", { class: "muted" }, unbroken(method)),
    h("p", {}, h("strong", {}, grid ? "Expected: " : "The paper: "), unbroken(claim)),
    h("p", { class: `note ${TONES[verdict]}` }, h("strong", {}, `${verdict}. `), unbroken(finding)),
  ];
}

/**
 * Keeps "8 h" and "s = 1" on one line.
 * @param {string} text
 */
function unbroken(text) {
  return text.replace(/(?<=\d) (?=(h|µm)\b)|(?<=[=≈]) | (?=[=≈])/g, "\u00a0");
}

/** @param {Run} run */
function failures(run) {
  return run.outcomes.flatMap((outcome) => outcome?.error ?? []);
}

/** @param {Run} run */
function describe(run) {
  const { ended, all } = run.progress;
  const errors = failures(run);
  if (run.state === "waiting") return "Waiting for its turn…";
  if (run.state === "running") return `Computing ${all} runs…`;
  if (run.state === "cancelled") return `Cancelled after ${ended} of ${all} runs.`;
  if (run.state === "new") return `${all} runs to compute.`;
  if (errors.length) return `${errors.length} failed, marked ×. ${errors[0]}`;
  return all ? `Done: ${all} runs.` : "Done: computed from the formulas.";
}
