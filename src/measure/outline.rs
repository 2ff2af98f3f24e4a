//! The tissue without its strays, and the cells that face the open ground around it.

use delaunator::{EMPTY, next_halfedge};

use super::{
    groups::{Groups, sizes},
    mesh::{LONGEST_EDGE, triangulate},
    points::distance,
};
use crate::{engine::Point, scenario::Sizes};

/// A group is stray if the largest has over this many times its cells.
const STRAY: usize = 10;

/// The cells that are no strays, in order.
pub(super) fn tissue(groups: &Groups) -> Vec<usize> {
    let sizes = sizes(groups);
    let largest = sizes.iter().copied().max().unwrap_or(0);
    (0..sizes.len())
        .filter(|&cell| STRAY * sizes[groups.find(cell)] >= largest)
        .collect()
}

/// For each point, whether it can be reached from far away without passing between two neighbours. The
/// rim of an enclosed hole cannot.
///
/// The outside floods the Delaunay triangles across every edge that is too long to join two neighbours.
pub(super) fn outline(points: &[Point], sizes: &Sizes) -> Vec<bool> {
    let mesh = triangulate(points);
    let mut is_outer = vec![false; points.len()];
    mesh.hull.iter().for_each(|&point| is_outer[point] = true);
    let is_open = |&edge: &usize| {
        let [a, b] = [edge, next_halfedge(edge)].map(|k| mesh.triangles[k]);
        distance(points[a], points[b]) > LONGEST_EDGE * sizes.between(a, b)
    };
    let hull_edges = (0..mesh.halfedges.len()).filter(|&edge| mesh.halfedges[edge] == EMPTY);
    let mut entries: Vec<usize> = hull_edges.filter(is_open).collect();
    let mut is_flooded = vec![false; mesh.len()];
    while let Some(entry) = entries.pop() {
        let triangle = entry / 3;
        if std::mem::replace(&mut is_flooded[triangle], true) {
            continue;
        }
        for edge in 3 * triangle..3 * triangle + 3 {
            is_outer[mesh.triangles[edge]] = true;
            if mesh.halfedges[edge] != EMPTY && is_open(&edge) {
                entries.push(mesh.halfedges[edge]);
            }
        }
    }
    is_outer
}
