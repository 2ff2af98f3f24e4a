//! The evidence that the types differ: a regression of the measured contacts on the `patterns` of their compression.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Dimensions;
use super::algebra::{Symmetric, add_outer, add_scaled, dot, inverse, times};
use super::layer::Layer;
use super::model::entry;
use super::patterns::{Contact, contacts};

/// The reaches for which patterns are made, in pitches.
pub(super) fn reaches(dimensions: Dimensions) -> [f64; 4] {
    dimensions.pick([1.75, 2.3, 3.0, 3.9], [1.65, 2.0, 2.5, 3.1])
}

/// Half way between painted types, and those that have jostled since.
pub(super) const HALF_PAINTED: f64 = 0.5;

/// The normal equations, with a column for each entry of the matrix and then one for the size of each type.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Regression {
    pub types: usize,
    pub contacts: usize,
    pub products: Symmetric,
    pub sums: Vec<f64>,
    /// Of one contact about the fit.
    pub variance: f64,
    /// The covariance of the sums, from square or cubic blocks of contacts.
    pub scatter: Symmetric,
}

impl Regression {
    pub fn of(layers: &[Layer], types: usize, reach: f64, painted: f64) -> Option<Self> {
        /// Grids at four offsets are averaged, so that no border matters.
        const OFFSETS: [[f64; 3]; 4] =
            [[0.0; 3], [0.5, 0.0, 0.5], [0.0, 0.5, 0.5], [0.5, 0.5, 0.0]];
        let columns = entry(types, 0) + types;
        let of_layer = |own| contacts(own, types, reach, painted);
        let contacts = layers.iter().map(of_layer).collect::<Option<Vec<_>>>()?;
        let contacts: Vec<Contact> = contacts.into_iter().flatten().collect();
        let (mut products, mut sums) = (Symmetric::zeros(columns, columns), vec![0.0; columns]);
        for Contact { values, .. } in &contacts {
            add_outer(&mut products, 1.0, &values[..columns]);
            add_scaled(&mut sums, values[columns], values);
        }
        let regular = Symmetric::identity(columns, columns) * 1e-6 + &products;
        let slopes = times(&inverse(&regular)?, &sums);

        // Blocks lie at the same places in all pictures, so frames of one tissue do not count as independent.
        let each = (contacts.len() / layers.len()) as f64;
        let width = layers[0].dimensions.pick(
            (each / 70.0).sqrt().clamp(3.0, 8.0),
            libm::cbrt(each / 70.0).clamp(2.5, 6.0),
        );
        let (mut blocks, mut squares) = (BTreeMap::new(), 0.0);
        for Contact { at, values, .. } in &contacts {
            let residual = values[columns] - dot(&slopes, values);
            squares += residual * residual;
            for (grid, offset) in OFFSETS.iter().enumerate() {
                let place = [0, 1, 2].map(|k| (at[k] / width + offset[k]).floor() as i64);
                let sum = blocks.entry((grid, place));
                add_scaled(sum.or_insert_with(|| vec![0.0; columns]), residual, values);
            }
        }
        let mut scatter = Symmetric::zeros(columns, columns);
        let weight = few_blocks(blocks.len() as f64 / OFFSETS.len() as f64) / OFFSETS.len() as f64;
        (blocks.values()).for_each(|sum| add_outer(&mut scatter, weight, sum));
        Some(Self {
            types,
            contacts: contacts.len(),
            products,
            sums,
            variance: squares / contacts.len().max(1) as f64 + 1e-12,
            scatter,
        })
    }

    /// With a normal prior on the slopes, whose standard deviations are these for an entry and for a size.
    pub fn fitted(self, [of_entry, of_size]: [f64; 2]) -> Option<Fit> {
        let entries = entry(self.types, 0);
        let spread = |k| if k < entries { of_entry } else { of_size };
        let ridges =
            Vec::from_iter((0..self.sums.len()).map(|k| self.variance / spread(k).powi(2)));
        let mut regular = self.products.clone();
        (ridges.iter().enumerate()).for_each(|(k, ridge)| regular[(k, k)] += ridge);
        Some(Fit {
            inverse: inverse(&regular)?,
            regression: self,
            ridges,
        })
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Fit {
    pub regression: Regression,
    /// The prior's weight on each slope.
    ridges: Vec<f64>,
    inverse: Symmetric,
}

impl Fit {
    /// How the regression's sums enter a weighted sum of the slopes. Missing `weights` are 0.
    pub fn leverage(&self, weights: &[f64]) -> Vec<f64> {
        times(&self.inverse, weights)
    }

    pub fn slopes(&self) -> Vec<f64> {
        times(&self.inverse, &self.regression.sums)
    }

    /// The value of a weighted sum of the slopes, and its standard error.
    pub fn of(&self, weights: &[f64]) -> [f64; 2] {
        let (own, leverage) = (&self.regression, self.leverage(weights));
        // Blocks understate the error of what only a few cells decide, since the fit has used up their scatter.
        let form = |matrix| dot(&leverage, &times(matrix, &leverage));
        let of_data = form(&own.scatter).max(own.variance * form(&own.products));
        let of_prior = (self.ridges.iter().zip(&leverage)).map(|(ridge, own)| ridge * own * own);
        let error = (of_data + own.variance * of_prior.sum::<f64>()).sqrt();
        [dot(&leverage, &own.sums), error]
    }
}

/// The factor on a variance from so many blocks: Bessel's correction, and the square of Student's 95% quantile
/// over the normal one, to first order in the degrees of freedom.
fn few_blocks(blocks: f64) -> f64 {
    let freedom = (blocks - 1.0).max(1.0);
    let quantile = 1.0 + (1.96 * 1.96 + 1.0) / (4.0 * freedom);
    (freedom + 1.0) / freedom * quantile * quantile
}
