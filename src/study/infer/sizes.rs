//! The sizes that the cells clearly show, and that an inferred scenario therefore has.

use super::Problem;
use super::estimate::Estimate;
use super::mock::variance_between;
use super::model::Model;
use super::report::short;
use super::screen::FEWEST;
use crate::behaviour::{diameter::DIAMETER, spread::SPREAD};
use crate::scenario::Scenario;

impl Problem {
    /// The types with enough cells to tell, from the narrowest to the widest, if they differ.
    pub(super) fn types_by_width(&self, widths: &[f64]) -> Option<Vec<usize>> {
        /// Types of one size whose adhesions differ much can seem half as far apart as this.
        const CLEAR: f64 = 1.08;
        let mut common = Vec::from_iter((0..widths.len()).filter(|&p| self.counts[p] >= FEWEST));
        common.sort_by(|&p, &q| widths[p].total_cmp(&widths[q]));
        (widths[*common.last()?] / widths[*common.first()?] > CLEAR).then_some(common)
    }

    /// Gives the types of a `scenario` their diameters, and the spread that is left within them.
    pub(super) fn give_sizes(&self, scenario: &mut Scenario, estimate: &Estimate, model: &Model) {
        /// The least spread within the types that the whole interval must show.
        const CLEAR: f64 = 0.05;
        let mut set = |p: usize, path, value| {
            (scenario.types[p].set(path, short(value))).expect("every type can have a size");
        };
        let diameter = self.simulated_diameter(model);
        for p in self.types_by_width(&model.widths).unwrap_or_default() {
            set(p, DIAMETER.path, diameter * model.widths[p]);
        }
        let between = variance_between(&self.pictures[0].kinds, &model.widths);
        let within = |spread: f64| (spread * spread - between).max(0.0).sqrt();
        if within(estimate.interval(|own| own.spread)[0]) > CLEAR {
            (0..self.types.len()).for_each(|p| set(p, SPREAD.path, within(model.spread)));
        }
    }
}
