//! The adhesions among the types that have cells, and the stickiest mix of those types.

use super::Calibre;
use crate::scenario::{Scenario, limits::TYPES};

/// A symmetric adhesion matrix. Where two pulls differ, both are their mean.
pub(super) struct Mixture {
    types: usize,
    matrix: [[f64; TYPES]; TYPES],
}

impl Mixture {
    pub fn of(scenario: &Scenario) -> Self {
        let mut matrix = [[0.0; TYPES]; TYPES];
        for (row, p) in scenario.types_with_cells().enumerate() {
            for (column, q) in scenario.types_with_cells().enumerate() {
                matrix[row][column] = scenario.adhesion[p][q].midpoint(scenario.adhesion[q][p]);
            }
        }
        Self {
            types: scenario.types_with_cells().count(),
            matrix,
        }
    }

    /// For each two types, their mean like adhesion and their unlike one.
    pub fn pairs(&self) -> impl Iterator<Item = [f64; 2]> {
        let matrix = self.matrix;
        let pair = move |p: usize, q: usize| [matrix[p][p].midpoint(matrix[q][q]), matrix[p][q]];
        (0..self.types).flat_map(move |p| (0..p).map(move |q| pair(p, q)))
    }

    /// For each type, its adhesion to each.
    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.matrix[..self.types]
            .iter()
            .map(|row| &row[..self.types])
    }

    /// The mixture of one size that collapses when this one does, at these sizes. An entry of `critical` has no
    /// net integral, so sizes stretch the difference from that.
    pub fn weighted(&self, calibre: &Calibre, critical: f64) -> Self {
        let mut matrix = self.matrix;
        for (p, row) in matrix[..self.types].iter_mut().enumerate() {
            for (q, entry) in row[..self.types].iter_mut().enumerate() {
                *entry += (calibre.weight(p, q) - 1.0) * (*entry - critical);
            }
        }
        Self { matrix, ..*self }
    }

    pub fn strongest(&self) -> f64 {
        self.matrix
            .as_flattened()
            .iter()
            .copied()
            .fold(0.0, f64::max)
    }

    /// The mean adhesion of equal shares of the types.
    pub fn even_adhesion(&self) -> f64 {
        self.matrix.as_flattened().iter().sum::<f64>() / (self.types * self.types) as f64
    }

    /// The greatest mean adhesion `xᵀ Fa x` over all shares `x` of the types.
    ///
    /// At the greatest value, every type that takes part is drawn equally to the mix. So it is
    /// enough to find that mix for each set of types.
    pub fn greatest_adhesion(&self) -> f64 {
        let means = (1..1 << self.types).filter_map(|set| {
            let x = self.balanced_shares(set)?;
            let pull = |row: &[f64; TYPES]| row.iter().zip(x).map(|(f, x)| f * x).sum::<f64>();
            let pulls = self.matrix.iter().zip(x).map(|(row, x)| x * pull(row));
            Some(pulls.sum())
        });
        means.fold(0.0, f64::max)
    }

    /// The shares of the types in `set`, a bit for each, at which all are drawn equally. It solves
    /// `Fa y = 1` by Gauss–Jordan elimination. A singular set has its best mix in a smaller one.
    fn balanced_shares(&self, set: u32) -> Option<[f64; TYPES]> {
        let members = || (0..self.types).filter(move |p| set >> p & 1 == 1);
        let (mut rows, mut y) = (self.matrix, [0.0; TYPES]);
        members().for_each(|p| y[p] = 1.0);
        for p in members() {
            let pivot = members()
                .filter(|&row| row >= p)
                .max_by(|&a, &b| rows[a][p].abs().total_cmp(&rows[b][p].abs()))?;
            rows.swap(p, pivot);
            y.swap(p, pivot);
            for row in members().filter(|&row| row != p) {
                let factor = rows[row][p] / rows[p][p];
                rows[row] = std::array::from_fn(|q| rows[row][q] - factor * rows[p][q]);
                y[row] -= factor * y[p];
            }
        }
        members().for_each(|p| y[p] /= rows[p][p]);
        let total: f64 = y.iter().sum();
        let shares = y.map(|y| y / total);
        shares.iter().all(|&share| share >= 0.0).then_some(shares)
    }
}
