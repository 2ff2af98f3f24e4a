//! Why a table cannot be read or used.

use std::sync::Arc;

use serde::Serialize;

use super::{JoinError, MAX_BYTES, MAX_ROWS, Overlay, SheetName, Unit};
use crate::io::image::{ImageError, Setting};
use crate::io::lammps::DumpError;
use crate::study::infer::conditions::Design;

/// A setting with which the user can get past an error. The command names its flag, and the page its control.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Remedy {
    Columns,
    Decimal,
    Frame,
    Scale,
    Sheet,
    Z,
    TypeColumn,
    FrameColumn,
    /// The frames of one condition.
    Pool,
    /// The settings for an image, which can at least be shown.
    Image,
    /// What several files are taken for.
    Files,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum TableError {
    #[error("the file is over the limit of {} MB; export fewer columns or frames", MAX_BYTES / 1_000_000)]
    TooLarge,
    #[error("the table has more than {MAX_ROWS} rows; export fewer frames")]
    TooManyRows,
    #[error(
        "this is {0}, not a table that can be read; export the positions as CSV, text or .xlsx"
    )]
    NotATable(&'static str),
    #[error(
        "this is a binary file, UTF-32, or UTF-16 without a byte order mark; save the table as CSV in UTF-8"
    )]
    NotText,
    #[error("this is JSON, not a table; if it is a scenario, open it in the simulator")]
    Json,
    #[error(transparent)]
    Dump(#[from] DumpError),
    #[error(transparent)]
    Image(#[from] ImageError),
    #[error("sheet `{}`: {error}. The workbook also has {}", excerpt(.sheet), others(.sheets, .sheet))]
    InSheet {
        sheet: String,
        sheets: Vec<SheetName>,
        error: Box<Self>,
    },
    #[error("{}: {error}", excerpt(.name))]
    InFile { name: String, error: Arc<Self> },
    #[error(transparent)]
    Join(#[from] JoinError),
    #[error("the workbook cannot be read ({0}); save the sheet as CSV")]
    Workbook(String),
    #[error("there is no sheet `{}`; the workbook has {}", excerpt(.0), list(.1))]
    NoSuchSheet(String, Vec<String>),
    #[error("`{0}` is not a known encoding; try utf-8, windows-1250 or shift_jis")]
    NoSuchEncoding(String),
    #[error(
        "no row holds a position; a table needs a row for each cell, with a number for x and one for y"
    )]
    NoPositions,
    #[error(
        "all rows with a position are hidden or filtered out; show those that you want, and save again"
    )]
    HiddenRows,
    #[error("the rows are the corners of napari shapes, not cells; save a Points layer instead")]
    Outlines,
    #[error(
        "this is a lineage of the Cell Tracking Challenge, which has no positions; measure the centres of the cells in its masks, and export those"
    )]
    Lineage,
    #[error(
        "the cells do not lie in one layer, and can be matched only in a plane; give a monolayer, or choose none as the column of z to flatten them"
    )]
    Depth,
    #[error("`{}` is x or y already; choose another column of z, or none", excerpt(.0))]
    SameZ(String),
    #[error(
        "line {line}: `{column}` holds no z; correct it, delete the row, or choose none as the column of z"
    )]
    MissingZ { line: u64, column: String },
    #[error(
        "z (`{column}`) is in {} but x and y are in {others}; {}, or choose none as the column of z if the cells are one layer",
        .unit.symbol(),
        if *.unit == Unit::Px { "convert it to their unit" } else { "give the size of a pixel" }
    )]
    UnitOfZ {
        column: String,
        unit: Unit,
        others: &'static str,
    },
    #[error("several columns could hold the types: {}; choose one as the column of types, or none", list(.columns))]
    SeveralTypeColumns { columns: Vec<String> },
    #[error("{}", .0.refusal)]
    Overlaid(Box<Overlay>),
    #[error(
        "the frames differ in `{}` ({}), and different conditions are not replicates; pool the frames of one condition",
        excerpt(.column),
        list(.conditions)
    )]
    SeveralConditions {
        column: String,
        conditions: Vec<String>,
        /// The name by which the first is pooled.
        key: String,
    },
    #[error(
        "there are no conditions to compare; they need a column with two or more values, and one in each image"
    )]
    NoConditions,
    #[error("a comparison takes at most {most} conditions, and there are {0}; keep the rows of fewer", most = Design::MOST_CONDITIONS)]
    TooManyConditions(usize),
    #[error("there is no condition {}; choose from {}", quoted(.0), list(.1))]
    NoSuchCondition(String, Vec<String>),
    #[error("cannot tell which columns hold x and y; choose them from {}", list(.columns))]
    UnknownColumns { columns: Vec<String> },
    #[error("there is no column `{name}`; choose from {}", list(.columns))]
    NoSuchColumn { name: String, columns: Vec<String> },
    #[error("x and y are both column `{}`; choose two different columns", excerpt(.0))]
    SameColumn(String),
    #[error("x is in {0} but y is in {1}; choose columns with one unit")]
    MixedUnits(&'static str, &'static str),
    #[error("line {0}: the unit changes to `{unit}`; a table needs one unit", unit = excerpt(.1))]
    UnitChanges(u64, String),
    #[error("line {line}: a quote opens and swallows the rows after it; close or remove it")]
    OpenQuote { line: u64 },
    #[error(
        "line {line}: {found} fields where {expected} are expected; if a name or a decimal comma \
         holds the separator, save the table with tabs or semicolons"
    )]
    Ragged {
        line: u64,
        found: usize,
        expected: usize,
    },
    #[error(
        "line {line}: another header has x and y in other columns; save each table in its own file"
    )]
    SecondHeader { line: u64 },
    #[error(
        "line {line}: `{value}` in column `{column}` is not a number with a decimal {mark}; correct it or delete the row"
    )]
    BadNumber {
        line: u64,
        column: String,
        value: String,
        mark: String,
    },
    #[error("line {0}: `{1:e}` is too large to be a position; correct it or delete the row")]
    HugeNumber(u64, f64),
    #[error(
        "line {line}: `{value}` could have a decimal mark or a thousands separator; choose the decimal mark"
    )]
    AmbiguousNumber { line: u64, value: String },
    #[error("the table holds several frames or fields (`{}`), which must not be overlaid; choose one of {}", excerpt(.0), list(.1))]
    SeveralFrames(String, Vec<String>),
    #[error(
        "an interval needs the frames of a time lapse, and there is only one; give more, or leave the interval out"
    )]
    NoFilm,
    #[error(
        "the frames have no order in time, since their names do not count them; number them, or leave the interval out"
    )]
    NoOrder,
    #[error("the frame `{}` has no time or number; correct or delete its rows, or leave the interval out", excerpt(.0))]
    NoTime(String),
    #[error(
        "the time between frames needs its unit, as in `10min`, `30s` or `1.5h`, and must be from 0.01 s to 100 days"
    )]
    BadInterval,
    #[error("there is no frame or field `{}`; the table has {}", excerpt(.0), list(.1))]
    NoSuchFrame(String, Vec<String>),
    #[error(
        "the positions are in pixels; give the size of a pixel in µm, or a cell's diameter in pixels"
    )]
    NeedsScale,
    #[error("the {name} must be a number from 1e-6 to 1e6, not {value}")]
    BadLength { name: &'static str, value: f64 },
}

impl TableError {
    /// Says which of several files an error is about.
    pub(crate) fn in_file<E: Into<Arc<Self>>>(name: &str) -> impl Fn(E) -> Self {
        move |error| Self::InFile {
            name: name.to_owned(),
            error: error.into(),
        }
    }

    pub(crate) fn remedy(&self) -> Option<Remedy> {
        Some(match self {
            Self::UnknownColumns { .. } | Self::SameColumn(_) | Self::MixedUnits(..) => {
                Remedy::Columns
            }
            Self::AmbiguousNumber { .. } => Remedy::Decimal,
            Self::SeveralFrames(..) => Remedy::Frame,
            Self::SameZ(_) | Self::MissingZ { .. } | Self::UnitOfZ { .. } | Self::Depth => {
                Remedy::Z
            }
            Self::SeveralTypeColumns { .. } => Remedy::TypeColumn,
            Self::Overlaid(_) => Remedy::FrameColumn,
            Self::SeveralConditions { .. } => Remedy::Pool,
            Self::NeedsScale => Remedy::Scale,
            Self::Image(ImageError::BadSetting(Setting::TypeThreshold, _)) => Remedy::TypeColumn,
            Self::Image(error) if error.is_about_content() => Remedy::Image,
            Self::InSheet { error, .. } => error.remedy().unwrap_or(Remedy::Sheet),
            Self::InFile { error, .. } => return error.remedy(),
            Self::Join(_) => Remedy::Files,
            _ => return None,
        })
    }
}

fn others(sheets: &[SheetName], read: &str) -> String {
    let others = sheets.iter().filter(|sheet| sheet.name != read);
    let [hidden, visible] = [true, false].map(|hidden| {
        let own = others.clone().filter(|sheet| sheet.hidden == hidden);
        Vec::from_iter(own.map(|sheet| sheet.name.clone()))
    });
    match (visible.is_empty(), hidden.is_empty()) {
        (_, true) => list(&visible),
        (true, _) => format!("the hidden {}", list(&hidden)),
        _ => format!("{}, and the hidden {}", list(&visible), list(&hidden)),
    }
}

/// The first few of `names`, quoted, for a message.
pub(crate) fn list(names: &[String]) -> String {
    const SHOWN: usize = 12;
    let shown = Vec::from_iter(names.iter().take(SHOWN).map(|name| quoted(name)));
    match names.len().saturating_sub(SHOWN) {
        0 if names.is_empty() => "none".to_owned(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

pub(super) fn quoted(text: &str) -> String {
    format!("`{}`", excerpt(text))
}

/// The user's text, cut short and without control characters, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let printable = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let ellipsis = text.chars().nth(LONGEST).map(|_| '…');
    printable.take(LONGEST).chain(ellipsis).collect()
}
