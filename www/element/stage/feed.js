/** Keeps a viewer's copy of a run's cells up to date. */

/** @import { Run } from "../run/run.js" */

/**
 * @param {import("#wasm/web").Viewer} viewer
 * @returns {(run: Run) => boolean} hands over what is new, and says whether anything was
 */
export function feeder(viewer) {
  /** @type {Partial<Pick<Run, "roster" | "forces" | "positions">>} */
  let had = {};
  return ({ roster, forces, positions, headings }) => {
    const isAnother = roster !== had.roster || forces !== had.forces;
    const hasMoved = positions !== had.positions;
    if (isAnother) viewer.setRoster(roster.ids, roster.types, roster.scores, forces);
    if (isAnother || hasMoved) viewer.setCells(positions, headings);
    had = { roster, forces, positions };
    return isAnother || hasMoved;
  };
}
