//! `cellsort figures`: the paper's experiments, as SVG and CSV.

use std::cmp::Reverse;
use std::fs;
use std::path::PathBuf;

use rayon::iter::{ParallelBridge, ParallelIterator};

use super::progress::Progress;
use super::{Outcome, files, output};
use crate::io::csv_out;
use crate::plot::{self, Theme};
use crate::study::paper::{self, Experiment, Job, Run, Study, table};

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder for NAME.svg and NAME.csv; it is made if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The figures to make [default: the six of the paper, which are all but `taxis` and the maps]
    #[arg(value_name = "NAME", value_parser = Experiment::ALL.map(Experiment::name))]
    names: Vec<String>,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        output::check_folder(&self.out)?;
        fs::create_dir_all(&self.out).map_err(files::about(&self.out))?;
        let wanted = |study: &Study| match self.names[..] {
            [] => study.experiment.is_from_paper(),
            _ => self
                .names
                .iter()
                .any(|name| name == study.experiment.name()),
        };
        let studies: Vec<Study> = Experiment::ALL
            .map(Study::new)
            .into_iter()
            .filter(wanted)
            .collect();
        for [figure, table] in studies.iter().map(|study| self.paths(study)) {
            output::check_replaceable(&figure, plot::is_our_svg)?;
            output::check_replaceable(&table, |head| head.starts_with(b"s,repulsion,"))?;
            output::check_writable(&figure)?;
            output::check_writable(&table)?;
        }
        let plans = studies
            .iter()
            .map(Study::jobs)
            .collect::<Result<Vec<_>, _>>()?;
        let ended = run_all(plans.concat());
        for (study, jobs) in studies.iter().zip(plans) {
            let run = |job| ended.iter().find(|run| run.job == job).cloned();
            self.write(study, &jobs.into_iter().filter_map(run).collect::<Vec<_>>())?;
        }
        match ended.iter().filter(|run| run.record().is_none()).count() {
            0 => Ok(()),
            failed => Err(format!(
                "{failed} runs failed; the `error` column of the tables says why"
            )
            .into()),
        }
    }

    fn paths(&self, study: &Study) -> [PathBuf; 2] {
        ["svg", "csv"].map(|extension| {
            self.out
                .join(study.experiment.name())
                .with_extension(extension)
        })
    }

    fn write(&self, study: &Study, runs: &[Run]) -> Outcome {
        let svg = plot::paper::figure(study, runs, Theme::LIGHT).svg;
        let csv = csv_out::named_rows(&table::rows(study.experiment, runs));
        let [figure, table] = self.paths(study);
        output::write_together(&[(&figure, svg), (&table, csv)])?;
        output::print(&format!("{}\n{}\n", figure.display(), table.display()))
    }
}

/// Runs each distinct job once, on all cores. The largest go first, so that none is left to run alone at the end.
fn run_all(jobs: Vec<Job>) -> Vec<Run> {
    let mut distinct = Vec::new();
    for job in jobs {
        if !distinct.contains(&job) {
            distinct.push(job);
        }
    }
    distinct.sort_by_key(|job| Reverse(job.scenario.cell_count()));
    let (progress, total) = (Progress::new("running"), distinct.len());
    let run = |job: Job| {
        let outcome = job.run().map_or_else(
            |error| paper::Outcome::Failed(error.to_string()),
            paper::Outcome::Done,
        );
        progress.step(total);
        Run { job, outcome }
    };
    distinct.into_iter().par_bridge().map(run).collect()
}
