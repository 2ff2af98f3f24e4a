//! The Delaunay triangles of a tissue in a plane.

use super::{Bond, Mesh, Void};
use crate::engine::{Point, Xyz, resized};
use crate::measure::mesh::triangulate;
use crate::measure::points::{cross, distance, edge};

/// An empty circle with a greater radius is no tissue. Four missed nuclei side by side leave one of 1.3.
const WIDEST_VOID: f64 = 1.45;

pub(super) fn mesh(points: &[Xyz]) -> Mesh {
    let flat = Vec::from_iter(points.iter().map(|&at| resized(at)));
    let mesh = triangulate(&flat);
    let triangles = mesh.triangles.as_chunks().0.iter();
    let mut voids: Vec<Void> = triangles.map(|&three| void(three, &flat)).collect();
    let is_tissue = |void: &Void| void.radius <= WIDEST_VOID;
    let is_inside = |side: usize| voids.get(side / 3).is_some_and(is_tissue);
    let bond = |(side, &twin): (usize, &usize)| {
        let ends = [side, delaunator::next_halfedge(side)].map(|k| mesh.triangles[k]);
        (side < twin && (is_inside(side) || is_inside(twin))).then(|| Bond::between(ends, points))
    };
    let bonds: Vec<Bond> = mesh.halfedges.iter().enumerate().filter_map(bond).collect();

    // A cell that is in no triangle counts as on an edge.
    let mut is_on_edge = vec![true; points.len()];
    (mesh.triangles.iter()).for_each(|&cell| is_on_edge[cell] = false);
    let outside = voids.iter().filter(|void| !is_tissue(void));
    (outside.flat_map(Void::corners).chain(mesh.hull)).for_each(|cell| is_on_edge[cell] = true);
    voids.retain(is_tissue);
    Mesh {
        bonds,
        voids,
        is_on_edge,
    }
}

fn void(corners: [usize; 3], points: &[Point]) -> Void {
    let a = points[corners[0]];
    let [b, c] = [1, 2].map(|k| edge(a, points[corners[k]]));
    let cross = cross(b, c);
    let [bb, cc] = [b, c].map(|[x, y]| x * x + y * y);
    let offset = [c[1] * bb - b[1] * cc, b[0] * cc - c[0] * bb].map(|x| x / (2.0 * cross));
    Void {
        corners: (corners, None),
        centre: [a[0] + offset[0], a[1] + offset[1], 0.0],
        radius: distance(offset, [0.0; 2]),
        size: cross.abs() / 2.0,
    }
}
