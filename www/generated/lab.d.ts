// Generated from the Rust source by scripts/generate.

/**
 * Whose adhesion stands for the cells.
 */
export type Applies = "paper" | "inference" | "neither";
/**
 * What differs from one plane of an image to the next.
 */
export type Axis = "channels" | "slices" | "frames";
/**
 * Where a length comes from.
 */
export type Basis = ("given" | "inferred") | "paper";
/**
 * Whether the model describes the cells.
 */
export type Verdict = "describes" | "roughly" | "does_not_describe" | "cannot_tell";
/**
 * The decimal mark.
 */
export type Decimal = "point" | "comma";
/**
 * What stands between two fields.
 */
export type Separator = "tab" | "semicolon" | "bar" | "spaces" | "comma";
/**
 * The unit of a table's positions.
 */
export type Unit = "px" | "nm" | "um" | "mm" | "cm" | "inch";
export type ClaimVerdict = ("Holds" | "Holds in part") | "Our answer";
/**
 * What a picture shows, and so whether its edges are free rims.
 */
export type View = "colony" | "colonies" | "field";
export type Followed = "displacement" | "unlike_contacts";
/**
 * What becomes of a large tissue.
 */
export type OutlookKind = "spaced" | "borderline" | "crowded" | "collapse" | "dispersed";
export type Pattern = "mix" | "sort" | "engulf" | "cannot_tell";
/**
 * What a figure shows.
 */
export type Experiment =
  | "kernels"
  | "spacing"
  | "equilibria"
  | "scaling"
  | "evolution"
  | "sorting"
  | "mean-field"
  | "taxis"
  | "spacing-map"
  | "adhesion-map";
/**
 * How a model colony begins. Nobody knows how the measured one did, so the scan tries them all.
 */
export type Origin = "lattice" | "crowded" | "random" | "loose";
/**
 * How far a job has come.
 */
export type Outcome =
  | "Pending"
  | {
      Failed: string;
    }
  | {
      Done: unknown;
    }
  | {
      Continuum: unknown;
    };
/**
 * A setting with which the user can get past an error. The command names its flag, and the page its control.
 */
export type Remedy =
  | ("columns" | "decimal" | "frame" | "scale" | "sheet" | "z" | "type_column" | "frame_column")
  | "pool"
  | "image"
  | "files";

/**
 * How the types lie, free of any model.
 */
export interface Arrangement {
  /**
   * The same with shuffled types.
   */
  by_chance: number;
  /**
   * The type that lies farther from the centre, all the way round.
   */
  outside: string | null;
  /**
   * The share of the shuffles that are as far from `by_chance`, to either side.
   */
  p: number;
  /**
   * `1 − unlike / by_chance`: 1 if wholly sorted, and below 0 if mixed.
   */
  sorting: number;
  text: string;
  /**
   * The share of a cell's six nearest neighbours that are of another type.
   */
  unlike: number;
}
export interface Baselines {
  lattice: number;
  random: number;
}
/**
 * Jobs that wait for no other.
 */
export interface Batch {
  /**
   * What they are for, if that says more than their count.
   */
  doing: string | null;
  jobs: string[];
  /**
   * The share of all the work that is done before and after them, roughly.
   *
   * @minItems 2
   * @maxItems 2
   */
  progress: number[];
}
/**
 * The data beside runs of the inferred model.
 */
export interface Check {
  /**
   * The share of the empty circles or spheres between neighbours whose radius lies in each bin.
   */
  empty_space: Comparison;
  /**
   * The share of the cells whose nearest neighbour lies in each bin.
   */
  nearest_neighbour: Comparison;
  /**
   * The types whose own nearest distances differ clearly between the data and the runs.
   */
  odd_types: string[];
  /**
   * The density of other cells at each distance, over its mean in the data's last quarter of bins.
   */
  radial_distribution: Comparison;
  runs: number;
  /**
   * The standard deviation of the spacing between parts of the picture, over the spacing.
   */
  unevenness: CheckedNumber;
  /**
   * `null` for one type.
   */
  unlike_contacts: Share | null;
}
/**
 * A distribution in the data and in the runs, in bins of `bin_width` from zero.
 */
export interface Comparison {
  bin_width: number;
  data: number[];
  /**
   * How far the data are from the mean of the runs.
   */
  distance: number;
  high: number[];
  /**
   * The least and the greatest of the runs.
   */
  low: number[];
  /**
   * Of several runs, their mean.
   */
  model: number[];
  /**
   * How far a run is from the mean of the others, on average.
   */
  scatter: number;
  verdict: Verdict;
}
/**
 * One number, in the data and in each run.
 */
export interface CheckedNumber {
  data: number;
  runs: number[];
  verdict: Verdict;
}
/**
 * The share of the contacts that join unlike cells.
 */
export interface Share {
  /**
   * That of types placed at random.
   */
  chance: number;
  data: number;
  /**
   * That of each run.
   */
  runs: number[];
  verdict: Verdict;
}
/**
 * What the user has decided. The reader works out the rest.
 */
export interface Choices {
  /**
   * The channel of the nuclei, by name or by number from 1; `1+2` if each type has its own
   */
  channel?: string | null;
  /**
   * The column of experimental conditions, which are never pooled, or `none`
   */
  condition_column?: string | null;
  /**
   * The decimal mark
   */
  decimal?: Decimal | null;
  /**
   * Of several files with frames, the frame to take of each, or `all` [default: the last of a film, and otherwise all]
   */
  each_frame?: string | null;
  /**
   * The code page of a file that is not Unicode, such as windows-1250
   */
  encoding?: string | null;
  /**
   * The frame or field to use
   */
  frame?: string | null;
  /**
   * The column that tells frames or fields apart, several as `well/day`, or `none` to take all rows as one
   */
  frame_column?: string | null;
  /**
   * Leave out the cells in this rectangle, in pixels; may be given again
   */
  leave_out?: string[];
  /**
   * The channel whose intensity tells two types apart, or `none`
   */
  marker?: string | null;
  /**
   * The usual width of a nucleus, in pixels
   */
  nucleus_size?: string | null;
  /**
   * What the planes of a stack are, if its file does not say
   */
  planes?: Axis | null;
  /**
   * The length of the file's unit, such as a pixel, in µm
   */
  scale?: string | null;
  /**
   * What stands between two fields
   */
  separator?: Separator | null;
  /**
   * The sheet of a workbook
   */
  sheet?: string | null;
  /**
   * The distance between the slices of a stack
   */
  slice_spacing?: string | null;
  /**
   * The faintest nucleus, as a share of the usual one's contrast [default: 0.2]
   */
  threshold?: string | null;
  /**
   * The column of the ids that follow cells through a time lapse, or `none`
   */
  track_column?: string | null;
  /**
   * The column of cell types, or `none`
   */
  type_column?: string | null;
  /**
   * Split the cells into two types at this value of the column of types, or of the marker
   */
  type_threshold?: string | null;
  /**
   * The unit of the positions
   */
  unit?: Unit | null;
  /**
   * The column of x, by name or by number from 1
   */
  x?: string | null;
  /**
   * The column of y
   */
  y?: string | null;
  /**
   * The column of z, or `none`
   */
  z?: string | null;
}
/**
 * The inference from all frames of a condition.
 */
export interface ComparedCondition {
  adhesion: (number | null)[][] | null;
  adhesion_interval: (number[] | null)[][] | null;
  /**
   * `null` for one type.
   */
  arrangement: Arrangement | null;
  cells: number;
  check: Check | null;
  choices: InferenceChoices;
  counts: number[];
  diameter: number | null;
  /**
   * Also `null` if the diameter was given.
   *
   * @minItems 2
   * @maxItems 2
   */
  diameter_interval: number[] | null;
  /**
   * The standard deviation of the diameters, over their mean.
   */
  diameter_spread: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  diameter_spread_interval: number[] | null;
  /**
   * 3 if the cells do not lie in one layer.
   */
  dimensions: number;
  /**
   * The frames that were used; none if the table has no frames.
   */
  frames: string[];
  /**
   * The verdict as a sentence.
   */
  headline: string;
  /**
   * The frames that were asked for, and could not be used.
   */
  left_out: LeftOut[];
  /**
   * The paper's, unless it has an interval. Then it and the noise are on the experiment's clock.
   */
  mass: number;
  /**
   * @minItems 2
   * @maxItems 2
   */
  mass_interval: number[] | null;
  /**
   * The share of the nuclei that are not in the table.
   */
  missed: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  missed_interval: number[] | null;
  /**
   * For frames at known times.
   */
  motion: Motion | null;
  name: string;
  /**
   * Also `null` for cells that crawl.
   */
  noise: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  noise_interval: number[] | null;
  outlook: Prospect | null;
  /**
   * One for each two types.
   */
  pairs: Pair[];
  /**
   * The standard deviation of x, and of y.
   */
  position_error: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  position_error_interval: number[] | null;
  /**
   * That of z, for a tissue in space.
   */
  position_error_z: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  position_error_z_interval: number[] | null;
  reach: number | null;
  /**
   * Also `null` if the reach was given.
   *
   * @minItems 2
   * @maxItems 2
   */
  reach_interval: number[] | null;
  /**
   * Why, and what to do about it.
   */
  reason: string;
  /**
   * The release of cellsort that made it.
   */
  release: string;
  replicates: Replicate[];
  repulsion: number;
  s: number;
  /**
   * The cells whose places entered the estimate.
   */
  scored_cells: number;
  /**
   * The adhesions over Fr/F*, which hardly depend on the reach.
   */
  strength: (number | null)[][] | null;
  strength_interval: (number[] | null)[][] | null;
  /**
   * How many times too long such a tissue is along z, for round cells.
   */
  stretch_z: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  stretch_z_interval: number[] | null;
  /**
   * The name of the table's file.
   */
  table: string;
  types: string[];
  unit: string;
  verdict: Verdict;
  version: number;
  view: View;
  /**
   * The gravest first.
   */
  warnings: Warning[];
}
/**
 * All that the answer depends on, besides the cells. What is `null` was not given.
 */
export interface InferenceChoices {
  /**
   * The one that all the frames have.
   */
  condition: string | null;
  condition_column: string | null;
  decimal: string;
  diameter: number | null;
  /**
   * The one that the user named.
   */
  encoding: string | null;
  /**
   * What each of several files is taken for.
   */
  files?: Role[];
  /**
   * For each image, or table that is split by a number: how its cells and their types were found.
   */
  findings?: string[];
  frame_column: string | null;
  /**
   * Whether the cells come from images, which have no columns to choose.
   */
  is_image?: boolean;
  /**
   * In diameters.
   */
  reach: number | null;
  /**
   * The length of the file's unit in µm, if that is known.
   */
  scale: number | null;
  separator: string;
  sheet: string | null;
  type_column: string | null;
  /**
   * The file's, if it is stated or chosen.
   */
  unit: string | null;
  view: View | null;
  x: string;
  y: string;
  z: string | null;
}
/**
 * What a file is taken for.
 */
export interface Role {
  condition: string | null;
  /**
   * Which of its replicate's pictures it shows, from 1, if that has several.
   */
  field: number | null;
  file: string;
  /**
   * If it is left out: the file that has the same cells.
   */
  repeats: string | null;
  replicate: string;
  /**
   * None if it keeps its own types.
   */
  type: string | null;
}
export interface LeftOut {
  frame: string;
  kind: string;
}
/**
 * What a time lapse tells. Times are in seconds.
 */
export interface Motion {
  data: number[];
  /**
   * How far the data are from the mean of the runs.
   */
  distance: number | null;
  duration: number;
  /**
   * The one that was followed, if there are several.
   */
  field: string | null;
  /**
   * The course: what it is of, its times, and its values in the data and in each run at that run's pace.
   */
  followed: Followed | null;
  frames: number;
  /**
   * The time between frames, if it was given.
   */
  interval: number | null;
  /**
   * The mass of the scenario, over the paper's.
   */
  pace: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  pace_interval: number[] | null;
  /**
   * Also `null` if they keep their direction for longer than their tracks show.
   */
  persistence: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  persistence_interval: number[] | null;
  runs: number[][];
  /**
   * For cells that crawl: the root mean square, relative to their neighbours.
   */
  speed: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  speed_interval: number[] | null;
  text: string;
  time_column: string | null;
  times: number[];
  track_column: string | null;
  /**
   * Whether the model describes the motion, and all that was found in sentences.
   */
  verdict: Verdict;
}
/**
 * The outlook of the inferred model.
 */
export interface Prospect {
  /**
   * Whether the method covers this scenario. It does not with a wall, taxis or division, and the
   * other fields are then for the pair forces alone. Nor does it with unequal pulls, and they are
   * then for the mean of each two. Nor does it if types differ over threefold in diameter, or one
   * has a spread over 0.3, and they are then for cells of one size.
   */
  applies: boolean;
  /**
   * Whether the nuclei will keep apart, and the tissue together.
   */
  kind: OutlookKind;
  /**
   * The distance between neighbours in µm, or `null` if the tissue is crowded, collapses or disperses.
   * If sizes differ, it is for two cells of the mean of the types' diameters, and others lie in proportion.
   */
  spacing: number | null;
  text: string;
}
/**
 * What two types should do with each other.
 */
export interface Pair {
  /**
   * From 0.95 to 1; `null` for `CannotTell`.
   */
  confidence: number | null;
  /**
   * The type that engulfs the other.
   */
  outer: string | null;
  pattern: Pattern;
  /**
   * The mean of the two like adhesions, less the unlike one: positive sorts, negative mixes.
   */
  preference: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  preference_interval: number[] | null;
  /**
   * The same over Fr/F*.
   */
  preference_strength: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  preference_strength_interval: number[] | null;
  /**
   * All of that as a sentence or two.
   */
  text: string;
  /**
   * @minItems 2
   * @maxItems 2
   */
  types: string[];
}
/**
 * What one replicate gives on its own, at the shared reach.
 */
export interface Replicate {
  adhesion: (number | null)[][] | null;
  cells: number;
  frames: string[];
  missed: number | null;
  name: string;
  position_error: number | null;
  /**
   * 0 by chance, 1 if wholly sorted, and below 0 if mixed.
   */
  segregation: number | null;
  strength: (number | null)[][] | null;
}
export interface Warning {
  /**
   * For scripts: it stays when the wording changes.
   */
  kind: string;
  text: string;
}
export interface ComparisonOutcome {
  csv: string;
  /**
   * The report, as the command prints it.
   */
  json: string;
  /**
   * How to read the panels.
   */
  key: string;
  /**
   * The names that its sentences may quote.
   */
  names: string[];
  panels: PagePanel[];
  report: ComparisonReport;
  /**
   * A name for its files.
   */
  stem: string;
}
/**
 * A panel as an SVG document of its own.
 */
export interface PagePanel {
  caption: string;
  svg: string;
  title: string;
}
export interface ComparisonReport {
  /**
   * The column of conditions.
   */
  by: string;
  conditions: ComparedCondition[];
  /**
   * Of each condition after the first.
   */
  differences: Difference[];
  /**
   * What differs, or that nothing can be told, in one sentence.
   */
  headline: string;
  /**
   * The release of cellsort that made it.
   */
  release: string;
  /**
   * The one that the conditions share, in diameters.
   */
  shared_reach: number | null;
  /**
   * Also `null` if the reach was given.
   *
   * @minItems 2
   * @maxItems 2
   */
  shared_reach_interval: number[] | null;
  /**
   * The name of the table's file.
   */
  table: string;
  /**
   * Those of all conditions, in the order of every matrix.
   */
  types: string[];
  version: number;
  warnings: Warning[];
}
/**
 * The mean of the second condition's replicates, less that of the first's.
 */
export interface Difference {
  adhesion: (number | null)[][] | null;
  adhesion_interval: (number[] | null)[][] | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  between: string[];
  /**
   * What differs, after the correction for all comparisons.
   */
  findings: Finding[];
  /**
   * One for each two types.
   */
  pairs: PairDifference[];
  /**
   * Why the forces are not compared.
   */
  reason: string | null;
  segregation: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  segregation_interval: number[] | null;
  strength: (number | null)[][] | null;
  strength_interval: (number[] | null)[][] | null;
}
export interface Finding {
  /**
   * In the second condition.
   */
  is_higher: boolean;
  /**
   * After the adjustment for all comparisons.
   */
  p: number;
  /**
   * `adhesion`, `preference` or `segregation`.
   */
  quantity: string;
  /**
   * @minItems 2
   * @maxItems 2
   */
  types: string[] | null;
}
export interface PairDifference {
  preference: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  preference_interval: number[] | null;
  preference_strength: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  preference_strength_interval: number[] | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  types: string[];
}
/**
 * The frames that are replicates of one another.
 */
export interface Condition {
  frames: string[];
  name: string;
  /**
   * What an inference is asked to pool.
   */
  pool: string;
}
/**
 * The area per cell that a colony with the data's pull has at a ratio.
 */
export interface DensityPoint {
  area_per_cell: number;
  ratio: number;
}
/**
 * A picture, and the places in it that open in the simulator.
 */
export interface Figure {
  spots: Spot[];
  svg: string;
}
/**
 * A point or a panel that opens in the simulator.
 */
export interface Spot {
  /**
   * Left, top, right and bottom, as shares of the figure's width and height.
   *
   * @minItems 4
   * @maxItems 4
   */
  box: number[];
  label: string;
  /**
   * As JSON.
   */
  scenario: string;
  /**
   * The time that the figure shows, in seconds.
   */
  until: number | null;
}
/**
 * One of several files.
 */
export interface FileReading {
  /**
   * None if it cannot be read.
   */
  cells: number | null;
  /**
   * The first frame that has its cells.
   */
  frame: string | null;
  has_types: boolean;
  /**
   * Whether its unit has no known length.
   */
  needs_scale: boolean;
  notes: string[];
  /**
   * None until all can be read.
   */
  role: Role | null;
}
export interface Film {
  /**
   * The time between frames in words, if the table has it.
   */
  interval: string | null;
  track_column: number | null;
}
export interface FitOutcome {
  /**
   * Of the adhesion and of the ratio, in words.
   *
   * @minItems 2
   * @maxItems 2
   */
  intervals: string[] | null;
  /**
   * The report, as the command prints it.
   */
  json: string;
  /**
   * The diameter and the reach, as a sentence.
   */
  lengths: string;
  panels: PagePanel[];
  report: FitReport;
  scenario: string | null;
  subject: string;
  /**
   * Without the one that repeats its reason.
   */
  warnings: Warning[];
}
/**
 * Users store this as JSON. A new field may be added; any other change needs a new version.
 */
export interface FitReport {
  /**
   * At this `repulsion`, as an inference gives it.
   */
  adhesion: number | null;
  /**
   * An infinite end is written as null. `null` unless the fit applies.
   *
   * @minItems 2
   * @maxItems 2
   */
  adhesion_interval: number[] | null;
  applies: Applies;
  area_per_cell: number | null;
  baselines: Baselines;
  cells: number;
  /**
   * The inference's adhesion, as a sentence.
   */
  comparison: string | null;
  density_curve: DensityPoint[];
  density_profile: Histogram;
  diameter: number;
  diameter_from: Basis;
  /**
   * @minItems 2
   * @maxItems 2
   */
  diameter_interval: number[] | null;
  f_star: number;
  frame: string | null;
  grid: GridPoint[];
  inference: Inferred | null;
  /**
   * `null` unless the ratio is bounded on both sides.
   *
   * @minItems 2
   * @maxItems 2
   */
  interval: number[] | null;
  mean_err: number;
  nearest_neighbour: Histogram;
  radial_distribution: Histogram;
  /**
   * @minItems 2
   * @maxItems 2
   */
  range: number[];
  ratio: number | null;
  reach: number;
  reach_from: Basis;
  reading: HowRead;
  reason: string;
  release: string;
  repulsion: number;
  s: number | null;
  s_identifiable: boolean;
  scan: ScanPoint[];
  table: string;
  unit: string;
  version: number;
  warnings: Warning[];
}
/**
 * One distribution for the data and for a model, in equal bins from zero.
 */
export interface Histogram {
  bin_width: number;
  data: number[];
  /**
   * Of several runs, their mean.
   */
  model: number[];
}
export interface GridPoint {
  mean_err: number;
  ratio: number;
  s: number;
  settled: boolean;
}
/**
 * Those fields of an inference's report, under their names.
 */
export interface Inferred {
  adhesion: (number | null)[][];
  diameter: number;
  /**
   * `null` if the diameter was given.
   *
   * @minItems 2
   * @maxItems 2
   */
  diameter_interval: number[] | null;
  frames: string[];
  /**
   * At the paper's mass.
   *
   * @minItems 2
   * @maxItems 2
   */
  noise_interval: number[];
  reach: number;
  strength_interval: (number[] | null)[][];
  verdict: Verdict;
  view: View;
}
/**
 * How the table was read, whether the user chose so or the reader did. Columns are given by name.
 */
export interface HowRead {
  /**
   * The one that all the frames have.
   */
  condition: string | null;
  condition_column: string | null;
  decimal: string;
  /**
   * The one that the user named.
   */
  encoding: string | null;
  /**
   * What each of several files is taken for.
   */
  files?: Role[];
  /**
   * For each image, or table that is split by a number: how its cells and their types were found.
   */
  findings?: string[];
  frame_column: string | null;
  /**
   * Whether the cells come from images, which have no columns to choose.
   */
  is_image?: boolean;
  /**
   * The length of the file's unit in µm, if that is known.
   */
  scale: number | null;
  separator: string;
  sheet: string | null;
  type_column: string | null;
  /**
   * The file's, if it is stated or chosen.
   */
  unit: string | null;
  x: string;
  y: string;
  z: string | null;
}
export interface ScanPoint {
  area_per_cell: number;
  mean_err: number;
  ratio: number;
  start: Origin;
}
/**
 * `points` evenly spaced values along each of two ranges, ends included.
 */
export interface Grid {
  points: number;
  /**
   * @minItems 2
   * @maxItems 2
   */
  x: number[];
  /**
   * @minItems 2
   * @maxItems 2
   */
  y: number[];
}
export interface ImageCells {
  /**
   * The time on show, from 0.
   */
  frame: number;
  marks: Marks[];
}
/**
 * The cells of one type.
 */
export interface Marks {
  count: number;
  name: string | null;
  /**
   * For SVG, in pixels: a line of no length at each.
   */
  path: string;
}
export interface InferenceOutcome {
  /**
   * The estimates, if they stand for the cells.
   */
  inferred: Inferred | null;
  /**
   * The report, as the command prints it.
   */
  json: string;
  note: string | null;
  panels: PagePanel[];
  report: InferenceReport;
  scenario: string | null;
  stem: string;
  /**
   * The table and its frames, in words and as a file's name.
   */
  subject: string;
  /**
   * Without the one that repeats its reason.
   */
  warnings: Warning[];
}
/**
 * Lengths are in `unit`. An estimate is `null` if no model could be fitted, and an interval also if
 * the best one does not describe the cells.
 */
export interface InferenceReport {
  adhesion: (number | null)[][] | null;
  adhesion_interval: (number[] | null)[][] | null;
  /**
   * `null` for one type.
   */
  arrangement: Arrangement | null;
  cells: number;
  check: Check | null;
  choices: InferenceChoices;
  counts: number[];
  diameter: number | null;
  /**
   * Also `null` if the diameter was given.
   *
   * @minItems 2
   * @maxItems 2
   */
  diameter_interval: number[] | null;
  /**
   * The standard deviation of the diameters, over their mean.
   */
  diameter_spread: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  diameter_spread_interval: number[] | null;
  /**
   * 3 if the cells do not lie in one layer.
   */
  dimensions: number;
  /**
   * The frames that were used; none if the table has no frames.
   */
  frames: string[];
  /**
   * The verdict as a sentence.
   */
  headline: string;
  /**
   * The frames that were asked for, and could not be used.
   */
  left_out: LeftOut[];
  /**
   * The paper's, unless it has an interval. Then it and the noise are on the experiment's clock.
   */
  mass: number;
  /**
   * @minItems 2
   * @maxItems 2
   */
  mass_interval: number[] | null;
  /**
   * The share of the nuclei that are not in the table.
   */
  missed: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  missed_interval: number[] | null;
  /**
   * For frames at known times.
   */
  motion: Motion | null;
  /**
   * Also `null` for cells that crawl.
   */
  noise: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  noise_interval: number[] | null;
  outlook: Prospect | null;
  /**
   * One for each two types.
   */
  pairs: Pair[];
  /**
   * The standard deviation of x, and of y.
   */
  position_error: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  position_error_interval: number[] | null;
  /**
   * That of z, for a tissue in space.
   */
  position_error_z: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  position_error_z_interval: number[] | null;
  reach: number | null;
  /**
   * Also `null` if the reach was given.
   *
   * @minItems 2
   * @maxItems 2
   */
  reach_interval: number[] | null;
  /**
   * Why, and what to do about it.
   */
  reason: string;
  /**
   * The release of cellsort that made it.
   */
  release: string;
  repulsion: number;
  s: number;
  /**
   * The cells whose places entered the estimate.
   */
  scored_cells: number;
  /**
   * The adhesions over Fr/F*, which hardly depend on the reach.
   */
  strength: (number | null)[][] | null;
  strength_interval: (number[] | null)[][] | null;
  /**
   * How many times too long such a tissue is along z, for round cells.
   */
  stretch_z: number | null;
  /**
   * @minItems 2
   * @maxItems 2
   */
  stretch_z_interval: number[] | null;
  /**
   * The name of the table's file.
   */
  table: string;
  types: string[];
  unit: string;
  verdict: Verdict;
  version: number;
  view: View;
  /**
   * The gravest first.
   */
  warnings: Warning[];
}
/**
 * A length that the user typed. It keeps its meaning when the table's unit is given a size, or loses it.
 */
export interface Length {
  /**
   * The µm in the file's unit at that time, if `value` is in µm; else it is in the file's unit.
   */
  scale?: number | null;
  value: string;
}
/**
 * An experiment, with the grid on which to run it if it is a map.
 */
export interface Listing {
  /**
   * The titles of a map's axes.
   *
   * @minItems 2
   * @maxItems 2
   */
  axes: string[] | null;
  /**
   * What the paper says or asks, or for a map what theory expects.
   */
  claim: string;
  finding: string;
  from_paper: boolean;
  grid: Grid | null;
  method: string;
  name: Experiment;
  title: string;
  verdict: ClaimVerdict;
}
export interface OfFile {
  /**
   * The regions of this image, as in the choices.
   */
  leave_out?: string[];
  told?: Told;
}
/**
 * What the user says of a file. The rest is guessed.
 */
export interface Told {
  condition?: string | null;
  replicate?: string | null;
  /**
   * The length of this file's unit in µm.
   */
  scale?: string | null;
  /**
   * If it is empty, the file keeps its own types.
   */
  type?: string | null;
}
/**
 * A warning that rows which are read as one image lie on one another.
 */
export interface Overlay {
  /**
   * The choice of frame column that keeps them apart, if there is one.
   */
  column: string | null;
  /**
   * Whether an inference is refused. It is not, if they are known to be types.
   */
  stops: boolean;
  /**
   * The choice of type column, if they may instead be types in different layers.
   */
  type_column: string | null;
  warning: string;
}
export interface Picture {
  /**
   * A PNG as an address, and the columns and rows of the image that it covers.
   */
  address: string;
  channels: string[];
  /**
   * @minItems 2
   * @maxItems 2
   */
  covers: number[];
  /**
   * What the planes are taken for, if the file does not say.
   */
  planes: Axis | null;
  /**
   * The columns, rows and slices of the image.
   *
   * @minItems 3
   * @maxItems 3
   */
  size: number[];
}
export interface Posed {
  /**
   * What can be said before any job has run.
   */
  remark: string | null;
  study: string;
  /**
   * The names that it may quote.
   */
  types: string[];
}
export interface PosedFigure {
  /**
   * The next finer grid of a map, unless this is the finest.
   */
  finer: Grid | null;
  study: string;
}
/**
 * What was understood, as far as the reading came.
 */
export interface Reading {
  cells: number;
  columns: string[];
  condition_column: string | null;
  conditions: Condition[];
  /**
   * A note for the paper's fit, which takes x and y alone.
   */
  dropped_z: string | null;
  file: number;
  /**
   * If there are several.
   */
  files: FileReading[];
  /**
   * If the frames may be a time lapse.
   */
  film: Film | null;
  frame: string | null;
  frames: [string, number][];
  /**
   * The frames that a file has, if several files are joined.
   */
  inner_frames: string[];
  /**
   * Whether the frames are pooled unless the user chooses one, as those of replicate files or at known times are.
   */
  is_pooled: boolean;
  /**
   * Whether the picture has the cells at a given diameter, or else as dots.
   */
  is_to_size: boolean;
  /**
   * The lengths that were given, in the present unit; NaN for text that is no number.
   *
   * @minItems 2
   * @maxItems 2
   */
  lengths: (number | null)[];
  /**
   * On all the cells, beside those on the file.
   */
  notes: string[];
  overlay: Overlay | null;
  /**
   * The colour of each type, by its place in a list.
   *
   * @minItems 6
   * @maxItems 6
   */
  palette: string[];
  picture: string | null;
  /**
   * What keeps the cells from being used.
   */
  problem: Refusal | null;
  scale: number | null;
  sheet: string | null;
  sheets: SheetName[];
  /**
   * That of the positions as they were read.
   */
  stated_unit: Unit | null;
  /**
   * How the `file` on show was read. Of several, that is one whose cells are in the chosen frame.
   */
  table: Table | null;
  /**
   * While frames are pooled, also those that only other frames have.
   */
  types: [string, number][];
  unit: string;
}
export interface Refusal {
  /**
   * The same, to follow a file's name.
   */
  clause: string;
  /**
   * As a sentence.
   */
  message: string;
  remedy: Remedy | null;
}
export interface SheetName {
  hidden: boolean;
  name: string;
}
/**
 * Every row of a file that holds a position, and how the file was understood.
 */
export interface Table {
  columns: string[];
  decimal: Decimal;
  frame_column: string | null;
  header_line: number | null;
  /**
   * If the file is an image.
   */
  image: Seen | null;
  notes: string[];
  overlay: Overlay | null;
  separator: Separator;
  /**
   * The first of the skipped rows.
   */
  skipped: Skipped[];
  skipped_count: number;
  /**
   * If the types come from a measured number.
   */
  split: Split | null;
  tool: string | null;
  /**
   * The columns that could hold the types, if several could and none is chosen.
   */
  type_candidates: number[];
  type_column: number | null;
  unit: Unit | null;
  x: number;
  y: number;
  z: number | null;
}
/**
 * How an image was understood.
 */
export interface Seen {
  channels: string[];
  is_mask: boolean;
  /**
   * That which splits the cells.
   */
  marker: number | null;
  /**
   * Those of `channels` that have the nuclei.
   */
  nuclei: number[];
  /**
   * In µm, if the file has a real calibration.
   *
   * @minItems 2
   * @maxItems 2
   */
  pixel: number[] | null;
  /**
   * What the planes are taken for, if the file does not say.
   */
  planes: Axis | null;
  /**
   * The columns, rows and slices.
   *
   * @minItems 3
   * @maxItems 3
   */
  size: number[];
  slice_spacing: number | null;
  /**
   * The faintest nucleus, as a share of the usual one.
   */
  threshold: number;
  /**
   * The usual width of a nucleus, in pixels.
   */
  width: number;
}
/**
 * A row that gave no cell.
 */
export interface Skipped {
  line: number;
  reason: string;
}
/**
 * Where the cells are split, and the histogram on which that is shown.
 */
export interface Split {
  counts: number[];
  /**
   * The bounds of the bins. They widen with the values, and the outer bins take in all beyond them.
   */
  edges: number[];
  /**
   * Whether the values fall into two groups, with a clear valley between them.
   */
  is_clear: boolean;
  /**
   * The column or the channel.
   */
  name: string;
  /**
   * The cells up to the threshold, and above it.
   *
   * @minItems 2
   * @maxItems 2
   */
  sides: number[];
  suggested: number;
  threshold: number;
  /**
   * The names of their types.
   *
   * @minItems 2
   * @maxItems 2
   */
  type_names: string[];
}
/**
 * An experiment, with the grid on which to run it if it is a map.
 */
export interface Request {
  grid?: Grid | null;
  name: Experiment;
}
/**
 * The files come with these in every call.
 */
export interface Settings {
  choices: Choices;
  diameter?: Length | null;
  /**
   * The id of the one to show, of several in a frame.
   */
  file?: string | null;
  /**
   * What holds for one file alone, by its id.
   */
  files?: {
    [k: string]: OfFile;
  };
  /**
   * The time between the pooled frames, as it was typed.
   */
  interval?: string | null;
  /**
   * The condition that the inference pools, or nothing for all frames.
   */
  pool?: string[] | null;
  /**
   * For the paper's procedure.
   */
  reach?: Length | null;
  /**
   * For the inference.
   */
  view?: View | null;
}
export interface Simulated {
  note: string | null;
  scenario: string;
}
