/**
 * The picture by mouse, pen and touch: drag a cell, paint, turn, pan, pinch and zoom.
 *
 * A mouse drags at once. A finger's swipe belongs to the page, so a finger drags only a cell that it has picked up, by a
 * press that lingers or by a tap.
 *
 * A ball fills the view with cells, so in space a drag turns it, and a mouse too must first pick a cell up by a click. A
 * finger turns it if it sets out sideways.
 */

import { twoTaps } from "./taps.js";

/**
 * @import { Stage } from "./stage.js"
 * @typedef {[number, number]} Place
 */

/** How far a press may stray and still be a tap, and by how much it may miss a cell, in CSS pixels. */
const MOUSE = { slop: 4, miss: 2 };
const FINGER = { slop: 10, miss: 12 };
/** Milliseconds after which a finger at rest picks a cell up. */
const LINGER = 350;
/** Cells of a smaller radius cannot be aimed at, so a mouse's drag on them pans. */
const LEAST_RADIUS = 2.5;

/**
 * @typedef {object} Press
 * @property {Place} from
 * @property {number | undefined} id that of the cell that is there. Its index may change before the press ends
 * @property {boolean} isFinger
 * @property {boolean} ours whether its moves are for the picture, and not for the page
 * @property {boolean} [paints]
 * @property {boolean} [turns]
 * @property {boolean} [moved]
 * @property {boolean} [lingered]
 */

/**
 * @param {Stage} stage
 * @param {import("../interface.js").Context} context
 */
export function bindPointer(stage, context) {
  const { canvas, hand, brush } = stage;
  const taps = twoTaps(stage, context);
  /** @type {Map<number, Place>} */
  const pointers = new Map();
  /** @type {Press | undefined} */
  let press;
  const ids = () => context.experiment.run.roster.ids;
  /** @param {Press} pressed */
  function cellOf({ id }) {
    const cell = id === undefined ? -1 : ids().indexOf(id);
    return cell < 0 ? undefined : cell;
  }

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button > 1) return;
    const [from, isFinger] = [placeOf(stage, event), event.pointerType !== "mouse"];
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, from);
    taps.interrupt(from);
    if (pointers.size > 1 || event.shiftKey || event.button === 1) {
      hand.choose(undefined);
      brush.lift();
      press = { from, id: undefined, isFinger, ours: true, moved: pointers.size > 1 };
      return;
    }
    if (brush.isOut) {
      press = { from, id: undefined, isFinger, ours: true, paints: true };
      // A finger may be the first of a pinch.
      return isFinger ? undefined : brush.strokeTo(from);
    }
    const { miss } = isFinger ? FINGER : MOUSE;
    const onChosen =
      (isFinger || stage.inSpace) && hand.cell !== undefined && distance(hand.place, from) < hand.radius + miss;
    const cell = onChosen ? hand.cell : cellAt(stage, from, isFinger);
    press = { from, id: cell === undefined ? cell : ids()[cell], isFinger, ours: !isFinger || onChosen };
    press.turns = stage.inSpace && !onChosen;
    if (!press.ours && cell !== undefined) setTimeout(linger, LINGER, press);
  });

  /** @param {Press} pressed */
  function linger(pressed) {
    if (press !== pressed || press.moved || context.signal.aborted || cellOf(press) === undefined) return;
    Object.assign(press, { ours: true, lingered: true, turns: false });
    hand.choose(cellOf(press));
    hand.say("Drag this cell, or tap where it should go.");
  }

  canvas.addEventListener("pointermove", (event) => {
    const [before, now] = [pointers.get(event.pointerId), placeOf(stage, event)];
    if (brush.isOut) brush.hover(now);
    if (!before || !press)
      return void canvas.classList.toggle("over-cell", !stage.inSpace && cellAt(stage, now, false) !== undefined);
    // Slides would take a finger's drag for a swipe.
    if (press.ours) event.stopPropagation();
    if (!press.moved && distance(press.from, now) < (press.isFinger ? FINGER : MOUSE).slop) return;
    if (!press.moved) hand.choose(press.ours && !press.turns ? cellOf(press) : undefined);
    if (!press.moved && press.turns && isSideways(press.from, now)) press.ours = true;
    press.moved = true;
    pointers.set(event.pointerId, now);
    const other = [...pointers.values()].find((place) => place !== now);
    if (other) pinch(stage, other, before, now);
    else if (press.paints) for (const place of [before, now]) brush.strokeTo(withinPicture(stage, place, stage.radius));
    else if (press.ours && press.turns) stage.drag(before, now);
    else if (press.ours && press.id !== undefined) hand.hold(...withinPicture(stage, now, hand.radius));
    else if (press.ours) stage.pan(now[0] - before[0], now[1] - before[1]);
  });

  /** @param {PointerEvent} event */
  function lift(event) {
    if (!pointers.delete(event.pointerId) || pointers.size > 0 || !press) return;
    if (press.paints && event.type === "pointerup" && !brush.isStroking) brush.strokeTo(press.from);
    if (brush.isOut) brush.lift();
    else if (event.type !== "pointerup" || press.moved) hand.choose(undefined);
    else if (!press.lingered) taps.tap(press.from, cellOf(press), press.isFinger);
    press = undefined;
  }
  for (const type of /** @type {const} */ (["pointerup", "pointercancel", "lostpointercapture"])) {
    canvas.addEventListener(type, lift);
  }

  /** @param {TouchEvent} event */
  function claimTouch(event) {
    if (!press?.ours) return;
    event.stopPropagation();
    if (event.cancelable) event.preventDefault();
  }
  canvas.addEventListener("touchmove", claimTouch, { passive: false });
  canvas.addEventListener("pointerleave", () => brush.hover(undefined));
  canvas.addEventListener("contextmenu", (event) => press?.lingered && event.preventDefault());
  canvas.addEventListener("wheel", (event) => wheel(stage, event), { passive: false });
  canvas.addEventListener("dblclick", (event) => {
    if (brush.isOut) return;
    taps.takeBack();
    stage.zoom(1, placeOf(stage, event));
  });
}

/**
 * Lets a drag turn the view from another canvas, on which nothing else can be done.
 * @param {Stage} stage
 * @param {HTMLCanvasElement} canvas
 * @param {() => unknown} canTurn
 */
export function bindTurning(stage, canvas, canTurn) {
  /** @type {{at: Place, ours: boolean} | undefined} */
  let drag;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button > 0 || !event.isPrimary || !canTurn()) return;
    canvas.setPointerCapture(event.pointerId);
    drag = { at: placeOf(stage, event), ours: event.pointerType === "mouse" };
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!drag || !event.isPrimary) return;
    const at = placeOf(stage, event);
    if (!drag.ours && !(distance(drag.at, at) >= FINGER.slop && isSideways(drag.at, at))) return;
    event.stopPropagation();
    stage.drag(drag.at, at);
    drag = { at, ours: true };
  });
  canvas.addEventListener("touchmove", (event) => drag?.ours && event.stopPropagation(), { passive: true });
  canvas.addEventListener("lostpointercapture", () => (drag = undefined));
}

/**
 * @param {Stage} stage
 * @param {Place} still the finger that has not moved
 * @param {Place} before
 * @param {Place} now
 */
function pinch(stage, still, before, now) {
  const factor = Math.max(1, distance(still, now)) / Math.max(1, distance(still, before));
  stage.viewer.zoom(factor, (still[0] + before[0]) / 2, (still[1] + before[1]) / 2);
  stage.pan((now[0] - before[0]) / 2, (now[1] - before[1]) / 2);
}

/**
 * The wheel zooms only where it could not be meant for the page: with Ctrl, as a pinch on a touchpad
 * sends it, after a click on the picture, or if the page has nothing to scroll.
 * @param {Stage} stage
 * @param {WheelEvent} event
 */
function wheel(stage, event) {
  const pageScrolls = window !== top || document.documentElement.scrollHeight > innerHeight + 1;
  if (pageScrolls && !event.ctrlKey && !event.metaKey && !stage.canvas.matches(":focus")) return;
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
  stage.zoom(Math.max(-0.6, Math.min(0.6, -pixels / (event.ctrlKey ? 40 : 200))), placeOf(stage, event));
}

/**
 * In the picture's own CSS pixels, even if the host has scaled it, as slides do.
 * @param {Stage} stage
 * @param {MouseEvent} event
 * @returns {Place}
 */
export function placeOf({ canvas, size }, { clientX, clientY }) {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  return [((clientX - left) * size.width) / width, ((clientY - top) * size.height) / height];
}

/**
 * The nearest place at which a cell of this radius still shows whole.
 * @type {(stage: Stage, place: Place, radius: number) => Place}
 */
function withinPicture({ size }, [x, y], radius) {
  /** @type {(at: number, side: number) => number} */
  const within = (at, side) => Math.max(Math.min(radius + 2, side / 2), Math.min(at, side - radius - 2));
  return [within(x, size.width), within(y, size.height)];
}

/** @type {(stage: Stage, place: Place, isFinger: boolean) => number | undefined} */
function cellAt({ viewer }, place, isFinger) {
  const cell = viewer.cellAt(...place, (isFinger ? FINGER : MOUSE).miss);
  return cell !== undefined && (isFinger || viewer.circleOf(cell)[2] >= LEAST_RADIUS) ? cell : undefined;
}

/** @type {(from: number[], to: number[]) => boolean} */
const isSideways = ([x, y], [u, v]) => Math.abs(u - x) > Math.abs(v - y);

/** @type {(a: number[], b: ArrayLike<number>) => number} */
export function distance(a, b) {
  return Math.hypot(...a.map((at, axis) => at - b[axis]));
}
