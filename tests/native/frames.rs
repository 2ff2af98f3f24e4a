//! `run --every`, with its trajectory and its series.

use cellsort::Scenario;
use serde_json::Value;

use crate::{
    common::{columns, run},
    support::{Scratch, fixture},
};

#[test]
fn frames_are_the_run_at_even_times_and_at_its_end() {
    let scratch = Scratch::new();
    scratch.write("in.json", fixture("events-v2.json"));
    let plain = scratch.json("run in.json --until 55min");
    let arguments =
        "run in.json --until 55min --every 25min --trajectory cells.csv --series series.csv";
    assert_eq!(scratch.json(arguments), plain);

    let scenario = Scenario::from_json(&fixture("events-v2.json")).unwrap();
    let (cells, series) = (scratch.read("cells.csv"), scratch.read("series.csv"));
    assert!(cells.starts_with("time,id,x,y,type,parent\n0,0,") && cells.ends_with(",dark,\n"));
    let mut rows = series.lines().map(|row| row.split(','));
    let names: Vec<_> = rows.next().unwrap().collect();
    let mut expected = Vec::new();
    for time in [0.0, 1500.0, 3000.0, 3300.0] {
        let then = run(&scenario, time);
        let cells = then.ids().iter().zip(then.positions());
        expected.extend(cells.map(|(&id, &[x, y])| [time, f64::from(id), x, y]));
        let summary = serde_json::json!(then.summary());
        for (name, field) in names.iter().zip(rows.next().unwrap()) {
            let value = summary
                .pointer(&format!("/{}", name.replace('[', "/").replace(']', "")))
                .unwrap();
            let field: Value = if field.is_empty() { "null" } else { field }
                .parse()
                .unwrap();
            assert!(
                field == *value || field.as_f64() == value.as_f64().or(Some(f64::NAN)),
                "{name}"
            );
        }
    }
    assert!(rows.next().is_none());
    assert_eq!(columns::<4>(&cells), expected);
}

#[test]
fn a_run_to_equilibrium_ends_alike_with_frames_and_without() {
    let scratch = Scratch::new();
    let plain = scratch.json("run crystal --until equilibrium");
    let (series, summary) =
        scratch.outputs("run crystal --until equilibrium --every 7min --series -");
    assert_eq!(summary.parse::<Value>().unwrap(), plain);
    let times = columns::<1>(&series).concat();
    assert_eq!(
        (times[1], Some(times[times.len() - 1])),
        (420.0, plain["time"].as_f64())
    );
    assert!(times.is_sorted_by(|a, b| a < b));
}

#[test]
fn what_cannot_work_is_refused_before_any_file_is_touched() {
    let scratch = Scratch::new();
    scratch.write("old.csv", "mine");
    scratch.write("in.csv", "{}");
    let before = scratch.files();
    for (arguments, message) in [
        (
            "sorting --until 8h --every 0.001s --series old.csv",
            "the limit is 10 million",
        ),
        (
            "sorting --until 2000h --every 1s --series old.csv --trajectory t.xyz",
            "the limit is 100 GB",
        ),
        (
            "sorting --until 1h --every 0s --series old.csv",
            "from 0.001 s",
        ),
        (
            "sorting --until 1h --every 10 --series old.csv",
            "with its unit",
        ),
        (
            "sorting --until 1h --every equilibrium --series old.csv",
            "with its unit",
        ),
        ("sorting --until 1h --every 1min", "--trajectory"),
        ("sorting --until 1h --series old.csv", "--every"),
        (
            "sorting --until 1h --every 1min --series old.csv --trajectory t.json",
            ".csv or .xyz",
        ),
        (
            "sorting --until 1h --every 1min --series old.csv --out ./old.csv",
            "share a file",
        ),
        (
            "sorting --until 1h --every 1min --series - --trajectory -",
            "share a file",
        ),
        (
            "sorting --until 1h --every 1min --series no/s.csv --trajectory old.csv",
            "no/s.csv",
        ),
        (
            "in.csv --until 1h --every 1min --series in.csv",
            "would replace the scenario",
        ),
    ] {
        scratch.refuses(&format!("run {arguments}"), message);
        assert_eq!(scratch.files(), before, "{arguments}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_stops_the_run_with_its_state_saved() {
    let scratch = Scratch::new();
    let arguments = "run crystal --until 1h --every 1min --series /dev/full --out end.json";
    scratch.refuses(arguments, "the last state is saved in end.json");
}
