//! Tissues that only the mock cells can make. `tests/native/inference` has all others.

use super::mock::{Forces, LONG_STEP, Microscope, SHORT_STEP, Tissue};
use super::model::critical_ratio;
use super::*;
use crate::engine::{Random, resized};
use crate::study::{Study, solve};

/// Of 1,600 cells after 5 h, with the second type so many times as wide as the first.
fn problem(strengths: [[f64; 2]; 2], wider: f64, seed: u64) -> Problem {
    with_spread(0.05, strengths, wider, seed)
}

fn with_spread(spread: f64, strengths: [[f64; 2]; 2], wider: f64, seed: u64) -> Problem {
    let mut random = Random::new(seed);
    let site = |k: i32| {
        let (column, row) = (f64::from(k % 40), f64::from(k / 40));
        [column + row % 2.0 / 2.0, 0.87 * row, 0.0]
    };
    let kinds = (0..1600).map(|_| random.below(2) as u8).collect();
    let mut tissue = Tissue::new(
        Dimensions::Plane,
        (0..1600).map(site).collect(),
        kinds,
        spread,
        &mut random,
    );
    tissue.widen(&[1.0, wider].map(|own| own / wider.midpoint(1.0)));
    let forces = Forces {
        reach: 2.7,
        temperature: 0.018,
        adhesion: (strengths.map(|row| {
            row.map(|own| own / critical_ratio(2.7, Dimensions::Plane))
                .into()
        }))
        .into(),
        wall: None,
    };
    tissue.shake(&forces, LONG_STEP, 1800, &mut random);
    tissue.shake(&forces, SHORT_STEP, 100, &mut random);
    let microscope = Microscope {
        missed: 0.03,
        error: 0.02,
        error_z: 0.0,
        stretch: 1.0,
    };
    let (points, kinds) = tissue.pictured(&microscope, &mut random);
    let mut data = Data::of_cells(points.into_iter().map(resized).collect(), kinds);
    data.source.unit = "px".into();
    Problem::new(data, &Assumptions::default()).unwrap()
}

#[test]
fn singular_equations_give_no_number() {
    let inference = problem([[0.6; 2]; 2], 1.0, 1).reduce(&[job::Answer::Singular]);
    let report = inference.unwrap().report;
    assert_eq!(report.verdict, Verdict::CannotTell);
    assert_eq!(report.strength, None);
    assert_eq!(report.warnings[0].kind, "undetermined");
}

#[test]
fn a_smaller_type_is_not_taken_for_a_stickier_one() {
    let (same, sorting) = ([[0.6; 2]; 2], [[0.7, 0.35], [0.35, 0.7]]);
    for (seed, truth, wider) in [
        (1, same, 1.15),
        (2, sorting, 1.15),
        (3, sorting, 0.8),
        (4, sorting, 1.0),
    ] {
        let inference = solve(&problem(truth, wider, seed)).unwrap();
        let (report, scenario) = (inference.report, inference.scenario.unwrap());
        assert_eq!(report.verdict, Verdict::Describes, "{}", report.reason);
        let intervals = report.strength_interval.unwrap();
        for (p, q) in [(0, 0), (0, 1), (1, 1)] {
            // Three standard errors.
            let [low, high] = intervals[p][q].unwrap();
            let error = (truth[p][q] - low.midpoint(high)).abs();
            assert!(error < 0.77 * (high - low), "{seed}: {intervals:?}");
        }
        // With one size for both, 15% would make a difference of 0.6.
        let strength = |p: usize| report.strength.as_ref().unwrap()[p][p].unwrap();
        let difference = strength(0) - strength(1);
        assert!(difference.abs() < 0.35, "{seed}: {:?}", report.strength);
        let told = (report.warnings.iter()).find(|own| own.kind == "sizes_differ");
        let larger = format!("Cells of `{}`", if wider > 1.0 { "b" } else { "a" });
        let is_named = told.map(|own| own.text.starts_with(&larger));
        assert_eq!(is_named, (wider != 1.0).then_some(true));
        // As near as types of one size can seem.
        let [a, b] = [0, 1].map(|p| scenario.diameter_of(&scenario.types[p]));
        assert!((b / a / wider - 1.0).abs() < 0.04, "{seed}: {a} and {b}");
        assert_eq!(a == b, wider == 1.0);
    }
}

#[test]
fn the_scenario_has_a_spread_only_where_the_types_have_one_within_them() {
    for (spread, wider) in [(0.15, 1.0), (0.0, 1.25)] {
        let inference = solve(&with_spread(spread, [[0.6; 2]; 2], wider, 1)).unwrap();
        for kind in &inference.scenario.unwrap().types {
            let found = kind.get("diameter_spread");
            assert_eq!(found.is_some(), spread > 0.0);
            // Three standard errors, by the benchmark of the inference.
            assert!((found.unwrap_or(0.0) - spread).abs() < 0.035, "{found:?}");
        }
    }
}
