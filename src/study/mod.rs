//! Studies: work that splits into independent jobs, and the reduction of their answers.
//!
//! A [`Study`] knows nothing of threads or workers. `cli/study.rs` solves any study on all cores, and
//! `www/lab/study.js` does so in the page, through `web/lab/study.rs`.
//!
//! A sweep has no reduction: each of its rows is written as its run ends. So it shares only the command's workers.

pub(crate) mod fit;
pub(crate) mod infer;
pub(crate) mod paper;
pub(crate) mod sweep;

use schemars::JsonSchema;
use serde::{Serialize, de::DeserializeOwned};

/// A study, its jobs and their answers all travel to the page's workers, as JSON.
pub(crate) trait Study: Serialize + DeserializeOwned + Sync {
    type Job: Serialize + DeserializeOwned + Send;
    type Answer: Serialize + DeserializeOwned + Send;
    type Finding;
    /// It ends the study. A failure that the study outlives is an answer.
    type Error: Send;

    /// The jobs that follow these answers to all earlier ones, in order; `None` at the end.
    fn next(&self, answers: &[Self::Answer]) -> Result<Option<Batch<Self::Job>>, Self::Error>;

    fn run(&self, job: Self::Job) -> Result<Self::Answer, Self::Error>;

    /// Sums up the answers to all jobs, in order.
    fn reduce(&self, answers: &[Self::Answer]) -> Result<Self::Finding, Self::Error>;

    /// The command starts the largest jobs first, so that none is left to run alone at the end.
    fn size(_: &Self::Job) -> usize {
        0
    }
}

/// Jobs that wait for no other.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Batch<Job> {
    pub jobs: Vec<Job>,
    /// What they are for, if that says more than their count.
    pub doing: Option<&'static str>,
    /// The share of all the work that is done before and after them, roughly.
    pub progress: [f64; 2],
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(crate) struct Warning {
    /// For scripts: it stays when the wording changes.
    pub kind: &'static str,
    pub text: String,
}

impl Warning {
    /// One for each kind that has a text.
    fn list(all: impl IntoIterator<Item = (&'static str, Option<String>)>) -> Vec<Self> {
        let given = |(kind, text): (_, Option<_>)| Some(Self { kind, text: text? });
        all.into_iter().filter_map(given).collect()
    }

    /// Those that do not repeat a report's `reason`.
    pub fn besides(reason: &str, all: &[Self]) -> Vec<Self> {
        Vec::from_iter(all.iter().filter(|own| own.text != reason).cloned())
    }
}

/// Solves a study, one job after another.
#[cfg(test)]
fn solve<S: Study>(study: &S) -> Result<S::Finding, S::Error> {
    let mut answers = Vec::new();
    while let Some(batch) = study.next(&answers)? {
        for job in batch.jobs {
            answers.push(study.run(job)?);
        }
    }
    study.reduce(&answers)
}
