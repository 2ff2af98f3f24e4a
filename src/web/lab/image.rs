//! The Fit tab's calls that show an image, and the cells that were found in it.

use std::collections::BTreeMap;
use std::fmt::Write;

use schemars::JsonSchema;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::files::{Files, Joined};
use super::table::Settings;
use super::{Reply, from_js, to_js};
use crate::io::image::Picture;
use crate::io::table::{Choices, Table, TableError};

#[derive(Default, Serialize, JsonSchema)]
pub(super) struct ImageCells {
    /// The time on show, from 0.
    frame: usize,
    marks: Vec<Marks>,
}

/// The cells of one type.
#[derive(Default, Serialize, JsonSchema)]
struct Marks {
    name: Option<String>,
    count: usize,
    /// For SVG, in pixels: a line of no length at each.
    path: String,
}

/// The name of the time that the `table` of this `file` gives to the chosen frame.
fn time<'a>(
    joined: &Joined,
    file: usize,
    table: &'a Table,
    choices: &'a Choices,
) -> Option<&'a String> {
    let names = table.frame_names();
    let own = |name: &Option<String>| names.iter().find(|own| Some(*own) == name.as_ref());
    let Some(several) = joined
        .table
        .as_ref()
        .ok()
        .and_then(|all| all.several.as_ref())
    else {
        return own(&choices.frame).or(names.first());
    };
    let frames = &several.frames[file];
    let place = frames
        .iter()
        .position(|frame| Some(frame) == choices.frame.as_ref());
    match place.filter(|_| frames.len() == names.len()) {
        Some(place) => names.get(place),
        None => own(&choices.each_frame).or(names.last()),
    }
}

/// The cells of the image that is this one of the `files`. It has none if it is refused.
#[wasm_bindgen(unchecked_return_type = "Lab.ImageCells")]
pub fn image_cells(
    #[wasm_bindgen(unchecked_param_type = "Given[]")] files: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Lab.Settings")] settings: JsValue,
    file: usize,
) -> Reply {
    let settings: Settings = from_js(settings)?;
    let joined = Files::new(files)?.joined(&settings)?;
    let Some((table, seen)) =
        (joined.tables[file].as_deref()).and_then(|table| Some((table, table.image.as_ref()?)))
    else {
        return to_js(&ImageCells::default());
    };
    let time = time(&joined, file, table, &settings.choices);
    let mut by_type = BTreeMap::<_, Marks>::new();
    for row in table.rows_of(time.map(String::as_str))? {
        let name = table.kinds.as_ref().map(|kinds| kinds.name(row));
        let marks = by_type.entry(name).or_insert_with(|| Marks {
            name: name.map(String::from),
            ..Marks::default()
        });
        let [x, y] = [0, 1].map(|axis| table.points[row][axis] / seen.sides[axis]);
        marks.count += 1;
        _ = write!(marks.path, "M{x:.1} {y:.1}h0");
    }
    to_js(&ImageCells {
        frame: time
            .and_then(|name| name.parse().ok())
            .map_or(0, |number: usize| number - 1),
        marks: by_type.into_values().collect(),
    })
}

/// That image itself, at one time.
#[wasm_bindgen(unchecked_return_type = "Lab.Picture")]
pub fn image_picture(
    #[wasm_bindgen(unchecked_param_type = "Given[]")] files: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Lab.Settings")] settings: JsValue,
    file: usize,
    frame: usize,
) -> Reply {
    let (files, settings): (_, Settings) = (Files::new(files)?, from_js(settings)?);
    let joined = files.joined(&settings)?;
    let seen = joined.tables[file]
        .as_ref()
        .and_then(|table| table.image.as_ref());
    let picture = Picture::new(&files.bytes(file)?, settings.choices.planes, seen, frame);
    to_js(&picture.map_err(TableError::from)?)
}
