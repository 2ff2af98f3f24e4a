//! Each cell's nearest neighbours, in a plane or in space. It needs no scale.

use rstar::{RTree, primitives::GeomWithData};

/// For each point, the index of its `count` nearest others, or of all if there are fewer, and their distance.
pub(crate) fn nearest_neighbours<const AXES: usize>(
    points: &[[f64; AXES]],
    count: usize,
) -> Vec<Vec<(usize, f64)>> {
    nearest_to(0..points.len(), points, count)
}

/// The same for only `some` of the points.
pub(crate) fn nearest_to<const AXES: usize>(
    some: impl Iterator<Item = usize>,
    points: &[[f64; AXES]],
    count: usize,
) -> Vec<Vec<(usize, f64)>> {
    let entry = |(index, &at)| GeomWithData::new(at, index);
    let tree = RTree::bulk_load(points.iter().enumerate().map(entry).collect());
    let of_point = |own: usize| {
        let others = tree.nearest_neighbor_iter_with_distance_2(&points[own]);
        let others = others.map(|(other, square)| (other.data, square.sqrt()));
        others.filter(|other| other.0 != own).take(count).collect()
    };
    some.map(of_point).collect()
}
