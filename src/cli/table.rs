//! What the commands that take a table have in common.

use std::path::Path;

use super::progress::{report, warn};
use super::{Outcome, files};
use crate::io::table::{Choices, Colony, MAX_BYTES, Remedy, Table, TableError};

/// Reads a table, and tells the user how it was understood.
pub fn read(path: &Path, choices: &Choices) -> Outcome<Table> {
    const LISTED: usize = 10;
    let table = Table::read(&files::read(path, MAX_BYTES)?, choices).map_err(explain(path))?;
    report(&path.display().to_string(), table.description());
    table.notes.iter().for_each(warn);
    if let Some(overlay) = &table.overlay {
        let flag = overlay.column.as_ref().map(|column| {
            format!(" (--frame-column {column:?}, or --frame-column none if they are one image)")
        });
        warn(format_args!(
            "{}{}",
            overlay.warning,
            flag.unwrap_or_default()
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

/// Reads one frame of a table.
pub fn colony(path: &Path, choices: &Choices) -> Outcome<Colony> {
    frame(path, &read(path, choices)?, choices)
}

/// One frame of the table that was read from `path`.
pub fn frame(path: &Path, table: &Table, choices: &Choices) -> Outcome<Colony> {
    table.overruled_unit(choices).iter().for_each(warn);
    Ok(table.colony(choices).map_err(explain(path))?)
}

/// Adds the file's name to an error, and the flags that get past it.
pub fn explain(path: &Path) -> impl Fn(TableError) -> String {
    move |error| {
        let flags = match error.remedy() {
            Some(Remedy::Columns) => " (--x COLUMN --y COLUMN)",
            Some(Remedy::Decimal) => " (--decimal point or --decimal comma)",
            Some(Remedy::Frame) => " (--frame NAME, or --frame-column none if they are one image)",
            Some(Remedy::Scale) => " (--scale or --diameter)",
            Some(Remedy::Sheet) => " (--sheet NAME reads another)",
            None => "",
        };
        files::about(path)(format!("{error}{flags}"))
    }
}
