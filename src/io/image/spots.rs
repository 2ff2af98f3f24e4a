//! The round, bright spots of a smoothed image.
//!
//! Each pixel gets a *response*, which is nearly its least downward curvature, and belongs to the peak of that which it
//! climbs to. Peaks with a shallow saddle between them are joined, so that a long or grainy nucleus is found once.

use petgraph::unionfind::UnionFind;

use super::grid::Grid;

/// A saddle over this share of the lower peak joins two.
const SADDLE: f32 = 0.38;
/// A spot's centre is that of its response over this share of its peak.
const FOOT: f32 = 0.3;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    /// The column, row and slice.
    pub at: [f64; 3],
    pub contrast: f64,
}

/// Those with a contrast over `floor`, in a grid that was smoothed by `sigma`, and by `depth` between its slices.
pub(super) fn spots(grid: Grid, sigma: f64, depth: Option<f64>, floor: f64) -> Vec<Spot> {
    let (size, mut response) = (grid.size, Vec::with_capacity(grid.values.len()));
    grid.curvatures(sigma, depth, |row| {
        response.extend(row.iter().map(|at| at.mean - 0.8 * at.unevenness))
    });
    drop(grid);
    let (basins, mut peaks) = basins(&response, size, FOOT * floor as f32);

    let mut saddles = Vec::new();
    for_each_place(size, &basins, |own, place| {
        for_each_neighbour(size, own, place, |other| {
            let pair = [basins[own], basins[other]];
            if pair[0] < pair[1] && pair[1] != NONE {
                let height = response[own].min(response[other]);
                if height > SADDLE * peaks[pair[0] as usize].min(peaks[pair[1] as usize]) {
                    saddles.push((height, pair));
                }
            }
        });
    });
    saddles.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    let mut joined = UnionFind::<u32>::new(peaks.len());
    for (height, pair) in saddles {
        let [one, other] = pair.map(|basin| peaks[joined.find_mut(basin) as usize]);
        if height > SADDLE * one.min(other) && joined.union(pair[0], pair[1]) {
            peaks[joined.find_mut(pair[0]) as usize] = one.max(other);
        }
    }

    let (roots, mut sums) = (joined.into_labeling(), vec![[0.0; 4]; peaks.len()]);
    for_each_place(size, &basins, |own, [x, y, z]| {
        let root = roots[basins[own] as usize] as usize;
        let weight = f64::from(response[own] - FOOT * peaks[root]).max(0.0);
        (sums[root].iter_mut().zip([x, y, z, 1])).for_each(|(sum, at)| *sum += weight * at as f64);
    });
    let spot = |([x, y, z, weight], peak): ([f64; 4], f32)| {
        let contrast = f64::from(peak);
        (weight > 0.0 && contrast > floor).then(|| Spot {
            at: [x, y, z].map(|sum| sum / weight),
            contrast,
        })
    };
    sums.into_iter().zip(peaks).filter_map(spot).collect()
}

/// The number of the peak that each pixel over `least` climbs to, and the height of each peak.
fn basins(response: &[f32], size: [usize; 3], least: f32) -> (Vec<u32>, Vec<f32>) {
    /// Marks a peak's number, as against the index of the next pixel uphill.
    const FOUND: u32 = 1 << 31;
    let (mut basins, mut peaks) = (vec![NONE; response.len()], Vec::new());
    for (own, place) in places(size).filter(|own| response[own.0] > least) {
        let mut highest = own;
        for_each_neighbour(size, own, place, |other| {
            if response[other] > response[highest] {
                highest = other;
            }
        });
        basins[own] = if highest == own {
            FOUND | peaks.len() as u32
        } else {
            highest as u32
        };
        peaks.extend((highest == own).then_some(response[own]));
    }
    let mut path = Vec::new();
    for mut at in 0..basins.len() {
        while basins[at] & FOUND == 0 {
            path.push(at);
            at = basins[at] as usize;
        }
        path.drain(..).for_each(|step| basins[step] = basins[at]);
    }
    (basins.iter_mut().filter(|basin| **basin != NONE)).for_each(|basin| *basin &= !FOUND);
    (basins, peaks)
}

/// The index of each pixel, with its column, row and slice.
fn places([width, height, slices]: [usize; 3]) -> impl Iterator<Item = (usize, [usize; 3])> {
    let row = move |row: usize| {
        let (y, z) = (row % height, row / height);
        (0..width).map(move |x| (row * width + x, [x, y, z]))
    };
    (0..height * slices).flat_map(row)
}

/// Visits the pixels that are in a basin.
fn for_each_place(size: [usize; 3], basins: &[u32], mut visit: impl FnMut(usize, [usize; 3])) {
    (places(size).filter(|own| basins[own.0] != NONE)).for_each(|(own, place)| visit(own, place));
}

/// Visits the nine pixels about one in its slice, and those above and below it.
fn for_each_neighbour(
    [width, height, slices]: [usize; 3],
    own: usize,
    [x, y, z]: [usize; 3],
    mut visit: impl FnMut(usize),
) {
    for row in y.saturating_sub(1)..(y + 2).min(height) {
        let start = (z * height + row) * width;
        (start + x.saturating_sub(1)..start + (x + 2).min(width)).for_each(&mut visit);
    }
    if z > 0 {
        visit(own - width * height);
    }
    if z + 1 < slices {
        visit(own + width * height);
    }
}
