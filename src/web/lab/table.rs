//! What the Fit tab asks of its files, and the simulation that starts from their cells.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::files::Files;
use super::{Reply, from_js, to_js};
use crate::io::dimensions::conversion_note;
use crate::io::dish::DISH_LEFT_OUT;
use crate::io::table::MOVES_LEFT_OUT;
use crate::io::table::{Choices, Table, TableError, Told};
use crate::scenario::{CellType, Scenario, rounded};
use crate::study::infer::{Assumptions, View};

/// The files come with these in every call.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Settings {
    pub choices: Choices,
    /// What holds for one file alone, by its id.
    #[serde(default)]
    pub files: BTreeMap<String, OfFile>,
    /// The id of the one to show, of several in a frame.
    pub file: Option<String>,
    diameter: Option<Length>,
    /// For the paper's procedure.
    reach: Option<Length>,
    /// The condition that the inference pools, or nothing for all frames.
    pub pool: Option<Vec<String>>,
    /// For the inference.
    pub view: Option<View>,
    /// The time between the pooled frames, as it was typed.
    pub interval: Option<String>,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
pub(super) struct OfFile {
    #[serde(default)]
    pub told: Told,
    /// The regions of this image, as in the choices.
    #[serde(default)]
    pub leave_out: Vec<String>,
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
    pub(super) fn assumptions(&self, table: &Table) -> Result<Assumptions, TableError> {
        Ok(Assumptions {
            view: self.view,
            diameter: self.lengths(table)?[0],
            ..Assumptions::default()
        })
    }

    /// The diameter and the reach, where they are given, in the unit that the table's colony has.
    pub(super) fn lengths(&self, table: &Table) -> Result<[Option<f64>; 2], TableError> {
        let scale = table.scale(&self.choices)?;
        Ok([self.diameter, self.reach].map(|length| Some(length?.under(scale))))
    }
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
    #[wasm_bindgen(unchecked_param_type = "Given[]")] files: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Lab.Settings")] settings: JsValue,
    base: &str,
    #[wasm_bindgen(unchecked_param_type = "Lab.Inferred | null")] inferred: JsValue,
) -> Reply {
    let (settings, base): (Settings, _) = (from_js(settings)?, Scenario::from_json(base)?);
    let mut assumed = Vec::new();
    let table = Files::new(files)?.table(&settings)?;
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
