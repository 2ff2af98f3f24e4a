//! The verdict and the outlook as the page's box shows them.

use schemars::JsonSchema;
use serde::Serialize;

use super::{Outlook, OutlookKind, Stability};
use crate::{
    measure::Summary,
    scenario::{Scenario, brief, rounded},
};

/// The paper's verdict, with the ratio that decides it.
#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Verdict {
    comparison: String,
    /// What that ratio is. A narrow box leaves out the first part.
    meaning: [String; 2],
    remark: Remark,
    /// Where `F*` and the ratio lie on the gauge, from 0 to 1.
    threshold: f64,
    needle: f64,
    /// The repulsions at the ends of the gauge.
    range: [f64; 2],
}

/// A sentence on the outlook, whose `lead` is set in bold.
#[derive(Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct Remark {
    tone: Tone,
    lead: String,
    rest: String,
}

#[derive(Debug, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Tone {
    Good,
    Plain,
    Warn,
    Bad,
}

impl Remark {
    /// `is_seen` if it tells what the running cells do, against the outlook.
    fn new(sentence: &str, outlook: Outlook, is_seen: bool) -> Self {
        let tone = match (outlook.kind, outlook.applies) {
            (OutlookKind::Spaced, false) => Tone::Plain,
            (OutlookKind::Spaced, true) if !is_seen => Tone::Good,
            (OutlookKind::Spaced | OutlookKind::Borderline, _) | (_, false) => Tone::Warn,
            _ => Tone::Bad,
        };
        let (lead, rest) = sentence.split_at(sentence.find(':').map_or(0, |colon| colon + 1));
        let (lead, rest) = (lead.into(), rest.into());
        Self { tone, lead, rest }
    }
}

impl Verdict {
    pub fn new(scenario: &Scenario, stability: &Stability) -> Self {
        let &Stability {
            f_star, weakest, ..
        } = stability;
        let (p, q, ratio) = (weakest.p, weakest.q, weakest.ratio.unwrap_or(f64::INFINITY));
        // With as many digits as it takes to tell the two apart.
        let digits = (3..=6).find(|&count| rounded(ratio, count) != rounded(f_star, count));
        let [ours, theirs] = [ratio, f_star].map(|it| brief(rounded(it, digits.unwrap_or(3))));
        let sign = match weakest.h_stable {
            true => '>',
            false if ours == theirs => '≤',
            false => '<',
        };
        let joint = if stability.symmetric || p == q {
            "–"
        } else {
            " → "
        };
        let pair = match &scenario.types[..] {
            [_] => String::new(),
            types => format!("{}{joint}{} ", types[p].name, types[q].name),
        };
        let meaning = match stability.stacking_threshold {
            Some(most) if weakest.h_stable && weakest.may_collapse => (
                "It is ",
                format!("under the stacking threshold, {}", rounded(most, 3)),
            ),
            _ => ("Ratio: ", format!("repulsion ÷ {pair}adhesion")),
        };
        // The gauge is logarithmic, from a tenth of F* at s = 1 to ten times it, so that it stays put as s moves.
        let mut kernel = scenario.kernel_with(1.0);
        kernel.s = 1.0;
        let low = kernel.critical_ratio() / 10.0;
        let share = |ratio: f64| (libm::log10(ratio / low) / 2.0).clamp(0.0, 1.0);
        let adhesion = weakest.ratio.map_or(1.0, |_| scenario.adhesion[p][q]);
        Self {
            comparison: format!("ratio {} {sign} F* {theirs}", ours.replace("inf", "∞")),
            meaning: [meaning.0.into(), meaning.1],
            remark: Remark::new(&stability.expectation, stability.outlook, false),
            threshold: share(f_star),
            needle: share(ratio),
            range: [low, 100.0 * low].map(|ratio| ratio * adhesion),
        }
    }
}

/// Since when the nuclei of a run have overlapped, or have not, under an outlook of one kind.
#[derive(Default)]
pub(crate) struct Watch {
    state: Option<(OutlookKind, bool)>,
    since: f64,
}

impl Watch {
    /// What to say instead of the outlook, if the cells go against it. Those at rest have had all the time that
    /// they need, unless the forces are newer than the `summary`.
    pub fn remark(
        &mut self,
        forces: &Scenario,
        summary: &Summary,
        is_fresh: bool,
    ) -> Option<Remark> {
        let (closest, outlook) = (summary.d_min?, forces.outlook());
        let overlap = summary.overlapping > 0;
        let state = Some((outlook.kind, overlap));
        if state != self.state || summary.time < self.since {
            (self.state, self.since) = (state, summary.time);
        }
        if summary.settled && is_fresh {
            self.since = f64::NEG_INFINITY;
        }
        let sentence = forces.contradiction(overlap, closest, summary.time - self.since)?;
        Some(Remark::new(sentence, outlook, true))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Simulation;

    #[test]
    fn a_ball_has_the_f_star_of_space_and_its_gauge_follows() {
        let [flat, ball] = [2, 3].map(|dimensions| {
            let scenario = Scenario {
                dimensions,
                ..Scenario::default()
            };
            Verdict::new(&scenario, &scenario.stability().unwrap())
        });
        assert_eq!(flat.comparison, "ratio 40 > F* 31.6");
        assert_eq!(ball.comparison, "ratio 40 < F* 120");
        assert!((ball.threshold - 0.5).abs() < 1e-9);
        assert!((ball.needle - 0.5 - libm::log10(40.0 / 120.16) / 2.0).abs() < 1e-4);
    }

    #[test]
    fn an_overlap_is_judged_by_the_sizes_of_the_cells_that_meet() {
        let remark = |diameter: u8, distance: u8| {
            let scenario = Scenario::from_json(&format!(
                r#"{{"types": [{{"name": "a", "count": 2, "diameter": {diameter}}}], "adhesion": [[1]],
                    "start": {{"shape": "cells", "x": [0, {distance}], "y": [0, 0], "type": [0, 0]}}}}"#
            ));
            let scenario = scenario.unwrap();
            let mut summary = Simulation::new(&scenario).unwrap().summary();
            summary.settled = true;
            Watch::default().remark(&scenario, &summary, true)
        };
        assert_eq!(remark(8, 7), None);
        assert_eq!(remark(40, 15).unwrap().lead, "Some nuclei overlap:");
    }
}
