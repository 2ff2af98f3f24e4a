//! Tissues that only the mock cells can make. `tests/native/inference` has all others.

use super::mock::{Forces, LONG_STEP, SHORT_STEP, Tissue};
use super::model::critical_ratio;
use super::*;
use crate::engine::Random;
use crate::study::Study;

/// Of 1,600 cells after 5 h, with the second type so many times as wide as the first.
fn problem(strengths: [[f64; 2]; 2], wider: f64, seed: u64) -> Problem {
    let mut random = Random::new(seed);
    let site = |k: i32| {
        [
            f64::from(k % 40) + f64::from(k / 40 % 2) / 2.0,
            0.87 * f64::from(k / 40),
        ]
    };
    let kinds = (0..1600).map(|_| random.below(2) as u8).collect();
    let mut tissue = Tissue::new((0..1600).map(site).collect(), kinds, 0.05, &mut random);
    tissue.widen(&[1.0, wider].map(|own| own / wider.midpoint(1.0)));
    let forces = Forces {
        reach: 2.7,
        temperature: 0.018,
        adhesion: (strengths.map(|row| row.map(|own| own / critical_ratio(2.7)).into())).into(),
        wall: None,
    };
    tissue.shake(&forces, LONG_STEP, 1800, &mut random);
    tissue.shake(&forces, SHORT_STEP, 100, &mut random);
    let (points, kinds) = tissue.pictured(0.03, 0.02, &mut random);
    let data = Data {
        source: Source {
            unit: "px".into(),
            ..Source::default()
        },
        types: vec!["a".into(), "b".into()],
        frames: vec![Frame {
            points,
            heights: Vec::new(),
            kinds,
        }],
    };
    Problem::new(data, &Assumptions::default()).unwrap()
}

fn report(strengths: [[f64; 2]; 2], wider: f64, seed: u64) -> Report {
    let problem = problem(strengths, wider, seed);
    crate::study::solve(&problem).unwrap().report
}

#[test]
fn singular_equations_give_no_number() {
    let inference = problem([[0.6; 2]; 2], 1.0, 1).reduce(&[job::Answer::Singular]);
    let report = inference.unwrap().report;
    assert_eq!(
        (report.verdict, report.strength),
        (Verdict::CannotTell, None)
    );
    assert_eq!(report.warnings[0].kind, "undetermined");
}

#[test]
fn a_smaller_type_is_not_taken_for_a_stickier_one() {
    let (same, sorting) = ([[0.6; 2]; 2], [[0.7, 0.35], [0.35, 0.7]]);
    for (seed, (truth, wider)) in (1..).zip([
        (same, 1.15),
        (sorting, 1.15),
        (sorting, 0.8),
        (sorting, 1.0),
    ]) {
        let report = report(truth, wider, seed);
        assert_eq!(report.verdict, Verdict::Describes, "{}", report.reason);
        let intervals = report.strength_interval.unwrap();
        for (p, q) in [(0, 0), (0, 1), (1, 1)] {
            // Three standard errors.
            let [low, high] = intervals[p][q].unwrap();
            assert!(
                (truth[p][q] - low.midpoint(high)).abs() < 0.77 * (high - low),
                "{seed}: {intervals:?}"
            );
        }
        // With one size for both, 15% would make a difference of 0.6.
        let strength = |p: usize| report.strength.as_ref().unwrap()[p][p].unwrap();
        assert!(
            (strength(0) - strength(1)).abs() < 0.35,
            "{seed}: {:?}",
            report.strength
        );
        let told = report
            .warnings
            .iter()
            .find(|own| own.kind == "sizes_differ");
        let larger = if wider > 1.0 {
            "Cells of `b`"
        } else {
            "Cells of `a`"
        };
        assert_eq!(
            told.map(|own| own.text.starts_with(larger)),
            (wider != 1.0).then_some(true)
        );
    }
}
