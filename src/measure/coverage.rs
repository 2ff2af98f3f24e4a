//! How much of the dish the cells cover.

use crate::{
    engine::Point,
    scenario::{Region, sorted_by},
};

/// The rows that cross one cell. They give the area of a single disc to 2%, and the errors of many cancel.
const ROWS: f64 = 10.0;

/// The share of the `dish` that lies within `radius` of a cell.
///
/// Even rows cross the dish. Along each the covered length is exact, and rows without cells are skipped,
/// so the cost does not depend on the size of the dish.
pub(super) fn coverage(cells: &[Point], radius: f64, dish: Region) -> f64 {
    let [centre, [half_width, half_height]] = dish.bounds();
    let rows = (ROWS * half_height / radius).ceil();
    let gap = 2.0 * half_height / rows;
    let cells = cells.iter().map(|[x, y]| [x - centre[0], y - centre[1]]);
    let cells = sorted_by(cells, |cell| cell[1]);
    let half_chord = |radius: f64, offset: f64| (radius * radius - offset * offset).max(0.0).sqrt();

    let (mut rest, mut row, mut length) = (&cells[..], 0.0f64, 0.0);
    while let [[_, lowest], ..] = rest {
        row = row.max(((lowest - radius + half_height) / gap).floor());
        if row >= rows {
            break;
        }
        let y = (row + 0.5) * gap - half_height;
        rest = &rest[rest.partition_point(|cell| cell[1] + radius <= y)..];
        let crossed = rest.iter().take_while(|cell| cell[1] - radius < y);
        let chords = crossed.map(|&[x, height]| {
            let half = half_chord(radius, height - y);
            [x - half, x + half]
        });
        let wall = match dish {
            Region::Disc { .. } => half_chord(half_width, y),
            Region::Box { .. } => half_width,
        };
        let mut reached = -wall;
        for [from, to] in sorted_by(chords, |chord| chord[0]) {
            let to = to.min(wall).max(reached);
            length += (to - from.max(reached)).max(0.0);
            reached = to;
        }
        row += 1.0;
    }
    (length * gap / dish.area()).min(1.0)
}
