//! Ready-made scenarios, each with all that the page says and shows of it. They are in `presets.json`.

use std::sync::LazyLock;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Error, Scenario, json};

/// A named scenario and how to present it.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Preset {
    pub name: String,
    title: String,
    /// A line on what to watch.
    watch: String,
    /// Whether the paper has this experiment, or it is our addition.
    from_paper: bool,
    /// Simulated seconds per second at which it is best watched.
    speed: f64,
    /// The names of the measures' plots that tell its story.
    plots: Vec<String>,
    /// Its outcome on a hexagon of 37 sites, row by row: a type's index, a dot for no cell, or an O
    /// for a large cell of the first type.
    sketch: String,
    /// Whether its ball is best seen uncut, although it has several types.
    #[serde(default)]
    is_whole: bool,
    #[serde(skip_serializing)]
    pub scenario: Scenario,
}

pub static PRESETS: LazyLock<Vec<Preset>> = LazyLock::new(|| {
    let mut presets: Vec<Preset> =
        json::read(include_str!("presets.json")).expect("every preset is valid");
    presets
        .iter_mut()
        .for_each(|it| it.scenario.fill_in_centres());
    presets
});

impl Preset {
    pub fn names() -> Vec<&'static str> {
        PRESETS.iter().map(|preset| &preset.name[..]).collect()
    }
}

impl Scenario {
    /// The scenario of a preset, such as `sorting` or `collapse`.
    ///
    /// # Errors
    /// Lists the presets if none has this name.
    pub fn preset(name: &str) -> Result<Self, Error> {
        let found = PRESETS.iter().find(|preset| preset.name == name);
        found.map(|preset| preset.scenario.clone()).ok_or_else(|| {
            let names = Preset::names().join(", ");
            let problem = format!("there is no preset called {name:?}; choose from {names}");
            Error::field("preset", problem)
        })
    }
}
