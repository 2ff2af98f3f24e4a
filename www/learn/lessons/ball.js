import { alike, COLUMNS, microns } from "./parts.js";

/** @type {(cells: number, dimensions: number | undefined) => string} */
const tissue = (cells, dimensions) => `${cells} cells in a ${dimensions === 3 ? "ball" : "dish"}`;

/** @type {(cells: number, dimensions: 2 | 3) => import("./parts.js").Trial} */
const trial = (cells, dimensions) => ({
  label: tissue(cells, dimensions),
  scenario: alike(cells, { dimensions, repulsion: 40, start: { shape: "lattice", spacing: 21 } }),
  hours: 0.5,
});

/** @type {import("./parts.js").Lesson} */
export const ball = {
  id: "ball",
  title: "From dish to ball",
  story: [
    "So far the cells have lain flat in a dish. In the laboratory they are often sorted in a hanging drop, where they " +
      "gather into a ball, or *spheroid*.",
    "Take cells whose repulsion is 40 times their adhesion, as in the sorting experiment. In a dish, that keeps their " +
      "nuclei apart, however many they are. Now pack the very same cells into a small ball, and into a large one.",
  ],
  question: "Will forces that hold in a dish hold in a ball?",
  choices: ["Yes, in both balls", "Only in the small ball", "Only in the large ball", "In neither ball"],
  controls: "verdict repulsion play reset",
  plots: "overlaps spacing",
  trials: [trial(400, 2), trial(20, 3), trial(400, 3)],
  columns: [
    { heading: "Overlapping nuclei", show: (result) => String(Number(result.overlapping)) },
    COLUMNS.gap,
    COLUMNS.verdict,
  ],
  judge: ([, small, large]) => (small.overlapping > 0 ? 2 : 0) + (large.overlapping > 0 ? 1 : 0),
  finding: ([dish, small, large]) =>
    `In the dish, ${dish.overlapping} of ${dish.cells} nuclei overlapped another. In the small ball it was ` +
    `${small.overlapping} of ${small.cells}, and in the large one ${large.overlapping} of ${large.cells}, which ended ` +
    `${microns(large.d_max)} wide. The critical ratio F* is ${dish.stability.f_star.toFixed(1)} in a dish, and ` +
    `${large.stability.f_star.toFixed(0)} in a ball.`,
  explained: 1,
  reason: [
    "A packed cell is pushed by the cells that it touches: 6 in a dish, and 12 in a ball. But it is pulled by all " +
      "those within reach: 30 in a dish, and 140 in a ball. So those that push double, while those that pull grow " +
      "more than fourfold, and squeezing brings ever more cells within reach.",
    "The small ball is not H-stable either. It just has too few cells to crush itself. So a model that works in a " +
      "dish, or with a handful of cells, must be tested again before it is trusted with a spheroid.",
  ],
  further:
    "How much repulsion does the large ball need? Run your settings at 70. Then raise repulsion until the verdict " +
    "flips, and run them again.",
  describe: ({ repulsion, types, dimensions }) => `Repulsion ${repulsion}, ${tissue(types[0].count, dimensions)}`,
};
