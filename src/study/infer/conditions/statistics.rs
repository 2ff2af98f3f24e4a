//! The difference between two means of replicates: Welch's test, with a floor on the scatter.

use serde::{Deserialize, Serialize};

use crate::measure::statistics::{mean, variance};
use crate::study::infer::Interval;

/// The chance of a false claim that is allowed.
pub(super) const LEVEL: f64 = 0.05;

/// What one replicate gave.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Measured {
    pub value: f64,
    /// The least standard deviation that such replicates can have. Three may agree more closely, by chance.
    pub error: f64,
}

/// The second mean less the first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gap {
    pub value: f64,
    error: f64,
    freedom: f64,
    /// A bias may be so large, to either side.
    allowance: f64,
}

impl Gap {
    /// None unless each has two replicates.
    pub fn between(both: [&[Measured]; 2], allowance: f64) -> Option<Self> {
        if both.iter().any(|own| own.len() < 2) {
            return None;
        }
        let [a, b] = both.map(|own| {
            let (values, count) = (own.iter().map(|own| own.value), own.len() as f64);
            let scatter = variance(values.clone()) * count / (count - 1.0);
            let least = mean(own.iter().map(|own| own.error * own.error));
            [mean(values), scatter.max(least) / count, count - 1.0]
        });
        let both = a[1] + b[1];
        Some(Self {
            value: b[0] - a[0],
            error: both.sqrt(),
            // By Satterthwaite.
            freedom: both * both / (a[1] * a[1] / a[2] + b[1] * b[1] / b[2]),
            allowance,
        })
    }

    /// The two-sided p-value of no difference.
    pub fn p(self) -> f64 {
        let score = (self.value.abs() - self.allowance).max(0.0) / self.error;
        2.0 * above(score, self.freedom)
    }

    /// The 95% interval, if the scale is in `doubt` by this standard deviation of its logarithm. That doubt is shared
    /// by the two conditions, so it never moves an end across 0.
    pub fn interval(self, doubt: f64) -> Interval {
        let scales = (-6..=6).map(|step| f64::from(step) / 2.0);
        let scales =
            Vec::from_iter(scales.map(|z| [libm::exp(z * doubt), libm::exp(-z * z / 2.0)]));
        let total: f64 = scales.iter().map(|own| own[1]).sum();
        [-1.0, 1.0].map(|side| {
            let centre = side * self.value + self.allowance;
            let beyond = |end: f64| -> f64 {
                let share = |scale: f64| above((end / scale - centre) / self.error, self.freedom);
                scales
                    .iter()
                    .map(|&[scale, weight]| share(scale) * weight / total)
                    .sum()
            };
            // Student's quantile is at most 12.8.
            let farthest = (centre.abs() + 13.0 * self.error) * libm::exp(3.0 * doubt);
            let (mut low, mut high) = (-farthest, farthest);
            for _ in 0..32 {
                let middle = low.midpoint(high);
                *(if beyond(middle) > LEVEL / 2.0 {
                    &mut low
                } else {
                    &mut high
                }) = middle;
            }
            side * high
        })
    }
}

/// The share of Student's distribution that lies above `t`. With t = √ν cot θ, its density is that of sin θ to the power
/// ν − 1, which Simpson's rule integrates.
fn above(t: f64, freedom: f64) -> f64 {
    const STEPS: u32 = 40;
    // The rule needs more steps for more, which would hardly differ.
    let freedom = freedom.clamp(1.0, 100.0);
    let step = libm::atan2(freedom.sqrt(), t.abs()) / f64::from(STEPS);
    let term = |k: u32| {
        let weight = if k.is_multiple_of(STEPS) {
            1
        } else {
            2 + 2 * (k % 2)
        };
        f64::from(weight) * libm::pow(libm::sin(step * f64::from(k)), freedom - 1.0)
    };
    let ratio = libm::exp(libm::lgamma(freedom / 2.0) - libm::lgamma(freedom.midpoint(1.0)));
    let tail =
        (0..=STEPS).map(term).sum::<f64>() * step / 3.0 / ratio / std::f64::consts::PI.sqrt();
    if t < 0.0 { 1.0 - tail } else { tail }
}

/// The adjustment of Benjamini and Hochberg. If nothing differs, the chance of any p under [`LEVEL`] is at most that.
pub(super) fn adjusted(all: &[f64]) -> Vec<f64> {
    let rank = |p: f64| all.iter().filter(|&&other| other <= p).count() as f64;
    let scaled = Vec::from_iter(all.iter().map(|&p| [p, p * all.len() as f64 / rank(p)]));
    let adjusted = |&p: &f64| {
        let after = scaled.iter().filter(|other| other[0] >= p);
        after.map(|other| other[1]).fold(1.0, f64::min)
    };
    all.iter().map(adjusted).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gap(both: [&[f64]; 2], error: f64, allowance: f64) -> Option<Gap> {
        let measured = |&value| Measured { value, error };
        let [a, b] = both.map(|own| Vec::from_iter(own.iter().map(measured)));
        Gap::between([&a, &b], allowance)
    }

    #[test]
    fn students_distribution_is_that_of_the_tables() {
        for (freedom, t) in [
            (1.0, 12.706),
            (2.0, 4.303),
            (4.0, 2.776),
            (10.0, 2.228),
            (100.0, 1.984),
        ] {
            assert!((above(t, freedom) - 0.025).abs() < 2e-5, "{freedom}");
            assert!((above(-t, freedom) - 0.975).abs() < 2e-5, "{freedom}");
        }
    }

    #[test]
    fn without_a_floor_it_is_welchs_test() {
        // By SciPy's `ttest_ind`.
        let own = gap([&[2.0, 2.3, 2.1], &[1.2, 1.9, 1.5, 1.3]], 0.0, 0.0).unwrap();
        assert!((own.p() - 0.016677).abs() < 1e-5, "{}", own.p());
        let [low, high] = own.interval(0.0);
        assert!((low + 1.13040).abs() < 1e-4 && (high + 0.18627).abs() < 1e-4);
        // A doubt about the scale widens the interval, and leaves its sign.
        let [lower, higher] = own.interval(0.6);
        assert!(lower < 1.5 * low && higher < 0.0);
    }

    #[test]
    fn neither_chance_agreement_nor_a_bias_nor_one_replicate_makes_a_difference() {
        let both: [&[f64]; 2] = [&[1.0, 1.0, 1.001], &[1.1, 1.1, 1.101]];
        assert!(gap(both, 0.0, 0.0).unwrap().p() < 1e-6);
        for own in [gap(both, 0.1, 0.0), gap(both, 0.0, 0.1)].map(Option::unwrap) {
            assert!(own.p() > 0.2 && own.interval(0.3)[0] < 0.0);
        }
        assert!(gap([&[1.0], &[5.0, 5.1, 5.2]], 0.0, 0.0).is_none());
    }

    #[test]
    fn the_adjustment_steps_up() {
        let all = [0.375, 0.0625, 0.75, 0.078125];
        assert_eq!(adjusted(&all), [0.5, 0.15625, 0.75, 0.15625]);
    }
}
