/** The choice of what an iframe, an element or an offline page shows. It is remembered in this browser. */

import { plots as measurePlots } from "#wasm/web";
import { h } from "../dom.js";
import { typeBehaviours } from "../element/state/declared.js";
import { recall, store } from "../storage.js";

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
  compare: "Pin to compare",
  zoom: "Zoom",
  setup: "Cells and types",
  brush: "Brush",
  measures: "More plots",
  files: "Open and save",
});

/** The labels of the plots, and the names of those that show only on request. */
function plotChoices() {
  const measures = measurePlots();
  const labels = measures.map(({ name, title }) => [name, title]);
  const extras = measures.filter((plot) => plot.extra).map((plot) => plot.name);
  return { labels: { force: "Force", potential: "Potential", ...Object.fromEntries(labels) }, extras };
}

export function embedOptions() {
  const last = recall("embed");
  const { labels, extras } = plotChoices();
  const controls = checklist("Controls", controlChoices(), last?.controls);
  const plots = checklist("Plots", labels, last?.plots, extras);
  const themes = Object.entries({ "": "The reader's", light: "Light", dark: "Dark" });
  const theme = h(
    "select",
    {},
    themes.map(([value, label]) => h("option", { value, selected: value === last?.theme }, label)),
  );
  const paused = h("input", { type: "checkbox", checked: last?.autoplay === "false" });
  const element = h(
    "details",
    { onchange: () => store("embed", read()) },
    h("summary", {}, "What an embed or offline page shows"),
    controls.element,
    plots.element,
    h("div", { class: "choices" }, h("label", {}, "Theme", theme), h("label", {}, paused, "Start paused")),
  );
  const read = () => ({
    controls: controls.read(),
    plots: plots.read(),
    theme: theme.value || null,
    autoplay: paused.checked ? "false" : null,
  });
  // Choices from another day are not left hidden.
  element.open = Object.values(read()).some(Boolean);
  return { element, read };
}

/**
 * Reads as the attribute's value, or as null while the ticks are those of an element without it.
 * @param {string} legend
 * @param {Record<string, string>} labels by name
 * @param {unknown} last what it read before
 * @param {string[]} extras the names that are not ticked at first
 */
function checklist(legend, labels, last, extras = []) {
  const checked = (/** @type {string} */ name) =>
    typeof last === "string" ? last.split(" ").includes(name) : !extras.includes(name);
  const boxes = Object.keys(labels).map((value) => h("input", { type: "checkbox", value, checked: checked(value) }));
  const items = boxes.map((box) => h("label", {}, box, labels[box.value]));
  function read() {
    const ticked = boxes.filter((box) => box.checked).map((box) => box.value);
    return boxes.every((box) => box.checked !== extras.includes(box.value)) ? null : ticked.join(" ") || "none";
  }
  const choices = h("div", { class: "choices ticks" }, items);
  choices.append(allOrNone(boxes, choices));
  return { element: h("fieldset", {}, h("legend", {}, legend), choices), read };
}

/**
 * A button that unticks the boxes, or ticks them all if none is ticked. An exercise needs only a few of them.
 * @param {HTMLInputElement[]} boxes
 * @param {HTMLElement} list which holds them
 */
function allOrNone(boxes, list) {
  const isEmpty = () => !boxes.some((box) => box.checked);
  const label = () => (isEmpty() ? "Tick all" : "Untick all");
  function onclick() {
    const checked = isEmpty();
    for (const box of boxes) box.checked = checked;
    list.dispatchEvent(new Event("change", { bubbles: true }));
  }
  const button = h("button", { type: "button", onclick }, label());
  list.addEventListener("change", () => button.replaceChildren(label()));
  return button;
}
