//! The ratio of repulsion to adhesion, from the balance of the two.
//!
//! In a colony at rest `Σ r K(r) = 0` over all pairs (the virial theorem): the adhesion times the
//! *pull* equals the repulsion times the *push*, so the ratio is pull over push. The pull can be
//! summed from measured positions. The push cannot, because it comes from overlaps no larger than
//! the error of a position. But it follows from the area per cell, and the scan tells how.

use super::job::{Job, Origin, Run};
use super::packing::Packing;
use super::words::Obstacle;
use super::{FitError, Problem};
use crate::measure::points::scaled;
use crate::measure::statistics::{mean, median, variance};
use crate::scenario::sorted_by;

/// The colony is cut into so many sectors, to see how much the estimate hangs on any part of it.
const SECTORS: usize = 12;
/// Student's t for 95%, at the 11 degrees of freedom of either part of the error.
const T_95: f64 = 2.201;

/// One run of the scan.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub origin: Origin,
    pub ratio: f64,
    pub area: f64,
    pub pull: f64,
    pub mean_err: f64,
}

/// The runs of the scan, by rising ratio.
fn samples(runs: &[Run]) -> Vec<Sample> {
    let sample = |run: &Run| match run.job {
        Job::Scan { origin, ratio, .. } => Some(Sample {
            origin,
            ratio,
            area: run.packing.area_per_cell()?,
            pull: run.packing.pull(),
            mean_err: run.mean_err,
        }),
        _ => None,
    };
    sorted_by(runs.iter().filter_map(sample), |sample| sample.ratio)
}

/// The push at an area per cell, for one ratio of the scan. It is the median of the starts,
/// because just above `F*` a crowded one can stay collapsed.
#[derive(Clone, Copy)]
pub(super) struct Knot {
    pub area: f64,
    pub push: f64,
}

/// Knots by rising area and falling push. A ratio at which chance breaks that order is left out.
fn knots(samples: &[Sample]) -> Vec<Knot> {
    let mut knots: Vec<Knot> = Vec::new();
    for same in samples.chunk_by(|a, b| a.ratio == b.ratio) {
        let knot = Knot {
            area: median(same.iter().map(|sample| sample.area)),
            push: median(same.iter().map(|sample| sample.pull / sample.ratio)),
        };
        let is_beyond = |last: &Knot| knot.area > last.area && knot.push < last.push;
        if knots.last().is_none_or(is_beyond) {
            knots.push(knot);
        }
    }
    knots
}

/// One over the ratio, in which errors are about even: push over pull, with the push read off a
/// line through the knots that goes straight on past their ends.
fn inverse_ratio(knots: &[Knot], area: f64, pull: f64) -> Option<f64> {
    let around = knots.array_windows().find(|[_, b]| area <= b.area);
    let [a, b] = around.or(knots.last_chunk())?;
    let push = a.push + (b.push - a.push) * (area - a.area) / (b.area - a.area);
    (pull > 0.0).then(|| push / pull)
}

/// One over the ratio, with the ends of its 95% interval.
#[derive(Clone, Copy)]
pub(super) struct Inverse {
    pub value: f64,
    /// An end that lies past the range of the scan is no bound, and so is zero or infinite. There is none if the
    /// cells are not the colony at rest that the balance is of.
    pub interval: Option<[f64; 2]>,
    /// How far the value moves if the diameter is 1% off.
    pub per_cent: f64,
}

pub(super) struct Estimate {
    pub inverse: Option<Inverse>,
    /// Why the fit does not apply.
    pub obstacle: Option<Obstacle>,
    /// The least and the greatest ratio of the scan.
    pub range: [f64; 2],
    pub data: Packing,
    pub knots: Vec<Knot>,
    pub samples: Vec<Sample>,
}

impl Estimate {
    pub fn new(problem: &Problem, runs: &[Run]) -> Result<Self, FitError> {
        let samples = samples(runs);
        let (first, last) = samples.first().zip(samples.last()).ok_or(FitError::Runs)?;
        let range = [first.ratio, last.ratio];
        let (least, most) = (1.0 / range[1], 1.0 / range[0]);
        let (knots, sectors) = (knots(&samples), sectors(problem));
        let data = Packing::total(&sectors);
        let of = |packing: Packing| inverse_ratio(&knots, packing.area_per_cell()?, packing.pull());
        // The scan is in diameters, so it serves for cells of any size.
        let at_diameter = |diameter: f64| {
            let points = scaled(&problem.points, problem.diameter / diameter);
            of(Packing::of(&points, problem.model_reach())).unwrap_or(0.0)
        };
        let with_interval = |value: f64| {
            let variance = sampling_variance(&sectors, of) + start_variance(&samples, 1.0 / value);
            let shifts = problem.diameter_interval().map_or([0.0; 2], |ends| {
                ends.map(|diameter| at_diameter(diameter) - value)
            });
            let [down, up] = shifts.map(|shift| (T_95 * T_95 * variance + shift * shift).sqrt());
            let (low, high) = (value - down, value + up);
            Inverse {
                value,
                interval: problem.obstacle.is_none().then_some([
                    if low < least { 0.0 } else { low },
                    if high > most { f64::INFINITY } else { high },
                ]),
                per_cent: (at_diameter(1.01 * problem.diameter) - value).abs(),
            }
        };

        // Past the densest run the pull grows faster than the line says the push does.
        let too_dense = data
            .area_per_cell()
            .is_some_and(|area| area < knots[0].area);
        let value = of(data).unwrap_or(0.0);
        let no_ratio = match problem.obstacle {
            Some(Obstacle::Random) => problem.obstacle,
            _ if too_dense || value > most => Some(Obstacle::TooTight),
            _ => (value < least).then_some(Obstacle::TooLoose),
        };
        Ok(Self {
            inverse: no_ratio.is_none().then(|| with_interval(value)),
            obstacle: problem.obstacle.or(no_ratio),
            range,
            data,
            knots,
            samples,
        })
    }

    pub fn ratio(&self) -> Option<f64> {
        self.inverse.map(|inverse| 1.0 / inverse.value)
    }
}

/// The data's packing in sectors about its centre, with as many cells in each as can be.
fn sectors(problem: &Problem) -> Vec<Packing> {
    let angles = problem.points.iter().map(|&[x, y]| libm::atan2(y, x));
    let cells = Packing::by_cell(&problem.points, problem.model_reach());
    let cells = sorted_by(angles.zip(cells), |cell| cell.0);
    let cells = Vec::from_iter(cells.into_iter().map(|cell| cell.1));
    let edge = |sector: usize| sector * cells.len() / SECTORS;
    let sector = |sector: usize| Packing::total(&cells[edge(sector)..edge(sector + 1)]);
    (0..SECTORS).map(sector).collect()
}

/// The jackknife: how much the estimate moves when one sector is left out.
fn sampling_variance(sectors: &[Packing], estimate: impl Fn(Packing) -> Option<f64>) -> f64 {
    let without = |left_out: usize| {
        Packing::total(sectors[..left_out].iter().chain(&sectors[left_out + 1..]))
    };
    // If nothing touches outside one sector, the rest shows no adhesion at all.
    let values = (0..sectors.len()).map(|sector| estimate(without(sector)).unwrap_or(0.0));
    (sectors.len() - 1) as f64 * variance(values)
}

/// The mean square error of a cross-validation that leaves out one kind of start, over the runs at the three
/// ratios nearest `ratio`.
fn start_variance(samples: &[Sample], ratio: f64) -> f64 {
    let gap = |sample: &&Sample| (1.0 / sample.ratio - 1.0 / ratio).abs();
    let nearest = sorted_by(samples, gap).into_iter();
    let square_error = |held_out: &Sample| {
        let mut others = samples.to_vec();
        others.retain(|sample| sample.origin != held_out.origin);
        let error = inverse_ratio(&knots(&others), held_out.area, held_out.pull).unwrap_or(0.0)
            - 1.0 / held_out.ratio;
        error * error
    };
    mean(nearest.take(3 * Origin::ALL.len()).map(square_error))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_push_is_interpolated_and_continued() {
        let knots =
            [(100.0, 9.0), (200.0, 5.0), (300.0, 3.0)].map(|(area, push)| Knot { area, push });
        let at = |area| inverse_ratio(&knots, area, 2.0);
        assert_eq!(
            [at(50.0), at(150.0), at(250.0), at(500.0)],
            [5.5, 3.5, 2.0, -0.5].map(Some)
        );
        assert_eq!(inverse_ratio(&knots, 150.0, 0.0), None);
    }

    #[test]
    fn the_jackknife_of_a_mean_is_its_squared_standard_error() {
        // Pairs of cells 30, 40 and 50 apart pull with r K(r) / 2 = 11.25, 20 and 18.75 a cell.
        let sectors = [30.0, 40.0, 50.0].map(|r| Packing::of(&[[0.0, 0.0], [r, 0.0]], 60.0));
        let squares = [11.25, 20.0, 18.75].map(|pull: f64| (pull - 50.0 / 3.0).powi(2));
        let sample_variance = squares.iter().sum::<f64>() / 2.0;
        let found = sampling_variance(&sectors, |packing| Some(packing.pull()));
        assert!((found - sample_variance / 3.0).abs() < 1e-9);
    }
}
