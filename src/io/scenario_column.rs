//! A scenario in the fields of a table, in pieces that each fit a spreadsheet's cell.
//!
//! The pieces go down the column `scenario`, and each after the first begins with its number and a colon. If the
//! table is too short for them, each row takes several, under `scenario_2` and so on.

use super::table::is_padding;

/// The most characters that a spreadsheet holds in one cell, less room for a piece's number.
const LONGEST_PIECE: usize = 32_750;
pub(super) const COLUMN: &str = "scenario";

/// The names of the columns for a table of at least so many `rows`, and the pieces row by row.
pub(super) fn split(mut json: &str, rows: usize) -> (Vec<String>, Vec<String>) {
    let mut pieces = Vec::new();
    while !json.is_empty() {
        // No piece ends in what a reader drops as padding.
        let most = &json[..json.floor_char_boundary(LONGEST_PIECE)];
        let end = Some(most.trim_end_matches(is_padding).len()).filter(|&end| end > 0);
        let (piece, rest) = json.split_at(end.unwrap_or(most.len()));
        pieces.push(prefix(pieces.len()) + piece);
        json = rest;
    }
    let more = (2..=pieces.len().div_ceil(rows.max(1))).map(|k| format!("{COLUMN}_{k}"));
    ([COLUMN.into()].into_iter().chain(more).collect(), pieces)
}

fn prefix(index: usize) -> String {
    match index {
        0 => String::new(),
        _ => format!("{}:", index + 1),
    }
}

pub(super) fn is_ours(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    name.strip_prefix(COLUMN).is_some_and(|rest| {
        rest.is_empty() || (rest.strip_prefix('_')).is_some_and(|k| k.parse::<usize>().is_ok())
    })
}

/// Joins the `fields` of those columns, row by row, for as long as each is the next piece.
pub(super) fn join(fields: impl Iterator<Item = String>) -> String {
    let piece = |(k, field): (usize, String)| Some(field.strip_prefix(&prefix(k))?.to_owned());
    fields.enumerate().map_while(piece).collect()
}
