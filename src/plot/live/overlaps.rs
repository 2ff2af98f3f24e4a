//! Which nuclei overlap another, for cells of any size, in a plane or in space.

use super::Cells;
use crate::engine::{Strips, Xyz, distance_squared, size_classes};

/// For each cell, whether its nucleus overlaps another. With a `cut`, that is told only of the nuclei that it crosses.
///
/// The search for each ends at the first, so a collapsed heap costs no more than a spaced tissue.
pub(super) fn overlapping(cells: &Cells, cut: Option<f64>) -> Vec<bool> {
    let points: Vec<Xyz> = (0..cells.count()).map(|cell| cells.point(cell)).collect();
    // A nucleus is half as wide as its cell.
    let nucleus = |cell: usize| 0.5 * cells.radius(cell);
    let is_near_cut =
        |cell: usize, reach: f64| cut.is_none_or(|z| (points[cell][2] - z).abs() < reach);
    let overlap = |i: usize, j: usize| {
        i != j && distance_squared(points[i], points[j]) < (nucleus(i) + nucleus(j)).powi(2)
    };
    let (mut marks, mut windows) = (vec![false; points.len()], Vec::new());
    let classes = size_classes(&cells.sizes, points.len());
    let classes = Vec::from_iter(classes.into_iter().filter_map(|(mut members, largest)| {
        members.retain(|&cell| is_near_cut(cell, nucleus(cell) + 0.5 * cells.sizes.largest));
        members.first()?;
        let mut strips = Strips::default();
        strips.sort(&points, members.into_iter(), 0.5 * largest, 1);
        let order: Vec<_> = strips.order().collect();
        for &[i, j] in order.array_windows().filter(|&&[i, j]| overlap(i, j)) {
            (marks[i], marks[j]) = (true, true);
        }
        Some((strips, order, 0.25 * largest))
    }));
    for (cell, mark) in marks.iter_mut().enumerate() {
        *mark = is_near_cut(cell, nucleus(cell))
            && (*mark
                || classes.iter().any(|(strips, order, largest)| {
                    strips.around([points[cell]; 2], nucleus(cell) + largest, &mut windows);
                    let mut others = windows.iter().flat_map(|window| &order[window.clone()]);
                    others.any(|&other| overlap(cell, other))
                }));
    }
    marks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Sizes;

    #[test]
    fn it_agrees_with_a_look_at_every_pair() {
        // An even scatter with no pattern along the axes.
        let share = |cell: usize, root: f64| (cell as f64 * root.sqrt()).fract();
        let point = |cell| [2.0, 3.0, 5.0].map(|root| 150.0 * share(cell, root));
        let points: Vec<Xyz> = (0..600).map(point).collect();
        let sizes: Vec<_> = (0..600)
            .map(|it| 4.0 + 60.0 * share(it, 7.0).powi(3))
            .collect();
        let mut cells = Cells::at(&points);
        cells.sizes = Sizes::new(sizes.clone());
        for cut in [None, Some(70.0)] {
            let expected = Vec::from_iter((0..600).map(|i| {
                let meets = |j: usize| {
                    distance_squared(points[i], points[j]).sqrt() < (sizes[i] + sizes[j]) / 4.0
                };
                cut.is_none_or(|z: f64| (points[i][2] - z).abs() < sizes[i] / 4.0)
                    && (0..600).any(|j| j != i && meets(j))
            }));
            assert!(expected.contains(&true) && expected.contains(&false));
            assert_eq!(overlapping(&cells, cut), expected);
        }
    }
}
