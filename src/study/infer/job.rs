//! The work of an inference, as batches of independent jobs.

use serde::{Deserialize, Serialize};

use super::check::Measures;
use super::clock::Paced;
use super::estimate::Estimate;
use super::model::Model;
use super::report::{Inference, Verdict};
use super::screen::Obstacle;
use super::{DIAMETERS, InferError, Problem};
use crate::engine::Random;
use crate::scenario::Scenario;
use crate::study::{Batch, Study};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Job {
    Estimate,
    /// Contacts are counted for cells of `diameter`.
    Run {
        model: Model,
        diameter: f64,
        seed: u64,
    },
    /// As for [`Problem::pace`].
    Pace {
        model: Model,
        most_error: f64,
        doubt: bool,
        seed: u64,
    },
    /// As for [`Problem::boost`].
    Boost {
        scenario: Box<Scenario>,
        diameter: f64,
        most_error: f64,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Answer {
    Estimate(Box<Estimate>),
    /// In place of an estimate.
    Singular,
    Run(Measures),
    Pace(Option<Paced>),
}

impl Answer {
    pub(super) fn measures(&self) -> Option<&Measures> {
        match self {
            Self::Run(measures) => Some(measures),
            _ => None,
        }
    }
}

impl Study for Problem {
    type Job = Job;
    type Answer = Answer;
    type Finding = Inference;
    type Error = InferError;

    fn next(&self, answers: &[Answer]) -> Result<Option<Batch<Job>>, InferError> {
        if self.obstacle(answers).is_some() {
            return Ok(None);
        }
        let [estimated, checked] = if self.lapse.is_some() {
            [0.1, 0.3]
        } else {
            [0.2, 1.0]
        };
        let [Answer::Estimate(estimate), runs @ ..] = answers else {
            return match answers {
                [] => Ok(Some(Batch {
                    jobs: vec![Job::Estimate],
                    doing: Some("Estimating the forces"),
                    progress: [0.0, estimated],
                })),
                _ => Err(InferError::Answers),
            };
        };
        if !runs.is_empty() {
            let jobs = self.jobs_after_check(estimate, runs);
            return Ok((!jobs.is_empty()).then_some(Batch {
                jobs,
                doing: Some("Finding the pace"),
                progress: [checked, 1.0],
            }));
        }
        // The first run has the best model. The others have some that the intervals allow.
        let (best, mut random) = (estimate.best(), Random::new(0));
        let run = |seed| Job::Run {
            model: self.spaced(match seed {
                1 => best.clone(),
                _ => estimate.drawn(&mut random),
            }),
            diameter: best.diameter,
            seed,
        };
        Ok(Some(Batch {
            jobs: (1..=self.run_count()).map(run).collect(),
            doing: Some("Checking the answer by running it"),
            progress: [estimated, checked],
        }))
    }

    fn run(&self, job: Job) -> Result<Answer, InferError> {
        Ok(match job {
            Job::Estimate => {
                (self.estimate().map(Box::new)).map_or(Answer::Singular, Answer::Estimate)
            }
            Job::Run {
                model,
                diameter,
                seed,
            } => Answer::Run(self.measure_run(&model, diameter, seed)),
            Job::Pace {
                model,
                most_error,
                doubt,
                seed,
            } => Answer::Pace(self.pace(&model, most_error, doubt, seed)),
            Job::Boost {
                scenario,
                diameter,
                most_error,
            } => Answer::Pace(self.boost(&scenario, diameter, most_error)),
        })
    }

    fn reduce(&self, answers: &[Answer]) -> Result<Inference, InferError> {
        match self.next(answers)? {
            Some(_) => Err(InferError::Answers),
            None => self.finish(answers),
        }
    }
}

impl Problem {
    /// Only forces that describe the pictures are given a clock.
    fn jobs_after_check(&self, estimate: &Estimate, runs: &[Answer]) -> Vec<Job> {
        let runs: Option<Vec<_>> = runs.iter().map(Answer::measures).collect();
        let is_described = |runs: &Vec<&Measures>| {
            self.check(estimate.best().diameter, runs).verdict() != Verdict::DoesNotDescribe
        };
        match self.lapse.as_ref().and(runs).filter(is_described) {
            Some(_) => self.pacing_jobs(estimate),
            None => Vec::new(),
        }
    }

    /// What keeps the cells from giving an estimate, as far as is known.
    pub(super) fn obstacle(&self, answers: &[Answer]) -> Option<Obstacle> {
        /// At this, touching nuclei cost under three units of the noise's energy.
        const HOTTEST: f64 = 0.1;
        /// Near the end of the calibration's range, an estimate may be held back by it.
        const MOST_MISSED: f64 = 0.3;
        const MOST_ERROR: f64 = 0.19;
        const MOST_ERROR_Z: f64 = 0.23;
        const MOST_STRETCH: f64 = 1.35;
        let estimate = match answers {
            _ if self.obstacle.is_some() => return self.obstacle,
            [Answer::Singular, ..] => return Some(Obstacle::Singular),
            [Answer::Estimate(estimate), ..] => estimate,
            _ => return None,
        };
        let best = estimate.best();
        let [coldest, _] = estimate.interval(|own| own.temperature);
        let [_, most_missed] = estimate.interval(|own| own.missed);
        // Cells that may be under this, 0.015 or 0.01 µm²/s for the paper's, may as well be at rest.
        let calm = self.dimensions.pick(0.0042, 0.0028);
        let has_size = (DIAMETERS[0]..DIAMETERS[1]).contains(&best.diameter);
        if best.stretch.max(1.0 / best.stretch) > MOST_STRETCH {
            Some(Obstacle::Stretched(best.stretch))
        } else if most_missed > MOST_MISSED
            || best.error > MOST_ERROR
            || best.error_z > MOST_ERROR_Z
        {
            Some(Obstacle::Damaged)
        } else if coldest < calm && best.temperature < 2.5 * calm {
            Some(Obstacle::AtRest)
        } else {
            (!(has_size && best.temperature < HOTTEST)).then_some(Obstacle::NoSize)
        }
    }
}
