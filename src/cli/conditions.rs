//! `cellsort infer`, where it compares conditions.

use std::path::PathBuf;

use super::progress::{report, warn};
use super::results::Results;
use super::{Outcome, files, output, study, table::Source};
use crate::io::table::Table;
use crate::plot::{self, Theme};
use crate::study::infer::Assumptions;
use crate::study::infer::conditions::Experiment;

#[derive(clap::Args)]
#[command(next_help_heading = "Comparing conditions")]
pub struct Comparing {
    /// Compare the conditions in this column [default: any that are found, without --pool or --frame]
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["pool", "frame", "condition_column"])]
    by: Option<String>,
    /// The condition that the others are compared with [default: one that is named like a control, or the first]
    #[arg(long, value_name = "NAME", conflicts_with_all = ["pool", "frame"])]
    control: Option<String>,
    /// Write the numbers of the comparison's figure, as CSV; `-` for standard output
    #[arg(long, value_name = "FILE", conflicts_with_all = ["pool", "frame"])]
    csv: Option<PathBuf>,
}

impl Comparing {
    /// Several files have a column `condition` once they are joined, which need not be in any of them.
    pub fn choose_column(&self, source: &mut Source) -> Outcome {
        let is_of_names = self.by.as_deref() == Some("condition") && source.files()?.len() > 1;
        if self.by.is_some() && !is_of_names {
            source.choices.condition_column.clone_from(&self.by);
        }
        Ok(())
    }

    pub fn is_asked(&self) -> bool {
        self.by.is_some() || self.control.is_some() || self.csv.is_some()
    }

    pub fn run(
        &self,
        source: &Source,
        table: &Table,
        assumed: &Assumptions,
        results: &Results,
    ) -> Outcome {
        if let Some(path) = &results.scenario_out {
            let problem =
                "a comparison has no one scenario; --pool=CONDITION gives that of a condition";
            return files::refuse(path, problem);
        }
        let tables = source.files()?;
        results.check(&tables)?;
        if let Some(path) = &self.csv {
            if results
                .figure
                .as_ref()
                .is_some_and(|own| output::is_same(own, path))
            {
                return files::refuse(
                    path,
                    "`--figure` and `--csv` name the same file; give each its own",
                );
            }
            Results::check_file(path, &tables)?;
            output::ending(path, &["csv"])?;
        }
        let design = table.design(&source.name(), &source.choices, self.control.as_deref());
        table.overruled_unit(&source.choices).iter().for_each(warn);
        let experiment = Experiment::new(source.explain(design)?, assumed);
        let found = study::solve(
            &experiment.map_err(|error| source.about(error))?,
            "comparing",
        )?;
        let counts = (found.conditions.iter())
            .map(|own| format!("{} of `{}`", own.replicates.len(), own.name));
        report("replicates", Vec::from_iter(counts).join(", "));
        report("comparison", &found.headline);
        found.warnings.iter().for_each(|own| warn(&own.text));

        let figure = (results.figure.iter())
            .map(|path| (path, plot::conditions::sheet(&found, Theme::LIGHT)));
        let texts = Vec::from_iter(figure.chain(self.csv.iter().map(|path| (path, found.csv()))));
        let written = output::write_together(&texts);
        output::print_json_beside(&found, texts.iter().map(|own| own.0))?;
        written
    }
}
