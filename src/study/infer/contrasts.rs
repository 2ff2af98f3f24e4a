//! How the strengths differ from one another, with standard errors, and how the types differ in size.
//!
//! The errors are sandwich estimates from blocks up to eight cells wide. They are widened by 15%, or by up to 35% for
//! sorted types, or 45% in space.

use serde::{Deserialize, Serialize};

use super::algebra::{add_scaled, dot, unit};
use super::layer::Layer;
use super::mixing;
use super::model::{entries, entry, unlike_entries};
use super::network::{Gain, Posterior, Unknown};
use super::regression::{Fit, HALF_PAINTED, Regression, reaches};
use super::shares::{of_types, sorting};

/// A 95% interval reaches this many standard errors to each side.
pub(super) const Z_95: f64 = 1.96;
/// Before any data, a strength is taken to be within this of the others. That is wider than all `spaced` models, so
/// it only settles the entries of which the picture says nothing.
const PRIOR_SPREAD: f64 = 1.5;
/// The same for the size of a type, over the mean.
const PRIOR_SIZE: f64 = 0.2;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Contrasts {
    fit: Fit,
    /// The regression's sums, were the types painted just now.
    if_painted: Vec<f64>,
    pub gain: Gain,
    /// How much wider than the mean each type is, as a share.
    pub sizes: Vec<f64>,
    /// The factor on every standard error, for what varies over more than a block.
    widening: f64,
    /// What is added to each entry, beyond what is linear in the regression.
    shifts: Vec<f64>,
    /// For each entry, the score of any clear evidence that its types mix; else 0.
    pub mixing: Vec<f64>,
}

impl Contrasts {
    /// `shares` are those of the entries among the pairs of cells.
    pub fn new(
        layers: &[Layer],
        types: usize,
        shares: &[f64],
        posterior: &Posterior,
    ) -> Option<Self> {
        let log_reach =
            [Unknown::LogReach, Unknown::LogDiameter].map(|own| posterior.mean()[own as usize]);
        let off = |reach: f64| (libm::log(reach) - log_reach[0] - log_reach[1]).abs();
        let nearer = |best: f64, own: f64| if off(own) < off(best) { own } else { best };
        let reaches = reaches(layers[0].dimensions);
        let reach = reaches.into_iter().fold(reaches[0], nearer);
        let sorting = sorting(shares, types);
        let gain = Gain::of(posterior, sorting, reach);
        let [regression, if_painted] =
            [HALF_PAINTED, 1.0].map(|painted| Regression::of(layers, types, reach, painted));
        let fit =
            regression?.fitted([gain.of_preference * PRIOR_SPREAD, gain.of_size * PRIOR_SIZE])?;
        let mut sizes = fit.slopes().split_off(shares.len());
        let usual = dot(&sizes, &of_types(shares, types));
        (sizes.iter_mut()).for_each(|own| *own = (*own - usual) / gain.of_size);
        let mut contrasts = Self {
            fit,
            if_painted: if_painted?.sums,
            gain,
            sizes,
            // That is most where borders are long: the slopes of mock controls scatter a sixth more if they are sorted.
            widening: 1.15 + sorting.clamp(0.0, layers[0].dimensions.pick(0.2, 0.3)),
            shifts: vec![0.0; shares.len()],
            mixing: vec![0.0; shares.len()],
        };
        for pair in unlike_entries(types) {
            contrasts.shift(pair, mixing::score(layers, pair));
        }
        Some(contrasts)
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
        // The stronger evidence counts. Contacts that speak for sorting beyond all chance are left to the check.
        if mixing > score.max(Z_95) && score < 5.0 {
            // The mean of a normal distribution that is cut off at 0.
            let density = libm::exp(-score * score / 2.0) / std::f64::consts::TAU.sqrt();
            self.shifts[between] +=
                error * density / (libm::erfc(score / std::f64::consts::SQRT_2) / 2.0);
            self.mixing[between] = mixing;
        }
    }

    /// The value and the standard error of a contrast, whose weights add up to zero.
    pub fn of(&self, weights: &[f64]) -> [f64; 2] {
        let (gain, types) = (&self.gain, self.sizes.len());
        // Any entry is the mean of two like ones, less their preference.
        let (mut of_likes, mut of_unlike_sizes) = (vec![0.0; types], 0.0);
        for [p, q] in entries(types) {
            let weight = weights[entry(p, q)];
            of_likes[p] += weight / 2.0;
            of_likes[q] += weight / 2.0;
            of_unlike_sizes += (weight * (self.sizes[p] - self.sizes[q])).powi(2);
        }
        let mut scaled = vec![0.0; weights.len() + types];
        for (p, &own) in of_likes.iter().enumerate() {
            scaled[entry(p, p)] = own / gain.of_difference;
            scaled[weights.len() + p] = -own * gain.leak / gain.of_size;
        }
        let leverage = self.fit.leverage(&scaled);
        let of_difference = dot(&leverage, &self.fit.regression.sums);
        add_scaled(&mut scaled, 1.0 / gain.of_preference, weights);
        (0..types).for_each(|p| scaled[entry(p, p)] -= of_likes[p] / gain.of_preference);

        let [value, error] = self.fit.of(&scaled);
        let errors = [
            self.widening * error,
            gain.doubts.of_difference * of_difference,
            gain.doubts.of_leak * dot(&of_likes, &self.sizes),
            gain.doubts.of_unlike_sizes * of_unlike_sizes.sqrt(),
        ];
        // An interval holds both that for painted types and that for types which have jostled since.
        let if_painted = dot(&self.fit.leverage(&scaled), &self.if_painted);
        let error = dot(&errors, &errors).sqrt() + (value - if_painted).abs() / Z_95;
        [value + dot(weights, &self.shifts), error]
    }
}
