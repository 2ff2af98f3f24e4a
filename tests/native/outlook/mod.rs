//! The outlook, against an independent table and against runs.

mod fate;
mod promise;
mod settings;
mod sizes;
mod space;

use cellsort::{Outlook, OutlookKind, OutlookKind::*, Scenario};
use proptest::prelude::*;
use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};
use serde_json::{Value, json};

use crate::{
    common::{EIGHT_HOURS, run},
    support::{Scratch, scenario, seeded},
};

/// 300 cells on a lattice, shared evenly among the types of the matrix.
fn tissue(s: f64, repulsion: f64, adhesion: Value) -> Scenario {
    let count = adhesion.as_array().unwrap().len();
    let types: Vec<_> = (0..count)
        .map(|p| json!({"name": format!("type {p}"), "count": 300 / count}))
        .collect();
    let start = json!({"shape": "lattice", "spacing": 21});
    scenario(
        json!({"s": s, "repulsion": repulsion, "types": types, "adhesion": adhesion, "start": start}),
    )
}

fn outlook(scenario: &Scenario) -> Outlook {
    scenario.stability().unwrap().outlook
}

/// The expected values come from separate implementations in Python.
#[test]
fn it_matches_an_independent_table() {
    let mixing = |between: f64| json!([[0.25, between], [between, 0.25]]);
    for (s, repulsion, adhesion, h_stable, kind, spacing) in [
        (0.25, 20.0, json!([[1]]), true, Crowded, None),
        (0.5, 27.0, json!([[1]]), true, Crowded, None),
        (1.0, 33.0, json!([[1]]), true, Borderline, None),
        (1.0, 40.0, json!([[1]]), true, Spaced, Some(17.563)),
        (1.0, 100.0, mixing(4.0), false, Spaced, Some(18.012)),
        (1.0, 100.0, mixing(5.5), false, Borderline, None),
        (1.0, 100.0, mixing(7.0), false, Collapse, None),
    ] {
        let stability = tissue(s, repulsion, adhesion).stability().unwrap();
        let found = stability.outlook;
        assert_eq!((stability.h_stable, found.kind), (h_stable, kind));
        assert_eq!(found.spacing.is_some(), matches!(kind, Spaced | Borderline));
        if let Some(spacing) = spacing {
            assert!((found.spacing.unwrap() - spacing).abs() < 1e-3, "{found:?}");
        }
        assert_eq!(stability.expectation.starts_with("Spaced"), kind == Spaced);
    }
}

#[test]
fn without_adhesion_cells_just_touch_and_unequal_pulls_are_out_of_scope() {
    let loose = outlook(&tissue(2.0, 1.0, json!([[0]])));
    assert_eq!((loose.kind, loose.spacing), (Spaced, Some(20.0)));
    let chase = Scenario::preset("chase").unwrap().stability().unwrap();
    assert!(loose.applies && !chase.outlook.applies);
    assert!(chase.expectation.contains("does not hold"));
}

#[test]
fn types_without_cells_do_not_count() {
    let alone = tissue(1.0, 100.0, json!([[1]])).stability().unwrap();
    for (empty, adhesion) in [(0, json!([[50, 9], [7, 1]])), (1, json!([[1, 7], [9, 50]]))] {
        let mut scenario = tissue(1.0, 100.0, adhesion);
        scenario.types[empty].count = 0;
        let found = scenario.stability().unwrap();
        assert_eq!(found.outlook, alone.outlook);
        assert!(found.h_stable && !found.may_collapse && found.pairs.len() == 4);
    }
}

#[test]
fn the_command_prints_it() {
    let printed = Scratch::new().json("stability collapse");
    let expected = json!({"kind": "collapse", "spacing": null, "applies": true});
    assert_eq!(printed["outlook"], expected);
}

/// The greatest `xᵀ F x` by the replicator equation, from near every corner and edge of the simplex.
fn greatest_mean(matrix: &[Vec<f64>]) -> f64 {
    let climb = |set: usize| {
        let share = |p: usize| if set >> p & 1 == 1 { 1.0 } else { 1e-3 };
        let (mut x, mut mean): (Vec<f64>, f64) = ((0..matrix.len()).map(share).collect(), 0.0);
        for _ in 0..400 {
            let pull = |row: &Vec<f64>| row.iter().zip(&x).map(|(f, x)| f * x).sum::<f64>();
            let gains: Vec<f64> = matrix
                .iter()
                .zip(&x)
                .map(|(row, x)| x * pull(row))
                .collect();
            mean = gains.iter().sum();
            x = gains.iter().map(|gain| gain / mean).collect();
        }
        mean
    };
    (1..1 << matrix.len()).map(climb).fold(0.0, f64::max)
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_mixture_collapses_where_its_stickiest_mix_does(
        types in 2..=6usize, entries in prop::collection::vec(0.0..4.0, 36), own in 0.0..1.0,
    ) {
        let entry = |p: usize, q: usize| entries[6 * p.min(q) + p.max(q)] * if p == q { own } else { 1.0 };
        let matrix: Vec<Vec<f64>> = (0..types).map(|p| (0..types).map(|q| entry(p, q)).collect()).collect();
        let f_star = Scenario::default().stability().unwrap().f_star;
        let at = |factor: f64| outlook(&tissue(1.0, factor * f_star * greatest_mean(&matrix), json!(matrix))).kind;
        prop_assert!(at(0.999) == Collapse && at(1.002) != Collapse);
    }
}

fn median_nearest_distance(cells: &[[f64; 2]]) -> f64 {
    let nearest = |a: &[f64; 2]| {
        let others = cells.iter().filter(|b| !std::ptr::eq(a, *b));
        (others.map(|b| (a[0] - b[0]).hypot(a[1] - b[1]))).fold(f64::INFINITY, f64::min)
    };
    let mut distances: Vec<f64> = cells.iter().map(nearest).collect();
    distances.sort_by(f64::total_cmp);
    distances[distances.len() / 2]
}

/// With `--nocapture` this prints the counts that docs/model.md gives.
#[test]
fn near_f_star_no_spaced_run_overlaps_and_most_runs_that_stay_apart_are_spaced() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut between =
        |low: f64, high: f64| low + (high - low) * random.next_u64() as f64 / 2f64.powi(64);
    let mut errors = Vec::new();
    let mut runs: Vec<(OutlookKind, bool, bool)> = Vec::new();
    for seed in 0..200 {
        let (s, factor) = (between(0.25, 2.0), between(-1.0, 1.0).exp2());
        let strongest = 100.0 / (factor * tissue(s, 1.0, json!([[1]])).stability().unwrap().f_star);
        let shares = [(); 3].map(|()| between(0.05, 1.0));
        let [light, unlike, dark] =
            shares.map(|x| x * strongest / shares.into_iter().fold(0.0, f64::max));
        let matrices = [
            json!([[strongest]]),
            json!([[light, unlike], [unlike, dark]]),
        ];
        let mut scenario = tissue(s, 100.0, matrices[seed % 2].clone());
        scenario.seed = seed as u64;

        let (stability, end) = (scenario.stability().unwrap(), run(&scenario, EIGHT_HOURS));
        let Outlook { kind, spacing, .. } = stability.outlook;
        runs.push((
            kind,
            !stability.may_collapse,
            end.summary().d_min.unwrap() >= 10.0,
        ));
        if kind == Spaced {
            errors.push(spacing.unwrap() / median_nearest_distance(end.positions()) - 1.0);
        }
    }

    let tally = |told: &dyn Fn(OutlookKind, bool) -> bool| {
        [true, false].map(|apart| {
            runs.iter()
                .filter(|run| told(run.0, run.1) && run.2 == apart)
                .count()
        })
    };
    println!(
        "apart, overlapping\npaper and stacking: {:?}",
        tally(&|_, safe| safe)
    );
    for kind in [Spaced, Borderline, Crowded, Collapse] {
        println!("{kind:?}: {:?}", tally(&|told, _| told == kind));
    }
    errors.sort_by(f64::total_cmp);
    let (low, high) = (
        errors[errors.len() / 20],
        errors[errors.len() - 1 - errors.len() / 20],
    );
    println!("error of the spacing, in nine cases of ten: {low:.3} to {high:.3}");

    let ([apart, overlapping], [all_apart, _]) =
        (tally(&|told, _| told == Spaced), tally(&|_, _| true));
    assert_eq!(overlapping, 0);
    assert!(100 * apart >= 65 * all_apart, "{apart} of {all_apart}");
}
