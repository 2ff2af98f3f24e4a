//! What the cells are doing, in sentences for a screen reader.

use super::Summary;
use crate::scenario::Scenario;

/// A type lies around the outside when its share of the outline exceeds its share of all cells by this much.
const OUTLINE_EXCESS: f64 = 0.2;
/// Fewer contacts make no pattern.
const LEAST_CONTACTS: u64 = 10;

/// The share of contacts that would join unlike cells if the types were dealt at random.
pub(crate) fn unlike_by_chance(counts: &[usize]) -> f64 {
    let pairs = |count: usize| count as f64 * (count as f64 - 1.0);
    let alike: f64 = counts.iter().copied().map(pairs).sum();
    1.0 - alike / pairs(counts.iter().sum()).max(1.0)
}

impl Summary {
    /// The pattern and the crowding of cells with these `parameters`.
    pub(crate) fn in_words(&self, parameters: &Scenario) -> String {
        let crowding = self.d_min.map(|_| {
            if self.overlapping > 0 {
                "Some are pressed so close that their nuclei overlap."
            } else {
                "No nuclei overlap."
            }
        });
        let rest = (self.settled && self.cells > 0).then_some("They are at rest.");
        let outside = self.outside(parameters);
        let sentences = [self.pattern(), outside.as_deref(), crowding, rest];
        Vec::from_iter(sentences.into_iter().flatten()).join(" ")
    }

    /// The share of unlike contacts over that by chance, if there are enough to make a pattern.
    fn mixing(&self) -> Option<f64> {
        let (unlike, chance) = (self.heterotypic_fraction?, unlike_by_chance(&self.counts));
        (chance != 0.0 && self.contacts >= LEAST_CONTACTS).then_some(unlike / chance)
    }

    fn pattern(&self) -> Option<&'static str> {
        if self.heterotypic_fraction.is_none() {
            return (self.cells > 1).then_some("No two cells touch.");
        }
        self.mixing().map(|mixing| match mixing {
            ..0.45 => "The types have sorted: most cells touch their own kind.",
            ..0.85 => "Like cells are gathering in patches.",
            ..=1.08 => "Unlike cells touch about as often as by chance.",
            _ => "The types are interleaved: unlike cells touch more often than by chance.",
        })
    }

    fn outside(&self, parameters: &Scenario) -> Option<String> {
        let excess = |p: usize| self.outline_share[p] - self.counts[p] as f64 / self.cells as f64;
        let outer = (0..self.counts.len()).find(|&p| excess(p) > OUTLINE_EXCESS);
        let name = &parameters.types[self.mixing().and(outer)?].name;
        Some(format!("The {name} cells lie around the outside."))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulation;

    #[test]
    fn chance_counts_the_unlike_pairs() {
        // Of the ten pairs among two cells and three, six are unlike.
        assert!((unlike_by_chance(&[2, 3]) - 0.6).abs() < 1e-15);
    }

    #[test]
    fn a_core_in_a_shell_is_put_in_words() {
        let scenario = Scenario::preset("knock-down").unwrap();
        let summary = Simulation::new(&scenario).unwrap().summary();
        assert_eq!(
            summary.in_words(&scenario),
            "The types have sorted: most cells touch their own kind. The dark cells lie around the \
             outside. No nuclei overlap."
        );
    }
}
