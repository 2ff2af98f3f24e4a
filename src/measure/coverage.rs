//! How much of the dish the cells cover.

use crate::{
    engine::{Xyz, difference},
    scenario::{Region, Sizes, sorted_by},
};

/// The rows that cross a cell of the mean size, and in space the layers too. They give the area of a single cell to
/// 2% or its volume to 3%, and the errors of many cancel.
const ROWS: [f64; 2] = [10.0, 8.0];

/// A centre and a radius.
type Ball = (Xyz, f64);

/// The share of the `dish` that lies within `multiple` times a cell's diameter of it.
///
/// Even rows cross the dish. Along each the covered length is exact, and rows without cells are skipped,
/// so the cost does not depend on the size of the dish.
pub(super) fn coverage(cells: &[Xyz], sizes: &Sizes, multiple: f64, dish: Region) -> f64 {
    let ([centre, half], axes) = (dish.bounds(), dish.centre().len());
    let balls = (cells.iter().enumerate())
        .map(|(cell, &at)| (difference(at, centre), multiple * sizes.of(cell)));
    let slicer = Slicer {
        rows: ROWS[axes - 2],
        radius: multiple * sizes.mean(),
        is_round: matches!(dish, Region::Disc { .. }),
    };
    (slicer.covered(balls.collect(), half, axes - 1, 0.5) / dish.volume()).min(1.0)
}

struct Slicer {
    /// So many slices cross a ball of this radius.
    rows: f64,
    radius: f64,
    is_round: bool,
}

impl Slicer {
    /// What `balls` cover of a dish with these `half` extents, in the axes up to the `last`. Each slice lies at the
    /// `phase` of its share of that axis.
    fn covered(&self, balls: Vec<Ball>, half: Xyz, last: usize, phase: f64) -> f64 {
        let balls = sorted_by(balls, |(at, radius)| at[last] - radius);
        if last == 0 {
            let (mut reached, mut length) = (-half[0], 0.0);
            for ([x, ..], radius) in balls {
                let to = (x + radius).min(half[0]).max(reached);
                length += (to - (x - radius).max(reached)).max(0.0);
                reached = to;
            }
            return length;
        }
        let slices = (self.rows * half[last] / self.radius).ceil();
        let gap = 2.0 * half[last] / slices;
        let half_chord =
            |radius: f64, offset: f64| (radius * radius - offset * offset).max(0.0).sqrt();
        let (mut rest, mut crossed, mut slice, mut sum) =
            (&balls[..], Vec::<Ball>::new(), 0.0f64, 0.0);
        loop {
            if crossed.is_empty() {
                let next = rest
                    .first()
                    .map(|(at, radius)| ((at[last] - radius + half[last]) / gap).floor());
                slice = slice.max(next.unwrap_or(slices));
            }
            if slice >= slices {
                return sum * gap;
            }
            let level = (slice + phase) * gap - half[last];
            let begun = rest.partition_point(|(at, radius)| at[last] - radius < level);
            crossed.extend(&rest[..begun]);
            crossed.retain(|(at, radius)| at[last] + radius > level);
            let sections = crossed
                .iter()
                .map(|&(at, radius)| (at, half_chord(radius, at[last] - level)));
            let wall = if self.is_round {
                [half_chord(half[last], level); 3]
            } else {
                half
            };
            // The rows of one layer fall between those of the last, so that their errors cancel too.
            sum += self.covered(sections.collect(), wall, last - 1, (0.618 * slice).fract());
            (rest, slice) = (&rest[begun..], slice + 1.0);
        }
    }
}
