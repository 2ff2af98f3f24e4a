/** The adhesion matrix: a slider for each entry, with a tick where it crosses Fr / F*. */

import { h } from "../../dom.js";
import { pairName } from "../format.js";
import { swatch } from "../icons.js";
import { slider } from "./slider.js";

/** With more types than this, mirrored entries are shown once. */
const MOST_TYPES_IN_FULL = 3;
/** Two names of up to this many characters share a line with their number. Longer ones get a line each. */
const SHORT_NAME = 6;

/** @param {import("../interface.js").Context} context */
export function adhesionMatrix({ experiment, frames, on, showChosen }) {
  const mirror = h("input", { type: "checkbox", name: "mirror", checked: true, onchange: relink });
  const mirrorLabel = h(
    "label",
    { title: "Each type is drawn to another as much as that one is drawn to it" },
    mirror,
    "Mirrored",
  );
  const grid = h("div", { class: "matrix" });
  /** @type {{p: number, q: number, control: ReturnType<typeof slider>}[]} */
  let entries = [];
  const shown = { entries: "", labels: "" };

  function relink() {
    const { adhesion } = experiment.present;
    if (!mirror.checked || experiment.stability.symmetric) return update();
    experiment.adjust({ adhesion: adhesion.map((row, p) => row.map((value, q) => (p <= q ? value : adhesion[q][p]))) });
  }

  /** @type {(p: number, q: number, value: number) => void} */
  function setEntry(p, q, value) {
    const adhesion = structuredClone(experiment.present.adhesion);
    adhesion[p][q] = value;
    if (mirror.checked) adhesion[q][p] = value;
    experiment.adjust({ adhesion });
  }

  /** @type {(p: number, q: number) => (typeof entries)[number]} */
  function entry(p, q) {
    const control = slider({
      name: `adhesion-${p}-${q}`,
      label: [],
      spoken: "Adhesion",
      range: [0, 6],
      step: 0.05,
      onChange: (value) => setEntry(p, q, value),
    });
    control.element.dataset.controls += " adhesion";
    return { p, q, control };
  }

  /** @param {boolean} inFull */
  function rebuild(inFull) {
    const { types } = experiment.present;
    entries = types.flatMap((_, p) => types.flatMap((_, q) => (inFull || p <= q ? entry(p, q) : [])));
    grid.replaceChildren(...entries.map(({ control }) => control.element));
    grid.dataset.types = String(types.length);
    mirrorLabel.style.display = types.length > 1 ? "" : "none";
    showChosen();
  }

  function relabel() {
    const { present: scenario, colours } = experiment;
    const long = scenario.types.some(({ name }) => name.length > SHORT_NAME);
    grid.classList.toggle("long-names", long);
    for (const { p, q, control } of entries) {
      const name = pairName(scenario, p, q, mirror.checked);
      const [first, second] = [p, q].map((type) => swatch(colours[type]));
      const [from, to] = [p, q].map((type) => scenario.types[type].name);
      const label = long
        ? [first, h("span", {}, from), second, h("span", {}, mirror.checked || p === q ? to : `→ ${to}`)]
        : [h("span", { class: "pair" }, first, second), h("span", { class: "name" }, name)];
      control.relabel(label, `${name} adhesion`);
    }
  }

  function update() {
    const { present: scenario, stability, colours } = experiment;
    const { types } = scenario;
    if (!stability.symmetric) mirror.checked = false;
    const inFull = types.length <= MOST_TYPES_IN_FULL || !mirror.checked;
    const wanted = {
      entries: JSON.stringify([inFull, types.length]),
      labels: JSON.stringify([mirror.checked, colours, types.map((type) => type.name)]),
    };
    if (wanted.entries !== shown.entries) rebuild(inFull);
    if (wanted.labels !== shown.labels) relabel();
    Object.assign(shown, wanted);
    for (const { p, q, control } of entries) {
      control.set(scenario.adhesion[p][q]);
      const breaksRule = counts(p, q) && !stability.pairs[p * types.length + q].h_stable;
      control.element.classList.toggle("at-fault", breaksRule && stability.outlook.kind !== "spaced");
    }
    frames.inTurn(showOutlook);
  }

  /** @type {(p: number, q: number) => boolean} */
  const counts = (p, q) => [p, q].every((type) => experiment.present.types[type].count > 0);

  function showOutlook() {
    const { present: scenario, stability, forces } = experiment;
    for (const { p, q, control } of entries) {
      const adhesion = [[p, q], mirror.checked ? [q, p] : [p, q]];
      control.showOutlook(forces, { adhesion }, counts(p, q) ? scenario.repulsion / stability.f_star : undefined);
    }
  }

  let wasSymmetric = true;
  on(["start"], () => {
    // A restart keeps the user's choice, but the box that an unequal matrix cleared does not outlive it.
    if (experiment.stability.symmetric && !wasSymmetric) mirror.checked = true;
    wasSymmetric = experiment.stability.symmetric;
    update();
  });
  on(["settings"], update);
  on(["chosen"], () => frames.inTurn(showOutlook));

  const title = h(
    "span",
    {},
    "Adhesion ",
    h("var", {}, "F"),
    h("sub", {}, "a"),
    " ",
    h("span", { class: "unit" }, "µm/(µg s)"),
  );
  return h(
    "div",
    { class: "adhesion", role: "group", "aria-label": "Adhesion", "data-group": true },
    h("div", { class: "title" }, title, h("span", { "data-controls": "adhesion" }, mirrorLabel)),
    grid,
  );
}
