//! How the contacts would be pressed together, were one adhesion stronger than the rest, or one type larger.
//!
//! Were two types to stick more than the rest, they would pull on each other, and the contacts between and around
//! them would have to bear that.
//!
//! Each pair of cells pulls by how far it is of the entry's types, less the share of such pairs at its distance. So
//! where the types were painted on by place, every pattern has a mean of zero whatever the cells' positions: neither
//! the size of the domains is evidence, nor that a border more often cuts a long contact. Lengths are in pitches.

use std::collections::BTreeMap;

use super::Dimensions;
use super::algebra::{Symmetric, add_scaled, dot, inverse, times};
use super::layer::{Bond, CONTACT, DEPTHS, Layer};
use super::model::{critical_ratio, entry};
use super::shares::{Pair, pairs};
use super::summaries::Mean;
use crate::engine::{self, Xyz, along, difference};

/// What the share of an entry among the pairs varies with, for other reasons than adhesion.
struct Trends {
    /// It is a parabola in their distance, with a step at the contacts, which alone are more often unlike where types
    /// mix at a short reach.
    powers: Vec<[f64; 4]>,
    inverse: Symmetric,
    /// In space, it also differs with the rows of their ends. A ball is pressed more towards its centre, and a painted
    /// core would otherwise seem to be the cause.
    rows: Vec<usize>,
}

impl Trends {
    fn new(layer: &Layer, pairs: &[Pair], painted: f64) -> Option<Self> {
        let powers = Vec::from_iter(pairs.iter().map(|pair| powers(pair, painted)));
        let mut products = nalgebra::Matrix4::identity() * 1e-6;
        (powers.iter().map(|&own| own.into()))
            .for_each(|own: nalgebra::Vector4<f64>| products.ger(1.0, &own, &own, 1.0));
        let rows = Vec::from_iter((0..layer.points.len()).map(|cell| layer.row(cell)));
        let of_pair = |pair: &Pair| entry(rows[pair.ends[0]], rows[pair.ends[1]]);
        Some(Self {
            powers,
            inverse: inverse(&Symmetric::from_column_slice(4, 4, products.as_slice()))?,
            rows: pairs.iter().map(of_pair).collect(),
        })
    }

    /// Takes the trends from a value of each pair.
    fn remove(&self, values: &mut [f64], dimensions: Dimensions) {
        for _ in 0..dimensions.pick(1, 2) {
            if dimensions == Dimensions::Space {
                let mut means = vec![Mean::default(); entry(DEPTHS, 0)];
                (values.iter().zip(&self.rows)).for_each(|(&own, &rows)| means[rows].add(own));
                let means = Vec::from_iter(means.into_iter().map(Mean::value));
                (values.iter_mut().zip(&self.rows)).for_each(|(own, &rows)| *own -= means[rows]);
            }
            let mut sums = [0.0; 4];
            (values.iter().zip(&self.powers))
                .for_each(|(&own, powers)| add_scaled(&mut sums, own, powers));
            let trend = times(&self.inverse, &sums);
            (values.iter_mut().zip(&self.powers))
                .for_each(|(own, powers)| *own -= dot(powers, &trend));
        }
    }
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
fn pulls(layer: &Layer, entries: usize, reach: f64, painted: f64) -> Option<Vec<Vec<Xyz>>> {
    /// Errors of position and a spread in size blur where the pull sets in.
    const TOUCH: f64 = 0.95;
    let pairs = pairs(layer, reach.max(layer.dimensions.pick(3.0, 2.2)));
    let trends = Trends::new(layer, &pairs, painted)?;
    let height = 4.0 / (reach - TOUCH).powi(2) / critical_ratio(reach / 1.08, layer.dimensions);
    let of_entry = |entry: usize| {
        let mut excesses = Vec::from_iter(pairs.iter().map(|pair| f64::from(pair.entry == entry)));
        trends.remove(&mut excesses, layer.dimensions);
        let mut forces = vec![[0.0; 3]; layer.points.len()];
        for (pair, excess) in pairs.iter().zip(excesses) {
            let (r, [i, j]) = (pair.distance, pair.ends);
            let per_length = (height * (reach - r) * (r - TOUCH) / r).max(0.0);
            let offset = difference(layer.points[j], layer.points[i]);
            forces[i] = along(forces[i], offset, excess * per_length);
            forces[j] = along(forces[j], offset, -excess * per_length);
        }
        forces
    };
    Some((0..entries).map(of_entry).collect())
}

/// How far each bond shortens under these forces, as a spring of stiffness 1. By conjugate gradients.
fn compressions(bonds: &[Bond], forces: &[Xyz]) -> Vec<f64> {
    /// Each cell is also tied to its place, this weakly, since a liquid carries no shear far.
    const TIE: f64 = 0.1;
    const STEPS: usize = 16;
    let shortening = |bond: &Bond, moves: &[f64]| {
        let [a, b] = bond.ends.map(|end| moves.as_chunks().0[end]);
        engine::dot(bond.direction, difference(a, b))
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
            let (push, [a, b]) = (shortening(bond, &way), bond.ends.map(|end| 3 * end));
            for k in 0..3 {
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
    pub at: Xyz,
    /// How deep its ends lie.
    rows: usize,
    /// One of six ranges of its direction.
    bearing: u8,
    /// The pattern of each entry, that of the size of each type and, last, the measured compression.
    pub values: Vec<f64>,
}

fn bearing([x, y, z]: Xyz, dimensions: Dimensions) -> u8 {
    dimensions.pick(
        3 * u8::from(x * y > 0.0) + u8::from(x * x > 0.25) + u8::from(x * x > 0.75),
        (5.99 * z.abs()) as u8,
    )
}

/// Weights each contact by how little those of its bearing scatter, since the error in z blurs the steep ones.
fn weight_by_bearing(contacts: &mut [Contact]) {
    let (mut squares, mut all) = ([Mean::default(); 6], Mean::default());
    for Contact {
        bearing, values, ..
    } in contacts.iter()
    {
        let square = values[values.len() - 1].powi(2);
        squares[usize::from(*bearing)].add(square);
        all.add(square);
    }
    let weights =
        squares.map(|own| (all.value() / own.value().max(all.value() / 4.0 + 1e-12)).sqrt());
    for Contact {
        bearing, values, ..
    } in contacts
    {
        (values.iter_mut()).for_each(|own| *own *= weights[usize::from(*bearing)]);
    }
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
    /// The side of the squares or cubes within which contacts are compared.
    const SIDE: f64 = 10.0;
    // Longer contacts count as not pressed at all.
    let slack = layer.dimensions.pick(1.2, 1.35);
    let pattern = |forces: &Vec<Xyz>| evened(layer, &compressions(&layer.bonds, forces));
    let pulls = pulls(layer, entry(types, 0), reach, painted)?;
    let patterns = Vec::from_iter(pulls.iter().map(pattern));
    let contact = |(index, bond): (usize, &Bond)| {
        let values = patterns.iter().map(|pattern| pattern[index]);
        let kinds = bond.ends.map(|end| usize::from(layer.kinds[end]));
        let of_size = |p| -(f64::from(kinds[0] == p) + f64::from(kinds[1] == p)) / 2.0;
        let values = values.chain((0..types).map(of_size));
        let [p, q] = bond.ends.map(|end| layer.row(end));
        // Which cells are on the surface of a ball goes with their distance from its centre, as painted types may.
        (bond.length < CONTACT && layer.dimensions.pick(true, p * q > 0)).then(|| Contact {
            at: layer.points[bond.ends[0]],
            rows: layer.dimensions.pick(p + q, entry(p, q)),
            bearing: bearing(bond.direction, layer.dimensions),
            values: values.chain([(slack - bond.length).max(0.0)]).collect(),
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
    if layer.dimensions == Dimensions::Space {
        weight_by_bearing(&mut contacts);
    }
    Some(contacts)
}
