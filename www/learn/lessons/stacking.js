import { alike, COLUMNS, microns, NUCLEUS } from "./parts.js";

/** @type {import("../../cellsort.js").Start} */
const HEAP = { shape: "disc", radius: 40 };

/** @type {import("./parts.js").Lesson} */
export const stacking = {
  id: "stacking",
  title: "Where the rule fails",
  story: [
    "The paper's rule says that a tissue does not collapse if repulsion over adhesion exceeds F*. For the softest nucleus, " +
      "s = 2, F* is 38.4. So a ratio of 40 passes, as it does for a firmer nucleus with s = 1.",
    "A good way to test a rule is to be unkind to it. Drop 100 cells in a heap only four cells wide.",
  ],
  question: "Both kinds of cell pass the rule. Which heaps spread out until no nuclei overlap?",
  choices: ["Both, as the rule says", "Only the firm cells", "Only the soft cells", "Neither"],
  controls: "verdict s repulsion play reset",
  plots: "force spacing",
  trials: [
    { label: "Firm, in a heap", scenario: alike(100, { s: 1, repulsion: 40, start: HEAP }), hours: 2 },
    { label: "Soft, in a heap", scenario: alike(100, { s: 2, repulsion: 40, start: HEAP }), hours: 2 },
    {
      label: "Soft, laid out",
      scenario: alike(100, { s: 2, repulsion: 40, start: { shape: "lattice", spacing: 21 } }),
      hours: 2,
    },
  ],
  columns: [COLUMNS.gap, COLUMNS.width, COLUMNS.verdict],
  judge: ([firm, soft]) => (Number(firm.d_min) > NUCLEUS ? 0 : 2) + (Number(soft.d_min) > NUCLEUS ? 0 : 1),
  finding: ([firm, soft, laidOut]) =>
    `From the heap, the closest firm cells ended ${microns(firm.d_min)} apart, and the closest soft ones ` +
    `${microns(soft.d_min)}. The same soft cells, laid out with room, stayed ${microns(laidOut.d_min)} apart.`,
  explained: 1,
  reason: [
    "The push of a very soft nucleus fades away as two cells merge. Once cells lie on top of each other, the " +
      "surrounding cells keep them there. The colony becomes a crystal of *stacks*.",
    "The rule weighs push against pull for cells that are smeared out evenly, so it misses stacks. Failing it " +
      "means collapse in a large enough colony; passing it is no promise. The outlook is borderline where stacks " +
      "can grow without end. Beyond that it is spaced, but only for cells that start apart: a soft heap can stay stuck.",
  ],
  further: "Can repulsion 100 part the soft heap? Can a smaller s? Set the sliders, and run your settings on the heap.",
  describe: ({ repulsion, s, start }) =>
    `Repulsion ${repulsion}, s = ${s}, ${start.shape === HEAP.shape ? "in a heap" : "laid out"}`,
  ownStart: () => HEAP,
};
