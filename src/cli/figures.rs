//! `cellsort figures`: the paper's experiments, as SVG and CSV.

use std::fs;
use std::path::PathBuf;

use clap::ValueEnum;

use super::{Outcome, files, output, study};
use crate::io::csv_out;
use crate::plot::{self, Theme};
use crate::study::paper::{self, Experiment, Figures, Request, Runs, distinct};

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder for NAME.svg and NAME.csv; it is made if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The figures to make [default: the six of the paper, which are all but `mean-field`, `taxis` and the maps]
    #[arg(value_name = "NAME")]
    names: Vec<Experiment>,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        output::check_folder(&self.out)?;
        fs::create_dir_all(&self.out).map_err(files::about(&self.out))?;
        let wanted = |experiment: &Experiment| match self.names[..] {
            [] => experiment.is_from_paper(),
            _ => self.names.contains(experiment),
        };
        let requests = Vec::from_iter(Experiment::ALL.into_iter().filter(wanted).map(Request::new));
        for [figure, table] in requests.iter().map(|request| self.paths(request)) {
            output::check_replaceable(&figure, plot::is_our_svg)?;
            output::check_replaceable(&table, |head| head.starts_with(b"s,repulsion,"))?;
            output::check_writable(&figure)?;
            output::check_writable(&table)?;
        }
        let figures = study::solve(&Figures(requests), "running")?;
        figures.iter().try_for_each(|runs| self.write(runs))?;
        let runs = figures.iter().flat_map(|figure| &figure.runs);
        let failed = runs.filter(|run| matches!(run.outcome, paper::Outcome::Failed(_)));
        match distinct(failed, |run| &run.job).len() {
            0 => Ok(()),
            failed => Err(format!(
                "{failed} runs failed; the `error` column of the tables says why"
            )
            .into()),
        }
    }

    fn paths(&self, request: &Request) -> [PathBuf; 2] {
        let name = request.experiment.to_possible_value().unwrap_or_default();
        let stem = self.out.join(name.get_name());
        ["svg", "csv"].map(|extension| stem.with_extension(extension))
    }

    fn write(&self, runs: &Runs) -> Outcome {
        let svg = plot::paper::figure(runs, Theme::LIGHT).svg;
        let csv = csv_out::named_rows(&runs.rows());
        let [figure, table] = self.paths(&runs.request);
        output::write_together(&[(&figure, svg), (&table, csv)])?;
        output::print(&format!("{}\n{}\n", figure.display(), table.display()))
    }
}
