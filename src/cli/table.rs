//! What the commands that take a table have in common.

use std::path::PathBuf;

use super::progress::{report, warn};
use super::{Outcome, files};
use crate::io::table::{Choices, Colony, MAX_BYTES, Overlay, Remedy, Table, TableError, Unit};
use crate::study::infer::Data;

/// A table, and how to read it.
#[derive(clap::Args)]
pub struct Source {
    /// The export of an imaging tool, or any table with x and y; `-` for standard input
    #[arg(value_name = "TABLE")]
    pub path: PathBuf,
    #[command(flatten)]
    pub choices: Choices,
}

impl Source {
    /// Reads the table, and tells the user how it was understood.
    pub fn read(&self) -> Outcome<Table> {
        const LISTED: usize = 10;
        let bytes = files::read(&self.path, MAX_BYTES)?;
        let table = self.explain(Table::read(&bytes, &self.choices))?;
        report(&self.path.display().to_string(), table.description());
        table.notes.iter().for_each(warn);
        if let Some(overlay) = &table.overlay {
            warn(format!("{} ({})", overlay.warning, overlay_flags(overlay)));
        }
        for row in table.skipped.iter().take(LISTED) {
            warn(format!("line {} is skipped: {}", row.line, row.reason));
        }
        if table.skipped_count > LISTED {
            warn(format!("{} rows are skipped in all", table.skipped_count));
        }
        Ok(table)
    }

    /// The chosen frame of the `table` that was read, as one layer.
    pub fn frame(&self, table: &Table) -> Outcome<Colony> {
        table.overruled_unit(&self.choices).iter().for_each(warn);
        let colony = self.explain(table.monolayer(&self.choices))?;
        table.dropped_z().iter().for_each(warn);
        Ok(colony)
    }

    /// As [`Table::replicates`]. Reports and figures call a table by its file's name, without the folders.
    pub fn replicates(&self, table: &Table, pool: Option<&[String]>) -> Result<Data, TableError> {
        table.overruled_unit(&self.choices).iter().for_each(warn);
        let name = match self.path.file_name() {
            Some(name) if !files::is_standard(&self.path) => name.to_string_lossy(),
            _ => "standard input".into(),
        };
        table.replicates(&name, &self.choices, pool)
    }

    /// Adds the file's name to an error, and the flags that get past it.
    pub fn explain<T>(&self, result: Result<T, TableError>) -> Result<T, String> {
        result.map_err(|error| {
            let flags = flags(&error).map_or(String::new(), |flags| format!(" ({flags})"));
            files::about(&self.path)(format!("{error}{flags}"))
        })
    }
}

fn overlay_flags(overlay: &Overlay) -> String {
    let named = [("frame", &overlay.column), ("type", &overlay.type_column)];
    let flag = |(role, column): (_, &Option<String>)| {
        Some(format!("--{role}-column {:?}, or ", column.as_ref()?))
    };
    String::from_iter(named.into_iter().filter_map(flag))
        + "--frame-column none if they are one image"
}

fn flags(error: &TableError) -> Option<String> {
    let flags = match error {
        TableError::Json => "cellsort run FILE",
        TableError::Overlaid(overlay) => return Some(overlay_flags(overlay)),
        TableError::SeveralConditions { key, .. } => {
            return Some(format!(
                "--pool={key:?}, or --condition-column none if they are no conditions"
            ));
        }
        TableError::Image(error) => error.setting()?.names()[0],
        TableError::Depth => "--z none",
        TableError::UnitOfZ { unit, .. } if *unit != Unit::Px => "--scale, or --z none",
        _ => match error.remedy()? {
            Remedy::Columns => "--x COLUMN --y COLUMN",
            Remedy::Decimal => "--decimal point or --decimal comma",
            Remedy::Frame => "--frame NAME, or --frame-column none if they are one image",
            Remedy::Scale => "--scale or --diameter",
            Remedy::Sheet => "--sheet NAME reads another",
            Remedy::Z => "--z COLUMN, or --z none",
            Remedy::TypeColumn => "--type-column COLUMN, or --type-column none",
            Remedy::FrameColumn => "--frame-column COLUMN",
            Remedy::Pool => "--pool=CONDITION",
        },
    };
    Some(flags.to_owned())
}
