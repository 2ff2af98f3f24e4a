//! Whether cells with a z lie in one layer.

use super::neighbours::nearest_to;
use super::statistics::{mean, median};
use crate::engine::Point;

/// Whether a view from above would misstate the distances between the cells.
///
/// Scatter in z does not, however great and in whatever unit, as long as no cell lies above another.
pub(crate) fn has_depth(points: &[Point], heights: &[f64]) -> bool {
    /// Those of three shells in a monolayer.
    const NEIGHBOURS: usize = 18;
    /// No more of a monolayer's cells than this have another within half their spacing.
    const STACKED: f64 = 0.04;
    /// A sheet this steep, in the root mean square, is foreshortened by 7%.
    const STEEPEST: f64 = 0.4;
    /// So many cells are looked at.
    const SAMPLED: usize = 10_000;
    if heights.len() <= NEIGHBOURS {
        return false;
    }
    let sample = (0..points.len()).step_by(points.len().div_ceil(SAMPLED));
    let from_above = nearest_to(sample.clone(), points, NEIGHBOURS);
    let rise = |cell: usize, other: usize| (heights[cell] - heights[other]).abs();
    let spacing = median(from_above.iter().map(|own| own[0].1));
    let is_stacked = |(cell, own): (usize, &Vec<(usize, f64)>)| {
        let (other, apart) = own[0];
        f64::from(apart <= spacing / 2.0 && rise(cell, other) > 2.0 * apart)
    };
    // The mean squares of the rise to some of the neighbours, and of their distance.
    let squares = |ranks: std::ops::Range<usize>| {
        let pairs = sample.clone().zip(&from_above).flat_map(|(cell, own)| {
            let some = own[ranks.clone()].iter();
            some.map(move |&(other, apart)| [rise(cell, other), apart])
        });
        [0, 1].map(|k| mean(pairs.clone().map(|pair| pair[k] * pair[k])))
    };
    let [near, far] = [0..3, 12..NEIGHBOURS].map(squares);
    let is_steep = far[0] > 1.5 * near[0]
        && 2.0 * (far[0] - near[0]) > STEEPEST * STEEPEST * (far[1] - near[1]);
    is_steep || mean(sample.zip(&from_above).map(is_stacked)) > STACKED
}
