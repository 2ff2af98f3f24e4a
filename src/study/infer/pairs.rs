//! Whether two types should mix, sort or engulf, by Steinberg's rules.
//!
//! They mix if their adhesion to each other is above the mean of their own. Otherwise they sort, and the
//! less cohesive one wraps the other if it sticks better to that one than to itself.

use super::Problem;
use super::contrasts::Z_95;
use super::estimate::{Estimate, STRONGEST};
use super::model::Model;
use super::report::{Pair, Pattern, short};
use super::words::{brief, percent};

/// The least confidence at which a pattern is named.
const SURE: f64 = 0.95;

impl Problem {
    /// Without an `estimate` that can be trusted, no pair can be told.
    pub(super) fn pairs(&self, estimate: Option<&Estimate>) -> Vec<Pair> {
        let pairs =
            (0..self.types.len()).flat_map(|p| (p + 1..self.types.len()).map(move |q| [p, q]));
        let count = pairs.clone().count();
        pairs
            .map(|types| self.pair(types, count, estimate))
            .collect()
    }

    fn pair(&self, [p, q]: [usize; 2], pairs: usize, estimate: Option<&Estimate>) -> Pair {
        let both = format!("`{}` and `{}`", self.types[p], self.types[q]);
        let mut pair = Pair {
            types: [p, q].map(|kind| self.types[kind].clone()),
            text: format!("Cannot tell whether {both} should mix or sort"),
            ..Pair::default()
        };
        let Some(estimate) = estimate else {
            pair.text += ".";
            return pair;
        };
        let sum = |terms: &[(usize, usize, f64)]| estimate.sum(terms);
        if let Some(gap) = [[p, q], [p, p], [q, q]]
            .into_iter()
            .find(|&[p, q]| !estimate.knows(p, q))
        {
            pair.text += &format!(": {}.", self.why_unknown(gap));
            return pair;
        }
        let preference = sum(&[(p, p, 0.5), (q, q, 0.5), (p, q, -1.0)]);
        let strength = preference.contrast.clamp(-STRONGEST, STRONGEST);
        let mixing = estimate.mixing(p, q);
        let [interval, of_strength] = [Model::unit_adhesion, |_: &Model| 1.0].map(|units| {
            let [low, high] = estimate.interval_of(preference, units);
            [low, if mixing > 0.0 { high.min(0.0) } else { high }].map(short)
        });
        pair.preference = Some(short(strength * estimate.best().unit_adhesion()));
        pair.preference_strength = Some(short(strength));
        (pair.preference_interval, pair.preference_strength_interval) =
            (Some(interval), Some(of_strength));
        let is_clear = interval[0] * interval[1] > 0.0 || mixing > 0.0;
        // Bonferroni's correction, so that more types do not raise more false alarms.
        let confidence = 1.0 - pairs as f64 * chance(preference.score().abs().max(mixing));
        if confidence < SURE || !is_clear {
            let [low, high] = interval.map(brief);
            let doubt = if is_clear && pairs > 1 {
                format!("but among {pairs} pairs that could be chance")
            } else {
                "which is not clearly above or below 0".to_owned()
            };
            pair.text += &format!(
                ". Their preference for their own kind is between {low} and {high}, {doubt}."
            );
            return pair;
        }
        pair.confidence = Some(confidence);
        let [value, low, high] = [
            pair.preference.unwrap_or_default(),
            interval[0],
            interval[1],
        ]
        .map(brief);
        let figures = format!(" Their preference for their own kind is {value} ({low} to {high}).");
        let sure = format!("{} confidence", percent(confidence));
        if preference.contrast < 0.0 {
            pair.pattern = Pattern::Mix;
            pair.text = format!(
                "{both} should mix ({sure}): they stick better to each other than to their own kind.{figures}"
            );
            return pair;
        }
        let own = |kind: usize| sum(&[(kind, kind, 1.0)]).contrast;
        let [weak, strong] = if own(p) < own(q) { [p, q] } else { [q, p] };
        let [outer, inner] = [weak, strong].map(|kind| &self.types[kind]);
        let spreading = sum(&[(p, q, 1.0), (weak, weak, -1.0)]);
        let is_weaker = sum(&[(strong, strong, 1.0), (weak, weak, -1.0)]).score() > Z_95;
        (pair.pattern, pair.text) = (Pattern::Sort, format!("{both} should sort ({sure})"));
        if spreading.score() > Z_95 {
            let confidence = confidence.min(1.0 - chance(spreading.score()));
            (pair.pattern, pair.outer, pair.confidence) =
                (Pattern::Engulf, Some(outer.clone()), Some(confidence));
            pair.text = format!(
                "`{outer}` should engulf `{inner}` ({} confidence): they sort, and `{outer}` sticks better to `{inner}` than to itself.",
                percent(confidence)
            );
        } else if spreading.score() < -Z_95 {
            pair.text += ": each sticks better to its own kind, so neither wraps the other wholly.";
        } else if is_weaker {
            pair.text += &format!(
                ", with the less cohesive `{outer}` outside. Whether it wraps `{inner}` wholly cannot be told."
            );
        } else {
            pair.text += ". Whether one wraps the other cannot be told.";
        }
        pair.text += &figures;
        pair
    }
}

/// The two-sided p-value of so many standard errors.
fn chance(score: f64) -> f64 {
    libm::erfc(score.abs() / std::f64::consts::SQRT_2)
}
