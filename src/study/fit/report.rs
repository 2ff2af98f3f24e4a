//! What a fit found, in the user's unit.

use schemars::JsonSchema;
use serde::Serialize;

use super::estimate::{Estimate, Sample, samples};
use super::job::{GRID_S, Job, Origin, Run};
use super::words::Applies;
use super::{Basis, DIAMETER, Inferred, Problem};
use crate::engine::Point;
use crate::measure::points::gyration_radius;
use crate::measure::radial::{self, Bins};
use crate::measure::statistics::{mean, median, variance};
use crate::scenario::{RELEASE, Scenario};
use crate::study::{Warning, infer::Reading};

/// Users store this as JSON. A new field may be added; any other change needs a new version.
#[derive(Debug, Serialize, JsonSchema)]
#[schemars(rename = "FitReport")]
pub(crate) struct Report {
    version: u32,
    release: &'static str,
    pub table: String,
    pub frame: Option<String>,
    pub reading: Reading,
    applies: Applies,
    pub reason: String,
    /// At this `repulsion`, as an inference gives it.
    pub adhesion: Option<f64>,
    /// An infinite end is written as null. `None` unless the fit applies.
    pub adhesion_interval: Option<[f64; 2]>,
    pub repulsion: f64,
    pub ratio: Option<f64>,
    /// `None` unless the ratio is bounded on both sides.
    pub interval: Option<[f64; 2]>,
    pub mean_err: f64,
    pub s_identifiable: bool,
    pub s: Option<f64>,
    pub warnings: Vec<Warning>,
    pub cells: usize,
    pub unit: String,
    pub diameter: f64,
    pub diameter_from: Basis,
    pub diameter_interval: Option<[f64; 2]>,
    pub reach: f64,
    pub reach_from: Basis,
    pub inference: Option<Inferred>,
    /// The inference's adhesion, as a sentence.
    pub comparison: Option<String>,
    pub f_star: f64,
    pub range: [f64; 2],
    pub area_per_cell: Option<f64>,
    pub baselines: Baselines,
    pub grid: Vec<GridPoint>,
    pub scan: Vec<ScanPoint>,
    pub density_curve: Vec<DensityPoint>,
    pub nearest_neighbour: Comparison,
    pub radial_distribution: Comparison,
    pub density_profile: Comparison,
}

#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Baselines {
    pub lattice: f64,
    pub random: f64,
}

#[derive(Clone, Copy, Debug, Serialize, JsonSchema)]
pub(crate) struct GridPoint {
    pub s: f64,
    pub ratio: f64,
    pub mean_err: f64,
    pub settled: bool,
}

#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct ScanPoint {
    pub start: Origin,
    pub ratio: f64,
    pub mean_err: f64,
    pub area_per_cell: f64,
}

/// The area per cell that a colony with the data's pull has at a ratio.
#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct DensityPoint {
    pub ratio: f64,
    pub area_per_cell: f64,
}

/// One distribution for the data and for the model, in equal bins from zero.
#[derive(Debug, Serialize, JsonSchema)]
#[schemars(rename = "FitComparison")]
pub(crate) struct Comparison {
    pub bin_width: f64,
    pub data: Vec<f64>,
    pub model: Vec<f64>,
}

/// A report, and the cells that its figures show, centred and in its unit.
pub(crate) struct Fit {
    pub report: Report,
    pub data: Vec<Point>,
    pub model: Vec<Point>,
    /// In the order of the report's grid.
    pub grid: Vec<Vec<Point>>,
    /// The measured cells under the fitted kernel.
    pub scenario: Option<Scenario>,
}

impl Report {
    /// Which table and frame it is of.
    pub fn subject(&self) -> String {
        match &self.frame {
            Some(frame) => format!("{}, frame {frame}", self.table),
            None => self.table.clone(),
        }
    }
}

impl Problem {
    pub(super) fn report(
        &self,
        estimate: &Estimate,
        runs: &[Run],
        grid: &[Run],
        last: &Run,
        [data, model]: [&[Point]; 2],
    ) -> Report {
        let (length, area) = (self.scale(), self.scale() * self.scale());
        let samples = samples(runs);
        let (inverse, obstacle) = (estimate.inverse, estimate.obstacle);
        let interval = inverse.and_then(|own| own.interval);
        let repulsion = Scenario::default().repulsion;
        let score = |wanted: fn(Job) -> bool| {
            length
                * mean(
                    runs.iter()
                        .filter(|run| wanted(run.job))
                        .map(|run| run.mean_err),
                )
        };
        let grid_point = |run: &Run| match run.job {
            Job::Settle { s, ratio } => Some(GridPoint {
                s,
                ratio,
                mean_err: length * run.mean_err,
                settled: run.settled,
            }),
            _ => None,
        };
        let grid: Vec<GridPoint> = grid.iter().filter_map(grid_point).collect();
        let s = clearly_best_s(&grid, length * start_scatter(&samples));
        let scan_point = |sample: &Sample| ScanPoint {
            start: sample.origin,
            ratio: sample.ratio,
            mean_err: length * sample.mean_err,
            area_per_cell: area * sample.area,
        };
        let density_curve = estimate.knots.iter().map(|knot| DensityPoint {
            ratio: estimate.data.pull() / knot.push,
            area_per_cell: area * knot.area,
        });
        let compare = |measure: fn(&[Point], Bins) -> Vec<f64>, count, end| {
            let bins = Bins { count, end };
            Comparison {
                bin_width: bins.width(),
                data: measure(data, bins),
                model: measure(model, bins),
            }
        };
        let rings = (data.len().isqrt() / 2).clamp(4, 20);
        Report {
            version: 1,
            release: RELEASE,
            table: self.source.table.clone(),
            frame: self.source.frames.first().cloned(),
            reading: self.source.reading.clone(),
            applies: self.applies(obstacle),
            reason: self.reason(obstacle),
            adhesion: inverse.map(|own| repulsion * own.value),
            adhesion_interval: interval.map(|own| own.map(|end| repulsion * end)),
            repulsion,
            ratio: estimate.ratio(),
            interval: interval
                .map(|[low, high]| [1.0 / high, 1.0 / low])
                .filter(|ends| ends.iter().all(|end| end.is_normal())),
            mean_err: length * last.mean_err,
            s_identifiable: s.is_some(),
            s,
            warnings: Vec::new(),
            cells: data.len(),
            unit: self.source.unit.clone(),
            diameter: self.diameter,
            diameter_from: self.diameter_from,
            diameter_interval: self.diameter_interval(),
            reach: self.reach,
            reach_from: self.reach_from,
            inference: self.inferred.clone(),
            comparison: self.comparison(),
            f_star: self.critical_ratio(),
            range: estimate.range,
            area_per_cell: estimate.data.area_per_cell().map(|value| area * value),
            baselines: Baselines {
                lattice: score(|job| job == Job::LatticeBaseline),
                random: score(|job| matches!(job, Job::RandomBaseline { .. })),
            },
            grid,
            scan: samples.iter().map(scan_point).collect(),
            density_curve: density_curve
                .filter(|point| point.ratio.is_normal())
                .collect(),
            nearest_neighbour: compare(radial::nearest_neighbour, 20, 2.0 * length * DIAMETER),
            radial_distribution: compare(radial::around_a_cell, 32, 4.0 * length * DIAMETER),
            density_profile: compare(
                radial::from_the_centre,
                rings,
                1.8 * gyration_radius(data).max(gyration_radius(model)),
            ),
        }
    }
}

/// The standard deviation of `mean_err` between starts, at a typical ratio of the scan.
fn start_scatter(samples: &[Sample]) -> f64 {
    let spread = |same: &[Sample]| {
        variance(
            &same
                .iter()
                .map(|sample| sample.mean_err)
                .collect::<Vec<_>>(),
        )
    };
    median(samples.chunk_by(|a, b| a.ratio == b.ratio).map(spread)).sqrt()
}

/// The s whose best score beats that of both others by more than a change of start could.
fn clearly_best_s(grid: &[GridPoint], scatter: f64) -> Option<f64> {
    let best_of = |s: f64| {
        grid.iter()
            .filter(|point| point.s == s)
            .map(|point| point.mean_err)
            .fold(f64::INFINITY, f64::min)
    };
    let mut scores = GRID_S.map(|s| (best_of(s), s));
    scores.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Two standard deviations of a difference.
    (scores[1].0 - scores[0].0 > 2.0 * std::f64::consts::SQRT_2 * scatter).then_some(scores[0].1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn s_is_named_only_if_it_wins_by_more_than_the_scatter() {
        let grid =
            [(1.75, 9.0), (1.0, 8.0), (1.0, 12.0), (0.25, 5.0)].map(|(s, mean_err)| GridPoint {
                s,
                ratio: 50.0,
                mean_err,
                settled: true,
            });
        assert_eq!(clearly_best_s(&grid, 1.0), Some(0.25));
        assert_eq!(clearly_best_s(&grid, 1.1), None);
    }
}
