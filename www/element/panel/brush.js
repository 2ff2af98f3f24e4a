/** The choice of what the brush does, and of its size. */

import { h } from "../../dom.js";
import { select } from "./controls.js";
import { field } from "./setup.js";

/** @type {[number, string][]} radii in cell diameters */
const SIZES = [
  [0.55, "One cell"],
  [1.6, "Small"],
  [3, "Medium"],
  [6, "Large"],
];

/**
 * @param {import("../interface.js").Context} context
 * @param {import("../stage/brush.js").Brush} brush
 */
export function brushChoice({ experiment, view }, brush) {
  const take = (/** @type {string} */ tool) => brush.take(tool === "erase" ? tool : tool ? Number(tool) : undefined);
  const resize = (/** @type {string} */ radius) => Object.assign(brush, { radius: Number(radius) });
  function fields() {
    /** @type {[unknown, string][]} */
    const tools = experiment.present.types.map(({ name }, type) => [type, `Add ${name}`]);
    const tool = { place: "brush", value: brush.tool ?? "", onChange: take };
    return [
      field("Brush", select(experiment, tool, [["", "Off"], ...tools, ["erase", "Erase"]])),
      field("Brush size", select(experiment, { place: "brush-size", value: brush.radius, onChange: resize }, SIZES)),
    ];
  }
  return h("div", { class: "fields", "data-controls": "brush" }, view(fields));
}
