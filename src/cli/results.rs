//! What `fit` and `infer` write: a report, and on request a figure and a scenario.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::{Outcome, files, output};
use crate::scenario::Scenario;

#[derive(clap::Args)]
pub struct Results {
    /// Write the figure, as SVG; `-` for standard output
    #[arg(long, value_name = "FILE")]
    pub figure: Option<PathBuf>,
    /// Write a scenario: the measured cells under the forces that were found
    #[arg(long, value_name = "FILE")]
    pub scenario_out: Option<PathBuf>,
}

impl Results {
    fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.figure.iter().chain(&self.scenario_out)
    }

    /// Refuses, before any work is done, files that cannot be written or would replace one of the `tables`.
    pub fn check(&self, tables: &[PathBuf]) -> Outcome {
        if let (Some(figure), Some(scenario)) = (&self.figure, &self.scenario_out)
            && output::is_same(figure, scenario)
        {
            let problem = "`--figure` and `--scenario-out` name the same file; give each its own";
            return files::refuse(scenario, problem);
        }
        (self.paths()).try_for_each(|path| Self::check_file(path, tables))?;
        for (path, ending) in [(&self.figure, "svg"), (&self.scenario_out, "json")] {
            if let Some(path) = path {
                output::ending(path, &[ending])?;
            }
        }
        Ok(())
    }

    pub fn check_file(path: &Path, tables: &[PathBuf]) -> Outcome {
        match files::is_standard(path) {
            true => Ok(()),
            false if tables.iter().any(|table| output::is_same(path, table)) => {
                files::refuse(path, "this is the table itself; choose another name")
            }
            false => output::check_writable(path),
        }
    }

    /// The report is printed even if a file fails.
    pub fn write(
        &self,
        report: &impl Serialize,
        figure: impl Fn() -> String,
        scenario: Option<&Scenario>,
    ) -> Outcome {
        let figure = self.figure.iter().map(|path| (path, figure()));
        let wanted = self.scenario_out.iter().zip(scenario);
        let texts = figure.chain(wanted.map(|(path, scenario)| (path, scenario.to_json() + "\n")));
        let written = output::write_together(&texts.collect::<Vec<_>>());
        output::print_json_beside(report, self.paths())?;
        match (&self.scenario_out, scenario) {
            (Some(path), None) if written.is_ok() => {
                files::refuse(path, "not written, since these cells give no model")
            }
            _ => written,
        }
    }
}
