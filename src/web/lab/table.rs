//! The Fit tab's calls that read a table.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::refusal::{Refusal, of_reading};
use super::{Reply, from_js, to_js};
use crate::io::dimensions::conversion_note;
use crate::io::dish::DISH_LEFT_OUT;
use crate::io::table::MOVES_LEFT_OUT;
use crate::io::table::{Choices, SheetName, Table, TableError, Types};
use crate::plot::{self, Colour, Theme};
use crate::scenario::{CellType, Scenario, rounded};
use crate::study::infer::View;

/// A file's bytes come with these in every call.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Settings {
    pub choices: Choices,
    diameter: Option<Length>,
    /// For the paper's procedure.
    reach: Option<Length>,
    /// The condition that the inference pools, or nothing for all frames.
    pub pool: Option<Vec<String>>,
    /// For the inference.
    pub view: Option<View>,
}

/// A length that the user typed. It keeps its meaning when the table's unit is given a size, or loses it.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
struct Length {
    #[serde(deserialize_with = "crate::io::typed::number")]
    #[schemars(with = "String")]
    value: f64,
    /// The µm in the file's unit at that time, if `value` is in µm; else it is in the file's unit.
    scale: Option<f64>,
}

impl Length {
    /// In the unit that the colony has under the present `scale`.
    fn under(self, scale: Option<f64>) -> f64 {
        match (self.scale, scale) {
            (None, Some(scale)) => rounded(self.value * scale, 12),
            (Some(scale), None) => rounded(self.value / scale, 12),
            _ => self.value,
        }
    }
}

impl Settings {
    /// The diameter and the reach, where they are given, in the unit that the table's colony has.
    pub(super) fn lengths(&self, table: &Table) -> Result<[Option<f64>; 2], TableError> {
        let scale = table.scale(&self.choices)?;
        Ok([self.diameter, self.reach].map(|length| Some(length?.under(scale))))
    }
}

/// What was understood, as far as the reading came.
#[derive(Default, Serialize, JsonSchema)]
pub(super) struct Reading {
    table: Option<Table>,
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

    fn fill(
        &mut self,
        bytes: &[u8],
        mut settings: Settings,
        theme: Theme,
    ) -> Result<(), TableError> {
        let table = self.table.insert(Table::read(bytes, &settings.choices)?);
        self.columns.clone_from(&table.columns);
        (self.sheets, self.sheet) = (table.sheets.clone(), table.sheet.clone());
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
        self.dropped_z = table.dropped_z();
        // Offer the fullest frame; of equals, the first.
        let fullest = self.frames.iter().rev().max_by_key(|frame| frame.1);
        let offered = table.usual_frame.as_ref().or(fullest.map(|frame| &frame.0));
        settings.choices.frame = settings.choices.frame.or(offered.cloned());
        self.frame.clone_from(&settings.choices.frame);

        self.scale = table.scale(&settings.choices)?;
        self.lengths = settings.lengths(table)?;
        table.notes.extend(table.overruled_unit(&settings.choices));
        let colony = table.colony(&settings.choices)?;
        let Types {
            types, mut kinds, ..
        } = colony.types(&Scenario::default(), &mut table.notes);
        // This is returned last, so that the question stands beside a picture.
        let checked = table.check_types();
        if colony.kinds.is_some() {
            self.types = Vec::from_iter(types.into_iter().map(|kind| (kind.name, kind.count)));
            if let Some(pool) = &settings.pool {
                self.take_pooled_types(&settings.choices, pool, &mut kinds);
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
        checked
    }

    /// Gives each type the place, and so the colour, that it has among those of the pooled frames.
    fn take_pooled_types(
        &mut self,
        choices: &Choices,
        pool: &[String],
        kinds: &mut Vec<u8>,
    ) -> Option<()> {
        let all = self
            .table
            .as_ref()?
            .replicates("", choices, Some(pool))
            .ok()?;
        let is_shown = |name: &String| Some(name) == self.frame.as_ref();
        let own = &all.frames[all.source.frames.iter().position(is_shown)?].kinds;
        (own.len() == kinds.len()).then(|| kinds.clone_from(own))?;
        let counts = (0..).map(|kind| own.iter().filter(|&&own| own == kind).count());
        self.types = all.types.iter().cloned().zip(counts).collect();
        Some(())
    }

    /// Fills the menus from what an error knows.
    fn offer_ways_out(&mut self, error: TableError) {
        match error {
            TableError::InSheet {
                sheet,
                sheets,
                error,
            } => {
                (self.sheet, self.sheets) = (Some(sheet), sheets);
                self.offer_ways_out(*error);
            }
            TableError::UnknownColumns { columns } | TableError::NoSuchColumn { columns, .. } => {
                self.columns = columns
            }
            _ => {}
        }
    }
}

/// Reads a table for the user to check. A bad table is a result with a `problem`, not an error.
#[wasm_bindgen(unchecked_return_type = "Lab.Reading")]
pub fn table_read(
    bytes: &[u8],
    #[wasm_bindgen(unchecked_param_type = "Lab.Settings")] settings: JsValue,
    dark: bool,
) -> Reply {
    let mut reading = Reading::default();
    let settings: Settings = from_js(settings)?;
    let choices = settings.choices.clone();
    if let Err(error) = reading.fill(bytes, settings, Theme::new(dark)) {
        reading.problem = Some(of_reading(&error, &choices));
        reading.offer_ways_out(error);
    }
    to_js(&reading)
}

#[derive(Serialize, JsonSchema)]
pub(super) struct Simulated {
    scenario: String,
    note: Option<String>,
}

/// The scenario that starts from a table's cells with the forces of the scenario `base`, after any inference under
/// the same settings. It has a note if its unit or diameter is not given, if it has types that `base` does not name
/// or takes behaviours, if its dimensions are others, or if z, sizes, the dish or a move are lost.
#[wasm_bindgen(unchecked_return_type = "Lab.Simulated")]
pub fn table_scenario(
    bytes: &[u8],
    #[wasm_bindgen(unchecked_param_type = "Lab.Settings")] settings: JsValue,
    base: &str,
    #[wasm_bindgen(unchecked_param_type = "Lab.Inferred | null")] inferred: JsValue,
) -> Reply {
    let (settings, base): (Settings, _) = (from_js(settings)?, Scenario::from_json(base)?);
    let mut assumed = Vec::new();
    let table = Table::read(bytes, &settings.choices)?;
    let [given, _] = settings.lengths(&table)?;
    let mut colony = table.start(&settings.choices, &base)?;
    let inferred = from_js(inferred)?;
    let diameter = colony.diameter(given, || inferred, &base, &mut assumed)?;
    let (scenario, types) = colony.scenario(&base, diameter, &mut Vec::new())?;
    let is_scaled = colony.symbol() != "µm";
    let is_named = |kind: &CellType| base.types.iter().any(|own| own.name == kind.name);
    let is_guessed = colony.kinds.is_some() && !scenario.types.iter().all(is_named);
    let is_surprising = is_guessed || scenario.types.iter().any(CellType::has_behaviour);
    let notes = [
        assumed.pop(),
        is_scaled.then(|| format!("The positions are scaled to cells of {} µm.", base.diameter)),
        is_surprising.then_some(types),
        table
            .dropped_z()
            .filter(|_| scenario.dimensions == 2)
            .map(|_| "The simulation takes x and y alone.".into()),
        (scenario.dimensions != base.dimensions)
            .then(|| conversion_note(scenario.dimensions).into()),
        table.dropped_sizes(),
        (scenario.dish.is_none() && base.dish.is_some()).then(|| DISH_LEFT_OUT.into()),
        (scenario.move_count() < base.move_count()).then(|| MOVES_LEFT_OUT.into()),
    ];
    to_js(&Simulated {
        scenario: scenario.to_json(),
        note: notes.into_iter().flatten().reduce(|a, b| a + " " + &b),
    })
}
