//! Whether cells with a z lie in one layer.

use super::Frame;
use crate::measure::neighbours::nearest_neighbours;
use crate::measure::statistics::{mean, median};

impl Frame {
    /// The cells in space; none if they have no z.
    pub(super) fn in_space(&self) -> Vec<[f64; 3]> {
        let cells = self.points.iter().zip(&self.heights);
        cells.map(|(&[x, y], &z)| [x, y, z]).collect()
    }

    /// The median distance to the nearest cell in space.
    pub(super) fn spacing_in_space(&self) -> Option<f64> {
        let nearest = nearest_neighbours(&self.in_space(), 1);
        (nearest.len() > 1).then(|| median(nearest.iter().map(|own| own[0].1)))
    }

    /// Keeps the cells within `spacing` of the middle plane.
    pub(super) fn slice(&mut self, spacing: f64) {
        let middle = median(self.heights.iter().copied());
        self.retain(|frame, cell| (frame.heights[cell] - middle).abs() <= spacing);
    }

    /// Whether a view from above would misstate the distances between the cells.
    ///
    /// Scatter in z does not, however great and in whatever unit, as long as no cell lies above another.
    pub(crate) fn has_depth(&self) -> bool {
        /// Those of three shells in a monolayer.
        const NEIGHBOURS: usize = 18;
        /// No more of a monolayer's cells than this have another within half their spacing.
        const STACKED: f64 = 0.04;
        /// A sheet this steep, in the root mean square, is foreshortened by 7%.
        const STEEPEST: f64 = 0.4;
        if self.heights.len() <= NEIGHBOURS {
            return false;
        }
        let from_above = nearest_neighbours(&self.points, NEIGHBOURS);
        let rise = |cell: usize, other: usize| (self.heights[cell] - self.heights[other]).abs();
        let spacing = median(from_above.iter().map(|own| own[0].1));
        let is_stacked = |(cell, own): (usize, &Vec<(usize, f64)>)| {
            let (other, apart) = own[0];
            f64::from(apart <= spacing / 2.0 && rise(cell, other) > 2.0 * apart)
        };
        // The mean squares of the rise to some of the neighbours, and of their distance.
        let squares = |ranks: std::ops::Range<usize>| {
            let pairs = from_above.iter().enumerate().flat_map(|(cell, own)| {
                let some = own[ranks.clone()].iter();
                some.map(move |&(other, apart)| [rise(cell, other), apart])
            });
            [0, 1].map(|k| mean(pairs.clone().map(|pair| pair[k] * pair[k])))
        };
        let [near, far] = [0..3, 12..NEIGHBOURS].map(squares);
        let is_steep = far[0] > 1.5 * near[0]
            && 2.0 * (far[0] - near[0]) > STEEPEST * STEEPEST * (far[1] - near[1]);
        is_steep || mean(from_above.iter().enumerate().map(is_stacked)) > STACKED
    }
}
