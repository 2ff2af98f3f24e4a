import { adhesions, COLUMNS, matrix, percent } from "./parts.js";

/**
 * @param {import("../../cellsort.js").Start} start
 * @returns {import("../../cellsort.js").ScenarioInput}
 */
const from = (start) => ({
  types: [
    { name: "light", count: 60 },
    { name: "dark", count: 90 },
  ],
  adhesion: matrix(2.6, 1.4, 1.1),
  start,
  noise: 0.045,
});

const TRIALS = [
  { label: "Mixed", scenario: from({ shape: "lattice", spacing: 21 }), hours: 300 },
  { label: "Side by side", scenario: from({ shape: "aggregates", spacing: 21 }), hours: 300 },
  { label: "Inside out", scenario: from({ shape: "shell", spacing: 21, core: 1 }), hours: 300 },
];

/** @param {import("./parts.js").Result} result */
const darkOutside = (result) => result.outline_share[1];

/** @type {import("./parts.js").Lesson} */
export const steinberg = {
  id: "steinberg",
  title: "Steinberg's test",
  story: [
    "A mixture that sorts into a core and a shell might be following instructions, such as a signal from its " +
      "centre. Steinberg saw a way to tell. If cells only seek their strongest bonds, the end is an *equilibrium*, " +
      "and should not depend on how they start.",
    "So he also put two pure pieces of tissue side by side. Here the light cells stick best, and you can try a third " +
      "start too: inside out, with the dark cells in the middle.",
  ],
  question: "From a mixture, the dark cells end outside. What becomes of two touching aggregates?",
  choices: ["They stay side by side", "The dark one wraps the light one", "The light one wraps the dark one"],
  controls: "adhesion play reset speed timeline",
  plots: "outline clusters",
  trials: TRIALS,
  columns: [{ heading: "Dark on the outline", show: (result) => percent(darkOutside(result)) }, COLUMNS.unlike],
  judge: ([, touching]) => (darkOutside(touching) > 0.8 ? 1 : darkOutside(touching) < 0.3 ? 2 : 0),
  finding: ([mixed, touching, inverted]) =>
    `After 300 h, dark cells made up ${percent(darkOutside(mixed))} of the outline from a mixture, ` +
    `${percent(darkOutside(touching))} from two aggregates, and ${percent(darkOutside(inverted))} from inside out.`,
  explained: 1,
  reason: [
    "A dark cell gains more from a light neighbour than from a dark one, so it creeps over the light aggregate, as " +
      "oil spreads on water. This is *envelopment*. The light cells gain most from each other, and stay a ball.",
    "All three starts lead to the same arrangement, because it is the one with the strongest bonds in all. Real " +
      "embryonic tissues pass this test too. That is good evidence that adhesion decides where their cells end up.",
  ],
  further:
    "Run “Side by side” again. Then lower the light–dark adhesion to 0.5, and run your settings. " +
    "Is there still an envelopment?",
  describe(scenario) {
    const trial = TRIALS.find((it) => it.scenario.start?.shape === scenario.start.shape);
    return `${trial?.label}, with ${adhesions(scenario)}`;
  },
};
