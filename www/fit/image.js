// The card of an image: the nuclei drawn over it, and the controls by which the user corrects how they are found.

import "./image.css";
import { effect, signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { h } from "../dom.js";
import { withCode } from "../element/format.js";
import { wasCancelled } from "../lab/pool.js";
import { button, showing } from "../view.js";
import { isImage } from "./form.js";
import { numberField, selectField } from "./image-fields.js";
import { splitView } from "./image-split.js";
import { Stage } from "./image-stage.js";
import { brief, showFailure } from "./parts.js";
import { ask } from "./reader.js";

/** @typedef {import("./index.js").Shown} Shown */
/** @typedef {import("../generated/lab.js").Picture} Picture */
/** @typedef {import("../generated/lab.js").Seen} Seen */
/** @typedef {{ shown: Shown, picture: Picture, cells: import("../generated/lab.js").Marks[] }} Drawn */

const PLANES = { channels: "channels", slices: "slices in depth", frames: "times" };
/** @type {import("./image-fields.js").Slider} */
const WIDTHS = { min: 3, max: 300, isLogarithmic: true };
const SHARES = { min: 0, max: 1 };

/** @param {Seen} seen */
function described({ is_mask, size: [columns, rows], pixel }) {
  const scale = pixel ? `Its file says that one is ${brief(pixel[0])} µm wide.` : "Its file does not give their size.";
  return `${is_mask ? "A mask" : "An image"} of ${columns}×${rows} pixels. ${scale}`;
}

export class ImageCard {
  element = h("section", { class: "card fit-image", "aria-labelledby": "fit-image-name", hidden: true });
  #drawn = signal(/** @type {Drawn | undefined} */ (undefined));
  /** @type {{ key: string, picture: Picture } | undefined} the last one, which is slow to unpack */
  #kept;
  #failure = h("div", { class: "fit-image-failure", role: "alert" });
  #shown;
  #form;
  #stage;

  /**
   * @param {{ value: Shown | undefined }} shown
   * @param {import("./form.js").ChoiceForm} form
   */
  constructor(shown, form) {
    this.#shown = shown;
    this.#form = form;
    this.#stage = new Stage(form);
    showing(this.element, () => [this.#drawn.value && this.#view(this.#drawn.value), this.#failure]);
    effect(() => {
      const now = shown.value;
      this.element.hidden = !now || !isImage(now.reading);
      showFailure(this.#failure);
      if (now && !this.element.hidden) this.#draw(now).catch(this.#fail);
      else this.#drawn.value = this.#kept = undefined;
    });
  }

  /** @param {unknown} error */
  #fail = (error) => wasCancelled(error) || showFailure(this.#failure, error);

  /** @param {Shown} shown */
  async #draw(shown) {
    const { source, reading } = shown;
    const { settings } = this.#form.choices;
    const isWanted = () => shown === this.#shown.value;
    const { frame, marks } = await ask(isWanted, "image_cells", source.files, settings, reading.file);
    const seen = reading.table?.image;
    const key = JSON.stringify([source.files[reading.file].id, frame, seen?.nuclei, seen?.marker, seen?.is_mask]);
    if (this.#kept?.key !== key + settings.choices.planes) {
      const picture = await ask(isWanted, "image_picture", source.files, settings, reading.file, frame);
      this.#kept = { key: key + settings.choices.planes, picture };
    }
    this.#drawn.value = { shown, picture: this.#kept.picture, cells: marks };
  }

  /** @param {Drawn} drawn */
  #view(drawn) {
    const { source, reading } = drawn.shown;
    const seen = reading.table?.image ?? undefined;
    const problem = reading.problem?.remedy === "image" && reading.problem.message;
    const all = html`<p class="muted">All but the regions hold for every image. Each finds its own automatic values.</p>`;
    return html`
      <h3 id="fit-image-name">${seen && (seen.is_mask ? "The cells of " : "The nuclei in ")}${source.files[reading.file].name}</h3>
      ${this.#stage.view(drawn)}
      <div class="stack">
        ${problem ? html`<p class="note warn" role="alert">${withCode(problem)}</p>` : nothing}
        ${seen && html`<p class="muted">${described(seen)}</p>`}
        <div class="fit-fields">${this.#fields(drawn.picture, seen)}</div>
        ${splitView(reading, this.#form)}${this.#stage.regionsView(drawn.picture)}
        ${this.#isChosen ? html`<div>${button("Back to automatic", () => this.#reset())}</div>` : nothing}
        ${source.files.length > 1 ? all : nothing}
      </div>`;
  }

  static #AUTOMATIC = ["channel", "marker", "nucleus_size", "threshold", "planes", "type_threshold"];

  get #isChosen() {
    return ImageCard.#AUTOMATIC.some((name) => this.#form.choices.chosen[name]);
  }

  async #reset() {
    for (const name of ImageCard.#AUTOMATIC) delete this.#form.choices.chosen[name];
    /** @type {HTMLElement | null} */ (this.element.querySelector("select, input"))?.focus({ preventScroll: true });
    await this.#form.set("channel", "");
  }

  /** @type {(picture: Picture, seen: Seen | undefined) => unknown} */
  #fields({ channels, planes, size }, seen) {
    const form = this.#form;
    const { chosen } = form.choices;
    const each = Object.fromEntries(channels.map((name, index) => [index + 1, name]));
    const pairs = channels.flatMap((first, a) =>
      channels.slice(a + 1).map((second, b) => [`${a + 1}+${a + b + 2}`, `${first} and ${second}, one for each type`]),
    );
    const nuclei = seen?.nuclei.map((index) => channels[index]).join(" and ");
    const marker = seen && (channels[seen.marker ?? -1] ?? (seen.nuclei.length > 1 && !seen.is_mask ? "" : "none"));
    /** @type {(name: string, found?: string) => Record<string, string>} */
    const automatic = (name, found) => ({ "": found && !chosen[name] ? `${found} (auto)` : "automatic" });
    const isSearched = !seen?.is_mask;
    const stains = [automatic("channel", nuclei), each, Object.fromEntries(channels.length <= 4 ? pairs : [])];
    const markers = [automatic("marker", marker), each, { none: "none" }];
    const fields = [
      channels.length > 1 && selectField(form, "channel", "Channel of nuclei", stains),
      channels.length > 1 && selectField(form, "marker", "Marker of types", markers),
      planes && selectField(form, "planes", "The planes are", [automatic("planes", PLANES[planes]), PLANES]),
      size[2] > 1 &&
        numberField(form, "slice_spacing", "Distance between slices, µm", {
          hint: seen?.slice_spacing ? `${brief(seen.slice_spacing)}, from the file` : "not in the file",
        }),
      isSearched && numberField(form, "nucleus_size", "Width of a nucleus, px", { now: seen?.width, slider: WIDTHS }),
      isSearched &&
        numberField(form, "threshold", "Faintest nucleus, as a share of the usual one", {
          now: seen?.threshold,
          slider: SHARES,
        }),
    ];
    return fields.map((field) => field || nothing);
  }
}
