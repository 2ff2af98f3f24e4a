//! Short vectors and small symmetric matrices.

use nalgebra::{DMatrix, DVectorView};

/// Never multiply two: nalgebra then chooses a kernel by the processor, and so the bits would vary.
pub(super) type Symmetric = DMatrix<f64>;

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

/// `to += factor · v vᵀ`.
pub(super) fn add_outer(to: &mut Symmetric, factor: f64, v: &[f64]) {
    let v = DVectorView::from_slice(v, v.len());
    to.ger(factor, &v, &v, 1.0);
}

/// Entries that `v` lacks are 0.
pub(super) fn times(matrix: &Symmetric, v: &[f64]) -> Vec<f64> {
    let columns = matrix.as_slice().chunks(matrix.nrows());
    columns.map(|column| dot(column, v)).collect()
}

/// By Cholesky's method. There is none unless the matrix is positive definite by more than rounding could make it.
pub(super) fn inverse(matrix: &Symmetric) -> Option<Symmetric> {
    let (size, factors) = (matrix.nrows(), matrix.clone().cholesky()?);
    let pivot = |p: usize| factors.l_dirty()[(p, p)] * factors.l_dirty()[(p, p)];
    let is_clear = |p: usize| pivot(p) > size as f64 * f64::EPSILON * matrix[(p, p)];
    (0..size).all(is_clear).then(|| factors.inverse())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_positive_definite_matrix_has_an_inverse() {
        let matrix = |a, b, c| Symmetric::from_vec(2, 2, vec![a, b, b, c]);
        let expected = matrix(0.5, -0.5, 1.0);
        assert_eq!(inverse(&matrix(4.0, 2.0, 2.0)), Some(expected));
        for corner in [1.0, 1.0 + f64::EPSILON, 0.5, f64::NAN, f64::INFINITY] {
            assert_eq!(inverse(&matrix(4.0, 2.0, corner)), None, "{corner}");
        }
    }
}
