// Generated from the Rust source by scripts/generate.

/**
 * What becomes of a large tissue.
 */
export type OutlookKind = "spaced" | "borderline" | "crowded" | "collapse" | "dispersed";

/**
 * Where a large tissue is heading, if its cells start apart. Types without cells do not count.
 */
export interface Outlook {
  /**
   * Whether the method covers this scenario. It does not with a wall, taxis or division, and the
   * other fields are then for the pair forces alone. Nor does it with unequal pulls, and they are
   * then for the mean of each two.
   */
  applies: boolean;
  /**
   * Whether the nuclei will keep apart, and the tissue together.
   */
  kind: OutlookKind;
  /**
   * The distance between neighbours in µm, or `None` if the tissue is crowded, collapses or disperses.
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
   * Repulsion over adhesion, or `None` without adhesion.
   */
  ratio: number | null;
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
  verdict: string;
  /**
   * The pair with the least ratio, which is the one at fault if any is.
   */
  weakest: PairStability;
}
/**
 * What is measured of a run. A measure that is undefined, as for a lone cell, is `None`.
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
   * The number of pairs closer than 1.25 diameters.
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
   * Each type's share of the cells that face the open ground. Strays and enclosed holes do not count.
   */
  outline_share: number[];
  /**
   * The version of cellsort that made the run.
   */
  release: string;
  /**
   * Each type's share of the rim: the cells with fewer than five contacts.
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
