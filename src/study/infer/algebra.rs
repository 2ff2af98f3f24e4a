//! Short vectors and small symmetric matrices.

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

    /// By Gauss–Jordan elimination, which needs no pivoting since the matrix is positive definite.
    pub fn inverse(&self) -> Self {
        let mut rows = self.0.clone();
        for p in 0..rows.len() {
            let pivot = std::mem::replace(&mut rows[p][p], 1.0);
            rows[p].iter_mut().for_each(|value| *value /= pivot);
            let own = rows[p].clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|(q, _)| *q != p) {
                let factor = std::mem::take(&mut row[p]);
                add_scaled(row, -factor, &own);
            }
        }
        Self(rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inverse_by_hand() {
        let inverse = Symmetric(vec![vec![4.0, 2.0], vec![2.0, 2.0]]).inverse();
        assert_eq!(inverse.0, [[0.5, -0.5], [-0.5, 1.0]]);
    }
}
