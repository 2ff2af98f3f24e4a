//! The integrators, against independent solutions and closed forms.

use cellsort::{Scenario, Simulation};
use serde_json::json;

use crate::{
    common::{self, run},
    support::{cells_at, scenario},
};

#[test]
fn the_reference_runs_end_where_they_should() {
    common::check_reference_runs();
}

#[test]
fn slices_leave_no_trace() {
    common::check_slices_leave_no_trace();
}

#[test]
fn a_crowd_is_refused() {
    common::check_a_crowd_is_refused();
}

#[test]
fn two_cells_in_contact_relax_exponentially() {
    let pair = cells_at(&[[0.0, 0.0], [12.0, 0.0]], json!({}));
    for time in [0.3, 10.0, 55.5, 200.0] {
        let expected = 20.0 - 8.0 * f64::exp(-2.0 * 0.0018 * 10.0 * time);
        assert!(
            (run(&pair, time).summary().d_min.unwrap() - expected).abs() < 0.02,
            "at {time} s"
        );
    }
}

#[test]
fn a_row_of_the_matrix_is_how_that_type_is_drawn() {
    let pair = scenario(json!({
        "types": [{"name": "a", "count": 1}, {"name": "b", "count": 1}], "adhesion": [[0, 2], [0, 0]],
        "start": {"shape": "cells", "x": [40, 0], "y": [0, 0], "type": [1, 0]},
    }));
    let simulation = run(&pair, 3000.0);
    // The gap follows a logistic curve from halfway between the diameter and the reach.
    let gap = 20.0 + 40.0 / (1.0 + f64::exp(0.0018 * 4.0 * 2.0 / 40.0 * 3000.0));
    assert_eq!(simulation.positions()[0], [40.0, 0.0]);
    assert!((simulation.positions()[1][0] - (40.0 - gap)).abs() < 0.02);
}

/// Sites too far apart for their cells to meet.
fn lonely_sites(count: u32) -> impl Iterator<Item = [f64; 2]> {
    (0..count).map(|k| [f64::from(k % 50) * 5e3, f64::from(k / 50) * 5e3])
}

#[test]
fn free_cells_diffuse_at_the_rate_of_the_noise() {
    let start: Vec<_> = lonely_sites(4000).collect();
    let end = run(&cells_at(&start, json!({"noise": 0.05})), 4000.0);
    let spread = common::mean_square_move(&start, end.positions());
    // Three standard errors.
    assert!((spread / (4.0 * 0.05 * 4000.0) - 1.0).abs() < 0.05);
}

#[test]
fn legs_of_a_noisy_run_add_up() {
    common::check_legs_add_up();
}

#[test]
fn a_noisy_tissue_holds_together_over_many_legs() {
    let preset = Scenario::preset("complete-sorting").unwrap();
    let end = (0..100).fold(preset, |start, _| run(&start, 3600.0).state());
    assert!(run(&end, 0.0).summary().d_max.unwrap() < 1500.0);
}

/// The reference has a row for each of 16 seeds, from LAMMPS at steps of 0.25 s. The benchmark writes it.
#[test]
fn a_noisy_tissue_has_the_statistics_of_lammps() {
    let theirs = common::columns::<5>(include_str!("../reference/noisy-400.at-28800s.csv"));
    let mut tissue = Scenario::preset("complete-sorting").unwrap();
    let measure = |seed| {
        tissue.seed = seed;
        let end = run(&tissue, 28_800.0);
        let (cells, summary) = (end.positions(), end.summary());
        let nearest = |a: &[f64; 2]| {
            let squares = cells
                .iter()
                .map(|b| (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2));
            squares
                .filter(|&square| square > 0.0)
                .fold(f64::INFINITY, f64::min)
                .sqrt()
        };
        let mut gaps: Vec<_> = cells.iter().map(nearest).collect();
        gaps.sort_by(f64::total_cmp);
        let energy = summary.energy * 400.0 / (2.0 * tissue.mass);
        [
            gaps[100],
            gaps[200],
            gaps[299],
            energy,
            summary.heterotypic_fraction.unwrap(),
        ]
    };
    let ours: Vec<_> = (1..=48).map(measure).collect();
    for k in 0..5 {
        let [[expected, scatter], [found, _]] = [&theirs, &ours].map(|rows| {
            crate::support::mean_and_deviation(&rows.iter().map(|row| row[k]).collect::<Vec<_>>())
        });
        assert!(
            (found - expected).abs() < scatter,
            "column {k}: {found}, against {expected} ± {scatter}"
        );
    }
}

#[test]
fn noisy_pairs_reach_the_boltzmann_distribution() {
    let start: Vec<_> = lonely_sites(3000)
        .flat_map(|[x, y]| [[x, y], [x + 21.0, y]])
        .collect();
    let pairs = cells_at(&start, json!({"noise": 0.02, "adhesion": [[20]]}));
    let kernel = pairs.kernel(0, 0).unwrap();
    let weight = |r: f64| {
        r * f64::exp(-pairs.mass * (kernel.potential(r) - kernel.potential(20.0)) / pairs.noise)
    };
    let radii = || (1000..4000).map(|k| f64::from(k) / 100.0);
    let expected = radii().map(|r| (r - 20.0).powi(2) * weight(r)).sum::<f64>()
        / radii().map(weight).sum::<f64>();

    let end = run(&pairs, 3000.0);
    let stretch = |[a, b]: &[[f64; 2]; 2]| ((a[0] - b[0]).hypot(a[1] - b[1]) - 20.0).powi(2);
    let measured = end
        .positions()
        .as_chunks()
        .0
        .iter()
        .map(stretch)
        .sum::<f64>()
        / 3000.0;
    assert!(
        (measured / expected - 1.0).abs() < 0.1,
        "{measured} against {expected}"
    );
}

#[test]
fn cells_at_one_point_part() {
    for (s, count) in [
        (0.01, 2),
        (0.25, 60),
        (1.0, 200),
        (1.5, 3),
        (2.0, 2),
        (2.0, 3),
    ] {
        let heap = cells_at(&vec![[1e7, -3.0]; count], json!({"s": s}));
        assert!(run(&heap, 0.0).summary().energy.is_finite());
        let summary = run(&heap, 7200.0).summary();
        assert!(
            summary.d_min > Some(10.0),
            "s {s}, {count} cells: {summary:?}"
        );
    }
}

#[test]
fn a_far_cell_changes_nothing() {
    let near = [[0.0, 0.0], [15.0, 3.0], [30.0, 30.0]];
    let alone = run(&cells_at(&near, json!({})), 3600.0);
    // A power of two away, it would fall on top of the others if wrapped coordinates ever met.
    for far in [[1e7, 1e7], [0.0, -1e7], [8_388_608.0, 0.0]] {
        let together = run(&cells_at(&[&near[..], &[far]].concat(), json!({})), 3600.0);
        assert_eq!(together.positions()[3], far);
        assert!(common::median_distance(alone.positions(), &together.positions()[..3]) < 0.01);
    }
}

#[test]
fn settled_cells_are_still() {
    let mut crystal = Simulation::new(&Scenario::preset("crystal").unwrap()).unwrap();
    assert!(crystal.settle().unwrap() && crystal.summary().settled);
    // The rule, checked from outside: the cells now move slower than 0.01 times their mass.
    let before = crystal.positions().to_vec();
    crystal.advance(10.0).unwrap();
    assert!(common::median_distance(&before, crystal.positions()) < 10.0 * 0.01 * 0.0018);
}

#[test]
fn a_bad_duration_leaves_the_run_as_it_was() {
    let mut simulation = run(&Scenario::preset("crystal").unwrap(), 60.0);
    let before = simulation.state();
    for seconds in [f64::NAN, -1.0, f64::INFINITY, 1e9] {
        assert!(simulation.advance(seconds).is_err());
    }
    assert_eq!((simulation.time(), simulation.state()), (60.0, before));
}
