//! Which types the pairs of near cells are of. Lengths are in pitches.

use super::layer::{CONTACT, Layer};
use super::model::entry;
use crate::engine::for_each_pair;
use crate::measure::statistics::shares;

pub(super) struct Pair {
    pub ends: [usize; 2],
    pub entry: usize,
    pub distance: f64,
}

pub(super) fn pairs(layer: &Layer, within: f64) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for_each_pair(layer.points, within, |i, j, r2| {
        pairs.push(Pair {
            ends: [i, j],
            entry: entry(layer.kinds[i].into(), layer.kinds[j].into()),
            distance: r2.sqrt().max(0.1),
        });
    });
    pairs
}

/// The share of each entry of the matrix, among several sets of pairs.
pub(super) struct Shares {
    /// Out to the second neighbours. The level of adhesion is a mean over these.
    pub near: Vec<f64>,
    pub contacts: Vec<f64>,
    pub far: Vec<f64>,
    /// The near pairs with a cell on an edge, and those with one in its first three rows.
    pub outer: [Vec<f64>; 2],
}

impl Shares {
    pub fn of(layers: &[Layer], types: usize) -> Self {
        let [near, far] = layers[0].dimensions.pick([2.3, 3.5], [1.95, 2.7]);
        let mut counts = [(); 5].map(|()| vec![0.0; entry(types, 0)]);
        for layer in layers {
            let rows = Vec::from_iter((0..layer.points.len()).map(|cell| layer.row(cell)));
            for pair in pairs(layer, far) {
                let [i, j] = pair.ends;
                let (is_near, row) = (pair.distance < near, rows[i].min(rows[j]));
                let sets = [
                    is_near,
                    pair.distance < CONTACT,
                    !is_near,
                    is_near && row == 0,
                    is_near && row < 3,
                ];
                (counts.iter_mut().zip(sets))
                    .for_each(|(own, is_in)| own[pair.entry] += f64::from(is_in));
            }
        }
        let [near, contacts, far, edge, shallow] = counts.map(|own| shares(&own));
        Self {
            near,
            contacts,
            far,
            outer: [edge, shallow],
        }
    }
}

/// The share of each type among the ends of the pairs that have these `shares`.
pub(super) fn of_types(shares: &[f64], types: usize) -> Vec<f64> {
    let of_type = |p| {
        let all: f64 = (0..types).map(|q| shares[entry(p, q)]).sum();
        all.midpoint(shares[entry(p, p)])
    };
    (0..types).map(of_type).collect()
}

/// How far the types are sorted: 0 by chance, and 1 if no unlike cells are near each other.
pub(super) fn sorting(shares: &[f64], types: usize) -> f64 {
    let like: f64 = (0..types).map(|p| shares[entry(p, p)]).sum();
    let by_chance: f64 = of_types(shares, types).iter().map(|own| own * own).sum();
    (like - by_chance) / (1.0 - by_chance).max(1e-9)
}
