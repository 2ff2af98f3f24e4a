//! Small symmetric matrices, and the least point of a quadratic within linear limits.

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

    /// `self · middle · self`.
    pub fn around(&self, middle: &Self) -> Self {
        let row = |row: &Vec<f64>| self.times(&middle.times(row));
        Self(self.0.iter().map(row).collect())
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

/// The points with `normal · point ≤ most`.
pub(super) struct Limit {
    pub normal: Vec<f64>,
    pub most: f64,
}

/// The least point, within the `limits`, of the quadratic with the least point `free` and the inverse
/// Hessian `inverse`. It is Hildreth's method: each limit in turn adjusts its Lagrange multiplier.
pub(super) fn least_within(free: &[f64], inverse: &Symmetric, limits: &[Limit]) -> Vec<f64> {
    const MOST_SWEEPS: usize = 2000;
    let pulls: Vec<_> = (limits.iter())
        .map(|limit| inverse.times(&limit.normal))
        .collect();
    let (mut point, mut multipliers) = (free.to_vec(), vec![0.0; limits.len()]);
    for _ in 0..MOST_SWEEPS {
        let mut largest_move = 0.0f64;
        for ((limit, pull), multiplier) in limits.iter().zip(&pulls).zip(&mut multipliers) {
            let give = dot(&limit.normal, pull);
            let change = ((dot(&limit.normal, &point) - limit.most) / give).max(-*multiplier);
            *multiplier += change;
            add_scaled(&mut point, -change, pull);
            largest_move = largest_move.max((change * give).abs());
        }
        if largest_move < 1e-9 {
            break;
        }
    }
    point
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inverse_by_hand() {
        let inverse = Symmetric(vec![vec![4.0, 2.0], vec![2.0, 2.0]]).inverse();
        assert_eq!(inverse.0, [[0.5, -0.5], [-0.5, 1.0]]);
    }

    #[test]
    fn a_limit_moves_correlated_values_together() {
        // With a correlation of 1/2, holding x at 0 moves y by half as much. The second limit is slack.
        let inverse = Symmetric(vec![vec![1.0, 0.5], vec![0.5, 1.0]]);
        let limits = [0, 1].map(|index| Limit {
            normal: unit(2, index),
            most: 2.5 * index as f64,
        });
        assert_eq!(least_within(&[2.0, 3.0], &inverse, &limits), [0.0, 2.0]);
    }
}
