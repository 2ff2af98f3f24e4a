//! What an inference of the same cells hands to the fit.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::DIAMETER;
use crate::study::infer::{Interval, Matrix, Report, Verdict, View};

/// Those fields of an inference's report, under their names.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Inferred {
    pub verdict: Verdict,
    pub frames: Vec<String>,
    pub view: View,
    pub diameter: f64,
    /// `None` if the diameter was given.
    pub diameter_interval: Option<Interval>,
    pub reach: f64,
    /// At the paper's mass.
    pub noise_interval: Interval,
    pub adhesion: Matrix<f64>,
    pub strength_interval: Matrix<Interval>,
}

impl Inferred {
    /// `None` unless the report has estimates that stand for the cells.
    pub fn of(report: &Report) -> Option<Self> {
        report.is_described().then_some(Self {
            verdict: report.verdict,
            frames: report.frames.clone(),
            view: report.view,
            diameter: report.diameter?,
            diameter_interval: report.diameter_interval,
            reach: report.reach?,
            noise_interval: report.pictured_noise?,
            adhesion: report.adhesion.clone()?,
            strength_interval: report.strength_interval.clone()?,
        })
    }

    /// Whether noise has loosened the colony by more than the fit's interval allows for.
    pub(super) fn is_noisy(&self) -> bool {
        /// In µm²/s, for the paper's cell. It raised ratios of 45 and 90 to the ends of their intervals.
        const MOST_NOISE: f64 = 0.005;
        self.noise_interval[0] * DIAMETER / self.diameter > MOST_NOISE
    }

    /// From the lowest end of a strength's interval to the highest.
    pub(super) fn strength_span(&self) -> Option<[f64; 2]> {
        let all = self.strength_interval.iter().flatten().flatten();
        all.copied().reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    }
}
