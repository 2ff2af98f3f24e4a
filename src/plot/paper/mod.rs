//! The figures of the paper's experiments, drawn from as many of their runs as have ended.

mod equilibria;
mod evolution;
mod kernels;
mod maps;
mod mean_field;
mod picture;
mod scaling;
mod sheet;
mod sorting;
mod spacing;
mod taxis;

use schemars::JsonSchema;
use serde::Serialize;

use self::sheet::{Sheet, Spot};
use super::{Theme, svg};
use crate::study::paper::{Experiment, Run, Runs};

const WIDTH: f64 = 1200.0;

/// A picture, and the places in it that open in the simulator.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Figure {
    pub svg: String,
    spots: Vec<Spot>,
}

pub(crate) fn figure(Runs { request, runs }: &Runs, theme: Theme) -> Figure {
    let (height, draw): (f64, fn(&mut Sheet, &[Run])) = match request.experiment {
        Experiment::Kernels => (675.0, kernels::draw),
        Experiment::Spacing => (675.0, spacing::draw),
        Experiment::Equilibria => (675.0, equilibria::draw),
        Experiment::Scaling => (860.0, scaling::draw),
        Experiment::Evolution => (675.0, evolution::draw),
        Experiment::Sorting => (860.0, sorting::draw),
        Experiment::MeanField => (970.0, mean_field::draw),
        Experiment::Taxis => (675.0, taxis::draw),
        Experiment::SpacingMap => (675.0, maps::draw_spacing),
        Experiment::AdhesionMap => (675.0, maps::draw_adhesion),
    };
    let mut spots = Vec::new();
    let title = request.experiment.account().title;
    let svg = svg([WIDTH, height], title, theme, |pen| {
        let mut sheet = Sheet {
            label: pen.label(),
            note: pen.note(),
            pen,
            request,
            spots: Vec::new(),
        };
        draw(&mut sheet, runs);
        spots = sheet.spots;
    });
    Figure { svg, spots }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::Study;
    use crate::study::paper::{Figures, Outcome, Request};

    /// Every figure, with the same outcome for all its jobs.
    fn figures(outcome: Outcome) -> Vec<Runs> {
        let figures = Figures(Experiment::ALL.map(Request::new).into());
        let jobs = figures.next(&[]).unwrap().unwrap().jobs;
        figures.reduce(&vec![outcome; jobs.len()]).unwrap()
    }

    #[test]
    fn every_job_opens_from_inside_its_figure_before_it_has_run() {
        for own in figures(Outcome::Pending) {
            let spots = figure(&own, Theme::DARK).spots;
            let mut edges = spots.iter().flat_map(|spot| spot.edges);
            assert!(edges.all(|edge| (0.0..=1.0).contains(&edge)));
            for Run { job, .. } in own.runs {
                assert_eq!(job.scenario.noise, 0.0);
                let scenario = job.scenario.to_json();
                let opens = |spot: &Spot| spot.scenario == scenario && spot.until == job.until;
                assert!(spots.iter().any(opens));
            }
        }
    }

    #[test]
    fn a_failed_job_is_crossed_and_keeps_its_row() {
        let lines = |figure: &Figure| figure.svg.matches("<polyline").count();
        let [failed, pending] =
            [Outcome::Failed("too crowded".into()), Outcome::Pending].map(figures);
        for (failed, pending) in failed.iter().zip(&pending).skip(1) {
            let [crossed, blank] = [failed, pending].map(|runs| figure(runs, Theme::LIGHT));
            assert_eq!(lines(&crossed), lines(&blank) + 2 * crossed.spots.len());
            let mut labels = crossed.spots.iter().map(|spot| &spot.label);
            assert!(labels.all(|label| label.ends_with("Failed: too crowded.")));
            let (rows, error) = (failed.rows(), ("error", "too crowded".into()));
            assert!(!rows.is_empty() && rows.iter().all(|row| row.contains(&error)));
        }
    }
}
