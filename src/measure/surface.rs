//! The outline of a tissue in space: the cells that a free cell could touch, if it came from far away.

use std::ops::Range;

use super::{groups::Groups, points::span};
use crate::{
    engine::Xyz,
    scenario::{Sizes, sorted_by},
};

/// The free cell has the mean diameter, and goes from voxel to voxel. That diameter spans so many of them.
const VOXELS_ACROSS: f64 = 3.0;
/// The most voxels around one group. Only a long thread of cells needs more, and gets coarser ones.
const MOST_VOXELS: f64 = 1e8;
/// In a group of this many cells or fewer, none is surrounded.
const FEW: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Voxel {
    Empty,
    /// The free cell would overlap another here.
    Taken,
    Reached,
}

/// Those of the `cells` that are on the surface of their group.
pub(super) fn surface(
    cells: &[usize],
    groups: &Groups,
    points: &[Xyz],
    sizes: &Sizes,
) -> Vec<usize> {
    let cells = sorted_by(cells.iter().map(|&cell| (cell, groups.find(cell))), |it| {
        it.1 as f64
    });
    let (probe, mut outer) = (sizes.mean(), Vec::new());
    for group in cells.chunk_by(|a, b| a.1 == b.1) {
        let group = group.iter().map(|it| it.0);
        if group.len() <= FEW {
            outer.extend(group);
            continue;
        }
        let ball = |cell: usize| (points[cell], (sizes.of(cell) + probe) / 2.0);
        let mut grid = Grid::around(group.clone().map(ball), probe / VOXELS_ACROSS);
        for (at, radius) in group.clone().map(ball) {
            grid.any_row(at, radius, |row| {
                row.fill(Voxel::Taken);
                false
            });
        }
        grid.flood();
        outer.extend(group.filter(|&cell| {
            let (at, radius) = ball(cell);
            grid.any_row(at, radius + grid.side, |row| row.contains(&Voxel::Reached))
        }));
    }
    outer
}

struct Grid {
    low: Xyz,
    side: f64,
    counts: [usize; 3],
    voxels: Vec<Voxel>,
}

impl Grid {
    /// It has two voxels to spare on every side.
    fn around(balls: impl Iterator<Item = (Xyz, f64)> + Clone, side: f64) -> Self {
        let ends = [0, 1, 2].map(|k| {
            span(
                balls
                    .clone()
                    .flat_map(|(at, radius)| [at[k] - radius, at[k] + radius]),
            )
        });
        let volume: f64 = ends.iter().map(|[low, high]| high - low).product();
        let side = side.max(libm::cbrt(volume / MOST_VOXELS));
        let counts = ends.map(|[low, high]| ((high - low) / side) as usize + 6);
        let voxels = vec![Voxel::Empty; counts.iter().product()];
        Self {
            low: ends.map(|[low, _]| low - 2.0 * side),
            side,
            counts,
            voxels,
        }
    }

    /// Visits each row of the voxels within a ball, until `visit` holds for one.
    fn any_row(
        &mut self,
        at: Xyz,
        radius: f64,
        mut visit: impl FnMut(&mut [Voxel]) -> bool,
    ) -> bool {
        let ([x, y, z], radius) = (
            [0, 1, 2].map(|k| (at[k] - self.low[k]) / self.side),
            radius / self.side,
        );
        let within = |middle: f64, square: f64| -> Range<usize> {
            let half = square.max(0.0).sqrt();
            (middle - half) as usize + 1..(middle + half) as usize + 1
        };
        let left = |square: f64, voxel: usize, middle: f64| {
            square - (voxel as f64 - middle) * (voxel as f64 - middle)
        };
        within(z, radius * radius).any(|layer| {
            let square = left(radius * radius, layer, z);
            within(y, square).any(|row| {
                let first = (layer * self.counts[1] + row) * self.counts[0];
                visit(&mut self.voxels[first..][within(x, left(square, row, y))])
            })
        })
    }

    /// From a corner, a run of a row at a time. A step over the edge of the grid lands in its border, which is all
    /// outside anyway.
    fn flood(&mut self) {
        let (row, voxels) = (self.counts[0], &mut self.voxels);
        let (layer, mut seeds) = (row * self.counts[1], vec![0]);
        while let Some(seed) = seeds.pop() {
            if voxels[seed] != Voxel::Empty {
                continue;
            }
            let is_empty = |voxel: &&Voxel| **voxel == Voxel::Empty;
            let first = seed - voxels[..seed].iter().rev().take_while(is_empty).count();
            let end = seed + voxels[seed..].iter().take_while(is_empty).count();
            voxels[first..end].fill(Voxel::Reached);
            for step in [row, layer] {
                let before = first.saturating_sub(step)..end.saturating_sub(step);
                for beside in [before, first + step..(end + step).min(voxels.len())] {
                    let mut was_empty = false;
                    seeds.extend(beside.filter(|&k| {
                        let is_empty = voxels[k] == Voxel::Empty;
                        is_empty & !std::mem::replace(&mut was_empty, is_empty)
                    }));
                }
            }
        }
    }
}
