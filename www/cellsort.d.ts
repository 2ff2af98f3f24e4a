/** Types of `cellsort.js`. Lengths are in µm and times in simulated seconds. */

export interface CellType {
  name: string;
  count: number;
  /** Without one, a type has the colour of its place in `types`, or the next that is free. */
  colour?: "yellow" | "blue" | "orange" | "mint" | "purple" | "olive";
  /** For each cue by name, the sensitivity χ in µm²/s. A negative one flees it. This and the rest are our additions. */
  taxis?: Record<string, number>;
  motility?: Motility;
  division?: Division;
  /** The mean seconds that a cell has left to live, whatever its age. */
  lifetime?: number;
}

/** Crawling at `speed` µm/s, along a heading that is forgotten in `persistence` seconds. */
export interface Motility {
  speed: number;
  persistence: number;
}

export interface Division {
  /** The mean seconds from birth to division. */
  cycle: number;
  /** A cell with more contacts than this waits. A wall that it touches counts as two. */
  max_contacts?: number;
}

/** A fixed field for taxis: `gradient · x` for a ramp, and a Gaussian of height 1 for a spot. */
export type Cue<Numbers = number[]> = { name: string } & (
  | { shape: "ramp"; gradient: Numbers }
  | { shape: "spot"; centre?: Numbers; width: number }
);

/** New behaviours for a type. `null` switches one off, and one that is off needs all its numbers. */
export interface TypeSettings {
  taxis?: Record<string, number>;
  motility?: Partial<Motility> | null;
  division?: { cycle?: number; max_contacts?: number | null } | null;
  lifetime?: number | null;
}

/** What can change under running cells. Whatever is left out stays as it is. */
export interface Settings<Numbers = number[]>
  extends Partial<Pick<Scenario<Numbers>, "s" | "repulsion" | "diameter" | "reach" | "mass" | "adhesion" | "noise">> {
  /** In the order of the types. `{}` leaves one alone, and the list may be short. */
  types?: TypeSettings[];
  /** Each is found by its name. */
  cues?: { name: string; shape?: "ramp" | "spot"; gradient?: Numbers; centre?: Numbers; width?: number }[];
  /** A whole dish, or `null` for none. Cells that it would leave outside are put at its wall. */
  dish?: Region<Numbers> | null;
}

/** Where the cells begin. */
export type Start<Numbers = number[]> =
  | { shape: "disc"; radius: number; min_gap?: number }
  | { shape: "lattice"; spacing: number }
  | { shape: "aggregates"; spacing: number; gap?: number }
  | { shape: "shell"; spacing: number; core?: number }
  | { shape: "dish" }
  | ListedCells<Numbers>;

/** Cells at given places. The lists are all of one length. A saved state has the optional fields that its run needs. */
export interface ListedCells<Numbers = number[]> {
  shape: "cells";
  x: Numbers;
  y: Numbers;
  type: Numbers;
  /** In rising order. Without it, the cells are numbered from 0. */
  id?: Numbers;
  /** The id of the cell that each was born of, or −1. */
  parent?: Numbers;
  /** In radians from the x axis. */
  heading?: Numbers;
  /** The share of its cycle that each cell has behind it. */
  age?: Numbers;
  /** Its own cycle over the mean of its type. */
  cycle?: Numbers;
  /** The lifetimes that it has lived through since it last faced death. */
  hazard?: Numbers;
  /** The clock, and where the run stands in its random numbers. Leave it as it was saved, or leave it out. */
  run?: { elapsed?: number };
}

/** A part of the plane. Its centre is the origin unless one is given. */
export type Region<Numbers = number[]> =
  { shape: "disc"; centre?: Numbers; radius: number } | { shape: "box"; centre?: Numbers; size: Numbers };

/** One change to a run, `at` a time. */
export type ScenarioEvent<Numbers = number[]> = { at: number } & (
  | { set: Settings<Numbers> }
  | { remove: Region<Numbers> }
  | { add: { type: number; fill: Region<Numbers> } }
  | { move: { id: number; to: Numbers; hold?: boolean } }
);

/** A whole experiment: the same value is a preset, a file and a link. */
export interface Scenario<Numbers = number[]> {
  version: number;
  /** How soft the nucleus is. Above 0, and at most 2. */
  s: number;
  repulsion: number;
  diameter: number;
  reach: number;
  mass: number;
  types: CellType[];
  /** `adhesion[p][q]` is how type p is drawn to type q. */
  adhesion: Numbers[];
  start: Start<Numbers>;
  /** Diffusion coefficient, in µm²/s. */
  noise: number;
  seed: number;
  cues?: Cue<Numbers>[];
  /** Its edge is a wall that no cell passes. */
  dish?: Region<Numbers>;
  /** Those at one time happen in the order of the list. */
  events?: ScenarioEvent<Numbers>[];
}

/** A scenario as it may be given: fields left out take their defaults, and lists may be typed arrays. */
export type ScenarioInput = Partial<Scenario<ArrayLike<number>>>;

/** Measures of the cells at one time. One that is undefined, as for a lone cell, is `null`. */
export interface Summary {
  /** Since the start of the scenario. */
  time: number;
  /** Since the start of the first leg, if the scenario is a saved state. */
  elapsed: number;
  cells: number;
  /** The least distance between two cells. */
  d_min: number | null;
  /** The greatest distance between two cells. */
  d_max: number | null;
  energy: number;
  /** The number of pairs closer than 1.25 diameters. */
  contacts: number;
  /** The share of those contacts that join cells of different types. */
  heterotypic_fraction: number | null;
  /** Each type's share of the rim: the cells with fewer than five contacts. */
  rim_share: number[];
  /** Whether the cells are at equilibrium. */
  settled: boolean;
  force_evaluations: number;
  /** The greatest distance between two cells that are no strays. */
  size: number | null;
  /** The number of cells of each type. */
  counts: number[];
  /** Each type's share of the cells that face the open ground around the tissue. */
  outline_share: number[];
  /** For each type, the number of clusters of its touching cells. A lone cell is one. */
  clusters: number[];
  /** For each type, the mean number of cells in a cluster, and the greatest. */
  mean_cluster: number[];
  largest_cluster: number[];
  /** The share of the dish that cells cover, or `null` without a dish. */
  coverage: number | null;
  /** For each type, the mean position of its cells, or `null` if it has none. */
  mean_x: (number | null)[];
  mean_y: (number | null)[];
  /** The version of cellsort that made the run. */
  release: string;
}

/** The verdict on how type `p` is drawn to type `q`. */
export interface PairStability {
  p: number;
  q: number;
  /** Repulsion over adhesion, or `null` without adhesion. */
  ratio: number | null;
  h_stable: boolean;
  may_collapse: boolean;
}

/** Where a large tissue of the whole mixture is heading, if its cells start apart. */
export interface Outlook {
  /** It is `dispersed` if noise or crawling pulls the tissue apart. */
  kind: "spaced" | "borderline" | "crowded" | "collapse" | "dispersed";
  /** The distance between neighbours, or `null` if the tissue is crowded, collapses or disperses. */
  spacing: number | null;
  /**
   * It is `false` with a wall, taxis or division, and the other fields are then for the pair forces alone. So it is for
   * unequal pulls, and they are then for the mean of each two.
   */
  applies: boolean;
}

/** The verdict on a scenario's forces. Types without cells count only in `pairs` and `symmetric`. */
export interface Stability {
  /** The ratio of repulsion to adhesion that every pair must exceed. */
  f_star: number;
  /** Up to this ratio soft nuclei can pile up. It is `null` for s ≤ 1. */
  stacking_threshold: number | null;
  h_stable: boolean;
  /** Some pair is not H-stable, or lies under the stacking threshold. */
  may_collapse: boolean;
  symmetric: boolean;
  /** The pair with the least ratio, which is the one at fault if any is. */
  weakest: PairStability;
  /** Every entry of the matrix, row by row. */
  pairs: PairStability[];
  verdict: "H-stable" | "Not H-stable";
  outlook: Outlook;
  /** The outlook, in plain words. */
  expectation: string;
  /** The version of cellsort that gave the verdict. */
  release: string;
}

/** Loads the WebAssembly module. Await it before anything else; further calls cost nothing. */
export function init(): Promise<void>;

/** The built-in scenario of this name, such as `"sorting"`. */
export function preset(name: string): Scenario;

/** Cells in motion. Within one release, a scenario that is run to the same time gives the same bits everywhere. */
export class Simulation {
  /** Throws an `Error` that names the field at fault. */
  constructor(scenario?: ScenarioInput);
  /** Runs on for so many seconds. */
  advance(seconds: number): void;
  /** Runs to equilibrium or to the time cap, and says whether it settled. */
  settle(): boolean;
  /** x0, y0, x1, y1, …, as a copy. */
  positions(): Float64Array;
  /** Each cell's index into the scenario's `types`. */
  types(): Uint8Array;
  /** Each cell's id, which it keeps while others come and go. */
  ids(): Uint32Array;
  summary(): Summary;
  stability(): Stability;
  /** The scenario that goes on from here as this run would. */
  state(): Scenario;
  /** Releases the memory now, rather than at the next garbage collection. */
  free(): void;
}

/** The part of the plane that an element shows. */
export interface View {
  centre: [number, number];
  /** The length that the shorter side of the picture covers. */
  span: number;
  /** The size of the picture, in CSS pixels. */
  size: [number, number];
  dark: boolean;
}

export interface CellSortEventMap extends Omit<HTMLElementEventMap, "change" | "error"> {
  /** A scenario has been loaded and its cells are placed. */
  ready: CustomEvent<null>;
  /** The settings have changed. */
  change: CustomEvent<null>;
  measure: CustomEvent<Summary>;
  error: CustomEvent<Error>;
}

/**
 * `<cell-sort>`. Its attributes are `preset`, `scenario` (JSON), `src`, `theme` (`light` or `dark`),
 * `speed`, `autoplay` (on, unless it is `"false"`), and two lists of names, which may also be `none`:
 *
 * - `controls`: `presets verdict adhesion s repulsion noise play step reset shuffle speed zoom setup files
 *   timeline compare brush measures taxis motility division death cues dish`, and single entries of the matrix,
 *   such as `adhesion-0-1`
 * - `plots`: `force potential spacing diameter energy contacts`, and only by name `size outline clusters largest
 *   coverage x y`
 *
 * The plot `counts` can be named too, and is one of the usual ones where cells divide or die.
 *
 * A host may set the CSS properties `--cellsort-background`, `--cellsort-text`, `--cellsort-accent` and
 * `--cellsort-font`, and style the parts `caption`, `play-bar`, `controls` and `plots`.
 *
 * Await `ready` before reading from it.
 */
export interface CellSortElement extends HTMLElement {
  /** Resolves once the scenario last asked for is on show, or has been refused with an `error` event. */
  readonly ready: Promise<void>;
  /** The settings, with their start and their planned events. Setting it is `load()`, with any refusal shown in the element. */
  get scenario(): Scenario;
  set scenario(scenario: ScenarioInput);
  /** Starts a scenario afresh. If it is refused, the promise rejects and the present run stays. */
  load(scenario: ScenarioInput): Promise<void>;
  /** Changes forces, noise, behaviours, cues or the dish under the running cells, as the sliders do. */
  adjust(change: Omit<Settings, "diameter" | "reach" | "mass">): void;
  /** The scenario that replays this run from its start, with an event for every change that was made. */
  recording(): Scenario;
  /** The present cells, as a scenario that starts from them. */
  state(): Scenario;
  /** The latest measures. They are those of the present cells whenever the element is at a stop. */
  summary(): Summary;
  /** The measures recorded since the start, in order of time. */
  series(): Summary[];
  stability(): Stability;
  view(): View;
  /** The canvas that holds the cells, without legend or scale bar. */
  readonly canvas: HTMLCanvasElement;
  readonly playing: boolean;
  /** Simulated seconds to a real second. */
  speed: number;
  play(): void;
  pause(): void;
  /** Goes back to the start, keeping the settings. */
  reset(): void;
  /** Runs to exactly this time and pauses, after a reset if it has passed. Resolves early if the run is paused, played or restarted. */
  runTo(seconds: number): Promise<void>;
  /** Shows a moment that this run has reached, as it was, and pauses. A change made there starts a new branch. */
  rewind(seconds: number): Promise<void>;

  addEventListener<Name extends keyof CellSortEventMap>(
    name: Name,
    listener: (event: CellSortEventMap[Name]) => unknown,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(
    name: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | AddEventListenerOptions,
  ): void;
}

declare global {
  interface HTMLElementTagNameMap {
    "cell-sort": CellSortElement;
  }
}
