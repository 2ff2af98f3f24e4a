//! The reach that the conditions share. Adhesions at different reaches do not compare.

use crate::study::infer::{Interval, Report};

/// The logarithm of a reach in diameters, and how far its 95% interval goes to each side.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    centre: f64,
    margin: f64,
}

impl Reach {
    /// None unless the model describes the cells.
    fn own(report: &Report) -> Option<Self> {
        let estimate = report
            .reach
            .zip(report.diameter)
            .filter(|_| report.is_described())?;
        let margin = |[low, high]: Interval| libm::log(high / low) / 2.0;
        Some(Self {
            centre: libm::log(report.choices.reach.unwrap_or(estimate.0 / estimate.1)),
            margin: report.reach_interval.map_or(0.0, margin),
        })
    }

    fn agrees_with(self, other: Self) -> bool {
        (self.centre - other.centre).abs() <= self.margin + other.margin
    }

    /// The weighted mean of those that agree with the first. Their errors are largely the same, so it is only as sure
    /// as the surest.
    pub fn shared(reports: &[Report]) -> Option<Self> {
        let first = reports.iter().find_map(Self::own)?;
        let all = || (reports.iter().filter_map(Self::own)).filter(|own| own.agrees_with(first));
        let weight = |own: Self| (own.margin + 1e-3).powi(-2);
        let offset: f64 = all()
            .map(|own| (own.centre - first.centre) * weight(own))
            .sum();
        Some(Self {
            centre: first.centre + offset / all().map(weight).sum::<f64>(),
            margin: all().map(|own| own.margin).fold(first.margin, f64::min),
        })
    }

    /// In diameters, if the condition of this report can share it.
    pub fn of(self, report: &Report) -> Option<f64> {
        Self::own(report)?.agrees_with(self).then(|| self.value())
    }

    pub fn value(self) -> f64 {
        libm::exp(self.centre)
    }

    /// None if the reach was given.
    pub fn interval(self) -> Option<Interval> {
        (self.margin > 0.0)
            .then(|| [-1.0, 1.0].map(|side| libm::exp(self.centre + side * self.margin)))
    }
}
