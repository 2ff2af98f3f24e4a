//! The dish in space, as a frame of wires: a box or a globe, and the line along which the cut meets it.
//!
//! A dish is convex and holds every cell. So its far wall is behind all of them, and its near wall in front.

use std::f64::consts::TAU;

use super::{Cells, Eye};
use crate::engine::{Xyz, along, difference, dot};
use crate::plot::{CellPanel, Colour, Point, Theme};
use crate::scenario::Region;

/// The straight pieces of a circle.
const PIECES: usize = 96;
const AXES: [Xyz; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// In pixels.
pub(super) struct Wire {
    pub ends: [Point; 2],
    pub width: f64,
    pub colour: Colour,
    pub is_in_front: bool,
}

pub(super) fn wires(
    cells: &Cells,
    eye: &Eye,
    panel: &CellPanel,
    ratio: f64,
    theme: &Theme,
) -> Vec<Wire> {
    let Some(dish) = cells.ground.dish.filter(|_| cells.in_space) else {
        return Vec::new();
    };
    let ([centre, half], towards) = (dish.bounds::<3>(), eye.axes[2]);
    let mut wires = Vec::new();
    // The wires of its outline are `bold`.
    let mut add = |ends: [Xyz; 2], is_in_front: bool, bold: bool| {
        let [from, to] = ends.map(|end| panel.at(eye.projects(end)));
        let opacity = if bold { 0.9 } else { 0.5 };
        wires.extend(panel.frame.clip(from, to).map(|ends| Wire {
            ends: ends.map(|end| end.map(|c| c * ratio)),
            width: ratio * if bold { 1.5 } else { 1.0 },
            colour: theme.muted.with_alpha(opacity),
            is_in_front,
        }));
    };
    let cut = eye.cut.map(|z| z - centre[2]);
    if let Region::Disc { radius, .. } = dish {
        let [x, y, z] = AXES;
        let outline = (0.0, [eye.axes[0], eye.axes[1]]);
        let circles = [
            outline,
            (0.0, [x, z]),
            (0.0, [y, z]),
            (cut.unwrap_or(0.0), [x, y]),
        ];
        for (index, (height, [u, v])) in circles.into_iter().enumerate() {
            let reach = (radius * radius - height * height).max(0.0).sqrt();
            let point = |piece: usize| {
                let (sin, cos) = libm::sincos(TAU * piece as f64 / PIECES as f64);
                along(
                    along(along(centre, z, height), u, reach * cos),
                    v,
                    reach * sin,
                )
            };
            for ends in (0..PIECES).map(|piece| [point(piece), point(piece + 1)]) {
                let is_near = dot(difference(ends[0], centre), towards) > 0.0;
                add(ends, is_near && index > 0, index == 0);
            }
        }
        return wires;
    }
    for axis in 0..3 {
        let [j, k] = [(axis + 1) % 3, (axis + 2) % 3];
        let ends = |middle: Xyz| [-1.0, 1.0].map(|end| along(middle, AXES[axis], end * half[axis]));
        for [a, b] in [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]] {
            let middle = along(along(centre, AXES[j], a * half[j]), AXES[k], b * half[k]);
            let are_near = [a * towards[j] > 0.0, b * towards[k] > 0.0];
            add(
                ends(middle),
                are_near.contains(&true),
                are_near[0] != are_near[1],
            );
        }
        if let Some(height) = cut.filter(|_| axis < 2) {
            let (level, other) = (along(centre, AXES[2], height), 1 - axis);
            for side in [-1.0, 1.0] {
                let middle = along(level, AXES[other], side * half[other]);
                add(ends(middle), side * towards[other] > 0.0, false);
            }
        }
    }
    wires
}
