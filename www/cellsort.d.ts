/** Types of `cellsort.js`. Lengths are in µm and times in simulated seconds. */

import type { Cue, Region, ScenarioEvent, ScenarioFile, Settings, Stability, Summary } from "./generated/api.js";

export type * from "./generated/api.js";

/** A whole experiment, as it is given back: the same value is a preset, a file and a link. */
export interface Scenario extends Required<Omit<ScenarioFile, "$schema" | "dimensions" | "cues" | "dish" | "events">> {
  /** It is left out for a plane. */
  dimensions?: 2 | 3;
  cues?: Cue[];
  dish?: Region;
  events?: ScenarioEvent[];
}

/** Cells at given places. */
export type ListedCells = Extract<Scenario["start"], { shape: "cells" }>;

/** A scenario as it may be given: fields left out take their defaults, and lists may be typed arrays. */
export type ScenarioInput = WithTypedArrays<ScenarioFile>;

type WithTypedArrays<T> = T extends number[] ? ArrayLike<number> : { [Key in keyof T]: WithTypedArrays<T[Key]> };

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
  /** x0, y0, x1, y1, …, as a copy. In space it is x0, y0, z0, x1, … */
  positions(): Float64Array;
  /** Each cell's diameter. */
  diameters(): Float64Array;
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

/** How cells in space are turned and cut. */
export interface Pose {
  /** In degrees: how far the side that faces z has swung to the right, and then downwards. */
  turn: [number, number];
  /** All that has a greater z is cut away. */
  cut: "none" | "middle" | number;
}

/** The part of the plane, or of space, that an element shows. */
export interface View {
  /** In space, it is measured from the origin along the picture's own right and up. */
  centre: [number, number];
  /** The length that the shorter side of the picture covers. */
  span: number;
  /** The size of the picture, in CSS pixels. */
  size: [number, number];
  dark: boolean;
  /** In space alone. */
  pose?: Pose;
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
 * `<cell-sort>`. Its attributes, parts and CSS properties are in docs/javascript.md.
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
  /** Shows the experiment as it was before the last action, if there was one. */
  undo(): Promise<void>;
  /** Shows it as it was after the last action that was undone. */
  redo(): Promise<void>;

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
