/** The choice of what an iframe, an element or an offline page shows. It is remembered in this browser. */

import { h } from "../dom.js";
import { recall, store } from "../storage.js";

const CONTROLS = {
  presets: "Presets",
  verdict: "H-stability",
  adhesion: "Adhesion",
  s: "Nucleus, s",
  repulsion: "Repulsion",
  noise: "Noise",
  play: "Play",
  step: "Step",
  reset: "Reset",
  shuffle: "Shuffle",
  speed: "Speed",
  zoom: "Zoom",
  setup: "Cells and types",
  files: "Open and save",
};

const PLOTS = {
  force: "Force",
  potential: "Potential",
  spacing: "Spacing",
  diameter: "Diameter",
  energy: "Energy",
  contacts: "Contacts",
};

export function embedOptions() {
  const last = recall("embed");
  const [controls, plots] = [checklist("Controls", CONTROLS, last?.controls), checklist("Plots", PLOTS, last?.plots)];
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
 * Reads as the attribute's value, or as null while everything is ticked.
 * @param {string} legend
 * @param {Record<string, string>} labels by name
 * @param {unknown} last what it read before
 */
function checklist(legend, labels, last) {
  const checked = (/** @type {string} */ name) => typeof last !== "string" || last.split(" ").includes(name);
  const boxes = Object.keys(labels).map((value) => h("input", { type: "checkbox", value, checked: checked(value) }));
  const items = boxes.map((box) => h("label", {}, box, labels[box.value]));
  function read() {
    const ticked = boxes.filter((box) => box.checked).map((box) => box.value);
    return ticked.length === boxes.length ? null : ticked.join(" ") || "none";
  }
  return { element: h("fieldset", {}, h("legend", {}, legend), h("div", { class: "choices ticks" }, items)), read };
}
