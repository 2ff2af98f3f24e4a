// What src/web/lab/paper.rs takes and gives.

/** The points of a map: `points` values along each axis, ends included. */
export interface Grid {
  x: [number, number];
  y: [number, number];
  points: number;
}

/** Names an experiment. Only a map has a grid. */
export interface Request {
  name: string;
  grid: Grid | null;
}

export interface Experiment extends Request {
  title: string;
  /** What is run and drawn. */
  method: string;
  /** What the paper says or asks, or what theory expects of a map. */
  claim: string;
  verdict: "Holds" | "Holds in part" | "Fails" | "Our answer";
  /** What the runs give. */
  finding: string;
  /** Whether the paper has this figure, or it is our addition. */
  from_paper: boolean;
  /** The titles of a map's axes. */
  axes: [string, string] | null;
}

export interface Plan {
  /** Each job as JSON. Equal jobs have equal text. */
  jobs: string[];
  /** The next finer grid of a map, unless this is the finest. */
  finer: Grid | null;
}

/** A point or panel that opens in the simulator. */
export interface Spot {
  /** Left, top, right and bottom, as shares of the figure's width and height. */
  box: [number, number, number, number];
  label: string;
  /** As JSON. */
  scenario: string;
  /** The time that the figure shows, in seconds. */
  until: number | null;
}

export interface Figure {
  svg: string;
  spots: Spot[];
}
