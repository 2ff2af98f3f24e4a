//! Distributions of distances: to the nearest cell, between all cells, and from the centre.

use std::f64::consts::PI;

use schemars::JsonSchema;
use serde::Serialize;

use super::points::distance;
use crate::engine::{Point, for_each_pair};

/// One distribution for the data and for a model, in equal bins from zero.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(crate) struct Histogram {
    pub bin_width: f64,
    pub data: Vec<f64>,
    /// Of several runs, their mean.
    pub model: Vec<f64>,
}

/// Equal bins from zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bins {
    pub count: usize,
    pub end: f64,
}

impl Bins {
    pub fn width(self) -> f64 {
        self.end / self.count as f64
    }

    fn add(self, counts: &mut [f64], value: f64) {
        if let Some(count) = counts.get_mut((value / self.width()) as usize) {
            *count += 1.0;
        }
    }

    fn counts(self, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut counts = vec![0.0; self.count];
        for value in values {
            self.add(&mut counts, value);
        }
        counts
    }

    /// Each count over the area of its ring.
    fn per_area(self, counts: Vec<f64>, weight: f64) -> Vec<f64> {
        let ring = |bin: usize| PI * (2 * bin + 1) as f64 * self.width() * self.width();
        Vec::from_iter((0..self.count).map(|bin| weight * counts[bin] / ring(bin)))
    }
}

/// Each cell's distance to its nearest neighbour; infinite if that is beyond `within`.
pub(crate) fn nearest_distances<const N: usize>(points: &[[f64; N]], within: f64) -> Vec<f64> {
    let mut nearest = vec![f64::INFINITY; points.len()];
    for_each_pair(points, within, |i, j, r2| {
        nearest[i] = nearest[i].min(r2);
        nearest[j] = nearest[j].min(r2);
    });
    nearest.into_iter().map(f64::sqrt).collect()
}

/// The share of cells whose nearest neighbour lies in each bin.
pub(crate) fn nearest_neighbour(points: &[Point], bins: Bins) -> Vec<f64> {
    let counts = bins.counts(nearest_distances(points, bins.end));
    Vec::from_iter(counts.iter().map(|count| count / points.len() as f64))
}

/// The density of other cells at each distance from a cell: the radial distribution `g(r)` times
/// the mean density, with no correction for the rim.
pub(crate) fn around_a_cell(points: &[Point], bins: Bins) -> Vec<f64> {
    let mut counts = vec![0.0; bins.count];
    for_each_pair(points, bins.end, |_, _, r2| {
        bins.add(&mut counts, r2.sqrt())
    });
    bins.per_area(counts, 2.0 / points.len() as f64)
}

/// The density of cells at each distance from the origin.
pub(crate) fn from_the_centre(centred: &[Point], bins: Bins) -> Vec<f64> {
    let radii = centred.iter().map(|&point| distance(point, [0.0; 2]));
    bins.per_area(bins.counts(radii), 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn four_cells_by_hand() {
        // A square with sides of 1.5 and diagonals of 2.12, so 1.06 from centre to corner.
        let square = [[-0.75, -0.75], [0.75, -0.75], [0.75, 0.75], [-0.75, 0.75]];
        let bins = Bins { count: 3, end: 3.0 };
        assert_eq!(nearest_neighbour(&square, bins), [0.0, 1.0, 0.0]);
        assert_eq!(
            around_a_cell(&square, bins),
            [0.0, 2.0 / (3.0 * PI), 1.0 / (5.0 * PI)]
        );
        assert_eq!(from_the_centre(&square, bins), [0.0, 4.0 / (3.0 * PI), 0.0]);
    }
}
