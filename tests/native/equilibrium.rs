//! When cells count as settled.

use cellsort::{Scenario, Simulation};
use rayon::prelude::*;
use serde_json::json;

use crate::support::{Scratch, cells_at, scenario};

fn settled(scenario: &Scenario) -> Simulation {
    let mut simulation = Simulation::new(scenario).unwrap();
    assert!(
        simulation.settle().unwrap() && simulation.summary().settled,
        "{}",
        simulation.time()
    );
    simulation
}

/// All forces times `factor`, at the same pace.
fn scaled(mut scenario: Scenario, factor: f64) -> Scenario {
    scenario.repulsion *= factor;
    scenario
        .adhesion
        .iter_mut()
        .flatten()
        .for_each(|entry| *entry *= factor);
    scenario.mass /= factor;
    scenario
}

#[test]
fn the_presets_settle_when_the_first_release_did_at_any_scale_of_the_forces() {
    let released = [
        ("sorting", 167.74),
        ("mixing", 108.62),
        ("engulfment", 149.42),
        ("crystal", 5.41),
        ("collapse", 5.03),
    ];
    released.into_par_iter().for_each(|(name, hours)| {
        let [usual, weak, strong] = [1.0, 1e-3, 1e3]
            .map(|factor| settled(&scaled(Scenario::preset(name).unwrap(), factor)).time());
        // A jamming tissue magnifies any change of the integrator, by up to 40% in this time.
        assert!(
            (usual / 3600.0 / hours).ln().abs() < 0.5,
            "{name}: {usual} s"
        );
        assert_eq!([weak, strong], [usual; 2], "{name}");
    });
}

#[test]
fn the_time_cap_keeps_pace_with_the_forces() {
    let restless = cells_at(&[[0.0; 2]], json!({"noise": 0.01}));
    for (factor, pace) in [(1.0, 1.0), (1e-3, 1.0), (1e3, 1.0), (1e3, 10.0)] {
        let mut scenario = scaled(restless.clone(), factor);
        scenario.mass *= pace;
        let mut simulation = Simulation::new(&scenario).unwrap();
        assert!(!simulation.settle().unwrap());
        assert_eq!(simulation.time(), 500.0 * 3600.0 / pace);
    }
}

#[test]
fn no_strong_force_hides_a_weak_adhesion() {
    // Two cells of the first type lie 40 µm apart, and far from a pair of the second that is at rest.
    for (repulsion, weak, strong) in [
        (0.1, 1e-3, 1e-3),
        (1e6, 1.0, 1.0),
        (100.0, 1e-3, 1e-3),
        (1e4, 0.01, 100.0),
    ] {
        let end = settled(&scenario(json!({
            "repulsion": repulsion, "adhesion": [[weak, 0], [0, strong]],
            "types": [{"name": "a", "count": 2}, {"name": "b", "count": 2}],
            "start": {"shape": "cells", "x": [0, 40, 500, 520], "y": [0, 0, 0, 0], "type": [0, 0, 1, 1]},
        })));
        let gap = end.positions()[1][0] - end.positions()[0][0];
        assert!((19.9..20.6).contains(&gap), "{repulsion}, {weak}: {gap}");
    }
}

#[test]
fn a_tissue_comes_to_rest_with_a_weak_adhesion() {
    let lattice = json!({"shape": "lattice", "spacing": 21});
    let one = |weak| json!({"types": [{"name": "a", "count": 40}], "adhesion": [[weak]], "start": lattice});
    let types = json!([{"name": "a", "count": 20}, {"name": "b", "count": 20}]);
    let two =
        |weak| json!({"types": types, "adhesion": [[2.5, weak], [weak, 2.5]], "start": lattice});
    for fields in [one(0.03), one(0.01), two(1e-3), two(1e-6)] {
        assert!(settled(&scenario(fields)).summary().d_min.unwrap() < 20.01);
    }

    // Beyond a ratio of 10,000 that is not sure, and the command says so.
    let scratch = Scratch::new();
    for (weak, warns) in [(0.01, false), (0.009, true)] {
        scratch.write(
            "lone.json",
            cells_at(&[[0.0; 2]], json!({"adhesion": [[weak]]})).to_json(),
        );
        assert_eq!(
            scratch
                .outputs("run lone.json --until equilibrium")
                .1
                .contains("rounding"),
            warns
        );
    }
}

#[test]
fn no_calm_cells_hide_a_pair_that_is_closing_in() {
    let lonely = (1..10_000).map(|k| [f64::from(k % 100) * 200.0, f64::from(k / 100) * 200.0]);
    let crowd = cells_at(
        &[[0.0; 2], [35.0, 0.0]]
            .into_iter()
            .chain(lonely)
            .collect::<Vec<_>>(),
        json!({}),
    );
    let unlike = scenario(json!({
        "types": [{"name": "a", "count": 1}, {"name": "b", "count": 1}], "adhesion": [[2.5, 0.002], [0.002, 2.5]],
        "start": {"shape": "cells", "x": [0, 35], "y": [0, 0], "type": [0, 1]},
    }));
    for start in [crowd, unlike] {
        assert!(settled(&start).summary().d_min.unwrap() < 21.0);
    }
}

#[test]
fn cells_on_a_hilltop_are_not_settled() {
    for (s, gap) in [(2.0, 0.0), (2.0, 1e-4), (1.9, 0.0), (1.0, 59.99)] {
        // The second pair is calm and coming to rest, which must not pass for the whole.
        for others in [&[][..], &[[500.0, 0.0], [520.01, 0.0]]] {
            let start = cells_at(
                &[&[[0.0, 0.0], [gap, 0.0]], others].concat(),
                json!({"s": s}),
            );
            assert!(
                !Simulation::new(&start).unwrap().summary().settled,
                "s {s}, gap {gap}"
            );
            let end = settled(&start);
            let ([a, b], [c, d]) = (end.positions()[0], end.positions()[1]);
            assert!(
                ((a - c).hypot(b - d) - 20.0).abs() < 0.2,
                "s {s}, gap {gap}"
            );
        }
    }
}

#[test]
fn cells_at_rest_are_settled_at_once() {
    let row = settled(&cells_at(
        &[[0.0, 0.0], [20.0, 0.0], [40.0, 0.0]],
        json!({}),
    ));
    let crystal = settled(&Scenario::preset("crystal").unwrap());
    for start in [
        row.state(),
        crystal.state(),
        cells_at(&[[0.0; 2], [60.0, 0.0]], json!({})),
    ] {
        assert_eq!(settled(&start).time(), 0.0);
    }
}
