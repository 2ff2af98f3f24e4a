//! Each cell's nearest neighbours, in a plane or in space. It needs no scale.

use rstar::{RTree, primitives::GeomWithData};

/// For each point, the index of its `count` nearest others, or of all if there are fewer, and their distance.
pub(crate) fn nearest_neighbours<const AXES: usize>(
    points: &[[f64; AXES]],
    count: usize,
) -> Vec<Vec<(usize, f64)>> {
    let entry = |(index, &at)| GeomWithData::new(at, index);
    let tree = RTree::bulk_load(points.iter().enumerate().map(entry).collect());
    let of_point = |(own, at): (usize, &[f64; AXES])| {
        let others = tree.nearest_neighbor_iter_with_distance_2(at);
        let others = others.map(|(other, square)| (other.data, square.sqrt()));
        others.filter(|other| other.0 != own).take(count).collect()
    };
    points.iter().enumerate().map(of_point).collect()
}
