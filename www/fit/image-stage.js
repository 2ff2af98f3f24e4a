// An image with its cells drawn over it, on which the user drags out the regions to leave out.

import { signal } from "@preact/signals-core";
import { html, nothing, svg } from "lit-html";
import { button } from "../view.js";
import { count, swatch } from "./parts.js";

/** @typedef {[x: number, y: number]} Pixel */

/** A drag of fewer pixels of the screen is a click. */
const SHORTEST = 4;
const CORNERS = ["Left", "Top", "Right", "Bottom"];

export class Stage {
  #showsCells = signal(true);
  #isEnlarged = signal(false);
  /** Until it is set, a finger scrolls the page and does not draw. */
  #isMarking = signal(false);
  #drag = signal(/** @type {[from: Pixel, to: Pixel] | undefined} */ (undefined));
  /** The id of the image on show. Each has its own regions. */
  #file = "";
  #form;

  /** @param {import("./form.js").ChoiceForm} form */
  constructor(form) {
    this.#form = form;
  }

  /** The left, top, right and bottom of each. */
  get #regions() {
    this.#form.edits.value;
    const all = this.#form.choices.toldOf(this.#file).leave_out;
    return all ? all.split(";").map((region) => region.split(",").map(Number)) : [];
  }

  set #regions(regions) {
    this.#form.tell(this.#file, "leave_out", regions.join(";"));
  }

  /** @param {number[]} corners any two that are opposite */
  #leaveOut([a, b, c, d]) {
    this.#regions = [...this.#regions, [Math.min(a, c), Math.min(b, d), Math.max(a, c), Math.max(b, d)]];
    this.#isMarking.value = false;
  }

  /** @type {(down: PointerEvent, size: number[]) => void} */
  #startDrag(down, [columns, rows]) {
    if (down.button !== 0 || (down.pointerType === "touch" && !this.#isMarking.value)) return;
    const surface = /** @type {SVGSVGElement} */ (down.currentTarget);
    /** @type {(event: PointerEvent) => Pixel} */
    const pixel = ({ clientX, clientY }) => {
      const { left, top, width, height } = surface.getBoundingClientRect();
      const within = (/** @type {number} */ share, /** @type {number} */ length) =>
        Math.max(0, Math.min(length - 1, Math.floor(share * length)));
      return [within((clientX - left) / width, columns), within((clientY - top) / height, rows)];
    };
    const [from, dragging] = [pixel(down), new AbortController()];
    const end = () => {
      dragging.abort();
      this.#drag.value = undefined;
    };
    const move = (/** @type {PointerEvent} */ event) => {
      this.#drag.value = [from, pixel(event)];
    };
    const release = (/** @type {PointerEvent} */ up) => {
      const sides = [up.clientX - down.clientX, up.clientY - down.clientY];
      if (sides.every((side) => Math.abs(side) >= SHORTEST)) this.#leaveOut([...from, ...pixel(up)]);
      end();
    };
    down.preventDefault();
    addEventListener("pointermove", move, { signal: dragging.signal });
    addEventListener("pointerup", release, { signal: dragging.signal });
    addEventListener("pointercancel", end, { signal: dragging.signal });
    addEventListener("keydown", ({ key }) => key === "Escape" && end(), { signal: dragging.signal });
  }

  /** @param {import("./image.js").Drawn} drawn */
  view({ shown: { source, reading }, picture, cells }) {
    this.#file = source.files[reading.file].id;
    const [[columns, rows, slices], { types, palette, table }] = [picture.size, reading];
    const colour = (/** @type {string | null} */ name) => {
      const own = reading.files[reading.file]?.role?.type ?? name;
      return palette[types.findIndex(([type]) => type === own)] ?? palette[0];
    };
    // A line of no length is a dot, as wide as its stroke.
    const nucleus = table?.image?.width ?? 0;
    const dot = Math.max(0.4 * nucleus, Math.min(0.7 * nucleus, columns / 130), columns / 400);
    const dots = cells.map(
      ({ name, path }) => svg`
        <path d=${path} stroke=${colour(name) === palette[0] ? "#000" : "#fff"} stroke-width=${1.35 * dot}></path>
        <path d=${path} stroke=${colour(name)} stroke-width=${dot}></path>`,
    );
    const boxes = [...this.#regions, ...(this.#drag.value ? [this.#drag.value.flat()] : [])].map(
      ([left, top, right, bottom]) =>
        svg`<path class="fit-region" d="M${left} ${top}H${right}V${bottom}H${left}Z"></path>`,
    );
    const found = cells.reduce((sum, own) => sum + own.count, 0);
    const keys = cells.map(
      ({ name, count: own }) => html`<span>${swatch(colour(name))}${name ?? "Found"}: ${count(own)}</span>`,
    );
    /** @type {(label: string, state: import("@preact/signals-core").Signal<boolean>) => unknown} */
    const toggle = (label, state) => {
      const flip = () => {
        state.value = !state.value;
      };
      return html`<label><input type="checkbox" .checked=${state.value} @change=${flip}> ${label}</label>`;
    };
    const isEnlarged = this.#isEnlarged.value;
    return html`
      <figure>
        <div class="fit-stage" .style=${`--shape:${columns / rows}`} ?data-enlarged=${isEnlarged}
          ?data-marking=${this.#isMarking.value} tabindex=${isEnlarged ? 0 : nothing} role="group" aria-label="The image">
          <svg viewBox="-0.5 -0.5 ${columns} ${rows}" role="img" aria-label="${count(found)} cells over the image"
            @pointerdown=${(/** @type {PointerEvent} */ down) => this.#startDrag(down, picture.size)}>
            <image href=${picture.address} x="-0.5" y="-0.5" width=${picture.covers[0]} height=${picture.covers[1]}></image>
            ${this.#showsCells.value ? dots : nothing}${boxes}
          </svg>
        </div>
        <figcaption class="row">
          ${keys}${slices > 1 ? html`<span class="muted">All ${slices} slices, from above</span>` : nothing}
          <span class="row">${toggle("Dots", this.#showsCells)}${toggle("Enlarge", this.#isEnlarged)}</span>
        </figcaption>
      </figure>`;
  }

  /** @param {import("../generated/lab.js").Picture} picture */
  regionsView({ size: [columns, rows] }) {
    const regions = this.#regions;
    const putBack = (/** @type {number} */ index, /** @type {Event} */ { target }) => {
      /** @type {Element} */ (target).closest(".fit-regions")?.querySelector("summary")?.focus();
      this.#regions = regions.filter((_, own) => own !== index);
    };
    const items = regions.map(
      ([left, top, right, bottom], index) => html`<li>
        Left out: columns ${left} to ${right}, rows ${top} to ${bottom}.
        ${button("Put back", (event) => putBack(index, event), "quiet")}
      </li>`,
    );
    const submit = (/** @type {SubmitEvent} */ event) => {
      const fields = /** @type {HTMLFormElement} */ (event.target);
      event.preventDefault();
      this.#leaveOut(Array.from(fields.querySelectorAll("input"), (box) => box.valueAsNumber));
      fields.reset();
    };
    const toggled = (/** @type {{ target: HTMLDetailsElement }} */ { target }) => {
      this.#isMarking.value = target.open;
    };
    const boxes = CORNERS.map(
      (label, index) =>
        html`<label>${label}<input type="number" required min="0" max=${index % 2 ? rows : columns}></label>`,
    );
    return html`
      <div class="fit-regions">
        <details .open=${this.#isMarking.value} @toggle=${toggled}>
          <summary>Leave out a region</summary>
          <p class="muted">Drag over the image, or type the sides in pixels.</p>
          <form @submit=${submit}>${boxes}<button>Leave out</button></form>
        </details>
        ${items.length ? html`<ul>${items}</ul>` : nothing}
      </div>`;
  }
}
