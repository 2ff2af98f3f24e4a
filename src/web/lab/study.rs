//! The calls by which `www/lab/study.js` solves any study.
//!
//! A study, its jobs and their answers travel as JSON text, which the page need not read.

use serde::{Deserialize, Serialize, de::IgnoredAny};
use serde_json::{from_str, to_string};
use wasm_bindgen::prelude::*;

use super::{Reply, refusal::InTab, to_js};
use crate::plot::{self, Theme};
use crate::study::infer::conditions::Experiment;
use crate::study::{Batch, Study, fit, infer, paper::Figures};

// The path is from `target/glue`.
#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type * as Lab from "../../www/generated/lab.js";"#;

/// It goes before a study in its text.
#[derive(Serialize, Deserialize)]
pub(super) enum Kind {
    Fit,
    Inference,
    Comparison,
    Figures,
}

impl Kind {
    pub fn write(self, study: &impl Study) -> Reply<String> {
        Ok(to_string(&(self, study))?)
    }

    fn of(study: &str) -> Reply<Self> {
        Ok(from_str::<(Self, IgnoredAny)>(study)?.0)
    }
}

fn read<S: Study>(study: &str, answers: &[String]) -> Reply<(S, Vec<S::Answer>)> {
    let (_, study): (Kind, S) = from_str(study)?;
    let answers = answers.iter().map(|answer| from_str(answer));
    Ok((study, answers.collect::<Result<_, _>>()?))
}

fn next<S: Study<Error: InTab>>(study: &str, answers: &[String]) -> Reply {
    let (study, answers) = read::<S>(study, answers)?;
    let Some(batch) = study.next(&answers)? else {
        return Ok(JsValue::NULL);
    };
    to_js(&Batch {
        jobs: batch.jobs.iter().map(to_string).collect::<Result<_, _>>()?,
        doing: batch.doing,
        progress: batch.progress,
    })
}

fn run<S: Study<Error: InTab>>(study: &str, job: &str) -> Reply<String> {
    let (study, _) = read::<S>(study, &[])?;
    Ok(to_string(&study.run(from_str(job)?)?)?)
}

pub(super) fn reduce<S: Study<Error: InTab>>(study: &str, answers: &[String]) -> Reply<S::Finding> {
    let (study, answers) = read::<S>(study, answers)?;
    Ok(study.reduce(&answers)?)
}

/// The jobs that follow these answers; null at the end. Equal jobs have equal text.
#[wasm_bindgen(unchecked_return_type = "Lab.Batch | null")]
pub fn study_next(study: &str, answers: Vec<String>) -> Reply {
    match Kind::of(study)? {
        Kind::Fit => next::<fit::Problem>(study, &answers),
        Kind::Inference => next::<infer::Problem>(study, &answers),
        Kind::Comparison => next::<Experiment>(study, &answers),
        Kind::Figures => next::<Figures>(study, &answers),
    }
}

/// Answers one job.
#[wasm_bindgen]
pub fn study_run(study: &str, job: &str) -> Reply<String> {
    match Kind::of(study)? {
        Kind::Fit => run::<fit::Problem>(study, job),
        Kind::Inference => run::<infer::Problem>(study, job),
        Kind::Comparison => run::<Experiment>(study, job),
        Kind::Figures => run::<Figures>(study, job),
    }
}

/// The figure that the command would write, as SVG.
#[wasm_bindgen]
pub fn study_figure(study: &str, answers: Vec<String>) -> Reply<String> {
    let (answers, theme) = (&answers, Theme::LIGHT);
    Ok(match Kind::of(study)? {
        Kind::Fit => plot::fit::sheet(&reduce::<fit::Problem>(study, answers)?, theme),
        Kind::Inference => plot::infer::sheet(&reduce::<infer::Problem>(study, answers)?, theme),
        Kind::Comparison => plot::conditions::sheet(&reduce::<Experiment>(study, answers)?, theme),
        Kind::Figures => plot::paper::figure(&reduce::<Figures>(study, answers)?[0], theme).svg,
    })
}
