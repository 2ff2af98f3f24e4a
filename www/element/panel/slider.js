/** A native slider with its number box, and the number box alone. */

import { decimalInput, h } from "../../dom.js";
import { messageOf } from "../../errors.js";
import { bands } from "./bands.js";
import { setText } from "../format.js";
import { inControlWords } from "../refusal.js";
import { onSlide } from "./swipe.js";

/** @import { Child } from "../../dom.js" */

/**
 * Runs a change that the user asked for, and shows beside the control why it was refused, if it was.
 * @param {HTMLElement} input
 * @param {HTMLElement} note
 * @param {() => unknown} change
 */
export async function attempt(input, note, change) {
  try {
    await change();
    mark(input, note, "");
  } catch (error) {
    mark(input, note, inControlWords(messageOf(error)));
    note.scrollIntoView({ block: "nearest" });
  }
}

/**
 * @param {HTMLElement} input
 * @param {HTMLElement} note
 * @param {string} message
 */
function mark(input, note, message) {
  if (input instanceof HTMLInputElement) input.setAttribute("aria-invalid", String(Boolean(message)));
  setText(note, message);
}

export function refusalNote() {
  return h("p", { class: "refusal", role: "alert" });
}

/**
 * @param {object} options
 * @param {string} options.spoken its accessible name
 * @param {number} options.step
 * @param {boolean} [options.whole] whether it counts something
 * @param {HTMLElement} options.note where a refusal is shown
 * @param {(value: number) => unknown} options.onChange throws or rejects to refuse the value
 */
export function numberBox({ spoken, step, whole = false, note, onChange }) {
  const attributes = { step, "aria-label": spoken, "aria-invalid": "false" };
  // In a count, a comma parts the thousands.
  const input = whole ? h("input", { type: "number", ...attributes }) : decimalInput(attributes);
  let shown = Number.NaN;
  input.addEventListener("change", () =>
    attempt(input, note, () => {
      if (input.value === "") throw new Error("Type a number here.");
      const value = input.valueAsNumber;
      if (whole && !Number.isInteger(value)) throw new Error(`${spoken} must be a whole number.`);
      if (whole && value < 0) throw new Error(`${spoken} cannot be negative.`);
      // A larger one would be written with an exponent, and refused for its form rather than its size.
      return onChange(whole ? Math.min(value, 2 ** 53) : value);
    }),
  );
  return {
    input,
    /** @param {number} value leaves what is being typed alone, unless this is news or follows a refusal */
    set(value) {
      if (value === shown && input.getAttribute("aria-invalid") === "false") return;
      shown = value;
      input.value = String(value);
      mark(input, note, "");
    },
  };
}

/**
 * The box takes any value that `onChange` accepts, even one beyond the slider's ends.
 * @param {object} options
 * @param {string} options.name
 * @param {Child[]} options.label
 * @param {string} options.spoken its accessible name, which begins with the words of the label
 * @param {string} [options.unit]
 * @param {[number, number]} options.range
 * @param {number} [options.step]
 * @param {boolean} [options.logarithmic]
 * @param {(value: number) => unknown} options.onChange
 */
export function slider({ name, label, spoken, unit, range, step = 1, logarithmic = false, onChange }) {
  const toTrack = logarithmic ? Math.log10 : Number;
  const [min, max] = range.map(toTrack);
  const note = refusalNote();
  const box = numberBox({ spoken: `${spoken}, as a number`, step, note, onChange });
  const input = h("input", {
    type: "range",
    name,
    id: name,
    min,
    max,
    step: logarithmic ? 0.02 : step,
    "aria-label": spoken,
  });
  onSlide(input, () => {
    const value = logarithmic ? Number((10 ** input.valueAsNumber).toPrecision(3)) : input.valueAsNumber;
    attempt(box.input, note, () => onChange(value));
  });

  const caption = h("label", { for: name, title: spoken }, label);
  const element = h(
    "div",
    { class: "slider", "data-controls": name },
    caption,
    input,
    box.input,
    unit && h("span", { class: "unit" }, unit),
    note,
  );
  return {
    element,

    /** @param {number} value */
    set(value) {
      input.value = String(toTrack(value));
      input.setAttribute("aria-valuetext", String(value));
      box.set(value);
    },

    /**
     * Changes its words, and leaves the control itself in place under any pointer.
     * @param {Node[]} newLabel
     * @param {string} newSpoken
     */
    relabel(newLabel, newSpoken) {
      caption.replaceChildren(...newLabel);
      caption.title = newSpoken;
      input.setAttribute("aria-label", newSpoken);
      box.input.setAttribute("aria-label", `${newSpoken}, as a number`);
    },

    /**
     * Colours the track by the outlook that each of its values would give.
     * @param {string} forces
     * @param {import("./bands.js").Knob} knob
     * @param {number} [threshold] the value at which the paper's verdict changes, which gets a tick
     */
    showOutlook(forces, knob, threshold = Infinity) {
      if (element.hidden) return;
      const share = (toTrack(threshold) - min) / (max - min);
      input.style.setProperty("--mark", String(Math.max(-1, Math.min(2, share))));
      input.style.setProperty("--bands", bands(forces, { knob, range, logarithmic }).gradient);
    },
  };
}
