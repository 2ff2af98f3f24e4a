//! What the Fit tab shows of its files, for the user to check.

use std::rc::Rc;

use schemars::JsonSchema;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::files::{Files, Joined};
use super::refusal::{Refusal, of_reading};
use super::table::Settings;
use super::{Reply, from_js, to_js};
use crate::io::table::{Choices, Overlay, Role, SheetName, Table, TableError, Types, Unit};
use crate::plot::{self, Colour, Theme};
use crate::scenario::Scenario;
use crate::study::infer::duration;

/// What was understood, as far as the reading came.
#[derive(Default, Serialize, JsonSchema)]
pub(super) struct Reading {
    /// How the `file` on show was read. Of several, that is one whose cells are in the chosen frame.
    table: Option<Rc<Table>>,
    file: usize,
    /// If there are several.
    files: Vec<FileReading>,
    /// Whether the frames are pooled unless the user chooses one, as those of replicate files or at known times are.
    is_pooled: bool,
    /// If the frames may be a time lapse.
    film: Option<Film>,
    /// The frames that a file has, if several files are joined.
    inner_frames: Vec<String>,
    /// On all the cells, beside those on the file.
    notes: Vec<String>,
    overlay: Option<Overlay>,
    columns: Vec<String>,
    sheets: Vec<SheetName>,
    sheet: Option<String>,
    frames: Vec<(String, usize)>,
    frame: Option<String>,
    condition_column: Option<String>,
    conditions: Vec<Condition>,
    /// A note for the paper's fit, which takes x and y alone.
    dropped_z: Option<String>,
    cells: usize,
    /// While frames are pooled, also those that only other frames have.
    types: Vec<(String, usize)>,
    /// The colour of each type, by its place in a list.
    palette: [String; 6],
    /// That of the positions as they were read.
    stated_unit: Option<Unit>,
    unit: &'static str,
    scale: Option<f64>,
    /// The lengths that were given, in the present unit; NaN for text that is no number.
    lengths: [Option<f64>; 2],
    picture: Option<String>,
    /// Whether the picture has the cells at a given diameter, or else as dots.
    is_to_size: bool,
    /// What keeps the cells from being used.
    problem: Option<Refusal>,
}

#[derive(Serialize, JsonSchema)]
struct Film {
    /// The time between frames in words, if the table has it.
    interval: Option<String>,
    track_column: Option<usize>,
}

/// One of several files.
#[derive(Serialize, JsonSchema)]
struct FileReading {
    /// None if it cannot be read.
    cells: Option<usize>,
    /// None until all can be read.
    role: Option<Role>,
    /// The first frame that has its cells.
    frame: Option<String>,
    has_types: bool,
    /// Whether its unit has no known length.
    needs_scale: bool,
    notes: Vec<String>,
}

/// The frames that are replicates of one another.
#[derive(Serialize, JsonSchema)]
struct Condition {
    name: String,
    /// What an inference is asked to pool.
    pool: String,
    frames: Vec<String>,
}

impl Reading {
    /// More frames than this are too many for a menu.
    const MOST_FRAMES: usize = 2000;

    fn list_files(&mut self, joined: &Joined) {
        let several = joined
            .table
            .as_ref()
            .ok()
            .and_then(|table| table.several.as_ref());
        for (file, table) in joined.tables.iter().enumerate() {
            let table = table.as_deref();
            let skipped = table.and_then(|table| {
                let (first, all) = (table.skipped.first()?, table.skipped_count);
                Some(format!(
                    "Skipped rows: {all}. The first is line {}: {}.",
                    first.line, first.reason
                ))
            });
            self.files.push(FileReading {
                cells: table.map(|table| table.points.len()),
                role: joined.roles.get(file).cloned(),
                frame: several.and_then(|own| own.frames[file].first().cloned()),
                has_types: table.is_some_and(|table| table.kinds.is_some()),
                needs_scale: table
                    .is_some_and(|table| table.unit.and_then(Unit::micrometres).is_none()),
                notes: table
                    .iter()
                    .flat_map(|table| table.notes.clone())
                    .chain(skipped)
                    .collect(),
            });
        }
        let inner = joined
            .tables
            .iter()
            .flatten()
            .map(|table| table.frame_names());
        let inner = inner.max_by_key(|names| names.len()).unwrap_or_default();
        self.inner_frames = inner.iter().take(Self::MOST_FRAMES).cloned().collect();
    }

    /// Shows the file that is at fault, or else the `wanted` one if it is in the chosen frame, or the first that is.
    fn show_file(&mut self, joined: &Joined, wanted: Option<usize>) {
        let several = joined
            .table
            .as_ref()
            .ok()
            .and_then(|table| table.several.as_ref());
        let is_shown = |&file: &usize| {
            let is_in_frame = |frames: &Vec<String>| {
                self.frame
                    .as_ref()
                    .is_none_or(|frame| frames.contains(frame))
            };
            several.is_none_or(|own| {
                own.roles[file].repeats.is_none() && is_in_frame(&own.frames[file])
            })
        };
        let is_open =
            |table: &Option<Rc<Table>>| table.as_ref().is_none_or(|own| own.check_types().is_err());
        let faulty = joined
            .tables
            .iter()
            .position(is_open)
            .filter(|_| several.is_none());
        let mut all = wanted.into_iter().chain(0..joined.tables.len());
        self.file = faulty.or_else(|| all.find(is_shown)).unwrap_or(0);
        self.table.clone_from(&joined.tables[self.file]);
        if let Some(table) = &self.table {
            self.columns.clone_from(&table.columns);
            (self.sheets, self.sheet) = (table.sheets.clone(), table.sheet.clone());
        }
    }

    fn list_frames(&mut self, table: &Table, chosen: Option<&String>) {
        if let Some(frames) = &table.frames {
            let counted = frames.names.iter().cloned().zip(frames.counts());
            self.frames = counted.take(Self::MOST_FRAMES).collect();
        }
        if let (Some(own), Some(frames)) = (&table.conditions, &table.frames) {
            self.condition_column = Some(own.column.clone());
            let condition = |(name, pool): (&String, String)| Condition {
                name: name.clone(),
                pool,
                frames: Vec::new(),
            };
            let keyed = own.labels.names.iter().zip(table.condition_keys());
            self.conditions = keyed.map(condition).collect();
            for (frame, &condition) in frames.names.iter().zip(&own.labels.of_row) {
                self.conditions[condition as usize]
                    .frames
                    .push(frame.clone());
            }
            self.conditions.truncate(Self::MOST_FRAMES);
        }
        let interval = table.stated_interval().map(duration);
        self.is_pooled = table.pools_files() || interval.is_some();
        self.film = (interval.is_some() || table.may_be_film()).then_some(Film {
            interval,
            track_column: table.tracking.track_column,
        });
        // Offer the first file of the control, or else the fullest frame; of equals, the first.
        let first = table
            .frames
            .as_ref()
            .filter(|_| self.is_pooled)
            .map(|own| own.name(0).to_owned());
        let fullest = self.frames.iter().rev().max_by_key(|frame| frame.1);
        let offered = table
            .usual_frame
            .as_ref()
            .or(first.as_ref())
            .or(fullest.map(|frame| &frame.0));
        self.frame = chosen.or(offered).cloned();
    }

    fn fill(
        &mut self,
        table: &Table,
        mut settings: Settings,
        theme: Theme,
    ) -> Result<(), TableError> {
        self.list_frames(table, settings.choices.frame.as_ref());
        settings.choices.frame.clone_from(&self.frame);
        (self.dropped_z, self.overlay) = (table.dropped_z(), table.overlay.clone());
        self.stated_unit = table.unit;
        if table.several.is_some() {
            self.notes.clone_from(&table.notes);
        }

        self.scale = table.scale(&settings.choices)?;
        self.lengths = settings.lengths(table)?;
        self.notes.extend(table.overruled_unit(&settings.choices));
        let colony = table.colony(&settings.choices)?;
        let Types {
            types, mut kinds, ..
        } = colony.types(&Scenario::default(), &mut self.notes);
        if colony.kinds.is_some() {
            self.types = Vec::from_iter(types.into_iter().map(|kind| (kind.name, kind.count)));
            if let Some(pool) = &settings.pool {
                self.take_pooled_types(table, &settings.choices, pool, &mut kinds);
            }
        }
        self.palette = Theme::TYPES.map(Colour::css);
        (self.cells, self.unit) = (colony.points.len(), colony.symbol());
        // A bad diameter is refused by the fit or the inference that it is meant for.
        let diameter = self.lengths[0].filter(|value| (1e-6..=1e6).contains(value));
        self.is_to_size = diameter.is_some();
        self.picture = Some(plot::fit::preview(
            &colony.points,
            &kinds,
            diameter,
            self.unit,
            theme,
        ));
        // This comes last, so that the question stands beside a picture.
        table.check_types()
    }

    /// Gives each type the place, and so the colour, that it has among those of the pooled frames.
    fn take_pooled_types(
        &mut self,
        table: &Table,
        choices: &Choices,
        pool: &[String],
        kinds: &mut Vec<u8>,
    ) -> Option<()> {
        let all = table.replicates("", choices, Some(pool)).ok()?;
        let is_shown = |name: &String| Some(name) == self.frame.as_ref();
        let own = &all.frames[all.source.frames.iter().position(is_shown)?].kinds;
        (own.len() == kinds.len()).then(|| kinds.clone_from(own))?;
        let counts = (0..).map(|kind| own.iter().filter(|&&own| own == kind).count());
        self.types = all.types.iter().cloned().zip(counts).collect();
        Some(())
    }

    /// Fills the menus from what an error knows.
    fn offer_ways_out(&mut self, error: &TableError) {
        match error {
            TableError::InFile { error, .. } => self.offer_ways_out(error),
            TableError::InSheet {
                sheet,
                sheets,
                error,
            } => {
                (self.sheet, self.sheets) = (Some(sheet.clone()), sheets.clone());
                self.offer_ways_out(error);
            }
            TableError::UnknownColumns { columns } | TableError::NoSuchColumn { columns, .. } => {
                self.columns.clone_from(columns)
            }
            _ => {}
        }
    }
}

/// Reads the files for the user to check. A bad one is a result with a `problem`, not an error.
#[wasm_bindgen(unchecked_return_type = "Lab.Reading")]
pub fn table_read(
    #[wasm_bindgen(unchecked_param_type = "Given[]")] files: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Lab.Settings")] settings: JsValue,
    dark: bool,
) -> Reply {
    let (files, mut settings): (_, Settings) = (Files::new(files)?, from_js(settings)?);
    let (joined, mut reading) = (files.joined(&settings)?, Reading::default());
    let (choices, wanted) = (
        settings.choices.clone(),
        files.place(settings.file.as_deref()),
    );
    if joined.tables.len() > 1 {
        reading.list_files(&joined);
        let frame = wanted.and_then(|file| reading.files[file].frame.clone());
        settings.choices.frame = settings.choices.frame.or(frame);
    }
    let error = match &joined.table {
        Ok(table) => reading
            .fill(table, settings, Theme::new(dark))
            .err()
            .map(Into::into),
        Err(error) => Some(error.clone()),
    };
    reading.show_file(&joined, wanted);
    if let Some(error) = error {
        reading.problem = Some(of_reading(&error, &choices));
        reading.offer_ways_out(&error);
    }
    to_js(&reading)
}
