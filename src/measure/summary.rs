//! The measures of a run at one time.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    coverage::coverage,
    groups::{Groups, sizes},
    mesh::LONGEST_EDGE,
    outline::{outline, tissue},
    spacing::{greatest_distance, least_distance},
    statistics,
    surface::surface,
};
use crate::engine::Simulation;
use crate::scenario::{CONTACT, RELEASE};

/// A cell with fewer contacts than this is on the rim, in a plane and in space.
const SURROUNDED: [u32; 2] = [5, 10];

/// What is measured of a run. A measure that is undefined, as for a lone cell, is `None`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Summary {
    /// Simulated seconds since the start of the scenario.
    pub time: f64,
    /// The same since the start of the first leg, if the scenario is a saved state.
    pub elapsed: f64,
    /// The number of cells.
    pub cells: usize,
    /// The least distance between two cells, in µm.
    pub d_min: Option<f64>,
    /// The greatest distance between two cells, in µm.
    pub d_max: Option<f64>,
    /// `(m / N²) Σ u(r)` over all ordered pairs. Cells at one point count as `1e-5` diameters apart.
    pub energy: f64,
    /// The number of pairs closer than 1.25 times their mean diameter.
    pub contacts: u64,
    /// The share of those contacts that join cells of different types.
    pub heterotypic_fraction: Option<f64>,
    /// Each type's share of the rim: the cells with fewer than five contacts, or ten in space.
    pub rim_share: Vec<f64>,
    /// Whether the cells are at equilibrium, by the rule of [`Simulation::settle`].
    pub settled: bool,
    /// How often the forces on all cells were computed, in full or for the contacts alone.
    pub force_evaluations: u64,
    /// The greatest distance between two cells that are no strays, in µm. Cells under 1.75 diameters
    /// apart form a group, and a group with under a tenth of the cells of the largest is stray.
    pub size: Option<f64>,
    /// The number of cells of each type.
    pub counts: Vec<usize>,
    /// Each type's share of the cells that face the open ground. Strays and enclosed holes do not count.
    pub outline_share: Vec<f64>,
    /// For each type, the number of groups that contacts between its cells connect. A lone cell is one.
    pub clusters: Vec<usize>,
    /// For each type, the mean number of cells in those clusters, or 0 if it has none.
    pub mean_cluster: Vec<f64>,
    /// For each type, the number of cells in the largest.
    pub largest_cluster: Vec<usize>,
    /// The share of the dish within 0.625 diameters of a cell, which is half the distance of a contact:
    /// so the chinks between packed cells count as covered. Without a dish there is none.
    pub coverage: Option<f64>,
    /// For each type, the mean first coordinate of its cells, in µm.
    pub mean_x: Vec<Option<f64>>,
    /// For each type, the mean second coordinate of its cells, in µm.
    pub mean_y: Vec<Option<f64>>,
    /// For each type, the mean third coordinate of its cells, in µm. In a plane there is none.
    pub mean_z: Vec<Option<f64>>,
    /// The number of cells whose nucleus overlaps another.
    pub overlapping: usize,
    /// The version of cellsort that made the run.
    #[serde(skip_deserializing, default = "this_release")]
    pub release: &'static str,
}

/// Summaries are only read back from this module's own workers.
fn this_release() -> &'static str {
    RELEASE
}

impl Simulation {
    /// Measures the cells as they are now, at the cost of some dozens of force evaluations.
    pub fn summary(&self) -> Summary {
        let (scenario, positions, kinds) = (self.parameters(), &self.points()[..], self.kinds());
        let (diameters, matrix, is_flat) =
            (self.sizes(), &scenario.adhesion, scenario.dimensions == 2);
        let range = (scenario.reach / scenario.diameter).max(LONGEST_EDGE);
        let (mut groups, mut overlaps) =
            (Groups::new(positions.len()), vec![false; positions.len()]);
        let mut clusters = Groups::new(positions.len());
        let mut touching = vec![0u32; positions.len()];
        let (mut least, mut potential, mut contacts, mut mixed) = (f64::INFINITY, 0.0, 0, 0);
        diameters.for_each_pair(positions, range, &mut |i, j, r2| {
            let (p, q, r) = (usize::from(kinds[i]), usize::from(kinds[j]), r2.sqrt());
            let diameter = diameters.between(i, j);
            // The potential is linear in the adhesion, so the mean stands for both directions.
            let kernel = scenario.kernel_at((matrix[p][q] + matrix[q][p]) / 2.0, diameter);
            let u = kernel.potential(r);
            potential += if u.is_finite() {
                u
            } else {
                kernel.potential(1e-5 * diameter)
            };
            least = least.min(r);
            if r < diameter / 2.0 {
                (overlaps[i], overlaps[j]) = (true, true);
            }
            if r < LONGEST_EDGE * diameter {
                groups.union(i, j);
            }
            if r < CONTACT * diameter {
                contacts += 1;
                mixed += u64::from(p != q);
                touching[i] += 1;
                touching[j] += 1;
                if p == q {
                    clusters.union(i, j);
                }
            }
        });

        let (counts, types) = (scenario.counts(), scenario.types.len());
        let (mut cluster_counts, mut largest_cluster) = (vec![0; types], vec![0; types]);
        for (size, &kind) in sizes(&clusters).into_iter().zip(kinds) {
            let p = usize::from(kind);
            cluster_counts[p] += usize::from(size > 0);
            largest_cluster[p] = size.max(largest_cluster[p]);
        }
        let mean_cluster = |p: usize| counts[p] as f64 / cluster_counts[p].max(1) as f64;

        let [mean_x, mean_y, mean_z] = [0, 1, 2].map(|axis| {
            let mut means = vec![None; types];
            for (position, &kind) in positions
                .iter()
                .zip(kinds)
                .filter(|_| axis < scenario.dimensions)
            {
                let p = usize::from(kind);
                *means[p].get_or_insert(0.0) += position[axis] / counts[p] as f64;
            }
            means
        });

        let tissue = tissue(&groups);
        let body: Vec<_> = tissue.iter().map(|&cell| positions[cell]).collect();
        let outline = if is_flat {
            let from_above: Vec<_> = body.iter().map(|&[x, y, _]| [x, y]).collect();
            let all = tissue
                .iter()
                .zip(outline(&from_above, &diameters.among(&tissue)));
            all.filter_map(|(&cell, is_outer)| is_outer.then_some(cell))
                .collect()
        } else {
            surface(&tissue, &groups, positions, &diameters)
        };
        let surrounded = SURROUNDED[usize::from(!is_flat)];
        let rim = (kinds.iter().zip(touching)).filter_map(|(&p, n)| (n < surrounded).then_some(p));
        let cells = positions.len().max(1) as f64;
        Summary {
            time: self.time(),
            elapsed: self.elapsed(),
            cells: positions.len(),
            // Two small cells may be closer, and yet out of each other's range.
            d_min: if least <= range * diameters.smallest {
                Some(least)
            } else {
                least_distance(positions, range * diameters.smallest)
            },
            d_max: greatest_distance(positions),
            energy: 2.0 * scenario.mass * potential / (cells * cells),
            contacts,
            heterotypic_fraction: (contacts > 0).then(|| mixed as f64 / contacts as f64),
            rim_share: shares(rim, types),
            settled: self.is_settled(),
            force_evaluations: self.force_evaluations(),
            size: greatest_distance(&body),
            outline_share: shares(outline.into_iter().map(|cell| kinds[cell]), types),
            mean_cluster: (0..types).map(mean_cluster).collect(),
            clusters: cluster_counts,
            largest_cluster,
            counts,
            coverage: (scenario.dish)
                .map(|dish| coverage(positions, &diameters, CONTACT / 2.0, dish)),
            mean_x,
            mean_y,
            mean_z,
            overlapping: overlaps.into_iter().filter(|&it| it).count(),
            release: RELEASE,
        }
    }
}

/// Each type's share of cells of these `kinds`, or all zeros if there are none.
fn shares(kinds: impl Iterator<Item = u8>, types: usize) -> Vec<f64> {
    let mut counts = vec![0.0; types];
    kinds.for_each(|kind| counts[usize::from(kind)] += 1.0);
    statistics::shares(&counts)
}
