//! The potential, summed over the sites of a lattice.

use std::{collections::BTreeMap, f64::consts::PI, sync::LazyLock};

use super::Kernel;

/// Sites are listed out to so many spacings. A longer reach spans so many that an integral gives
/// the adhesive sum to five digits.
const RADIUS: i32 = 30;

/// The sites of a lattice with a spacing of 1, in which two types take every other site.
pub struct Lattice {
    /// From near to far: a distance from the origin, and how many like and unlike sites have it.
    shells: Vec<(f64, [f64; 2])>,
    /// The area that each site takes up.
    site_area: f64,
}

/// Triangular, with the types in alternating rows.
pub static ROWS: LazyLock<Lattice> =
    LazyLock::new(|| Lattice::new(0.75f64.sqrt(), |i, j| (i * i + i * j + j * j, j)));
pub static CHEQUERBOARD: LazyLock<Lattice> =
    LazyLock::new(|| Lattice::new(1.0, |i, j| (i * i + j * j, i + j)));

impl Lattice {
    /// `site` gives a site's squared distance, and a number that is odd if it is of the other type.
    fn new(site_area: f64, site: fn(i32, i32) -> (i32, i32)) -> Self {
        let mut shells = BTreeMap::<i32, [f64; 2]>::new();
        // A triangular lattice has 2/√3 rows to a spacing.
        let rows = || -RADIUS * 6 / 5..=RADIUS * 6 / 5;
        for (square, parity) in rows().flat_map(|i| rows().map(move |j| site(i, j))) {
            if (1..=RADIUS * RADIUS).contains(&square) {
                shells.entry(square).or_default()[usize::from(parity % 2 != 0)] += 1.0;
            }
        }
        let shell = |(square, counts)| (f64::from(square).sqrt(), counts);
        Self {
            shells: shells.into_iter().map(shell).collect(),
            site_area,
        }
    }

    pub fn sums(&self, kernel: &Kernel, spacing: f64) -> Sums {
        let within = |range: f64| {
            let shells = self.shells.iter().map(|&(r, counts)| (r * spacing, counts));
            shells.take_while(move |&(r, _)| r < range)
        };
        let barrier = within(kernel.diameter)
            .map(|(r, [like, unlike])| (like + unlike) * kernel.barrier(r))
            .sum();
        let wells = if kernel.reach > f64::from(RADIUS) * spacing {
            // ∫ well(r) 2πr dr, shared between the types, less the cell itself.
            let (dr, width) = (kernel.diameter, kernel.reach - kernel.diameter);
            let area = PI * (dr * dr + dr * width + 0.3 * width * width);
            let sites = 0.5 * area / (self.site_area * spacing * spacing);
            [sites - 1.0, sites].map(|sites| sites * kernel.well(0.0))
        } else {
            within(kernel.reach).fold([0.0; 2], |sums, (r, counts)| {
                let well = kernel.well(r);
                [0, 1].map(|kind| sums[kind] + counts[kind] * well)
            })
        };
        Sums { barrier, wells }
    }
}

/// The parts of the potential, for forces of 1, summed over the neighbours of one site.
#[derive(Clone, Copy)]
pub struct Sums {
    pub barrier: f64,
    /// Over like and over unlike neighbours.
    pub wells: [f64; 2],
}

impl Sums {
    /// Twice the energy of a cell.
    pub fn energy(self, repulsion: f64, [like, unlike]: [f64; 2]) -> f64 {
        repulsion * self.barrier - like * self.wells[0] - unlike * self.wells[1]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Scenario;

    #[test]
    fn sums_agree_with_a_walk_over_every_site_at_short_and_long_reach() {
        // A site's place, and a number that is odd if it is of the other type.
        type Site = fn(f64, f64) -> [f64; 3];
        let lattices: [(&Lattice, Site); 2] = [
            (&ROWS, |i, j| [i + 0.5 * j, 0.75f64.sqrt() * j, j]),
            (&CHEQUERBOARD, |i, j| [i, j, i + j]),
        ];
        for (reach, spacing) in [(60.0, 17.0), (60.0, 3.0), (299.0, 10.0), (301.0, 10.0)] {
            let scenario = Scenario {
                reach,
                ..Scenario::default()
            };
            for (lattice, site) in lattices {
                let mut expected = 0.0;
                for (i, j) in (-40..=40).flat_map(|i| (-40..=40).map(move |j| (i, j))) {
                    let [x, y, parity] = site(f64::from(i), f64::from(j));
                    let adhesion = if parity % 2.0 == 0.0 { 1.0 } else { 3.0 };
                    if (i, j) != (0, 0) {
                        let r = spacing * x.hypot(y);
                        expected += scenario.kernel_with(adhesion).potential(r);
                    }
                }
                let sums = lattice.sums(&scenario.kernel_with(1.0), spacing);
                let error = sums.energy(scenario.repulsion, [1.0, 3.0]) / expected - 1.0;
                assert!(error.abs() < 1e-4, "reach {reach}, {spacing}: {error}");
            }
        }
    }
}
