//! One picture of a tissue: who lies next to whom, and how far each cell is from an edge.
//!
//! An edge is wherever the cells end, whatever ends them: a rim, a wall, a crop, a mask, or a gap that has not
//! closed. Lengths are in *pitches*, the usual distance between neighbours.

mod tetrahedra;
mod triangles;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::Dimensions;
use crate::engine::{Xyz, difference, distance_squared};
use crate::measure::statistics::mean;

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
    pub direction: Xyz,
}

impl Bond {
    fn between(ends: [usize; 2], points: &[Xyz]) -> Self {
        let [from, to] = ends.map(|end| points[end]);
        let length = distance_squared(from, to).sqrt();
        Self {
            ends,
            length,
            direction: difference(to, from).map(|x| x / length),
        }
    }
}

/// A Delaunay triangle or tetrahedron within the tissue.
pub(super) struct Void {
    corners: ([usize; 3], Option<usize>),
    /// Of the empty circle or sphere through its corners.
    pub centre: Xyz,
    pub radius: f64,
    /// Its area or its volume.
    pub size: f64,
}

impl Void {
    pub fn corners(&self) -> impl Iterator<Item = usize> + use<> {
        self.corners.0.into_iter().chain(self.corners.1)
    }
}

#[derive(Default)]
struct Mesh {
    bonds: Vec<Bond>,
    voids: Vec<Void>,
    is_on_edge: Vec<bool>,
}

pub(super) struct Layer<'a> {
    pub dimensions: Dimensions,
    pub points: &'a [Xyz],
    pub kinds: &'a [u8],
    pub bonds: Vec<Bond>,
    pub voids: Vec<Void>,
    /// The distance to the nearest cell on an edge.
    pub depths: Vec<f64>,
}

impl<'a> Layer<'a> {
    pub fn new(dimensions: Dimensions, points: &'a [Xyz], kinds: &'a [u8]) -> Self {
        let mesh = match dimensions {
            Dimensions::Plane => triangles::mesh(points),
            Dimensions::Space => tetrahedra::mesh(points),
        };
        Self {
            depths: depths(points, &mesh.bonds, &mesh.is_on_edge),
            dimensions,
            points,
            kinds,
            bonds: mesh.bonds,
            voids: mesh.voids,
        }
    }

    /// Whether a cell has tissue all around it.
    pub fn is_inner(&self, cell: usize) -> bool {
        self.depths[cell] > 0.0
    }

    pub fn inner_cells(&self) -> impl Iterator<Item = usize> {
        (0..self.points.len()).filter(|&cell| self.is_inner(cell))
    }

    /// Those with an inner cell for a corner.
    pub fn inner_voids(&self) -> impl Iterator<Item = &Void> + Clone {
        (self.voids.iter()).filter(|void| void.corners().any(|cell| self.is_inner(cell)))
    }

    /// 0 on an edge, and under [`DEPTHS`].
    pub fn row(&self, cell: usize) -> usize {
        ROWS.partition_point(|&end| end < self.depths[cell])
    }

    /// For each square or cube of this `side`: how much shorter than usual its inner contacts are in all, and their number.
    pub fn compression_by_block(&self, side: f64) -> BTreeMap<[i64; 3], [f64; 2]> {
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

/// Dijkstra's search along the bonds, in which each cell hands its nearest edge cell on to its neighbours.
fn depths(points: &[Xyz], bonds: &[Bond], is_on_edge: &[bool]) -> Vec<f64> {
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
                let depth = distance_squared(points[next], points[source]).sqrt();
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
            [i + j / 2.0, j * 0.75f64.sqrt(), 0.0]
        };
        let depth_beside = |radius: f64| {
            let is_seen = |&at: &Xyz| distance_squared(at, [0.0; 3]) > radius * radius;
            let points: Vec<Xyz> = (0..31 * 31).map(site).filter(is_seen).collect();
            let place = points.iter().position(|&at| at == [4.0, 0.0, 0.0]).unwrap();
            Layer::new(Dimensions::Plane, &points, &[]).depths[place]
        };
        // The rhombus's nearest side is eleven rows away.
        assert!(depth_beside(0.5) > 11.0 * 0.75f64.sqrt() - 1e-9);
        // The hole's corner at (3, 0) is hidden behind its neighbours, which are √3 away.
        assert!((depth_beside(2.1) - 3f64.sqrt()).abs() < 1e-9);
    }
}
