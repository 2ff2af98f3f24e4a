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

        let named = tops
            .iter()
            .filter_map(|(separator, top)| Self::by_names(*separator, top));
        let unnamed = tops
            .iter()
            .filter_map(|(separator, top)| Self::by_numbers(*separator, top));
        // A later separator must fit far more rows: spaces also split whatever tabs do.
        let fullest = |best: Self, next: Self| {
            if next.sample.len() > 2 * best.sample.len() {
                next
            } else {
                best
            }
        };
        let open_quote = || {
            let row = tops
                .iter()
                .flat_map(|(_, top)| top)
                .find(|row| row.swallows_rows)?;
            Some(TableError::OpenQuote { line: row.line })
        };
        (named.reduce(fullest).or_else(|| unnamed.reduce(fullest)))
            .ok_or_else(|| open_quote().unwrap_or(TableError::NoPositions))
    }

    /// The rows from the first that could hold data.
    pub fn data_rows(&self, text: &str) -> impl Iterator<Item = Row> {
        let is_heading = |row: &&Row| row.fields.iter().all(|field| any_number(field).is_none());
        let headings = self
            .subheaders
            .iter()
            .take_while(is_heading)
            .last()
            .map(|row| row.line);
        let first = headings
            .or(self.header_line)
            .map_or(self.sample[0].line, |line| line + 1);
        rows(text, self.separator).skip_while(move |row| row.line < first)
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
            if let Some((header, names, axes)) = &best
                && holds_position(row, *axes, names.len())
            {
                let data = top[index..]
                    .iter()
                    .filter(|row| holds_position(row, *axes, names.len()));
                return Some(Self::under_header(
                    separator,
                    &top[*header..index],
                    names.clone(),
                    data.cloned().collect(),
                ));
            }
            let names = with_object_names(
                header_names(row, separator),
                index.checked_sub(1).map(|above| &top[above]),
            );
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
        let is_data = |row: &Row| {
            !row.is_comment()
                && row
                    .fields
                    .windows(2)
                    .any(|pair| pair.iter().all(|field| any_number(field).is_some()))
        };
        let usual = median_width(top.iter().filter(|row| is_data(row)))?;
        // Split at spaces, a title may hold two numbers too, but seldom has the width of the data.
        let first = top.iter().position(|row| {
            is_data(row) && (separator != Separator::Spaces || row.written == usual)
        })?;
        let sample: Vec<Row> = top[first..]
            .iter()
            .filter(|row| is_data(row))
            .cloned()
            .collect();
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
        if sample.iter().all(one_wider) && sample.len() > 2 && counts_up(&sample, 0) {
            names.insert(0, String::new());
        } else if separator != Separator::Spaces {
            names.resize(
                names
                    .len()
                    .max(headers[0].written.min(sample[0].fields.len())),
                String::new(),
            );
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

/// Whether a column holds whole numbers that only ever rise, as row numbers do.
pub(super) fn counts_up(sample: &[Row], column: usize) -> bool {
    let numbers = sample
        .iter()
        .map(|row| any_number(row.get(column)).filter(|number| number.fract() == 0.0));
    numbers
        .collect::<Option<Vec<f64>>>()
        .is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b))
}

/// Names the columns that have no name.
pub(super) fn numbered(names: Vec<String>) -> Vec<String> {
    let name = |(index, name): (usize, String)| {
        if name.is_empty() {
            format!("column {}", index + 1)
        } else {
            name
        }
    };
    names.into_iter().enumerate().map(name).collect()
}

/// Whether a row under a header of `width` names has numbers for x and y.
fn holds_position(row: &Row, axes: [usize; 2], width: usize) -> bool {
    let shift = usize::from(row.fields.len() == width + 1);
    let numbers_at = |shift: usize| {
        axes.iter()
            .all(|&axis| any_number(row.get(axis + shift)).is_some())
    };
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
fn with_object_names(names: Vec<String>, above: Option<&Row>) -> Vec<String> {
    let image = names
        .iter()
        .position(|name| name.eq_ignore_ascii_case("ImageNumber"));
    let names_objects = |row: &&Row| {
        row.fields.len() == names.len()
            && image.is_some_and(|image| row.get(image).eq_ignore_ascii_case("Image"))
    };
    let Some(objects) = above.filter(names_objects) else {
        return names;
    };
    let qualify = |(name, object): (String, &String)| {
        if object.eq_ignore_ascii_case("image") {
            name
        } else {
            format!("{object}_{name}")
        }
    };
    names
        .into_iter()
        .zip(&objects.fields)
        .map(qualify)
        .collect()
}
