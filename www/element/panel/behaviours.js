/** The controls of what the cells of each type do. They follow from the behaviours' declarations. */

import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { cueSwatch, swatch } from "../icons.js";
import { typeBehaviours } from "../state/declared.js";
import { attempt, caption, slider, spokenCaption } from "./controls.js";

/**
 * @import { Behaviour, Parameter } from "../../generated/page.js"
 * @import { Addition } from "./addition.js"
 */

/**
 * @param {import("../interface.js").Context} context
 * @returns {Addition[]}
 */
export function behaviours({ experiment }) {
  /** @type {Map<string, [string, number][]>} the numbers that a behaviour last had, for when it is ticked again */
  const earlier = new Map();
  /** @type {(row: (p: number, name: string) => unknown) => unknown[]} */
  const eachType = (row) => experiment.present.types.map(({ name }, p) => row(p, name));
  /** @type {(p: number, words: unknown) => unknown} */
  const labelled = (p, words) => html`${swatch(experiment.colours[p])}<span>${words}</span>`;
  /** @type {(p: number, parameter: Parameter) => string} */
  const pathOf = (p, { path }) => `types[${p}].${path}`;
  /** @type {(p: number, parameter: Parameter) => string} */
  const nameOf = (p, { path }) => `${path.replace(/[._]/g, "-")}-${p}`;

  /**
   * A box that switches the `field` of a type on, with these of its parameters, or off.
   * @param {number} p
   * @param {{place: string, name: string, field: string, words: string, spoken: string}} box
   * @param {Parameter[]} parameters
   */
  function tick(p, { place, name, field, words, spoken }, parameters) {
    const path = `types[${p}].${field}`;
    const own = experiment.newest.facts.numbers.filter(([at]) => `${at}.`.startsWith(`${path}.`));
    // What suited other cells is not brought back.
    const key = [spoken, p, parameters.map((it) => suited(it).first)].join();
    if (own.length > 0) earlier.set(key, own);
    const numbers = earlier.get(key) ?? parameters.map((it) => first(p, it));
    const change = attempt(experiment, place, ({ checked }) =>
      checked ? experiment.set(...numbers) : experiment.set([path, null]),
    );
    return html`<label class="tick bar" title=${spoken}><input type="checkbox" name=${name} aria-label=${spoken}
      .checked=${live(own.length > 0)} @change=${change}>${labelled(p, words)}</label>`;
  }
  /** @type {(p: number, parameter: Parameter) => [string, number]} */
  const first = (p, parameter) => [pathOf(p, parameter), suited(parameter).first];

  /**
   * With a slider and a first value that suit the size of these cells, and the neighbours that they can have.
   * @param {Parameter} parameter
   * @returns {Parameter}
   */
  function suited(parameter) {
    const { path, slider: track, first } = parameter;
    const [, scale = 1] = experiment.newest.facts.scales.find(([own]) => own === path) ?? [];
    if (scale === 1) return parameter;
    const scaled = (/** @type {number} */ value) => Number((scale * value).toPrecision(12));
    // Contacts stay whole, and the ends of the track stay on round steps.
    const step = (track.step ?? 1) * 10 ** Math.floor(Math.log10(scale));
    const [low, high] = track.range.map((end) => Number((step * Math.round(scaled(end) / step)).toPrecision(12)));
    return { ...parameter, first: scaled(first), slider: { range: [low, high], step } };
  }

  /** @type {(behaviour: Behaviour) => Pick<Addition, "beside" | "rows">} */
  function switched({ field, control: place, title, parameters }) {
    const required = parameters.filter(({ option }) => !option);
    /** @type {(p: number, type: string, parameter: Parameter) => unknown} */
    function row(p, type, parameter) {
      const [name, { option: words, path }] = [nameOf(p, parameter), parameter];
      const [label, spoken] = [labelled(p, caption(parameter)), `${spokenCaption(parameter)}, ${type}`];
      return [
        words && tick(p, { place, name: `use-${name}`, field: path, words, spoken: `${words}, ${type}` }, [parameter]),
        slider(experiment, pathOf(p, parameter), suited(parameter), { name, label, spoken }),
      ];
    }
    /** @type {(p: number, type: string) => unknown} */
    const box = (p, type) =>
      tick(p, { place, name: `${place}-${p}`, field, words: type, spoken: `${title}, ${type}` }, required);
    const isOn = (/** @type {number} */ p) => field in experiment.present.types[p];
    return {
      beside: () => html`<div class="ticks bar">${eachType(box)}</div>`,
      rows: () => eachType((p, type) => (isOn(p) ? parameters.map((it) => row(p, type, it)) : nothing)),
    };
  }

  /** @type {(behaviour: Behaviour) => Pick<Addition, "beside" | "rows">} */
  function byCue({ control, title, parameters: [parameter] }) {
    /** @type {(cue: {name: string}, index: number) => unknown} */
    const rowsOf = ({ name: cue }, index) => [
      html`<div class="cue bar">${cueSwatch(index)}
        <span>${caption(parameter, `${parameter.captions[0]} of ${cue}`)}</span></div>`,
      eachType((p, type) =>
        slider(experiment, `${pathOf(p, parameter)}.${cue}`, parameter, {
          ...{ name: `${control}-${index}-${p}`, label: labelled(p, type), value: 0 },
          spoken: spokenCaption(parameter, `${type}, ${title.toLowerCase()} to ${cue}`),
        }),
      ),
    ];
    const none = html`<p class="muted">Add a cue for cells to climb or flee.</p>`;
    return { beside: () => nothing, rows: () => experiment.present.cues?.map(rowsOf) ?? none };
  }

  // What the cells are comes before what they do.
  const rank = (/** @type {Behaviour} */ { field }) => (field.startsWith("diameter") ? 0 : 1);
  const ordered = [...typeBehaviours()].sort((a, b) => rank(a) - rank(b));
  return ordered.map((it) => ({ ...it, ...(it.is_by_cue ? byCue : switched)(it) }));
}
