//! The Fit tab's calls that fit a colony. `www/fit/types.d.ts` describes their data.
//!
//! The problem, its jobs and their runs travel as JSON text, which the page passes on without reading.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::refusal::refuse;
use super::table::Settings;
use super::{from_js, to_js};
use crate::io::table::Table;
use crate::plot::{self, Theme};
use crate::study::fit::{Fit, Given, Inferred, Problem, Run};

#[derive(Serialize)]
struct Plan {
    problem: String,
    jobs: Vec<String>,
    /// Whether the fit applies to these cells.
    advice: String,
}

#[derive(Serialize)]
struct Outcome {
    /// As JSON, the same as the command prints.
    report: String,
    subject: String,
    /// Of the adhesion and of the ratio, in words.
    intervals: Option<[String; 2]>,
    lengths: String,
    scenario: Option<String>,
    panels: Vec<(&'static str, String)>,
}

/// The problem that the table `name` poses, and its jobs. `inference` is the report of one under these settings.
#[wasm_bindgen]
pub fn fit_plan(
    bytes: &[u8],
    name: &str,
    settings: JsValue,
    inference: Option<String>,
) -> Result<JsValue, JsError> {
    let settings: Settings = from_js(settings)?;
    let choices = &settings.choices;
    let table = Table::read(bytes, choices).map_err(refuse)?;
    let [diameter, reach] = settings.lengths(table.scale(choices).map_err(refuse)?);
    let data = table.replicates(name, choices, None).map_err(refuse)?;
    let inferred = inference.as_deref().and_then(Inferred::from_report);
    let problem = Problem::new(data, Given { diameter, reach }, inferred).map_err(refuse)?;
    let jobs = problem
        .jobs()
        .iter()
        .map(serde_json::to_string)
        .collect::<Result<_, _>>()?;
    to_js(&Plan {
        problem: serde_json::to_string(&problem)?,
        jobs,
        advice: problem.advice(),
    })
}

/// Runs one job.
#[wasm_bindgen]
pub fn fit_run(problem: &str, job: &str) -> Result<String, JsError> {
    let problem: Problem = serde_json::from_str(problem)?;
    Ok(serde_json::to_string(
        &problem.run(serde_json::from_str(job)?).map_err(refuse)?,
    )?)
}

/// The jobs that follow the planned ones.
#[wasm_bindgen]
pub fn fit_later_jobs(problem: &str, runs: Vec<String>) -> Result<Vec<String>, JsError> {
    let problem: Problem = serde_json::from_str(problem)?;
    let jobs = problem.later_jobs(&parse(&runs)?).map_err(refuse)?;
    Ok(jobs
        .iter()
        .map(serde_json::to_string)
        .collect::<Result<_, _>>()?)
}

/// The result, from all runs in the order of their jobs.
#[wasm_bindgen]
pub fn fit_outcome(problem: &str, runs: Vec<String>, dark: bool) -> Result<JsValue, JsError> {
    let fit = finish(problem, &runs)?;
    to_js(&Outcome {
        report: serde_json::to_string_pretty(&fit.report)? + "\n",
        subject: fit.report.subject(),
        intervals: plot::fit::interval(&fit.report),
        lengths: plot::fit::lengths(&fit.report),
        scenario: fit.scenario.as_ref().map(|own| own.to_json()),
        panels: plot::fit::panels(&fit, Theme::new(dark)),
    })
}

/// The whole figure, as SVG.
#[wasm_bindgen]
pub fn fit_figure(problem: &str, runs: Vec<String>) -> Result<String, JsError> {
    Ok(plot::fit::sheet(&finish(problem, &runs)?, Theme::LIGHT))
}

fn parse(runs: &[String]) -> serde_json::Result<Vec<Run>> {
    runs.iter().map(|run| serde_json::from_str(run)).collect()
}

fn finish(problem: &str, runs: &[String]) -> Result<Fit, JsError> {
    let (problem, runs): (Problem, _) = (serde_json::from_str(problem)?, parse(runs)?);
    problem.finish(&runs).map_err(refuse)
}
