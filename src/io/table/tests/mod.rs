//! The reader as a whole. Every fixture in `tests/tables` holds the same five cells.

mod broken;
mod conditions;
mod depth;
mod films;
mod pooled;
mod saved;
mod several;
mod tools;
mod type_columns;
mod workbooks;

use std::io::{Cursor, Write};
use std::path::Path;

use super::*;
use crate::engine::Random;
use crate::study::infer::Data;

const CELLS: [Point; 5] = [
    [12.5, 340.25],
    [31.75, 328.0],
    [1050.125, 352.5],
    [48.0, 361.5],
    [67.25, 319.75],
];
const KINDS: [&str; 5] = ["light", "dark", "dark", "light", "dark"];

fn fixture(name: impl AsRef<Path>) -> Vec<u8> {
    std::fs::read(Path::new("tests/tables").join(name)).unwrap()
}

fn read(bytes: impl AsRef<[u8]>) -> Table {
    Table::read(bytes.as_ref(), &Choices::default()).unwrap()
}

/// Reads with choices given as the page gives them.
fn read_with(bytes: impl AsRef<[u8]>, choices: &str) -> Result<Table, TableError> {
    Table::read(bytes.as_ref(), &serde_json::from_str(choices).unwrap())
}

fn chosen(bytes: impl AsRef<[u8]>, choices: &str) -> Table {
    read_with(bytes, choices).unwrap()
}

fn error(bytes: impl AsRef<[u8]>, choices: &str) -> TableError {
    read_with(bytes, choices).unwrap_err()
}

fn frame_sizes(text: String) -> Vec<usize> {
    read(text).frames.unwrap().counts()
}

fn colony_of(table: &Table, frame: Option<&str>) -> Result<Colony, TableError> {
    let frame = frame.map(String::from);
    table.colony(&Choices {
        frame,
        ..Choices::default()
    })
}

fn lines(header: &str, rows: impl Iterator<Item = String>) -> String {
    rows.fold(format!("{header}\n"), |text, row| text + &row + "\n")
}

/// An archive of files, by their names.
fn zipped(parts: impl IntoIterator<Item = (String, impl AsRef<[u8]>)>) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in parts {
        writer.start_file(name, stored).unwrap();
        writer.write_all(bytes.as_ref()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn names(labels: &Option<Labels>) -> Vec<&str> {
    labels
        .iter()
        .flat_map(|labels| (0..labels.of_row.len()).map(|row| labels.name(row)))
        .collect()
}

/// What an inference gets, with choices given as the page gives them.
fn replicates(text: &str, choices: &str, pool: Option<&[&str]>) -> Result<Data, TableError> {
    let pool = pool.map(|names| Vec::from_iter(names.iter().map(|&name| name.to_owned())));
    let given = serde_json::from_str(choices).unwrap();
    read_with(text, choices)?.replicates("cells.csv", &given, pool.as_deref())
}

fn data(text: &str, choices: &str, pool: Option<&[&str]>) -> Data {
    replicates(text, choices, pool).unwrap()
}

fn refusal(text: &str, choices: &str, pool: Option<&[&str]>) -> String {
    let message = replicates(text, choices, pool).err().unwrap().to_string();
    assert!(!message.contains("--"), "{message}");
    message
}

/// One colony of 200 cells under a header, with the row that `row` makes of each cell's number, x and y.
fn one_colony(header: &str, row: impl Fn(usize, f64, f64) -> String) -> String {
    let mut points = pooled::colony(1, 200, &mut Random::new(1));
    Random::new(2).shuffle(&mut points);
    lines(header, (0..).zip(points).map(|(k, [x, y])| row(k, x, y)))
}

fn has_note(table: &Table, words: &str) -> bool {
    table.notes.iter().any(|note| note.contains(words))
}
