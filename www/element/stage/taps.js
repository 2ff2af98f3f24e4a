/** Two taps or clicks move a cell, for those who cannot drag: one on the cell, and one where it should go. */

/** @import { Place } from "./pointer.js" */

/** Milliseconds within which a second press usually makes a double click. */
const DOUBLE_CLICK = 350;
/** A second press further away than this, in CSS pixels, makes none. */
const DOUBLE_CLICK_REACH = 24;

/**
 * The tap that moves a cell may turn out to be half of a double click, which only zooms. So a move can be taken back.
 * Running cells would have felt it by then, so among those it also waits.
 * @param {import("./stage.js").Stage} stage
 * @param {import("../interface.js").Context} context
 */
export function twoTaps({ hand, viewer }, { experiment, player, watch, signal }) {
  /** @type {{id: number, place: Place, to: Float64Array, isDone?: boolean, timer?: number, presses: number} | undefined} */
  let move;

  function carryOut() {
    clearTimeout(move?.timer);
    const cell = move && !move.isDone ? experiment.run.roster.ids.indexOf(move.id) : -1;
    if (!move || cell < 0) return;
    hand.choose(cell);
    move.isDone = true;
    hand.holdAt(move.to);
    hand.choose(undefined);
  }

  function forget() {
    clearTimeout(move?.timer);
    move = undefined;
  }
  watch(() => experiment.run, forget);
  signal.addEventListener("abort", forget);

  return {
    /** @param {Place} place of a press that has just begun */
    interrupt([x, y]) {
      if (!move) return;
      const mayDouble = ++move.presses === 1 && Math.hypot(x - move.place[0], y - move.place[1]) < DOUBLE_CLICK_REACH;
      if (mayDouble) return;
      carryOut();
      forget();
    },

    /**
     * @param {Place} place
     * @param {number | undefined} cell the cell that is there
     * @param {boolean} isFinger
     */
    tap(place, cell, isFinger) {
      const [chosen, from] = [hand.cell, hand.point];
      hand.choose(chosen === undefined ? cell : undefined);
      if (hand.cell !== undefined) {
        hand.say(
          isFinger || experiment.run.dimensions > 2
            ? `Drag this cell, or ${isFinger ? "tap" : "click"} where it should go.`
            : "Click where this cell should go, or on the cell again to leave it.",
        );
      } else if (chosen !== undefined && cell !== chosen) {
        move = { id: experiment.run.roster.ids[chosen], place, to: viewer.pointAt(...place, from), presses: 0 };
        if (player.moving) move.timer = window.setTimeout(carryOut, DOUBLE_CLICK);
        else carryOut();
      }
    },

    takeBack() {
      if (move?.isDone) hand.takeBack();
      hand.choose(undefined);
      forget();
    },
  };
}
