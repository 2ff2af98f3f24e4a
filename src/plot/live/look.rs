//! How each type of cell looks. Types differ in lightness and, past the first two, in the shape of
//! the nucleus, so that none relies on colour alone.

use std::f64::consts::TAU;

use crate::plot::{Colour, Point, Theme};

const BLACK: Colour = Colour::hex(0x10141c);
const WHITE: Colour = Colour::hex(0xffffff);
/// Polygons reach this far from their centre, in radii.
const EXTENT: f64 = 1.15;

/// A filled shape with an edge, of unit radius.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Look {
    pub fill: Colour,
    pub edge: Colour,
    /// The width of the edge, as a share of the radius.
    pub edge_width: f64,
    /// The corners of a convex polygon, clockwise with y downwards. A disc has none.
    pub corners: Vec<Point>,
}

impl Look {
    pub(super) fn disc(fill: Colour, edge: Colour, edge_width: f64) -> Self {
        Self {
            fill,
            edge,
            edge_width,
            corners: Vec::new(),
        }
    }

    fn without_edge(fill: Colour, corners: Vec<Point>) -> Self {
        Self {
            corners,
            ..Self::disc(fill, fill, 0.0)
        }
    }

    pub fn body(kind: usize, theme: &Theme) -> Self {
        let fill = Theme::TYPES[kind];
        let edge = if is_dark(fill) && is_dark(theme.background) {
            fill.mix(WHITE, 0.4)
        } else {
            fill.mix(BLACK, 0.5)
        };
        Self::disc(fill, edge, 0.11)
    }

    pub fn nucleus(kind: usize) -> Self {
        // The number of corners, and the angle of the first in turns.
        let (count, first) = [
            (0, 0.0),
            (0, 0.0),
            (4, 0.125),
            (3, 0.75),
            (4, 0.0),
            (3, 0.25),
        ][kind];
        let corners = (0..count)
            .map(|corner| TAU * (first + f64::from(corner) / f64::from(count)))
            .map(|angle| [libm::cos(angle), libm::sin(angle)].map(|c| EXTENT * c))
            .collect();
        let body = Theme::TYPES[kind];
        let contrast = if count == 0 { 0.22 } else { 0.5 };
        Self::without_edge(body.mix(against(body), contrast), corners)
    }

    /// The arrowhead at the front of a crawling cell, whose radius is the unit. The `heading` is anticlockwise.
    pub fn arrowhead(kind: usize, heading: f64) -> Self {
        let (sin, cos) = libm::sincos(heading);
        let corners = [[0.97, 0.0], [0.4, 0.48], [0.4, -0.48]];
        let turned = corners.map(|[x, y]: Point| [x * cos + y * sin, y * cos - x * sin]);
        Self::without_edge(against(Theme::TYPES[kind]), turned.into())
    }

    /// A nucleus that overlaps another, whatever its type.
    pub fn overlapping_nucleus() -> Self {
        Self::disc(Colour::hex(0xc8102e), WHITE, 0.25)
    }

    /// How far it may reach from its centre.
    pub(super) fn extent(&self) -> f64 {
        if self.corners.is_empty() { 1.0 } else { EXTENT }
    }

    /// The outward normal of each side of a polygon, and the side's distance from the centre.
    pub(super) fn sides(&self) -> impl Iterator<Item = [f64; 3]> {
        let next = self.corners.iter().cycle().skip(1);
        self.corners.iter().zip(next).map(|(a, b)| {
            let [u, v] = [b[1] - a[1], a[0] - b[0]];
            [u, v, a[0] * u + a[1] * v].map(|c| c / (u * u + v * v).sqrt())
        })
    }

    /// How far a point lies outside the shape; negative inside.
    pub(super) fn distance(&self, [x, y]: Point) -> f64 {
        let next = self.corners.iter().cycle().skip(1);
        let beyond_sides = self.corners.iter().zip(next).map(|(a, b)| {
            let [u, v] = [b[1] - a[1], a[0] - b[0]];
            ((x - a[0]) * u + (y - a[1]) * v) / (u * u + v * v).sqrt()
        });
        beyond_sides
            .reduce(f64::max)
            .unwrap_or_else(|| (x * x + y * y).sqrt() - 1.0)
    }
}

fn is_dark(colour: Colour) -> bool {
    colour.brightness() < 128.0
}

/// What stands out on a colour.
fn against(colour: Colour) -> Colour {
    if is_dark(colour) { WHITE } else { BLACK }
}
