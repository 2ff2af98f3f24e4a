//! `cellsort cells`.

use std::path::{Path, PathBuf};

use super::progress::{report, warn};
use super::{Outcome, files, fit, output, table};
use crate::io::csv_out;
use crate::io::table::{Choices, Table};

#[derive(clap::Args)]
pub struct Arguments {
    /// The export of an imaging tool, or any table with x and y; `-` for standard input
    table: PathBuf,
    /// Print a scenario that starts from the table's cells, with the forces, behaviours and events of this file or preset
    #[arg(long)]
    scenario: Option<PathBuf>,
    /// With --scenario: the diameter of a cell, in µm or else in the file's unit [default: the scenario's, unless the cells show another]
    #[arg(long, requires = "scenario", allow_negative_numbers = true)]
    diameter: Option<f64>,
    #[command(flatten)]
    choices: Choices,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        match &self.scenario {
            Some(base) => self.print_scenario(base),
            None => self.print_rows(),
        }
    }

    fn read(&self) -> Outcome<Table> {
        let table = table::read(&self.table, &self.choices)?;
        table.check_types().map_err(table::explain(&self.table))?;
        Ok(table)
    }

    fn print_rows(&self) -> Outcome {
        let table = self.read()?;
        table.dropped_z().iter().for_each(warn);
        if self.choices.scale.is_some() {
            warn("--scale is not applied: the rows are printed in the file's own unit");
        }
        let rows = table
            .rows_of(self.choices.frame.as_deref())
            .map_err(table::explain(&self.table))?;
        let labels = [("type", &table.kinds), ("frame", &table.frames)];
        let labels: Vec<_> = labels
            .iter()
            .filter_map(|(name, labels)| Some((*name, labels.as_ref()?)))
            .collect();
        let mut csv = labels
            .iter()
            .fold("x,y".to_owned(), |header, (name, _)| header + "," + name);
        for row in rows {
            let [x, y] = table.points[row].map(csv_out::number);
            csv.extend(["\n", &x, ",", &y]);
            for (_, labels) in &labels {
                csv.extend([",", &csv_out::text(labels.name(row))]);
            }
        }
        output::print(&(csv + "\n"))
    }

    fn print_scenario(&self, base: &Path) -> Outcome {
        let base = files::scenario(base)?;
        let table = self.read()?;
        let mut colony = table::frame(&self.table, &table, &self.choices)?;
        let mut notes = Vec::new();
        let infer = || fit::inferred(table.replicates("", &self.choices, None).ok()?, None);
        let diameter = colony
            .diameter(self.diameter, infer, &base, &mut notes)
            .map_err(table::explain(&self.table))?;
        let (scenario, types) = colony
            .scenario(&base, diameter, &mut notes)
            .map_err(files::about(&self.table))?;
        notes.iter().for_each(warn);
        report("types", types);
        output::print(&(scenario.to_json() + "\n"))
    }
}
