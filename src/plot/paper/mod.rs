//! The figures of the paper's experiments, drawn from as many of their runs as have ended.

mod equilibria;
mod evolution;
mod kernels;
mod maps;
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
        Experiment::Taxis => (675.0, taxis::draw),
        Experiment::SpacingMap => (675.0, maps::draw_spacing),
        Experiment::AdhesionMap => (675.0, maps::draw_adhesion),
    };
    let mut spots = Vec::new();
    let title = request.experiment.account().title;
    let svg = svg([WIDTH, height], title, theme, |pen| {
        let spots = &mut spots;
        draw(
            &mut Sheet {
                pen,
                spots,
                request,
            },
            runs,
        );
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
            assert!(
                spots
                    .iter()
                    .flat_map(|spot| spot.edges)
                    .all(|edge| (0.0..=1.0).contains(&edge))
            );
            for Run { job, .. } in own.runs {
                assert_eq!(job.scenario.noise, 0.0);
                let scenario = job.scenario.to_json();
                assert!(
                    spots
                        .iter()
                        .any(|spot| spot.scenario == scenario && spot.until == job.until)
                );
            }
        }
    }

    #[test]
    fn a_failed_job_is_crossed_and_keeps_its_row() {
        let lines = |figure: &Figure| figure.svg.matches("<polyline").count();
        for (failed, pending) in figures(Outcome::Failed("too crowded".into()))
            .into_iter()
            .zip(figures(Outcome::Pending))
            .skip(1)
        {
            let [crossed, blank] = [&failed, &pending].map(|runs| figure(runs, Theme::LIGHT));
            assert_eq!(lines(&crossed), lines(&blank) + 2 * crossed.spots.len());
            assert!(
                crossed
                    .spots
                    .iter()
                    .all(|spot| spot.label.ends_with("Failed: too crowded."))
            );
            let rows = failed.rows();
            assert!(
                !rows.is_empty()
                    && rows
                        .iter()
                        .all(|row| row.contains(&("error", "too crowded".into())))
            );
        }
    }
}
