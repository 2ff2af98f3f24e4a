//! How the contacts would be pressed together, were one adhesion stronger than the rest, or one type larger.
//!
//! Were two types to stick more than the rest, they would pull on each other, and the contacts between and around
//! them would have to bear that.
//!
//! Each pair of cells pulls by how far it is of the entry's types, less the share of such pairs at its distance. So
//! where the types were painted on by place, every pattern has a mean of zero whatever the cells' positions: neither
//! the size of the domains is evidence, nor that a border more often cuts a long contact. Lengths are in pitches.

use std::collections::BTreeMap;

use super::algebra::{Symmetric, add_outer, add_scaled, dot, inverse, times};
use super::layer::{Bond, CONTACT, Layer};
use super::model::{critical_ratio, entry};
use super::shares::{Pair, pairs};
use crate::engine::Point;

/// The share of each entry among the pairs, as a parabola in their distance. It has a step at the contacts, which
/// alone are more often unlike where types mix at a short reach.
fn trends(pairs: &[Pair], entries: usize, painted: f64) -> Option<Vec<Vec<f64>>> {
    let (mut products, mut sums) = (Symmetric::identity(4, 4) * 1e-6, vec![[0.0; 4]; entries]);
    for pair in pairs {
        add_outer(&mut products, 1.0, &powers(pair, painted));
        add_scaled(&mut sums[pair.entry], 1.0, &powers(pair, painted));
    }
    let inverse = inverse(&products)?;
    Some(sums.iter().map(|sum| times(&inverse, sum)).collect())
}

/// A painted border cuts a contact in proportion to its length. But once the cells have jostled, the length says
/// nothing of the types. `painted` is from 0 for the second case to 1 for the first.
fn powers(pair: &Pair, painted: f64) -> [f64; 4] {
    let r = match pair.distance {
        r @ ..CONTACT => 1.0 + painted * (r - 1.0),
        r => r,
    };
    [1.0, r, r * r, f64::from(pair.distance < CONTACT)]
}

/// For each entry, the force on each cell if its adhesion were Fr/F* above the others.
fn pulls(layer: &Layer, entries: usize, reach: f64, painted: f64) -> Option<Vec<Vec<Point>>> {
    /// Errors of position and a spread in size blur where the pull sets in.
    const TOUCH: f64 = 0.95;
    let pairs = pairs(layer, reach.max(3.0));
    let trends = trends(&pairs, entries, painted)?;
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
    Some(forces)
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
    let mut sums = vec![[0.0; 2]; layer.points.len()];
    let bonds = layer.bonds.iter().zip(compressions);
    for (bond, &own) in bonds.clone() {
        (bond.ends.iter()).for_each(|&end| add_scaled(&mut sums[end], 1.0, &[own, 1.0]));
    }
    let evened = |(bond, own): (&Bond, &f64)| {
        let [a, b] = bond.ends.map(|end| sums[end][0] / sums[end][1]);
        OWN * own + (1.0 - OWN) * ((a + b) / 2.0)
    };
    bonds.map(evened).collect()
}

pub(super) struct Contact {
    pub at: Point,
    /// How deep its ends lie.
    rows: usize,
    /// One of six ranges of its direction.
    bearing: u8,
    /// The pattern of each entry, that of the size of each type and, last, the measured compression.
    pub values: Vec<f64>,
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

pub(super) fn contacts(
    layer: &Layer,
    types: usize,
    reach: f64,
    painted: f64,
) -> Option<Vec<Contact>> {
    /// Longer contacts count as not pressed at all.
    const SLACK: f64 = 1.2;
    /// The side of the squares within which contacts are compared.
    const SIDE: f64 = 10.0;
    let pattern = |forces: &Vec<Point>| evened(layer, &compressions(&layer.bonds, forces));
    let pulls = pulls(layer, entry(types, 0), reach, painted)?;
    let patterns = Vec::from_iter(pulls.iter().map(pattern));
    let contact = |(index, bond): (usize, &Bond)| {
        let values = patterns.iter().map(|pattern| pattern[index]);
        let kinds = bond.ends.map(|end| usize::from(layer.kinds[end]));
        let of_size = |p| -(f64::from(kinds[0] == p) + f64::from(kinds[1] == p)) / 2.0;
        let values = values.chain((0..types).map(of_size));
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
    Some(contacts)
}
