//! The work of an inference, as batches of independent jobs.

use serde::{Deserialize, Serialize};

use super::check::Measures;
use super::estimate::Estimate;
use super::model::Model;
use super::report::Inference;
use super::screen::Obstacle;
use super::{DIAMETERS, InferError, Problem};
use crate::engine::Random;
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
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Answer {
    Estimate(Box<Estimate>),
    /// In place of an estimate.
    Singular,
    Run(Measures),
}

/// The answers so far, by their kind.
#[derive(Default)]
pub(super) struct Findings<'a> {
    pub estimate: Option<&'a Estimate>,
    is_singular: bool,
    pub runs: Vec<&'a Measures>,
}

impl<'a> Findings<'a> {
    pub fn of(answers: &'a [Answer]) -> Self {
        let mut found = Self::default();
        for answer in answers {
            match answer {
                Answer::Estimate(estimate) => found.estimate = Some(estimate),
                Answer::Singular => found.is_singular = true,
                Answer::Run(measures) => found.runs.push(measures),
            }
        }
        found
    }
}

impl Study for Problem {
    type Job = Job;
    type Answer = Answer;
    type Finding = Inference;
    type Error = InferError;

    fn next(&self, answers: &[Answer]) -> Result<Option<Batch<Job>>, InferError> {
        let found = Findings::of(answers);
        if self.obstacle(&found).is_some() || !found.runs.is_empty() {
            return Ok(None);
        }
        let Some(estimate) = found.estimate else {
            return Ok(Some(Batch {
                jobs: vec![Job::Estimate],
                doing: Some("Estimating the forces"),
                progress: [0.0, 0.2],
            }));
        };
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
            progress: [0.2, 1.0],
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
        })
    }

    fn reduce(&self, answers: &[Answer]) -> Result<Inference, InferError> {
        match self.next(answers)? {
            Some(_) => Err(InferError::Answers),
            None => self.finish(&Findings::of(answers)),
        }
    }
}

impl Problem {
    /// What keeps the cells from giving an estimate, as far as is known.
    pub(super) fn obstacle(&self, found: &Findings) -> Option<Obstacle> {
        /// Cells that may be under the first, 0.015 µm²/s for the paper's, may as well be at rest. At the second,
        /// touching nuclei cost under three units of the noise's energy.
        const TEMPERATURES: [f64; 2] = [0.0042, 0.1];
        /// Near the end of the calibration's range, an estimate may be held back by it.
        const MOST_MISSED: f64 = 0.3;
        const MOST_ERROR: f64 = 0.19;
        let singular = found.is_singular.then_some(Obstacle::Singular);
        self.obstacle.or(singular).or_else(|| {
            let (best, [coldest, _]) = (
                found.estimate?.best(),
                found.estimate?.interval(|own| own.temperature),
            );
            let has_size = (DIAMETERS[0]..DIAMETERS[1]).contains(&best.diameter);
            let [_, most_missed] = found.estimate?.interval(|own| own.missed);
            if most_missed > MOST_MISSED || best.error > MOST_ERROR {
                Some(Obstacle::Damaged)
            } else if coldest < TEMPERATURES[0] && best.temperature < 2.5 * TEMPERATURES[0] {
                Some(Obstacle::AtRest)
            } else {
                (!(has_size && best.temperature < TEMPERATURES[1])).then_some(Obstacle::NoSize)
            }
        })
    }
}
