//! The last steps of a fit: its later runs, and its report with the warnings.

use super::estimate::{Estimate, samples};
use super::job::{Job, Run};
use super::report::Fit;
use super::warning::warnings;
use super::{DIAMETER, FitError, Problem};
use crate::engine::Point;
use crate::measure::points::scaled;
use crate::model::{Scenario, Start};

impl Problem {
    /// The jobs that follow [`Self::jobs`]: the model at the estimated ratio, then the rest of the grid.
    pub fn later_jobs(&self, runs: &[Run]) -> Result<Vec<Job>, FitError> {
        let ratio = Estimate::new(self, &samples(runs))?.ratio;
        Ok([vec![Job::Settle { s: 1.0, ratio }], self.rest_of_grid(runs)].concat())
    }

    /// `all` are the runs of [`Self::jobs`] and then of [`Self::later_jobs`], in order.
    pub fn finish(&self, all: &[Run]) -> Result<Fit, FitError> {
        let jobs = self.jobs();
        let (Some(last), Some(grid)) = (all.get(jobs.len()), self.grid(all)) else {
            return Err(FitError::Runs);
        };
        let runs = &all[..jobs.len()];
        if !runs.iter().map(|run| run.job).eq(jobs) {
            return Err(FitError::Runs);
        }
        let in_unit = |points: &[Point]| scaled(points, self.scale());
        let (data, model) = (in_unit(&self.points), in_unit(&last.positions));
        let mut report = self.report(runs, &grid, last, [&data, &model])?;
        report.warnings = warnings(self, &report, last.settled);
        Ok(Fit {
            scenario: self.fitted_scenario(report.ratio),
            grid: grid.iter().map(|run| in_unit(&run.positions)).collect(),
            report,
            data,
            model,
        })
    }

    /// A simulation is in µm, so data in any other unit stay at the scale of the paper's cell.
    fn fitted_scenario(&self, ratio: f64) -> Scenario {
        let scale = if self.unit == "µm" {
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
