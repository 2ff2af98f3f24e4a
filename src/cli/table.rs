//! What the commands that take a table have in common.

use std::path::Path;

use super::progress::{report, warn};
use super::{Outcome, files};
use crate::io::table::{Choices, Colony, MAX_BYTES, Overlay, Remedy, Table, TableError, Unit};

/// Reads a table, and tells the user how it was understood.
pub fn read(path: &Path, choices: &Choices) -> Outcome<Table> {
    const LISTED: usize = 10;
    let table = Table::read(&files::read(path, MAX_BYTES)?, choices).map_err(explain(path))?;
    report(&path.display().to_string(), table.description());
    table.notes.iter().for_each(warn);
    if let Some(overlay) = &table.overlay {
        warn(format_args!(
            "{} ({})",
            overlay.warning,
            overlay_flags(overlay)
        ));
    }
    for skipped in table.skipped.iter().take(LISTED) {
        warn(format_args!(
            "line {} is skipped: {}",
            skipped.line, skipped.reason
        ));
    }
    if table.skipped_count > LISTED {
        warn(format_args!(
            "{} rows are skipped in all",
            table.skipped_count
        ));
    }
    Ok(table)
}

/// What reports and figures call a table: its file's name, without the folders.
pub fn name(path: &Path) -> String {
    match path.file_name() {
        Some(name) if !files::is_standard(path) => name.to_string_lossy().into_owned(),
        _ => "standard input".to_owned(),
    }
}

/// One frame of the table that was read from `path`.
pub fn frame(path: &Path, table: &Table, choices: &Choices) -> Outcome<Colony> {
    table.overruled_unit(choices).iter().for_each(warn);
    let colony = table.monolayer(choices).map_err(explain(path))?;
    table.dropped_z().iter().for_each(warn);
    Ok(colony)
}

/// Adds the file's name to an error, and the flags that get past it.
pub fn explain(path: &Path) -> impl Fn(TableError) -> String {
    move |error| {
        let flags = flags(&error).map_or(String::new(), |flags| format!(" ({flags})"));
        files::about(path)(format!("{error}{flags}"))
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
