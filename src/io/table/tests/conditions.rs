//! Frames of different conditions are never pooled.

use super::pooled::six_colonies;
use super::*;

const ALL: Option<&[&str]> = Some(&[]);

/// Three frames under each of two labels.
fn experiment(column: &str, labels: [&str; 2]) -> String {
    six_colonies(&format!("x,y,{column},replicate"), |k| {
        format!(",{},{}", labels[k / 3], k % 3)
    })
}

#[test]
fn a_condition_is_known_by_its_name_or_by_what_it_holds() {
    for (column, labels) in [
        ("condition", ["a", "b"]),
        ("Metadata_Treatment", ["a", "b"]),
        ("siRNA", ["1", "2"]),
        ("Dose (µM)", ["0.5", "10"]),
        ("Cell line", ["H1", "H9"]),
        ("sample", ["ctrl", "kd"]),
    ] {
        let text = experiment(column, labels);
        let message = refusal(&text, "{}", ALL);
        assert!(
            message.contains(&format!("`{column}` (`{}`, `{}`)", labels[0], labels[1])),
            "{message}"
        );
        let one = data(&text, "{}", Some(&labels[1..]));
        assert_eq!(one.frames.len(), 3, "{column}");
        assert_eq!(one.source.reading.condition.as_deref(), Some(labels[1]));
        let all = data(&text, r#"{"condition_column": "none"}"#, ALL);
        assert_eq!(all.frames.len(), 6);
    }
    let unnamed = six_colonies("x,y,frame,Ansatz", |k| {
        format!(",{k},{}", ["warm", "kalt"][k / 3])
    });
    assert!(refusal(&unnamed, "{}", ALL).contains("`Ansatz` (`kalt`, `warm`)"));
    let files = six_colonies("x,y,image", |k| {
        format!(",{}_{k}.tif", ["WT", "Cdh1"][k / 3])
    });
    assert!(refusal(&files, "{}", ALL).contains("`image` (`Cdh1`, `WT`)"));
}

#[test]
fn replicates_are_no_conditions() {
    for (column, labels) in [
        ("plate", ["old", "new"]),
        ("batch", ["May", "June"]),
        ("Schale", ["dish 1", "dish 2"]),
        ("Group_Index", ["1", "2"]),
        ("condition", ["ctrl", "ctrl"]),
    ] {
        let text = six_colonies(&format!("x,y,frame,{column}"), |k| {
            format!(",{k},{}", labels[k / 3])
        });
        assert_eq!(data(&text, "{}", ALL).frames.len(), 6, "{column}");
    }
    let plates = experiment("plate", ["1", "2"]);
    assert!(refusal(&plates, r#"{"condition_column": "plate"}"#, ALL).contains("`plate`"));
}

#[test]
fn named_frames_must_be_of_one_condition() {
    let text = six_colonies("x,y,frame,dose", |k| format!(",{k},{}", k / 3));
    assert!(refusal(&text, "{}", Some(&["2", "3"])).contains("`dose`"));
    assert!(refusal(&text, "{}", Some(&["7"])).contains("`dose=0`, `dose=1`, `0`"));
    let frames = |pool| data(&text, "{}", Some(pool)).source.frames;
    assert_eq!(frames(&["1", "0"]), ["0", "1"]);
    assert_eq!(frames(&["dose=1"]), ["3", "4", "5"]);
}

#[test]
fn two_columns_make_a_condition_together() {
    let text = six_colonies("x,y,frame,genotype,drug", |k| {
        format!(",{k},g{},d{}", k / 4, k % 2)
    });
    assert!(refusal(&text, "{}", ALL).contains("`genotype/drug`"));
    assert_eq!(
        data(&text, "{}", Some(&["g0/d1"])).source.frames,
        ["1", "3"]
    );
}

#[test]
fn treated_colonies_side_by_side_are_not_taken_for_types() {
    let text = one_colony("x,y,treatment", |_, x, y| {
        format!("{x:.2},{y:.2},a\n{:.2},{y:.2},b", x + 2000.0)
    });
    assert!(refusal(&text, "{}", None).contains("choose `treatment` as the column of frames"));
}

#[test]
fn the_source_records_how_the_table_was_read() {
    let text = "X [mm];Y [mm];Z [mm];Class;Well;Drug\n1,5;2;3;a;A1;one\n4;5;6;b;B1;two\n";
    let data = data(text, r#"{"frame": "B1", "encoding": "utf-8"}"#, None);
    let expected = serde_json::json!({
        "x": "X [mm]", "y": "Y [mm]", "z": "Z [mm]", "type_column": "Class", "frame_column": "Well",
        "condition_column": "Drug", "condition": "two", "sheet": null, "unit": "mm", "scale": 1000.0,
        "separator": "semicolon", "decimal": "comma", "encoding": "utf-8",
    });
    assert_eq!(serde_json::to_value(data.source.reading).unwrap(), expected);
}
