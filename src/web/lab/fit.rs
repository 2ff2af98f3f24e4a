//! The Fit tab's calls that fit a colony. `www/fit/types.d.ts` describes their data.
//!
//! The problem, its jobs and their runs travel as JSON text, which the page passes on without reading.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::table::Settings;
use super::{from_js, to_js};
use crate::plot::{self, Theme};
use crate::study::fit::{Fit, Problem, Report, Run};

#[derive(Serialize)]
struct Plan {
    problem: String,
    jobs: Vec<String>,
}

#[derive(Serialize)]
struct Outcome {
    /// A [`Saved`], as JSON.
    report: String,
    scenario: String,
    panels: Vec<(&'static str, String)>,
}

/// What the command prints, after the names of what was fitted.
#[derive(Serialize)]
struct Saved<'a> {
    table: &'a str,
    frame: Option<String>,
    #[serde(flatten)]
    report: &'a Report,
}

/// The problem that a table poses, and its jobs.
#[wasm_bindgen]
pub fn fit_plan(bytes: &[u8], settings: JsValue) -> Result<JsValue, JsError> {
    let settings: Settings = from_js(settings)?;
    let (colony, diameter, reach) = settings.colony(bytes, &mut Vec::new())?;
    let problem = Problem::new(&colony.points, colony.symbol(), diameter, reach)?;
    let jobs = problem
        .jobs()
        .iter()
        .map(serde_json::to_string)
        .collect::<Result<_, _>>()?;
    to_js(&Plan {
        problem: serde_json::to_string(&problem)?,
        jobs,
    })
}

/// Runs one job.
#[wasm_bindgen]
pub fn fit_run(problem: &str, job: &str) -> Result<String, JsError> {
    let problem: Problem = serde_json::from_str(problem)?;
    Ok(serde_json::to_string(
        &problem.run(serde_json::from_str(job)?)?,
    )?)
}

/// The jobs that follow the planned ones.
#[wasm_bindgen]
pub fn fit_later_jobs(problem: &str, runs: Vec<String>) -> Result<Vec<String>, JsError> {
    let problem: Problem = serde_json::from_str(problem)?;
    let jobs = problem.later_jobs(&parse(&runs)?)?;
    Ok(jobs
        .iter()
        .map(serde_json::to_string)
        .collect::<Result<_, _>>()?)
}

/// The result, from all runs in the order of their jobs.
#[wasm_bindgen]
pub fn fit_outcome(
    problem: &str,
    runs: Vec<String>,
    table: &str,
    frame: Option<String>,
    dark: bool,
) -> Result<JsValue, JsError> {
    let fit = finish(problem, &runs)?;
    let saved = Saved {
        table,
        frame,
        report: &fit.report,
    };
    to_js(&Outcome {
        report: serde_json::to_string_pretty(&saved)? + "\n",
        scenario: fit.scenario.to_json(),
        panels: plot::fit::panels(&fit, Theme::new(dark)),
    })
}

/// The whole figure, as SVG. `subject` names the table and its frame.
#[wasm_bindgen]
pub fn fit_figure(problem: &str, runs: Vec<String>, subject: &str) -> Result<String, JsError> {
    Ok(plot::fit::sheet(
        &finish(problem, &runs)?,
        subject,
        Theme::LIGHT,
    ))
}

fn parse(runs: &[String]) -> serde_json::Result<Vec<Run>> {
    runs.iter().map(|run| serde_json::from_str(run)).collect()
}

fn finish(problem: &str, runs: &[String]) -> Result<Fit, JsError> {
    let (problem, runs): (Problem, _) = (serde_json::from_str(problem)?, parse(runs)?);
    Ok(problem.finish(&runs)?)
}
