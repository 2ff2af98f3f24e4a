/** All that an element shows, as one value. Undo, Back and a reload each put an earlier one back. */

import { batch } from "@preact/signals-core";

/**
 * @import { Kept } from "../run/kept.js"
 * @import { Choice } from "./choice.js"
 * @import { Experiment } from "./experiment.js"
 * @import { Player } from "./player.js"
 */

/**
 * It holds only what JSON can, and is never altered.
 * @typedef {object} Memento
 * @property {Kept} run
 * @property {Kept} [pinned]
 * @property {boolean} isBeside whether a pinned run's cells are on show
 * @property {Record<string, boolean>} plots the user's own choice
 * @property {number} speed
 * @property {boolean} playing
 * @property {number} [until] the time that it is on its way to
 */

export class Mementos {
  #core;

  /** @param {{experiment: Experiment, player: Player, choice: Choice}} core */
  constructor(core) {
    this.#core = core;
  }

  /** @returns {Memento} */
  take() {
    const { experiment, player, choice } = this.#core;
    const { speed, playing, destination: until } = player;
    const { isBeside, wanted: plots } = choice;
    return { run: experiment.newest.keep(), pinned: experiment.pinned?.keep(), isBeside, plots, speed, playing, until };
  }

  /**
   * The controls follow at once. Resolves when the cells are on show too, and rejects if the value is refused.
   * @param {Memento} memento
   */
  async put({ run, pinned, isBeside, plots, speed, playing, until }) {
    const { experiment, player, choice } = this.#core;
    await batch(() => {
      const done = experiment.restore(run, pinned);
      Object.assign(choice, { isBeside, wanted: plots });
      player.speed = speed;
      if (playing) player.play();
      else if (until === undefined) player.pause();
      else player.goTo(until, done).catch(() => {});
      return done;
    });
  }
}
