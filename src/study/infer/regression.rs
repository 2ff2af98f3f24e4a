//! The evidence that the adhesions differ between the types, in how their contacts are pressed together.
//!
//! Were two types to stick more than the rest, they would pull on each other, and the contacts between and around
//! them would have to bear that. This finds the pattern of compression that each entry of the matrix would cause,
//! and regresses the measured lengths of the contacts on those patterns.
//!
//! Each pair of cells pulls by how far it is of the entry's types, less the share of such pairs at its distance. So
//! where the types were painted on by place, every pattern has a mean of zero whatever the cells' positions: neither
//! the size of the domains is evidence, nor that a border more often cuts a long contact. Lengths are in pitches.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::algebra::{Symmetric, add_scaled, dot};
use super::layer::{Bond, CONTACT, Layer};
use super::model::{critical_ratio, entry};
use crate::engine::{Point, for_each_pair};

/// The reaches for which patterns are made.
pub(super) const REACHES: [f64; 4] = [1.75, 2.3, 3.0, 3.9];

/// The normal equations of the regression, with a column for each entry of the matrix.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Regression {
    pub products: Symmetric,
    /// Half way between painted and jostled types, and for painted ones.
    pub sums: [Vec<f64>; 2],
    /// Two estimates of the covariance of the sums: from square blocks of contacts, and as if all were independent.
    pub scatters: [Symmetric; 2],
}

struct Pair {
    ends: [usize; 2],
    entry: usize,
    distance: f64,
}

fn pairs(layer: &Layer, within: f64) -> Vec<Pair> {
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

/// The share of each entry among the pairs of near cells.
pub(super) fn shares(layers: &[Layer], types: usize) -> Vec<f64> {
    let mut counts = vec![0.0; entry(types, 0)];
    let pairs = layers.iter().flat_map(|layer| pairs(layer, 2.3));
    pairs.for_each(|pair| counts[pair.entry] += 1.0);
    let all = counts.iter().sum::<f64>().max(1.0);
    counts.iter().map(|count| count / all).collect()
}

/// How far the types are sorted, from those `shares`: 0 by chance, and 1 if no unlike cells are near each other.
pub(super) fn sorting(shares: &[f64], types: usize) -> f64 {
    let like: f64 = (0..types).map(|p| shares[entry(p, p)]).sum();
    let of_type = |p| {
        (0..types)
            .map(|q| shares[entry(p, q)])
            .sum::<f64>()
            .midpoint(shares[entry(p, p)])
    };
    let by_chance: f64 = (0..types).map(|p| of_type(p).powi(2)).sum();
    (like - by_chance) / (1.0 - by_chance).max(1e-9)
}

/// The share of each entry among the pairs, as a parabola in their distance.
fn trends(pairs: &[Pair], entries: usize, painted: f64) -> Vec<Vec<f64>> {
    let (mut products, mut sums) = (Symmetric::ridge(3, 1e-6), vec![[0.0; 3]; entries]);
    for pair in pairs {
        products.add_outer(1.0, &powers(pair, painted));
        add_scaled(&mut sums[pair.entry], 1.0, &powers(pair, painted));
    }
    let inverse = products.inverse();
    sums.iter().map(|sum| inverse.times(sum)).collect()
}

/// A painted border cuts a contact in proportion to its length. But once the cells have jostled, the length says
/// nothing of the types. `painted` is from 0 for the second case to 1 for the first.
fn powers(pair: &Pair, painted: f64) -> [f64; 3] {
    let r = match pair.distance {
        r @ ..CONTACT => 1.0 + painted * (r - 1.0),
        r => r,
    };
    [1.0, r, r * r]
}

/// For each entry, the force on each cell if its adhesion were Fr/F* above the others.
fn pulls(layer: &Layer, entries: usize, reach: f64, painted: f64) -> Vec<Vec<Point>> {
    /// Errors of position and a spread in size blur where the pull sets in.
    const TOUCH: f64 = 0.95;
    let pairs = pairs(layer, reach.max(3.0));
    let trends = trends(&pairs, entries, painted);
    let height = 4.0 / (reach - TOUCH).powi(2) / critical_ratio(reach / 1.08);
    let mut forces = vec![vec![[0.0; 2]; layer.points.len()]; entries];
    for pair in &pairs {
        let (r, [i, j]) = (pair.distance, pair.ends);
        let per_length = height * (reach - r) * (r - TOUCH) / r;
        if per_length <= 0.0 {
            continue;
        }
        let pull = [0, 1].map(|k| per_length * (layer.points[j][k] - layer.points[i][k]));
        for (entry, (forces, trend)) in forces.iter_mut().zip(&trends).enumerate() {
            let excess = f64::from(entry == pair.entry) - dot(trend, &powers(pair, painted));
            add_scaled(&mut forces[i], excess, &pull);
            add_scaled(&mut forces[j], -excess, &pull);
        }
    }
    forces
}

/// How far each bond shortens under these forces, as a spring of stiffness 1. By conjugate gradients.
fn compressions(bonds: &[Bond], forces: &[Point]) -> Vec<f64> {
    /// Each cell is also tied to its place, this weakly, since a liquid carries no shear far.
    const TIE: f64 = 0.1;
    const STEPS: usize = 16;
    let shortening = |bond: &Bond, moves: &[f64]| {
        let [a, b] = bond.ends.map(|end| 2 * end);
        bond.direction[0] * (moves[a] - moves[b])
            + bond.direction[1] * (moves[a + 1] - moves[b + 1])
    };
    let mut residual = forces.concat();
    let (mut moves, mut way) = (vec![0.0; residual.len()], residual.clone());
    let mut left = dot(&residual, &residual);
    for _ in 0..STEPS {
        if left < 1e-30 {
            break;
        }
        let mut borne: Vec<f64> = way.iter().map(|x| TIE * x).collect();
        for bond in bonds {
            let (push, [a, b]) = (shortening(bond, &way), bond.ends.map(|end| 2 * end));
            for k in 0..2 {
                borne[a + k] += push * bond.direction[k];
                borne[b + k] -= push * bond.direction[k];
            }
        }
        let length = left / dot(&way, &borne);
        add_scaled(&mut moves, length, &way);
        add_scaled(&mut residual, -length, &borne);
        let before = std::mem::replace(&mut left, dot(&residual, &residual));
        (way.iter_mut().zip(&residual)).for_each(|(way, own)| *way = own + left / before * *way);
    }
    bonds.iter().map(|bond| shortening(bond, &moves)).collect()
}

/// A liquid passes a push on in all directions. So the greater part of a bond's compression is that of its ends' bonds.
fn evened(layer: &Layer, compressions: &[f64]) -> Vec<f64> {
    const OWN: f64 = 0.4;
    let (mut sums, bonds) = (
        vec![[0.0; 2]; layer.points.len()],
        layer.bonds.iter().zip(compressions),
    );
    for (bond, &own) in bonds.clone() {
        (bond.ends.iter()).for_each(|&end| add_scaled(&mut sums[end], 1.0, &[own, 1.0]));
    }
    let around = |bond: &Bond| {
        bond.ends
            .iter()
            .map(|&end| sums[end][0] / sums[end][1])
            .sum::<f64>()
            / 2.0
    };
    bonds
        .map(|(bond, own)| OWN * own + (1.0 - OWN) * around(bond))
        .collect()
}

/// A contact: its place, how deep its ends lie, its patterns and, last, its measured compression.
struct Contact {
    at: Point,
    rows: usize,
    /// One of six ranges of its direction.
    bearing: u8,
    values: Vec<f64>,
}

fn bearing([x, y]: Point) -> u8 {
    3 * u8::from(x * y > 0.0) + u8::from(x * x > 0.25) + u8::from(x * x > 0.75)
}

/// Takes from each value its mean in the contact's `group`.
fn centre<Key: Ord>(contacts: &mut [Contact], group: impl Fn(&Contact) -> Key) {
    let mut groups = BTreeMap::new();
    for contact in contacts.iter() {
        let empty = || (0.0, vec![0.0; contact.values.len()]);
        let (count, sums) = groups.entry(group(contact)).or_insert_with(empty);
        *count += 1.0;
        add_scaled(sums, 1.0, &contact.values);
    }
    for contact in contacts {
        let (count, sums) = &groups[&group(contact)];
        add_scaled(&mut contact.values, -1.0 / count, sums);
    }
}

fn contacts(layer: &Layer, entries: usize, reach: f64, painted: f64) -> Vec<Contact> {
    /// Longer contacts count as not pressed at all.
    const SLACK: f64 = 1.2;
    /// The side of the squares within which contacts are compared.
    const SIDE: f64 = 10.0;
    let pattern = |forces: &Vec<Point>| evened(layer, &compressions(&layer.bonds, forces));
    let patterns: Vec<_> = pulls(layer, entries, reach, painted)
        .iter()
        .map(pattern)
        .collect();
    let contact = |(index, bond): (usize, &Bond)| {
        let values = patterns.iter().map(|pattern| pattern[index]);
        (bond.length < CONTACT).then(|| Contact {
            at: layer.points[bond.ends[0]],
            rows: bond.ends.iter().map(|&end| layer.row(end)).sum(),
            bearing: bearing(bond.direction),
            values: values.chain([(SLACK - bond.length).max(0.0)]).collect(),
        })
    };
    let mut contacts: Vec<Contact> = layer.bonds.iter().enumerate().filter_map(contact).collect();
    // An edge presses or eases all types alike, and so does whatever stretches the tissue or varies across it.
    for _ in 0..2 {
        centre(&mut contacts, |own| own.rows);
        centre(&mut contacts, |own| own.bearing);
        centre(&mut contacts, |own| {
            own.at.map(|x| (x / SIDE).floor() as i64)
        });
    }
    contacts
}

impl Regression {
    pub fn of(layers: &[Layer], types: usize, reach: f64) -> Self {
        /// Grids at four offsets are averaged, so that no border matters.
        const OFFSETS: [[f64; 2]; 4] = [[0.0, 0.0], [0.5, 0.0], [0.0, 0.5], [0.5, 0.5]];
        let entries = entry(types, 0);
        let [contacts, if_painted] = [0.5, 1.0].map(|painted| {
            Vec::from_iter(
                layers
                    .iter()
                    .flat_map(|own| contacts(own, entries, reach, painted)),
            )
        });
        let sums = [&contacts, &if_painted].map(|all| {
            let mut sums = vec![0.0; entries];
            (all.iter()).for_each(|own| add_scaled(&mut sums, own.values[entries], &own.values));
            sums
        });
        let mut products = Symmetric::zero(entries);
        (contacts.iter()).for_each(|own| products.add_outer(1.0, &own.values[..entries]));
        let mut regular = Symmetric::ridge(entries, 1e-6);
        regular.add(1.0, &products);
        let slopes = regular.inverse().times(&sums[0]);

        // Blocks lie at the same places in all pictures, so frames of one tissue do not count as independent.
        let width = ((contacts.len() / layers.len()) as f64 / 70.0).sqrt();
        let width = width.clamp(3.0, 8.0);
        let (mut blocks, mut squares) = (BTreeMap::new(), 0.0);
        for Contact { at, values, .. } in &contacts {
            let residual = values[entries] - dot(&slopes, values);
            squares += residual * residual;
            for (grid, offset) in OFFSETS.iter().enumerate() {
                let place = [0, 1].map(|k| (at[k] / width + offset[k]).floor() as i64);
                let sum = blocks.entry((grid, place));
                add_scaled(sum.or_insert_with(|| vec![0.0; entries]), residual, values);
            }
        }
        let [mut by_blocks, mut by_contacts] = [(); 2].map(|()| Symmetric::zero(entries));
        let weight = few_blocks(blocks.len() as f64 / OFFSETS.len() as f64) / OFFSETS.len() as f64;
        (blocks.values()).for_each(|sum| by_blocks.add_outer(weight, sum));
        by_contacts.add(squares / contacts.len().max(1) as f64, &products);
        Self {
            products,
            sums,
            scatters: [by_blocks, by_contacts],
        }
    }
}

/// The factor on a variance from so many blocks: Bessel's correction, and the square of Student's 95% quantile
/// over the normal one, to first order in the degrees of freedom.
fn few_blocks(blocks: f64) -> f64 {
    let freedom = (blocks - 1.0).max(1.0);
    let quantile = 1.0 + (1.96 * 1.96 + 1.0) / (4.0 * freedom);
    (freedom + 1.0) / freedom * quantile * quantile
}
