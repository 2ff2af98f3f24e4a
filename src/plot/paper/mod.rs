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

use serde::Serialize;

use self::sheet::{Sheet, Spot};
use super::{Theme, svg};
use crate::study::paper::{Experiment, Run, Study};

const WIDTH: f64 = 1200.0;

/// A picture, and the places in it that open in the simulator.
#[derive(Serialize)]
pub(crate) struct Figure {
    pub svg: String,
    spots: Vec<Spot>,
}

/// Draws a study. `runs` holds one run for each of its jobs, in their order.
pub(crate) fn figure(study: &Study, runs: &[Run], theme: Theme) -> Figure {
    let (height, draw): (f64, fn(&mut Sheet, &[Run])) = match study.experiment {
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
    let svg = svg(
        [WIDTH, height],
        study.experiment.account().title,
        theme,
        |pen| {
            draw(
                &mut Sheet {
                    pen,
                    spots: &mut spots,
                    study,
                },
                runs,
            );
        },
    );
    Figure { svg, spots }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::paper::{Outcome, table};

    /// Every study, with the same outcome for all its jobs.
    fn studies(outcome: Outcome) -> [(Study, Vec<Run>); 9] {
        Experiment::ALL.map(Study::new).map(|study| {
            let run = |job| Run {
                job,
                outcome: outcome.clone(),
            };
            (study, study.jobs().unwrap().into_iter().map(run).collect())
        })
    }

    #[test]
    fn every_job_opens_from_inside_its_figure_before_it_has_run() {
        for (study, runs) in studies(Outcome::Pending) {
            let spots = figure(&study, &runs, Theme::DARK).spots;
            assert!(
                spots
                    .iter()
                    .flat_map(|spot| spot.edges)
                    .all(|edge| (0.0..=1.0).contains(&edge))
            );
            for Run { job, .. } in runs {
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
        for ((study, failed), (_, pending)) in studies(Outcome::Failed("too crowded".into()))
            .into_iter()
            .zip(studies(Outcome::Pending))
            .skip(1)
        {
            let [crossed, blank] =
                [&failed, &pending].map(|runs| figure(&study, runs, Theme::LIGHT));
            assert_eq!(lines(&crossed), lines(&blank) + 2 * crossed.spots.len());
            assert!(
                crossed
                    .spots
                    .iter()
                    .all(|spot| spot.label.ends_with("Failed: too crowded."))
            );
            let rows = table::rows(study.experiment, &failed);
            assert!(
                !rows.is_empty()
                    && rows
                        .iter()
                        .all(|row| row.contains(&("error", "too crowded".into())))
            );
        }
    }
}
