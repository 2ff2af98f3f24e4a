//! The measures of a run at one time.

use serde::Serialize;

use super::spacing::{greatest_distance, least_distance};
use crate::engine::{Simulation, for_each_pair};

/// Two cells are in contact when they are closer than this many diameters.
const CONTACT: f64 = 1.25;
/// A cell with fewer contacts than this is on the rim.
const SURROUNDED: u32 = 5;

/// What is measured of a run. A measure that is undefined, as for a lone cell, is `None`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Simulated seconds since the start.
    pub time: f64,
    /// The number of cells.
    pub cells: usize,
    /// The least distance between two cells, in µm.
    pub d_min: Option<f64>,
    /// The greatest distance between two cells, in µm.
    pub d_max: Option<f64>,
    /// `(m / N²) Σ u(r)` over all ordered pairs. Cells at one point count as `1e-5` diameters apart.
    pub energy: f64,
    /// The number of pairs closer than 1.25 diameters.
    pub contacts: u64,
    /// The share of those contacts that join cells of different types.
    pub heterotypic_fraction: Option<f64>,
    /// Each type's share of the rim: the cells with fewer than five contacts.
    pub rim_share: Vec<f64>,
    /// Whether the cells are at equilibrium, by the rule of [`Simulation::settle`].
    pub settled: bool,
    /// How often the forces on all cells were computed, in full or for the contacts alone.
    pub force_evaluations: u64,
}

impl Simulation {
    /// Measures the cells as they are now, at the cost of a few force evaluations.
    pub fn summary(&self) -> Summary {
        let (scenario, positions, kinds) = (self.scenario(), self.positions(), self.kinds());
        let (contact, matrix) = (CONTACT * scenario.diameter, &scenario.adhesion);
        let radius = scenario.reach.max(contact);
        let mut touching = vec![0u32; positions.len()];
        let (mut least, mut potential, mut contacts, mut mixed) = (f64::INFINITY, 0.0, 0, 0);
        for_each_pair(positions, radius, |i, j, r2| {
            let (p, q, r) = (usize::from(kinds[i]), usize::from(kinds[j]), r2.sqrt());
            // The potential is linear in the adhesion, so the mean stands for both directions.
            let kernel = scenario.kernel_with((matrix[p][q] + matrix[q][p]) / 2.0);
            let u = kernel.potential(r);
            potential += if u.is_finite() {
                u
            } else {
                kernel.potential(1e-5 * scenario.diameter)
            };
            if r < contact {
                least = least.min(r);
                contacts += 1;
                mixed += u64::from(p != q);
                touching[i] += 1;
                touching[j] += 1;
            }
        });

        let mut rim = vec![0.0; scenario.types.len()];
        for (&kind, _) in kinds
            .iter()
            .zip(touching)
            .filter(|&(_, count)| count < SURROUNDED)
        {
            rim[usize::from(kind)] += 1.0;
        }
        let (rim_cells, cells) = (rim.iter().sum::<f64>().max(1.0), positions.len() as f64);
        Summary {
            time: self.time(),
            cells: positions.len(),
            d_min: if contacts > 0 {
                Some(least)
            } else {
                least_distance(positions, radius)
            },
            d_max: greatest_distance(positions),
            energy: 2.0 * scenario.mass * potential / (cells * cells),
            contacts,
            heterotypic_fraction: (contacts > 0).then(|| mixed as f64 / contacts as f64),
            rim_share: rim.iter().map(|count| count / rim_cells).collect(),
            settled: self.is_settled(),
            force_evaluations: self.force_evaluations(),
        }
    }
}
