//! Tables, trajectories and sweeps of runs in space and with sizes.

use serde_json::{Value, json};

use crate::{
    common::{columns, run},
    support::{Scratch, scenario, with},
};

/// Two cells that are too far apart to move.
fn pair(fields: Value) -> Scratch {
    let scratch = Scratch::new();
    let start =
        json!({"shape": "cells", "x": [1, 500], "y": [2, 5], "z": [3.5, -6], "type": [0, 1]});
    let types = json!([{"name": "a", "count": 1}, {"name": "b", "count": 1}]);
    let all = json!({"dimensions": 3, "types": types, "start": start});
    scratch.write("in.json", with(all, fields).to_string());
    scratch
}

/// At 60 s, the second type takes this diameter.
fn resize(diameter: Value) -> Value {
    json!([{"at": 60, "set": {"types": [{}, {"diameter": diameter}]}}])
}

#[test]
fn z_follows_y_and_a_run_of_one_size_has_no_diameters() {
    let scratch = pair(json!({}));
    scratch.output("run in.json --until 0s --out end.csv --every 1s --trajectory t.csv");
    assert_eq!(
        scratch.read("end.csv"),
        "x,y,z,type\n1,2,3.5,a\n500,5,-6,b\n"
    );
    assert_eq!(
        scratch.read("t.csv"),
        "time,id,x,y,z,type,parent\n0,0,1,2,3.5,a,\n0,1,500,5,-6,b,\n"
    );
}

#[test]
fn sizes_that_an_event_sets_have_their_column_from_the_start() {
    let scratch = pair(json!({"events": resize(json!(31))}));
    scratch.output("run in.json --until 90s --out end.csv --every 90s --trajectory t.csv");
    assert_eq!(
        scratch.read("end.csv"),
        "x,y,z,type,diameter\n1,2,3.5,a,20\n500,5,-6,b,31\n"
    );
    assert_eq!(
        scratch.read("t.csv"),
        "time,id,x,y,z,type,parent,diameter\n0,0,1,2,3.5,a,,20\n0,1,500,5,-6,b,,20\n\
         90,0,1,2,3.5,a,,20\n90,1,500,5,-6,b,,31\n"
    );
    scratch.output("run in.json --until 90s --every 90s --trajectory t.xyz");
    let frames = scratch.read("t.xyz");
    assert!(frames.ends_with("\nH 1 2 3.5 0 0 -1 10\nHe 500 5 -6 1 1 -1 15.5\n"));
}

#[test]
fn each_cell_of_a_spread_has_its_own_diameter() {
    let varied = scenario(json!({
        "types": [{"name": "1", "count": 30, "diameter_spread": 0.2, "division": {"cycle": 3000}}],
        "adhesion": [[1]], "start": {"shape": "lattice", "spacing": 21},
    }));
    let scratch = Scratch::new();
    scratch.write("in.json", varied.to_json());
    let table = scratch.output("run in.json --until 1000s --out -");
    assert!(table.starts_with("x,y,type,diameter\n"));
    let written = Vec::from_iter(columns::<4>(&table).iter().map(|row| row[3]));
    assert!(written.len() > 30 && written[0] != written[1]);
    assert_eq!(written, run(&varied, 1000.0).diameters());
}

#[test]
fn a_leg_keeps_the_columns_of_its_file_or_is_refused() {
    let types = json!([{"name": "a", "count": 1}, {"name": "b", "count": 1, "diameter": 31}]);
    let scratch = pair(json!({"types": types, "events": resize(Value::Null)}));
    let frames = "--every 90s --out state.json --trajectory";
    scratch.output(&format!("run in.json --until 180s {frames} whole.csv"));
    scratch.output(&format!("run in.json --until 90s {frames} legs.csv"));
    scratch.output(&format!("run state.json --until 90s {frames} legs.csv"));
    assert_eq!(scratch.read("legs.csv"), scratch.read("whole.csv"));

    let scratch = pair(json!({}));
    scratch.output(&format!("run in.json --until 90s {frames} t.csv"));
    let mut state: Value = scratch.read("state.json").parse().unwrap();
    state["types"] = types;
    scratch.write("state.json", state.to_string());
    let before = scratch.read("t.csv");
    let leg = format!("run state.json --until 90s {frames} t.csv");
    scratch.refuses(&leg, "not the columns that this leg needs");
    assert_eq!(scratch.read("t.csv"), before);
}

/// The values under a `name`, in a table without quotes.
fn column(table: &str, name: &str) -> Vec<f64> {
    let mut rows = table.lines().map(|row| Vec::from_iter(row.split(',')));
    let place = rows.next().unwrap().iter().position(|&own| own == name);
    Vec::from_iter(rows.map(|row| row[place.unwrap()].parse().unwrap()))
}

fn swept(base: &Value, field: &str, values: Value) -> Scratch {
    let scratch = Scratch::new();
    let axes = json!([{"field": field, "values": values}]);
    let sweep = json!({"version": 1, "base": base, "until": "2h", "axes": axes});
    scratch.write("sweep.json", sweep.to_string());
    scratch
}

fn results(base: &Value, field: &str, values: Value, name: &str) -> Vec<f64> {
    let scratch = swept(base, field, values);
    scratch.output("sweep sweep.json --out table.csv");
    column(&scratch.read("table.csv"), name)
}

#[test]
fn a_sweep_sets_sizes_that_its_base_does_not_state() {
    let base = json!({
        "types": [{"name": "a", "count": 1}, {"name": "b", "count": 1}], "adhesion": [[9, 9], [9, 9]],
        "start": {"shape": "cells", "x": [0, 22], "y": [0, 0], "type": [0, 1]},
    });
    // Two cells come to rest where they touch.
    let gaps = results(&base, "types[0].diameter", json!([12, 20, 30]), "d_min");
    for (gap, touching) in gaps.iter().zip([16.0, 20.0, 25.0]) {
        assert!((gap - touching).abs() < 0.01, "{gaps:?}");
    }
    let gaps = results(&base, "types[1].diameter_spread", json!([0, 0.3]), "d_min");
    assert!((gaps[0] - 20.0).abs() < 0.01 && (gaps[1] - 20.0).abs() > 0.01);
    for field in ["types[2].diameter", "start.diameter", "types.diameter"] {
        swept(&base, field, json!([9])).refuses("sweep sweep.json", "is not a number of the base");
    }
}

#[test]
fn a_sweep_sets_the_dimensions_and_third_coordinates() {
    let four = json!({
        "types": [{"name": "a", "count": 4}], "adhesion": [[9]],
        "start": {"shape": "disc", "radius": 12}, "dish": {"shape": "disc", "radius": 100},
    });
    // Four cells make a tetrahedron only in space.
    let widths = results(&four, "dimensions", json!([2, 3]), "d_max");
    assert!(
        widths[0] > 26.0 && (widths[1] - 20.0).abs() < 0.1,
        "{widths:?}"
    );

    let ramp = json!([{"name": "up", "shape": "ramp", "gradient": [0, 0]}]);
    let flat = swept(
        &with(four, json!({"cues": ramp})),
        "dimensions",
        json!([2, 3]),
    );
    let table = flat.output("sweep sweep.json");
    assert_eq!(
        table.matches("`cues[0].gradient`: must have three").count(),
        1,
        "{table}"
    );

    let climber = json!({
        "dimensions": 3, "types": [{"name": "a", "count": 1, "taxis": {"up": 1}}], "adhesion": [[0]],
        "cues": [{"name": "up", "shape": "ramp", "gradient": [0, 0, 0]}], "start": {"shape": "lattice", "spacing": 20},
    });
    let heights = results(
        &climber,
        "cues[0].gradient[2]",
        json!([0, 0.01]),
        "mean_z[0]",
    );
    assert!(
        heights[0] == 0.0 && (heights[1] - 72.0).abs() < 1e-4,
        "{heights:?}"
    );
}
