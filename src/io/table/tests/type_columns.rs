//! Types in a column of any name, and columns that only look like them.

use super::*;

/// A colony with more columns, whose fields `rest` gives for the number of each cell.
fn with(columns: &str, rest: impl Fn(usize) -> String) -> String {
    one_colony(&format!("x,y,{columns}"), |k, x, y| {
        format!("{x:.2},{y:.2},{}", rest(k))
    })
}

fn types(table: &Table) -> (Option<&str>, Vec<&str>) {
    let names = table.kinds.iter().flat_map(|kinds| &kinds.names);
    (
        table.type_column.map(|column| &*table.columns[column]),
        names.map(String::as_str).collect(),
    )
}

#[test]
fn a_few_labels_are_types_under_any_name() {
    for name in [
        "marker",
        "label",
        "Genotype",
        "group",
        "cluster_id",
        "marks",
        "Zelle",
        "sample_id",
    ] {
        for labels in [
            ["Ecad", "Ncad"],
            ["0", "1"],
            ["11", "12"],
            ["False", "True"],
        ] {
            let text = with(name, |k| labels[k % 2].to_owned());
            let table = read(&text);
            assert_eq!(types(&table), (Some(name), labels.to_vec()));
            assert!(table.frames.is_none() && has_note(&table, "is taken for the types"));
            assert!(chosen(&text, r#"{"type_column": "none"}"#).kinds.is_none());
        }
    }
    let gaps = read(with("gfp", |k| ["1.0", "1", "2.0", ""][k % 4].to_owned()));
    assert_eq!(types(&gaps).1, ["1", "2", "unclassified"]);
}

#[test]
fn ids_constants_measurements_and_planes_are_no_types() {
    type Field = fn(usize) -> String;
    let columns: [(&str, Field); 10] = [
        ("label", |k| k.to_string()),
        ("name", |k| format!("cell {k}")),
        ("marker", |_| "Ecad".to_owned()),
        ("sigma", |k| ["10", "16"][k % 2].to_owned()),
        ("ratio", |k| ["0.5", "1.5"][k % 2].to_owned()),
        ("Children_Spots_Count", |k| (k % 3).to_string()),
        ("sides", |k| {
            [4, 5, 7].get(k % 100).unwrap_or(&6).to_string()
        }),
        ("z", |k| (k % 3).to_string()),
        ("plane", |k| (k % 3).to_string()),
        ("Parent", |k| ["left", "right"][k % 2].to_owned()),
    ];
    for (name, field) in columns {
        let table = read(with(name, field));
        assert!(
            table.kinds.is_none() && table.check_types().is_ok(),
            "{name}"
        );
    }
    let per_frame = pooled::six_colonies("x,y,frame,marker", |k| format!(",{k},m{}", k % 2));
    assert!(read(per_frame).kinds.is_none());
}

#[test]
fn several_candidates_are_a_question_unless_they_say_the_same() {
    let text = with("marker,phase", |k| format!("m{},{}", k % 2, k % 3));
    assert_eq!(read(&text).type_candidates, [2, 3]);
    assert!(refusal(&text, "{}", None).contains("`marker`, `phase`"));
    for (choice, count) in [("phase", 3), ("none", 1)] {
        let data = replicates(&text, &format!(r#"{{"type_column": "{choice}"}}"#), None);
        assert_eq!(data.unwrap().types.len(), count);
    }
    let twice = read(with("code,marker", |k| format!("{},m{}", 1 - k % 2, k % 2)));
    assert_eq!(types(&twice), (Some("marker"), vec!["m0", "m1"]));
}

#[test]
fn a_column_that_is_named_for_types_goes_first_unless_it_has_only_one() {
    let both = read(with("marker,type", |k| format!("m{},t{}", k % 2, k % 3)));
    let one = read(with("marker,type", |k| format!("m{},cell", k % 2)));
    assert_eq!(
        [types(&both).0, types(&one).0],
        [Some("type"), Some("marker")]
    );
}

#[test]
fn cellprofilers_classes_are_types_but_its_bins_of_size_are_not() {
    let flags = |k: usize| ["1,0,0", "0,1,0", "0,0,1"][k % 3].to_owned();
    let text = with("Classify_Red,Classify Green,Nuclei_Classify_Dark", flags);
    for choices in ["{}", r#"{"type_column": "Classify_*"}"#] {
        assert_eq!(
            names(&chosen(&text, choices).kinds)[..3],
            ["Red", "Green", "Dark"]
        );
    }
    let sizes = read(with("Classify_Large,Classify_Medium,Classify_Small", flags));
    assert!(sizes.kinds.is_none() && sizes.check_types().is_ok());
}

#[test]
fn without_a_header_groups_that_share_a_layer_are_types() {
    type Row = fn(usize, f64, f64) -> String;
    let rows: [(Row, &str); 4] = [
        (
            |k, x, y| format!("{} {x:.2} {y:.2}", 11 + k % 2),
            "column 1",
        ),
        (
            |_, x, y| format!("{} {x:.2} {y:.2}", 11 + u8::from(x > 0.0)),
            "column 1",
        ),
        (
            |k, x, y| format!("{x:.2} {y:.2} {}", 11 + k % 2),
            "column 3",
        ),
        (
            |k, x, y| format!("{} {x:.2} {y:.2} {}.5 0.33", 11 + k % 2, k % 3),
            "column 1",
        ),
    ];
    for (row, column) in rows {
        let text = one_colony("", row);
        let table = read(&text);
        assert_eq!(types(&table), (Some(column), vec!["11", "12"]));
        assert!(table.frames.is_none());
        assert_eq!(table.z, text.contains(".5 0.33").then_some(3));
    }
    let film = one_colony("", |_, x, y| {
        format!("1 {x:.2} {y:.2}\n2 {:.2} {y:.2}", x + 1.0)
    });
    assert_eq!(frame_sizes(film), [200, 200]);
}
