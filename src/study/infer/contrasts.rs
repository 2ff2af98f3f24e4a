//! How the strengths differ from one another, with standard errors.

use serde::{Deserialize, Serialize};

use super::algebra::{Symmetric, add_scaled, dot, unit};
use super::layer::Layer;
use super::mixing;
use super::model::entry;
use super::network::{Gain, Posterior, Unknown};
use super::regression::{REACHES, Regression, sorting};

/// A 95% interval reaches this many standard errors to each side.
pub(super) const Z_95: f64 = 1.96;
/// Before any data, a strength is taken to be within this of the others. That is wider than all `spaced` models, so
/// it only settles the entries of which the picture says nothing.
const PRIOR_SPREAD: f64 = 1.5;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Contrasts {
    types: usize,
    regression: Regression,
    pub gain: Gain,
    /// The variance of a contact, and the prior's weight against the regression.
    variance: f64,
    ridge: f64,
    inverse: Symmetric,
    /// The factor on every standard error, for what varies over more than a block.
    widening: f64,
    /// What is added to each entry, beyond what is linear in the regression.
    shifts: Vec<f64>,
    /// For each entry, the score of any clear evidence that its types mix; else 0.
    pub mixing: Vec<f64>,
}

impl Contrasts {
    /// `shares` are those of the entries among the pairs of cells.
    pub fn new(layers: &[Layer], types: usize, shares: &[f64], posterior: &Posterior) -> Self {
        let log_reach =
            [Unknown::LogReach, Unknown::LogDiameter].map(|own| posterior.mean()[own as usize]);
        let off = |reach: f64| (libm::log(reach) - log_reach[0] - log_reach[1]).abs();
        let nearer = |best: f64, own: f64| if off(own) < off(best) { own } else { best };
        let reach = REACHES.into_iter().fold(REACHES[0], nearer);
        let sorting = sorting(shares, types);
        let gain = Gain::of(posterior, sorting, reach);
        let regression = Regression::of(layers, types, reach);

        let trace = |matrix: &Symmetric| (0..shares.len()).map(|k| matrix.0[k][k]).sum::<f64>();
        let variance =
            (trace(&regression.scatters[1]) + 1e-12) / (trace(&regression.products) + 1e-9);
        let ridge = variance / (gain.of_preference * PRIOR_SPREAD).powi(2);
        let mut products = Symmetric::ridge(shares.len(), ridge);
        products.add(1.0, &regression.products);
        let mut contrasts = Self {
            types,
            inverse: products.inverse(),
            // That is most where borders are long: the slopes of mock controls scatter a sixth more if they are sorted.
            widening: 1.15 + sorting.clamp(0.0, 0.2),
            regression,
            gain,
            variance,
            ridge,
            shifts: vec![0.0; shares.len()],
            mixing: vec![0.0; shares.len()],
        };
        for pair in (0..types).flat_map(|p| (0..p).map(move |q| [p, q])) {
            contrasts.shift(pair, mixing::score(layers, pair));
        }
        contrasts
    }

    /// Corrects the entry between two types for the gain's bend, and for evidence that their preference is under 0.
    fn shift(&mut self, [p, q]: [usize; 2], mixing: f64) {
        let (between, mut weights) = (entry(p, q), unit(self.shifts.len(), entry(p, p)));
        weights[entry(q, q)] = -1.0;
        let [difference, error] = self.of(&weights);
        self.shifts[between] = self.gain.bend * (difference * difference - error * error).max(0.0);

        (weights[entry(p, p)], weights[entry(q, q)], weights[between]) = (0.5, 0.5, -1.0);
        let [preference, error] = self.of(&weights);
        let score = preference / error;
        if mixing > Z_95 && score < Z_95 {
            // The mean of a normal distribution that is cut off at 0.
            let density = libm::exp(-score * score / 2.0) / std::f64::consts::TAU.sqrt();
            self.shifts[between] +=
                error * density / (libm::erfc(score / std::f64::consts::SQRT_2) / 2.0);
            self.mixing[between] = mixing;
        }
    }

    /// The value and the standard error of a contrast, whose weights add up to zero.
    pub fn of(&self, weights: &[f64]) -> [f64; 2] {
        // Any entry is the mean of two like ones, less their preference.
        let mut of_likes = vec![0.0; weights.len()];
        for (p, q) in (0..self.types).flat_map(|p| (0..=p).map(move |q| (p, q))) {
            for own in [p, q] {
                of_likes[entry(own, own)] += weights[entry(p, q)] / 2.0;
            }
        }
        let [preference, difference] =
            [self.gain.of_preference, self.gain.of_difference].map(f64::recip);
        let mut scaled: Vec<f64> = weights.iter().map(|own| own * preference).collect();
        add_scaled(&mut scaled, difference - preference, &of_likes);
        let leverage = self.inverse.times(&scaled);
        // Blocks understate the error of what only a few cells decide, since the fit has used up their scatter.
        let scatters = self.regression.scatters.iter();
        let of_data = scatters.map(|own| own.form(&leverage)).fold(0.0, f64::max);
        let of_prior = self.variance * self.ridge * dot(&leverage, &leverage);
        // An interval holds both that for painted types and that for types which have jostled since.
        let [value, if_painted] =
            (self.regression.sums.each_ref()).map(|sums| dot(&leverage, sums));
        let error = self.widening * (of_data + of_prior).sqrt() + (value - if_painted).abs() / Z_95;
        [value + dot(weights, &self.shifts), error]
    }
}
