import { alike, microns } from "./parts.js";

/**
 * @param {number} distance
 * @param {number} adhesion
 */
const apart = (distance, adhesion) =>
  alike(2, {
    adhesion: [[adhesion]],
    start: { shape: "cells", x: [-distance / 2, distance / 2], y: [0, 0], type: [0, 0] },
  });

/** @type {import("./parts.js").Lesson} */
export const pair = {
  id: "pair",
  title: "Two cells",
  story: [
    "A cell reaches out with thin protrusions, grips a neighbour with cadherins, and pulls. That is *adhesion*. " +
      "But a cell also takes up room, and pushes back when it is squeezed. That is *repulsion*.",
    "Each cell here is 20 µm wide and can reach another whose centre is up to 60 µm away. " +
      "The force chart shows a pull above zero and a push below it.",
  ],
  question: "Two cells start 45 µm apart, and come together. If they are three times as sticky, where do they stop?",
  choices: ["Closer: pressed into each other", "At the same distance", "Further apart"],
  controls: "adhesion play reset",
  plots: "force spacing",
  trials: [
    { label: "Adhesion 1", scenario: apart(45, 1), hours: 8 },
    { label: "Adhesion 3", scenario: apart(45, 3), hours: 8 },
    { label: "Start squeezed", scenario: apart(8, 1), hours: 8 },
  ],
  columns: [{ heading: "Centre to centre", show: (result) => microns(result.d_min) }],
  judge([weak, strong]) {
    const change = Number(strong.d_min) - Number(weak.d_min);
    return Math.abs(change) < 0.5 ? 1 : change < 0 ? 0 : 2;
  },
  finding: ([weak, strong, squeezed]) =>
    `The pair stopped ${microns(weak.d_min)} apart at adhesion 1, and ${microns(strong.d_min)} apart at adhesion 3. ` +
    `The pair that began only 8 µm apart ended at ${microns(squeezed.d_min)}.`,
  explained: 1,
  reason: [
    "Cells creep through their surroundings, so they stop as soon as the force does. The pull fades to nothing just " +
      "as the two touch, and the push only begins there. Stickier cells arrive sooner, at the same place.",
    "So two cells alone never squash each other. That takes a crowd.",
  ],
  further: "Drag one cell more than 60 µm from the other, and run your settings. Does any adhesion bring it back?",
  describe({ adhesion, start }) {
    const { x, y } = /** @type {{x: number[], y: number[]}} */ (start);
    return `Adhesion ${adhesion[0][0]}, from ${microns(Math.hypot(x[1] - x[0], y[1] - y[0]))} apart`;
  },
  ownStart: (present) => (present.shape === "cells" ? { ...present, run: undefined } : present),
};
