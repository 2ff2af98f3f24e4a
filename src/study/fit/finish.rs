//! A fit as a study: its two batches of runs, and its report with the warnings.

use super::estimate::{Estimate, samples};
use super::job::{Job, Run};
use super::report::Fit;
use super::warning::warnings;
use super::{DIAMETER, FitError, Problem};
use crate::engine::Point;
use crate::measure::points::scaled;
use crate::scenario::{Scenario, Start};
use crate::study::{Batch, Study};

impl Study for Problem {
    type Job = Job;
    type Answer = Run;
    type Finding = Fit;
    type Error = FitError;

    /// First [`Self::jobs`]. Then the model at any estimated ratio, and the rest of the grid.
    fn next(&self, runs: &[Run]) -> Result<Option<Batch<Job>>, FitError> {
        let (jobs, progress) = match self.jobs() {
            first if runs.is_empty() => (first, [0.0, 0.95]),
            first if runs.len() > first.len() => return Ok(None),
            _ => {
                let ratio = Estimate::new(self, &samples(runs))?.ratio();
                let settle = ratio.map(|ratio| Job::Settle { s: 1.0, ratio });
                let later = settle.into_iter().chain(self.rest_of_grid(runs));
                (later.collect(), [0.95, 1.0])
            }
        };
        Ok((!jobs.is_empty()).then_some(Batch {
            jobs,
            doing: None,
            progress,
        }))
    }

    fn run(&self, job: Job) -> Result<Run, FitError> {
        Ok(self.score(job)?)
    }

    fn reduce(&self, all: &[Run]) -> Result<Fit, FitError> {
        let jobs = self.jobs();
        let (Some((runs, later)), Some(grid)) = (all.split_at_checked(jobs.len()), self.grid(all))
        else {
            return Err(FitError::Runs);
        };
        if !runs.iter().map(|run| run.job).eq(jobs) {
            return Err(FitError::Runs);
        }
        let estimate = Estimate::new(self, &samples(runs))?;
        // Without a ratio, the model that is shown is the best of the paper's grid.
        let last = match estimate.ratio() {
            Some(_) => later.first(),
            None => grid.iter().min_by(|a, b| a.mean_err.total_cmp(&b.mean_err)),
        };
        let last = last.ok_or(FitError::Runs)?;
        let in_unit = |points: &[Point]| scaled(points, self.scale());
        let (data, model) = (in_unit(&self.points), in_unit(&last.positions));
        let mut report = self.report(&estimate, runs, &grid, last, [&data, &model]);
        report.warnings = warnings(self, &report, &estimate, last.settled);
        Ok(Fit {
            scenario: report.ratio.map(|ratio| self.fitted_scenario(ratio)),
            grid: grid.iter().map(|run| in_unit(&run.positions)).collect(),
            report,
            data,
            model,
        })
    }
}

impl Problem {
    /// A simulation is in µm, so data in any other unit stay at the scale of the paper's cell.
    fn fitted_scenario(&self, ratio: f64) -> Scenario {
        let scale = if self.source.unit == "µm" {
            self.scale()
        } else {
            1.0
        };
        let start = Start::cells(&scaled(&self.points, scale), &vec![0; self.points.len()]);
        Scenario {
            diameter: scale * DIAMETER,
            reach: scale * self.model_reach(),
            ..self.scenario(1.0, ratio, start)
        }
    }
}
