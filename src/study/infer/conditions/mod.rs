//! A comparison of experimental conditions, with the replicate as the unit.
//!
//! 1. [`Experiment::new`] sorts the cells into conditions and replicates. Frames that show one tissue, as those of a
//!    time `lapse` do, are one replicate. It measures the `segregation` of each.
//! 2. One job for each condition infers its forces from all its frames. Those give the `reach` that all share.
//! 3. One job for each `replicate` estimates its forces at that reach.
//! 4. `finish` takes each condition's difference from the first, by the `statistics` of the replicates.
//!
//! `docs/conditions.md` outlines them.

mod csv;
mod finish;
mod lapse;
mod reach;
mod replicate;
mod report;
mod segregation;
mod statistics;
mod words;

use serde::{Deserialize, Serialize};

use super::job::Answer as Step;
use super::{Assumptions, Data, Frame, InferError, MOST_CELLS, Problem, Source, count};
use crate::measure::statistics::mean;
use crate::study::{Batch, Study};
use reach::Reach;
use replicate::{Forces, Replicate};
pub(crate) use report::{Quantity, Report, Series};

/// What a table hands to a comparison.
pub(crate) struct Design {
    pub data: Data,
    /// For each frame, the share of its cells whose marker leaves their type in doubt.
    pub unsure: Vec<f64>,
    /// Two or more. The others are compared with the first.
    pub conditions: Vec<Group>,
    /// How the replicates are known, as a sentence.
    pub remark: Option<String>,
    /// A column of other conditions, which are not kept apart, as it is quoted.
    pub ignored: Option<String>,
}

impl Design {
    pub const MOST_CONDITIONS: usize = 24;
}

pub(crate) struct Group {
    pub name: String,
    /// The name of each, and the places of its frames in the data.
    pub replicates: Vec<(String, Vec<usize>)>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Experiment {
    source: Source,
    /// Of all conditions together.
    types: Vec<String>,
    conditions: Vec<Condition>,
    remark: Option<String>,
    ignored: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct Condition {
    name: String,
    pooled: Problem,
    replicates: Vec<Replicate>,
    /// Whether some of the table's replicates turned out to show one tissue.
    has_repeats: bool,
    /// The share of its cells whose type is in doubt.
    unsure: f64,
}

impl Data {
    /// The frames at these places, with the types that they have.
    fn part(&self, places: &[usize]) -> Self {
        let mut frames = Vec::from_iter(places.iter().map(|&own| self.frames[own].clone()));
        let has = |kind: &u8| frames.iter().any(|frame| frame.kinds.contains(kind));
        let kinds = Vec::from_iter((0..self.types.len() as u8).filter(has));
        for kind in frames.iter_mut().flat_map(|frame| &mut frame.kinds) {
            *kind = kinds.partition_point(|own| own < kind) as u8;
        }
        let name = |&place: &usize| self.source.frames[place].clone();
        Self {
            source: Source {
                table: self.source.table.clone(),
                frames: places.iter().map(name).collect(),
                unit: self.source.unit.clone(),
                reading: self.source.reading.clone(),
                ..Source::default()
            },
            types: Vec::from_iter(
                kinds
                    .iter()
                    .map(|&own| self.types[usize::from(own)].clone()),
            ),
            frames,
        }
    }
}

impl Experiment {
    pub fn new(design: Design, assumed: &Assumptions) -> Result<Self, InferError> {
        let (rows, mut data) = (count(&design.data.frames), design.data);
        if rows > MOST_CELLS {
            return Err(InferError::TooMany(rows));
        }
        data.settle_dimensions();
        let condition = |Group { name, replicates }| {
            let mut places = Vec::from_iter(replicates.iter().flat_map(|own| own.1.clone()));
            places.sort_unstable();
            let mut all = data.part(&places);
            all.source.reading.condition = Some(name.clone());
            let (pooled, listed) = (Problem::new(all, assumed)?, replicates.len());
            let replicate = |(name, places): (String, Vec<usize>)| {
                Replicate::new(name, data.part(&places), assumed)
            };
            let replicates = lapse::joined(replicates, &data.frames).into_iter();
            Ok(Condition {
                name,
                pooled,
                unsure: mean(places.iter().map(|&own| design.unsure[own])),
                has_repeats: replicates.len() < listed,
                replicates: replicates.map(replicate).collect::<Result<_, _>>()?,
            })
        };
        let conditions = design.conditions.into_iter().map(condition);
        Ok(Self {
            conditions: conditions.collect::<Result<_, InferError>>()?,
            source: data.source,
            types: data.types,
            remark: design.remark,
            ignored: design.ignored,
        })
    }

    /// The report of each condition on its own, from the first of the `answers`.
    fn apart(&self, answers: &[Answer]) -> Result<Vec<super::Report>, InferError> {
        let report =
            |(own, answer): (&Condition, &Answer)| Ok(own.pooled.reduce(answer.steps()?)?.report);
        self.conditions.iter().zip(answers).map(report).collect()
    }

    fn replicate_count(&self) -> usize {
        self.conditions.iter().map(|own| own.replicates.len()).sum()
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Job {
    Condition(usize),
    /// Without a `reach`, the forces of its condition are not compared.
    Replicate {
        condition: usize,
        replicate: usize,
        reach: Option<f64>,
    },
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Answer {
    /// The answers of a whole inference.
    Condition(Vec<Step>),
    /// The error says why it has no forces, unless its whole condition has none.
    Replicate(Result<Forces, Option<String>>),
}

impl Answer {
    fn steps(&self) -> Result<&[Step], InferError> {
        match self {
            Self::Condition(steps) => Ok(steps),
            Self::Replicate(_) => Err(InferError::Answers),
        }
    }
}

impl Problem {
    /// The answers to all its jobs, after these.
    fn solved(&self, mut steps: Vec<Step>) -> Result<Vec<Step>, InferError> {
        while let Some(batch) = self.next(&steps)? {
            for job in batch.jobs {
                steps.push(self.run(job)?);
            }
        }
        Ok(steps)
    }
}

impl Study for Experiment {
    type Job = Job;
    type Answer = Answer;
    type Finding = Report;
    type Error = InferError;

    fn next(&self, answers: &[Answer]) -> Result<Option<Batch<Job>>, InferError> {
        if answers.is_empty() {
            return Ok(Some(Batch {
                jobs: (0..self.conditions.len()).map(Job::Condition).collect(),
                doing: Some("Inferring the forces of each condition"),
                progress: [0.0, 0.7],
            }));
        }
        if answers.len() > self.conditions.len() {
            return Ok(None);
        }
        let (reports, mut jobs) = (self.apart(answers)?, Vec::new());
        let shared = Reach::shared(&reports);
        for (condition, (own, report)) in self.conditions.iter().zip(&reports).enumerate() {
            jobs.extend((0..own.replicates.len()).map(|replicate| Job::Replicate {
                condition,
                replicate,
                reach: shared.and_then(|shared| shared.of(report)),
            }));
        }
        Ok(Some(Batch {
            jobs,
            doing: Some("Measuring each replicate"),
            progress: [0.7, 1.0],
        }))
    }

    fn run(&self, job: Job) -> Result<Answer, InferError> {
        Ok(match job {
            Job::Condition(own) => {
                Answer::Condition(self.conditions[own].pooled.solved(Vec::new())?)
            }
            Job::Replicate { reach: None, .. } => Answer::Replicate(Err(None)),
            Job::Replicate {
                condition,
                replicate,
                reach: Some(reach),
            } => {
                let Condition {
                    pooled, replicates, ..
                } = &self.conditions[condition];
                let forces = replicates[replicate].forces(reach, pooled, &self.types)?;
                Answer::Replicate(forces.map_err(Some))
            }
        })
    }

    fn reduce(&self, answers: &[Answer]) -> Result<Report, InferError> {
        match answers.len() == self.conditions.len() + self.replicate_count() {
            true => self.finish(answers),
            false => Err(InferError::Answers),
        }
    }
}
