// The data that src/web/lab/table.rs and fit.rs take and give.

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
  choices: Record<string, string | number>;
  diameter?: Length;
  reach?: Length;
}

/** In µm, with the µm in the file's unit when it was typed; or without that, in the file's unit. */
export interface Length {
  value: number;
  scale?: number | null;
}

/** Rows that are read as one image lie on one another. */
export interface Overlay {
  warning: string;
  /** The column of frames that would keep them apart. */
  column: string | null;
}

export interface Table {
  tool: string | null;
  header_line: number | null;
  x: number;
  y: number;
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
  cells: number;
  types: [name: string, cells: number, colour: string][];
  /** The unit of the diameter and of the picture. */
  unit: string;
  /** The µm in the file's unit, if that is known. */
  scale: number | null;
  /** The diameter and the reach that were given, in the present unit. */
  lengths: [number | null, number | null];
  picture: string | null;
  problem: string | null;
  has_remedy: boolean;
}

/** A finished fit, from which its figures can be drawn again. */
export interface Solution {
  name: string;
  problem: string;
  runs: string[];
}

export interface Outcome {
  /** A `Report`, as JSON. */
  report: string;
  scenario: string;
  /** The six panels, then the paper's grid. */
  panels: [title: string, svg: string][];
}

/** The parts that the page shows; docs/fitting.md lists them all. */
export interface Report {
  ratio: number;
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
