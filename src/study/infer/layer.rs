//! One picture of a monolayer: who lies next to whom, and how far each cell is from an edge.
//!
//! An edge is wherever the cells end, whatever ends them: a rim, a wall, a crop, a mask, or a gap that has not
//! closed. Lengths are in *pitches*, the median length of the Delaunay edges.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use crate::engine::Point;
use crate::measure::mesh::triangulate;
use crate::measure::points::{cross, distance, edge};
use crate::measure::statistics::mean;

/// An empty circle with a greater radius is no tissue. Four missed nuclei side by side leave one of 1.3.
const WIDEST_VOID: f64 = 1.45;
/// Longer bonds are no contacts: they span a missed nucleus or a void.
pub(super) const CONTACT: f64 = 1.4;
/// Where each row of cells ends, from an edge inwards.
const ROWS: [f64; 6] = [0.01, 1.4, 2.2, 3.0, 4.0, 6.0];
/// The rows, and all that lies deeper.
pub(super) const DEPTHS: usize = ROWS.len() + 1;

/// A Delaunay edge within the tissue.
#[derive(Clone, Copy)]
pub(super) struct Bond {
    pub ends: [usize; 2],
    pub length: f64,
    /// From the first end to the second.
    pub direction: Point,
}

/// A Delaunay triangle within the tissue.
pub(super) struct Void {
    pub corners: [usize; 3],
    /// Of the empty circle through its corners.
    pub centre: Point,
    pub radius: f64,
    pub area: f64,
}

pub(super) struct Layer<'a> {
    pub points: &'a [Point],
    pub kinds: &'a [u8],
    pub bonds: Vec<Bond>,
    pub voids: Vec<Void>,
    /// The distance to the nearest cell on an edge.
    pub depths: Vec<f64>,
}

impl<'a> Layer<'a> {
    pub fn new(points: &'a [Point], kinds: &'a [u8]) -> Self {
        let mesh = triangulate(points);
        let triangles = mesh.triangles.as_chunks().0.iter();
        let mut voids: Vec<Void> = triangles.map(|&three| Void::of(three, points)).collect();
        let is_tissue = |void: &Void| void.radius <= WIDEST_VOID;
        let is_inside = |side: usize| voids.get(side / 3).is_some_and(is_tissue);
        let bond = |(side, &twin): (usize, &usize)| {
            let ends = [side, delaunator::next_halfedge(side)].map(|k| mesh.triangles[k]);
            let [from, to] = ends.map(|end| points[end]);
            let length = distance(from, to);
            (side < twin && (is_inside(side) || is_inside(twin))).then(|| Bond {
                ends,
                length,
                direction: edge(from, to).map(|x| x / length),
            })
        };
        let bonds: Vec<Bond> = mesh.halfedges.iter().enumerate().filter_map(bond).collect();

        // A cell that is in no triangle counts as on an edge.
        let mut is_on_edge = vec![true; points.len()];
        (mesh.triangles.iter()).for_each(|&cell| is_on_edge[cell] = false);
        let outside = voids.iter().filter(|void| !is_tissue(void));
        (outside.flat_map(|void| void.corners).chain(mesh.hull))
            .for_each(|cell| is_on_edge[cell] = true);
        voids.retain(is_tissue);
        Self {
            depths: depths(points, &bonds, &is_on_edge),
            points,
            kinds,
            bonds,
            voids,
        }
    }

    /// Whether a cell has tissue all around it.
    pub fn is_inner(&self, cell: usize) -> bool {
        self.depths[cell] > 0.0
    }

    pub fn inner_cells(&self) -> impl Iterator<Item = usize> {
        (0..self.points.len()).filter(|&cell| self.is_inner(cell))
    }

    /// 0 on an edge, and under [`DEPTHS`].
    pub fn row(&self, cell: usize) -> usize {
        ROWS.partition_point(|&end| end < self.depths[cell])
    }

    /// For each square of this `side`: how much shorter than usual its inner contacts are in all, and their number.
    pub fn compression_by_block(&self, side: f64) -> BTreeMap<[i64; 2], [f64; 2]> {
        let is_inner =
            |bond: &&Bond| bond.length < CONTACT && bond.ends.iter().all(|&end| self.is_inner(end));
        let contacts = self.bonds.iter().filter(is_inner);
        let usual = mean(contacts.clone().map(|bond| bond.length));
        let mut blocks = BTreeMap::new();
        for bond in contacts {
            let place = self.points[bond.ends[0]].map(|x| (x / side).floor() as i64);
            let [sum, count]: &mut [f64; 2] = blocks.entry(place).or_default();
            (*sum, *count) = (*sum + usual - bond.length, *count + 1.0);
        }
        blocks
    }

    /// The bonds of each cell, with the cell as their first end.
    pub fn stars(&self) -> Vec<Vec<Bond>> {
        let mut stars = vec![Vec::new(); self.points.len()];
        for &bond in &self.bonds {
            let [from, to] = bond.ends;
            stars[from].push(bond);
            stars[to].push(Bond {
                ends: [to, from],
                direction: bond.direction.map(|x| -x),
                ..bond
            });
        }
        stars
    }
}

/// The cells of all `layers` that have tissue all around them.
pub(super) fn count_inner(layers: &[Layer]) -> usize {
    layers.iter().map(|own| own.inner_cells().count()).sum()
}

impl Void {
    fn of(corners: [usize; 3], points: &[Point]) -> Self {
        let a = points[corners[0]];
        let [b, c] = [1, 2].map(|k| edge(a, points[corners[k]]));
        let cross = cross(b, c);
        let [bb, cc] = [b, c].map(|[x, y]| x * x + y * y);
        let offset = [c[1] * bb - b[1] * cc, b[0] * cc - c[0] * bb].map(|x| x / (2.0 * cross));
        Self {
            corners,
            centre: [a[0] + offset[0], a[1] + offset[1]],
            radius: distance(offset, [0.0; 2]),
            area: cross.abs() / 2.0,
        }
    }
}

/// Dijkstra's search along the bonds, in which each cell hands its nearest edge cell on to its neighbours.
fn depths(points: &[Point], bonds: &[Bond], is_on_edge: &[bool]) -> Vec<f64> {
    let mut neighbours = vec![Vec::new(); points.len()];
    for &Bond { ends: [a, b], .. } in bonds {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let mut depths = vec![f64::INFINITY; points.len()];
    // The bits of a distance are in the order of its value.
    let edge = (0..points.len()).filter(|&cell| is_on_edge[cell]);
    let mut queue: BinaryHeap<_> = edge.map(|cell| Reverse((0u64, cell, cell))).collect();
    while let Some(Reverse((bits, cell, source))) = queue.pop() {
        if depths[cell].is_infinite() {
            depths[cell] = f64::from_bits(bits);
            let around = neighbours[cell].iter();
            for &next in around.filter(|&&next| depths[next].is_infinite()) {
                let depth = distance(points[next], points[source]);
                queue.push(Reverse((depth.to_bits(), next, source)));
            }
        }
    }
    depths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hole_is_an_edge_and_a_missed_nucleus_is_not() {
        let site = |k: i32| {
            let [i, j] = [k % 31 - 15, k / 31 - 15].map(f64::from);
            [i + j / 2.0, j * 0.75f64.sqrt()]
        };
        let depth_beside = |radius: f64| {
            let is_seen = |&at: &Point| distance(at, [0.0; 2]) > radius;
            let points: Vec<Point> = (0..31 * 31).map(site).filter(is_seen).collect();
            let place = points.iter().position(|&at| at == [4.0, 0.0]).unwrap();
            Layer::new(&points, &[]).depths[place]
        };
        // The rhombus's nearest side is eleven rows away.
        assert!(depth_beside(0.5) > 11.0 * 0.75f64.sqrt() - 1e-9);
        // The hole's corner at (3, 0) is hidden behind its neighbours, which are √3 away.
        assert!((depth_beside(2.1) - 3f64.sqrt()).abs() < 1e-9);
    }
}
