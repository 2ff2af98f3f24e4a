//! The reduction of an experiment to the numbers behind its figure.

use super::{Experiment, Job, Outcome, Pattern, Profile, Run, Runs, Sample, design, distinct};
use crate::scenario::{RELEASE, Scenario};

/// A row of a table: the name of each column, with its value. Every row of a table has the same names.
pub type Row = Vec<(&'static str, String)>;

impl Runs {
    /// A row for each sample of each distinct job. A job without a result has one row, with blank measures.
    pub fn rows(&self) -> Vec<Row> {
        if self.request.experiment == Experiment::Kernels {
            return design::ALL_S.into_iter().flat_map(kernel_rows).collect();
        }
        if self.request.experiment == Experiment::MeanField {
            let cases = (self.runs.chunks(design::LIMIT_COUNTS.len() + 1)).zip(design::LIMIT_CASES);
            return Vec::from_iter(cases.flat_map(|(runs, case)| profile_rows(runs, case.extent)));
        }
        let runs = distinct(&self.runs, |run| &run.job);
        runs.into_iter().flat_map(run_rows).collect()
    }
}

fn kernel_rows(s: f64) -> impl Iterator<Item = Row> {
    let kernel = design::kernel(s);
    let stacking_threshold = kernel.stacking_threshold();
    let radii = (1..=260).map(|quarter| f64::from(quarter) / 4.0);
    radii.map(move |r| {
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

/// A row for each radius of each run of one kernel. The last run is the continuum, which has infinitely many cells.
fn profile_rows(runs: &[Run], extent: f64) -> Vec<Row> {
    let limit = runs.last().and_then(Run::profile);
    let rows = |run: &Run| {
        let profile = run.profile();
        let radius = profile.as_ref().map(Profile::rms_radius);
        let pair = (profile.as_ref().zip(limit.as_ref())).filter(|_| !run.job.continuum);
        let distance = pair.map(|(own, limit)| own.distance(limit));
        let points = profile.map_or(vec![None], |own| {
            own.curve(extent).into_iter().map(Some).collect()
        });
        let row = |point: Option<[f64; 2]>| {
            let more = vec![
                ("rms_radius", or_blank(radius)),
                ("distance", or_blank(distance)),
                ("r", or_blank(point.map(|point| point[0]))),
                ("profile", or_blank(point.map(|point| point[1]))),
            ];
            row(run, run.end(), more)
        };
        Vec::from_iter(points.into_iter().map(row))
    };
    runs.iter().flat_map(rows).collect()
}

fn run_rows(run: &Run) -> Vec<Row> {
    match run.record() {
        Some(_) => Vec::from_iter(run.samples().map(|own| row(run, Some(own), vec![]))),
        None => vec![row(run, None, vec![])],
    }
}

fn row(Run { job, outcome }: &Run, sample: Option<&Sample>, more: Row) -> Row {
    let error = match outcome {
        Outcome::Failed(error) => error,
        Outcome::Pending => "not run",
        _ => "",
    };
    let last = vec![("error", error.into()), ("release", RELEASE.into())];
    [settings(job), measures(&job.scenario, sample), more, last].concat()
}

fn settings(job: &Job) -> Row {
    let (scenario, cells) = (&job.scenario, (!job.continuum).then_some(&job.scenario));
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
    let (f_star, h_stable) = stability.map(|own| (own.f_star, own.h_stable)).unzip();
    row.extend([
        (
            "cells",
            cells.map_or("inf".into(), |own| own.cell_count().to_string()),
        ),
        ("mass", or_blank(cells.map(|own| own.mass))),
        ("seed", or_blank(cells.map(|own| own.seed))),
        ("f_star", or_blank(f_star)),
        ("h_stable", or_blank(h_stable)),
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
        let formed = sample.filter(|sample| sample.time > 0.0).map(Pattern::of);
        row.extend([
            number("heterotypic_fraction", |sample| sample.heterotypic_fraction),
            number("dark_rim_share", |sample| sample.dark_rim_share),
            ("pattern", or_blank(formed.map(|own| own.words()[0]))),
        ]);
    }
    row
}

fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
