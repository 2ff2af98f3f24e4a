//! Which cells hang together.

use petgraph::unionfind::UnionFind;

use crate::engine::{Point, for_each_pair};

pub(super) type Groups = UnionFind<usize>;

/// The groups that steps of under `link` connect.
pub(super) fn linked(points: &[Point], link: f64) -> Groups {
    let mut groups = Groups::new(points.len());
    for_each_pair(points, link, |i, j, _| _ = groups.union(i, j));
    groups
}

/// For the cell that stands for each group its size, and 0 for any other cell.
pub(super) fn sizes(groups: &Groups) -> Vec<usize> {
    let mut sizes = vec![0; groups.len()];
    (0..groups.len()).for_each(|cell| sizes[groups.find(cell)] += 1);
    sizes
}
