//! Splitting a LAMMPS text dump into its snapshots, each checked to be whole.

use crate::scenario::limits;

const COUNT: &str = "ITEM: NUMBER OF ATOMS";

/// Why a dump was not read.
#[derive(Debug, thiserror::Error)]
pub enum DumpError {
    #[error("line {line} of the LAMMPS dump: {problem}")]
    Line { line: usize, problem: String },
    #[error("the LAMMPS dump has no `ITEM: {0}`; write it with `dump custom … id type x y`")]
    Missing(&'static str),
    #[error(transparent)]
    Scenario(#[from] crate::scenario::Error),
}

pub(super) fn at(line: usize, problem: impl Into<String>) -> DumpError {
    DumpError::Line {
        line,
        problem: problem.into(),
    }
}

/// Whether a file begins as a dump does.
pub fn is_dump(bytes: &[u8]) -> bool {
    // Leaving out all but visible ASCII takes care of a byte-order mark and of UTF-16.
    bytes
        .iter()
        .take(64)
        .filter(|byte| byte.is_ascii_graphic())
        .take(5)
        .eq(b"ITEM:")
}

/// The cells at one time step.
pub struct DumpFrame<'a> {
    pub step: &'a str,
    /// The line that has the names of the columns.
    pub line: usize,
    pub names: Vec<&'a str>,
    /// The number and the text of each line, which has a value for every name.
    pub rows: Vec<(usize, &'a str)>,
}

impl DumpFrame<'_> {
    /// The number and the values of each line.
    pub fn fields(&self) -> impl Iterator<Item = (usize, Vec<&str>)> {
        (self.rows.iter()).map(|(line, row)| (*line, row.split_whitespace().collect()))
    }

    /// The column with this name. An unwrapped coordinate, such as `xu`, serves as well.
    pub fn column(&self, wanted: &str) -> Result<usize, DumpError> {
        let is_wanted = |name: &&str| name.strip_suffix('u').unwrap_or(name) == wanted;
        let problem = format!("there is no column `{wanted}`; dump `id type x y`");
        (self.names.iter().position(is_wanted)).ok_or(at(self.line, problem))
    }
}

pub fn dump_frames(text: &str) -> impl Iterator<Item = Result<DumpFrame<'_>, DumpError>> {
    starts(text).map(|start| read(text, start))
}

pub(super) fn last_frame(text: &str) -> Result<DumpFrame<'_>, DumpError> {
    let start = starts(text).last();
    read(text, start.ok_or(DumpError::Missing("NUMBER OF ATOMS"))?)
}

/// The byte and the line at which each snapshot announces its count.
fn starts(text: &str) -> impl Iterator<Item = (usize, usize)> {
    text.match_indices(COUNT).scan((0, 1), |last, (byte, _)| {
        *last = (byte, last.1 + text[last.0..byte].matches('\n').count());
        Some(*last)
    })
}

fn read(text: &str, (byte, first_line): (usize, usize)) -> Result<DumpFrame<'_>, DumpError> {
    let mut lines = (first_line..)
        .zip(text[byte..].split_inclusive('\n'))
        .filter(|(_, row)| !row.trim().is_empty())
        .skip(1);
    let (count_line, count) = lines.next().ok_or(DumpError::Missing("ATOMS"))?;
    let Ok(count @ 1..=limits::CELLS) = count.trim().parse() else {
        let problem = format!("the number of cells must be 1 to {}", limits::CELLS);
        return Err(at(count_line, problem));
    };

    let (line, header) = lines
        .find_map(|(line, row)| Some((line, row.trim_start().strip_prefix("ITEM: ATOMS")?)))
        .ok_or(DumpError::Missing("ATOMS"))?;
    let names: Vec<_> = header.split_whitespace().collect();
    let rows = lines.take_while(|(_, row)| !row.starts_with("ITEM:"));
    let rows: Vec<_> = rows.take(count + 1).collect();
    for &(line, row) in &rows {
        // LAMMPS ends every line, so the last number of this one may have lost digits.
        if !row.ends_with(char::is_whitespace) {
            return Err(at(
                line,
                "the file is cut short in this line; if it is whole, end it with a line break",
            ));
        }
        if row.split_whitespace().count() != names.len() {
            return Err(at(line, format!("{} values are expected", names.len())));
        }
    }
    if rows.len() != count {
        let found = match rows.len() < count {
            true => "the file is cut short",
            false => "more follow",
        };
        let problem = format!("{count} cells are announced, but {found}");
        return Err(at(count_line, problem));
    }
    let step = text[..byte].split_whitespace().next_back().unwrap_or("0");
    Ok(DumpFrame {
        step,
        line,
        names,
        rows,
    })
}
