//! What the cells of two files say of whether they are one tissue.
//!
//! Each cell of the smaller file has a nearest one in the larger. Those distances are set beside the ones that chance
//! gives, which are found by shifting the smaller file by a few cells.

use rstar::RTree;

use crate::engine::{Xyz, distance_squared};
use crate::io::table::Table;
use crate::measure::points::{centroid, span};
use crate::measure::statistics::median;

/// How many cells are looked at, and how many at first, which settles most pairs of files.
const SAMPLED: usize = 1000;
const FIRST: usize = 100;
/// With fewer, only equal positions mean anything.
const FEWEST: usize = 20;
/// Within this share of the usual distance between neighbours, two cells are one.
const SAME: f64 = 0.2;
/// Within these shares, they overlap.
const CLOSE: [f64; 3] = [0.3, 0.45, 0.6];
const SHIFTS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Relation {
    /// The cells of the smaller file are in the larger too, and make up this share of it.
    Within(f64),
    /// They lie among one another, and keep their distance.
    Interleaved,
    /// Each file's cells keep their distance, but not from those of the other.
    Overlaid,
    /// They fill the same place in space, and keep too little distance to tell more.
    SamePlace,
    Unknown,
}

/// The cells of one frame of a file.
pub(super) struct Cloud {
    tree: RTree<Xyz>,
    /// Some of the cells, in no order of place, each with the way to its nearest neighbour.
    sample: Vec<(Xyz, Xyz)>,
    /// The usual distance to the nearest neighbour.
    pub spacing: f64,
    has_z: bool,
}

/// Where a row's cell is, with each coordinate times a `factor`.
pub(super) fn place(table: &Table, heights: &[f64], row: usize, factor: f64) -> Xyz {
    let ([x, y], z) = (table.points[row], heights.get(row).filter(|z| !z.is_nan()));
    [x, y, z.copied().unwrap_or(0.0)].map(|at| factor * at)
}

fn length(way: Xyz) -> f64 {
    distance_squared(way, [0.0; 3]).sqrt()
}

impl Cloud {
    pub fn new(cells: Vec<Xyz>) -> Self {
        // Steps of the golden ratio spread any start of the sample over the whole file.
        let turn = |cell: usize| (cell as u32).wrapping_mul(0x9E37_79B9);
        let mut order = Vec::from_iter(0..cells.len());
        order.sort_unstable_by_key(|&cell| turn(cell));
        let sample = Vec::from_iter(order.iter().take(SAMPLED).map(|&cell| cells[cell]));
        let has_z = cells.iter().any(|cell| cell[2] != cells[0][2]);
        let tree = RTree::bulk_load(cells);
        let with_way = |cell: Xyz| {
            let other = tree.nearest_neighbor_iter(&cell).nth(1).unwrap_or(&cell);
            (cell, [0, 1, 2].map(|axis| other[axis] - cell[axis]))
        };
        let sample = Vec::from_iter(sample.into_iter().map(with_way));
        Self {
            spacing: median(sample.iter().map(|own| length(own.1))),
            tree,
            sample,
            has_z,
        }
    }

    pub fn size(&self) -> usize {
        self.tree.size()
    }

    /// Whether one of these cells is at this place, in a tissue of this `spacing`.
    pub fn has(&self, cell: Xyz, spacing: f64) -> bool {
        self.distance(cell, [0.0; 3]) <= SAME * spacing
    }

    fn distance(&self, cell: Xyz, shift: Xyz) -> f64 {
        let at = [0, 1, 2].map(|axis| cell[axis] + shift[axis]);
        let nearest = self.tree.nearest_neighbor(&at);
        nearest.map_or(f64::INFINITY, |&other| distance_squared(at, other).sqrt())
    }

    pub fn relation(&self, other: &Self) -> Relation {
        if other.size() > self.size() {
            return other.relation(self);
        }
        let first = self.judge(other, FIRST);
        match first {
            Relation::Overlaid => first,
            _ => self.judge(other, SAMPLED),
        }
    }

    /// From so many `cells` of the smaller cloud.
    fn judge(&self, smaller: &Self, cells: usize) -> Relation {
        let sample = &smaller.sample[..cells.min(smaller.sample.len())];
        let distances =
            |shift| Vec::from_iter(sample.iter().map(|own| self.distance(own.0, shift)));
        let below = |all: &[f64], share: f64| {
            all.iter()
                .filter(|&&own| own <= share * self.spacing)
                .count() as f64
        };
        let (seen, cells) = (distances([0.0; 3]), sample.len() as f64);
        let within = Relation::Within(smaller.size() as f64 / self.size() as f64);
        if below(&seen, 1e-3) == cells {
            return within;
        }
        if sample.len() < FEWEST {
            return Relation::Unknown;
        }
        let matched = below(&seen, SAME);
        if matched >= 0.6 * cells {
            // Two lattices match as well when one is moved on by a cell.
            let moved = self
                .sample
                .iter()
                .take(SHIFTS)
                .map(|own| below(&distances(own.1), SAME));
            let is_lattice = moved.fold(0.0, f64::max) > 0.5 * matched;
            return if is_lattice {
                Relation::Overlaid
            } else {
                within
            };
        }

        let shift = |k: usize| {
            let (far, (sin, cos)) = (
                self.spacing * (1.3 + 0.15 * k as f64),
                libm::sincos(2.4 * k as f64),
            );
            [far * cos, far * sin, 0.0]
        };
        let shifted = Vec::from_iter((0..SHIFTS).flat_map(|k| distances(shift(k))));
        let own = Vec::from_iter(self.sample.iter().map(|own| length(own.1)));
        let tallies = CLOSE.map(|share| {
            let as_within = cells * (below(&own, share) + 1.0) / own.len() as f64;
            (
                below(&seen, share),
                below(&shifted, share) / SHIFTS as f64,
                as_within,
            )
        });
        let avoid = |&(seen, by_chance, _): &(f64, f64, f64)| {
            3.0 * seen < by_chance && surprise(seen, by_chance) > 12.0
        };
        let overlap = |&(seen, by_chance, as_within): &(f64, f64, f64)| {
            2.0 * seen > by_chance && seen > 3.0 * as_within && surprise(seen, as_within) > 7.0
        };
        if tallies.iter().any(avoid) && self.surrounds(smaller) {
            Relation::Interleaved
        } else if tallies.iter().any(overlap) {
            Relation::Overlaid
        } else if self.has_z && smaller.has_z && self.shares_centre(smaller) {
            Relation::SamePlace
        } else {
            Relation::Unknown
        }
    }

    fn cells(&self) -> Vec<Xyz> {
        self.sample.iter().map(|own| own.0).collect()
    }

    /// Whether their extents overlap, as those of adjoining tiles do not.
    fn surrounds(&self, other: &Self) -> bool {
        [0, 1].into_iter().all(|axis| {
            let [[a, b], [c, d]] =
                [self, other].map(|own| span(own.sample.iter().map(|cell| cell.0[axis])));
            b.min(d) - a.max(c) > 0.2 * (b - a).min(d - c)
        })
    }

    /// Whether the centres are within half of the radius of gyration.
    fn shares_centre(&self, other: &Self) -> bool {
        let (cells, centre) = (self.cells(), centroid(&self.cells()));
        let squares: f64 = cells
            .iter()
            .map(|&cell| distance_squared(cell, centre))
            .sum();
        4.0 * distance_squared(centre, centroid(&other.cells())) < squares / cells.len() as f64
    }
}

/// Minus the logarithm of Chernoff's bound on the chance of a Poisson count as far from its mean as the one `seen`.
fn surprise(seen: f64, mean: f64) -> f64 {
    mean - seen + seen * libm::log(seen.max(1e-9) / mean)
}
