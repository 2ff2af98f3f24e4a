//! `cellsort cells` and `cellsort compare`.

use serde_json::json;

use crate::{common::columns, support::Scratch};

const COLONY: &str = include_str!("../../www/fit/stem-cell-colony.csv");

#[test]
fn cells_prints_every_row_in_the_unit_of_the_file() {
    let scratch = Scratch::new();
    scratch.write(
        "t.csv",
        "Frame;Y [mm];X [mm];Class\n2;0,5;1,5;=A1\n1;;3;b\n1;2;4;b\n",
    );
    let (rows, messages) = scratch.outputs("cells t.csv");
    assert_eq!(rows, "x,y,type,frame\n1.5,0.5,'=A1,2\n4,2,b,1\n");
    assert!(
        messages.contains("`X [mm]` as x") && messages.contains("line 3 is skipped"),
        "{messages}"
    );
    assert_eq!(
        scratch.output("cells t.csv --frame 1 --type-column none"),
        "x,y,frame\n4,2,1\n"
    );
    scratch.write("again.csv", &rows);
    assert_eq!(scratch.output("cells again.csv"), rows);
}

#[test]
fn errors_name_the_flag_that_gets_past_them() {
    let scratch = Scratch::new();
    scratch.write("frames.csv", "x,y,frame\n1,2,0\n3,4,1\n");
    scratch.write("names.csv", "east,north\n1,2\n");
    scratch.write("px.csv", "x (px),y (px)\n1,2\n");
    scratch.write("um.csv", "x (um),y (um)\n1,2\n");
    scratch.write("colony.csv", COLONY);
    scratch.refuses("cells names.csv", "--x COLUMN --y COLUMN");
    scratch.refuses("cells frames.csv --frame 7", "the table has `0`, `1`");
    scratch.refuses("fit frames.csv", "--frame NAME");
    scratch.refuses("cells px.csv --scenario sorting", "--scale or --diameter");
    scratch.refuses("fit px.csv --scale nan", "the scale must be");
    scratch.refuses("compare px.csv um.csv", "px.csv is in px and um.csv in µm");
    scratch.refuses(
        "compare colony.csv um.csv",
        "has 1185 cells and um.csv has 1",
    );
}

#[test]
fn questions_name_the_flag_that_answers_them() {
    let scratch = Scratch::new();
    let cells = columns::<2>(COLONY);
    let table = |header: &str, copies: usize, rest: &dyn Fn(usize, usize) -> String| {
        let row = |k: usize| {
            let (copy, [x, y]) = (k / cells.len(), cells[k % cells.len()]);
            format!("{},{y},{}\n", x + 1.5 * copy as f64, rest(copy, k))
        };
        let rows: String = (0..copies * cells.len()).map(row).collect();
        scratch.write("t.csv", format!("x,y,{header}\n{rows}"));
    };
    table("marker,phase", 1, &|_, k| format!("m{},p{}", k % 2, k % 3));
    for command in [
        "cells t.csv",
        "cells t.csv --scenario sorting",
        "infer t.csv",
    ] {
        scratch.refuses(command, "`marker`, `phase`; choose one");
        scratch.refuses(command, "--type-column none");
    }
    assert!(
        scratch
            .output("cells t.csv --type-column phase")
            .starts_with("x,y,type\n")
    );
    assert_eq!(scratch.json("compare t.csv t.csv")["mean_err"], 0.0);

    table("source", 2, &|copy, _| copy.to_string());
    scratch.refuses(
        "infer t.csv",
        r#"--frame-column "source", or --type-column "source""#,
    );

    table("drug,well", 4, &|copy, _| format!("d{},{copy}", copy / 2));
    assert_eq!(scratch.json("infer t.csv")["by"], "drug");
    scratch.refuses("infer t.csv --pool", "differ in `drug` (`d0`, `d1`)");
    scratch.refuses("infer t.csv --pool=0,3", r#"--pool="d0""#);
}

#[test]
fn only_what_drops_z_says_so() {
    let scratch = Scratch::new();
    scratch.write("t.csv", "x,y,z\n0,0,1\n20,0,2\n0,20,3\n");
    for (command, says) in [
        ("cells t.csv", false),
        ("cells t.csv --scenario sorting", true),
        ("compare t.csv t.csv", true),
        ("fit t.csv", true),
        ("cells t.csv --z none", false),
        ("infer t.csv", false),
    ] {
        let messages = scratch.command(command).output().unwrap().stderr;
        let messages = String::from_utf8(messages).unwrap();
        assert_eq!(
            messages.contains("is dropped"),
            says,
            "{command}: {messages}"
        );
    }
}

#[test]
fn the_end_of_a_run_starts_its_state_with_a_new_clock() {
    let scratch = Scratch::new();
    scratch.output("run engulfment --until 60s --out end.csv");
    scratch.output("run engulfment --until 60s --out end.json");
    let mut state: serde_json::Value = scratch.read("end.json").parse().unwrap();
    state["start"].as_object_mut().unwrap().remove("run");
    assert_eq!(scratch.json("cells end.csv --scenario engulfment"), state);
}

#[test]
fn any_table_starts_a_scenario() {
    let scratch = Scratch::new();
    let rows = "aabbccddeefgh"
        .chars()
        .zip(0..)
        .map(|(kind, i)| format!("{},0,{kind}\n", 10 * i));
    scratch.write(
        "t.csv",
        format!("x (px),y (px),type\n{}", rows.collect::<String>()),
    );
    let scenario = scratch.json("cells t.csv --scenario sorting --diameter 10");
    assert_eq!(
        (&scenario["diameter"], &scenario["start"]["x"][1]),
        (&json!(20.0), &json!(20.0))
    );
    assert_eq!(scenario["types"][5], json!({"name": "other", "count": 3}));
    assert_eq!(
        scenario["adhesion"][2],
        json!([0.25, 0.25, 2.5, 0.25, 0.25, 0.25])
    );
    scratch.write("start.json", scenario.to_string());
    scratch.output("run start.json --until 60s");
}

/// The expected values are from SciPy's `linear_sum_assignment` on the same centred points.
#[test]
fn compare_equals_scipy_on_the_bundled_colony() {
    let scratch = Scratch::new();
    scratch.write("colony.csv", COLONY);
    for (stretch, expected) in [(1.0, 6.473_297_829_327_971), (1.25, 32.581_798_509_437_554)] {
        let mirrored = columns::<2>(COLONY)
            .into_iter()
            .map(|[x, y]| format!("{} {}\n", stretch * y, stretch * x));
        scratch.write("mirrored.txt", mirrored.collect::<String>());
        let found = scratch.json("compare colony.csv mirrored.txt")["mean_err"]
            .as_f64()
            .unwrap();
        assert!((found - expected).abs() < 1e-10, "{found}");
    }
}
