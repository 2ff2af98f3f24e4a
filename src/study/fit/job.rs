//! The runs of a fit. Each is scored against the data on its own.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::packing::Packing;
use super::{DIAMETER, Problem};
use crate::engine::{Point, Random, Simulation};
use crate::measure::assignment::mean_err;
use crate::measure::points::{centred, gyration_radius, scaled};
use crate::measure::radial::nearest_distances;
use crate::scenario::{Error, Start};

/// The paper's grid. At another reach its ratios keep their distance from `F*`.
pub(super) const GRID_S: [f64; 3] = [1.75, 1.0, 0.25];
const GRID_RATIOS: [f64; 3] = [50.0, 75.0, 100.0];

/// `F*` over the ratio, for the runs of the scan. Packing changes about evenly with it.
const SCAN: [f64; 10] = [0.96, 0.88, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.19, 0.07];

/// How long a run to equilibrium is waited for, in seconds.
const TIME_CAP: f64 = 500.0 * 3600.0;

/// How a model colony begins. Nobody knows how the measured one did, so the scan tries them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Origin {
    /// A shaken lattice; also the one start of the paper's grid.
    Lattice,
    /// At random, at nearly twice the final density.
    Crowded,
    /// At random, at about the final density.
    Random,
    /// At random with a gap, at two thirds of the final density, which leaves holes.
    Loose,
}

impl Origin {
    pub(super) const ALL: [Self; 4] = [Self::Lattice, Self::Crowded, Self::Random, Self::Loose];
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Job {
    /// To equilibrium from the lattice, keeping the cells: the paper's grid, and the estimate.
    Settle { s: f64, ratio: f64 },
    Scan {
        origin: Origin,
        ratio: f64,
        seed: u32,
    },
    /// No model: a perfect lattice as wide as the data.
    LatticeBaseline,
    /// No model: points at random in a disc as wide as the data.
    RandomBaseline { seed: u32 },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Run {
    pub job: Job,
    pub(super) mean_err: f64,
    pub(super) packing: Packing,
    pub(super) settled: bool,
    /// If no nuclei met, the run is the same at any s.
    nuclei_met: bool,
    /// Centred. Only [`Job::Settle`] keeps them.
    pub(super) positions: Vec<Point>,
}

/// The cells that a job ends with.
struct End {
    positions: Vec<Point>,
    settled: bool,
    nuclei_met: bool,
}

/// The run of this job, or one that differs only in an s that had no effect.
fn answer(runs: &[Run], job: Job) -> Option<&Run> {
    runs.iter().find(|run| match (run.job, job) {
        (Job::Settle { ratio: own, .. }, Job::Settle { ratio, .. }) if !run.nuclei_met => {
            own == ratio
        }
        _ => run.job == job,
    })
}

impl Problem {
    /// Every job that waits for no other, the slowest first.
    pub(super) fn jobs(&self) -> Vec<Job> {
        let scan = SCAN
            .iter()
            .flat_map(|share| Origin::ALL.map(|origin| (origin, self.critical_ratio() / share)));
        let scan = scan.zip(1001..).map(|((origin, ratio), seed)| Job::Scan {
            origin,
            ratio,
            seed,
        });
        let random = (2001..=2003).map(|seed| Job::RandomBaseline { seed });
        (self
            .grid_ratios()
            .map(|ratio| Job::Settle { s: 1.0, ratio })
            .into_iter())
        .chain(scan)
        .chain(random)
        .chain([Job::LatticeBaseline])
        .collect()
    }

    fn grid_ratios(&self) -> [f64; 3] {
        GRID_RATIOS.map(|ratio| ratio * self.stretch())
    }

    /// The jobs of the grid that the `runs` at s = 1 do not answer already.
    pub(super) fn rest_of_grid(&self, runs: &[Run]) -> Vec<Job> {
        let jobs = self.grid_jobs();
        jobs.filter(|&job| answer(runs, job).is_none()).collect()
    }

    /// A run for every point of the grid.
    pub(super) fn grid(&self, runs: &[Run]) -> Option<Vec<Run>> {
        let jobs = self.grid_jobs();
        jobs.map(|job| {
            Some(Run {
                job,
                ..answer(runs, job)?.clone()
            })
        })
        .collect()
    }

    fn grid_jobs(&self) -> impl Iterator<Item = Job> {
        let ratios = self.grid_ratios();
        GRID_S
            .into_iter()
            .flat_map(move |s| ratios.map(|ratio| Job::Settle { s, ratio }))
    }

    pub(super) fn score(&self, job: Job) -> Result<Run, Error> {
        let as_wide_as_data = |points: Vec<Point>| {
            let points = centred(&points);
            let factor = gyration_radius(&self.points) / gyration_radius(&points);
            End {
                positions: scaled(&points, factor),
                settled: true,
                nuclei_met: false,
            }
        };
        let end = match job {
            Job::Settle { s, ratio } => {
                self.simulate(s, ratio, self.start(Origin::Lattice, 1000)?, TIME_CAP)?
            }
            Job::Scan {
                origin,
                ratio,
                seed,
            } => self.simulate(1.0, ratio, self.start(origin, seed)?, self.scan_seconds())?,
            Job::LatticeBaseline => {
                as_wide_as_data(self.place(Start::Lattice { spacing: DIAMETER }, 0)?)
            }
            Job::RandomBaseline { seed } => as_wide_as_data(self.start(Origin::Random, seed)?),
        };
        Ok(Run {
            job,
            mean_err: mean_err(&self.points, &end.positions),
            packing: Packing::total(&Packing::by_cell(&end.positions, self.model_reach())),
            settled: end.settled,
            nuclei_met: end.nuclei_met,
            positions: match job {
                Job::Settle { .. } => centred(&end.positions),
                _ => Vec::new(),
            },
        })
    }

    /// The share of the measured cells whose nucleus overlaps another.
    pub(super) fn overlapping_share(&self) -> f64 {
        let nearest = nearest_distances(&self.points, DIAMETER / 2.0);
        nearest.iter().filter(|r| r.is_finite()).count() as f64 / nearest.len() as f64
    }

    /// A colony can creep for days, but its forces are in balance long before: within 8 h for 500
    /// cells, and later for more.
    fn scan_seconds(&self) -> f64 {
        8.0 * 3600.0 * (self.points.len() as f64 / 500.0).sqrt().max(1.0)
    }

    fn simulate(&self, s: f64, ratio: f64, start: Vec<Point>, deadline: f64) -> Result<End, Error> {
        let start = Start::cells(&start, &vec![0; start.len()]);
        let mut simulation = Simulation::new(&self.scenario(s, ratio, start))?;
        let settled = simulation.settle_by(deadline)?;
        Ok(End {
            positions: simulation.positions().to_vec(),
            settled,
            nuclei_met: simulation.have_nuclei_met(),
        })
    }

    fn start(&self, origin: Origin, seed: u32) -> Result<Vec<Point>, Error> {
        let root = (self.points.len() as f64).sqrt();
        let disc = |radius: f64, min_gap| {
            self.place(
                Start::Disc {
                    radius: radius * root,
                    min_gap,
                },
                seed,
            )
        };
        match origin {
            Origin::Crowded => disc(8.0, 0.0),
            Origin::Random => disc(10.5, 0.0),
            Origin::Loose => disc(11.5, 15.0),
            Origin::Lattice => {
                // s acts only where nuclei overlap. If they do in the data, let them at the start.
                let shake = DIAMETER
                    * if self.overlapping_share() > 0.05 {
                        1.0
                    } else {
                        0.2
                    };
                let mut random = Random::new(seed.into());
                let sites = self.place(Start::Lattice { spacing: DIAMETER }, seed)?;
                let shaken = |[x, y]: Point| {
                    let [dx, dy] = random.in_disc();
                    [x + shake * dx, y + shake * dy]
                };
                Ok(sites.into_iter().map(shaken).collect())
            }
        }
    }

    fn place(&self, start: Start, seed: u32) -> Result<Vec<Point>, Error> {
        let mut scenario = self.scenario(1.0, self.critical_ratio(), start);
        scenario.seed = seed.into();
        Ok(Simulation::new(&scenario)?.positions().to_vec())
    }
}
