//! Reads the positions of cells from the table that an imaging tool or a spreadsheet exports.
//!
//! Each step has a file: `decode`, `sheets` or `dump` gives text, `layout` finds the separator and the
//! header, `columns` settles what each column holds, `body` reads the rows, `unused` finds frames,
//! types and conditions in the columns that are left, and `colony` takes one frame or `replicates` several.
//! `time` reads times and tracks, by which `films` orders the frames. `image` makes a table of the cells in an image, and `split` makes two types of a measured number.
//! `several` joins the tables of several files.
//! Whatever is guessed or left out ends in a note; what cannot be guessed safely is an error with its line.

mod body;
mod classes;
mod colony;
mod columns;
mod conditions;
mod decimal;
mod decode;
mod depth;
mod design;
mod dump;
mod error;
mod events;
mod films;
mod frames;
mod header;
mod headerless;
mod hidden_rows;
mod image;
mod imagej;
mod labels;
mod layout;
mod lineage;
mod meaning;
mod number;
mod qupath;
mod replicates;
mod rows;
mod several;
mod sheets;
mod spacing;
mod split;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod time;
mod type_column;
mod types;
mod unit;
mod unused;
mod workbook;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::engine::Point;
use crate::io::image::{Axis, Seen, is_image};
use crate::io::lammps::is_dump;
use body::Body;
pub(crate) use colony::Colony;
use columns::Columns;
use conditions::Conditions;
use decimal::decimal_mark;
use depth::Heights;
use error::quoted;
pub(crate) use error::{Remedy, TableError};
pub(super) use error::{excerpt, list};
pub(crate) use events::MOVES_LEFT_OUT;
pub(crate) use frames::Overlay;
pub(super) use hidden_rows::attribute;
use labels::Labels;
pub(crate) use labels::as_read;
use layout::Layout;
pub(crate) use number::Decimal;
pub(crate) use rows::Separator;
pub(super) use rows::{Row, from_header, is_padding};
use several::Several;
pub(crate) use several::{File, JoinError, MAX_FILES, Plan, Role, Told, is_table_or_image};
pub(crate) use split::Split;
use time::Tracking;
pub(crate) use types::Types;
pub(crate) use unit::Unit;
pub(crate) use workbook::SheetName;
use workbook::Workbook;

pub(crate) const MAX_BYTES: usize = 250_000_000;
#[cfg(not(target_arch = "wasm32"))]
const IMAGE_HEADING: &str = "Reading an image";
const MAX_ROWS: usize = 20_000_000;

/// What the user has decided. The reader works out the rest.
#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[cfg_attr(
    not(target_arch = "wasm32"),
    derive(clap::Args),
    command(next_help_heading = "Reading the table")
)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Choices {
    /// The column of x, by name or by number from 1
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub x: Option<String>,
    /// The column of y
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub y: Option<String>,
    /// The column of z, or `none`
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub z: Option<String>,
    /// The column of cell types, or `none`
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub type_column: Option<String>,
    /// The column that tells frames or fields apart, several as `well/day`, or `none` to take all rows as one
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub frame_column: Option<String>,
    /// The column of experimental conditions, which are never pooled, or `none`
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub condition_column: Option<String>,
    /// The column of the ids that follow cells through a time lapse, or `none`
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "COLUMN"))]
    pub track_column: Option<String>,
    /// The frame or field to use
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "NAME"))]
    pub frame: Option<String>,
    /// Of several files with frames, the frame to take of each, or `all` [default: the last of a film, and otherwise all]
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "NAME"))]
    pub each_frame: Option<String>,
    /// The unit of the positions
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub unit: Option<Unit>,
    /// The length of the file's unit, such as a pixel, in µm
    #[cfg_attr(
        not(target_arch = "wasm32"),
        arg(long, value_name = "µm", allow_negative_numbers = true)
    )]
    #[serde(deserialize_with = "crate::io::typed::number")]
    #[schemars(with = "Option<String>")]
    pub scale: Option<f64>,
    /// What stands between two fields
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub separator: Option<Separator>,
    /// The decimal mark
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub decimal: Option<Decimal>,
    /// The code page of a file that is not Unicode, such as windows-1250
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "NAME"))]
    pub encoding: Option<String>,
    /// The sheet of a workbook
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "NAME"))]
    pub sheet: Option<String>,
    /// Split the cells into two types at this value of the column of types, or of the marker
    #[cfg_attr(
        not(target_arch = "wasm32"),
        arg(long, value_name = "VALUE", allow_negative_numbers = true)
    )]
    #[serde(deserialize_with = "crate::io::typed::number")]
    #[schemars(with = "Option<String>")]
    pub type_threshold: Option<f64>,
    /// The channel of the nuclei, by name or by number from 1; `1+2` if each type has its own
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "CHANNEL", help_heading = IMAGE_HEADING))]
    pub channel: Option<String>,
    /// The usual width of a nucleus, in pixels
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "PIXELS", allow_negative_numbers = true, help_heading = IMAGE_HEADING))]
    #[serde(deserialize_with = "crate::io::typed::number")]
    #[schemars(with = "Option<String>")]
    pub nucleus_size: Option<f64>,
    /// The faintest nucleus, as a share of the usual one's contrast [default: 0.2]
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "SHARE", allow_negative_numbers = true, help_heading = IMAGE_HEADING))]
    #[serde(deserialize_with = "crate::io::typed::number")]
    #[schemars(with = "Option<String>")]
    pub threshold: Option<f64>,
    /// Leave out the cells in this rectangle, in pixels; may be given again
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "LEFT,TOP,RIGHT,BOTTOM", help_heading = IMAGE_HEADING))]
    pub leave_out: Vec<String>,
    /// The channel whose intensity tells two types apart, or `none`
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "CHANNEL", help_heading = IMAGE_HEADING))]
    pub marker: Option<String>,
    /// What the planes of a stack are, if its file does not say
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "KIND", help_heading = IMAGE_HEADING))]
    pub planes: Option<Axis>,
    /// The distance between the slices of a stack
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "µm", allow_negative_numbers = true, help_heading = IMAGE_HEADING))]
    #[serde(deserialize_with = "crate::io::typed::number")]
    #[schemars(with = "Option<String>")]
    pub slice_spacing: Option<f64>,
}

/// A row that gave no cell.
#[derive(Clone, Debug, Serialize, schemars::JsonSchema)]
pub(crate) struct Skipped {
    pub line: u64,
    pub reason: String,
}

/// Every row of a file that holds a position, and how the file was understood.
#[derive(Debug, Default, Serialize, schemars::JsonSchema)]
pub(crate) struct Table {
    /// In the file's own unit, and in its order.
    #[serde(skip)]
    pub points: Vec<Point>,
    #[serde(skip)]
    pub heights: Heights,
    #[serde(skip)]
    pub tracking: Tracking,
    #[serde(skip)]
    pub conditions: Option<Conditions>,
    /// The condition that a column gives to all rows.
    #[serde(skip)]
    pub condition: Option<String>,
    #[serde(skip)]
    pub several: Option<Several>,
    #[serde(skip)]
    pub kinds: Option<Labels>,
    #[serde(skip)]
    pub frames: Option<Labels>,
    /// The columns with one value in each frame. Their rows are the frames.
    #[serde(skip)]
    pub of_frames: Vec<(String, Labels)>,
    pub tool: Option<&'static str>,
    pub header_line: Option<u64>,
    pub columns: Vec<String>,
    pub x: usize,
    pub y: usize,
    pub z: Option<usize>,
    pub type_column: Option<usize>,
    /// The columns that could hold the types, if several could and none is chosen.
    pub type_candidates: Vec<usize>,
    pub frame_column: Option<String>,
    /// The frame that is read if none is chosen.
    #[serde(skip)]
    pub usual_frame: Option<String>,
    pub overlay: Option<Overlay>,
    pub unit: Option<Unit>,
    pub separator: Separator,
    pub decimal: Decimal,
    #[serde(skip)]
    pub sheet: Option<String>,
    #[serde(skip)]
    pub sheets: Vec<SheetName>,
    /// The first of the skipped rows.
    pub skipped: Vec<Skipped>,
    pub skipped_count: usize,
    pub notes: Vec<String>,
    /// If the file is an image.
    pub image: Option<Seen>,
    /// If the types come from a measured number.
    pub split: Option<Split>,
    /// For each row, whether its number leaves its type in doubt. It is empty if no type comes from a number.
    #[serde(skip)]
    pub is_unsure: Vec<bool>,
}

impl Table {
    pub(crate) fn read(bytes: &[u8], choices: &Choices) -> Result<Self, TableError> {
        if is_image(bytes) {
            return Self::from_image(bytes, choices);
        }
        if bytes.len() > MAX_BYTES {
            return Err(TableError::TooLarge);
        }
        if Workbook::is_one(bytes) {
            return sheets::read(Workbook::open(bytes)?, choices);
        }
        let (text, doubtful) = decode::decode(bytes, choices.encoding.as_deref())?;
        if is_dump(bytes) {
            return dump::read(&text, choices);
        }
        let mut table = Self::from_text(&text, choices, None)?;
        let names = table.kinds.iter().flat_map(|kinds| &kinds.names);
        if let Some(encoding) = doubtful
            && let Some(name) = names
                .chain(table.frame_names())
                .find(|name| !name.is_ascii())
        {
            let name = quoted(name);
            table.notes.push(format!(
                "The file is read as {encoding}. If {name} looks wrong, choose its encoding."
            ));
        }
        Ok(table)
    }

    /// One line on what was understood.
    pub(crate) fn description(&self) -> String {
        let cells = self.rows_of(None).map_or(0, |rows| rows.len());
        let source = (self.tool).map_or(String::new(), |tool| format!(" from {tool}"));
        let [x, y] = [self.x, self.y].map(|column| quoted(&self.columns[column]));
        let axes = match self.varying_z() {
            Some(z) => format!("{x} as x, {y} as y and `{z}` as z"),
            None => format!("{x} as x and {y} as y"),
        };
        let mut text = format!(
            "{cells} cells{source}, with {axes}, in {}",
            self.unit_name()
        );
        text = self.image_description().unwrap_or(text);
        let types = self.type_column.map(|column| &self.columns[column]);
        let conditions = (self.conditions.as_ref()).map(|own| (&own.column, &own.labels));
        for (role, found) in [
            ("types", types.zip(self.kinds.as_ref())),
            (
                "frames or fields",
                self.frame_column.as_ref().zip(self.frames.as_ref()),
            ),
            ("conditions", conditions),
        ] {
            if let Some((column, labels)) = found {
                text += &format!("; {role} by {}: {}", quoted(column), labels.names.len());
            }
        }
        text
    }

    fn unit_name(&self) -> &'static str {
        self.unit.map_or("an unstated unit", Unit::symbol)
    }

    fn decimal_of(text: &str, choices: &Choices) -> Result<Decimal, TableError> {
        let layout = Layout::find(text, choices)?;
        let columns = Columns::settle(&layout, choices, &mut Vec::new())?;
        decimal_mark(text, &layout, &columns)
    }

    /// `hidden_lines` are given for a workbook's sheet alone.
    fn from_text(
        text: &str,
        choices: &Choices,
        hidden_lines: Option<&BTreeSet<u64>>,
    ) -> Result<Self, TableError> {
        let layout = Layout::find(text, choices)?;
        let mut notes = Vec::new();
        let columns = Columns::settle(&layout, choices, &mut notes)?;
        let empty = Self {
            heights: Heights {
                unit: columns.z_unit,
                ..Heights::default()
            },
            tracking: Tracking::find(&layout, columns.track),
            tool: columns.roles.tool,
            header_line: layout.header_line,
            columns: columns.names.clone(),
            x: columns.roles.x,
            y: columns.roles.y,
            z: columns.roles.z,
            type_column: columns.roles.kind,
            unit: columns.unit,
            separator: layout.separator,
            decimal: choices
                .decimal
                .map_or_else(|| decimal_mark(text, &layout, &columns), Ok)?,
            notes,
            ..Self::default()
        };
        let mut table = Body::read(text, &layout, &columns, empty, hidden_lines)?;
        table.split_measured_types(choices)?;
        Ok(table)
    }
}
