//! The commands with several files.

use std::fs;

use crate::support::Scratch;

const COLONY: &str = include_str!("../../www/fit/stem-cell-colony.csv");

/// Writes under each name another strip of the colony, moved to the origin.
fn strips(names: &[&str]) -> Scratch {
    let (scratch, cells) = (Scratch::new(), crate::common::columns::<2>(COLONY));
    for (name, cells) in names.iter().zip(cells.chunks(90)) {
        let rows = cells
            .iter()
            .map(|[x, y]| format!("{x},{}\n", y - cells[0][1]));
        fs::create_dir_all(scratch.path(name).parent().unwrap()).unwrap();
        scratch.write(name, String::from("x,y\n") + &String::from_iter(rows));
    }
    scratch
}

#[test]
fn folders_give_conditions_and_the_printed_cells_read_back_the_same() {
    let scratch = strips(&["ko/1.csv", "ko/2.csv", "wt/1.csv", "wt/2.csv", "wt/.2.csv"]);
    let (rows, messages) = scratch.outputs("cells ko wt");
    assert!(
        messages.contains("ko/2.csv: condition `ko`, replicate `2`"),
        "{messages}"
    );
    let lines = Vec::from_iter(rows.lines());
    assert_eq!(
        (lines[0], lines.len()),
        ("x,y,frame,condition,replicate", 361)
    );
    assert!(lines[1].ends_with(",wt/1,wt,1") && lines[360].ends_with(",ko/2,ko,2"));
    scratch.write("all.csv", &rows);
    assert_eq!(scratch.output("cells all.csv"), rows);
}

#[test]
fn replicates_are_pooled_without_a_flag_and_flags_overrule_the_guess() {
    let scratch = strips(&["a_1.csv", "a_2.csv", "b_1.csv"]);
    let frames = |arguments: &str| scratch.json(arguments)["frames"].to_string();
    assert_eq!(frames("infer a_1.csv a_2.csv"), r#"["1","2"]"#);
    assert_eq!(frames("infer a_1.csv a_2.csv --frame 2"), r#"["2"]"#);
    assert_eq!(
        frames("infer a_1.csv b_1.csv --conditions a --replicates x,y"),
        r#"["a/x","a/y"]"#
    );
    scratch.refuses("infer a_1.csv b_1.csv --pool", "are not replicates");
    scratch.refuses("fit a_1.csv a_2.csv", "--frame NAME");
}

#[test]
fn an_error_names_its_file() {
    let scratch = strips(&["a.csv", "b.csv", "c.svg"]);
    scratch.write("bad.csv", "x,y\n1,2\n3,4,5\n");
    scratch.refuses("cells a.csv bad.csv", "bad.csv: line 3");
    scratch.refuses("cells a.csv b.csv --types a,b,c", "3 values for 2 files");
    scratch.refuses(
        "infer a.csv c.svg --conditions a --figure c.svg",
        "the table itself",
    );
    scratch.refuses(
        &format!("cells{}", " a.csv".repeat(501)),
        "over the limit of 500",
    );
}

#[test]
fn the_fields_of_one_dish_are_one_replicate_in_a_comparison() {
    let names = [
        "wt_rep1_pos1.csv",
        "wt_rep1_pos2.csv",
        "wt_rep2_pos1.csv",
        "ko_rep1_pos1.csv",
        "ko_rep1_pos2.csv",
    ];
    let report = strips(&names).json(&format!("infer {}", names.join(" ")));
    let replicates = |condition: usize| {
        report["conditions"][condition]["replicates"]
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!([0, 1].map(replicates), [2, 1]);
}
