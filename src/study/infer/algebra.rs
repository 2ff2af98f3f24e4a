//! Short vectors and small symmetric matrices.

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `to += factor · from`.
pub(super) fn add_scaled(to: &mut [f64], factor: f64, from: &[f64]) {
    (to.iter_mut().zip(from)).for_each(|(to, from)| *to += factor * from);
}

/// The vector that is 1 at `index` and 0 elsewhere.
pub(super) fn unit(size: usize, index: usize) -> Vec<f64> {
    (0..size).map(|k| f64::from(k == index)).collect()
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Symmetric(pub Vec<Vec<f64>>);

impl Symmetric {
    pub fn zero(size: usize) -> Self {
        Self(vec![vec![0.0; size]; size])
    }

    /// `height` times the identity.
    pub fn ridge(size: usize, height: f64) -> Self {
        let row = |index| unit(size, index).iter().map(|x| height * x).collect();
        Self((0..size).map(row).collect())
    }

    pub fn add(&mut self, factor: f64, other: &Self) {
        (self.0.iter_mut().zip(&other.0)).for_each(|(row, other)| add_scaled(row, factor, other));
    }

    /// Adds `factor · v vᵀ`.
    pub fn add_outer(&mut self, factor: f64, v: &[f64]) {
        (self.0.iter_mut().zip(v)).for_each(|(row, own)| add_scaled(row, factor * own, v));
    }

    pub fn times(&self, v: &[f64]) -> Vec<f64> {
        self.0.iter().map(|row| dot(row, v)).collect()
    }

    /// `vᵀ self v`.
    pub fn form(&self, v: &[f64]) -> f64 {
        dot(v, &self.times(v))
    }

    /// By Cholesky's method. There is none unless the matrix is positive definite by more than rounding could make it.
    pub fn inverse(&self) -> Option<Self> {
        let size = self.0.len();
        let factors = DMatrix::from_fn(size, size, |p, q| self.0[p][q]).cholesky()?;
        let pivot = |p: usize| factors.l_dirty()[(p, p)] * factors.l_dirty()[(p, p)];
        let is_clear = |p: usize| pivot(p) > size as f64 * f64::EPSILON * self.0[p][p];
        let inverse = (0..size).all(is_clear).then(|| factors.inverse())?;
        Some(Self(
            inverse.as_slice().chunks(size).map(Vec::from).collect(),
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_positive_definite_matrix_has_an_inverse() {
        let inverse = |a, b, c| Symmetric(vec![vec![a, b], vec![b, c]]).inverse();
        assert_eq!(
            inverse(4.0, 2.0, 2.0).unwrap().0,
            [[0.5, -0.5], [-0.5, 1.0]]
        );
        for corner in [1.0, 1.0 + f64::EPSILON, 0.5, f64::NAN, f64::INFINITY] {
            assert!(inverse(4.0, 2.0, corner).is_none(), "{corner}");
        }
    }
}
