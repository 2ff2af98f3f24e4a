import { alike, COLUMNS, microns } from "./parts.js";

/**
 * @param {string} label
 * @param {number} s
 * @param {number} repulsion
 * @returns {import("./parts.js").Trial}
 */
const trial = (label, s, repulsion) => ({
  label,
  scenario: alike(100, { s, repulsion, start: { shape: "disc", radius: 140, min_gap: 16 } }),
  hours: 8,
});

/** @type {import("./parts.js").Lesson} */
export const nucleus = {
  id: "nucleus",
  title: "Hard or soft nucleus",
  story: [
    "The nucleus is the stiffest part of a cell. Here it is 10 µm wide, and the number *s* says how it takes being " +
      "squeezed. A small s is a hard nucleus, which pushes back ever more fiercely. A large s is a soft one, " +
      "which gives way.",
    "Compare a soft nucleus (s = 1.75) with a hard one (s = 0.25), in a healthy colony (repulsion 100) and in a " +
      "collapsing one (repulsion 10).",
  ],
  question: "In which colony does a harder nucleus change the spacing of the cells?",
  choices: ["In both", "Only in the healthy one", "Only in the collapsing one", "In neither"],
  controls: "s repulsion play reset",
  plots: "force spacing",
  trials: [
    trial("Healthy, soft", 1.75, 100),
    trial("Healthy, hard", 0.25, 100),
    trial("Collapsing, soft", 1.75, 10),
    trial("Collapsing, hard", 0.25, 10),
  ],
  columns: [COLUMNS.gap, COLUMNS.width],
  judge(results) {
    const [healthy, collapsing] = [0, 2].map(
      (i) => Math.abs(Number(results[i].d_min) - Number(results[i + 1].d_min)) > 0.5,
    );
    return (healthy ? 0 : 2) + (collapsing ? 0 : 1);
  },
  finding: ([soft, hard, softCrushed, hardCrushed]) =>
    `In the healthy colony the closest pair was ${microns(soft.d_min)} apart with soft nuclei, and ` +
    `${microns(hard.d_min)} with hard ones. In the collapsing colony it was ${microns(softCrushed.d_min)} and ` +
    `${microns(hardCrushed.d_min)}.`,
  explained: 2,
  reason: [
    "s shapes the force only where two nuclei overlap, at less than 10 µm. In the healthy colony that never " +
      "happens, so the two runs are the same to the last digit. In the collapse, hard nuclei hold the cells further " +
      "apart, though they still overlap.",
    "This matters for experiments: a picture of a healthy colony cannot tell you how stiff its nuclei are.",
  ],
  further: "Move s and watch the force chart. Which part of the curve moves, and which part never does?",
  describe: ({ repulsion, s }) => `Repulsion ${repulsion}, s = ${s}`,
};
