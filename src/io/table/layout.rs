//! Finds the separator and the header from the top of a file.

use super::header::Header;
use super::number::any_number;
use super::rows::{Row, Separator, rows};
use super::{Choices, TableError};

/// How much of the top of a file decides its layout.
const SAMPLE_ROWS: usize = 500;
const SAMPLE_BYTES: usize = 2_000_000;

pub(super) struct Layout {
    pub separator: Separator,
    pub header_line: Option<u64>,
    /// A name for every column: without a header, `column 1` and so on.
    pub names: Vec<String>,
    /// Rows between the header and the data, where units may stand.
    pub subheaders: Vec<Row>,
    /// The first rows of data, at least one.
    pub sample: Vec<Row>,
}

impl Layout {
    pub fn find(text: &str, choices: &Choices) -> Result<Self, TableError> {
        let top = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
        let allowed = Separator::ALL
            .into_iter()
            .filter(|&separator| choices.separator.is_none_or(|chosen| chosen == separator));
        let tops: Vec<(Separator, Vec<Row>)> = allowed
            .map(|separator| (separator, rows(top, separator).take(SAMPLE_ROWS).collect()))
            .collect();

        // A later separator must fit far more rows: spaces also split whatever tabs do.
        let fullest = |best: Self, next: Self| {
            if next.sample.len() > 2 * best.sample.len() {
                next
            } else {
                best
            }
        };
        let best = |find: fn(Separator, &[Row]) -> Option<Self>| {
            let layouts = tops.iter().filter_map(|(own, top)| find(*own, top));
            layouts.reduce(fullest)
        };
        (best(Self::by_names).or_else(|| best(Self::by_numbers))).ok_or_else(|| {
            let mut rows = tops.iter().flat_map(|(_, top)| top);
            match rows.find(|row| row.swallows_rows) {
                Some(row) => TableError::OpenQuote { line: row.line },
                None => TableError::NoPositions,
            }
        })
    }

    /// The rows from the first that could hold data.
    pub fn data_rows(&self, text: &str) -> impl Iterator<Item = Row> {
        let is_heading = |row: &&Row| row.fields.iter().all(|field| any_number(field).is_none());
        let heading = self.subheaders.iter().take_while(is_heading).last();
        let first = heading
            .map(|row| row.line)
            .or(self.header_line)
            .map_or(self.sample[0].line, |line| line + 1);
        rows(text, self.separator).skip_while(move |row| row.line < first)
    }

    /// What a column holds in the sample.
    pub fn fields(&self, column: usize) -> impl Iterator<Item = &str> {
        self.sample.iter().map(move |row| row.get(column))
    }

    pub fn numbers(&self, column: usize) -> impl Iterator<Item = Option<f64>> {
        self.fields(column).map(any_number)
    }

    /// How many fields most rows have.
    pub fn usual_width(&self) -> usize {
        median_width(&self.sample).expect("a sample has a row")
    }

    /// The layout under a row that names x and y. Of several above the data the widest wins, so
    /// that a title cannot pass for the header; of those, the first.
    fn by_names(separator: Separator, top: &[Row]) -> Option<Self> {
        let mut best: Option<(usize, Vec<String>, [usize; 2])> = None;
        for (index, row) in top.iter().enumerate() {
            if let Some((header, names, axes)) = &best {
                let is_data = |row: &&Row| holds_position(row, *axes, names.len());
                if is_data(&row) {
                    let (headers, data) = (&top[*header..index], top[index..].iter());
                    let sample = data.filter(is_data).cloned().collect();
                    return Some(Self::under_header(
                        separator,
                        headers,
                        names.clone(),
                        sample,
                    ));
                }
            }
            let names = with_object_names(header_names(row, separator), top[..index].last());
            let rank = |row: &Row, names: &[String]| (!row.is_comment(), names.len());
            if let Some(roles) = Header::new(&names).roles()
                && best
                    .as_ref()
                    .is_none_or(|(header, kept, _)| rank(row, &names) > rank(&top[*header], kept))
            {
                best = Some((index, names, [roles.x, roles.y]));
            }
        }
        None
    }

    /// The layout around the rows that hold two numbers side by side.
    fn by_numbers(separator: Separator, top: &[Row]) -> Option<Self> {
        let are_numbers = |pair: &[String]| pair.iter().all(|field| any_number(field).is_some());
        let is_data = |row: &&Row| !row.is_comment() && row.fields.windows(2).any(are_numbers);
        let usual = median_width(top.iter().filter(is_data))?;
        // Split at spaces, a title may hold two numbers too, but seldom has the width of the data.
        let first = top.iter().position(|row| {
            is_data(&row) && (separator != Separator::Spaces || row.written == usual)
        })?;
        let sample = Vec::from_iter(top[first..].iter().filter(is_data).cloned());
        let width = sample.iter().map(|row| row.fields.len()).max()?.min(usual);
        let is_header = |row: &Row| {
            let names = row.fields.len();
            !row.is_comment()
                && names > 1
                && (names == width || (separator != Separator::Spaces && row.written == usual))
        };
        Some(match top[..first].iter().position(is_header) {
            Some(header) => Self::under_header(
                separator,
                &top[header..first],
                top[header].fields.clone(),
                sample,
            ),
            None => Self {
                separator,
                header_line: None,
                names: numbered(vec![String::new(); width]),
                subheaders: Vec::new(),
                sample,
            },
        })
    }

    fn under_header(
        separator: Separator,
        headers: &[Row],
        mut names: Vec<String>,
        sample: Vec<Row>,
    ) -> Self {
        // R, and ImageJ's table when copied, give the column of row numbers no place in the header.
        let one_wider = |row: &Row| row.fields.len() == names.len() + 1;
        if sample.iter().all(one_wider) && sample.len() > 2 && counts_up(&sample) {
            names.insert(0, String::new());
        } else if separator != Separator::Spaces {
            let written = headers[0].written.min(sample[0].fields.len());
            names.resize(names.len().max(written), String::new());
        }
        Self {
            separator,
            header_line: Some(headers[0].line),
            names,
            subheaders: headers[1..].to_vec(),
            sample,
        }
    }
}

fn median_width<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Option<usize> {
    let mut widths: Vec<usize> = rows.into_iter().map(|row| row.written).collect();
    widths.sort_unstable();
    widths.get(widths.len() / 2).copied()
}

/// Whether the first column holds whole numbers that only ever rise, as row numbers do.
pub(super) fn counts_up(sample: &[Row]) -> bool {
    let mut numbers = sample.iter().map(|row| row.number(0));
    numbers.clone().is_sorted_by(|a, b| a < b)
        && numbers.all(|number| number.is_some_and(|number| number.fract() == 0.0))
}

/// Names the columns that have no name.
pub(super) fn numbered(mut names: Vec<String>) -> Vec<String> {
    for (number, name) in (1..).zip(&mut names).filter(|own| own.1.is_empty()) {
        *name = format!("column {number}");
    }
    names
}

/// Whether a row under a header of `width` names has numbers for x and y.
fn holds_position(row: &Row, axes: [usize; 2], width: usize) -> bool {
    let shift = usize::from(row.fields.len() == width + 1);
    let numbers_at = |shift| axes.iter().all(|axis| row.number(axis + shift).is_some());
    !row.is_comment() && (numbers_at(0) || numbers_at(shift))
}

/// The names in a row. NumPy and LAMMPS put a marker before them, and spaces split off units.
fn header_names(row: &Row, separator: Separator) -> Vec<String> {
    if separator != Separator::Spaces {
        return row.fields.clone();
    }
    let is_marker = |word: &&String| ["#", "%", "//", "ITEM:", "ATOMS"].contains(&word.as_str());
    let mut names: Vec<String> = Vec::new();
    for word in row.fields.iter().skip_while(is_marker) {
        match names.last_mut() {
            Some(name) if word.starts_with(['(', '[']) => *name = format!("{name} {word}"),
            _ => names.push(word.clone()),
        }
    }
    names
}

/// When CellProfiler exports several objects, a row above the header names each column's object.
fn with_object_names(mut names: Vec<String>, above: Option<&Row>) -> Vec<String> {
    let is_image = |object: &str| object.eq_ignore_ascii_case("Image");
    if let Some(objects) = above.filter(|row| row.fields.len() == names.len())
        && let Some(image) = (names.iter()).position(|own| own.eq_ignore_ascii_case("ImageNumber"))
        && is_image(objects.get(image))
    {
        for (name, object) in names.iter_mut().zip(&objects.fields) {
            if !is_image(object) {
                *name = format!("{object}_{name}");
            }
        }
    }
    names
}
