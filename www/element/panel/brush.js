/** The choice of what the brush does, and of its size. */

import { h } from "../../dom.js";

/** Radii in cell diameters. */
const SIZES = { "One cell": 0.55, Small: 1.6, Medium: 3, Large: 6 };

/**
 * @param {import("../interface.js").Context} context
 * @param {import("../stage/brush.js").Brush} brush
 */
export function brushChoice({ experiment, on }, brush) {
  const tool = h("select", { name: "brush" });
  const sizes = Object.entries(SIZES).map(([name, value]) =>
    h("option", { value, selected: value === brush.radius }, name),
  );
  const size = h("select", { name: "brush-size" }, sizes);
  tool.addEventListener("change", () => {
    brush.take(tool.value === "erase" ? "erase" : tool.value ? Number(tool.value) : undefined);
  });
  size.addEventListener("change", () => {
    brush.radius = Number(size.value);
  });

  let shown = "";
  function update() {
    const adding = experiment.present.types.map(({ name }, type) => [type, `Add ${name}`]);
    const choices = [["", "Off"], ...adding, ["erase", "Erase"]];
    if (shown !== JSON.stringify(choices)) {
      tool.replaceChildren(...choices.map(([value, text]) => h("option", { value }, String(text))));
    }
    shown = JSON.stringify(choices);
    tool.value = String(brush.tool ?? "");
  }
  on(["settings"], update);
  brush.addEventListener("change", update);

  /** @type {(text: string, select: HTMLElement) => HTMLElement} */
  const field = (text, select) => h("label", {}, h("span", {}, text), select);
  const element = h(
    "div",
    { class: "fields", "data-controls": "brush" },
    field("Brush", tool),
    field("Brush size", size),
  );
  on(["chosen"], () => element.hidden && brush.take(undefined));
  return element;
}
