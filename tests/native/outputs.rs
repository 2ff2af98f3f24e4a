//! A file holds what its name says, and nothing that it was made from is silently left out.

use serde_json::{Value, json};

use crate::{
    common::run,
    support::{Scratch, fixture, scenario},
};

#[test]
fn an_ending_that_is_not_written_is_refused_before_any_work() {
    let scratch = Scratch::new();
    scratch.write("sweep.json", fixture("sweep-v1.json"));
    scratch.output("run crystal --until 1h --out colony.CSV");
    let before = scratch.files();
    for (arguments, ending) in [
        ("run sorting --until 1000d --out end.png", ".svg"),
        ("run sorting --until 1000d --out end.xyz", ".json"),
        ("run sorting --until 1000d --out end.csv.gz", ".csv"),
        (
            "run sorting --until 1000d --every 1d --series s.xlsx",
            ".csv",
        ),
        ("sweep sweep.json --out rows.json", ".csv"),
        ("fit colony.CSV --figure fit.png", ".svg"),
        ("infer colony.CSV --figure fit.pdf", ".svg"),
        ("infer colony.CSV --scenario-out found.csv", ".json"),
    ] {
        scratch.refuses(arguments, "cannot be written as");
        scratch.refuses(arguments, ending);
        assert_eq!(scratch.files(), before, "{arguments}");
    }
}

#[test]
fn the_picture_shows_every_cell_with_the_clock_and_keeps_names_as_text() {
    let scratch = Scratch::with_cases();
    let types = json!([{"name": "<b>&", "count": 30}, {"name": "dark", "count": 20}]);
    scratch.write("in.json", json!({"types": types}).to_string());
    scratch.output("run in.json --until 1h --out state.json");
    scratch.output("run state.json --until 30min --out end.svg");
    scratch.output("run all-gone.json --until 100s --out none.svg");
    let [svg, none] = ["end.svg", "none.svg"].map(|name| scratch.read(name));
    assert!(svg.contains("50 cells at t = 1 h 30 min") && svg.contains("&lt;b&gt;&amp;"));
    assert!(none.contains("0 cells at t = 1 min 40 s") && !none.contains("NaN"));
    // Each cell has a ring, and so has each type in the legend.
    let is_ring = |line: &&str| line.starts_with("<circle") && line.contains("stroke=");
    let rings = [svg, none].map(|svg| svg.lines().filter(is_ring).count());
    assert_eq!(rings, [50 + 2, 1]);
}

#[test]
fn types_whose_names_a_table_would_merge_stay_apart() {
    let scratch = Scratch::with_cases();
    let mut files = vec!["trailing-space.json".to_owned()];
    for names in [
        ["a", " a", "a (2)"],
        ["1", "1.0", "1.00"],
        ["=a", "'=a", "\"=a\""],
        ["a\u{200b}", "'a'", "a\u{a0}"],
    ] {
        let types = names.map(|name| json!({"name": name, "count": 3}));
        files.push(format!("{}.json", files.len()));
        let fields = json!({"types": types, "adhesion": [[1, 2, 3], [2, 4, 5], [3, 5, 6]]});
        scratch.write(&files[files.len() - 1], fields.to_string());
    }
    for file in files {
        let frames = "--every 1s --trajectory t.csv";
        let summary = scratch.json(&format!("run {file} --until 0s --out end.csv {frames}"));
        for table in ["end.csv", "t.csv"] {
            let start = scratch.json(&format!("cells {table} --scenario {file}"));
            let types = start["types"].as_array().unwrap().iter();
            let counts: Vec<_> = types.map(|kind| &kind["count"]).collect();
            assert_eq!(json!(counts), summary["counts"], "{}", scratch.read(table));
        }
    }
    scratch.output("run trailing-space.json --until 0s --out end.csv");
    let start = scratch.json("cells end.csv --scenario trailing-space.json");
    let state = run(&crate::support::case("trailing-space.json"), 0.0);
    assert_eq!(start["start"]["type"], json!(state.kinds()));
}

#[test]
fn a_table_takes_the_events_of_its_scenario_for_its_own_types() {
    let scratch = Scratch::new();
    let types = ["a", "b", "c"].map(|name| json!({"name": name, "count": 9}));
    let matrix = json!([[1, 2, 3], [4, 5, 6], [7, 8, 9]]);
    let dot = json!({"shape": "disc", "centre": [300, 0], "radius": 0});
    let base = json!({"types": types, "adhesion": [[1, 1, 1], [1, 1, 1], [1, 1, 1]], "events": [
        {"at": 1, "set": {"adhesion": matrix, "reach": 50, "types": [{}, {"lifetime": 7e6}, {"lifetime": 9e6}]}},
        {"at": 2, "set": {"types": [{}, {"lifetime": null}]}},
        {"at": 3, "move": {"id": 1, "to": [0, 99]}},
        {"at": 4, "move": {"id": 20, "to": [0, 99]}},
        {"at": 5, "add": {"type": 0, "fill": dot}},
        {"at": 6, "remove": dot},
    ]});
    scratch.write("base.json", base.to_string());
    scratch.write("cells.csv", "x (um),y (um),type\n0,0,c\n40,0,c\n");
    let (start, log) = scratch.outputs("cells cells.csv --scenario base.json --diameter 10");
    let expected = json!({
        "diameter": 10, "reach": 30, "adhesion": [[1, 1], [1, 1]],
        "types": [{"name": "c", "count": 2}, {"name": "a", "count": 0}],
        "start": {"shape": "cells", "x": [0, 40], "y": [0, 0], "type": [0, 0]},
        "events": [
            {"at": 1, "set": {"adhesion": [[9, 7], [3, 1]], "reach": 25, "types": [{"lifetime": 9e6}]}},
            {"at": 3, "move": {"id": 1, "to": [0, 99]}},
            {"at": 5, "add": {"type": 1, "fill": dot}},
            {"at": 6, "remove": dot},
        ],
    });
    assert_eq!(scenario(start.parse().unwrap()), scenario(expected));
    assert!(log.contains("moves cells that the table does not have"));
}

#[test]
fn the_result_of_a_deck_is_never_read_under_the_forces_of_a_later_one() {
    let scratch = Scratch::new();
    let write = |repulsion: u32| {
        let fields = json!({"repulsion": repulsion, "start": {"shape": "lattice", "spacing": 20}});
        scratch.write("in.json", fields.to_string());
        scratch.output("lammps in.json --until 1min --out deck");
    };
    let forces = |dump: &str| -> Value {
        scratch.output(&format!("run {dump} --until 0s --out read.json"));
        scratch.read("read.json").parse::<Value>().unwrap()["repulsion"].take()
    };
    for (earlier, repulsion) in [(1, 200), (2, 300)] {
        write(repulsion);
        scratch.write(
            "deck/end.dump",
            fixture("release-0.2/command/deck/end.dump"),
        );
        write(repulsion);
        assert_eq!(forces("deck/end.dump"), f64::from(repulsion));
        write(repulsion + 1);
        assert!(!scratch.path("deck/end.dump").exists());
        let moved = format!("deck/earlier-{earlier}/end.dump");
        assert_eq!(forces(&moved), f64::from(repulsion));
    }
}
