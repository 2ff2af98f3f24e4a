//! The Fit tab's comparison of conditions: how a table poses it, and what is shown of it.

use schemars::JsonSchema;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::files::Files;
use super::study::{Kind, reduce};
use super::table::Settings;
use super::{Reply, from_js, to_js};
use crate::plot::{self, PagePanel, Theme};
use crate::study::infer::conditions::{Experiment, Report};

#[derive(Serialize, JsonSchema)]
pub(super) struct ComparisonOutcome {
    /// The report, as the command prints it.
    json: String,
    csv: String,
    report: Report,
    /// The names that its sentences may quote.
    names: Vec<String>,
    /// A name for its files.
    stem: String,
    /// How to read the panels.
    key: String,
    panels: Vec<PagePanel>,
}

/// The study that compares the conditions of these files with the `control`.
#[wasm_bindgen]
pub fn comparison_pose(
    #[wasm_bindgen(unchecked_param_type = "Given[]")] files: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Lab.Settings")] settings: JsValue,
    control: Option<String>,
) -> Reply<String> {
    let settings: Settings = from_js(settings)?;
    let files = Files::new(files)?;
    let table = files.table(&settings)?;
    let assumed = settings.assumptions(&table)?;
    let design = table.design(files.name(), &settings.choices, control.as_deref())?;
    Kind::Comparison.write(&Experiment::new(design, &assumed)?)
}

#[wasm_bindgen(unchecked_return_type = "Lab.ComparisonOutcome")]
pub fn comparison_outcome(study: &str, answers: Vec<String>, dark: bool) -> Reply {
    let report = reduce::<Experiment>(study, &answers)?;
    to_js(&ComparisonOutcome {
        json: serde_json::to_string_pretty(&report)? + "\n",
        csv: report.csv(),
        names: report.names(),
        stem: report.stem(),
        key: plot::conditions::key(&report),
        panels: plot::conditions::panels(&report, Theme::new(dark)),
        report,
    })
}
