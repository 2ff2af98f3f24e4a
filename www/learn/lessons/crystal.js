import { alike, COLUMNS, microns } from "./parts.js";

/**
 * @param {number} count
 * @param {number} repulsion
 * @returns {import("./parts.js").Trial}
 */
const trial = (count, repulsion) => ({
  label: `Repulsion ${repulsion}, ${count} cells`,
  scenario: alike(count, { repulsion, start: { shape: "lattice", spacing: 21 } }),
  hours: 8,
});

/** @type {import("./parts.js").Lesson} */
export const crystal = {
  id: "crystal",
  title: "Crystal or collapse",
  story: [
    "In a crowd, a cell is pushed only by the few cells that it touches, but pulled by all those within reach. " +
      "The pulls add up, and squeeze the tissue.",
    "Real cells keep their size, so four times as many cover four times the area: a colony twice as wide. " +
      "With strong repulsion the model should do the same.",
  ],
  question: "Now make repulsion ten times weaker. How much wider is a colony of 200 cells than one of 50?",
  choices: ["Still about twice as wide", "About four times as wide", "Hardly any wider"],
  controls: "verdict repulsion play reset",
  plots: "spacing diameter",
  trials: [trial(50, 100), trial(200, 100), trial(50, 10), trial(200, 10)],
  columns: [COLUMNS.width, COLUMNS.gap, COLUMNS.verdict],
  judge([, , few, many]) {
    const growth = Number(many.d_max) / Number(few.d_max);
    return growth < 1.4 ? 2 : growth < 3 ? 0 : 1;
  },
  finding([few, many, fewWeak, manyWeak]) {
    const [strong, weak] = [Number(many.d_max) / Number(few.d_max), Number(manyWeak.d_max) / Number(fewWeak.d_max)];
    return (
      `At repulsion 100 the larger colony was ${strong.toFixed(1)} times as wide. At repulsion 10 it was ` +
      `${weak.toFixed(1)} times as wide, and its closest cells were ${microns(manyWeak.d_min)} apart. ` +
      `The verdict changes where repulsion is ${many.stability.f_star.toFixed(1)} times adhesion.`
    );
  },
  explained: 2,
  reason: [
    "When repulsion is weak, each new cell adds more squeeze than it can resist. The colony stays about one reach " +
      "wide and just gets denser, until the nuclei overlap. No tissue does that.",
    "Forces under which a colony grows wider instead of ever denser are called *H-stable*. There is a simple test: " +
      "repulsion divided by adhesion must exceed a critical ratio, F*. Modellers use it to rule out impossible " +
      "settings before they run anything.",
    "Just passing the test can still leave the cells squeezed. So under the verdict stands the *outlook*, which says " +
      "whether the nuclei will keep apart. It needs a little more repulsion to turn green.",
  ],
  further:
    "Move repulsion until the verdict flips, and on until the outlook is spaced. Run your settings at both points.",
  describe: ({ repulsion, types }) => `Repulsion ${repulsion}, ${types[0].count} cells`,
};
