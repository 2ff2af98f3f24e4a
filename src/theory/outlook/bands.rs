//! Where the outlook changes as one setting runs through a range.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Geometry, OutlookKind};
use crate::scenario::Scenario;

/// A track is sampled in this many parts, and each change of outlook is then found by halving.
const PARTS: u32 = 8;

/// The setting that varies.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Knob {
    Repulsion,
    S,
    Noise,
    /// These entries of the matrix, all at one value.
    Adhesion(Vec<[usize; 2]>),
}

/// The range of a slider, a gauge or an axis.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub(crate) struct Track {
    pub knob: Knob,
    pub range: [f64; 2],
    pub logarithmic: bool,
    /// The share of the track to within which a border is found.
    pub precision: f64,
}

impl Track {
    /// The value at a share of the way along.
    pub fn at(&self, share: f64) -> f64 {
        let [low, high] = self.range;
        if self.logarithmic {
            low * libm::pow(high / low, share)
        } else {
            low + share * (high - low)
        }
    }

    /// Each stretch of one outlook, in order, with the share of the track at which it ends.
    pub fn bands(&self, mut scenario: Scenario) -> Vec<(OutlookKind, f64)> {
        let mut geometry = Geometry::of(&scenario);
        let mut finding_at = |share: f64| {
            let value = self.at(share);
            match &self.knob {
                Knob::Repulsion => scenario.repulsion = value,
                Knob::S => {
                    scenario.s = value;
                    geometry = geometry.with_s(value).into();
                }
                Knob::Noise => scenario.noise = value,
                Knob::Adhesion(entries) => {
                    for &[p, q] in entries {
                        scenario.adhesion[p][q] = value;
                    }
                }
            }
            geometry.judge(&scenario)
        };

        // Findings are compared, since a narrow `spaced` band can lie between two reasons for `borderline`.
        let mut bands = Vec::new();
        let mut reached = (finding_at(0.0), 0.0);
        for end in (1..=PARTS).map(|part| f64::from(part) / f64::from(PARTS)) {
            // Samples that lie ahead, the nearest last.
            let mut ahead = vec![(finding_at(end), end)];
            while let Some(&next) = ahead.last() {
                let middle = f64::midpoint(reached.1, next.1);
                if next.0 != reached.0 {
                    if next.1 - reached.1 > self.precision {
                        ahead.push((finding_at(middle), middle));
                        continue;
                    }
                    if next.0.kind() != reached.0.kind() {
                        bands.push((reached.0.kind(), middle));
                    }
                }
                reached = next;
                ahead.pop();
            }
        }
        bands.push((reached.0.kind(), reached.1));
        bands
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bands_give_the_outlook_at_every_point_of_a_track() {
        type Set = fn(&mut Scenario, f64);
        let unlike = Knob::Adhesion(vec![[0, 1], [1, 0]]);
        let knobs: [(Knob, [f64; 2], Set); 4] = [
            (Knob::Repulsion, [1.0, 1000.0], |it, x| it.repulsion = x),
            (Knob::S, [0.05, 2.0], |it, x| it.s = x),
            (Knob::Noise, [0.0, 0.2], |it, x| it.noise = x),
            (unlike, [0.0, 12.0], |it, x| {
                (it.adhesion[0][1], it.adhesion[1][0]) = (x, x);
            }),
        ];
        for (knob, range, set) in knobs {
            let track = Track {
                logarithmic: matches!(knob, Knob::Repulsion),
                precision: 1e-4,
                knob,
                range,
            };
            let flat = [(0.25, 0.0), (1.0, 0.0), (1.9, 0.0), (1.0, 0.045)];
            let flat = flat.map(|(s, noise)| Scenario {
                s,
                noise,
                repulsion: 95.0,
                ..Scenario::default()
            });
            let others = [
                r#"{"dimensions": 3, "reach": 40, "repulsion": 70}"#,
                r#"{"dimensions": 3, "reach": 40, "noise": 0.02, "adhesion": [[2.5, 2], [2, 2.5]]}"#,
                r#"{"types": [{"name": "a", "count": 9, "diameter": 12}, {"name": "b", "count": 9}]}"#,
            ];
            let others = others.map(|json| Scenario::from_json(json).unwrap());
            for mut scenario in flat.into_iter().chain(others) {
                let s = scenario.s;
                let bands = track.bands(scenario.clone());
                assert_eq!(bands.last().unwrap().1, 1.0);
                for share in (0..=200).map(|step| f64::from(step) / 200.0) {
                    set(&mut scenario, track.at(share));
                    let kind = scenario.outlook().kind;
                    let shown = |share: f64| bands.iter().find(|band| share <= band.1);
                    let near = [-1e-4, 1e-4].map(|shift| shown(share + shift).map(|band| band.0));
                    assert!(near.contains(&Some(kind)), "{track:?}, s {s}, at {share}");
                }
            }
        }
    }
}
