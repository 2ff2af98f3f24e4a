// The one thing that a picture cannot tell, and that the user may know.

import { h } from "../dom.js";

export class RimQuestion {
  #yes = h("input", { type: "radio", name: "fit-rim" });
  #no = h("input", { type: "radio", name: "fit-rim" });
  element = h(
    "fieldset",
    { class: "fit-rim", hidden: true },
    h("legend", {}, "Is the edge of these cells a free rim?"),
    h("label", {}, this.#no, "No, or not sure"),
    h("label", {}, this.#yes, "Yes"),
    h("p", { class: "muted" }, "A free rim narrows the intervals. A wall, a micropattern, a mask or a crop is none."),
  );

  /** @param {(isFree: boolean) => void} onAnswer */
  constructor(onAnswer) {
    this.element.addEventListener("change", () => onAnswer(this.#yes.checked));
  }

  /**
   * @param {boolean} isFree
   * @param {boolean} matters whether there are intervals to narrow. A yes can always be taken back
   */
  show(isFree, matters) {
    (isFree ? this.#yes : this.#no).checked = true;
    this.element.hidden = !(isFree || matters);
  }
}
