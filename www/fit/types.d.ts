// The data that src/web/lab/table.rs, infer.rs and fit.rs take and give.

/** A table as the user gave it. */
export interface Source {
  name: string;
  bytes: Uint8Array;
  /** Settings to begin with, by the name of their control. */
  settings?: Record<string, string>;
  credit?: string;
}

export interface Settings {
  /** By the names of `Choices` in src/io/table. */
  choices: Record<string, string>;
  diameter?: Length;
  /** For the paper's procedure. */
  reach?: Length;
  /** The condition that the inference pools, or nothing for all frames. */
  pool?: string[];
}

/** What an inference is asked, besides the table. */
export interface Question {
  choices: Settings["choices"];
  pool: Settings["pool"];
  /** A `View`, if the user has corrected it. */
  view?: string;
  diameter?: Length;
}

/** In µm, with the µm in the file's unit when it was typed; or without that, in the file's unit. */
export interface Length {
  /** As it was typed. */
  value: string;
  scale?: number | null;
}

/** Rows that are read as one image lie on one another. */
export interface Overlay {
  warning: string;
  /** The column of frames that would keep them apart. */
  column: string | null;
  /** The column of types, if they may be types in different layers. */
  type_column: string | null;
  /** Whether an inference is refused. */
  stops: boolean;
}

export interface Table {
  tool: string | null;
  header_line: number | null;
  x: number;
  y: number;
  z: number | null;
  /** The columns that could hold the types, if several could and none is chosen. */
  type_candidates: number[];
  type_column: number | null;
  frame_column: string | null;
  unit: string | null;
  separator: string;
  decimal: string;
  overlay: Overlay | null;
  skipped: { line: number; reason: string }[];
  skipped_count: number;
  notes: string[];
}

export interface Reading {
  table: Table | null;
  columns: string[];
  sheets: { name: string; hidden: boolean }[];
  sheet: string | null;
  frames: [name: string, cells: number][];
  frame: string | null;
  condition_column: string | null;
  /** `pool` is the name by which an inference pools it. */
  conditions: { name: string; pool: string; frames: string[] }[];
  /** A note for the paper's procedure, which takes x and y alone. */
  dropped_z: string | null;
  cells: number;
  /** While frames are pooled, also those that only other frames have. */
  types: [name: string, cells: number][];
  /** The colour of each type, by its place in a list. */
  palette: string[];
  /** The unit of the diameter and of the picture. */
  unit: string;
  /** The µm in the file's unit, if that is known. */
  scale: number | null;
  /** The diameter and the reach that were given, in the present unit; NaN for text that is no number. */
  lengths: [number | null, number | null];
  picture: string | null;
  /** Whether the picture has the cells at a given diameter, or else as dots. */
  is_to_size: boolean;
  problem: string | null;
  has_remedy: boolean;
}

/** The jobs of an inference that can run now; none when it is finished. */
export interface Batch {
  jobs: string[];
  doing: string;
  progress: [from: number, to: number];
}

export interface InferenceOutcome {
  /** An `InferenceReport`, as JSON. */
  report: string;
  /** The table and its frames, in words and as a file's name. */
  subject: string;
  stem: string;
  scenario?: string | null;
  note?: string | null;
  panels: [title: string, svg: string][];
}

export type View = "colony" | "colonies" | "field";
export type Interval = [low: number, high: number];

export type Estimated = "diameter" | "diameter_spread" | "reach" | "noise" | "missed" | "position_error";
type Estimates = Record<Estimated, number | null> & Record<`${Estimated}_interval`, Interval | null>;

/** The parts that the page shows; docs/inference.md lists them all. */
export interface InferenceReport extends Estimates {
  verdict: "describes" | "roughly" | "does_not_describe" | "cannot_tell";
  headline: string;
  reason: string;
  frames: string[];
  types: string[];
  view: View;
  unit: string;
  dimensions: 2 | 3;
  adhesion: (number | null)[][] | null;
  adhesion_interval: (Interval | null)[][] | null;
  outlook: { text: string } | null;
  pairs: { types: [string, string]; pattern: "mix" | "sort" | "engulf" | "cannot_tell"; text: string }[];
  warnings: { kind: string; text: string }[];
}

/** A finished fit by the paper's procedure, from which its figures can be drawn again. */
export interface Solution {
  problem: string;
  runs: string[];
}

export interface Outcome {
  /** A `Report`, as JSON. */
  report: string;
  subject: string;
  /** Of the adhesion and of the ratio, in words. */
  intervals: [string, string] | null;
  /** The diameter and the reach, as a sentence. */
  lengths: string;
  scenario: string | null;
  /** The small panels, then the paper's grid. */
  panels: [title: string, svg: string][];
}

/** The parts that the page shows; docs/fitting.md lists them all. */
export interface Report {
  table: string;
  frame: string | null;
  reason: string;
  comparison: string | null;
  adhesion: number | null;
  repulsion: number;
  ratio: number | null;
  interval: [number, number] | null;
  mean_err: number;
  s: number | null;
  warnings: { kind: string; text: string }[];
  cells: number;
  unit: string;
  diameter: number;
  f_star: number;
  baselines: { lattice: number; random: number };
  grid: { s: number; ratio: number; mean_err: number }[];
}
