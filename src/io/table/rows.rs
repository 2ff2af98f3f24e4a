//! Splits text into rows of fields.

use serde::{Deserialize, Serialize};

use super::number::any_number;

/// What stands between two fields.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema,
)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[repr(u8)]
pub(crate) enum Separator {
    Tab = b'\t',
    Semicolon = b';',
    Bar = b'|',
    Spaces = b' ',
    #[default]
    Comma = b',',
}

impl Separator {
    /// When several fit a file, the earlier wins: a comma may well be a decimal mark.
    pub(super) const ALL: [Self; 5] = [
        Self::Tab,
        Self::Semicolon,
        Self::Bar,
        Self::Spaces,
        Self::Comma,
    ];

    pub(super) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// Trimmed fields, without the empty ones at the end.
#[derive(Clone, Debug, Default)]
pub(in crate::io) struct Row {
    pub line: u64,
    pub fields: Vec<String>,
    /// How many fields were written, empty ones included.
    pub written: usize,
    /// A quoted field holds what look like further rows.
    pub swallows_rows: bool,
}

impl Row {
    pub fn get(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", String::as_str)
    }

    pub fn number(&self, column: usize) -> Option<f64> {
        any_number(self.get(column))
    }

    /// The first column of this name, in any case.
    pub fn column(&self, name: &str) -> Option<usize> {
        (self.fields.iter()).position(|own| own.eq_ignore_ascii_case(name))
    }

    /// A spreadsheet's `#N/A`, or a name such as `#12` or `#3 left.tif`, in the first column is not a comment.
    pub fn is_comment(&self) -> bool {
        let first = self.get(0);
        let is_name = |rest: &str| {
            let number = rest.split([' ', '_']).next().unwrap_or(rest);
            number.parse::<u32>().is_ok()
        };
        let is_value = |rest: &str| {
            rest.starts_with("N/A")
                || rest.ends_with('!')
                || (self.fields.len() > 2 && is_name(rest))
        };
        first.strip_prefix('#').is_some_and(|rest| !is_value(rest))
            || first.starts_with("//")
            || first.starts_with('%') && !first.starts_with("%Area")
    }
}

/// The rows of `text` that are not blank.
pub(super) fn rows(text: &str, separator: Separator) -> impl Iterator<Item = Row> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator as u8)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let all = std::iter::from_fn(move || {
        // Reading valid text from memory, with rows of any length, cannot fail.
        reader.read_record(&mut record).ok()?.then_some(())?;
        let position = record.position()?;
        let rest = text.as_bytes().get(position.byte() as usize..)?;
        let blank_lines = rest.iter().take_while(|&&byte| byte == b'\n').count();
        let line = position.line() + blank_lines as u64;
        Some(row(&record, line, separator))
    });
    all.filter(|row| !row.fields.is_empty())
}

/// The rows from a header near the top that has this `column` among others. A title may stand above it.
pub(in crate::io) fn from_header(text: &str, column: &str) -> Option<impl Iterator<Item = Row>> {
    let is_header = |row: Row| row.written > 1 && row.column(column).is_some();
    // Split at spaces, a title could pass for the header.
    let mut separators = Separator::ALL
        .into_iter()
        .filter(|&own| own != Separator::Spaces);
    separators.find_map(|separator| {
        let above = rows(text, separator).take(10).position(is_header)?;
        Some(rows(text, separator).skip(above))
    })
}

fn owned<'a>(fields: impl Iterator<Item = &'a str>) -> Vec<String> {
    /// Far more than a spreadsheet holds; it bounds the memory that one line can take.
    const MAX_COLUMNS: usize = 20_000;
    fields.take(MAX_COLUMNS).map(str::to_owned).collect()
}

fn row(record: &csv::StringRecord, line: u64, separator: Separator) -> Row {
    let mut fields: Vec<String> = if separator == Separator::Spaces {
        let words = record.iter().flat_map(|field| field.split('\t')).map(trim);
        owned(words.filter(|word| !word.is_empty()))
    } else {
        owned(record.iter().map(trim))
    };
    let written = fields.len();
    while fields.pop_if(|field| field.is_empty()).is_some() {}
    let is_row = |line: &str| {
        line.contains(char::from(separator as u8)) && line.contains(|c: char| c.is_ascii_digit())
    };
    let swallows_rows = record.as_slice().contains('\n')
        && record.iter().any(|field| field.lines().skip(1).any(is_row));
    Row {
        line,
        fields,
        written,
        swallows_rows,
    }
}

/// Drops padding, invisible marks, and quotes that the padding hid from the CSV reader.
pub(super) fn trim(field: &str) -> &str {
    let field = field.trim_matches(is_padding);
    let quoted = |quote| field.strip_prefix(quote)?.strip_suffix(quote);
    quoted('"').or_else(|| quoted('\'')).unwrap_or(field)
}

pub(in crate::io) fn is_padding(c: char) -> bool {
    c.is_whitespace() || c.is_control() || matches!(c, '\u{FEFF}' | '\u{200B}'..='\u{200F}')
}
