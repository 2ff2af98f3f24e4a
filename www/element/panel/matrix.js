/** The adhesion matrix: a slider for each entry, with a tick where it crosses Fr / F*. */

import { signal } from "@preact/signals-core";
import { html } from "lit-html";
import { pairName } from "../format.js";
import { swatch } from "../icons.js";
import { parameter } from "../state/declared.js";
import { trackStyle } from "./bands.js";
import { caption, slider } from "./controls.js";

/** With more types than this, mirrored entries are shown once. */
const MOST_TYPES_IN_FULL = 3;
/** Two names of up to this many characters share a line with their number. Longer ones get a line each. */
const SHORT_NAME = 6;

/** @type {(p: number, q: number) => string} */
const pathOf = (p, q) => `adhesion[${p}][${q}]`;

/** @param {import("../interface.js").Context} context */
export function adhesionMatrix({ experiment, choice, view, watch, lagging }) {
  const mirrored = signal(true);
  let wasSymmetric = true;
  watch(
    () => experiment.stability.symmetric,
    (symmetric) => {
      mirrored.value &&= symmetric;
    },
  );
  watch(
    () => experiment.run,
    () => {
      // A restart keeps the user's choice, but the box that an unequal matrix cleared does not outlive it.
      mirrored.value ||= experiment.stability.symmetric && !wasSymmetric;
      wasSymmetric = experiment.stability.symmetric;
    },
  );

  /** @returns {[number, number][]} */
  function entries() {
    const { types } = experiment.present;
    const inFull = types.length <= MOST_TYPES_IN_FULL || !mirrored.value;
    return types.flatMap((_, p) => types.flatMap((_, q) => (inFull || p <= q ? [[p, q]] : [])));
  }
  /** @type {(p: number, q: number) => [number, number][]} the entries that one slider sets */
  const linked = (p, q) => [[p, q], mirrored.value ? [q, p] : [p, q]];
  /** @type {(p: number, q: number, value: number) => [string, number][]} */
  const numbers = (p, q, value) => linked(p, q).map((entry) => [pathOf(...entry), value]);
  /** @type {(p: number, q: number) => boolean} */
  const counts = (p, q) => [p, q].every((type) => experiment.present.types[type].count > 0);

  function outlook() {
    const { present, stability, forces } = experiment;
    return entries().map(([p, q]) => {
      if (!choice.hasControl("adhesion", `adhesion-${p}-${q}`)) return "";
      const threshold = counts(p, q) ? present.repulsion / stability.f_star : undefined;
      return trackStyle(forces, "adhesion", { adhesion: linked(p, q) }, threshold);
    });
  }
  const styles = lagging(() => [experiment.forces, mirrored.value, choice.controls], outlook);

  function relink() {
    mirrored.value = !mirrored.value;
    const { adhesion } = experiment.present;
    if (!mirrored.value || experiment.stability.symmetric) return;
    experiment.set(...entries().flatMap(([p, q]) => (p < q ? numbers(p, q, adhesion[p][q]) : [])));
  }

  /** @type {(entry: [number, number], index: number, isLong: boolean) => unknown} */
  function entry([p, q], index, isLong) {
    const { present, stability, colours } = experiment;
    const [name, words] = [`adhesion-${p}-${q}`, pairName(present, p, q, mirrored.value)];
    const [first, second] = [p, q].map((type) => swatch(colours[type]));
    const [from, to] = [p, q].map((type) => present.types[type].name);
    const label = isLong
      ? html`${first}<span>${from}</span>${second}<span>${mirrored.value || p === q ? to : `→ ${to}`}</span>`
      : html`<span class="pair">${first}${second}</span><span class="name">${words}</span>`;
    const breaksRule = counts(p, q) && !stability.pairs[p * present.types.length + q].h_stable;
    return slider(experiment, pathOf(p, q), parameter("adhesion"), {
      ...{ name, label, spoken: `${words} adhesion`, control: `${name} adhesion`, style: styles.value?.[index] },
      look: breaksRule && stability.outlook.kind !== "spaced" ? "at-fault" : "",
      onChange: (value) => experiment.set(...numbers(p, q, value)),
    });
  }

  return view(() => {
    const { types } = experiment.present;
    const isLong = types.some(({ name }) => name.length > SHORT_NAME);
    return html`<div class="adhesion" role="group" aria-label="Adhesion" data-group>
      <div class="title bar">
        <span>${caption(parameter("adhesion"))}</span>
        <span data-controls="adhesion">
          <label class="bar" title="Each type is drawn to another as much as that one is drawn to it"
            ?hidden=${types.length < 2}>
            <input type="checkbox" name="mirror" .checked=${mirrored.value} @change=${relink}>Mirrored
          </label>
        </span>
      </div>
      <div class="matrix ${isLong ? "long-names" : ""}" data-types=${types.length}>
        ${entries().map((pair, index) => entry(pair, index, isLong))}
      </div>
    </div>`;
  });
}
