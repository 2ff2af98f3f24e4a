//! Images as a whole, through the table that they make.

mod formats;
mod masks;
mod pictures;
mod real;
mod refusals;
mod scene;
mod types;

use crate::io::table::{Choices, Table};

fn chosen(json: &str) -> Choices {
    serde_json::from_str(json).unwrap()
}

fn read(bytes: &[u8]) -> Table {
    Table::read(bytes, &Choices::default()).unwrap()
}

fn refusal(bytes: &[u8], choices: &str) -> String {
    Table::read(bytes, &chosen(choices))
        .unwrap_err()
        .to_string()
}

/// A file that `tests/images/make.py` wrote.
fn saved(name: &str) -> Vec<u8> {
    std::fs::read(format!(
        "{}/tests/images/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn has_note(table: &Table, words: &str) -> bool {
    table.notes.iter().any(|note| note.contains(words))
}
