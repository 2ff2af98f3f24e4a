/** Sliders, number boxes and boxes to tick. Each has a `place` for its refusals, which several may share. */

import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { commaAsPoint } from "../../dom.js";
import { wordsOf } from "../../errors.js";

/**
 * @import { Parameter } from "../../generated/page.js"
 * @import { Experiment } from "../state/experiment.js"
 */

/**
 * A handler that makes the change that the user asked for, and notes why it was refused, if it was.
 * @param {Experiment} experiment
 * @param {string} place
 * @param {(input: HTMLInputElement) => unknown} change throws or rejects to refuse
 */
export const attempt = (experiment, place, change) => async (/** @type {Event} */ event) => {
  const input = /** @type {HTMLInputElement} */ (event.currentTarget);
  const [root, typed] = [/** @type {ShadowRoot} */ (input.getRootNode()), input.value];
  try {
    await experiment.undo.during(input instanceof HTMLButtonElement ? undefined : input, () => change(input));
    if (experiment.refused?.place === place) experiment.refused = undefined;
  } catch (error) {
    experiment.refused = { place, label: input.getAttribute("aria-label"), typed, words: wordsOf(error) };
    queueMicrotask(() => root.querySelector(".refusal:not(:empty)")?.scrollIntoView({ block: "nearest" }));
  }
};

/** @type {(experiment: Experiment, place: string) => unknown} */
export const refusalNote = ({ refused }, place) =>
  html`<p class="refusal" role="alert">${refused?.place === place ? refused.words : nothing}</p>`;

/**
 * What was typed into a box and refused. It stays there to be mended.
 * @type {(experiment: Experiment, place: string, label: string) => string | undefined}
 */
export const refusedText = ({ refused }, place, label) =>
  refused?.place === place && refused.label === label ? refused.typed : undefined;

/**
 * What is being typed is left alone until the `value` is another.
 * @param {Experiment} experiment
 * @param {object} box
 * @param {string} box.place
 * @param {string} [box.name]
 * @param {string} box.spoken its accessible name
 * @param {number} box.value
 * @param {number | null} [box.step]
 * @param {boolean} [box.whole] whether it counts something, so that a comma parts the thousands
 * @param {boolean} [box.hasSlider] if so it never keeps a refused value, since the two must agree
 * @param {(value: number) => unknown} box.onChange
 */
export function numberBox(experiment, { place, name, spoken, value, step, whole = false, hasSlider, onChange }) {
  const typed = hasSlider ? undefined : refusedText(experiment, place, spoken);
  const change = attempt(experiment, place, (input) => {
    const { value: text, valueAsNumber: number } = input;
    // A value that is accepted takes its place at once.
    if (hasSlider) input.value = String(value);
    if (text === "") throw new Error("Type a number here.");
    if (whole && !Number.isInteger(number)) throw new Error(`${spoken} must be a whole number.`);
    if (whole && number < 0) throw new Error(`${spoken} cannot be negative.`);
    // A larger one would be written with an exponent, and refused for its form rather than its size.
    return onChange(whole ? Math.min(number, 2 ** 53) : number);
  });
  return html`<input type="number" name=${name ?? nothing} step=${step ?? 1} aria-label=${spoken}
    aria-invalid=${typed !== undefined} .value=${typed ?? String(value)}
    @change=${change} @beforeinput=${whole ? nothing : commaAsPoint}>`;
}

/**
 * @typedef {object} Slider
 * @property {string} name
 * @property {unknown} label
 * @property {string} spoken its accessible name, which begins with the words of the label
 * @property {Parameter["slider"]} track
 * @property {number} value
 * @property {string} [style] of the track
 * @property {unknown} [after] what follows the number box
 * @property {(value: number) => unknown} onChange
 */

/**
 * The label, the track and the number box, which takes any value that `onChange` accepts, even one beyond the ends.
 * @param {Experiment} experiment
 * @param {Slider} slider
 */
export function sliderParts(experiment, { name, label, spoken, track: { range, step }, value, ...rest }) {
  const { style = "", after, onChange } = rest;
  const [min, max, at] = [...range, value].map(step ? Number : Math.log10);
  const slide = attempt(experiment, name, ({ valueAsNumber: to }) =>
    onChange(step ? to : Number((10 ** to).toPrecision(3))),
  );
  const box = numberBox(experiment, {
    place: name,
    spoken: `${spoken}, as a number`,
    value,
    step,
    hasSlider: true,
    onChange,
  });
  return html`<label for=${name} title=${spoken}>${label}</label><input type="range" name=${name} id=${name}
    min=${min} max=${max} step=${step ?? 0.02} aria-label=${spoken} aria-valuetext=${value} .style=${style}
    .value=${live(String(at))} @input=${slide}>${box}${after}${refusalNote(experiment, name)}`;
}

/**
 * A slider for the number at a `path` of the settings, in the unit of its `parameter`, if they have that number.
 * @param {Experiment} experiment
 * @param {string} path
 * @param {Parameter} parameter
 * @param {Pick<Slider, "name" | "label" | "spoken"> & Partial<Slider> & {look?: string, control?: string}} options
 */
export function slider(experiment, path, { unit: { size }, slider: track }, { look = "", control, ...options }) {
  const given = experiment.number(path) ?? options.value;
  if (given === undefined) return nothing;
  const value = size === 1 ? given : Number((given / size).toPrecision(4));
  /** @param {number} to */
  const onChange = (to) => experiment.set([path, size === 1 ? to : Number((to * size).toPrecision(7))]);
  // A track that runs both ways has a tick at zero.
  const signed = track.range[0] === -track.range[1] ? "signed" : "";
  const parts = sliderParts(experiment, { track, onChange, ...options, value });
  return html`<div class="slider ${look} ${signed}" data-controls=${control ?? nothing}>${parts}</div>`;
}

/**
 * The words, the symbol and the unit of a parameter.
 * @type {(parameter: Pick<Parameter, "captions" | "symbol" | "unit">, words?: string) => unknown}
 */
export function caption({ captions, symbol, unit }, words = captions[0]) {
  const [letter, index] = symbol.split("_");
  const parts = [letter && html` <var>${letter}</var>`, index && html`<sub>${index}</sub>`];
  return html`${words}${parts}${unit.name && html` <span class="unit">${unit.name}</span>`}`;
}

/**
 * The same as plain text.
 * @type {(parameter: Parameter, words?: string) => string}
 */
export const spokenCaption = ({ captions, symbol, unit }, words = captions[0]) =>
  [words, symbol, unit.name.replace(/^\//, "per ")].filter(Boolean).join(" ");

/**
 * @param {Experiment} experiment
 * @param {{place: string, name?: string, label?: string, value: unknown, onChange(value: string): unknown}} select
 * @param {[unknown, string][]} options each with its value and its words
 */
export function select(experiment, { place, name = place, label, value, onChange }, options) {
  const items = options.map(
    ([own, words]) => html`<option value=${own} .selected=${live(String(own) === String(value))}>${words}</option>`,
  );
  const change = attempt(experiment, place, (input) => onChange(input.value));
  return html`<select name=${name} aria-label=${label ?? nothing} @change=${change}>${items}</select>`;
}
