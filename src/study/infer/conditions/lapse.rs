//! Knows the frames of one tissue by their cells, whatever their names say.
//!
//! Replicates may share a large pattern, such as a core in a shell. Only frames of one tissue also agree in how each
//! cell differs from its neighbours, and cease to when one of them is turned or moved.

use rstar::{RTree, primitives::GeomWithData};

use super::Frame;
use crate::measure::neighbours::nearest_neighbours;
use crate::measure::statistics::{mean, ranks, variance};
use crate::scenario::limits::TYPES;
use crate::study::infer::algebra::dot;

/// Whether a cell is of each type and, last, the rank of how closely it is packed. From each, the mean of its
/// neighbours is taken.
type Marks = [f64; TYPES + 1];

struct Marked(RTree<GeomWithData<[f64; 3], Marks>>);

impl Marked {
    fn new(frame: &Frame) -> Self {
        let places = frame.in_space();
        let neighbours = nearest_neighbours(&places, 18);
        let spacing = |own: &Vec<(usize, f64)>| own.iter().take(3).map(|other| other.1).sum();
        let packing = ranks(neighbours.iter().map(spacing));
        let mark = |cell: usize, k: usize| match k {
            TYPES => packing[cell],
            _ => f64::from(usize::from(frame.kinds[cell]) == k),
        };
        let marked = |(cell, own): (usize, &Vec<(usize, f64)>)| {
            let around = |k| mean(own.iter().map(|other| mark(other.0, k)));
            GeomWithData::new(
                places[cell],
                std::array::from_fn(|k| mark(cell, k) - around(k)),
            )
        };
        Self(RTree::bulk_load(
            neighbours.iter().enumerate().map(marked).collect(),
        ))
    }

    /// The marks of some of its cells, each with those of the `other`'s cell that is nearest to where it is `moved`.
    fn matched(&self, other: &Self, moved: impl Fn([f64; 3]) -> [f64; 3]) -> Vec<[Marks; 2]> {
        const SOME: usize = 2000;
        let some = self.0.iter().step_by(1 + self.0.size() / SOME);
        let matched = |own: &GeomWithData<_, Marks>| {
            Some([
                own.data,
                other.0.nearest_neighbor(&moved(*own.geom()))?.data,
            ])
        };
        some.filter_map(matched).collect()
    }

    /// Whether the types, or else the packing, go with those of the `other`'s cells at the same places.
    fn repeats(&self, other: &Self) -> bool {
        /// The least correlation, and the least number of its standard errors.
        const LEAST: [f64; 2] = [0.2, 5.5];
        let pairs = self.matched(other, |at| at);
        [0..TYPES, TYPES..TYPES + 1].into_iter().any(|marks| {
            let product = |a: &Marks, b: &Marks| dot(&a[marks.clone()], &b[marks.clone()]);
            let sum = |pairs: &[[Marks; 2]], a: usize, b: usize| -> f64 {
                pairs.iter().map(|own| product(&own[a], &own[b])).sum()
            };
            let squares: f64 = pairs.iter().map(|[a, b]| product(a, b).powi(2)).sum();
            let least = (LEAST[0] * (sum(&pairs, 0, 0) * sum(&pairs, 1, 1)).sqrt())
                .max(LEAST[1] * squares.sqrt());
            let excess = sum(&pairs, 0, 1) - least;
            excess > 0.0
                && self
                    .moves()
                    .all(|own| sum(&self.matched(other, own), 0, 1) < excess)
        })
    }

    /// A quarter turn about the centroid, which keeps rings as they are, and a step along each axis, which keeps stripes.
    fn moves(&self) -> impl Iterator<Item = impl Fn([f64; 3]) -> [f64; 3]> {
        let along = [0, 1].map(|k| Vec::from_iter(self.0.iter().map(|own| own.geom()[k])));
        let [across, down] = along.each_ref().map(|own| mean(own.iter().copied()));
        let step = variance(along[0].iter().copied()).sqrt() / 2.0;
        (0..3).map(move |way| {
            move |[x, y, z]: [f64; 3]| match way {
                0 => [across - (y - down), down + (x - across), z],
                1 => [x + step, y, z],
                _ => [x, y + step, z],
            }
        })
    }
}

/// Each replicate is a name and the places of its `frames`. One that repeats an earlier one becomes a part of it.
pub(super) fn joined(
    replicates: Vec<(String, Vec<usize>)>,
    frames: &[Frame],
) -> Vec<(String, Vec<usize>)> {
    /// So many of the replicates before it are tried. That bridges an order such as `t1`, `t10`, `t11`, `t2`.
    const TRIED: usize = 24;
    let mut joined: Vec<(String, Vec<usize>)> = Vec::new();
    let mut seen: Vec<(Marked, usize)> = Vec::new();
    for (name, places) in replicates {
        let own = Marked::new(&frames[places[0]]);
        let recent = seen.iter().rev().take(TRIED);
        let same = Vec::from_iter(
            recent
                .filter(|other| own.repeats(&other.0))
                .map(|other| other.1),
        );
        let home = same.iter().copied().min().unwrap_or(joined.len());
        joined.push((name, places));
        for other in same
            .into_iter()
            .chain([joined.len() - 1])
            .filter(|&other| other != home)
        {
            let places = std::mem::take(&mut joined[other].1);
            joined[home].1.extend(places);
            (seen.iter_mut().filter(|own| own.1 == other)).for_each(|own| own.1 = home);
        }
        seen.push((own, home));
    }
    joined.retain(|own| !own.1.is_empty());
    joined
}
