//! Other counts for listed cells, in the same arrangement.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashMap},
};

use super::{Coordinates, Packing, Population, Site, reading_order, sorted_by};
use crate::engine::{Xyz, distance_squared};

/// A site near to a point, of the lattice through the origin, to a hundredth of the `spacing` or better.
pub(super) fn snapped(point: Coordinates, spacing: f64) -> Coordinates {
    let site = Packing::site_near(point.array().map(|x| x / spacing));
    Coordinates::new(tidy_position(site, spacing), point.len())
}

fn tidy_position(site: Site, spacing: f64) -> Xyz {
    Packing::position(site, 1.0).map(|x| tidy(x * spacing, spacing))
}

/// A coordinate with as few digits as keep it within a hundredth of `scale`, so that links stay short.
pub(crate) fn tidy(value: f64, scale: f64) -> f64 {
    let decimals = (2.0 - libm::log10(scale).floor()).max(0.0) as usize;
    format!("{value:.decimals$}")
        .parse()
        .map_or(value, |tidy: f64| tidy + 0.0)
}

/// Cells of each type in these `counts`, on a lattice of this `spacing`, arranged like the given ones.
///
/// The picture is scaled to the new total. Each type then takes the free sites nearest to its old cells,
/// the faster the more it has grown. A type that had no cells comes last, and so lies around the rest.
pub(super) fn rearranged(
    old: &Population,
    counts: &[usize],
    packing: Packing,
    spacing: f64,
) -> Population {
    let (cells, kinds): (Vec<Xyz>, _) = (old.points(), &old.kinds);
    let total: usize = counts.iter().sum();
    let mean = |axis: usize| cells.iter().map(|at| at[axis]).sum::<f64>() / cells.len() as f64;
    let (centre, zoom) = (
        [0, 1, 2].map(mean),
        packing.root(total as f64 / cells.len() as f64),
    );
    let scaled = |at: &Xyz| [0, 1, 2].map(|k| (centre[k] + zoom * (at[k] - centre[k])) / spacing);

    let mut before = vec![0; counts.len()];
    kinds
        .iter()
        .for_each(|&kind| before[usize::from(kind)] += 1);
    let mut seeds: Vec<_> = cells
        .iter()
        .map(scaled)
        .zip(kinds.iter().copied())
        .collect();
    let new_types = (0..counts.len()).filter(|&p| before[p] == 0);
    seeds.extend(new_types.map(|p| (scaled(&centre), p as u8)));

    let claim = |site: Site, seed: usize| {
        let (from, kind) = seeds[seed];
        let (old, new) = (before[usize::from(kind)], counts[usize::from(kind)]);
        let delay = distance_squared(Packing::position(site, 1.0), from) * old.max(1) as f64
            / new.max(1) as f64;
        // The bits of a number that is not negative are in its order.
        Reverse([
            i64::from(old == 0),
            delay.to_bits() as i64,
            site[0],
            site[1],
            site[2],
            seed as i64,
        ])
    };
    let firsts = (0..seeds.len()).map(|seed| claim(Packing::site_near(seeds[seed].0), seed));
    let mut claims: BinaryHeap<_> = firsts.collect();
    let (mut left, mut placed) = (counts.to_vec(), Vec::with_capacity(total));
    // For each site, a bit for each type that has reached it. The first of them took it.
    let mut reached = HashMap::<Site, u8>::new();
    while let Some(Reverse([.., layer, row, place, seed])) = claims.pop() {
        let (site, seed) = ([layer, row, place], seed as usize);
        let kind = seeds[seed].1;
        let comers = reached.get(&site).copied().unwrap_or(0);
        if left[usize::from(kind)] == 0 || comers >> kind & 1 == 1 {
            continue;
        }
        reached.insert(site, comers | 1 << kind);
        if comers == 0 {
            left[usize::from(kind)] -= 1;
            placed.push((site, kind));
        }
        // Also across other types' sites, so that an enclosed type finds room.
        let next = packing.neighbours(site).filter(|next| {
            reached
                .get(next)
                .is_none_or(|comers| comers >> kind & 1 == 0)
        });
        claims.extend(next.map(|next| claim(next, seed)));
    }
    // Row by row, which makes a short link.
    let first = placed.first().map_or([0; 3], |it| it.0);
    let placed = sorted_by(placed, |(site, _)| {
        reading_order([0, 1, 2].map(|k| site[k] - first[k]))
    });
    let (points, kinds): (Vec<_>, _) = (placed.into_iter())
        .map(|(site, kind)| (tidy_position(site, spacing), kind))
        .unzip();
    Population::new(&points, packing.0, kinds)
}
