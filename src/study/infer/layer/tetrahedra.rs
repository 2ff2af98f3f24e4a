//! The Delaunay tetrahedra of a tissue in space.
//!
//! Only the narrow ones are tissue, so each cell finds its own among its near neighbours. It cuts its Voronoi cell
//! out of a large block, one neighbour's plane at a time. Each vertex that is left is the centre of an empty sphere.

use super::{Bond, Mesh, Void};
use crate::engine::{Random, Xyz, along, difference, dot, for_each_pair};

/// An empty sphere with a greater radius is no tissue. Four missed nuclei side by side leave one of 1.17.
const WIDEST_VOID: f64 = 1.3;
/// The block is a tetrahedron, bounded as if by neighbours at these offsets.
const FAR: [Xyz; 4] = [
    [9.0, 9.0, 9.0],
    [9.0, -9.0, -9.0],
    [-9.0, 9.0, -9.0],
    [-9.0, -9.0, 9.0],
];

/// Where three faces meet.
#[derive(Clone, Copy)]
struct Vertex {
    /// Every vertex lists them in the same sense, so two that share a ridge name its faces in opposite orders.
    faces: [usize; 3],
    at: Xyz,
    /// Of the tetrahedron between the cell and those three neighbours.
    volume: f64,
}

/// A Voronoi cell about the origin.
#[derive(Default)]
struct Polyhedron {
    /// For each face, its neighbour and where that is.
    faces: Vec<(usize, Xyz)>,
    vertices: Vec<Vertex>,
    /// The ridges of the vertices that the last face cut off.
    ridges: Vec<[usize; 2]>,
}

fn cross(a: Xyz, b: Xyz) -> Xyz {
    [[1, 2], [2, 0], [0, 1]].map(|[p, q]| a[p] * b[q] - a[q] * b[p])
}

impl Polyhedron {
    fn reset(&mut self) {
        self.faces.clear();
        self.faces.extend(FAR.map(|offset| (usize::MAX, offset)));
        let corners = [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]].map(|own| self.vertex(own));
        self.vertices.clear();
        self.vertices.extend(corners);
    }

    fn vertex(&self, faces: [usize; 3]) -> Vertex {
        let [a, b, c] = faces.map(|face| self.faces[face].1);
        let determinant = dot(a, cross(b, c));
        let add = |sum, [a, b, c]: [Xyz; 3]| along(sum, cross(b, c), dot(a, a) / 2.0 / determinant);
        Vertex {
            faces,
            at: [[a, b, c], [b, c, a], [c, a, b]]
                .into_iter()
                .fold([0.0; 3], add),
            volume: determinant.abs() / 6.0,
        }
    }

    /// Cuts off all that is nearer to this neighbour.
    fn cut(&mut self, neighbour: usize, offset: Xyz) {
        self.ridges.clear();
        self.vertices.retain(|&Vertex { faces, at, .. }| {
            let is_kept = 2.0 * dot(at, offset) <= dot(offset, offset);
            if !is_kept {
                (self.ridges).extend([0, 1, 2].map(|k| [faces[k], faces[(k + 1) % 3]]));
            }
            is_kept
        });
        self.faces.push((neighbour, offset));
        for &[a, b] in &self.ridges {
            if !self.ridges.contains(&[b, a]) {
                self.vertices
                    .push(self.vertex([a, b, self.faces.len() - 1]));
            }
        }
    }

    /// The square of the distance to the farthest vertex.
    fn extent(&self) -> f64 {
        let squares = self.vertices.iter().map(|own| dot(own.at, own.at));
        squares.fold(0.0, f64::max)
    }
}

pub(super) fn mesh(points: &[Xyz]) -> Mesh {
    /// Rounded positions often put five cells on one sphere. A shake of this size settles which four count.
    const SHAKE: f64 = 1e-5;
    let mut random = Random::new(1);
    let shake = |at: &Xyz| at.map(|x| x + SHAKE * (random.uniform() - 0.5));
    let shaken = Vec::from_iter(points.iter().map(shake));
    // The bits of a square are in the order of its value.
    let mut near = vec![Vec::new(); points.len()];
    for_each_pair(&shaken, 2.0 * WIDEST_VOID, |i, j, r2| {
        let rank = u64::from((r2 as f32).to_bits()) << 32;
        near[i].push(rank | j as u64);
        near[j].push(rank | i as u64);
    });

    let (mut mesh, mut own) = (Mesh::default(), Polyhedron::default());
    for (cell, mut near) in near.into_iter().enumerate() {
        near.sort_unstable();
        own.reset();
        for other in near.into_iter().map(|key| key as u32 as usize) {
            let offset = difference(shaken[other], shaken[cell]);
            if dot(offset, offset) > 4.0 * own.extent() {
                break;
            }
            own.cut(other, offset);
        }
        (mesh.is_on_edge).push(own.extent() > WIDEST_VOID * WIDEST_VOID);
        let mut bonded = Vec::new();
        for vertex in &own.vertices {
            let others = vertex.faces.map(|face| own.faces[face].0);
            let radius = dot(vertex.at, vertex.at).sqrt();
            if radius <= WIDEST_VOID {
                bonded.extend(others.into_iter().filter(|&other| other > cell));
                (mesh.voids).extend(others.iter().all(|&other| other > cell).then(|| Void {
                    corners: (others, Some(cell)),
                    centre: along(points[cell], vertex.at, 1.0),
                    radius,
                    size: vertex.volume,
                }));
            }
        }
        bonded.sort_unstable();
        bonded.dedup();
        let bond = |other| Bond::between([cell, other], points);
        mesh.bonds.extend(bonded.into_iter().map(bond));
    }
    mesh
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::distance_squared;

    #[test]
    fn the_voids_are_all_narrow_spheres_through_four_cells_that_hold_no_other() {
        let mut random = Random::new(1);
        let points = Vec::from_iter((0..45).map(|_| random.in_ball(3).map(|x| 2.0 * x)));
        let mut expected = Vec::new();
        for index in 0..45usize.pow(4) {
            let four = [3, 2, 1, 0].map(|digit| index / 45usize.pow(digit) % 45);
            if !four.is_sorted_by(|a, b| a < b) {
                continue;
            }
            let offset = |row: usize| difference(points[four[row + 1]], points[four[0]]);
            let rows = nalgebra::Matrix3::from_fn(|row, column| 2.0 * offset(row)[column]);
            let squares = nalgebra::Vector3::from_fn(|row, _| dot(offset(row), offset(row)));
            let centre = rows.lu().solve(&squares).unwrap();
            let (radius, centre) = (centre.norm(), along(points[four[0]], centre.into(), 1.0));
            let is_outside = |&at: &Xyz| distance_squared(at, centre).sqrt() > radius - 1e-9;
            if radius <= WIDEST_VOID && points.iter().all(is_outside) {
                expected.push(four.to_vec());
            }
        }
        let sorted =
            |void: &Void| Vec::from_iter(std::collections::BTreeSet::from_iter(void.corners()));
        let mut found = Vec::from_iter(mesh(&points).voids.iter().map(sorted));
        found.sort();
        assert!(expected.len() > 100);
        assert_eq!(found, expected);
    }

    #[test]
    fn the_voids_of_a_cubic_grid_fill_it_and_its_faces_are_its_edge() {
        let points = Vec::from_iter((0..216).map(|k| [k % 6, k / 6 % 6, k / 36].map(f64::from)));
        let mesh = mesh(&points);
        let volume: f64 = mesh.voids.iter().map(|void| void.size).sum();
        assert!((volume - 125.0).abs() < 0.01, "{volume}");
        assert_eq!(mesh.is_on_edge.iter().filter(|&&is| !is).count(), 64);
    }
}
