/** What the cells lie on: the cues and the dish. To add or remove either restarts the run. */

import { html, nothing } from "lit-html";
import { ignoreRepeats } from "../../press.js";
import { cueSwatch, icon, iconButton } from "../icons.js";
import { declared, parameter } from "../state/declared.js";
import { attempt, caption, numberBox, refusalNote, select, slider, spokenCaption } from "./controls.js";

/**
 * @import { Behaviour, DishShape } from "../../generated/page.js"
 * @import { Context } from "../interface.js"
 * @import { Addition } from "./addition.js"
 */

const DISHES = { "": "None", disc: "Round", box: "Rectangular" };
const DISHES_IN_SPACE = { ...DISHES, disc: "Sphere", box: "Box" };

/**
 * The controls of whichever numbers a cue or the dish has.
 * @param {Context["experiment"]} experiment
 * @param {{kind: string, path: string, name: string, owner: string}} thing `kind` heads the paths of its parameters
 */
function rowsOf(experiment, { kind, path, name, owner }) {
  const sizes = declared().parameters.filter((it) => it.path.startsWith(`${kind}.`) && it.path !== `${kind}.centre`);
  const sliders = sizes.map((own) => {
    const field = own.path.slice(kind.length + 1);
    return own.captions.map((words, axis, { length }) =>
      slider(experiment, `${path}.${field}${length > 1 ? `[${axis}]` : ""}`, own, {
        name: `${name}-${field}${length > 1 ? `-${"xyz"[axis]}` : ""}`,
        ...{ label: html`<span>${caption(own, words)}</span>`, spoken: `${spokenCaption(own, words)}, ${owner}` },
      }),
    );
  });
  if (experiment.number(`${path}.centre[0]`) === undefined) return sliders;

  const centre = parameter(`${kind}.centre`);
  const boxes = centre.captions.slice(0, experiment.isInSpace ? 3 : 2).map((letter, axis) => {
    const at = `${path}.centre[${axis}]`;
    const box = numberBox(experiment, {
      ...{ place: name + kind, name: `${name}-${letter}`, spoken: `${letter} of the centre of ${owner}, µm` },
      ...{ value: experiment.number(at) ?? 0, onChange: (value) => experiment.set([at, value]) },
    });
    return html`<label class="bar"><var>${letter}</var>${box}</label>`;
  });
  const note = refusalNote(experiment, name + kind);
  return html`${sliders}<div class="centre bar"><span>${caption(centre, "Centre")}</span>${boxes}${note}</div>`;
}

/**
 * @param {Context} context
 * @returns {Addition}
 */
export function cues({ experiment }) {
  const adders = /** @type {const} */ (["ramp", "spot"]).map((shape) => {
    const add = attempt(experiment, "cues", () => experiment.edit({ add_cue: shape }));
    return html`<button type="button" aria-label="Add a ${shape}" @click=${add}>${icon("plus")}${shape}</button>`;
  });

  /** @type {(cue: import("../../cellsort.js").Cue, index: number) => unknown} */
  function cue({ name, shape }, index) {
    const remove = attempt(experiment, "cues", (button) => {
      button.closest(".addition")?.querySelector("button")?.focus({ preventScroll: true });
      return experiment.edit({ remove_cue: name });
    });
    return html`<div class="cue bar">
        ${cueSwatch(index)}
        <span>${name} ${name.startsWith(shape) ? nothing : html`<span class="unit">${shape}</span>`}</span>
        ${iconButton("close", `Remove the cue ${name}`, ignoreRepeats(remove), { look: "quiet" })}
      </div>
      ${rowsOf(experiment, { kind: "cues", path: `cues[${index}]`, name: `cue-${index}`, owner: name })}`;
  }

  return {
    ...{ control: "cues", title: "Cues", beside: () => adders, rows: () => experiment.present.cues?.map(cue) },
    about: "A field that cells can climb or flee: a chemical, or the stiffness of the ground",
  };
}

/**
 * @param {Context} context
 * @returns {Addition}
 */
export function dish({ experiment }) {
  const shapes = () => Object.entries(experiment.isInSpace ? DISHES_IN_SPACE : DISHES);
  const onChange = (/** @type {DishShape} */ shape) => experiment.edit({ dish: shape || null });
  const choice = { place: "dish", label: "Shape of the dish", onChange };
  return {
    .../** @type {Behaviour} */ (declared().behaviours.find(({ field }) => field === "dish")),
    beside: () => select(experiment, { ...choice, value: experiment.present.dish?.shape ?? "" }, shapes()),
    rows: () => rowsOf(experiment, { kind: "dish", path: "dish", name: "dish", owner: "the dish" }),
  };
}
