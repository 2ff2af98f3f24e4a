//! Which cells hang together.

use petgraph::unionfind::UnionFind;

use crate::{engine::Xyz, scenario::Sizes};

pub(super) type Groups = UnionFind<usize>;

/// The groups that steps of under `link` diameters connect.
pub(super) fn linked(points: &[Xyz], sizes: &Sizes, link: f64) -> Groups {
    let mut groups = Groups::new(points.len());
    sizes.for_each_pair(points, link, &mut |i, j, _| _ = groups.union(i, j));
    groups
}

/// For the cell that stands for each group its size, and 0 for any other cell.
pub(super) fn sizes(groups: &Groups) -> Vec<usize> {
    let mut sizes = vec![0; groups.len()];
    (0..groups.len()).for_each(|cell| sizes[groups.find(cell)] += 1);
    sizes
}
