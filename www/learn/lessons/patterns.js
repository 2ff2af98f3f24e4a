import { adhesions, COLUMNS, matrix, percent } from "./parts.js";

/** @type {import("./parts.js").Lesson} */
export const patterns = {
  id: "patterns",
  title: "Three patterns",
  story: [
    "Mix cells from two embryonic tissues, and they sort themselves out again. Steinberg proposed that they need no " +
      "signal for it, only *differential adhesion*: some pairs of cells stick better than others.",
    "Two types make three kinds of pair: light–light, light–dark and dark–dark. In a random mixture, half of all " +
      "contacts join unlike cells, and half of the cells on the rim of a clump are dark.",
  ],
  question: "Let light–light be the strongest bond, light–dark weaker and dark–dark weakest. Which type ends outside?",
  choices: ["The light cells", "The dark cells", "Both alike"],
  controls: "adhesion play reset shuffle",
  plots: "contacts",
  trials: [
    { label: "Unlike sticks best", scenario: { adhesion: matrix(0.25, 2.5, 0.25) }, hours: 8 },
    { label: "Like sticks best", scenario: { adhesion: matrix(2.5, 0.25, 2.5) }, hours: 8 },
    { label: "Light sticks best", scenario: { adhesion: matrix(2.5, 1, 0.25) }, hours: 8 },
  ],
  columns: [COLUMNS.unlike, { heading: "Dark on the rim", show: (result) => percent(result.rim_share[1]) }],
  judge([, , graded]) {
    const dark = graded.rim_share[1];
    return dark > 0.6 ? 1 : dark < 0.4 ? 0 : 2;
  },
  finding: ([mixed, sorted, graded]) =>
    `Unlike cells made ${percent(mixed.heterotypic_fraction)} of the contacts when they stuck best, and ` +
    `${percent(sorted.heterotypic_fraction)} when like cells did. When light cells stuck best, ` +
    `${percent(graded.rim_share[1])} of the rim was dark.`,
  explained: 1,
  reason: [
    "Strong bonds win the tug of war. If they join unlike cells you get *mixing*. If they join like cells you get " +
      "*sorting* into patches.",
    "In the third run the light cells pull one another into cores. The dark cells hold on to them better than to " +
      "their own kind, and so coat them: *engulfment*. A cell on the rim has the fewest neighbours, so the rim goes " +
      "to the type with the least to lose.",
  ],
  further:
    "Set the sliders so that light cells coat dark ones, and run your settings. Then make all three equal, and run " +
    "your settings again: what pattern is left?",
  describe: (scenario) => `Adhesion ${adhesions(scenario)}${scenario.seed === 1 ? "" : `; seed ${scenario.seed}`}`,
};
