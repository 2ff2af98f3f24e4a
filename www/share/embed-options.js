/** The choice of what an iframe, an element or an offline page shows. It is remembered in this browser. */

import { signal } from "@preact/signals-core";
import { html } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { measurePlots, typeBehaviours } from "../element/state/declared.js";
import { recall, store } from "../storage.js";
import { button, menu } from "../view.js";

const THEMES = { "": "The reader's", light: "Light", dark: "Dark" };

const controlChoices = () => ({
  presets: "Presets",
  verdict: "H-stability",
  adhesion: "Adhesion",
  s: "Nucleus, s",
  repulsion: "Repulsion",
  noise: "Noise",
  ...Object.fromEntries(typeBehaviours().map(({ control, title }) => [control, title])),
  cues: "Cues",
  dish: "Dish",
  play: "Play",
  step: "Step",
  reset: "Reset",
  shuffle: "Shuffle",
  speed: "Speed",
  timeline: "Timeline",
  undo: "Undo",
  compare: "Pin to compare",
  zoom: "Zoom",
  setup: "Cells and types",
  dimensions: "Flat or ball",
  brush: "Brush",
  measures: "More plots",
  files: "Open and save",
});

/** @param {import("../element/state/choice.js").Choice} choice of the simulator */
export function embedOptions(choice) {
  const isOnShow = (/** @type {string} */ name) => choice.hasPlot(name);
  const measures = measurePlots().filter(({ name }) => choice.offers(name));
  const titles = Object.fromEntries(measures.map(({ name, title }) => [name, title]));
  const extras = measures.filter((plot) => plot.extra).map((plot) => plot.name);
  const controls = checklist("Controls", controlChoices());
  const plots = checklist("Plots", { force: "Force", potential: "Potential", ...titles }, extras);
  const last = recall("embed");
  const lastPlots = plots.tidy(last?.plots);
  /** The plots that are this experiment's own go with it, and are not remembered for others. */
  const isOwn = (/** @type {string} */ name) => isOnShow(name) !== plots.has(null, name);
  /** The element's attributes. */
  const chosen = signal({
    controls: controls.tidy(last?.controls),
    plots: plots.write((name) => (isOwn(name) ? isOnShow(name) : plots.has(lastPlots, name))),
    theme: Object.keys(THEMES).find((theme) => theme === last?.theme) || null,
    autoplay: last?.autoplay === "false" ? "false" : null,
  });
  /** @type {(name: keyof typeof chosen.value) => (value: string | null) => void} */
  const set = (name) => (value) => {
    chosen.value = { ...chosen.value, [name]: value || null };
    const general = plots.write((name) => plots.has(isOwn(name) ? lastPlots : chosen.value.plots, name));
    store("embed", { ...chosen.value, plots: general });
  };
  // Choices from another day are not left hidden.
  const isOpen = Object.values({ ...chosen.value, plots: lastPlots }).some(Boolean);
  const view = ({ theme, autoplay, ...lists } = chosen.value) => html`
    <details ?open=${isOpen}>
      <summary>What an embed or offline page shows</summary>
      ${controls.view(lists.controls, set("controls"))}${plots.view(lists.plots, set("plots"))}
      <div class="choices row">
        <label class="bar">Theme${menu(THEMES, theme ?? "", set("theme"))}</label>
        ${tick("Start paused", Boolean(autoplay), () => set("autoplay")(autoplay ? null : "false"))}
      </div>
    </details>`;
  return { chosen, view, hasPlot: (/** @type {string} */ name) => plots.has(chosen.value.plots, name) };
}

/** @type {(label: string, isTicked: boolean, toggle: () => void) => unknown} */
const tick = (label, isTicked, toggle) =>
  html`<label class="bar"><input type="checkbox" .checked=${live(isTicked)} @change=${toggle}>${label}</label>`;

/**
 * Boxes for an attribute that lists names. It is null while the ticks are those of an element without it.
 * @param {string} legend
 * @param {Record<string, string>} labels by name
 * @param {string[]} extras the names that are not ticked at first
 */
function checklist(legend, labels, extras = []) {
  const names = Object.keys(labels);
  /** @type {(attribute: unknown, name: string) => boolean} */
  const has = (attribute, name) =>
    typeof attribute === "string" ? attribute.split(" ").includes(name) : !extras.includes(name);
  /** @param {(name: string) => boolean} isTicked */
  const write = (isTicked) =>
    names.every((name) => isTicked(name) === has(null, name)) ? null : names.filter(isTicked).join(" ") || "none";

  /** @type {(attribute: string | null, onChange: (attribute: string | null) => void) => unknown} */
  function view(attribute, onChange) {
    /** @param {string} toggled */
    const toggle = (toggled) => onChange(write((name) => has(attribute, name) !== (name === toggled)));
    const boxes = names.map((name) => tick(labels[name], has(attribute, name), () => toggle(name)));
    // An exercise needs only a few of them.
    const isEmpty = attribute === "none";
    const all = button(isEmpty ? "Tick all" : "Untick all", () => onChange(write(() => isEmpty)));
    return html`<fieldset><legend>${legend}</legend><div class="choices ticks">${boxes}${all}</div></fieldset>`;
  }
  return { view, has, write, tidy: (/** @type {unknown} */ stored) => write((name) => has(stored, name)) };
}
