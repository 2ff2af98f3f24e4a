//! Tables that are easily misread. Most are in `tests/cases`.

use serde_json::{Value, json};

use crate::support::Scratch;

/// The given column of what `cells` prints, and its messages.
fn column(scratch: &Scratch, arguments: &str, name: &str) -> (String, String) {
    let (rows, messages) = scratch.outputs(&format!("cells {arguments}"));
    let mut rows = rows.lines().map(|row| row.split(',').collect::<Vec<_>>());
    let place = rows.next().unwrap().iter().position(|own| *own == name);
    let values: Vec<_> = rows.filter_map(|row| Some(row[place?])).collect();
    (values.join(" "), messages)
}

#[test]
fn frames_are_told_apart() {
    let scratch = Scratch::with_cases();
    scratch.write(
        "headerless.csv",
        "0;12.5;40;1\n0;31;28;2\n0;50;52;1\n1;14;43;1\n1;33;30;2\n1;47;56;1\n",
    );
    scratch.write("named-cells.csv", " ,Label,Area,X,Y\n1,s.tif:a:t1,9,1,2\n2,s.tif:b:t1,9,30,4\n3,s.tif:c:t2,9,2,2\n4,s.tif:d:t2,9,31,4\n");
    for (file, frames) in [
        ("manual-tracking.csv", "1 2 1 2"),
        ("qupath06-zslice.tsv", "0 0 0 1 1 1"),
        ("sample-id.csv", "s1 s1 s1 s2 s2 s2"),
        (
            "inform-merged.txt",
            "core_0.im3 core_0.im3 core_0.im3 core_1.im3 core_1.im3 core_1.im3",
        ),
        (
            "imagej-dated-slices.csv",
            "s.tif:2026-01-05 s.tif:2026-01-05 s.tif:2026-01-06 s.tif:2026-01-06",
        ),
        ("named-cells.csv", "s.tif:t1 s.tif:t1 s.tif:t2 s.tif:t2"),
        ("imagej-ch.csv", "1 2 3 1 2 3 1 2 3"),
        ("merscope.csv", "0 1 2"),
        ("merged-cells.xlsx", "a a a b b b"),
        ("headerless.csv", "0 0 0 1 1 1"),
    ] {
        assert_eq!(column(&scratch, file, "frame").0, frames, "{file}");
        scratch.refuses(&format!("fit {file}"), "--frame NAME");
    }
    let (x, messages) = column(&scratch, "headerless.csv --frame 0", "x");
    assert!(
        x == "12.5 31 50" && !messages.contains("PhysiCell"),
        "{messages}"
    );

    scratch.write(
        "clicked.csv",
        " ,Area,X,Y,Ch\n1,0,10,20,1\n2,0,31,22,2\n3,0,18,41,1\n4,0,40,44,2\n",
    );
    assert_eq!(column(&scratch, "clicked.csv", "frame").0, "");
    assert_eq!(column(&scratch, "clicked.csv", "type").0, "1 2 1 2");

    scratch.write(
        "unknown.csv",
        scratch.read("sample-id.csv").replace("sample_id", "Schale"),
    );
    assert!(
        column(&scratch, "unknown.csv", "x")
            .1
            .contains(r#"--frame-column "Schale""#)
    );
}

#[test]
fn rows_and_numbers_are_read_or_noted() {
    let scratch = Scratch::with_cases();
    scratch.write("blank-type.csv", "x,y,type\n1,2,a\n30,4\n50,6,a\n");
    scratch.write(
        "short-first.csv",
        "x,y,z,type\n40,0,ko\n10,20,0,wt\n50,60,0,wt\n",
    );
    scratch.write("short-number.csv", "x,y,type\n10,20,1\n40,2\n50,60,1\n");
    for (file, x, message) in [
        ("comma-text.xlsx", "12.345 31.752 18.254", "3 cells"),
        ("one-comma-text-cell.xlsx", "12.345 31.75 18.254", "3 cells"),
        (
            "hidden-sheet.xlsx",
            "10.5 31.75 18.25",
            "only `cells` is read",
        ),
        (
            "filtered-rows.xlsx",
            "10.5 31.75 18.25",
            "line 5 is skipped: hidden",
        ),
        (
            "qupath-with-annotation.tsv",
            "12 31 50 14 33 47",
            "line 2 is skipped: an annotation",
        ),
        (
            "qupath-subcellular.tsv",
            "10 30",
            "line 3 is skipped: a spot",
        ),
        (
            "header-longer.csv",
            "80 80 80 80 80 80",
            "7 names, but the rows have 6 fields",
        ),
        (
            "short-row.csv",
            "10 50 70",
            "line 3 is skipped: a field is missing",
        ),
        (
            "short-first.csv",
            "10 50",
            "line 2 is skipped: a field is missing",
        ),
        (
            "short-number.csv",
            "10 50",
            "line 3 is skipped: a field is missing",
        ),
        ("blank-type.csv", "1 30 50", "Line 3 has fewer fields"),
        (
            "two-frames.dump",
            "12 31 50 14 33 47",
            "the last is read, at time step 100",
        ),
        (
            "two-frames.dump --frame 0",
            "12 31 50 14 33 47",
            "6 cells from LAMMPS",
        ),
        ("unwrapped.dump", "12 31 50 14 33 47", "6 cells from LAMMPS"),
    ] {
        let (found, messages) = column(&scratch, file, "x");
        assert!(
            found == x && messages.contains(message),
            "{file}: {found}\n{messages}"
        );
    }
}

#[test]
fn a_dump_starts_the_same_cells_as_a_table_and_as_a_state() {
    let scratch = Scratch::with_cases();
    scratch.write("scenario.json", "{}");
    scratch.write(
        "unsorted.dump",
        scratch
            .read("two-frames.dump")
            .replace("1 1 12 40\n", "7 1 12 40\n"),
    );
    for dump in [
        "two-frames.dump",
        "unwrapped.dump",
        "unsorted.dump",
        "three-d.dump",
    ] {
        let messages = scratch
            .outputs(&format!("run {dump} --until 0s --out state.json"))
            .1;
        assert_eq!(messages.contains("lie in space"), dump == "three-d.dump");
        let state: Value = serde_json::from_str(&scratch.read("state.json")).unwrap();
        assert_eq!(
            scratch.json(&format!("cells {dump} --scenario sorting"))["start"],
            state["start"]
        );
    }
    scratch.refuses("run cut-last-number.dump --until 0s", "cut short");
    scratch.refuses("cells cut-last-number.dump", "cut short");
}

/// Each type's name and its adhesion to itself, and the command's messages.
fn own_adhesions(scratch: &Scratch, arguments: &str) -> (String, String) {
    let (scenario, messages) = scratch.outputs(&format!("cells {arguments}"));
    let scenario: Value = serde_json::from_str(&scenario).unwrap();
    let types = scenario["types"].as_array().unwrap().iter().enumerate();
    let pairs = types.map(|(p, kind)| {
        format!(
            "{} {}",
            kind["name"].as_str().unwrap(),
            scenario["adhesion"][p][p]
        )
    });
    (pairs.collect::<Vec<_>>().join(", "), messages)
}

#[test]
fn each_type_gets_its_own_adhesions() {
    let scratch = Scratch::with_cases();
    let (found, messages) = own_adhesions(&scratch, "types-capitals.csv --scenario engulfment");
    assert_eq!(found, "Light 2.5, Dark 0.25");
    assert!(
        messages.contains("`Dark` takes the adhesions of `dark` (row 2)")
            && !messages.contains("warning"),
        "{messages}"
    );
    for (frame, expected) in [
        (0, "ecto 3.0, endo 2.0, meso 1.1"),
        (1, "endo 2.0, meso 1.1"),
    ] {
        assert_eq!(
            own_adhesions(
                &scratch,
                &format!("type-absent.csv --scenario three-layers --frame {frame}")
            )
            .0,
            expected
        );
    }

    let accents = json!({"types": [{"name": "zone", "count": 1}, {"name": "épiblast", "count": 1}], "adhesion": [[1, 0], [0, 2]]});
    scratch.write("accents.json", accents.to_string());
    for (names, base, expected) in [
        ("dark bright", "engulfment", "bright 2.5, dark 0.25"),
        ("dark white", "engulfment", "white 2.5, dark 0.25"),
        (
            "dark  light",
            "engulfment",
            "light 2.5, dark 0.25, unclassified 2.5",
        ),
        (
            "dark-GFP light_cells",
            "engulfment",
            "light_cells 2.5, dark-GFP 0.25",
        ),
        ("WT null", "engulfment", "WT 2.5, null 0.25"),
        ("b NA a", "engulfment", "a 2.5, b 0.25, NA 2.5"),
        ("ＤＡＲＫ", "engulfment", "ＤＡＲＫ 0.25"),
        (
            "dark Dark light",
            "engulfment",
            "light 2.5, Dark 0.25, dark 0.25",
        ),
        ("a b dark", "engulfment", "dark 0.25, a 2.5, b 2.5"),
        ("0 2", "three-layers", "0 3.0, 2 1.1"),
        ("2 3", "three-layers", "2 2.0, 3 1.1"),
        ("E\u{301}piblast", "accents.json", "E\u{301}piblast 2.0"),
    ] {
        let rows = names
            .split(' ')
            .zip(0..)
            .map(|(name, k)| format!("{},0,{name}\n", 20 * k));
        scratch.write("t.csv", format!("x,y,type\n{}", rows.collect::<String>()));
        assert_eq!(
            own_adhesions(&scratch, &format!("t.csv --scenario {base}")).0,
            expected
        );
    }
}

#[test]
fn compare_gives_each_table_the_flags_that_it_needs() {
    let scratch = Scratch::with_cases();
    scratch.write(
        "bare.csv",
        scratch.read("compare-px.csv").replace(" (px)", ""),
    );
    for (arguments, warning) in [
        ("compare-px.csv compare-um.csv --scale 0.5", false),
        ("compare-um.csv compare-px.csv --scale 0.5", false),
        ("bare.csv compare-um.csv --scale 0.5", false),
        ("compare-um.csv bare.csv --unit px --scale 0.5", false),
        ("compare-px.csv compare-px.csv --scale 0.5", false),
        (
            "bare.csv compare-run-output.csv --scale 0.5 --scale-b 1",
            false,
        ),
        ("compare-run-output.csv compare-px.csv --scale 0.5", true),
        ("compare-um.csv compare-px.csv --scale 0.5 --unit px", true),
        ("compare-frames.csv compare-um.csv --frame 0", false),
        ("compare-um.csv compare-frames.csv --frame 0", false),
    ] {
        let (result, messages) = scratch.outputs(&format!("compare {arguments}"));
        let result: Value = serde_json::from_str(&result).unwrap();
        assert_eq!(
            result,
            json!({"mean_err": 0.0, "cells": 6, "unit": "µm", "release": env!("CARGO_PKG_VERSION")}),
            "{arguments}"
        );
        assert_eq!(
            messages.contains("warning"),
            warning,
            "{arguments}: {messages}"
        );
    }
    let messages = scratch
        .outputs("compare compare-run-output.csv compare-px.csv")
        .1;
    assert!(
        messages.contains("compare-run-output.csv states no unit"),
        "{messages}"
    );
    // The cells move by 0 to 5 µm along x, which leaves 1.5 µm in the mean about the centroid.
    let moved = scratch.json("compare compare-frames.csv compare-frames.csv --frame 0 --frame-b 1");
    assert!((moved["mean_err"].as_f64().unwrap() - 1.5).abs() < 1e-12);
    scratch.refuses(
        "compare compare-frames.csv compare-um.csv --frame 7",
        "no frame or field `7`",
    );
}

#[test]
fn advice_fits_the_file() {
    let scratch = Scratch::with_cases();
    scratch.write("picture.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    scratch.write("heap.csv", format!("x,y\n{}", "5,5\n".repeat(20)));
    scratch.refuses(
        "fit compare-um.csv",
        "needs at least 10 cells, and there are 6; give a larger colony",
    );
    scratch.refuses("fit heap.csv", "all cells lie at one point");
    scratch.refuses("run picture.png --until 0s", "it is a PNG image");
    scratch.refuses("sweep picture.png", "it is a PNG image");
    scratch.refuses("run hidden-sheet.xlsx --until 0s", "it is a workbook");
    scratch.refuses("run compare-um.csv --until 0s", "cellsort cells --scenario");
    scratch.refuses("cells empty-type.json", "this is JSON, not a table");
}
