//! Runs of the inferred model from the measured cells, and how they compare with the data.

use serde::{Deserialize, Serialize};

use super::parameters::Parameters;
use super::report::{Check, Comparison, Share, Verdict};
use super::{DIAMETER, Picture, Problem};
use crate::engine::{Point, Simulation, for_each_pair};
use crate::measure::points::scaled;
use crate::measure::radial::nearest_distances;
use crate::measure::statistics::{mean, median, variance};
use crate::model::{CONTACT, Error, Scenario, Start};

/// A run lasts an hour, in which a packed cell forgets its place among its neighbours many times over.
const RUN_SECONDS: u32 = 3600;
/// It goes in legs, which are short if the picture is cut.
const LEG_SECONDS: u32 = 600;
const CUT_LEG_SECONDS: u32 = 60;

/// Nearest distances are counted in so many bins to a spacing, up to [`FARTHEST_NEAREST`] spacings.
const NEAREST_BINS: usize = 200;
const FARTHEST_NEAREST: usize = 3;
/// A report joins so many of those bins into one.
const JOINED: usize = 20;
/// The radial distribution has so many bins, each an eighth of a spacing wide.
const RINGS: usize = 32;
const RING_WIDTH: f64 = 0.125;

/// The greatest distances at which the model describes the cells, and does so roughly.
const NEAREST_LIMITS: [f64; 2] = [0.1, 0.2];
const RADIAL_LIMITS: [f64; 2] = [0.1, 0.2];
const UNLIKE_LIMITS: [f64; 2] = [0.04, 0.1];

/// What is compared, counted about the cells that are far enough from every cut.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Measures {
    /// For each type, its cells by their nearest distance. The last bin has all that are farther.
    nearest: Vec<Vec<u32>>,
    rings: Vec<u32>,
    /// Between like cells, and between unlike ones.
    contacts: [u32; 2],
    /// The cells of the first picture at the end of the first run.
    pub(super) cells: Vec<Point>,
}

impl Measures {
    fn new(types: usize) -> Self {
        Self {
            nearest: vec![vec![0; FARTHEST_NEAREST * NEAREST_BINS + 1]; types],
            rings: vec![0; RINGS],
            contacts: [0; 2],
            cells: Vec::new(),
        }
    }

    /// Counts the cells of a picture at these `points`.
    fn add(&mut self, problem: &Problem, picture: &Picture, points: &[Point], diameter: f64) {
        let is_inside = |&at: &Point| picture.window.depth(at) > problem.margin();
        let is_inside: Vec<bool> = points.iter().map(is_inside).collect();
        let nearest = nearest_distances(points, FARTHEST_NEAREST as f64);
        for cell in (0..points.len()).filter(|&cell| is_inside[cell]) {
            let bin = (nearest[cell] * NEAREST_BINS as f64) as usize;
            self.nearest[usize::from(picture.kinds[cell])]
                [bin.min(FARTHEST_NEAREST * NEAREST_BINS)] += 1;
        }
        for_each_pair(points, RINGS as f64 * RING_WIDTH, |i, j, r2| {
            let (r, ends) = (r2.sqrt(), u32::from(is_inside[i]) + u32::from(is_inside[j]));
            self.rings[((r / RING_WIDTH) as usize).min(RINGS - 1)] += ends;
            if r < CONTACT * diameter {
                self.contacts[usize::from(picture.kinds[i] != picture.kinds[j])] += ends;
            }
        });
    }

    fn counts(&self) -> impl Iterator<Item = f64> {
        self.nearest
            .iter()
            .map(|bins| f64::from(bins.iter().sum::<u32>()))
    }

    /// The share of the cells of these `types` in each bin.
    fn nearest_shares(&self, types: std::ops::Range<usize>) -> Vec<f64> {
        let rows = &self.nearest[types];
        let cells = f64::from(rows.iter().flatten().sum::<u32>().max(1));
        let bin = |bin: usize| f64::from(rows.iter().map(|row| row[bin]).sum::<u32>()) / cells;
        (0..rows[0].len()).map(bin).collect()
    }

    /// The density of other cells in each ring, up to a constant.
    fn densities(&self) -> Vec<f64> {
        let cells = self.counts().sum::<f64>().max(1.0);
        let density =
            |(ring, &count): (usize, &u32)| f64::from(count) / cells / (2 * ring + 1) as f64;
        self.rings.iter().enumerate().map(density).collect()
    }

    fn unlike_share(&self) -> f64 {
        let [like, unlike] = self.contacts.map(f64::from);
        unlike / (like + unlike).max(1.0)
    }
}

impl Problem {
    /// Large tables scatter less, and cost more.
    pub(super) fn run_count(&self) -> u64 {
        (200_000 / self.cell_count() as u64).clamp(3, 8)
    }

    /// The cells of a picture, at these positions in µm, under a model.
    pub(super) fn scenario(
        &self,
        model: &Parameters,
        picture: &Picture,
        positions: &[Point],
    ) -> Scenario {
        let mut scenario = self.model(model);
        for (index, kind) in (0..).zip(&mut scenario.types) {
            kind.count = picture.kinds.iter().filter(|&&own| own == index).count();
        }
        scenario.start = Start::cells(positions, &picture.kinds);
        scenario
    }

    /// Where the cells of a picture are after a run, in spacings.
    ///
    /// Those along a cut stand in for the unseen tissue, and go back to their measured places before each leg.
    /// Otherwise the cut would act as a rim. A free row lies between them and the cells that are compared.
    fn moved(&self, picture: &Picture, model: &Parameters, seed: u64) -> Result<Vec<Point>, Error> {
        let start = scaled(&picture.points, model.zoom());
        let band = self.margin() - self.likely_diameter();
        let is_held = |&cell: &usize| picture.window.depth(picture.points[cell]) < band;
        let held: Vec<usize> = (0..start.len()).filter(is_held).collect();
        let leg = if held.is_empty() {
            LEG_SECONDS
        } else {
            CUT_LEG_SECONDS
        };
        let mut cells = start.clone();
        for _ in 0..RUN_SECONDS / leg {
            held.iter().for_each(|&cell| cells[cell] = start[cell]);
            let mut simulation = Simulation::new(&Scenario {
                seed,
                ..self.scenario(model, picture, &cells)
            })?;
            simulation.advance(leg.into())?;
            cells.copy_from_slice(simulation.positions());
            // A tissue that has collapsed has shown enough, and would be ever slower to run.
            if median(nearest_distances(&cells, DIAMETER / 2.0)).is_finite() {
                break;
            }
        }
        Ok(scaled(&cells, 1.0 / model.zoom()))
    }

    pub(super) fn run(&self, model: &Parameters, seed: u64) -> Result<Measures, Error> {
        let mut measures = Measures::new(self.types.len());
        for (index, picture) in self.pictures.iter().enumerate() {
            let end = self.moved(picture, model, seed)?;
            measures.add(self, picture, &end, model.diameter());
            if (index, seed) == (0, 1) {
                measures.cells = end;
            }
        }
        Ok(measures)
    }

    pub(super) fn check(&self, model: &Parameters, runs: &[&Measures]) -> Check {
        let types = self.types.len();
        let mut data = Measures::new(types);
        for picture in &self.pictures {
            data.add(self, picture, &picture.points, model.diameter());
        }
        let of_runs = |measure: &dyn Fn(&Measures) -> Vec<f64>| {
            runs.iter().map(|run| measure(run)).collect::<Vec<_>>()
        };
        let nearest = |types: std::ops::Range<usize>| {
            let shares = |measures: &Measures| measures.nearest_shares(types.clone());
            let width = self.spacing / NEAREST_BINS as f64;
            compare(
                shares(&data),
                &of_runs(&shares),
                [JOINED as f64 * width, JOINED as f64],
                kolmogorov_smirnov,
                NEAREST_LIMITS,
            )
        };
        let far = mean(data.densities()[3 * RINGS / 4..].iter().copied());
        let radial = |measures: &Measures| {
            let densities = measures.densities().into_iter();
            densities
                .map(|density| if far > 0.0 { density / far } else { density })
                .collect()
        };
        let cells: f64 = data.counts().sum();
        let unlike = (types > 1).then(|| {
            let runs: Vec<f64> = runs.iter().map(|run| run.unlike_share()).collect();
            let distance = (data.unlike_share() - mean(runs.iter().copied())).abs();
            Share {
                data: data.unlike_share(),
                chance: 1.0
                    - data.counts().map(|count| count * count).sum::<f64>() / (cells * cells),
                verdict: judge(distance, variance(&runs).sqrt(), UNLIKE_LIMITS),
                runs,
            }
        });
        // Runs can also miss a small type because its adhesions are uncertain. An odd one stands out in the data.
        let is_odd = |&kind: &usize| {
            let own = nearest(kind..kind + 1);
            let [alone, all] = [kind..kind + 1, 0..types].map(|some| data.nearest_shares(some));
            own.verdict == Verdict::DoesNotDescribe
                && kolmogorov_smirnov(&alone, &all) > 3.0 * own.scatter
        };
        let has_enough = |&kind: &usize| data.counts().nth(kind) >= Some(super::FEWEST as f64);
        let odd_types = (0..types).filter(has_enough).filter(is_odd);
        let odd_types = odd_types.map(|kind| self.types[kind].clone()).collect();
        Check {
            runs: runs.len(),
            nearest_neighbour: nearest(0..types),
            radial_distribution: compare(
                radial(&data),
                &of_runs(&radial),
                [RING_WIDTH * self.spacing, 1.0],
                area_between,
                RADIAL_LIMITS,
            ),
            unlike_contacts: unlike,
            odd_types,
        }
    }
}

/// The greatest difference between two cumulative distributions.
fn kolmogorov_smirnov(a: &[f64], b: &[f64]) -> f64 {
    let differences = a.iter().zip(b).scan(0.0, |sum: &mut f64, (a, b)| {
        *sum += a - b;
        Some(sum.abs())
    });
    differences.fold(0.0, f64::max)
}

/// The area between two curves, over the mean of the areas under them.
fn area_between(a: &[f64], b: &[f64]) -> f64 {
    let between: f64 = a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum();
    2.0 * between / a.iter().chain(b).sum::<f64>().max(f64::MIN_POSITIVE)
}

fn mean_curve<'a>(curves: impl Iterator<Item = &'a Vec<f64>> + Clone, bins: usize) -> Vec<f64> {
    (0..bins)
        .map(|bin| mean(curves.clone().map(|curve| curve[bin])))
        .collect()
}

fn compare(
    data: Vec<f64>,
    runs: &[Vec<f64>],
    [bin_width, joined]: [f64; 2],
    distance: fn(&[f64], &[f64]) -> f64,
    limits: [f64; 2],
) -> Comparison {
    let from_the_others = |own: usize| {
        let others = runs[..own].iter().chain(&runs[own + 1..]);
        distance(&runs[own], &mean_curve(others, data.len()))
    };
    let scatter = mean((0..runs.len()).map(from_the_others));
    let distance = distance(&data, &mean_curve(runs.iter(), data.len()));
    let join = |curve: &Vec<f64>| -> Vec<f64> {
        (curve
            .chunks_exact(joined as usize)
            .map(|bins| bins.iter().sum()))
        .collect()
    };
    let (data, runs) = (join(&data), runs.iter().map(join).collect::<Vec<_>>());
    let extreme = |pick: fn(f64, f64) -> f64| {
        let of_bin = |bin: usize| runs.iter().map(|run| run[bin]).fold(runs[0][bin], pick);
        (0..data.len()).map(of_bin).collect()
    };
    Comparison {
        bin_width,
        model: mean_curve(runs.iter(), data.len()),
        low: extreme(f64::min),
        high: extreme(f64::max),
        data,
        distance,
        scatter,
        verdict: judge(distance, scatter, limits),
    }
}

/// With many cells any real difference stands out from the scatter, so it is judged by its size, to which the
/// scatter adds as an independent error. With few, it must also be two or three times the scatter.
fn judge(distance: f64, scatter: f64, limits: [f64; 2]) -> Verdict {
    let is_within =
        |limit: f64, times: f64| distance <= libm::hypot(limit, scatter).max(times * scatter);
    match [is_within(limits[0], 2.0), is_within(limits[1], 3.0)] {
        [true, _] => Verdict::Describes,
        [_, true] => Verdict::Roughly,
        _ => Verdict::DoesNotDescribe,
    }
}

impl Check {
    pub(super) fn verdict(&self) -> Verdict {
        let unlike = self.unlike_contacts.iter().map(|share| share.verdict);
        let odd = self.odd_types.first().map(|_| Verdict::DoesNotDescribe);
        (unlike.chain(odd)).fold(
            self.nearest_neighbour
                .verdict
                .max(self.radial_distribution.verdict),
            Verdict::max,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_counts_if_it_is_large_and_beyond_chance() {
        use Verdict::{Describes, DoesNotDescribe, Roughly};
        let verdicts = |scatter| [0.09, 0.15, 0.25, 0.35].map(|d| judge(d, scatter, [0.1, 0.2]));
        assert_eq!(
            verdicts(0.001),
            [Describes, Roughly, DoesNotDescribe, DoesNotDescribe]
        );
        assert_eq!(
            verdicts(0.1),
            [Describes, Describes, Roughly, DoesNotDescribe]
        );
    }

    #[test]
    fn distances_by_hand() {
        let (a, b) = ([0.5, 0.25, 0.25], [0.25, 0.125, 0.625]);
        assert_eq!(kolmogorov_smirnov(&a, &b), 0.375);
        assert_eq!(area_between(&a, &b), 0.75);
    }
}
