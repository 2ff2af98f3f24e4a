//! Other counts for listed cells, in the same arrangement.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashMap},
};

use super::{Start, region::ROW_HEIGHT, sorted_by};

/// A row and a column of a triangular lattice with a spacing of 1.
type Site = [i64; 2];

const NEIGHBOURS: [Site; 6] = [[0, 1], [0, -1], [1, 0], [1, -1], [-1, 0], [-1, 1]];

fn place_of([row, column]: Site) -> [f64; 2] {
    [column as f64 + row as f64 / 2.0, row as f64 * ROW_HEIGHT]
}

fn site_near([x, y]: [f64; 2]) -> Site {
    let row = (y / ROW_HEIGHT).round();
    [row as i64, (x - row / 2.0).round() as i64]
}

/// The site nearest to a point, of the lattice through the origin, to a hundredth of the `spacing` or better.
pub(super) fn snapped(point: [f64; 2], spacing: f64) -> [f64; 2] {
    place_of(site_near(point.map(|x| x / spacing))).map(|x| tidy(x * spacing, spacing))
}

/// A coordinate with as few digits as keep it within a hundredth of `scale`, so that links stay short.
pub(super) fn tidy(value: f64, scale: f64) -> f64 {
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
    cells: &[[f64; 2]],
    kinds: &[u8],
    counts: &[usize],
    spacing: f64,
) -> Start {
    let total: usize = counts.iter().sum();
    let mean = |axis: usize| cells.iter().map(|at| at[axis]).sum::<f64>() / cells.len() as f64;
    let (centre, zoom) = (
        [mean(0), mean(1)],
        (total as f64 / cells.len() as f64).sqrt(),
    );
    let scaled = |at: &[f64; 2]| [0, 1].map(|k| (centre[k] + zoom * (at[k] - centre[k])) / spacing);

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
        let (([x, y], kind), [u, v]) = (seeds[seed], place_of(site));
        let (old, new) = (before[usize::from(kind)], counts[usize::from(kind)]);
        let delay = ((u - x) * (u - x) + (v - y) * (v - y)) * old.max(1) as f64 / new.max(1) as f64;
        // The bits of a number that is not negative are in its order.
        Reverse([
            i64::from(old == 0),
            delay.to_bits() as i64,
            site[0],
            site[1],
            seed as i64,
        ])
    };
    let firsts = (0..seeds.len()).map(|seed| claim(site_near(seeds[seed].0), seed));
    let mut claims: BinaryHeap<_> = firsts.collect();
    let (mut left, mut placed) = (counts.to_vec(), Vec::with_capacity(total));
    // For each site, a bit for each type that has reached it. The first of them took it.
    let mut reached = HashMap::<Site, u8>::new();
    while let Some(Reverse([.., row, column, seed])) = claims.pop() {
        let (site, seed) = ([row, column], seed as usize);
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
        let next = NEIGHBOURS.map(|[row, column]| [site[0] + row, site[1] + column]);
        let next = next.into_iter().filter(|next| {
            reached
                .get(next)
                .is_none_or(|comers| comers >> kind & 1 == 0)
        });
        claims.extend(next.map(|next| claim(next, seed)));
    }
    // Row by row, which makes a short link.
    let placed = sorted_by(
        sorted_by(placed, |(site, _)| site[1] as f64),
        |(site, _)| site[0] as f64,
    );
    let position = |site| place_of(site).map(|x| tidy(x * spacing, spacing));
    let (positions, kinds): (Vec<_>, Vec<_>) = placed
        .into_iter()
        .map(|(site, kind)| (position(site), kind))
        .unzip();
    Start::cells(&positions, &kinds)
}
