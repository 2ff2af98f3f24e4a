// Menus and numbers for the choices of an image. An empty one leaves the choice to the reader.

import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";

/** @typedef {import("./form.js").ChoiceForm} Form */
/** @typedef {{ min: number, max: number, isLogarithmic?: boolean }} Slider */
/** @typedef {{ target: HTMLInputElement }} Input */

/** @type {(form: Form, name: string, label: string, groups: Record<string, string>[]) => unknown} */
export function selectField(form, name, label, groups) {
  const chosen = form.choices.chosen[name] ?? "";
  const options = groups
    .flatMap((group) => Object.entries(group))
    .map(([value, text]) => html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`);
  return html`<div>
    <label for="fit-${name}">${label}</label>
    <select id="fit-${name}" @change=${(/** @type {Input} */ { target }) => form.set(name, target.value)}>
      ${options}
    </select>
  </div>`;
}

/** @type {(form: Form, name: string, hint: string) => unknown} It is a text box, since the core reads either decimal mark. */
export const numberBox = (form, name, hint) =>
  html`<input id="fit-${name}" type="text" inputmode="decimal" autocomplete="off" placeholder=${hint}
    .value=${form.choices.chosen[name] ?? ""}
    @change=${(/** @type {Input} */ { target }) => form.set(name, target.value)}>`;

/**
 * @param {Form} form
 * @param {string} name
 * @param {string} label
 * @param {{ now?: number, hint?: string, slider?: Slider }} more `now` is the value in use
 */
export function numberField(form, name, label, { now, hint, slider }) {
  const isAutomatic = now !== undefined && !form.choices.chosen[name];
  const box = numberBox(form, name, hint ?? (isAutomatic ? `${now} (auto)` : "automatic"));
  return html`<div class=${slider ? "fit-sliding" : nothing}>
    <label for="fit-${name}">${label}</label>
    ${slider ? sliderOf(slider, label, now, (text) => form.set(name, text)) : nothing}${box}
  </div>`;
}

/** @type {(slider: Slider, label: string, now: number | undefined, choose: (text: string) => void) => unknown} */
function sliderOf({ min, max, isLogarithmic }, label, now, choose) {
  const [to, from] = isLogarithmic ? [Math.log, Math.exp] : [Number, Number];
  const place = ((to(now ?? min) - to(min)) / (to(max) - to(min))) * 100;
  const text = (/** @type {Input} */ { target }) =>
    String(Number(from(to(min) + (target.valueAsNumber / 100) * (to(max) - to(min))).toPrecision(3)));
  const follow = (/** @type {Input} */ event) => {
    /** @type {HTMLInputElement} */ (event.target.nextElementSibling).value = text(event);
  };
  return html`<input type="range" aria-label="${label}: slider" aria-valuetext=${now ?? nothing} .value=${String(place)}
    @input=${follow} @change=${(/** @type {Input} */ event) => choose(text(event))}>`;
}
