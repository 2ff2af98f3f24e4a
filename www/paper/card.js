// One experiment in the page: its figure, the paper's claim beside our finding, and its controls.

import { computed } from "@preact/signals-core";
import { html } from "lit-html";
import { h } from "../dom.js";
import { download } from "../download.js";
import { messageOf } from "../errors.js";
import { clerk } from "../lab/study.js";
import { ignoreRepeats } from "../press.js";
import { wait } from "../timing.js";
import { isDark, showing } from "../view.js";
import { FigureView } from "./figure.js";
import { gridForm } from "./grid-form.js";

/** @typedef {import("../generated/lab.js").Listing} Listing */
/** @typedef {import("./run.js").Run} Run */
/** @typedef {import("../app/main.js").App} App */

/** The pause between two drawings of a figure that is filling, in milliseconds. */
const PAUSE = { least: 200, most: 1000 };
const TONES = { Holds: "good", "Holds in part": "warn", "Our answer": "" };
const ACTIONS = { new: "Run", waiting: "Cancel", running: "Cancel", cancelled: "Resume", done: "Run again" };
const FORMATS = /** @type {const} */ ({ SVG: ["study_figure", "image/svg+xml"], CSV: ["paper_csv", "text/csv"] });

/** @type {(listing: Listing, run: Run, app: App) => HTMLElement} */
export function card(listing, run, app) {
  const { name, title, axes, grid } = listing;
  const view = new FigureView(listing, ({ scenario, until }) => {
    app.openInSimulator(JSON.parse(scenario), { until: until ?? undefined });
  });
  keepDrawn(view, run, app);
  const saves = Object.entries(FORMATS).map(([format, [call, type]]) => {
    const save = (/** @type {string} */ text) =>
      download(`${name}.${format.toLowerCase()}`, new Blob([text], { type }));
    const onclick = () => clerk.call(call, ...run.solution).then(save, (error) => app.showError(messageOf(error)));
    return h("button", { type: "button", "aria-label": `Download ${name} as ${format}`, onclick }, `↓ ${format}`);
  });
  const form = axes && grid && gridForm(name, axes, grid, run);
  return h(
    "article",
    { id: `paper-${name}`, class: "card stack paper-card", tabindex: -1, "aria-labelledby": `paper-${name}-title` },
    h("div", { class: "paper-text" }, h("h3", { id: `paper-${name}-title` }, title), account(listing)),
    view.element,
    showing(h("div", { class: "paper-controls" }), () => [controls(run, saves), form]),
  );
}

/** @type {(run: Run, saves: HTMLElement[]) => unknown} */
function controls(run, saves) {
  const [state, errors] = [run.state.value, run.errors.value];
  const [ended, all] = [run.ended.value.length, run.plan.value.jobs.length];
  const hasFailed = state === "done" && errors.length > 0;
  const act = ignoreRepeats(() => (run.isActive ? run.cancel() : run.start(state === "done" && !hasFailed)));
  // It is spoken when it changes, so it leaves the running count to the progress bar.
  const news = {
    new: `${all} runs to compute.`,
    waiting: "Waiting for its turn…",
    running: `Computing ${all} runs…`,
    cancelled: `Cancelled after ${ended} of ${all} runs.`,
    done: all ? `Done: ${all} runs.` : "Done: computed from the formulas.",
  }[state];
  const status = hasFailed ? `${errors.length} failed, marked ×. ${errors[0]}` : news;
  const action = hasFailed ? "Retry" : ACTIONS[state];
  return html`
    <div class="row">
      <button type="button" class="paper-action" ?hidden=${!all} @click=${act}>${action}</button>
      ${saves}
    </div>
    <progress aria-label="Runs done" ?hidden=${!run.isActive} max=${all || 1} value=${ended}></progress>
    <p class="muted paper-status" role="status">${status}</p>`;
}

/**
 * Draws the figure as it stands. Results that arrive meanwhile share the next drawing.
 * @type {(view: FigureView, run: Run, app: App) => void}
 */
function keepDrawn(view, run, app) {
  const wanted = computed(() => /** @type {const} */ ([...run.solution, isDark.value]));
  wanted.subscribe(async () => {
    if (view.element.getAttribute("aria-busy") === "true") return;
    view.element.setAttribute("aria-busy", "true");
    try {
      for (let drawn; drawn !== wanted.value; ) {
        drawn = wanted.value;
        const figure = await clerk.call("paper_outcome", ...drawn);
        const began = performance.now();
        await view.show(figure);
        // Showing a large figure is the one heavy task of the main thread, so a slow one waits longer.
        const pause = Math.min(Math.max(4 * (performance.now() - began), PAUSE.least), PAUSE.most);
        if (run.state.value === "running") await wait(pause);
      }
    } catch (error) {
      app.showError(`A figure could not be drawn. ${messageOf(error)}`);
    }
    view.element.setAttribute("aria-busy", "false");
  });
}

/** @param {Listing} listing */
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
