//! Scenarios and presets for JavaScript. Scenarios cross as JSON text, so that the page refuses
//! exactly what the command line refuses.

use schemars::JsonSchema;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{thrown, to_js};
use crate::behaviour::{self, Behaviour};
use crate::engine::with_painted_start;
use crate::io::carried::{self, Carried};
use crate::io::lammps::{is_dump, read_dump};
use crate::{
    scenario::{
        Edit, Error, PRESETS, Parameter, Refusal, RefusalKind, Scenario, declared, json, limits,
    },
    theory::{Track, Verdict},
};

/// Validates a scenario and fills in its defaults.
#[wasm_bindgen(js_name = checkScenario)]
pub fn check_scenario(json: &str) -> Result<String, Error> {
    Ok(Scenario::from_json(json)?.to_json())
}

/// What a file holds.
#[wasm_bindgen(getter_with_clone)]
pub struct Opened {
    pub scenario: String,
    /// The time that an export shows.
    pub until: Option<f64>,
    pub warning: Option<String>,
}

/// Reads a scenario file, an export or a LAMMPS dump. A dump holds no forces, so it takes those of `settings`.
#[wasm_bindgen(js_name = readScenario)]
pub fn read_scenario(bytes: &[u8], settings: &str) -> Result<Opened, JsValue> {
    let carried = if is_dump(bytes) {
        let (scenario, note) =
            read_dump(bytes, &Scenario::from_json(settings)?).map_err(JsError::from)?;
        Carried {
            note,
            ..scenario.into()
        }
    } else {
        // The page says which file was not opened, and so needs only the cause.
        carried::read_scenario(bytes).map_err(|error| match error {
            Error::Syntax(cause) => thrown(&Refusal::new(RefusalKind::Syntax, cause)),
            error => error.into(),
        })?
    };
    // A run in the page has no end, and a day of it is soon played.
    let growth = (carried.scenario).growth_note(carried.until.unwrap_or(86_400.0));
    Ok(Opened {
        scenario: carried.scenario.to_json(),
        until: carried.until,
        warning: carried.note.or(growth),
    })
}

/// The most bytes that a scenario file may have.
#[wasm_bindgen(js_name = fileLimit)]
pub fn file_limit() -> usize {
    limits::FILE_BYTES
}

#[wasm_bindgen(unchecked_return_type = "Page.Preset[]")]
pub fn presets() -> JsValue {
    to_js(&*PRESETS)
}

#[wasm_bindgen(js_name = presetScenario)]
pub fn preset_scenario(name: &str) -> Result<String, Error> {
    Ok(Scenario::preset(name)?.to_json())
}

#[wasm_bindgen(unchecked_return_type = "Api.Stability")]
pub fn stability(scenario: &str) -> Result<JsValue, Error> {
    Ok(to_js(&Scenario::from_json(scenario)?.stability()?))
}

#[wasm_bindgen(unchecked_return_type = "Page.Verdict")]
pub fn verdict(scenario: &str) -> Result<JsValue, Error> {
    let scenario = Scenario::from_json(scenario)?;
    Ok(to_js(&Verdict::new(&scenario, &scenario.stability()?)))
}

/// What the controls are made from.
#[derive(Serialize, JsonSchema)]
pub struct Declarations {
    parameters: Vec<&'static Parameter>,
    behaviours: &'static [&'static Behaviour],
}

#[wasm_bindgen(unchecked_return_type = "Page.Declarations")]
pub fn declarations() -> JsValue {
    to_js(&Declarations {
        parameters: declared().collect(),
        behaviours: behaviour::ALL,
    })
}

/// Makes an [`Edit`], given as JSON.
#[wasm_bindgen(js_name = editScenario)]
pub fn edit_scenario(scenario: &str, edit: &str) -> Result<String, Error> {
    let (mut scenario, mut edit) = (Scenario::from_json(scenario)?, json::read::<Edit>(edit)?);
    if edit.counts_cells() {
        scenario = with_painted_start(scenario)?;
    }
    if let Edit::TotalOf(earlier, _) = &mut edit {
        earlier.validate()?;
        **earlier = with_painted_start(std::mem::take(earlier))?;
    }
    Ok(scenario.edited(edit)?.to_json())
}

/// For each type, its place among the swatches.
#[wasm_bindgen(js_name = typeColours)]
pub fn type_colours(scenario: &str) -> Result<Vec<usize>, Error> {
    Ok(Scenario::from_json(scenario)?.colours())
}

/// `[kind, end]` for each stretch of one outlook along a [`Track`], given as JSON.
#[wasm_bindgen(js_name = outlookBands, unchecked_return_type = "[Api.OutlookKind, number][]")]
pub fn outlook_bands(scenario: &str, track: &str) -> Result<JsValue, Error> {
    let track: Track = json::read(track)?;
    Ok(to_js(&track.bands(Scenario::from_json(scenario)?)))
}

/// A new seed, short enough to be read out in class.
#[wasm_bindgen(js_name = freshSeed)]
pub fn fresh_seed() -> Result<u32, JsError> {
    Ok(getrandom::u32().map_err(|error| JsError::new(&error.to_string()))? % 1_000_000)
}
