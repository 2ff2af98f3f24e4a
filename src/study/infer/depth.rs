//! Frames whose cells have a z.

use super::layer::Layer;
use super::screen::pitch_of;
use super::{Data, Dimensions, Frame};
use crate::engine::{Xyz, difference, dot};
use crate::measure::depth::has_depth;
use crate::measure::neighbours::nearest_to;
use crate::measure::points::scaled;
use crate::measure::statistics::mean;

impl Frame {
    /// Its z is 0 if it has none.
    pub(super) fn position(&self, cell: usize) -> Xyz {
        let [x, y] = self.points[cell];
        [x, y, self.heights.get(cell).copied().unwrap_or(0.0)]
    }

    pub(super) fn in_space(&self) -> Vec<Xyz> {
        (0..self.points.len())
            .map(|cell| self.position(cell))
            .collect()
    }

    pub(crate) fn has_depth(&self) -> bool {
        has_depth(&self.points, &self.heights)
    }
}

impl Data {
    /// Those of most cells, and for each frame whether it has them. Flat frames lose their z.
    pub(super) fn settle_dimensions(&mut self) -> (Dimensions, Vec<bool>) {
        let mut cells = [0; 2];
        let settle = |frame: &mut Frame| {
            let has_depth = frame.has_depth();
            cells[usize::from(has_depth)] += frame.points.len();
            if !has_depth {
                frame.heights.clear();
            }
            has_depth
        };
        let have_depth = Vec::from_iter(self.frames.iter_mut().map(settle));
        let in_space = cells[1] > cells[0];
        (
            [Dimensions::Plane, Dimensions::Space][usize::from(in_space)],
            have_depth.iter().map(|&own| own == in_space).collect(),
        )
    }
}

/// Whether a tissue with so many `inner` cells among its `cells` is more than a sheet, or a shell.
pub(super) fn is_solid(inner: usize, cells: usize) -> bool {
    10 * inner >= cells
}

pub(super) fn unstretched(points: &[Xyz], stretch: f64) -> Vec<Xyz> {
    points
        .iter()
        .map(|&[x, y, z]| [x, y, z / stretch])
        .collect()
}

/// How many times too long a solid tissue is along z, roughly, if that is far beyond what the calibration has.
///
/// With the right scale, a cell's nearest neighbour lies along z as often as along x or y. A squashed tissue has more
/// of them there.
pub(super) fn gross_stretch(points: &[Xyz]) -> Option<f64> {
    /// Scales of z are tried between the inverse of this and this.
    const MOST: f64 = 32.0;
    const GROSS: f64 = 1.5;
    const SAMPLED: usize = 2000;
    let is_too_long_for = |stretch: f64| {
        let points = unstretched(points, stretch);
        let sample = (0..points.len()).step_by(points.len().div_ceil(SAMPLED));
        let steepness = |(cell, nearest): (usize, Vec<(usize, f64)>)| {
            let offset = difference(points[nearest[0].0], points[cell]);
            offset[2] * offset[2] / dot(offset, offset)
        };
        mean(
            sample
                .clone()
                .zip(nearest_to(sample, &points, 1))
                .map(steepness),
        ) < 1.0 / 3.0
    };
    let [mut low, mut high] = match [1.0 / GROSS, GROSS].map(is_too_long_for) {
        [_, true] => [GROSS, MOST],
        [false, _] => [1.0 / MOST, 1.0 / GROSS],
        _ => return None,
    };
    for _ in 0..7 {
        let middle = f64::sqrt(low * high);
        *(if is_too_long_for(middle) {
            &mut low
        } else {
            &mut high
        }) = middle;
    }
    // Some scale gives a bent or tilted sheet that slope too.
    let stretch = f64::sqrt(low * high);
    let round = unstretched(points, stretch);
    let round = scaled(&round, 1.0 / pitch_of([&round[..]], Dimensions::Space)?);
    let inside = Layer::new(Dimensions::Space, &round, &[])
        .inner_cells()
        .count();
    is_solid(inside, points.len()).then_some(stretch)
}
