//! What an inference of the same cells hands to the fit.

use serde::{Deserialize, Serialize};

use super::DIAMETER;
use crate::study::infer::Verdict;

/// Those fields of an inference's report, under their names. The page has that report as JSON.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Inferred {
    pub verdict: Verdict,
    pub frames: Vec<String>,
    pub view: Option<String>,
    pub diameter: f64,
    /// `None` if the diameter was given.
    pub diameter_interval: Option<[f64; 2]>,
    pub reach: f64,
    pub noise_interval: [f64; 2],
    pub adhesion: Option<Vec<Vec<Option<f64>>>>,
    pub strength_interval: Option<Vec<Vec<Option<[f64; 2]>>>>,
}

impl Inferred {
    /// `None` unless the report has estimates that stand for the cells.
    pub fn from_report(json: &str) -> Option<Self> {
        let found: Self = serde_json::from_str(json).ok()?;
        matches!(found.verdict, Verdict::Describes | Verdict::Roughly).then_some(found)
    }

    /// Whether noise has loosened the colony by more than the fit's interval allows for.
    pub(super) fn is_noisy(&self) -> bool {
        /// In µm²/s, for the paper's cell. It raised ratios of 45 and 90 to the ends of their intervals.
        const MOST_NOISE: f64 = 0.005;
        self.noise_interval[0] * DIAMETER / self.diameter > MOST_NOISE
    }

    /// From the lowest end of a strength's interval to the highest.
    pub(super) fn strength_span(&self) -> Option<[f64; 2]> {
        let all = self.strength_interval.iter().flatten().flatten().flatten();
        all.copied().reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    }
}
