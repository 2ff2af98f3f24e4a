import { COLUMNS, matrix, percent } from "./parts.js";

/**
 * @param {number} noise
 * @returns {import("../../cellsort.js").ScenarioInput}
 */
const packed = (noise) => ({
  types: [
    { name: "light", count: 100 },
    { name: "dark", count: 100 },
  ],
  adhesion: matrix(2.2, 1.2, 2.2),
  start: { shape: "lattice", spacing: 21 },
  noise,
});

/** @type {import("./parts.js").Lesson} */
export const jam = {
  id: "jam",
  title: "Why sorting jams",
  story: [
    "The sorting that you saw stopped at small patches. Here the cells start tightly packed, as in a real tissue, " +
      "and like still sticks best to like. Yet after 20 hours they have hardly moved.",
    "Living cells are never still: they ruffle, crawl and jostle. The model adds that as *noise*, small random " +
      "kicks that know nothing of type or direction.",
  ],
  question: "What gets this tissue sorted?",
  choices: ["Waiting five times as long", "Random jostling", "Neither: jostling only mixes things"],
  controls: "noise play reset speed",
  plots: "contacts energy",
  trials: [
    { label: "Still, 20 h", scenario: packed(0), hours: 20 },
    { label: "Still, 100 h", scenario: packed(0), hours: 100 },
    { label: "Jostling, 100 h", scenario: packed(0.05), hours: 100 },
  ],
  columns: [COLUMNS.unlike],
  judge([early, ...later]) {
    const sorted = later.findIndex((run) => Number(run.heterotypic_fraction) < Number(early.heterotypic_fraction) / 2);
    return sorted < 0 ? 2 : sorted;
  },
  finding: ([early, late, jostled]) =>
    `Without noise, ${percent(early.heterotypic_fraction)} of the contacts joined unlike cells after 20 h, and ` +
    `${percent(late.heterotypic_fraction)} after 100 h. With noise it was ${percent(jostled.heterotypic_fraction)}.`,
  explained: 1,
  reason: [
    "To reach its own kind, a cell must first squeeze between its neighbours, against their push. Forces alone only " +
      "take it downhill in energy, so it stays in the nearest dip. The tissue is *jammed*, and time does not help.",
    "A random kick can carry a cell over the hump. Kicks break weak bonds more often than strong ones, so the strong " +
      "ones build up, and order comes out of randomness. Noise is our addition: the paper's model has none.",
  ],
  further: "Is more noise always better? Raise it to 0.2, run your settings, and watch the edge of the tissue.",
  describe: ({ noise }) => `Noise ${noise}, 100 h`,
};
