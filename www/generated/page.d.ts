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
export type DishShape = "disc" | "box";
export type Edit =
  | {
      total: number;
    }
  | {
      /**
       * @minItems 2
       * @maxItems 2
       */
      total_of: [ScenarioFile, number];
    }
  | {
      /**
       * @minItems 2
       * @maxItems 2
       */
      count: [number, number];
    }
  | "add_type"
  | {
      remove_type: number;
    }
  | {
      seed: number;
    }
  | {
      shape: Shape;
    }
  | {
      /**
       * @minItems 2
       * @maxItems 2
       */
      start_field: [string, number];
    }
  | {
      core: number;
    }
  | {
      add_cue: ShapeName;
    }
  | {
      remove_cue: string;
    }
  | {
      dish: DishShape | null;
    }
  | {
      dimensions: number;
    };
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
export type Shape = "disc" | "lattice" | "aggregates" | "shell" | "dish";
export type Gesture =
  | {
      set: Settings;
    }
  | {
      numbers: [string, number | null][];
    }
  | {
      move: Move;
    }
  | {
      dab: {
        /**
         * Two numbers in a plane, or three in space. Make them from an array, as in `[10.0, 0.0].into()`.
         *
         * @minItems 2
         * @maxItems 3
         */
        centre: number[];
        radius: number;
        type?: number | null;
      };
    };
/**
 * The setting that varies.
 */
export type Knob =
  | ("repulsion" | "s" | "noise")
  | {
      adhesion: number[][];
    };
export type Quantity = ("length" | "energy" | "count") | "position" | "share";
export type Tone = "good" | "plain" | "warn" | "bad";

/**
 * Packed cells of one type, wherever a region has room for them.
 */
export interface Addition {
  fill: Region;
  type: number;
}
/**
 * Something that cells do besides sticking and pushing.
 */
export interface Behaviour {
  about: string;
  /**
   * Its name among the element's `controls`.
   */
  control: string;
  /**
   * Its field in a type.
   */
  field: string;
  /**
   * Whether the field is instead an object with its one parameter for each cue, by name.
   */
  is_by_cue: boolean;
  /**
   * The field is an object of these, or a number if that is the path of the only one.
   */
  parameters: Parameter[];
  title: string;
}
/**
 * One number of a scenario, or one for each axis.
 */
export interface Parameter {
  /**
   * What stands beside its control, or beside that of each axis.
   */
  captions: string[];
  /**
   * What the page switches it on with.
   */
  first: number;
  /**
   * If its behaviour can do without it, the words beside its box to tick.
   */
  option: string | null;
  /**
   * Its field, without indices. That of a behaviour is within a type, as in `motility.speed`.
   */
  path: string;
  slider: Slider;
  symbol: string;
  unit: Unit;
}
/**
 * The ends and the step of a control, in its unit. Its number box also takes values beyond the ends.
 */
export interface Slider {
  /**
   * @minItems 2
   * @maxItems 2
   */
  range: number[];
  /**
   * There is none on a logarithmic track.
   */
  step: number | null;
}
/**
 * The unit of a control.
 */
export interface Unit {
  name: string;
  /**
   * In the scenario's own unit.
   */
  size: number;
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
 * What the controls are made from.
 */
export interface Declarations {
  behaviours: Behaviour[];
  parameters: Parameter[];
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
export interface Facts {
  /**
   * How many cells it would place.
   */
  cells: number;
  /**
   * Whether another seed would make another run.
   */
  depends_on_seed: boolean;
  /**
   * Whether cells are born or die in it, or at any time of this run.
   */
  has_turnover: boolean;
  /**
   * The path and the value of each number, at the moment on show.
   */
  numbers: [string, number][];
  /**
   * The preset that a reset would start, but for its seed.
   */
  preset: string | null;
  /**
   * For some parameters of behaviours, by path: the factor that suits their sliders and first values to these cells.
   */
  scales: [string, number][];
  /**
   * The `control` of each behaviour that it has at any time, even at a strength of 0, and that of any cues.
   */
  used: string[];
}
/**
 * What a link asks for. The last five fields are attributes of `<cell-sort>`.
 */
export interface Link {
  autoplay?: string | null;
  controls?: string | null;
  plots?: string | null;
  /**
   * The version of cellsort that made it, if it tells.
   */
  release?: string | null;
  scenario: ScenarioFile;
  /**
   * Simulated seconds to a real second.
   */
  speed?: number | null;
  theme?: string | null;
  /**
   * The simulated time to run to, and pause at.
   */
  until?: number | null;
  /**
   * The centre and the span in µm, and any turn and cut, word by word.
   */
  view?: (number | string)[] | null;
}
/**
 * The events of one gesture.
 */
export interface Mark {
  at: number;
  end: number;
  /**
   * The events that it stands for are those from `first` up to, but without, `end`.
   */
  first: number;
  text: string;
}
/**
 * A measure against time, in the page.
 */
export interface Plot {
  about: string;
  /**
   * Whether it shows only when it is asked for by name.
   */
  extra: boolean;
  field: string;
  /**
   * In the element's `plots` attribute.
   */
  name: string;
  quantity: Quantity;
  /**
   * A letter, and its subscript.
   *
   * @minItems 2
   * @maxItems 2
   */
  symbol: string[];
  title: string;
}
/**
 * A named scenario and how to present it.
 */
export interface Preset {
  /**
   * Whether the paper has this experiment, or it is our addition.
   */
  from_paper: boolean;
  /**
   * Whether its ball is best seen uncut, although it has several types.
   */
  is_whole: boolean;
  name: string;
  /**
   * The names of the measures' plots that tell its story.
   */
  plots: string[];
  /**
   * Its outcome on a hexagon of 37 sites, row by row: a type's index, a dot for no cell, or an O
   * for a large cell of the first type.
   */
  sketch: string;
  /**
   * Simulated seconds per second at which it is best watched.
   */
  speed: number;
  title: string;
  /**
   * A line on what to watch.
   */
  watch: string;
}
/**
 * A sentence on the outlook, whose `lead` is set in bold.
 */
export interface Remark {
  lead: string;
  rest: string;
  tone: Tone;
}
export interface Swatch {
  corners: number[][];
  edge: string;
  fill: string;
  nucleus: string;
}
/**
 * The range of a slider, a gauge or an axis.
 */
export interface Track {
  knob: Knob;
  logarithmic: boolean;
  /**
   * The share of the track to within which a border is found.
   */
  precision: number;
  /**
   * @minItems 2
   * @maxItems 2
   */
  range: number[];
}
/**
 * The paper's verdict, with the ratio that decides it.
 */
export interface Verdict {
  comparison: string;
  /**
   * What that ratio is. A narrow box leaves out the first part.
   *
   * @minItems 2
   * @maxItems 2
   */
  meaning: string[];
  needle: number;
  /**
   * The repulsions at the ends of the gauge.
   *
   * @minItems 2
   * @maxItems 2
   */
  range: number[];
  remark: Remark;
  /**
   * Where `F*` and the ratio lie on the gauge, from 0 to 1.
   */
  threshold: number;
}
