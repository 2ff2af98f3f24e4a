//! `cellsort fit`.

use std::path::PathBuf;

use rayon::prelude::*;

use super::progress::{Progress, warn};
use super::results::Results;
use super::{Outcome, files, table};
use crate::io::table::Choices;
use crate::model::Scenario;
use crate::plot::{self, Theme};
use crate::study::fit::{Fit, FitError, Problem};

#[derive(clap::Args)]
pub struct Arguments {
    /// The export of an imaging tool, or any table with x and y; `-` for standard input
    table: PathBuf,
    /// The diameter of a cell: in µm, or in the file's unit if that has no known length [default: 20 µm]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    diameter: Option<f64>,
    /// The distance at which adhesion ends, in the same unit [default: three diameters]
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    reach: Option<f64>,
    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    choices: Choices,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (problem, subject) = self.problem()?;
        self.results.check(&self.table)?;
        let fit = solve(&problem)?;
        fit.report
            .warnings
            .iter()
            .for_each(|warning| warn(&warning.text));
        let figure = || plot::fit::sheet(&fit, &subject, Theme::LIGHT);
        self.results.write(&fit.report, figure, Some(&fit.scenario))
    }

    /// The problem, and the name of its table and frame.
    fn problem(&self) -> Outcome<(Problem, String)> {
        let table = table::read(&self.table, &self.choices)?;
        let mut colony = table::frame(&self.table, &table, &self.choices)?;
        let mut notes = Vec::new();
        let usual = Scenario::default().diameter;
        let diameter = colony
            .diameter(self.diameter, usual, &mut notes)
            .map_err(table::explain(&self.table))?;
        if colony.has_several_types() {
            notes.push("The fit takes all cells as one type.".to_owned());
        }
        notes.iter().for_each(warn);
        let problem = Problem::new(&colony.points, colony.symbol(), diameter, self.reach)
            .map_err(files::about(&self.table))?;
        let name = table::name(&self.table);
        let frame = self.choices.frame.as_ref().or(table.usual_frame.as_ref());
        let subject = frame.map_or(name.clone(), |frame| format!("{name}, frame {frame}"));
        Ok((problem, subject))
    }
}

fn solve(problem: &Problem) -> Result<Fit, FitError> {
    let progress = Progress::new("fitting");
    let run_all = |jobs: Vec<_>, total| -> Result<Vec<_>, _> {
        let run = |job| problem.run(job).inspect(|_| progress.step(total));
        jobs.into_par_iter().with_max_len(1).map(run).collect()
    };
    let jobs = problem.jobs();
    let first = jobs.len();
    let mut runs = run_all(jobs, first + 1)?;
    let later = problem.later_jobs(&runs)?;
    let total = first + later.len();
    runs.extend(run_all(later, total)?);
    problem.finish(&runs)
}
