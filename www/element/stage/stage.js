/** The canvas of cells, and what lies over it: legend, scale bar, zoom buttons and messages. */

import { dequal } from "dequal/lite";
import { html, noChange, nothing } from "lit-html";
import { Viewer } from "#wasm/web";
import { h } from "../../dom.js";
import { length, setText, withCode } from "../format.js";
import { watchSize } from "../host/size.js";
import { iconButton } from "../icons.js";
import { lossLine } from "../timeline/undo.js";
import { Brush } from "./brush.js";
import { cutControl } from "./cut.js";
import { feeder } from "./feed.js";
import { Hand } from "./hand.js";
import { bindKeys } from "./keys.js";
import { keysOf, legend } from "./legend.js";
import { bindPointer } from "./pointer.js";
import { spots } from "./spots.js";
import { twin } from "./twin.js";

/**
 * @import { Context } from "../interface.js"
 * @import { Sight } from "../run/kept.js"
 */

/** The share of the way that the camera glides in a frame, when the cells leave the view. */
const GLIDE = 0.12;
const ZOOM_STEP = 1.5;
/** The degrees that a ball turns, when it is dragged across the shorter side of the picture. */
const SWEEP = 150;

export class Stage {
  viewer = new Viewer();
  canvas = h("canvas", {
    tabindex: 0,
    role: "application",
    "aria-roledescription": "picture",
    "aria-label": "Cells",
    "aria-describedby": "description hint",
  });
  /** In CSS pixels. An element that has never been shown has this size. */
  size = { width: 640, height: 480, ratio: 1 };
  hand;
  brush;
  cut;
  element;

  #context;
  #twin;
  #spots;
  #scaleBar = h("div", { class: "scale-bar" });
  #overlapKey = h("li", { hidden: true }, h("i", { class: "overlap" }), "nuclei overlap");
  #feed = feeder(this.viewer);
  /** Whether the viewer has cells that the camera has not followed yet. */
  #behind = false;
  /** @type {Sight | undefined} the view that it last told the run of */
  #told;
  /** @type {Sight | undefined} the one that the run came with, until the user moves it */
  #given;

  /** @param {Context} context */
  constructor(context) {
    const { experiment, player, look, view, watch, signal } = context;
    this.#context = context;
    this.hand = new Hand(context, this);
    this.brush = new Brush(context, this);
    this.#twin = twin(context, this);
    this.#spots = spots(context, this);
    this.cut = cutControl(context, this);
    const picture = h("div", { class: "picture" }, this.canvas, this.#spots.element, this.hand.ring, this.brush.ring);
    const chips = [this.cut.element, view(() => this.#restoreButton()), this.brush.chip, view(() => lossLine(context))];
    const corner = h("div", { class: "corner" }, chips, this.hand.hint);
    const keys = view(() => legend("Cell types", keysOf(experiment.newest), this.#overlapKey));
    const messages = view(() => notices(experiment), true);
    const overlays = [this.#twin.bar, keys, this.#scaleBar, corner, view(() => this.#zoomButtons()), messages];
    this.element = h("div", { class: "stage" }, h("div", { class: "pictures" }, picture, this.#twin.element), overlays);

    this.viewer.resize(this.size.width, this.size.height);
    // At once, since the viewer finds cells by their places in the roster.
    watch(
      () => experiment.run.roster,
      () => this.#takeCells(),
    );
    watch(
      () => experiment.run,
      () => {
        this.viewer.forgetMoves();
        this.#show(experiment.run.view);
      },
    );
    watch(
      () => experiment.run.view,
      (view) => view === this.#told || this.#show(view),
    );
    watch(
      () => [experiment.run.positions, experiment.run.forces, look.palette, player.moving],
      () => this.redraw(),
    );
    watch(
      () => this.inSpace,
      (inSpace) => {
        picture.classList.toggle("space", inSpace);
        this.hand.say("");
      },
    );
    watchSize(picture, signal, (size) => this.#resize(size));
    bindPointer(this, context);
    bindKeys(this);
    signal.addEventListener("abort", () => this.viewer.free());
  }

  /** The radius of a cell of the scenario's own diameter, in CSS pixels. */
  get radius() {
    return 0.5 * this.#context.experiment.run.present.diameter * this.viewer.scale();
  }

  get inSpace() {
    return this.#context.experiment.run.dimensions > 2;
  }

  /** The viewer whose cells are in space, if any are: the live ones, or else the pinned ones beside them. */
  get ball() {
    return this.inSpace ? this.viewer : this.#twin.ball();
  }

  /** @returns {[number, number]} */
  get middle() {
    return [this.size.width / 2, this.size.height / 2];
  }

  /** @returns {import("../../cellsort.js").View} */
  view() {
    // Out of sight nothing is drawn, so the camera may have some catching up to do.
    this.#takeCells();
    this.#twin.share();
    if (this.#behind) this.#follow(1);
    const { width, height } = this.size;
    const [x, y] = this.viewer.view();
    const span = Math.min(width, height) / this.viewer.scale();
    const pose = this.ball && { pose: this.ball.wholePose() };
    return { centre: [x, y], span, size: [width, height], dark: this.#context.look.isDark, ...pose };
  }

  /**
   * @param {number} steps how many times to zoom in; negative for out
   * @param {[number, number]} pivot
   */
  zoom(steps, pivot = this.middle) {
    this.viewer.zoom(ZOOM_STEP ** steps, ...pivot);
    this.#moved();
  }

  /** @type {(right: number, down: number) => void} */
  pan(right, down) {
    this.viewer.pan(right, down);
    this.#moved();
  }

  /**
   * Swings the near side of a ball by so many degrees. A script can turn it by the arrow keys, or by the `view` attribute.
   * @type {(right: number, down: number) => void}
   */
  turn(right, down) {
    this.viewer.turn(right, down);
    this.#moved();
  }

  /**
   * The same, as a pointer does that goes from one place to another.
   * @type {(from: number[], to: number[]) => void}
   */
  drag([x, y], [u, v]) {
    const degrees = SWEEP / Math.min(this.size.width, this.size.height);
    this.turn(degrees * (u - x), degrees * (v - y));
  }

  /** @param {Sight["pose"]} pose */
  setPose(pose = {}) {
    this.viewer.setPose(JSON.stringify(pose));
    this.#moved();
  }

  fit() {
    this.#show({ pose: this.viewer.pose() });
  }

  redraw() {
    this.#context.frames.soon(this.#draw);
  }

  /**
   * Draws on a canvas of the picture's size, and says whether any nuclei in view overlap.
   * @type {(viewer: Viewer, canvas: HTMLCanvasElement) => boolean}
   */
  paint(viewer, canvas) {
    const [{ ratio }, context] = [this.size, canvas.getContext("2d", { alpha: false })];
    const [width, height] = [this.size.width, this.size.height].map((side) => Math.round(side * ratio));
    if (width !== canvas.width || height !== canvas.height) Object.assign(canvas, { width, height });
    return Boolean(context && viewer.draw(context, ratio, this.#context.look.palette));
  }

  /** @type {(ring: HTMLElement, place: number[], radius: number) => void} */
  placeRing(ring, [x, y], radius) {
    ring.style.cssText = `width: ${2 * radius}px; height: ${2 * radius}px; translate: ${x - radius}px ${y - radius}px`;
  }

  #draw = () => {
    const { experiment, player } = this.#context;
    if (!experiment.started) return;
    this.#takeCells();
    if (this.hand.holding) {
      this.viewer.showAt(this.hand.cell ?? 0, this.hand.point);
      // The viewer's copy is now out of true.
      this.#feed = feeder(this.viewer);
    }
    this.#twin.share();
    this.#follow(player.moving ? GLIDE : 1);

    const overlap = this.paint(this.viewer, this.canvas);
    if (this.#overlapKey.hidden === overlap) this.#overlapKey.hidden = !overlap;

    const bar = this.viewer.scaleBar();
    setText(this.#scaleBar, length(bar));
    this.#scaleBar.style.width = `${(bar * this.viewer.scale()).toFixed(1)}px`;
    for (const part of [this.hand, this.brush, this.#spots, this.#twin, this.cut]) part.draw();
  };

  /** Whether a pointer is at work, under which the view stands still. */
  get #isInUse() {
    return this.hand.holding || this.brush.isStroking || this.#spots.isDragging();
  }

  #takeCells() {
    this.viewer.setSteady(this.#isInUse);
    if (this.#feed(this.#context.experiment.run)) this.#behind = true;
  }

  /** @param {Sight | undefined} view without one, it fits the cells */
  #show(view) {
    this.#takeCells();
    this.viewer.setPose(JSON.stringify(view?.pose ?? {}));
    this.#twin.share();
    if (view?.centre && view.span) this.viewer.show(view.centre[0], view.centre[1], view.span, Boolean(view.follows));
    else this.viewer.fit();
    this.#moved(view);
  }

  /** @param {Sight} [given] */
  #moved(given) {
    this.#given = given;
    this.#tell();
    this.redraw();
  }

  #tell() {
    const [{ experiment }, [x, y, span]] = [this.#context, this.viewer.view()];
    /** @type {Sight} */
    const view = { centre: [x, y], span, follows: this.viewer.follows(), size: [this.size.width, this.size.height] };
    const pose = this.viewer.pose();
    if (Object.keys(pose).length > 0) view.pose = pose;
    if (!experiment.started || (experiment.run.view === this.#told && dequal(view, this.#told))) return;
    experiment.run.view = this.#told = view;
  }

  /** @param {number} share of the way */
  #follow(share) {
    if (this.#isInUse) return;
    // The cells are not yet those that the view was for.
    if (this.#context.experiment.run.seeking) return;
    this.viewer.follow(share);
    this.#behind = false;
    this.#tell();
  }

  /** @param {import("../host/size.js").Size} size */
  #resize(size) {
    if (size.width < 1 || size.height < 1) return;
    this.size = size;
    this.#twin.share();
    this.viewer.resize(size.width, size.height);
    // After a reload, the picture comes to its size only after its view is put back.
    if (this.#given?.follows && dequal(this.#given.size, [size.width, size.height])) this.#show(this.#given);
    // At once: by the next frame the old picture would have been seen stretched.
    this.#draw();
  }

  #zoomButtons() {
    return html`<div class="zoom" data-controls="zoom">
      ${iconButton("plus", "Zoom in", () => this.zoom(1))}${iconButton("minus", "Zoom out", () => this.zoom(-1))}
      ${iconButton("fit", "Fit to view", () => this.fit())}
    </div>`;
  }

  /** It shows only while there is something to restore. */
  #restoreButton() {
    const { experiment, given } = this.#context;
    // Cells that are being placed may be the host's own.
    if (experiment.arriving) return noChange;
    if (!(given.offered && given.departed)) return nothing;
    const restore = () => {
      this.canvas.focus({ preventScroll: true });
      given.restore();
    };
    return html`<button type="button" class="restore" title="Start again with the settings that this page came with"
      @click=${restore}>Restore settings</button>`;
  }
}

/**
 * What went wrong, a warning, or that the cells are still being placed or computed.
 * @param {Context["experiment"]} experiment
 */
function notices(experiment) {
  const { message, arriving, shown } = experiment;
  const dismiss = () => Object.assign(experiment, { message: undefined });
  return html`<div class="notices">
    <div class="problem note bar ${message?.problem ? "bad" : ""}" ?hidden=${!message}>
      <span role="alert">${withCode(message?.text ?? "")}</span>
      ${iconButton("close", "Dismiss", dismiss, { look: "quiet" })}
    </div>
    <div class="placing note" ?hidden=${!(arriving || shown?.seeking)}>
      ${arriving ? "Placing the cells…" : `Computing that moment… ${Math.floor(100 * (shown?.progress ?? 0))}%`}
    </div>
  </div>`;
}
