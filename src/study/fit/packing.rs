//! The two numbers from which the ratio is estimated: how tightly cells pack, and how hard
//! adhesion pulls them together.

use serde::{Deserialize, Serialize};

use super::DIAMETER;
use crate::engine::{Point, for_each_pair};
use crate::measure::mesh::triangles;

/// Sums over some cells. Both numbers average over many distances, so that errors in the
/// positions mostly cancel, which they do not in the distance to a nearest neighbour.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Packing {
    cells: f64,
    /// Of the triangles that span no hole; each counts a third for each corner.
    triangles: f64,
    area: f64,
    virial: f64,
}

impl Packing {
    /// Each cell's share of the sums.
    pub fn by_cell(points: &[Point], reach: f64) -> Vec<Self> {
        let mut cells = vec![
            Self {
                cells: 1.0,
                ..Self::default()
            };
            points.len()
        ];
        for triangle in triangles(points, DIAMETER)
            .iter()
            .filter(|triangle| triangle.is_filled)
        {
            for corner in triangle.corners {
                cells[corner].triangles += 1.0 / 3.0;
                cells[corner].area += triangle.area / 3.0;
            }
        }
        let kernel = super::kernel(reach);
        for_each_pair(points, reach, |i, j, r2| {
            let r = r2.sqrt();
            if r > DIAMETER {
                let half = 0.5 * r * kernel.force(r);
                cells[i].virial += half;
                cells[j].virial += half;
            }
        });
        cells
    }

    pub fn total<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        parts.into_iter().fold(Self::default(), |sum, part| Self {
            cells: sum.cells + part.cells,
            triangles: sum.triangles + part.triangles,
            area: sum.area + part.area,
            virial: sum.virial + part.virial,
        })
    }

    /// The area of a cell among its neighbours, which is two triangles; `None` if no three touch.
    pub fn area_per_cell(&self) -> Option<f64> {
        (self.triangles > 0.0).then(|| 2.0 * self.area / self.triangles)
    }

    /// `Σ r K(r)` over the pairs that attract, for each cell, at an adhesion of 1. A rim or a hole
    /// lowers it, because fewer cells are in reach.
    pub fn pull(&self) -> f64 {
        self.virial / self.cells
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_right_triangle_by_hand() {
        // The sides of 30 and 24 attract: K = 4 · 30 · 10 / 40², and 4 · 36 · 4 / 40².
        let packing = Packing::total(&Packing::by_cell(
            &[[0.0, 0.0], [18.0, 0.0], [0.0, 24.0]],
            60.0,
        ));
        assert!((packing.area_per_cell().unwrap() - 18.0 * 24.0).abs() < 1e-9);
        assert!((packing.pull() - (30.0 * 0.75 + 24.0 * 0.36) / 3.0).abs() < 1e-9);
    }
}
