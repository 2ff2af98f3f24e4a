//! What a table hands to an inference.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::engine::Point;

/// What was measured, in one unit.
#[derive(Clone)]
pub(crate) struct Data {
    pub source: Source,
    /// Every type has cells.
    pub types: Vec<String>,
    pub frames: Vec<Frame>,
}

#[cfg(test)]
impl Data {
    /// One frame in µm, whose types are named `a`, `b` and so on.
    pub fn of_cells(points: Vec<Point>, kinds: Vec<u8>) -> Self {
        let last = b'a' + kinds.iter().max().unwrap();
        Self {
            source: Source {
                unit: "µm".into(),
                ..Source::default()
            },
            types: (b'a'..=last).map(|name| char::from(name).into()).collect(),
            frames: vec![Frame {
                points,
                kinds,
                heights: Vec::new(),
            }],
        }
    }
}

/// The cells of one frame.
#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    pub points: Vec<Point>,
    /// The z of each cell; empty if the table has none, or if it is the same for all.
    pub heights: Vec<f64>,
    pub kinds: Vec<u8>,
}

/// When the frames of some data were taken.
pub(crate) struct Timing {
    /// One for each field, the longest first. Each frame is in one.
    pub films: Vec<Film>,
    /// In seconds, if the user gave it.
    pub interval: Option<f64>,
    pub time_column: Option<String>,
    pub track_column: Option<String>,
}

pub(crate) struct Film {
    pub name: String,
    /// In the order of time.
    pub moments: Vec<Moment>,
}

pub(crate) struct Moment {
    /// Its place in the data.
    pub frame: usize,
    /// In seconds.
    pub time: f64,
    /// That of each cell. It is empty if the table has no ids.
    pub ids: Vec<Option<u64>>,
}

/// Where data come from.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Source {
    pub table: String,
    /// The names of the frames, if the table has any.
    pub frames: Vec<String>,
    pub unit: String,
    pub reading: Reading,
    /// What had to be done to the table's types, as sentences.
    pub notes: Vec<String>,
    /// The reader's warning that the types lie on one another, if the user chose them or they share a layer. Any other overlay is refused.
    pub overlay: Option<String>,
}

/// How the table was read, whether the user chose so or the reader did. Columns are given by name.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "HowRead")]
pub(crate) struct Reading {
    pub x: String,
    pub y: String,
    pub z: Option<String>,
    pub type_column: Option<String>,
    pub frame_column: Option<String>,
    pub condition_column: Option<String>,
    /// The one that all the frames have.
    pub condition: Option<String>,
    pub sheet: Option<String>,
    /// The file's, if it is stated or chosen.
    pub unit: Option<String>,
    /// The length of the file's unit in µm, if that is known.
    pub scale: Option<f64>,
    pub separator: String,
    pub decimal: String,
    /// The one that the user named.
    pub encoding: Option<String>,
    /// For each image, or table that is split by a number: how its cells and their types were found.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub findings: Vec<String>,
    /// Whether the cells come from images, which have no columns to choose.
    #[serde(skip_serializing_if = "std::ops::Not::not", default)]
    pub is_image: bool,
    /// What each of several files is taken for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<crate::io::table::Role>,
}

/// As a list of clauses, for a figure.
impl std::fmt::Display for Reading {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let named = |what: &str, name: Option<&String>| name.map(|name| format!("{what} “{name}”"));
        let of_table = |clause: Option<String>| clause.filter(|_| !self.is_image);
        let parts = [
            named("sheet", self.sheet.as_ref()),
            (self.findings.first().filter(|_| self.findings.len() == 1)).cloned(),
            of_table(named("x from", Some(&self.x))),
            of_table(named("y from", Some(&self.y))),
            of_table(named("z from", self.z.as_ref())),
            named("types from", self.type_column.as_ref()),
            named("frames from", self.frame_column.as_ref()),
            named("condition", self.condition.as_ref()),
            named("unit", self.unit.as_ref()),
            (self.scale).map(|scale| format!("{scale} µm to the file’s unit")),
            of_table(Some(format!("separator {}", self.separator))),
            of_table(Some(format!("decimal {}", self.decimal))),
            named("encoding", self.encoding.as_ref()),
        ];
        formatter.write_str(&Vec::from_iter(parts.into_iter().flatten()).join("; "))
    }
}
