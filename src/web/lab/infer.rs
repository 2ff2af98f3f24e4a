//! The Fit tab's calls that infer a model from a table. `www/fit/types.d.ts` describes their data.
//!
//! The problem, its jobs and their answers travel as JSON text, which the page passes on without reading.

use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::refusal::refuse;
use super::table::Length;
use super::{from_js, to_js};
use crate::io::table::{Choices, Table};
use crate::plot::{self, Theme};
use crate::study::infer::{Answer, Assumptions, Inference, Problem, View};

#[derive(Deserialize)]
struct Request {
    /// The file's.
    name: String,
    choices: Choices,
    #[serde(default)]
    pool: Option<Pool>,
    view: Option<View>,
    diameter: Option<Length>,
}

/// Whether to pool all frames, or else the names of the frames or the condition to pool.
#[derive(Deserialize)]
#[serde(untagged)]
enum Pool {
    All(bool),
    Named(Vec<String>),
}

#[derive(Default, Serialize)]
struct Next {
    jobs: Vec<String>,
    doing: &'static str,
    progress: [f64; 2],
}

#[derive(Serialize)]
struct Outcome {
    /// As JSON, the same as the command prints.
    report: String,
    subject: String,
    stem: String,
    scenario: Option<String>,
    note: Option<String>,
    panels: Vec<(&'static str, String)>,
}

/// The problem that a table poses.
#[wasm_bindgen]
pub fn infer_plan(bytes: &[u8], request: JsValue) -> Result<String, JsError> {
    let request: Request = from_js(request)?;
    let table = Table::read(bytes, &request.choices).map_err(refuse)?;
    let scale = table.scale(&request.choices).map_err(refuse)?;
    let assumed = Assumptions {
        view: request.view,
        diameter: request.diameter.map(|length| length.under(scale)),
        ..Assumptions::default()
    };
    let pool = match &request.pool {
        Some(Pool::All(true)) => Some(&[][..]),
        Some(Pool::Named(names)) => Some(&names[..]),
        _ => None,
    };
    let data = table
        .replicates(&request.name, &request.choices, pool)
        .map_err(refuse)?;
    Ok(serde_json::to_string(
        &Problem::new(data, &assumed).map_err(refuse)?,
    )?)
}

/// What is seen before any model is fitted, as sentences, with the names of the types in them.
#[wasm_bindgen]
pub fn infer_seen(problem: &str) -> Result<JsValue, JsError> {
    let problem: Problem = serde_json::from_str(problem)?;
    to_js(&problem.arrangement.map(|seen| (seen.text, problem.types)))
}

/// The jobs that follow these answers; none at the end.
#[wasm_bindgen]
pub fn infer_next(problem: &str, answers: Vec<String>) -> Result<JsValue, JsError> {
    let problem: Problem = serde_json::from_str(problem)?;
    let Some(batch) = problem.next(&parse(&answers)?) else {
        return to_js(&Next::default());
    };
    let jobs = batch.jobs.iter().map(serde_json::to_string);
    to_js(&Next {
        jobs: jobs.collect::<Result<_, _>>()?,
        doing: batch.doing,
        progress: batch.progress,
    })
}

/// Answers one job.
#[wasm_bindgen]
pub fn infer_run(problem: &str, job: &str) -> Result<String, JsError> {
    let problem: Problem = serde_json::from_str(problem)?;
    let answer = problem.answer(serde_json::from_str(job)?);
    Ok(serde_json::to_string(&answer)?)
}

/// The result, from all answers in the order of their jobs.
#[wasm_bindgen]
pub fn infer_outcome(problem: &str, answers: Vec<String>, dark: bool) -> Result<JsValue, JsError> {
    let inference = finish(problem, &answers)?;
    to_js(&Outcome {
        report: serde_json::to_string_pretty(&inference.report)? + "\n",
        subject: inference.report.subject(),
        stem: inference.report.stem(),
        scenario: inference.scenario.as_ref().map(|own| own.to_json()),
        note: inference.note(),
        panels: plot::infer::panels(&inference, Theme::new(dark)),
    })
}

/// The whole figure, as SVG.
#[wasm_bindgen]
pub fn infer_figure(problem: &str, answers: Vec<String>) -> Result<String, JsError> {
    let inference = finish(problem, &answers)?;
    Ok(plot::infer::sheet(&inference, Theme::LIGHT))
}

fn parse(answers: &[String]) -> serde_json::Result<Vec<Answer>> {
    answers
        .iter()
        .map(|text| serde_json::from_str(text))
        .collect()
}

fn finish(problem: &str, answers: &[String]) -> Result<Inference, JsError> {
    let problem: Problem = serde_json::from_str(problem)?;
    problem.finish(&parse(answers)?).map_err(refuse)
}
