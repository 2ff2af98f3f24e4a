//! Frames whose cells have a z.

use super::Frame;
use crate::measure::depth::has_depth;
use crate::measure::neighbours::nearest_neighbours;
use crate::measure::statistics::median;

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

    pub(crate) fn has_depth(&self) -> bool {
        has_depth(&self.points, &self.heights)
    }
}
