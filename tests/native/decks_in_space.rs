//! LAMMPS decks in three dimensions, and with a diameter for each type.

use cellsort::Scenario;
use serde_json::{Value, json};

use crate::{
    common::{columns, run},
    lammps::{run_deck, table_from_lammps, with_deck},
    support::{Scratch, fixture, scenario},
};

/// In a plane, z is 0.
fn points(table: &str) -> Vec<[f64; 3]> {
    match table.starts_with("x,y,z") {
        true => columns(table),
        false => Vec::from_iter(columns(table).into_iter().map(|[x, y]| [x, y, 0.0])),
    }
}

fn in_lammps(scenario: &Scenario, seconds: f64) -> Vec<[f64; 3]> {
    points(&table_from_lammps(scenario, seconds))
}

/// In rising order.
fn distances(a: &[[f64; 3]], b: &[[f64; 3]]) -> Vec<f64> {
    assert_eq!(a.len(), b.len());
    let apart =
        |(a, b): (&[f64; 3], &[f64; 3])| (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2]);
    let mut distances = Vec::from_iter(a.iter().zip(b).map(apart));
    distances.sort_by(f64::total_cmp);
    distances
}

fn median_distance(a: &[[f64; 3]], b: &[[f64; 3]]) -> f64 {
    distances(a, b)[a.len() / 2]
}

#[test]
fn a_ball_and_two_sizes_end_at_their_references() {
    for (name, seconds) in [("ball-400", 1800.0), ("two-sizes-240", 14_400.0)] {
        let start = Scenario::from_json(&fixture(&format!("../reference/{name}.json"))).unwrap();
        let end = points(&fixture(&format!("../reference/{name}.at-{seconds}s.csv")));
        let error = median_distance(&in_lammps(&start, seconds), &end);
        println!("{name}: {error:.4} µm");
        assert!(error < 0.2, "{name}: {error} µm");
    }
}

#[test]
fn taxis_sizes_and_the_wall_are_carried_in_space() {
    let drawn = |dish: Value| {
        scenario(json!({
            "dimensions": 3, "reach": 40, "dish": dish, "start": {"shape": "lattice", "spacing": 22},
            "types": [
                {"name": "a", "count": 12, "diameter": 16, "taxis": {"up": 12, "spot": -1}},
                {"name": "b", "count": 12, "diameter": 23, "taxis": {"spot": 5}},
            ],
            "cues": [
                {"name": "up", "shape": "ramp", "gradient": [-0.001, 0.001, 0.002]},
                {"name": "spot", "shape": "spot", "centre": [40, -30, 50], "width": 70},
            ],
        }))
    };
    let free = run(&drawn(Value::Null), 1800.0).points();
    for dish in [
        Value::Null,
        json!({"shape": "disc", "centre": [5, -5, -4], "radius": 66}),
        json!({"shape": "box", "centre": [5, -5, -4], "size": [120, 130, 110]}),
    ] {
        let scenario = drawn(dish.clone());
        let ours = run(&scenario, 1800.0).points();
        let error = median_distance(&in_lammps(&scenario, 1800.0), &ours);
        println!("{dish}: {error:.4} µm");
        assert!(error < 0.2, "{dish}: {error} µm");
        assert!(dish.is_null() || median_distance(&free, &ours) > 2.0);
    }
}

#[test]
fn the_wall_knows_each_type_s_radius_and_none_passes_it() {
    // A cell of the diameter d is pushed back at 0.36 µm/s times its overlap over d.
    let kind = |diameter: f64, speed: f64| json!({"name": diameter.to_string(), "count": 1, "diameter": diameter, "taxis": {"up": speed}});
    for dish in [
        json!({"shape": "disc", "radius": 100}),
        json!({"shape": "box", "size": [80, 90, 200]}),
    ] {
        for (types, expected) in [
            ([kind(12.0, 0.09), kind(40.0, -0.09)], [97.0, -90.0]),
            ([kind(30.0, 0.09), kind(12.0, -0.5)], [92.5, -100.0]),
        ] {
            let pressed = scenario(json!({
                "dimensions": 3, "types": types, "dish": dish,
                "cues": [{"name": "up", "shape": "ramp", "gradient": [0, 0, 1]}],
                "start": {"shape": "cells", "x": [0, 0], "y": [0, 0], "z": [70, -70], "type": [0, 1]},
            }));
            let end = in_lammps(&pressed, 2000.0);
            let off = distances(&end, &expected.map(|z| [0.0, 0.0, z]));
            assert!(off[1] < 1e-3 && end[1][2] >= -100.0, "{end:?}");
        }
    }
}

#[test]
fn a_pair_of_very_different_sizes_has_its_own_reach() {
    // They touch at 52.5 µm and reach to 157.5 µm, and the gap follows a logistic curve between the two.
    let pair = scenario(json!({
        "types": [{"name": "a", "count": 1, "diameter": 5}, {"name": "b", "count": 1, "diameter": 100}],
        "adhesion": [[0, 4], [4, 0]], "start": {"shape": "cells", "x": [0, 140], "y": [0, 0], "type": [0, 1]},
    }));
    let end = in_lammps(&pair, 3000.0);
    let gap = 52.5 + 105.0 / (1.0 + 0.2 * f64::exp(2.0 * 0.0018 * 16.0 / 105.0 * 3000.0));
    assert!((end[1][0] - end[0][0] - gap).abs() < 0.01, "{end:?}");
}

#[test]
fn free_cells_spread_along_all_three_axes() {
    let free = scenario(json!({
        "dimensions": 3, "types": [{"name": "a", "count": 2000}], "adhesion": [[0]], "noise": 0.05,
        "start": {"shape": "lattice", "spacing": 200},
    }));
    let (start, end) = (run(&free, 0.0).points(), in_lammps(&free, 200.0));
    for axis in 0..3 {
        let squares = (start.iter().zip(&end)).map(|(a, b)| (a[axis] - b[axis]).powi(2));
        let share = squares.sum::<f64>() / 2000.0 / (2.0 * 0.05 * 200.0);
        // Four standard errors.
        assert!((share - 1.0).abs() < 0.127, "{axis}: {share}");
    }
}

#[test]
fn the_guard_sees_a_cell_that_jumps_along_z() {
    let stacked = scenario(json!({
        "dimensions": 3,
        "types": [{"name": "a", "count": 2}], "adhesion": [[100]],
        "start": {"shape": "cells", "x": [0, 0], "y": [0, 0], "z": [0, 19], "type": [0, 0]},
    }));
    let scratch = with_deck(&stacked, 300.0);
    let script = scratch.read("deck/in.lammps");
    // Just past the step at which Euler's method turns unstable for a lone pair.
    let hasty = script.replace("step_length equal ", "step_length equal 210*");
    scratch.write("deck/in.lammps", hasty);
    let log = String::from_utf8(run_deck(&scratch).stdout).unwrap();
    assert!(log.contains("Fix halt condition"), "{log}");
}

#[test]
fn a_dump_has_its_own_dimensions_whatever_the_forces_beside_it() {
    let scratch = Scratch::new();
    let flat = json!({"dish": {"shape": "box", "size": [900, 1000]}});
    let deep = json!({"dimensions": 3, "dish": {"shape": "disc", "radius": 500}});
    let head = "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: ATOMS id type x y";
    for (settings, atoms, z, note) in [
        (
            &flat,
            " z\n1 1 0 0 4\n2 2 9 9 -20\n",
            json!([4.0, -20.0]),
            "lie in space",
        ),
        (&flat, " z\n1 1 0 0 0\n2 2 20 9 0\n", Value::Null, ""),
        (&deep, " zu\n1 1 0 0 4\n2 2 20 9 4\n", json!([4.0, 4.0]), ""),
        (&deep, "\n1 1 0 0\n2 2 20 9\n", Value::Null, "into a plane"),
    ] {
        scratch.write("scenario.json", settings.to_string());
        scratch.write("end.dump", format!("{head}{atoms}"));
        let (_, said) = scratch.outputs("run end.dump --until 0s --out end.json");
        let state: Value = scratch.read("end.json").parse().unwrap();
        assert_eq!(state["start"]["z"], z);
        assert_eq!(state["dish"]["shape"], settings["dish"]["shape"]);
        assert!(
            said.contains(note) && said.is_empty() == note.is_empty(),
            "{said}"
        );
    }
    for (atoms, message) in [
        (" zs\n1 1 0 0 0.1\n2 2 9 9 0.9\n", "`zs` is scaled"),
        (" z\n1 1 0 0 1\n2 2 9 9 nan\n", "line 7 of the LAMMPS dump"),
    ] {
        scratch.write("end.dump", format!("{head}{atoms}"));
        scratch.refuses("run end.dump --until 0s", message);
    }
}
