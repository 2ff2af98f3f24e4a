// Generated from the Rust source by scripts/generate.

/**
 * A part of the plane or of space, where a disc is a ball. Lengths are in µm, and in a file the centre is the origin unless it is given.
 */
export type Region =
  | {
      /**
       * Two numbers in a plane, or three in space. Make them from an array, as in `[10.0, 0.0].into()`.
       *
       * @minItems 2
       * @maxItems 3
       */
      centre?: number[];
      radius: number;
      shape: "disc";
    }
  | {
      /**
       * Two numbers in a plane, or three in space. Make them from an array, as in `[10.0, 0.0].into()`.
       *
       * @minItems 2
       * @maxItems 3
       */
      centre?: number[];
      shape: "box";
      /**
       * Two numbers in a plane, or three in space. Make them from an array, as in `[10.0, 0.0].into()`.
       *
       * @minItems 2
       * @maxItems 3
       */
      size: number[];
    };
/**
 * The colours of cells, in the order of the palette.
 */
export type TypeColour = "yellow" | "blue" | "orange" | "mint" | "purple" | "olive";
/**
 * 64 bits, written in hexadecimal, since JavaScript would round them as a number.
 */
export type Word = string;
/**
 * A fixed field c without a unit, for taxis.
 */
export type Cue =
  | {
      /**
       * Two numbers in a plane, or three in space. Make them from an array, as in `[10.0, 0.0].into()`.
       *
       * @minItems 2
       * @maxItems 3
       */
      gradient: number[];
      /**
       * By this, types and events refer to it.
       */
      name: string;
      shape: "ramp";
    }
  | {
      /**
       * Two numbers in a plane, or three in space. Make them from an array, as in `[10.0, 0.0].into()`.
       *
       * @minItems 2
       * @maxItems 3
       */
      centre?: number[];
      /**
       * By this, types and events refer to it.
       */
      name: string;
      shape: "spot";
      width: number;
    };
export type ShapeName = "ramp" | "spot";
/**
 * What becomes of a large tissue.
 */
export type OutlookKind = "spaced" | "borderline" | "crowded" | "collapse" | "dispersed";
/**
 * A text that cannot be read, a value out of range, another wrong value, or a limit that a run has met.
 */
export type RefusalKind = "syntax" | "range" | "field" | "limit";
/**
 * One change to a run, at a time.
 */
export type ScenarioEvent =
  | {
      /**
       * Simulated seconds.
       */
      at: number;
      set: Settings;
    }
  | {
      /**
       * Simulated seconds.
       */
      at: number;
      remove: Region;
    }
  | {
      add: Addition;
      /**
       * Simulated seconds.
       */
      at: number;
    }
  | {
      /**
       * Simulated seconds.
       */
      at: number;
      move: Move;
    };
/**
 * Where the cells begin. Lengths are in µm.
 */
export type Start =
  | {
      /**
       * The least distance between two centres; 0 for none.
       */
      min_gap?: number;
      /**
       * The radius of the disc.
       */
      radius: number;
      shape: "disc";
    }
  | {
      shape: "lattice";
      /**
       * The distance between neighbouring sites.
       */
      spacing: number;
    }
  | {
      /**
       * How much farther apart two balls are than if they touched.
       */
      gap?: number;
      shape: "aggregates";
      /**
       * The distance between neighbouring cells.
       */
      spacing: number;
    }
  | {
      /**
       * The index of the type in the middle.
       */
      core?: number;
      shape: "shell";
      /**
       * The distance between neighbouring cells.
       */
      spacing: number;
    }
  | {
      /**
       * For each cell: an age is the share of its cycle that a cell has behind it.
       */
      age?: number[];
      /**
       * For each cell: this is a cell's own cycle over the mean of its type.
       */
      cycle?: number[];
      /**
       * For each cell: in space, this is the angle in radians by which a heading rises towards z.
       */
      elevation?: number[];
      /**
       * For each cell: a hazard is the time since a cell last faced death, over its mean life.
       */
      hazard?: number[];
      /**
       * For each cell: a heading is in radians from the x axis.
       */
      heading?: number[];
      /**
       * For each cell: a cell keeps its id for life, and the ids are in rising order.
       */
      id?: number[];
      /**
       * For each cell: a parent is the id of the cell that one was born of, or −1.
       */
      parent?: number[];
      run?: Continuation;
      shape: "cells";
      /**
       * For each cell: a size is in standard deviations from the middle of its type.
       */
      size?: number[];
      type: number[];
      x: number[];
      y: number[];
      z?: number[];
    }
  | {
      shape: "dish";
    };

/**
 * Packed cells of one type, wherever a region has room for them.
 */
export interface Addition {
  fill: Region;
  type: number;
}
export interface CellType {
  colour?: TypeColour;
  count: number;
  /**
   * A cell dies at random while it has too many contacts.
   */
  crowding?: {
    /**
     * The mean seconds that a cell has left to live, for as long as it is crowded.
     */
    lifetime: number;
    /**
     * A cell with more contacts than this is crowded. A wall that it touches counts as two, or as three in space.
     */
    max_contacts: number;
  };
  /**
   * The mean diameter of its cells in µm. It is the scenario's unless it is given.
   */
  diameter?: number;
  /**
   * The standard deviation of its cells' diameters, over their mean.
   */
  diameter_spread?: number;
  /**
   * A cell divides once in each cycle.
   */
  division?: {
    /**
     * The mean seconds from birth to division.
     */
    cycle: number;
    /**
     * A cell with more contacts than this waits. A wall that it touches counts as two, or as three in space.
     */
    max_contacts?: number;
  };
  /**
   * The mean seconds that a cell has left to live, whatever its age.
   */
  lifetime?: number;
  /**
   * A cell crawls along a heading that wanders.
   */
  motility?: {
    /**
     * The seconds in which a cell forgets its heading.
     */
    persistence: number;
    /**
     * In µm/s.
     */
    speed: number;
  };
  name: string;
  /**
   * How strongly a type is drawn up a cue. Below zero, it flees the cue.
   */
  taxis?: {
    /**
     * The sensitivity to the cue of this name, in µm²/s.
     */
    [k: string]: number;
  };
}
/**
 * The field `run` of a saved state. The default is a run that has yet to begin.
 */
export interface Continuation {
  /**
   * Simulated seconds since the start of the first leg.
   */
  elapsed?: number;
  /**
   * How far the command has written the run's frames.
   */
  frames?: FramesEnd[];
  /**
   * If the last is under way, the seconds since it began, and its whole length.
   *
   * @minItems 2
   * @maxItems 2
   */
  kick?: number[] | null;
  /**
   * How many random kicks have begun.
   */
  kicks?: number;
  /**
   * The id of the next cell to come, unless the cells have a later one.
   */
  next_id?: number;
  since_turn?: number | null;
  /**
   * The simulated seconds to a real second at which the page played it.
   */
  speed?: number | null;
  /**
   * Joins the seed to choose the random numbers. Without it, the listed cells do.
   */
  stream?: Word | null;
  /**
   * How many ticks of birth and death there have been.
   */
  ticks?: number;
  /**
   * How often the headings have turned, and the seconds since they last did.
   */
  turns?: number;
}
/**
 * The end of a file of frames as a leg left it. By this the next leg knows the file, under any name.
 */
export interface FramesEnd {
  bytes: number;
  format: string;
  /**
   * A hash of the last of those bytes.
   */
  hash: Word;
  /**
   * The time of the last frame, since the start of the first leg.
   */
  time: number;
}
/**
 * A cue's name and some of its fields, as a file or an event gives them.
 */
export interface CueFields {
  /**
   * Two numbers in a plane, or three in space. Make them from an array, as in `[10.0, 0.0].into()`.
   *
   * @minItems 2
   * @maxItems 3
   */
  centre?: number[] | null;
  /**
   * Two numbers in a plane, or three in space. Make them from an array, as in `[10.0, 0.0].into()`.
   *
   * @minItems 2
   * @maxItems 3
   */
  gradient?: number[] | null;
  name: string;
  shape?: ShapeName | null;
  width?: number | null;
}
/**
 * Puts one cell somewhere. If it has been removed, nothing moves.
 */
export interface Move {
  /**
   * Whether it stays there until the next move of any cell.
   */
  hold?: boolean;
  id: number;
  /**
   * Two numbers in a plane, or three in space. Make them from an array, as in `[10.0, 0.0].into()`.
   *
   * @minItems 2
   * @maxItems 3
   */
  to: number[];
}
/**
 * Where a large tissue is heading, if its cells start apart. Types without cells do not count.
 */
export interface Outlook {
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
}
/**
 * The verdict on how type `p` is drawn to type `q`.
 */
export interface PairStability {
  /**
   * The ratio exceeds `F*`.
   */
  h_stable: boolean;
  /**
   * The ratio does not exceed both `F*` and the stacking threshold.
   */
  may_collapse: boolean;
  /**
   * The row of the matrix.
   */
  p: number;
  /**
   * The column of the matrix.
   */
  q: number;
  /**
   * Repulsion over adhesion, or `null` without adhesion.
   */
  ratio: number | null;
}
/**
 * Why a scenario, a change or a link was refused, or why a run stopped.
 */
export interface Refusal {
  high: number | null;
  kind: RefusalKind;
  /**
   * For a value that is out of range: the least, the greatest and the given one, in the scenario's units.
   */
  low: number | null;
  /**
   * It names fields as a file does, between backticks.
   */
  message: string;
  /**
   * The field at fault, such as `adhesion[0][1]`.
   */
  path: string | null;
  value: number | null;
  /**
   * The same as a sentence, in the words and units of the page's controls.
   */
  words: string;
}
/**
 * New values for some of the fields of a scenario. Whatever is left out stays as it is.
 */
export interface Settings {
  adhesion?: number[][] | null;
  /**
   * Each is found by its name.
   */
  cues?: CueFields[];
  diameter?: number | null;
  /**
   * A whole dish, or `null` for none. Cells that it would leave outside are put at its wall.
   */
  dish?: Region | null;
  mass?: number | null;
  noise?: number | null;
  reach?: number | null;
  repulsion?: number | null;
  s?: number | null;
  /**
   * In the order of the types. `{}` leaves one alone, and the list may be short.
   */
  types?: TypeSettings[];
}
export interface TypeSettings {
  /**
   * A cell dies at random while it has too many contacts.
   */
  crowding?: {
    /**
     * The mean seconds that a cell has left to live, for as long as it is crowded.
     */
    lifetime?: number;
    /**
     * A cell with more contacts than this is crowded. A wall that it touches counts as two, or as three in space.
     */
    max_contacts?: number;
  } | null;
  /**
   * The mean diameter of its cells in µm. It is the scenario's unless it is given.
   */
  diameter?: number | null;
  /**
   * The standard deviation of its cells' diameters, over their mean.
   */
  diameter_spread?: number | null;
  /**
   * A cell divides once in each cycle.
   */
  division?: {
    /**
     * The mean seconds from birth to division.
     */
    cycle?: number;
    /**
     * A cell with more contacts than this waits. A wall that it touches counts as two, or as three in space.
     */
    max_contacts?: number | null;
  } | null;
  /**
   * The mean seconds that a cell has left to live, whatever its age.
   */
  lifetime?: number | null;
  /**
   * A cell crawls along a heading that wanders.
   */
  motility?: {
    /**
     * The seconds in which a cell forgets its heading.
     */
    persistence?: number;
    /**
     * In µm/s.
     */
    speed?: number;
  } | null;
  /**
   * How strongly a type is drawn up a cue. Below zero, it flees the cue.
   */
  taxis?: {
    /**
     * The sensitivity to the cue of this name, in µm²/s.
     */
    [k: string]: number;
  } | null;
}
/**
 * All that decides a run. Lengths are in µm, and times in seconds.
 */
export interface ScenarioFile {
  /**
   * The address of the JSON Schema, for an editor. It is not kept.
   */
  $schema?: string;
  /**
   * `adhesion[p][q]` is how type `p` is drawn to type `q`, in µm/(µg s).
   */
  adhesion?: number[][];
  /**
   * Fixed fields for taxis.
   */
  cues?: Cue[];
  /**
   * `dr`, the diameter of a cell in µm, unless its type has another. Its nucleus has half of it.
   */
  diameter?: number;
  /**
   * 2 for cells in a plane, or 3 for cells in space.
   */
  dimensions?: 2 | 3;
  /**
   * Its edge is a wall that no cell passes.
   */
  dish?: Region | null;
  /**
   * Changes in mid-run. Those at one time happen in the order of the list.
   */
  events?: ScenarioEvent[];
  /**
   * `m`, the mass of a cell in µg. It only sets the pace.
   */
  mass?: number;
  /**
   * `D`, the diffusion coefficient of a free cell in µm²/s.
   */
  noise?: number;
  /**
   * `da`, the distance in µm at which adhesion ends. For cells of other sizes it is in proportion.
   */
  reach?: number;
  /**
   * `Fr`, in µm/(µg s).
   */
  repulsion?: number;
  /**
   * How soft the nucleus is, with `0 < s ≤ 2`: inside it the force goes as `r^(2s-3)`.
   */
  s?: number;
  /**
   * Decides the placement and the noise. Cells that are listed by hand also enter the noise.
   */
  seed?: number;
  /**
   * Where the cells begin.
   */
  start?: Start;
  /**
   * One to six types of cell.
   */
  types?: CellType[];
  /**
   * The version of the format. A file of an earlier one is read as one of the latest.
   */
  version?: number;
}
/**
 * Whether the density stays bounded however many cells there are, and what they will do.
 *
 * Types without cells count only in `pairs` and `symmetric`.
 */
export interface Stability {
  /**
   * The outlook, in plain words that may change between releases.
   */
  expectation: string;
  /**
   * The ratio of repulsion to adhesion that every pair must exceed.
   */
  f_star: number;
  /**
   * The paper's verdict: every pair is H-stable.
   */
  h_stable: boolean;
  /**
   * Some pair is not H-stable, or is but lies under the stacking threshold.
   */
  may_collapse: boolean;
  /**
   * What a large tissue of the whole mixture will do.
   */
  outlook: Outlook;
  /**
   * Every entry of the matrix, row by row.
   */
  pairs: PairStability[];
  /**
   * The version of cellsort that gave the verdict.
   */
  release: string;
  /**
   * See [`Kernel::stacking_threshold`](super::Kernel::stacking_threshold).
   */
  stacking_threshold: number | null;
  /**
   * Whether the matrix is symmetric. The theory covers no other.
   */
  symmetric: boolean;
  /**
   * `H-stable` or `Not H-stable`.
   */
  verdict: "H-stable" | "Not H-stable";
  /**
   * The pair with the least ratio, which is the one at fault if any is.
   */
  weakest: PairStability;
}
/**
 * What is measured of a run. A measure that is undefined, as for a lone cell, is `null`.
 */
export interface Summary {
  /**
   * The number of cells.
   */
  cells: number;
  /**
   * For each type, the number of groups that contacts between its cells connect. A lone cell is one.
   */
  clusters: number[];
  /**
   * The number of pairs closer than 1.25 times their mean diameter.
   */
  contacts: number;
  /**
   * The number of cells of each type.
   */
  counts: number[];
  /**
   * The share of the dish within 0.625 diameters of a cell, which is half the distance of a contact:
   * so the chinks between packed cells count as covered. Without a dish there is none.
   */
  coverage: number | null;
  /**
   * The greatest distance between two cells, in µm.
   */
  d_max: number | null;
  /**
   * The least distance between two cells, in µm.
   */
  d_min: number | null;
  /**
   * The same since the start of the first leg, if the scenario is a saved state.
   */
  elapsed: number;
  /**
   * `(m / N²) Σ u(r)` over all ordered pairs. Cells at one point count as `1e-5` diameters apart.
   */
  energy: number;
  /**
   * How often the forces on all cells were computed, in full or for the contacts alone.
   */
  force_evaluations: number;
  /**
   * The share of those contacts that join cells of different types.
   */
  heterotypic_fraction: number | null;
  /**
   * For each type, the number of cells in the largest.
   */
  largest_cluster: number[];
  /**
   * For each type, the mean number of cells in those clusters, or 0 if it has none.
   */
  mean_cluster: number[];
  /**
   * For each type, the mean first coordinate of its cells, in µm.
   */
  mean_x: (number | null)[];
  /**
   * For each type, the mean second coordinate of its cells, in µm.
   */
  mean_y: (number | null)[];
  /**
   * For each type, the mean third coordinate of its cells, in µm. In a plane there is none.
   */
  mean_z: (number | null)[];
  /**
   * Each type's share of the cells that face the open ground. Strays and enclosed holes do not count.
   */
  outline_share: number[];
  /**
   * The number of cells whose nucleus overlaps another.
   */
  overlapping: number;
  /**
   * The version of cellsort that made the run.
   */
  release: string;
  /**
   * Each type's share of the rim: the cells with fewer than five contacts, or ten in space.
   */
  rim_share: number[];
  /**
   * Whether the cells are at equilibrium, by the rule of [`Simulation::settle`].
   */
  settled: boolean;
  /**
   * The greatest distance between two cells that are no strays, in µm. Cells under 1.75 diameters
   * apart form a group, and a group with under a tenth of the cells of the largest is stray.
   */
  size: number | null;
  /**
   * Simulated seconds since the start of the scenario.
   */
  time: number;
}
