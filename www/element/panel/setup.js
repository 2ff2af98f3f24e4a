/** The settings that are changed less often: dimensions, cells, types, start, radii and seed. */

import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { verdict } from "#wasm/web";
import { h } from "../../dom.js";
import { ignoreRepeats } from "../../press.js";
import { icon, iconButton, swatch, typeLooks } from "../icons.js";
import { declared, parameter } from "../state/declared.js";
import { attempt, caption, numberBox, refusalNote, refusedText, select, spokenCaption } from "./controls.js";

/**
 * @import { Scenario } from "../../cellsort.js"
 * @import { Parameter, Shape } from "../../generated/page.js"
 * @import { Context } from "../interface.js"
 * @import { Experiment } from "../state/experiment.js"
 */

const STARTS = { disc: "Scattered", lattice: "Packed", aggregates: "Aggregates", shell: "Core in shell" };

/** @type {(words: unknown, control: unknown) => unknown} */
export const field = (words, control) => html`<label class="stack"><span>${words}</span>${control}</label>`;

/**
 * @param {Context} context
 * @param {Node[]} others further parts for the same fold
 */
export function setup({ experiment, choice, view }, ...others) {
  const setTotal = totalSetter(experiment);
  /** @type {(name: string, spoken: string, value: number, onChange: (value: number) => unknown) => unknown} */
  const count = (name, spoken, value, onChange) =>
    field(spoken, numberBox(experiment, { place: "counts", name, spoken, whole: true, value, onChange }));

  /** @type {(place: string, parameter: Parameter, onChange: (number: [string, number]) => unknown) => unknown} */
  function size(place, own, onChange) {
    const [name, value] = [own.path.split(".").pop(), experiment.number(own.path)];
    if (value === undefined) return nothing;
    const words = experiment.isInSpace ? own.captions[0].replace("Disc", "Ball") : own.captions[0];
    const box = { place, name, spoken: spokenCaption(own, words), value, step: own.slider.step };
    return field(caption(own, words), numberBox(experiment, { ...box, onChange: (to) => onChange([own.path, to]) }));
  }

  function rows() {
    const ofStart = declared().parameters.filter(({ path }) => path.startsWith("start."));
    const groups = {
      counts: [
        count("cells", "Cells in all", totalOf(experiment), setTotal),
        count("seed", "Seed", experiment.scenario.seed, (seed) => experiment.edit({ seed })),
      ],
      start: [
        startChoices(experiment),
        ofStart.map((own) => size("start", own, (number) => experiment.edit({ start_field: number }))),
      ],
      cell: ["diameter", "reach", "mass"].map((path) => size("cell", parameter(path), (it) => experiment.set(it))),
    };
    const fields = Object.entries(groups).map(
      ([place, controls]) => html`<div class="fields">${controls}${refusalNote(experiment, place)}</div>`,
    );
    return [typeList(experiment), fields];
  }

  const list = h("div", { class: "rows", "data-controls": "setup" }, view(rows));
  const space = h(
    "div",
    { "data-controls": "dimensions" },
    view(() => dimensionsSwitch(experiment, choice.hasControl("verdict"))),
  );
  const summary = h("summary", {}, "Cells, types, start and seed");
  return h("details", { class: "setup", "data-group": true }, summary, space, list, others);
}

/**
 * The verdict has scrolled out of sight by here, so that of a ball is repeated.
 * @type {(experiment: Experiment, hasVerdict: boolean) => unknown}
 */
function dimensionsSwitch(experiment, hasVerdict) {
  const echo = () => html`<p class="echo muted">${experiment.stability.verdict}:
    ${verdict(experiment.forces).comparison} in 3D</p>`;
  const change = attempt(experiment, "dimensions", ({ checked }) => experiment.edit({ dimensions: checked ? 3 : 2 }));
  return html`<label class="dimensions bar" title="Start the same cells again, with the same forces">
      <input type="checkbox" role="switch" name="dimensions" .checked=${live(experiment.isInSpace)} @change=${change}>
      In three dimensions, as a ball
    </label>${experiment.isInSpace && hasVerdict ? echo() : nothing}${refusalNote(experiment, "dimensions")}`;
}

/** @param {Experiment} experiment */
const totalOf = (experiment) => experiment.newest.firstCounts.reduce((sum, count) => sum + count, 0);

/**
 * Each total is shared out as the cells were before the first of them, so that a small one does not round a type away.
 * @param {Experiment} experiment
 * @returns {(total: number) => Promise<void>}
 */
function totalSetter(experiment) {
  /** @type {{from: Scenario, start: Scenario["start"], dish: string, total: number} | undefined} */
  let last;
  const dish = () => JSON.stringify(experiment.scenario.dish ?? null);
  return async (total) => {
    const { scenario } = experiment;
    const isAsLeft = last?.start === scenario.start && last.total === totalOf(experiment) && last.dish === dish();
    const from = isAsLeft ? last?.from : undefined;
    await experiment.edit(from ? { total_of: [from, total] } : { total });
    last = { from: from ?? scenario, start: experiment.scenario.start, dish: dish(), total };
  };
}

/** @param {Experiment} experiment */
function startChoices(experiment) {
  const { start, types, dish } = experiment.scenario;
  const shapes = { ...STARTS, ...(dish && { dish: "Fill the dish" }), ...("x" in start && { cells: "As laid out" }) };
  const reshape = (/** @type {Shape} */ shape) => experiment.edit({ shape });
  const choice = select(experiment, { place: "start", value: start.shape, onChange: reshape }, Object.entries(shapes));
  if (start.shape !== "shell") return [field("Start", choice)];

  const onChange = (/** @type {string} */ type) => experiment.edit({ core: Number(type) });
  const names = [...types.map(({ name }) => name).entries()];
  const core = select(experiment, { place: "start", name: "core", value: start.core, onChange }, names);
  return [field("Start", choice), field("Core", core)];
}

/** @param {Experiment} experiment */
function typeList(experiment) {
  const { scenario, firstCounts } = experiment.newest;
  const rows = scenario.types.map(({ name }, p, { length }) => {
    const label = `Name of type ${p + 1}`;
    const typed = refusedText(experiment, "types", label);
    const rename = attempt(experiment, "types", ({ value }) => experiment.rename(p, value));
    const remove = ignoreRepeats(attempt(experiment, "types", () => experiment.edit({ remove_type: p })));
    const count = numberBox(experiment, {
      ...{ place: "types", name: `count-${p}`, spoken: `Cells of type ${p + 1}`, whole: true, value: firstCounts[p] },
      onChange: (value) => experiment.edit({ count: [p, value] }),
    });
    return html`<div class="type">
      ${swatch(experiment.colours[p])}
      <input type="text" name="name-${p}" aria-label=${label} aria-invalid=${typed !== undefined} autocomplete="off"
        .value=${typed ?? name} @change=${rename}>
      ${count}${iconButton("close", `Remove type ${p + 1}`, remove, { look: "quiet", disabled: length === 1 })}
    </div>`;
  });
  const add = attempt(experiment, "types", () => experiment.edit("add_type"));
  return html`<div class="types">
    ${rows}${refusalNote(experiment, "types")}
    <button type="button" ?disabled=${rows.length === typeLooks().length} @click=${add}>${icon("plus")}Add a type</button>
  </div>`;
}
