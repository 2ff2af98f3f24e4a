//! The commands and their files, for cells that crawl, divide and die in a dish.

use serde_json::{Value, json};

use crate::support::Scratch;

fn living() -> Value {
    json!({
        "types": [
            {"name": "leader", "count": 6, "taxis": {"food, \"hot\"": 2}, "motility": {"speed": 0.01, "persistence": 900}},
            {"name": "follower", "count": 14, "division": {"cycle": 7200}, "lifetime": 20000},
        ],
        "cues": [{"name": "food, \"hot\"", "shape": "spot", "centre": [50, 0], "width": 90}],
        "dish": {"shape": "disc", "radius": 150}, "start": {"shape": "dish"},
    })
}

fn with_living() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("living.json", living().to_string());
    scratch
}

fn column(table: &str, name: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    let place = reader.headers().unwrap().iter().position(|it| it == name);
    let field = |row: csv::Result<csv::StringRecord>| row.unwrap()[place.unwrap()].into();
    reader.records().map(field).collect()
}

#[test]
fn a_run_that_can_never_settle_is_refused_before_it_writes_or_warns() {
    let scratch = Scratch::new();
    let mut noisy = living();
    noisy["noise"] = json!(0.05);
    scratch.write("noisy.json", noisy.to_string());
    let sweep = json!({"version": 1, "base": noisy, "until": "equilibrium", "seeds": [1, 2]});
    scratch.write("sweep.json", sweep.to_string());
    for command in [
        "run noisy.json --until equilibrium --out end.json --every 1h --series series.csv",
        "sweep sweep.json --out rows.csv",
    ] {
        let output = scratch.command(command).output().unwrap();
        let log = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success() && output.stdout.is_empty());
        assert!(
            log.lines().count() == 1 && log.contains("`types[0].motility`"),
            "{log}"
        );
    }
    assert_eq!(scratch.files().len(), 2);
}

#[test]
fn a_sweep_goes_on_past_runs_that_can_never_settle_and_resumes() {
    let scratch = Scratch::new();
    let mut base = living();
    base["types"][1] = json!({"name": "follower", "count": 2});
    let axes = json!([
        {"field": "types[0].taxis.food, \"hot\"", "values": [2]},
        {"field": "types[0].motility.speed", "values": [0.01, 0.02, 0]},
    ]);
    let sweep = json!({"version": 1, "base": base, "until": "equilibrium", "axes": axes});
    scratch.write("sweep.json", sweep.to_string());
    let (_, log) = scratch.outputs("sweep sweep.json --out rows.csv");
    assert_eq!(log.matches("can never").count(), 1, "{log}");
    let rows = scratch.read("rows.csv");
    assert_eq!(column(&rows, "settled"), ["", "", "true"]);
    assert_eq!(column(&rows, "types[0].taxis.food, \"hot\""), ["2"; 3]);
    let (_, log) = scratch.outputs("sweep sweep.json --out rows.csv");
    assert!(log.contains("resuming"), "{log}");
    assert_eq!(scratch.read("rows.csv"), rows);
}

#[test]
fn frames_follow_births_and_deaths_down_to_no_cells() {
    let scratch = Scratch::new();
    let mut doomed = living();
    let plague = json!({"types": [{"lifetime": 60}, {"lifetime": 60}]});
    doomed["events"] = json!([{"at": 10_800, "set": plague}]);
    scratch.write("doomed.json", doomed.to_string());
    let run = "run doomed.json --until 5h --every 1h --series series.csv --out end.json";
    scratch.output(&format!("{run} --trajectory cells.csv"));
    scratch.output(&format!("{run} --trajectory cells.xyz"));

    let series = scratch.read("series.csv");
    let counts = column(&series, "cells");
    assert!(counts[3].parse::<u32>().unwrap() > 20 && counts[4..] == ["0", "0"]);
    assert_eq!(
        [
            &column(&series, "coverage")[5],
            &column(&series, "mean_x[0]")[5]
        ],
        ["0", ""]
    );
    assert!(!series.contains("NaN"));
    let times = column(&scratch.read("cells.csv"), "time");
    let rows_at = |time| times.iter().filter(|it| **it == time).count().to_string();
    assert!(
        column(&series, "time")
            .into_iter()
            .map(rows_at)
            .eq(counts.clone())
    );
    let xyz = scratch.read("cells.xyz");
    assert!(xyz.lines().filter(|line| !line.contains(' ')).eq(&counts));
    assert_eq!(scratch.json("run end.json --until 1h")["cells"], 0);
}

#[test]
fn frames_that_growth_would_make_too_large_are_refused() {
    let scratch = Scratch::new();
    let types = json!([{"name": "a", "count": 1, "division": {"cycle": 3600}}]);
    scratch.write(
        "in.json",
        json!({"types": types, "adhesion": [[1]]}).to_string(),
    );
    // One cell would take 44 MB.
    scratch.refuses(
        "run in.json --until 20h --every 0.1s --trajectory cells.csv",
        "GB",
    );
}

#[test]
fn the_cells_of_a_table_or_a_dump_take_a_scenario_s_behaviours() {
    let scratch = with_living();
    scratch.output("run living.json --until 1h --out scenario.json");
    let saved: Value = serde_json::from_str(&scratch.read("scenario.json")).unwrap();
    assert!(saved["start"]["heading"].is_array() && saved["start"]["age"].is_array());
    for (x, fits) in [(100, true), (900, false)] {
        scratch.write(
            "cells.csv",
            format!("x,y,type\n0,0,follower\n{x},0,Leader\n"),
        );
        let atoms = format!("ITEM: ATOMS id type x y\n1 2 0 0\n2 1 {x} 0\n");
        scratch.write("end.dump", format!("ITEM: NUMBER OF ATOMS\n2\n{atoms}"));
        let from_table = scratch.outputs("cells cells.csv --scenario scenario.json");
        let (_, log) = scratch.outputs("run end.dump --until 0s --out read.json");
        for (text, log) in [from_table, (scratch.read("read.json"), log)] {
            let made: Value = serde_json::from_str(&text).unwrap();
            for (p, field) in [
                (0, "taxis"),
                (0, "motility"),
                (1, "division"),
                (1, "lifetime"),
            ] {
                assert_eq!(made["types"][p][field], saved["types"][p][field]);
            }
            assert_eq!(made["cues"], saved["cues"]);
            assert_eq!(made["dish"] == saved["dish"], fits);
            assert_eq!(log.contains("dish, so it is left out"), !fits, "{log}");
        }
    }
    scratch.write("plain.csv", "x,y\n0,0\n30,0\n");
    let made = scratch.json("cells plain.csv --scenario living.json");
    assert_eq!(made["types"][0]["motility"], saved["types"][0]["motility"]);
}

#[test]
fn a_state_that_has_outgrown_its_dish_opens_again() {
    let scratch = Scratch::new();
    let mut crowded = living();
    crowded["types"][1] = json!({"name": "follower", "count": 5, "division": {"cycle": 3600}});
    crowded["dish"]["radius"] = json!(50);
    scratch.write("in.json", crowded.to_string());
    let cells = &scratch.json("run in.json --until 5h --out end.json")["cells"];
    // The nuclei of 90 would fill the dish.
    assert!(cells.as_u64() > Some(100));
    assert_eq!(&scratch.json("run end.json --until 0s")["cells"], cells);
}
