//! The round, bright spots of a smoothed image.
//!
//! Each pixel gets a *response*, which is nearly its least downward curvature, and belongs to the peak of that which it
//! climbs to. Peaks with a shallow saddle between them are joined, so that a long or grainy nucleus is found once.

use super::grid::Grid;
use super::hills::{Hill, Hills};

/// A saddle over this share of the lower peak joins two.
const SADDLE: f32 = 0.38;
/// A spot's centre is that of its response over this share of its peak.
const FOOT: f32 = 0.3;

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
    let mut hills = Hills::new(&response, size, FOOT * floor as f32);
    hills.join(|saddle, [one, other]| saddle > SADDLE * one.peak.min(other.peak));

    let mut sums = vec![[0.0; 4]; hills.all.len()];
    hills.for_each_pixel(|hill, own, [x, y, z]| {
        let weight = f64::from(response[own] - FOOT * hills.all[hill].peak).max(0.0);
        (sums[hill].iter_mut().zip([x, y, z, 1])).for_each(|(sum, at)| *sum += weight * at as f64);
    });
    let spot = |([x, y, z, weight], hill): ([f64; 4], &Hill)| {
        let contrast = f64::from(hill.peak);
        (weight > 0.0 && contrast > floor).then(|| Spot {
            at: [x, y, z].map(|sum| sum / weight),
            contrast,
        })
    };
    sums.into_iter().zip(&hills.all).filter_map(spot).collect()
}
