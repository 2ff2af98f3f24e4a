/** The sliders that act on every cell alike: repulsion, s and noise. */

import { h } from "../../dom.js";
import { parameter } from "../state/declared.js";
import { trackStyle } from "./bands.js";
import { caption, slider } from "./controls.js";

const NAMES = /** @type {const} */ (["repulsion", "s", "noise"]);

/** @param {import("../interface.js").Context} context */
export function forceSliders({ experiment, choice, view, lagging }) {
  function outlook() {
    const { present, stability, forces } = experiment;
    const { p, q } = stability.weakest;
    const thresholds = [stability.f_star * present.adhesion[p][q]];
    return NAMES.map((name, k) => (choice.hasControl(name) ? trackStyle(forces, name, name, thresholds[k]) : ""));
  }
  const styles = lagging(() => [experiment.forces, choice.controls], outlook);

  const sliders = () =>
    NAMES.map((name, k) => {
      const own = parameter(name);
      const spoken = `${own.captions[0]} ${own.symbol.replace("_", "")}`;
      return slider(experiment, name, own, {
        name,
        control: name,
        label: caption(own),
        spoken,
        style: styles.value?.[k],
      });
    });
  return h("div", { class: "forces", "data-group": true }, view(sliders));
}
