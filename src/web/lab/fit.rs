//! The two studies of the Fit tab, the inference and the paper's fit: how a table poses each, and what is shown of it.

use schemars::JsonSchema;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::files::Files;
use super::study::{Kind, reduce};
use super::table::Settings;
use super::{Reply, from_js, to_js};
use crate::plot::{self, PagePanel, Theme};
use crate::study::Warning;
use crate::study::fit::{self, Given, Inferred};
use crate::study::infer;

#[derive(Serialize, JsonSchema)]
pub(super) struct Posed {
    study: String,
    /// What can be said before any job has run.
    remark: Option<String>,
    /// The names that it may quote.
    types: Vec<String>,
}

#[derive(Serialize, JsonSchema)]
pub(super) struct InferenceOutcome {
    /// The report, as the command prints it.
    json: String,
    report: infer::Report,
    /// Without the one that repeats its reason.
    warnings: Vec<Warning>,
    /// The table and its frames, in words and as a file's name.
    subject: String,
    stem: String,
    /// The estimates, if they stand for the cells.
    inferred: Option<Inferred>,
    scenario: Option<String>,
    note: Option<String>,
    panels: Vec<PagePanel>,
}

#[derive(Serialize, JsonSchema)]
pub(super) struct FitOutcome {
    /// The report, as the command prints it.
    json: String,
    report: fit::Report,
    /// Without the one that repeats its reason.
    warnings: Vec<Warning>,
    subject: String,
    /// Of the adhesion and of the ratio, in words.
    intervals: Option<[String; 2]>,
    /// The diameter and the reach, as a sentence.
    lengths: String,
    scenario: Option<String>,
    panels: Vec<PagePanel>,
}

/// The inference from these files.
#[wasm_bindgen(unchecked_return_type = "Lab.Posed")]
pub fn infer_pose(
    #[wasm_bindgen(unchecked_param_type = "Given[]")] files: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Lab.Settings")] settings: JsValue,
) -> Reply {
    let settings: Settings = from_js(settings)?;
    let files = Files::new(files)?;
    let table = files.table(&settings)?;
    let assumed = settings.assumptions(&table)?;
    let data = table.replicates(files.name(), &settings.choices, settings.pool.as_deref())?;
    let timing = table.timing(&data.source.frames, settings.interval.as_deref())?;
    let problem = infer::Problem::timed(data, timing, &assumed)?;
    to_js(&Posed {
        study: Kind::Inference.write(&problem)?,
        remark: problem.arrangement.map(|seen| seen.text),
        types: problem.types,
    })
}

/// The fit of these files, after an inference under the same settings.
#[wasm_bindgen(unchecked_return_type = "Lab.Posed")]
pub fn fit_pose(
    #[wasm_bindgen(unchecked_param_type = "Given[]")] files: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Lab.Settings")] settings: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Lab.Inferred | null")] inferred: JsValue,
) -> Reply {
    let settings: Settings = from_js(settings)?;
    let files = Files::new(files)?;
    let table = files.table(&settings)?;
    let [diameter, reach] = settings.lengths(&table)?;
    let data = table.replicates(files.name(), &settings.choices, None)?;
    let problem = fit::Problem::new(data, Given { diameter, reach }, from_js(inferred)?)?;
    to_js(&Posed {
        study: Kind::Fit.write(&problem)?,
        remark: Some(problem.advice()),
        types: Vec::new(),
    })
}

#[wasm_bindgen(unchecked_return_type = "Lab.InferenceOutcome")]
pub fn infer_outcome(study: &str, answers: Vec<String>, dark: bool) -> Reply {
    let inference = reduce::<infer::Problem>(study, &answers)?;
    to_js(&InferenceOutcome {
        json: serde_json::to_string_pretty(&inference.report)? + "\n",
        subject: inference.report.subject(),
        stem: inference.report.stem(),
        inferred: Inferred::of(&inference.report),
        scenario: inference.scenario.as_ref().map(|own| own.to_json()),
        note: inference.note(),
        panels: plot::infer::panels(&inference, Theme::new(dark)),
        warnings: Warning::besides(&inference.report.reason, &inference.report.warnings),
        report: inference.report,
    })
}

#[wasm_bindgen(unchecked_return_type = "Lab.FitOutcome")]
pub fn fit_outcome(study: &str, answers: Vec<String>, dark: bool) -> Reply {
    let fit = reduce::<fit::Problem>(study, &answers)?;
    to_js(&FitOutcome {
        json: serde_json::to_string_pretty(&fit.report)? + "\n",
        subject: fit.report.subject(),
        intervals: plot::fit::interval(&fit.report),
        lengths: plot::fit::lengths(&fit.report),
        scenario: fit.scenario.as_ref().map(|own| own.to_json()),
        panels: plot::fit::panels(&fit, Theme::new(dark)),
        warnings: Warning::besides(&fit.report.reason, &fit.report.warnings),
        report: fit.report,
    })
}
