//! `cellsort run` and `cellsort stability`.

use cellsort::Scenario;

use crate::{
    common::{self, columns},
    support::{Scratch, fixture},
};

#[test]
fn run_gives_the_bits_of_the_library_in_any_unit_of_time() {
    let scratch = Scratch::new();
    let expected = common::run(&Scenario::preset("crystal").unwrap(), 5400.0);
    for until in ["1.5h", "90min", "5400s"] {
        let summary = scratch.json(&format!("run crystal --until {until} --out end.csv"));
        assert_eq!(summary, serde_json::to_value(expected.summary()).unwrap());
        assert_eq!(columns::<2>(&scratch.read("end.csv")), expected.positions());
    }
    scratch.output("run crystal --until 90min --out end.json");
    assert_eq!(
        Scenario::from_json(&scratch.read("end.json")),
        Ok(expected.state())
    );
}

#[test]
fn a_scenario_reads_alike_however_it_was_saved() {
    let (scratch, text) = (Scratch::new(), fixture("scenario-v1.json"));
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
    ] {
        scratch.write("in.json", bytes);
        scratch.output("run in.json --until 0s --out end.csv");
        assert_eq!(
            scratch.read("end.csv"),
            "x,y,type\n0.1,0,épiblast\n15,2,'=1+1\n-7.5,30,épiblast\n"
        );
    }
    let utf32 = marked.chars().flat_map(|c| u32::from(c).to_le_bytes());
    for bytes in [
        utf16("{\n}", u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        utf32.collect(),
    ] {
        scratch.write("in.json", bytes);
        scratch.refuses(
            "stability in.json",
            "line 1 is not UTF-8 text; save the file as UTF-8",
        );
    }
}

#[test]
fn a_run_that_never_settles_says_so() {
    let scratch = Scratch::new();
    scratch.write("noisy.json", fixture("scenario-v1.json"));
    let (summary, warnings) = scratch.outputs("run noisy.json --until equilibrium");
    assert!(
        summary.contains(r#""settled": false"#) && warnings.contains("no equilibrium"),
        "{warnings}"
    );
    assert_eq!(
        scratch.json("run crystal --until equilibrium")["settled"],
        true
    );
}

#[test]
fn a_run_from_a_saved_state_draws_new_noise() {
    let scratch = Scratch::with_cases();
    scratch.output("run resume-noise.json --until 0s --out start.csv");
    scratch.output("run resume-noise.json --until 1h --out state.json");
    scratch.output("run state.json --until 1h --out end.csv");
    let [start, end] = ["start.csv", "end.csv"].map(|name| columns(&scratch.read(name)));
    // 4Dt, within three standard errors of 100 cells. The same kicks twice would double it.
    assert!((common::mean_square_move(&start, &end) / 1440.0 - 1.0).abs() < 0.3);
}

#[test]
fn whole_numbers_may_have_a_point_and_types_may_be_empty() {
    let scratch = Scratch::with_cases();
    assert_eq!(
        scratch.json("run whole-with-point.json --until 0s")["cells"],
        20
    );
    assert_eq!(scratch.json("stability empty-type.json")["h_stable"], true);
    let floats = r#"{"version": 1.0, "seed": 1e3, "types": [{"name": "a", "count": 1.0}], "adhesion": [[1]],
        "start": {"shape": "cells", "x": [0], "y": [0], "type": [0.0]}}"#;
    assert_eq!(Scenario::from_json(floats).unwrap().seed, 1000);
    for bad in ["2.5", "-1.0", "1e300", "\"3\""] {
        let error = Scenario::from_json(&floats.replace("1e3", bad))
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with("`seed`") && error.contains("a whole number"),
            "{error}"
        );
    }
}

#[test]
fn stability_prints_the_verdict() {
    let scratch = Scratch::new();
    let (crystal, collapse) = (
        scratch.json("stability crystal"),
        scratch.json("stability collapse"),
    );
    assert!(
        (crystal["f_star"].as_f64().unwrap() - 31.62).abs() < 0.005
            && crystal["stacking_threshold"].is_null()
    );
    assert_eq!(
        [&crystal["h_stable"], &crystal["may_collapse"]],
        [true, false]
    );
    assert_eq!(
        [&collapse["h_stable"], &collapse["may_collapse"]],
        [false, true]
    );
}

#[test]
fn bad_arguments_get_a_message_and_leave_files_alone() {
    let scratch = Scratch::new();
    scratch.write("bad.json", r#"{"s": 3}"#);
    scratch.write("latin.json", b"{\n\"types\": [{\"name\": \"\xe9\"}]}");
    scratch.write("end.csv", "mine");
    std::fs::File::create(scratch.path("huge.json"))
        .unwrap()
        .set_len(1 << 32)
        .unwrap();
    scratch.refuses("run bad.json --until 1h --out end.csv", "bad.json: `s`");
    scratch.refuses("run sortnig --until 1h", "the presets are sorting, mixing");
    scratch.refuses("run sorting --until 8", "with its unit");
    scratch.refuses("run sorting --until -1h", "from 0");
    scratch.refuses("run sorting --until NaNs", "from 0");
    scratch.refuses(
        "run sorting --until 1000d --out missing/end.csv",
        "missing/end.csv",
    );
    scratch.refuses("stability latin.json", "line 2 is not UTF-8");
    scratch.refuses("stability huge.json", "over the limit of 250 MB");
    assert_eq!(scratch.read("end.csv"), "mine");
}
