//! What users stored with earlier releases. These fixtures were written by them, and never change.
//!
//! Sweeps, fit reports and stored lessons have theirs beside their other tests.

use serde_json::{Value, json};

use crate::{
    common,
    support::{Scratch, fixture},
};

#[test]
fn a_seed_places_the_same_cells() {
    common::check_placement();
}

#[test]
fn a_saved_state_opens_whole() {
    let (scratch, state) = (Scratch::new(), fixture("state-v1.json"));
    scratch.write("state.json", &state);
    let summary = scratch.json("run state.json --until 0s --out again.json");
    assert_eq!(
        scratch.read("again.json"),
        state.replace(r#""version":1"#, r#""version":3"#)
    );
    assert_eq!(
        (&summary["time"], &summary["cells"]),
        (&json!(0.0), &json!(5))
    );
}

#[test]
fn a_link_opens_on_the_command_line() {
    let scratch = Scratch::new();
    let link = fixture("link-v1.txt");
    scratch.output(&format!("run {link} --until 0s --out state.json"));
    let state: Value = serde_json::from_str(&scratch.read("state.json")).unwrap();
    assert_eq!(state["types"], json!([{"name": "=1+1 <b>µ&", "count": 3}]));
    assert_eq!(state["adhesion"], json!([[1e-07]]));
}

/// A folder with these files of 0.2.
fn of_0_2(names: &[&str]) -> Scratch {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("deck")).unwrap();
    for name in names {
        scratch.write(name, fixture(&format!("release-0.2/command/{name}")));
    }
    scratch
}

#[test]
fn a_state_of_0_2_keeps_its_headings_ages_hold_and_events() {
    let scratch = of_0_2(&["state.json"]);
    let stored: Value = scratch.read("state.json").parse().unwrap();
    let after = |until: &str| {
        scratch.output(&format!("run state.json --until {until} --out again.json"));
        scratch.read("again.json").parse::<Value>().unwrap()
    };
    // All that it gains is the length of each cycle, which 0.2 drew anew.
    let mut again = after("0s");
    again["start"].as_object_mut().unwrap().remove("cycle");
    again["version"] = 2.into();
    assert_eq!(again, stored);

    let later = after("1400s");
    assert_eq!(later["repulsion"], 80.0);
    assert_eq!(later["types"][0]["count"], 4);
    assert_eq!(later["start"]["x"][2], -90.0);
}

#[test]
fn a_scenario_of_0_2_places_the_cells_of_its_frames_and_its_tables_are_read() {
    let scratch = of_0_2(&["scenario.json", "trajectory.csv", "cells.csv"]);
    let read = |arguments| common::columns::<2>(&scratch.output(arguments));
    assert_eq!(
        read("cells trajectory.csv --frame 0"),
        read("run scenario.json --until 0s --out -")
    );
    let last = read("cells trajectory.csv --frame 3600");
    assert_eq!((last.len(), &last), (11, &read("cells cells.csv")));
}

#[test]
fn half_done_sweeps_of_0_2_are_resumed_with_their_rows_kept() {
    for (name, runs) in [("sweep", 4), ("settling", 3)] {
        let (sweep, table) = (format!("{name}.json"), format!("{name}.unfinished.csv"));
        let scratch = of_0_2(&[&sweep, &table]);
        let stored = scratch.read(&table);
        scratch.output(&format!("sweep {sweep} --out {table}"));
        let whole = scratch.read(&table);
        assert!(stored.split_inclusive('\n').all(|row| whole.contains(row)));
        assert_eq!(whole.lines().count(), 1 + runs);
    }
}

#[test]
fn half_done_sweeps_and_series_of_0_3_go_on_with_their_own_columns() {
    let scratch = Scratch::new();
    for (input, table, command, rows) in [
        ("sweep.json", "sweep.unfinished.csv", "sweep --out", 3),
        ("curves.json", "curves.unfinished.csv", "sweep --out", 9),
        (
            "state.json",
            "series.csv",
            "run --until 20min --every 10min --series",
            5,
        ),
    ] {
        for name in [input, table] {
            scratch.write(name, fixture(&format!("release-0.3/{name}")));
        }
        let stored = scratch.read(table);
        scratch.output(&format!("{command} {table} {input}"));
        let whole = scratch.read(table);
        assert!(stored.split_inclusive('\n').all(|row| whole.contains(row)));
        let widths = Vec::from_iter(whole.lines().map(|row| row.split(',').count()));
        assert_eq!(widths, vec![widths[0]; 1 + rows], "{table}");
    }
}

#[test]
fn a_deck_of_0_2_gives_its_result_and_can_be_written_again() {
    let files = [
        "cells.data",
        "end.dump",
        "in.lammps",
        "kernel.table",
        "scenario.json",
    ];
    let files = files.map(|name| format!("deck/{name}"));
    let scratch = of_0_2(&files.each_ref().map(String::as_str));
    let summary = scratch.json("run deck/end.dump --until 0s");
    assert!(summary["counts"] == json!([2, 1]) && summary["coverage"].is_f64());
    scratch.output("lammps deck/end.dump --until 1min --out deck");
    assert_eq!(
        scratch.json("run deck/earlier-1/end.dump --until 0s"),
        summary
    );
}
