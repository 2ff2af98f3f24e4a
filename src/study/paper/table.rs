//! The reduction of an experiment to the numbers behind its figure.

use super::{Experiment, Outcome, Pattern, Run, Runs, Sample, design, distinct};
use crate::scenario::{RELEASE, Scenario};

/// A row of a table: the name of each column, with its value. Every row of a table has the same names.
pub type Row = Vec<(&'static str, String)>;

impl Runs {
    /// A row for each sample of each distinct job. A job without a result has one row, with blank measures.
    pub fn rows(&self) -> Vec<Row> {
        if self.request.experiment == Experiment::Kernels {
            return design::ALL_S.into_iter().flat_map(kernel_rows).collect();
        }
        let runs = distinct(&self.runs, |run| &run.job);
        runs.into_iter().flat_map(run_rows).collect()
    }
}

fn kernel_rows(s: f64) -> impl Iterator<Item = Row> {
    let kernel = design::kernel(s);
    let stacking_threshold = kernel.stacking_threshold();
    (1..=260)
        .map(|quarter| f64::from(quarter) / 4.0)
        .map(move |r| {
            vec![
                ("s", s.to_string()),
                ("repulsion", kernel.repulsion.to_string()),
                ("adhesion", kernel.adhesion.to_string()),
                ("r", r.to_string()),
                ("force", kernel.force(r).to_string()),
                ("potential", kernel.potential(r).to_string()),
                ("f_star", kernel.critical_ratio().to_string()),
                ("stacking_threshold", or_blank(stacking_threshold)),
                ("release", RELEASE.into()),
            ]
        })
}

fn run_rows(run: &Run) -> Vec<Row> {
    let scenario = &run.job.scenario;
    let row = |sample, error: &str| {
        [
            settings(scenario),
            measures(scenario, sample),
            vec![("error", error.into()), ("release", RELEASE.into())],
        ]
        .concat()
    };
    match &run.outcome {
        Outcome::Done(record) => record
            .samples()
            .map(|sample| row(Some(sample), ""))
            .collect(),
        Outcome::Failed(error) => vec![row(None, error)],
        Outcome::Pending => vec![row(None, "not run")],
    }
}

fn settings(scenario: &Scenario) -> Row {
    let adhesion = |name, p: usize, q: usize| (name, scenario.adhesion[p][q].to_string());
    let mut row = vec![
        ("s", scenario.s.to_string()),
        ("repulsion", scenario.repulsion.to_string()),
    ];
    match scenario.types.len() {
        1 => row.push(adhesion("adhesion", 0, 0)),
        _ => row.extend([
            adhesion("light_light", 0, 0),
            adhesion("light_dark", 0, 1),
            adhesion("dark_dark", 1, 1),
        ]),
    }
    if let Some(taxis) = design::taxis_of(scenario) {
        let width = design::SPOT_WIDTH.to_string();
        row.extend([("taxis", taxis.to_string()), ("spot_width", width)]);
    }
    let stability = scenario.stability().ok();
    row.extend([
        ("cells", scenario.cell_count().to_string()),
        ("mass", scenario.mass.to_string()),
        ("seed", scenario.seed.to_string()),
        (
            "f_star",
            or_blank(stability.as_ref().map(|stability| stability.f_star)),
        ),
        (
            "h_stable",
            or_blank(stability.as_ref().map(|stability| stability.h_stable)),
        ),
    ]);
    row
}

fn measures(scenario: &Scenario, sample: Option<&Sample>) -> Row {
    let number = |name, read: fn(&Sample) -> f64| (name, or_blank(sample.map(read)));
    let mut row = vec![
        number("time", |sample| sample.time),
        ("settled", or_blank(sample.map(|sample| sample.settled))),
        number("d_min", |sample| sample.d_min),
        number("d_max", |sample| sample.d_max),
    ];
    if scenario.types.len() > 1 {
        let formed = sample.filter(|sample| sample.time > 0.0);
        row.extend([
            number("heterotypic_fraction", |sample| sample.heterotypic_fraction),
            number("dark_rim_share", |sample| sample.dark_rim_share),
            (
                "pattern",
                or_blank(formed.map(|sample| Pattern::of(sample).name())),
            ),
        ]);
    }
    row
}

fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
