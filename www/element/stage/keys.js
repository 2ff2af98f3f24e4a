/**
 * The picture by keyboard: choose, pick up and move a cell, or use the brush; pan and zoom.
 *
 * In space the arrows turn the view, until Enter has chosen a cell.
 */

/** @import { Stage } from "./stage.js" */

/** @type {Record<string, [number, number]>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** CSS pixels. */
const PAN_STEP = 48;
/** Degrees. */
const TURN_STEP = 10;
const NO_CELLS = "There are no cells.";

/** @param {Stage} stage */
export function bindKeys(stage) {
  const { canvas, hand, brush } = stage;
  /** @type {Record<string, () => void>} */
  const actions = {
    Enter: () => pickUpOrPutDown(stage),
    " ": () => pickUpOrPutDown(stage),
    "+": () => stage.zoom(1),
    "=": () => stage.zoom(1),
    "-": () => stage.zoom(-1),
    0: () => stage.fit(),
  };

  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    if (arrow && event.shiftKey) stage.pan(-PAN_STEP * arrow[0], -PAN_STEP * arrow[1]);
    else if (arrow && brush.isOut) brush.step(arrow);
    else if (arrow && stage.inSpace && hand.cell === undefined) turn(stage, arrow);
    else if (arrow) go(stage, arrow);
    else if (event.key === "Escape" && brush.isOut) brush.take(undefined);
    else if (event.key === "Escape" && hand.cell !== undefined) letBe(stage);
    else if (event.key.toLowerCase() === "c" && stage.ball) toggleCut(stage);
    else if (event.key in actions) actions[event.key]();
    else return;
    event.preventDefault();
  });
  for (const type of ["focus", "keyup", "blur"]) {
    canvas.addEventListener(type, () => stage.element.classList.toggle("by-keys", canvas.matches(":focus-visible")));
  }
  canvas.addEventListener("blur", () => hand.choose(undefined));
}

/** @type {(stage: Stage, direction: [number, number]) => void} */
function turn(stage, [right, down]) {
  stage.turn(TURN_STEP * right, TURN_STEP * down);
  const [across, tilt] = stage.viewer.wholePose().turn.map(Math.round);
  stage.hand.say(
    `Turned ${Math.abs(across)}° ${across < 0 ? "left" : "right"} and ${Math.abs(tilt)}° ${tilt < 0 ? "up" : "down"}.`,
  );
}

/** @param {Stage} stage */
function toggleCut(stage) {
  stage.cut.toggle();
  stage.hand.say(stage.ball?.cut() ? "Cut open." : "Whole.");
}

/** @param {Stage} stage */
function letBe({ hand }) {
  if (hand.holding) hand.takeBack();
  hand.choose(undefined);
}

/**
 * @param {Stage} stage
 * @param {[number, number]} direction
 */
function go(stage, [right, down]) {
  const { hand, viewer } = stage;
  if (hand.holding) {
    const [x, y] = hand.place;
    hand.hold(x + hand.radius * right, y + hand.radius * down);
    hand.say(`Holding a ${hand.name}.`);
  } else {
    hand.choose(hand.cell === undefined ? middleCell(stage) : (viewer.nextCell(hand.cell, right, down) ?? hand.cell));
    if (hand.cell === undefined) return hand.say(NO_CELLS);
    hand.say(`A ${hand.name}. Enter picks it up.`);
  }
  keepInView(stage);
}

/** @param {Stage} stage */
function pickUpOrPutDown(stage) {
  const { hand, brush } = stage;
  if (brush.isOut) {
    brush.strokeTo();
    return brush.lift();
  }
  if (hand.holding) {
    hand.say(`Put down a ${hand.name}.`);
    return hand.release();
  }
  const isFirst = hand.cell === undefined;
  if (isFirst) hand.choose(middleCell(stage));
  if (hand.cell === undefined) return hand.say(NO_CELLS);
  if (isFirst && stage.inSpace) {
    hand.say(`A ${hand.name}. Arrow keys choose another, Enter picks it up, and Escape leaves it.`);
    return keepInView(stage);
  }
  hand.hold(...hand.place);
  hand.say(`Holding a ${hand.name}. Arrow keys move it, Enter puts it down, and Escape puts it back.`);
  keepInView(stage);
}

/** @param {Stage} stage */
function middleCell(stage) {
  return stage.viewer.cellAt(...stage.middle, Infinity);
}

/** @param {Stage} stage */
function keepInView(stage) {
  const [right, down] = stage.hand.place.map((at, axis) => {
    const half = stage.middle[axis];
    const room = Math.max(0, half - stage.hand.radius - 8);
    return Math.max(half - room, Math.min(half + room, at)) - at;
  });
  if (right || down) stage.pan(right, down);
}
