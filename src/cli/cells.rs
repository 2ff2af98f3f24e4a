//! `cellsort cells`.

use std::path::PathBuf;

use super::progress::{report, warn};
use super::{Outcome, files, fit, output, table::Source};
use crate::io::{csv_out, table::Table};
use crate::scenario::Scenario;

#[derive(clap::Args)]
pub struct Arguments {
    /// Print a scenario that starts from the table's cells, with the forces, behaviours and events of this file or preset. A tissue with depth starts in space
    #[arg(long)]
    scenario: Option<PathBuf>,
    /// With --scenario: the diameter of a cell, in µm or else in the file's unit; types with sizes of their own keep their proportion to it [default: the scenario's, unless the cells show another]
    #[arg(long, requires = "scenario", allow_negative_numbers = true)]
    diameter: Option<f64>,
    #[command(flatten)]
    source: Source,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let base = self.scenario.as_deref().map(files::scenario).transpose()?;
        let table = self.source.read()?;
        self.source.explain(table.check_types())?;
        match base {
            Some(base) => self.print_scenario(&table, &base),
            None => self.print_rows(&table),
        }
    }

    fn print_rows(&self, table: &Table) -> Outcome {
        let choices = &self.source.choices;
        let (heights, note) = table.all_heights();
        note.iter().for_each(warn);
        if choices.scale.is_some() && !table.is_converted() {
            warn("--scale is not applied: the rows are printed in the file's own unit");
        }
        let rows = (self.source).explain(table.rows_of(choices.frame.as_deref()))?;
        let mut csv = "x,y".to_owned();
        csv.extend(heights.first().map(|_| ",z"));
        csv.extend(table.kinds.as_ref().map(|_| ",type"));
        csv.extend(table.frames.as_ref().map(|_| ",frame"));
        let of_frames = table.design_columns();
        csv.extend(of_frames.iter().flat_map(|own| [",", own.0]));
        for row in rows {
            let [x, y] = table.points[row].map(csv_out::number);
            csv.extend(["\n", &x, ",", &y]);
            if let Some(&z) = heights.get(row) {
                csv.extend([",", &csv_out::number((!z.is_nan()).then_some(z))]);
            }
            for labels in table.kinds.iter().chain(&table.frames) {
                csv.extend([",", &csv_out::text(labels.name(row))]);
            }
            for (_, labels) in &of_frames {
                csv.extend([",", &csv_out::text(labels.name(table.frame_of(row)))]);
            }
        }
        output::print(&(csv + "\n"))
    }

    fn print_scenario(&self, table: &Table, base: &Scenario) -> Outcome {
        let (source, mut notes) = (&self.source, Vec::new());
        table.overruled_unit(&source.choices).iter().for_each(warn);
        let mut colony = source.explain(table.start(&source.choices, base))?;
        notes.extend(table.dropped_z().filter(|_| colony.dimensions() == 2));
        notes.extend(table.dropped_sizes());
        let infer = || fit::inferred(table.replicates("", &source.choices, None).ok()?, None);
        let diameter = source.explain(colony.diameter(self.diameter, infer, base, &mut notes))?;
        let (scenario, types) = colony
            .scenario(base, diameter, &mut notes)
            .map_err(|error| source.about(error))?;
        notes.iter().for_each(warn);
        report("types", types);
        output::print(&(scenario.to_json() + "\n"))
    }
}
