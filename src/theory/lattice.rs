//! The potential, summed over the sites of a lattice.

use std::{f64::consts::PI, sync::LazyLock};

use super::Kernel;

/// Sites are listed out to so many spacings, in a plane and in space. A longer reach spans so many
/// that an integral gives the adhesive sum to four digits or more.
const RADIUS: [i32; 2] = [30, 10];

/// The sites of a lattice with a spacing of 1, in which two types take every other site.
pub struct Lattice {
    /// From near to far: a distance from the origin, and how many like and unlike sites have it.
    shells: Vec<(f64, [f64; 2])>,
    /// The area or the volume that each site takes up.
    site_volume: f64,
}

/// For so many steps along each axis of a lattice: the squared distance, as a whole multiple of that between
/// neighbours, and a number that is odd if the site is of the other type.
type Site = fn(i32, i32, i32) -> (i32, i32);

static FLAT: LazyLock<[Lattice; 2]> = LazyLock::new(|| {
    [
        // Triangular, with the types in alternating rows.
        Lattice::new(2, 0.75f64.sqrt(), |i, j, _| (i * i + i * j + j * j, j)),
        // A chequerboard.
        Lattice::new(2, 1.0, |i, j, _| (i * i + j * j, i + j)),
    ]
});

static SPACE: LazyLock<[Lattice; 3]> = LazyLock::new(|| {
    [
        // Face-centred cubic, with the types in alternating square layers.
        Lattice::new(3, 0.5f64.sqrt(), |i, j, k| {
            (i * i + j * j + k * k + i * j + j * k + k * i, i + j)
        }),
        // Body-centred cubic, as in caesium chloride.
        Lattice::new(3, 4.0 / 27f64.sqrt(), |i, j, k| {
            (
                3 * (i * i + j * j + k * k) - 2 * (i * j + j * k + k * i),
                i + j + k,
            )
        }),
        // Simple cubic, as in rock salt.
        Lattice::new(3, 1.0, |i, j, k| (i * i + j * j + k * k, i + j + k)),
    ]
});

impl Lattice {
    /// Those that two types may form in so many `dimensions`, with the densest first.
    pub fn all(dimensions: usize) -> &'static [Self] {
        if dimensions == 2 { &*FLAT } else { &*SPACE }
    }

    /// The first of those, which one type may form too: all but the square or simple cubic one.
    pub fn dense(dimensions: usize) -> &'static [Self] {
        &Self::all(dimensions)[..dimensions - 1]
    }

    fn new(dimensions: usize, site_volume: f64, site: Site) -> Self {
        let (radius, unit) = (RADIUS[dimensions - 2], site(1, 0, 0).0);
        let mut counts = vec![[0.0; 2]; (unit * radius * radius) as usize + 1];
        // None of the lattices has more than √1.5 rows or layers to a spacing.
        let rows = radius * 5 / 4;
        let layers = if dimensions == 2 { 0 } else { rows };
        for k in -layers..=layers {
            for j in -rows..=rows {
                for (square, parity) in (-rows..=rows).map(|i| site(i, j, k)) {
                    if let Some(shell) = counts.get_mut(square as usize) {
                        shell[usize::from(parity % 2 != 0)] += 1.0;
                    }
                }
            }
        }
        let shells = (0..).zip(counts).skip(1).filter(|it| it.1 != [0.0; 2]);
        let shell = |(square, counts)| ((f64::from(square) / f64::from(unit)).sqrt(), counts);
        Self {
            shells: shells.map(shell).collect(),
            site_volume,
        }
    }

    pub fn sums(&self, kernel: &Kernel, spacing: f64) -> Sums {
        Sums {
            barrier: self.barrier(kernel, spacing),
            wells: self.wells(kernel, spacing),
        }
    }

    pub fn barrier(&self, kernel: &Kernel, spacing: f64) -> f64 {
        (self.within(kernel.diameter, spacing))
            .map(|(r, [like, unlike])| (like + unlike) * kernel.barrier(r))
            .sum()
    }

    fn wells(&self, kernel: &Kernel, spacing: f64) -> [f64; 2] {
        if kernel.reach <= f64::from(RADIUS[kernel.dimensions - 2]) * spacing {
            return (self.within(kernel.reach, spacing)).fold([0.0; 2], |sums, (r, counts)| {
                let well = kernel.well(r);
                [0, 1].map(|kind| sums[kind] + counts[kind] * well)
            });
        }
        // The integral of the well over its depth, shared between the types, less the cell itself.
        let (dr, width) = (kernel.diameter, kernel.reach - kernel.diameter);
        let site = self.site_volume * spacing * spacing;
        let sites = if kernel.dimensions == 2 {
            0.5 * (PI * (dr * dr + dr * width + 0.3 * width * width)) / site
        } else {
            let cube = dr * dr * (dr + 1.5 * width) + width * width * (0.9 * dr + 0.2 * width);
            2.0 / 3.0 * PI * cube / (site * spacing)
        };
        [sites - 1.0, sites].map(|sites| sites * kernel.well(0.0))
    }

    fn within(&self, range: f64, spacing: f64) -> impl Iterator<Item = (f64, [f64; 2])> {
        let shells = (self.shells.iter()).map(move |&(r, counts)| (r * spacing, counts));
        shells.take_while(move |&(r, _)| r < range)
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

    /// A site's place, and a number that is odd if it is of the other type.
    type Place = fn([f64; 3]) -> Option<([f64; 3], f64)>;

    fn check(dimensions: usize, places: &[Place], cases: [(f64, f64); 4]) {
        for (reach, spacing) in cases {
            let scenario = Scenario {
                dimensions,
                reach,
                ..Scenario::default()
            };
            let [rows, layers] = if dimensions == 2 { [40, 0] } else { [24, 24] };
            let axis = |most: i32| (-most..=most).map(f64::from);
            assert_eq!(Lattice::all(dimensions).len(), places.len());
            for (lattice, place) in Lattice::all(dimensions).iter().zip(places) {
                let plane = |k| axis(rows).flat_map(move |i| axis(rows).map(move |j| [i, j, k]));
                let mut expected = 0.0;
                for ([x, y, z], parity) in axis(layers).flat_map(plane).filter_map(place) {
                    let adhesion = if parity % 2.0 == 0.0 { 1.0 } else { 3.0 };
                    let r = spacing * (x * x + y * y + z * z).sqrt();
                    if r > 0.0 {
                        expected += scenario.kernel_with(adhesion).potential(r);
                    }
                }
                let sums = lattice.sums(&scenario.kernel_with(1.0), spacing);
                let error = sums.energy(scenario.repulsion, [1.0, 3.0]) / expected - 1.0;
                assert!(error.abs() < 1e-4, "reach {reach}, {spacing}: {error}");
            }
        }
    }

    #[test]
    fn sums_agree_with_a_walk_over_every_site_at_short_and_long_reach() {
        let rows: Place = |[i, j, _]| Some(([i + 0.5 * j, 0.75f64.sqrt() * j, 0.0], j));
        let chequerboard: Place = |at| Some((at, at[0] + at[1]));
        let cases = [(60.0, 17.0), (60.0, 3.0), (299.0, 10.0), (301.0, 10.0)];
        check(2, &[rows, chequerboard], cases);
    }

    #[test]
    fn sums_in_space_agree_with_a_walk_over_the_cubic_cells() {
        let faces: Place =
            |at @ [i, j, k]| ((i + j + k) % 2.0 == 0.0).then(|| (at.map(|x| x / 2f64.sqrt()), k));
        let bodies: Place = |at @ [i, j, k]| {
            ((i - j) % 2.0 == 0.0 && (j - k) % 2.0 == 0.0).then(|| (at.map(|x| x / 3f64.sqrt()), k))
        };
        let salt: Place = |at| Some((at, at.iter().sum()));
        let cases = [(40.0, 18.0), (60.0, 7.0), (169.0, 17.0), (171.0, 17.0)];
        check(3, &[faces, bodies, salt], cases);
    }
}
