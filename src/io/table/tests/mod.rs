//! The reader as a whole. Every fixture in `tests/tables` holds the same five cells.

mod broken;
mod pooled;
mod saved;
mod tools;
mod workbooks;

use std::path::Path;

use super::*;

const CELLS: [Point; 5] = [
    [12.5, 340.25],
    [31.75, 328.0],
    [1050.125, 352.5],
    [48.0, 361.5],
    [67.25, 319.75],
];
const KINDS: [&str; 5] = ["light", "dark", "dark", "light", "dark"];

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new("tests/tables").join(name)).unwrap()
}

fn read(bytes: impl AsRef<[u8]>) -> Table {
    Table::read(bytes.as_ref(), &Choices::default()).unwrap()
}

/// Reads with choices given as the page gives them.
fn read_with(bytes: impl AsRef<[u8]>, choices: &str) -> Result<Table, TableError> {
    Table::read(bytes.as_ref(), &serde_json::from_str(choices).unwrap())
}

fn names(labels: &Option<Labels>) -> Vec<&str> {
    labels
        .iter()
        .flat_map(|labels| (0..labels.of_row.len()).map(|row| labels.name(row)))
        .collect()
}

fn has_note(table: &Table, words: &str) -> bool {
    table.notes.iter().any(|note| note.contains(words))
}
