//! Solves a study on all cores, and shows its progress.

use std::{cmp::Reverse, collections::BTreeMap, mem, sync::Mutex};

use rayon::iter::{ParallelBridge, ParallelIterator};

use super::progress::{Progress, lock};
use super::signals;
use crate::study::Study;

pub fn solve<S: Study>(study: &S, label: &'static str) -> Result<S::Finding, S::Error> {
    let (progress, mut answers) = (Progress::new(label), Vec::new());
    while let Some(batch) = study.next(&answers)? {
        let ([from, to], before, count) = (batch.progress, answers.len(), batch.jobs.len());
        let show = |done: usize| {
            let runs = format!("{} of {} runs", before + done, before + count);
            let share = from + (to - from) * done as f64 / count as f64;
            progress.set(share, batch.doing.unwrap_or(&runs));
        };
        show(0);
        let mut jobs = Vec::from_iter(batch.jobs.into_iter().enumerate());
        jobs.sort_by_key(|(_, job)| Reverse(S::size(job)));
        let ended = Mutex::new(BTreeMap::new());
        on_all_cores(jobs, |(place, job)| {
            let answer = study.run(job)?;
            let mut ended = lock(&ended);
            ended.insert(place, answer);
            show(ended.len());
            Ok(())
        })?;
        answers.extend(mem::take(&mut *lock(&ended)).into_values());
    }
    study.reduce(&answers)
}

/// Starts the jobs in order. None starts after an error, or after a signal that the command catches.
pub fn on_all_cores<Job: Send, Error: Send>(
    jobs: Vec<Job>,
    work: impl Fn(Job) -> Result<(), Error> + Send + Sync,
) -> Result<(), Error> {
    let jobs = jobs.into_iter().take_while(|_| signals::caught().is_none());
    jobs.par_bridge().try_for_each(work)
}
