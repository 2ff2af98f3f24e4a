//! A sheet of an .xlsx workbook as tab-separated text, so that it is read like any other table.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{Cursor, Read};

use calamine::{Data, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use serde::Serialize;

use super::error::excerpt;
use super::hidden_rows::{Archive, hidden_rows};
use super::number::any_number;
use super::{MAX_BYTES, TableError};

/// The XML of a sheet is several times as long as its values.
const MAX_UNPACKED_BYTES: u64 = 4 * MAX_BYTES as u64;

/// Stands before the value of a numeric cell. No other value has control characters.
const NUMERIC: char = '\u{1}';

pub(super) struct Workbook<'a> {
    cells: Xlsx<Cursor<&'a [u8]>>,
    archive: Archive<'a>,
}

#[derive(Clone, Debug, Serialize, schemars::JsonSchema)]
pub(crate) struct SheetName {
    pub name: String,
    pub hidden: bool,
}

/// The values of a sheet. Its row n is line n.
pub(super) struct Sheet {
    text: String,
    pub hidden_lines: BTreeSet<u64>,
}

fn broken(cause: impl ToString) -> TableError {
    TableError::Workbook(excerpt(&cause.to_string()))
}

impl<'a> Workbook<'a> {
    pub fn is_one(bytes: &[u8]) -> bool {
        bytes.starts_with(b"PK\x03\x04")
    }

    pub fn open(bytes: &'a [u8]) -> Result<Self, TableError> {
        let mut archive = Archive::new(Cursor::new(bytes)).map_err(broken)?;
        check_archive(&mut archive)?;
        let cells = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
        Ok(Self { cells, archive })
    }

    pub fn sheets(&self) -> Vec<SheetName> {
        let sheets = self.cells.sheets_metadata().iter();
        sheets
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
            .map(|sheet| SheetName {
                name: sheet.name.clone(),
                hidden: sheet.visible != SheetVisible::Visible,
            })
            .collect()
    }

    /// Cells are streamed, so a stray one far away costs little.
    pub fn sheet(&mut self, name: &str) -> Result<Sheet, TableError> {
        let merged = self.cells.merge_cells_by_sheet_name(name).map_err(broken)?;
        let mut lines = Lines {
            merged: merged.iter().map(|area| (area.start, area.end.0)).collect(),
            ..Lines::default()
        };
        let mut cells = self.cells.worksheet_cells_reader(name).map_err(broken)?;
        while let Some(cell) = cells.next_cell().map_err(broken)? {
            let value = match Data::from(cell.get_value().clone()) {
                Data::Empty => continue,
                Data::Float(number) => format!("{NUMERIC}{number}"),
                // A number that the spreadsheet took for a date must not pass for a position.
                Data::DateTime(date) => spelled(date),
                value => value
                    .to_string()
                    .replace(char::is_control, " ")
                    .trim_start_matches('"')
                    .to_owned(),
            };
            lines.push(cell.get_position(), value)?;
        }
        lines.end_row()?;
        Ok(Sheet {
            text: lines.text + "\n",
            hidden_lines: hidden_rows(&mut self.archive, name).unwrap_or_default(),
        })
    }
}

/// As `2026-01-05`, `2026-01-05 12:30:00` or `00:30:00`.
fn spelled(date: ExcelDateTime) -> String {
    /// The first day of the year 10,000, where spreadsheets' dates end.
    const END: f64 = 2_958_466.0;
    let days = date.as_f64();
    if !(0.0..END).contains(&days) {
        return format!("{days} (a date)");
    }
    let clock = |days: f64| {
        let milliseconds = (days * 86_400_000.0).round() as u64;
        let seconds = (milliseconds % 60_000) as f64 / 1000.0;
        format!(
            "{:02}:{:02}:{}{seconds}",
            milliseconds / 3_600_000,
            milliseconds / 60_000 % 60,
            if seconds < 10.0 { "0" } else { "" }
        )
    };
    if date.is_duration() || days < 1.0 {
        return clock(days);
    }
    let (year, month, day, ..) = date.to_ymd_hms_milli();
    match days.fract() {
        0.0 => format!("{year}-{month:02}-{day:02}"),
        time => format!("{year}-{month:02}-{day:02} {}", clock(time)),
    }
}

/// Writes cells that come in order. A cell that is merged downwards stands in each of its rows.
#[derive(Default)]
struct Lines {
    text: String,
    /// The row that `text` ends in, and the one that is being gathered.
    rows: [u32; 2],
    /// By column: each value of that row, and the last row that it stands in.
    values: BTreeMap<u32, (String, u32)>,
    /// The last row of each merged cell, by its first row and column.
    merged: BTreeMap<(u32, u32), u32>,
}

impl Lines {
    fn push(&mut self, (row, column): (u32, u32), value: String) -> Result<(), TableError> {
        if row < self.rows[1] {
            return Err(broken("its cells are out of order"));
        }
        if row > self.rows[1] {
            self.end_row()?;
            self.rows[1] = row;
            self.values.retain(|_, (_, last_row)| *last_row >= row);
        }
        let last_row = self.merged.get(&(row, column)).map_or(row, |&last| last);
        // A merged cell shows its first value, whatever lies hidden under it.
        self.values.entry(column).or_insert((value, last_row));
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), TableError> {
        let (mut breaks, mut last_column) = (self.rows[1] - self.rows[0], 0);
        for (&column, (value, _)) in &self.values {
            let tabs = column - last_column;
            if (self.text.len() + value.len()) as u64 + u64::from(breaks) + u64::from(tabs)
                > MAX_BYTES as u64
            {
                return Err(TableError::TooLarge);
            }
            self.text.extend(std::iter::repeat_n('\n', breaks as usize));
            self.text.extend(std::iter::repeat_n('\t', tabs as usize));
            self.text.push_str(value);
            (self.rows[0], breaks, last_column) = (self.rows[1], 0, column);
        }
        Ok(())
    }
}

impl Sheet {
    /// The text, with each numeric cell as `write` gives it from its digits and decimal point.
    pub fn text(&self, write: impl Fn(&str) -> String) -> String {
        let mut pieces = self.text.split(NUMERIC);
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (number, rest) = piece.split_at(piece.find(['\t', '\n']).unwrap_or(piece.len()));
            text.extend([&write(number), rest]);
        }
        text
    }

    /// Whether a cell of text holds a number with a point or a comma.
    pub fn has_marks_in_text(&self) -> bool {
        let mut values = self
            .text
            .split(['\t', '\n'])
            .filter(|value| !value.starts_with(NUMERIC));
        values.any(|value| value.contains(['.', ',']) && any_number(value.trim()).is_some())
    }
}

/// Unpacks every part once, to verify its checksum and its true size before any is parsed.
fn check_archive(archive: &mut Archive) -> Result<(), TableError> {
    let mut room = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(broken)?;
        if part.size() >= room {
            return Err(TableError::TooLarge);
        }
        room -= std::io::copy(&mut part.take(room), &mut std::io::sink()).map_err(broken)?;
    }
    Ok(())
}
