//! What is measured in each replicate.

use serde::{Deserialize, Serialize};

use super::report::Quantity;
use super::segregation::Segregation;
use super::statistics::Measured;
use super::{Assumptions, Data, Frame, InferError, Problem, Step, Study};
use crate::measure::statistics::mean;
use crate::study::infer::contrasts::Z_95;
use crate::study::infer::job::Job;
use crate::study::infer::model::{Model, entry};

/// Pictures scatter by at least this share of the standard error that each is given. The rest of that error is the same
/// in all pictures of one kind.
const OWN_ERROR: f64 = 0.6;

#[derive(Serialize, Deserialize)]
pub(super) struct Replicate {
    pub name: String,
    pub frames: Vec<String>,
    pub problem: Problem,
    pub segregation: Option<Segregation>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Forces {
    pub(super) model: Model,
    /// As strengths, for each quantity of the whole experiment.
    pub(super) measured: Vec<Option<Measured>>,
}

impl Replicate {
    pub fn new(name: String, mut data: Data, assumed: &Assumptions) -> Result<Self, InferError> {
        let problem = Problem::new(data.clone(), assumed)?;
        data.frames.iter_mut().for_each(Frame::drop_repeats);
        Ok(Self {
            name,
            segregation: Segregation::of(&data.frames, data.types.len()),
            frames: data.source.frames,
            problem,
        })
    }

    /// Its forces at this `reach`, or why it has none. The model has been checked against the frames that are `pooled`.
    pub fn forces(
        &self,
        reach: f64,
        pooled: &Problem,
        types: &[String],
    ) -> Result<Result<Forces, String>, InferError> {
        let mut problem = self.problem.clone();
        problem.assumed.reach = Some(reach);
        let mut steps = Vec::new();
        if problem.obstacle(&steps).is_none() {
            steps.push(problem.run(Job::Estimate)?);
        }
        let is_checked = |frame| pooled.source.frames.contains(frame);
        if problem.obstacle(&steps).is_some() || !problem.source.frames.iter().all(is_checked) {
            steps = problem.solved(steps)?;
            let report = problem.reduce(&steps)?.report;
            if !report.is_described() {
                return Ok(Err(report.reason));
            }
        }
        let Some(Step::Estimate(estimate)) = steps.first() else {
            return Err(InferError::Answers);
        };
        let model = estimate.best();
        let measured = |quantity: Quantity| {
            let place = |kind: usize| problem.types.iter().position(|own| *own == types[kind]);
            let [p, q] = quantity.types()?;
            let [p, q] = [place(p)?, place(q)?];
            let terms = match quantity {
                Quantity::Preference(_) => &[(p, p, 0.5), (q, q, 0.5), (p, q, -1.0)][..],
                _ => &[(p, q, 1.0)][..],
            };
            let sum = estimate.sum(terms);
            let [low, high] = estimate.interval_of(sum, |_| 1.0);
            (terms.iter().all(|&(p, q, _)| estimate.knows(p, q))).then(|| Measured {
                value: terms
                    .iter()
                    .map(|&(p, q, weight)| weight * model.strengths[entry(p, q)])
                    .sum(),
                error: OWN_ERROR * (high - low) / (2.0 * Z_95),
            })
        };
        Ok(Ok(Forces {
            measured: Quantity::all(types.len()).map(measured).collect(),
            model,
        }))
    }
}

impl Forces {
    /// How far the imaging alone could set a strength of two conditions apart, which is `measured` so in each.
    ///
    /// The estimates allow for the imaging, but lean more on their prior where it is worse or shows fewer cells. No
    /// number of replicates averages that out.
    pub(super) fn allowance(both: [&[&Self]; 2], measured: [&[Measured]; 2]) -> f64 {
        /// An estimate leans towards the prior by up to so many times its variance.
        const LEANING: f64 = 8.0;
        /// It is off by up to this, for each unit of the missed share and of the error of position.
        const OF_DAMAGE: [f64; 2] = [0.1, 0.2];
        let variance = |own: &Measured| (own.error / OWN_ERROR).powi(2);
        let [a, b] = measured.map(|own| mean(own.iter().map(variance)));
        let gap = |of: fn(&Model) -> f64| {
            let [a, b] = both.map(|own| mean(own.iter().map(|own| of(&own.model))));
            b - a
        };
        let errors = libm::hypot(gap(|own| own.error), gap(|own| own.error_z));
        let damage = [gap(|own| own.missed), errors];
        let of_damage = libm::hypot(OF_DAMAGE[0] * damage[0], OF_DAMAGE[1] * damage[1]);
        of_damage.max(LEANING * (b - a).abs())
    }
}
