//! The Paper tab's calls. `www/paper/types.d.ts` describes their data.
//!
//! Jobs and their records travel as JSON text, which the page passes on without reading.

use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::{from_js, to_js};
use crate::io::csv_out;
use crate::plot::{self, Theme};
use crate::study::paper::{Account, Experiment, Grid, Job, Outcome, Run, Study, table};

#[derive(Serialize)]
struct Listing {
    #[serde(flatten)]
    study: Study,
    #[serde(flatten)]
    account: Account,
    from_paper: bool,
    axes: Option<[&'static str; 2]>,
}

#[derive(Serialize)]
struct Plan {
    jobs: Vec<String>,
    finer: Option<Grid>,
}

/// How a call of [`paper_run`] ended.
#[derive(Deserialize)]
struct Ending {
    value: Option<String>,
    error: Option<String>,
}

/// Every experiment, as it is first shown.
#[wasm_bindgen]
pub fn paper_experiments() -> Result<JsValue, JsError> {
    to_js(&Experiment::ALL.map(|experiment| Listing {
        study: Study::new(experiment),
        account: experiment.account(),
        from_paper: experiment.is_from_paper(),
        axes: experiment.plane().map(|plane| plane.titles),
    }))
}

/// The jobs of a study.
#[wasm_bindgen]
pub fn paper_plan(study: JsValue) -> Result<JsValue, JsError> {
    let study: Study = from_js(study)?;
    let jobs = study
        .jobs()?
        .iter()
        .map(serde_json::to_string)
        .collect::<Result<_, _>>()?;
    to_js(&Plan {
        jobs,
        finer: study.grid.and_then(Grid::finer),
    })
}

/// Runs one job.
#[wasm_bindgen]
pub fn paper_run(job: &str) -> Result<String, JsError> {
    Ok(serde_json::to_string(
        &serde_json::from_str::<Job>(job)?.run()?,
    )?)
}

/// The figure of a study, from the endings of its jobs so far.
#[wasm_bindgen]
pub fn paper_figure(study: JsValue, endings: JsValue, dark: bool) -> Result<JsValue, JsError> {
    let study = from_js(study)?;
    to_js(&plot::paper::figure(
        &study,
        &runs(&study, endings)?,
        Theme::new(dark),
    ))
}

/// The table of a study, from the endings of its jobs so far.
#[wasm_bindgen]
pub fn paper_csv(study: JsValue, endings: JsValue) -> Result<String, JsError> {
    let study: Study = from_js(study)?;
    Ok(csv_out::named_rows(&table::rows(
        study.experiment,
        &runs(&study, endings)?,
    )))
}

fn runs(study: &Study, endings: JsValue) -> Result<Vec<Run>, JsError> {
    let mut endings = from_js::<Vec<Option<Ending>>>(endings)?.into_iter();
    let run = |job| {
        let outcome = match endings.next().flatten() {
            Some(Ending {
                value: Some(record),
                ..
            }) => Outcome::Done(serde_json::from_str(&record)?),
            Some(Ending { error, .. }) => Outcome::Failed(error.unwrap_or_default()),
            None => Outcome::Pending,
        };
        Ok(Run { job, outcome })
    };
    study.jobs()?.into_iter().map(run).collect()
}
