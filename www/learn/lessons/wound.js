import { percent } from "./parts.js";

const CRAWLING = { motility: { speed: 0.008, persistence: 3600 } };
const DIVIDING = { division: { cycle: 72000, max_contacts: 4 } };
/** A dish with this share covered has no wound left. */
const HEALED = 0.92;

/**
 * @param {string} label
 * @param {Partial<import("../../cellsort.js").CellType>} behaviours
 * @returns {import("./parts.js").Trial}
 */
const scratched = (label, behaviours) => ({
  label,
  scenario: {
    types: [{ name: "light", count: 400, ...behaviours }],
    adhesion: [[0.4]],
    dish: { shape: "box", centre: [0, 0], size: [500, 300] },
    start: { shape: "dish" },
    events: [{ at: 0, remove: { shape: "box", centre: [0, 0], size: [200, 300] } }],
  },
  hours: 36,
});

/** As a number box shows it. */
const rounded = (/** @type {number} */ value) => Number(value.toPrecision(4));

/** @param {import("../../cellsort.js").CellType} type */
function crawlingOf({ motility }) {
  if (!motility) return "No crawling";
  return `Crawling at ${rounded(60 * motility.speed)}\u00a0µm/min, persistence ${rounded(motility.persistence / 60)}\u00a0min`;
}

/** @param {import("../../cellsort.js").CellType} type */
function divisionOf({ division }) {
  if (!division) return "no division";
  return `division every ${rounded(division.cycle / 3600)}\u00a0h, contact limit ${division.max_contacts ?? "none"}`;
}

/** @type {import("./parts.js").Lesson} */
export const wound = {
  id: "wound",
  title: "What closes a wound?",
  story: [
    "In a *scratch assay*, cells are grown until they cover their dish, and a strip of them is scraped away. The " +
      "time that the gap takes to close is a common test of drugs. But what does it measure?",
    "These cells can crawl, in no particular direction. They can also divide, about every 20 hours, unless " +
      "neighbours hem them in: that is *contact inhibition*. You can block either, as a drug would.",
  ],
  question: "What covers the dish again within 36 hours?",
  choices: ["Crawling is enough", "Division is enough", "It takes both", "Not even both"],
  controls: "motility division play reset speed",
  plots: "coverage counts",
  trials: [
    scratched("Neither", {}),
    scratched("Crawling", CRAWLING),
    scratched("Division", DIVIDING),
    scratched("Both", { ...CRAWLING, ...DIVIDING }),
  ],
  columns: [
    { heading: "Dish covered", show: (result) => percent(result.coverage) },
    { heading: "Cells", show: (result) => String(result.cells) },
  ],
  judge([, ...treated]) {
    const healed = treated.findIndex((run) => Number(run.coverage) > HEALED);
    return healed < 0 ? 3 : healed;
  },
  finding: ([neither, crawling, dividing, both]) =>
    `After 36 h, idle cells covered ${percent(neither.coverage)} of the dish. With crawling it was ` +
    `${percent(crawling.coverage)}, with division ${percent(dividing.coverage)}, and with both ${percent(both.coverage)}.`,
  explained: 2,
  reason: [
    "Crawling carries cells into the gap, but leaves holes behind them: the same cells can cover little more. " +
      "Division makes new cells, but only where there is room, so the two edges creep forward row by row.",
    "Together they are quick, because crawling makes room deep in the sheet, and many more cells can divide. So a " +
      "scratch assay measures both. Real cells also flatten and spread, which our discs cannot. Crawling and " +
      "division are our additions to the paper's model.",
  ],
  further: "Can division do it alone, given time? Run “Division” again, and when it has ended, press Play.",
  describe: ({ types: [type] }) => `${crawlingOf(type)}; ${divisionOf(type)}`,
};
