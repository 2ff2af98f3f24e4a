//! The work of an inference, as batches of independent jobs.

use serde::{Deserialize, Serialize};

use super::check::Measures;
use super::estimate::{Candidate, Estimate, LEEWAY};
use super::parameters::{NOISES, Parameters};
use super::screen::Obstacle;
use super::{DIAMETERS, InferError, Problem};

/// The diameters of the scan, in spacings. The search can reach any between them.
const SCAN: [f64; 11] = [
    0.48, 0.6, 0.72, 0.84, 0.95, 1.04, 1.12, 1.2, 1.3, 1.45, 1.65,
];
const _: () = assert!(SCAN[0] / LEEWAY >= DIAMETERS[0] && SCAN[10] * LEEWAY <= DIAMETERS[1]);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Job {
    Scan { diameter: f64 },
    Search { start: Parameters },
    Run { model: Parameters, seed: u64 },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Answer {
    Scan(Candidate),
    Search(Estimate),
    Run(Measures),
}

/// Jobs that wait for no other.
pub(crate) struct Batch {
    pub jobs: Vec<Job>,
    pub doing: &'static str,
    /// The share of all the work that is done before and after it, roughly.
    pub progress: [f64; 2],
}

/// The answers so far, by their kind.
#[derive(Default)]
pub(super) struct Findings<'a> {
    best: Option<&'a Candidate>,
    pub estimate: Option<&'a Estimate>,
    pub runs: Vec<&'a Measures>,
}

impl<'a> Findings<'a> {
    pub fn of(answers: &'a [Answer]) -> Self {
        let mut found = Self::default();
        for answer in answers {
            match answer {
                Answer::Scan(candidate) => {
                    let better = found.best.filter(|best| best.loss <= candidate.loss);
                    found.best = better.or(Some(candidate));
                }
                Answer::Search(estimate) => found.estimate = Some(estimate),
                Answer::Run(measures) => found.runs.push(measures),
            }
        }
        found
    }
}

impl Problem {
    /// The jobs that follow these `answers` to all earlier ones, in order; `None` at the end.
    pub fn next(&self, answers: &[Answer]) -> Option<Batch> {
        let found = Findings::of(answers);
        if self.obstacle(&found).is_some() || !found.runs.is_empty() {
            return None;
        }
        let (jobs, doing, progress) = if let Some(estimate) = found.estimate {
            let run = |seed| Job::Run {
                model: estimate.parameters.clone(),
                seed,
            };
            let runs = (1..=self.run_count()).map(run);
            (
                runs.collect(),
                "Checking the answer by running it",
                [0.7, 1.0],
            )
        } else if let Some(best) = found.best {
            let start = best.parameters.clone();
            (
                vec![Job::Search { start }],
                "Estimating the forces",
                [0.3, 0.7],
            )
        } else {
            let diameters = self.diameter().map_or(SCAN.to_vec(), |given| vec![given]);
            let scans = diameters.into_iter().map(|diameter| Job::Scan { diameter });
            (scans.collect(), "Trying diameters", [0.0, 0.3])
        };
        Some(Batch {
            jobs,
            doing,
            progress,
        })
    }

    pub fn answer(&self, job: Job) -> Result<Answer, InferError> {
        Ok(match job {
            Job::Scan { diameter } => Answer::Scan(self.scan(diameter)),
            Job::Search { start } => Answer::Search(self.search(start)),
            Job::Run { model, seed } => Answer::Run(self.run(&model, seed)?),
        })
    }

    /// What keeps the cells from giving an estimate, as far as is known.
    pub(super) fn obstacle(&self, found: &Findings) -> Option<Obstacle> {
        /// An estimate within this factor of the end of a range has been stopped by it.
        const NEAR: f64 = 1.02;
        let is_within =
            |value: f64, [low, high]: [f64; 2]| [value > NEAR * low, NEAR * value < high];
        self.obstacle.or_else(|| {
            let best = &found.estimate?.parameters;
            let range = [SCAN[0] / LEEWAY, SCAN[SCAN.len() - 1] * LEEWAY];
            let has_size =
                self.diameter().is_some() || is_within(best.diameter(), range) == [true; 2];
            match is_within(best.noise(), NOISES) {
                [false, _] if best.diameter() < 1.0 => Some(Obstacle::HardDiscs),
                [false, _] => Some(Obstacle::AtRest),
                [_, is_cool] => (!(is_cool && has_size)).then_some(Obstacle::NoSize),
            }
        })
    }
}
