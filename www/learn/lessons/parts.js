/** What a lesson is made of. Lessons are plain data and functions, so tests can run them without a page. */

/** @import { Scenario, ScenarioInput, Stability, Start, Summary } from "../../cellsort.js" */

/**
 * @typedef {object} Trial One run that the student makes.
 * @property {string} label
 * @property {ScenarioInput} scenario
 * @property {number} hours
 *
 * @typedef {Summary & {stability: Stability}} Result What a run measured at its end.
 *
 * @typedef {object} Column
 * @property {string} heading
 * @property {(result: Result) => string} show
 *
 * @typedef {object} Lesson
 * @property {string} id Part of the lesson's address, and the id of its section in mathematics.html.
 * @property {string} title
 * @property {string[]} story Paragraphs. *Stars* mark a term where it is introduced.
 * @property {string} question
 * @property {string[]} choices
 * @property {string} controls The element's attribute.
 * @property {string} plots The element's attribute.
 * @property {Trial[]} trials
 * @property {Column[]} columns
 * @property {(results: Result[]) => number} judge The choice that the results bear out.
 * @property {(results: Result[]) => string} finding The results, in words that hold whatever they are.
 * @property {number} explained The choice that `reason` accounts for.
 * @property {string[]} reason
 * @property {string} further Something to try with the sliders. It names each button that must be pressed.
 * @property {(scenario: Scenario) => string} describe A run of the student's own settings: all that the lesson's controls
 *   can change, and its start if the lesson has several.
 * @property {(present: Start) => Start} [ownStart] Where the run of the student's own settings starts, given the cells as
 *   they stand. Without it, that is where the run that they altered did.
 */

/** @param {number | null} length */
export const microns = (length) => `${(length ?? Number.NaN).toFixed(Number(length) < 100 ? 1 : 0)}\u00a0µm`;

/** @param {number | null} share */
export const percent = (share) => (share === null ? "none" : `${Math.round(100 * share)}%`);

/**
 * The adhesions of light and dark cells, in words.
 * @param {Scenario} scenario
 */
export function adhesions({ adhesion: [[light, between], [back, dark]] }) {
  const unlike = back === between ? `light–dark ${between}` : `light–dark ${between}, dark–light ${back}`;
  // A line may break only after a comma.
  return `light–light ${light}, ${unlike}, dark–dark ${dark}`.replace(/–(\w+) /g, "–\u2060$1\u00a0");
}

/** @type {Record<"gap" | "width" | "verdict" | "unlike", Column>} */
export const COLUMNS = {
  gap: { heading: "Closest pair", show: (result) => microns(result.d_min) },
  width: { heading: "Diameter", show: (result) => microns(result.d_max) },
  verdict: { heading: "H-stable?", show: (result) => (result.stability.h_stable ? "yes" : "no") },
  unlike: { heading: "Unlike contacts", show: (result) => percent(result.heterotypic_fraction) },
};

/** The diameter of a nucleus in every lesson, in µm. */
export const NUCLEUS = 10;

/**
 * Cells of one type, at adhesion 1 unless told otherwise: their repulsion is then also their ratio.
 * @param {number} count
 * @param {ScenarioInput} settings
 * @returns {ScenarioInput}
 */
export const alike = (count, settings) => ({ types: [{ name: "light", count }], adhesion: [[1]], ...settings });

/**
 * @param {number} light
 * @param {number} between
 * @param {number} dark
 */
export const matrix = (light, between, dark) => [
  [light, between],
  [between, dark],
];

/**
 * The speed at which a run takes four seconds.
 * @param {Pick<Trial, "hours">} trial
 */
export const paceOf = ({ hours }) => (hours * 3600) / 4;
