//! The Delaunay triangles of a set of cells, and what they say about its shape.

use super::groups::{linked, sizes};
use super::points::{cross, distance, edge, elongation};
use super::statistics::extent;
use crate::{
    engine::{Point, resized},
    scenario::Sizes,
};

/// Cells farther apart than this many diameters have a hole between them.
pub(crate) const LONGEST_EDGE: f64 = 1.75;

pub(crate) struct Triangle {
    pub corners: [usize; 3],
    pub area: f64,
    /// No edge spans a hole.
    pub is_filled: bool,
}

pub(crate) fn triangulate(points: &[Point]) -> delaunator::Triangulation {
    let site = |&[x, y]: &Point| delaunator::Point { x, y };
    delaunator::triangulate(&points.iter().map(site).collect::<Vec<_>>())
}

/// Cells on one line have none.
pub(crate) fn triangles(points: &[Point], diameter: f64) -> Vec<Triangle> {
    let mesh = triangulate(points);
    let triangle = |&corners: &[usize; 3]| {
        let [a, b, c] = corners.map(|corner| points[corner]);
        let longest = distance(a, b).max(distance(b, c)).max(distance(c, a));
        Triangle {
            corners,
            area: 0.5 * cross(edge(a, b), edge(a, c)).abs(),
            is_filled: longest <= LONGEST_EDGE * diameter,
        }
    };
    mesh.triangles.as_chunks().0.iter().map(triangle).collect()
}

/// Who lies next to whom. It needs no scale, and no heap of cells makes it slow.
pub(crate) struct Neighbourhood {
    /// The length of every Delaunay edge; none if the cells lie on one line.
    pub edges: Vec<f64>,
    /// Each cell's distance to its nearest neighbour; infinite if it has no edge.
    pub nearest: Vec<f64>,
}

impl Neighbourhood {
    pub fn of(points: &[Point]) -> Self {
        let mesh = triangulate(points);
        let (mut edges, mut nearest) = (Vec::new(), vec![f64::INFINITY; points.len()]);
        for (edge, _) in (mesh.halfedges.iter().enumerate()).filter(|&(edge, &twin)| edge < twin) {
            let ends = [edge, delaunator::next_halfedge(edge)].map(|k| mesh.triangles[k]);
            let length = distance(points[ends[0]], points[ends[1]]);
            (ends.iter()).for_each(|&end| nearest[end] = nearest[end].min(length));
            edges.push(length);
        }
        Self { edges, nearest }
    }
}

/// How far a set of cells is from one round, solid colony.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    /// The share of the cells that lie in the largest connected group.
    pub largest_group: f64,
    /// The share of the convex hull that is not holes or bays.
    pub solidity: f64,
    pub elongation: f64,
    /// The convex hull's share of the upright box around it: 0.79 for a disc.
    pub squareness: f64,
}

impl Shape {
    pub fn of(centred: &[Point], diameter: f64) -> Self {
        let (mut hull, mut filled) = (0.0f64, 0.0);
        for triangle in triangles(centred, diameter) {
            hull += triangle.area;
            filled += f64::from(triangle.is_filled) * triangle.area;
        }
        let hull = hull.max(f64::MIN_POSITIVE);
        let [[left, right], [bottom, top]] =
            [0, 1].map(|axis| extent(centred.iter().map(|point| point[axis])));
        let points: Vec<_> = centred.iter().map(|&at| resized(at)).collect();
        let groups = sizes(&linked(&points, &Sizes::one(diameter), LONGEST_EDGE));
        Self {
            largest_group: groups.into_iter().max().unwrap_or(0) as f64 / centred.len() as f64,
            solidity: filled / hull,
            elongation: elongation(centred),
            squareness: hull / ((right - left) * (top - bottom)).max(hull),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::points::centred;

    fn grid(columns: u32, rows: u32, left: f64) -> Vec<Point> {
        (0..columns * rows)
            .map(|i| [left + f64::from(i % columns), f64::from(i / columns)])
            .collect()
    }

    #[test]
    fn two_blocks_with_a_gap() {
        // Blocks of 4 and 2 unit squares, in a hull of 2 by 9.
        let shape = Shape::of(&centred(&[grid(3, 3, 0.0), grid(2, 3, 8.0)].concat()), 1.0);
        assert_eq!(shape.largest_group, 9.0 / 15.0);
        assert!((shape.solidity - 6.0 / 18.0).abs() < 1e-12);
        assert!((shape.squareness - 1.0).abs() < 1e-12);
    }

    #[test]
    fn elongation_is_the_ratio_of_standard_deviations() {
        // The variance of 0..n is (n² - 1) / 12.
        let shape = Shape::of(&centred(&grid(7, 2, 0.0)), 1.0);
        assert!((shape.elongation - 4.0).abs() < 1e-12);
    }
}
