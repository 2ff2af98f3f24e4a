//! Tells whether a picture shows nuclei, and how large they are.
//!
//! The picture is smoothed more and more. At each scale, a *spot* is where it curves downwards in every direction, and
//! a *pit* is where it curves upwards. Nuclei make the spots strongest at one scale, where these outweigh the pits and
//! stand out among the ridges and edges. A photograph has no such scale, and in brightfield the pits win.

use super::ImageError;
use super::grid::Grid;
use super::stack::Channel;
use crate::measure::statistics::quantile;

/// From one scale to the next: three steps double it.
const STEP: f64 = 1.259_921_049_894_873_2;
/// The width of a nucleus, over the smoothing that finds it.
pub(super) const WIDTH: f64 = 4.0;

/// Mean squares of curvatures.
#[derive(Clone, Copy, Debug)]
struct Level {
    sigma: f64,
    spots: f64,
    pits: f64,
    edges: f64,
}

impl Level {
    fn of(grid: &Grid, sigma: f64, depth: Option<f64>) -> Self {
        let mut sums = [0.0; 3];
        grid.curvatures(sigma, depth, |row| {
            let mut own = [0.0; 3];
            for at in row {
                let parts = [
                    (at.mean - at.unevenness).max(0.0),
                    (-at.mean - at.unevenness).max(0.0),
                    at.unevenness,
                ];
                (0..3).for_each(|kind| own[kind] += parts[kind] * parts[kind]);
            }
            (0..3).for_each(|kind| sums[kind] += f64::from(own[kind]));
        });
        let [spots, pits, edges] = sums.map(|sum| sum / grid.values.len() as f64);
        Self {
            sigma,
            spots,
            pits,
            edges,
        }
    }
}

fn levels(mut grid: Grid) -> Vec<Level> {
    let widest = grid.size[0].min(grid.size[1]) as f64 / 5.0;
    let (mut levels, mut bin, mut done, mut sigma) = (Vec::new(), 1.0, 0.0_f64, 1.0);
    while sigma <= widest {
        grid.blur((sigma * sigma - done * done).sqrt() / bin);
        if sigma > 3.9 * bin {
            (grid, bin) = (grid.halved(), 2.0 * bin);
        }
        levels.push(Level {
            sigma,
            ..Level::of(&grid, sigma / bin, None)
        });
        (done, sigma) = (sigma, sigma * STEP);
    }
    levels
}

/// Where the middle one of three strengths would be greatest, as a factor on its scale.
fn summit(strengths: [f64; 3]) -> f64 {
    let [before, own, after] = strengths.map(|strength| libm::log(strength.max(1e-300)));
    libm::pow(
        STEP,
        (before - after) / (2.0 * (before - 2.0 * own + after)),
    )
}

pub(super) struct Size {
    /// The usual width of a nucleus, in pixels.
    pub width: f64,
    /// Fewer spots than this could be chance. A few are nuclei only if the picture has little else.
    pub fewest: usize,
    /// The spots over the edges: about 0.4 for discs that lie apart, and 0.15 for packed ones.
    pub roundness: f64,
}

/// The sizes that the nuclei may have, the likeliest first. There is at least one.
pub(super) fn sizes_of_nuclei(grid: Grid) -> Result<Vec<Size>, ImageError> {
    let levels = levels(grid);
    let is_of_nuclei = |&at: &usize| {
        let Level {
            spots, pits, edges, ..
        } = levels[at];
        let is_peak = spots > levels[at - 1].spots && spots >= levels[at + 1].spots;
        // Stars, specks and the details of a photograph have all sizes down to the finest. Noise there makes as many
        // pits as spots, which tells it apart if the spots are clear.
        let stands_out = at
            .checked_sub(5)
            .map(|fine| levels[fine])
            .is_none_or(|fine| {
                spots > 2.5 * fine.spots
                    || spots > 1.3 * pits && spots > 2.0 * (fine.spots - fine.pits)
            });
        is_peak && stands_out && spots > 0.7 * pits && spots > 0.11 * edges
    };
    let peaks = Vec::from_iter((1..levels.len().saturating_sub(1)).filter(is_of_nuclei));
    if peaks.is_empty() {
        let is_noise = levels.len() > 3
            && levels[3].spots <= 0.5 * levels[0].spots
            && levels[0].spots >= 0.08 * levels[0].edges;
        return Err(if is_noise {
            ImageError::Blank
        } else {
            ImageError::NoNuclei
        });
    }
    // The finer of two scales is that of the nuclei in a colony, unless it is that of the grain in the nuclei.
    let is_grain = |&at: &usize| {
        let outweighs = |&other: &usize| {
            levels[other].spots > levels[at].spots * if other < at + 10 { 2.0 } else { 40.0 }
        };
        peaks.iter().filter(|&&other| other > at).any(outweighs)
    };
    let size = |at: usize| {
        let Level {
            sigma,
            spots,
            pits,
            edges,
        } = levels[at];
        let sigma = sigma * summit([at - 1, at, at + 1].map(|at| levels[at].spots));
        let is_plain = spots > 3.0 * pits && spots > 0.25 * edges;
        Size {
            // Scattered nuclei are strongest at a coarser scale than packed ones, which have pits between them.
            width: WIDTH * sigma * (0.64 + 0.5 * pits / spots).min(0.85),
            fewest: if is_plain { 2 } else { 40 },
            roundness: spots / edges,
        }
    };
    let mut order = peaks.clone();
    order.sort_by_key(is_grain);
    Ok(order.into_iter().map(size).collect())
}

/// The smoothing from slice to slice that suits the nuclei of a stack, which has had `sigma` within its slices. There
/// is none if they go through the whole stack.
pub(super) fn depth_of_nuclei(grid: &Grid, sigma: f64) -> Option<f64> {
    let flat = Level::of(grid, sigma, None).spots;
    let (mut last, mut depth) = (0.0, 0.5);
    while depth <= (grid.size[2] as f64 / 3.0).max(0.8) {
        let mut smoothed = grid.clone();
        smoothed.blur_in_depth(depth);
        let spots = Level::of(&smoothed, sigma, Some(depth)).spots / flat;
        // Once the spots grow more slowly than the smoothing, it has begun to join nuclei.
        if spots < last * STEP && last > 0.01 {
            return Some(depth / STEP);
        }
        (last, depth) = (spots, depth * STEP);
    }
    (last > 0.15).then_some(depth / STEP)
}

/// Whether the picture dips far below an even ground, as transmitted light does at the outlines of cells. Nothing
/// in a fluorescence image is darker than its ground.
pub(super) fn has_shadows(channel: &Channel) -> bool {
    let length = (channel.width / 3).max(128);
    let (mut offsets, values) = (Vec::new(), channel.sample());
    for piece in values
        .chunks(channel.width)
        .flat_map(|row| row.chunks(length))
    {
        let middle = quantile(&mut piece.to_vec(), 0.5);
        offsets.extend(piece.iter().map(|value| value - middle));
    }
    let [darkest, low, high, brightest] =
        [0.02, 0.25, 0.75, 0.98].map(|share| quantile(&mut offsets, share));
    let ground = quantile(&mut values.clone(), 0.5) - quantile(&mut values.clone(), 0.01);
    -darkest > 0.4 * brightest
        && ground > 0.4 * brightest
        && -darkest > 3.5 * (high - low)
        && high > low
}
