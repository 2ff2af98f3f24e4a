//! The Paper tab's calls. Each of its studies is of one figure.

use schemars::JsonSchema;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::study::{Kind, reduce};
use super::{Reply, from_js, to_js};
use crate::plot::{self, Theme};
use crate::study::paper::{Account, Experiment, Figures, Grid, Request};

#[derive(Serialize, JsonSchema)]
pub(super) struct Listing {
    #[serde(flatten)]
    request: Request,
    #[serde(flatten)]
    account: Account,
    from_paper: bool,
    /// The titles of a map's axes.
    axes: Option<[&'static str; 2]>,
}

#[derive(Serialize, JsonSchema)]
pub(super) struct PosedFigure {
    study: String,
    /// The next finer grid of a map, unless this is the finest.
    finer: Option<Grid>,
}

/// Every experiment, as it is first shown.
#[wasm_bindgen(unchecked_return_type = "Lab.Listing[]")]
pub fn paper_experiments() -> Reply {
    to_js(&Experiment::ALL.map(|experiment| Listing {
        request: Request::new(experiment),
        account: experiment.account(),
        from_paper: experiment.is_from_paper(),
        axes: experiment.plane().map(|plane| plane.titles),
    }))
}

#[wasm_bindgen(unchecked_return_type = "Lab.PosedFigure")]
pub fn paper_pose(#[wasm_bindgen(unchecked_param_type = "Lab.Request")] request: JsValue) -> Reply {
    let request: Request = from_js(request)?;
    // A bad grid is refused before JSON can lose what is wrong with it.
    request.jobs()?;
    to_js(&PosedFigure {
        study: Kind::Figures.write(&Figures(vec![request]))?,
        finer: request.grid.and_then(Grid::finer),
    })
}

#[wasm_bindgen(unchecked_return_type = "Lab.Figure")]
pub fn paper_outcome(study: &str, answers: Vec<String>, dark: bool) -> Reply {
    let runs = &reduce::<Figures>(study, &answers)?[0];
    to_js(&plot::paper::figure(runs, Theme::new(dark)))
}

#[wasm_bindgen]
pub fn paper_csv(study: &str, answers: Vec<String>) -> Reply<String> {
    let runs = &reduce::<Figures>(study, &answers)?[0];
    Ok(crate::io::csv_out::named_rows(&runs.rows()))
}
