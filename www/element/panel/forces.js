/** The sliders that act on every cell alike: repulsion, s and noise. */

import { h } from "../../dom.js";
import { slider } from "./slider.js";

/** @param {import("../interface.js").Context} context */
export function forceSliders({ experiment, frames, on }) {
  /** @type {(text: string) => HTMLElement} */
  const unit = (text) => h("span", { class: "unit" }, text);

  const repulsion = slider({
    name: "repulsion",
    label: ["Repulsion ", h("var", {}, "F"), h("sub", {}, "r"), " ", unit("µm/(µg s)")],
    spoken: "Repulsion Fr",
    range: [1, 1000],
    logarithmic: true,
    onChange: (value) => experiment.adjust({ repulsion: value }),
  });
  const s = slider({
    name: "s",
    label: ["Nucleus softness ", h("var", {}, "s")],
    spoken: "Nucleus softness s",
    range: [0.05, 2],
    step: 0.05,
    onChange: (value) => experiment.adjust({ s: value }),
  });
  const noise = slider({
    name: "noise",
    label: ["Noise ", h("var", {}, "D"), " ", unit("µm²/s")],
    spoken: "Noise D",
    range: [0, 0.2],
    step: 0.005,
    onChange: (value) => experiment.adjust({ noise: value }),
  });

  on(["settings"], () => {
    const { present: scenario } = experiment;
    repulsion.set(scenario.repulsion);
    s.set(scenario.s);
    noise.set(scenario.noise);
  });
  function showOutlook() {
    const { present: scenario, stability, forces } = experiment;
    const { p, q } = stability.weakest;
    repulsion.showOutlook(forces, "repulsion", stability.f_star * scenario.adhesion[p][q]);
    s.showOutlook(forces, "s");
    noise.showOutlook(forces, "noise");
  }
  on(["settings", "chosen"], () => frames.inTurn(showOutlook));
  return h("div", { class: "forces", "data-group": true }, repulsion.element, s.element, noise.element);
}
