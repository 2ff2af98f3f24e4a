//! `cellsort lammps`, with its decks run by LAMMPS on two MPI ranks.

use std::process::{Command, Output};

use cellsort::Scenario;
use serde_json::{Value, json};

use crate::{
    common::{REFERENCES, columns, mean_square_move, median_distance, run},
    support::{Scratch, cells_at, scenario},
};

/// A folder with the deck of a scenario in `deck`.
pub fn with_deck(scenario: &Scenario, seconds: f64) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("in.json", scenario.to_json());
    scratch.output(&format!("lammps in.json --until {seconds}s --out deck"));
    scratch
}

pub fn run_deck(scratch: &Scratch) -> Output {
    Command::new("mpirun")
        .args(["-np", "2", "lmp", "-in", "in.lammps"])
        // For Open MPI in a container: as root, on any number of cores, by shared memory alone.
        .envs([
            ("OMPI_ALLOW_RUN_AS_ROOT", "1"),
            ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
        ])
        .envs([
            ("OMPI_MCA_rmaps_base_oversubscribe", "1"),
            ("OMPI_MCA_mpi_yield_when_idle", "1"),
        ])
        .envs([
            ("OMPI_MCA_btl", "self,vader"),
            ("OMPI_MCA_hwloc_base_binding_policy", "none"),
        ])
        .current_dir(scratch.path("deck"))
        .output()
        .expect("mpirun and lmp are needed; scripts/test installs them")
}

/// Where LAMMPS takes the cells, read back by way of its dump.
fn in_lammps(scenario: &Scenario, seconds: f64) -> Vec<[f64; 2]> {
    columns(&table_from_lammps(scenario, seconds))
}

pub fn table_from_lammps(scenario: &Scenario, seconds: f64) -> String {
    let scratch = with_deck(scenario, seconds);
    let output = run_deck(&scratch);
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && log.contains("on 2 procs"),
        "{log}{}",
        String::from_utf8_lossy(&output.stderr)
    );
    scratch.output("run deck/end.dump --until 0s --out end.csv");
    scratch.read("end.csv")
}

#[test]
fn a_deck_ends_where_our_own_run_does() {
    let sorting = Scenario::from_json(REFERENCES[0].scenario).unwrap();
    let relaxed_collapse =
        run(&Scenario::from_json(REFERENCES[1].scenario).unwrap(), 600.0).state();
    let three_types = scenario(json!({
        "s": 0.5, "diameter": 12, "reach": 30, "mass": 0.004, "start": {"shape": "lattice", "spacing": 13},
        "types": [{"name": "${x} &", "count": 30}, {"name": "\"\"\"", "count": 0}, {"name": "#", "count": 40}],
        "adhesion": [[2, 1, 0.5], [1, 1, 1], [0.5, 1, 3]],
    }));
    for (scenario, seconds) in [
        (sorting, 28_800.0),
        (relaxed_collapse, 7200.0),
        (three_types, 1800.0),
    ] {
        let error = median_distance(
            &in_lammps(&scenario, seconds),
            run(&scenario, seconds).positions(),
        );
        println!("median distance: {error:.4} µm");
        assert!(error < 0.2, "{error} µm");
    }
}

#[test]
fn noise_is_carried_over() {
    let start: Vec<_> = (0..2500)
        .map(|k| [f64::from(k % 50) * 200.0, f64::from(k / 50) * 200.0])
        .collect();
    let end = in_lammps(&cells_at(&start, json!({"noise": 0.05, "seed": 0})), 400.0);
    // The median of a Rayleigh distribution, to within three standard errors.
    let expected = f64::sqrt(4.0 * 0.05 * 400.0 * std::f64::consts::LN_2);
    assert!((median_distance(&start, &end) / expected - 1.0).abs() < 0.045);

    // A second leg has other kicks. The same ones again would double the mean square move.
    let again = in_lammps(&cells_at(&end, json!({"noise": 0.05, "seed": 0})), 400.0);
    assert!((mean_square_move(&start, &again) / (4.0 * 0.05 * 800.0) - 1.0).abs() < 0.06);
}

#[test]
fn a_row_of_cells_and_the_greatest_seeds_run() {
    let row = in_lammps(
        &Scenario::from_json(include_str!("../cases/two-in-a-row.json")).unwrap(),
        600.0,
    );
    // The gap follows a logistic curve between the diameter and the reach.
    let gap = 20.0 + 40.0 / (1.0 + 3.0 * f64::exp(2.0 * 0.0018 * 4.0 / 40.0 * 600.0));
    assert!((row[1][0] - row[0][0] - gap).abs() < 0.001, "{row:?}");

    let mut noisy = Scenario::from_json(include_str!("../cases/seed-edge.json")).unwrap();
    for seed in [noisy.seed, 799_999_999] {
        noisy.seed = seed;
        assert_eq!(in_lammps(&noisy, 60.0).len(), 50);
    }
}

#[test]
fn the_guard_stops_a_step_that_is_too_long() {
    for fields in [
        json!({}),
        json!({"adhesion": [[0.2]]}),
        json!({"noise": 0.07}),
    ] {
        let mut packed = json!({"types": [{"name": "a", "count": 100}], "adhesion": [[2]], "start": {"shape": "lattice", "spacing": 21}});
        packed
            .as_object_mut()
            .unwrap()
            .extend(fields.as_object().unwrap().clone());
        let scratch = with_deck(&scenario(packed), 300.0);
        let script = scratch.read("deck/in.lammps");
        scratch.write(
            "deck/in.lammps",
            script.replace("step_length equal ", "step_length equal 80*"),
        );
        let output = run_deck(&scratch);
        let log = String::from_utf8_lossy(&output.stdout);
        assert!(
            !output.status.success() && log.contains("Fix halt condition"),
            "{fields}: {log}"
        );
    }
}

#[test]
fn what_lammps_cannot_do_gets_a_message_and_no_deck() {
    let scratch = Scratch::new();
    let merging = run(
        &scenario(
            json!({"s": 2, "repulsion": 10, "types": [{"name": "a", "count": 40}], "adhesion": [[1]], "start": {"shape": "lattice", "spacing": 19}}),
        ),
        0.0,
    );
    scratch.write("merging.json", merging.state().to_json());
    scratch.write(
        "far.json",
        cells_at(&[[0.0; 2], [1e7; 2]], json!({})).to_json(),
    );
    scratch.refuses("lammps chase --until 1h --out deck", "not symmetric");
    scratch.refuses("lammps crystal --until 1h --out deck", "relax it first");
    scratch.refuses(
        "lammps merging.json --until 24h --out deck",
        "cannot resolve",
    );
    scratch.refuses("lammps far.json --until 1h --out deck", "empty space");
    scratch.refuses(
        "lammps sorting --until equilibrium --out deck",
        "fixed time",
    );
    assert!(!scratch.path("deck").exists());

    scratch.output("run crystal --until 1h --out relaxed.json");
    scratch.output("lammps relaxed.json --until 1h --out deck");
}

/// Two types that answer a ramp and a spot, whose names LAMMPS would act on.
fn drawn(dish: Value) -> Scenario {
    scenario(json!({
        "types": [
            {"name": "a", "count": 20, "taxis": {"${x} &": 12, "shell #": -1}},
            {"name": "b", "count": 20, "taxis": {"shell #": 5}, "motility": {"speed": 0, "persistence": 60}},
        ],
        "cues": [
            {"name": "unused", "shape": "ramp", "gradient": [1, 1]},
            {"name": "${x} &", "shape": "ramp", "gradient": [-0.002, 0.001]},
            {"name": "shell #", "shape": "spot", "centre": [40, -60], "width": 70},
        ],
        "start": {"shape": "lattice", "spacing": 24}, "dish": dish,
    }))
}

#[test]
fn taxis_and_the_wall_are_carried() {
    let free = run(&drawn(Value::Null), 3600.0);
    for dish in [
        Value::Null,
        json!({"shape": "disc", "centre": [5, -5], "radius": 95}),
        json!({"shape": "box", "centre": [5, -5], "size": [180, 190]}),
    ] {
        let scenario = drawn(dish.clone());
        let ours = run(&scenario, 3600.0);
        let error = mean_square_move(&in_lammps(&scenario, 3600.0), ours.positions()).sqrt();
        println!("root mean square distance: {error:.4} µm");
        assert!(error < 0.2, "{dish}: {error} µm");
        assert!(dish.is_null() || median_distance(free.positions(), ours.positions()) > 2.0);
    }
    let script = with_deck(&drawn(Value::Null), 60.0).read("deck/in.lammps");
    assert!(
        !["${x}", "shell", "unused"]
            .iter()
            .any(|name| script.contains(name))
    );
}

#[test]
fn a_cell_rests_in_the_wall_s_spring_and_none_passes_the_wall() {
    // The spring pushes at 0.018 µm/s for each µm of overlap, and so at 0.18 µm/s at most.
    let types = [0.09, -0.5]
        .map(|speed| json!({"name": speed.to_string(), "count": 1, "taxis": {"up": speed}}));
    for dish in [
        json!({"shape": "disc", "radius": 100}),
        json!({"shape": "box", "size": [80, 200]}),
    ] {
        let pressed = scenario(json!({
            "types": types, "dish": dish, "cues": [{"name": "up", "shape": "ramp", "gradient": [0, 1]}],
            "start": {"shape": "cells", "x": [0, 0], "y": [0, -100], "type": [0, 1]},
        }));
        let end = in_lammps(&pressed, 2000.0);
        assert!((end[0][1] - 95.0).abs() < 1e-3, "{end:?}");
        assert!((-100.0..-99.999).contains(&end[1][1]), "{end:?}");
    }

    // Noise this strong takes cells to the wall all the time.
    let stirred = scenario(json!({
        "types": [{"name": "a", "count": 30}], "adhesion": [[0]], "repulsion": 10, "s": 0.5, "noise": 0.05,
        "dish": {"shape": "disc", "radius": 150}, "start": {"shape": "dish"},
    }));
    let end = in_lammps(&stirred, 20_000.0);
    assert!(end.iter().all(|[x, y]| x.hypot(*y) <= 150.0));
}

#[test]
fn a_behaviour_that_a_deck_cannot_carry_is_refused_by_name() {
    let scratch = Scratch::new();
    for (field, value) in [
        ("motility", json!({"speed": 0.01, "persistence": 600})),
        ("division", json!({"cycle": 1e9})),
        ("lifetime", json!(1e9)),
        ("diameter_spread", json!(0.1)),
    ] {
        let types = json!([{"name": "a", "count": 5}, {"name": "b", "count": 5, field: value}]);
        scratch.write("in.json", json!({"types": types}).to_string());
        let message = format!("cannot carry `types[1].{field}`; use `cellsort run`");
        scratch.refuses("lammps in.json --until 1h --out deck", &message);
    }
    assert!(!scratch.path("deck").exists());
}
