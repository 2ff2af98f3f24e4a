//! The report, the figure and the scenario.

use cellsort::Scenario;

use super::*;
use crate::support::{fixture, keeps_the_fields};

#[test]
fn a_report_keeps_the_fields_of_version_1() {
    let report = infer(&SORTED, "");
    let released = serde_json::from_str(&fixture("inference-v1.json")).unwrap();
    assert!(keeps_the_fields(&released, &report));
    assert_eq!([&report["repulsion"], &report["mass"]], [100.0, 0.0018]);
    assert_eq!(report["adhesion"][0][1], report["adhesion"][1][0]);
}

#[test]
fn the_scenario_has_the_users_cells_under_the_inferred_forces() {
    let cells = moved(&SORTED, |at| at.map(|x| 0.6 * x));
    let scratch = with_frames(&[&SORTED[..100], &cells]);
    let report =
        scratch.json("infer cells.csv --frame 1 --unit um --figure f.svg --scenario-out s.json");
    let inferred = Scenario::from_json(&scratch.read("s.json")).unwrap();
    assert_eq!(json!(inferred.adhesion), report["adhesion"]);
    assert_eq!(inferred.diameter, report["diameter"]);
    assert_eq!(inferred.noise, report["noise"]);
    let start = common::run(&inferred, 0.0);
    let shift = [0, 1].map(|k| cells[0].0[k] - start.positions()[0][k]);
    for ((at, kind), (own, &index)) in cells
        .iter()
        .zip(start.positions().iter().zip(start.kinds()))
    {
        assert!((0..2).all(|k| (own[k] + shift[k] - at[k]).abs() < 1e-5));
        assert_eq!(
            inferred.types[usize::from(index)].name,
            NAMES[usize::from(*kind)]
        );
    }
    assert_eq!(report["table"], "cells.csv");
    let choices = &report["choices"];
    assert_eq!(
        [&choices["type_column"], &choices["frame_column"]],
        ["type", "frame"]
    );
    let figure = scratch.read("f.svg");
    assert!(figure.contains("No edge is taken") && figure.contains("types from"));
    assert!(figure.contains("cells.csv, frame 1") && figure.contains("missed nuclei"));
}

#[test]
fn any_number_of_threads_gives_the_same_report() {
    let scratch = with_frames(&[&tissue(400, &SORTING, 1)]);
    let [one, three] = ["1", "3"].map(|threads| {
        let mut command = scratch.command("infer cells.csv");
        command.env("RAYON_NUM_THREADS", threads).output().unwrap()
    });
    assert!(one.status.success());
    assert_eq!(one.stdout, three.stdout);
}

#[test]
fn the_report_and_the_figure_say_how_the_nuclei_of_an_image_were_found() {
    let scratch = Scratch::new();
    scratch.write("a.tif", include_bytes!("../../images/hyperstack.tif"));
    let flags = "--frame 1 --threshold 0.3 --leave-out 0,0,20,60 --figure f.svg";
    let report = scratch.json(&format!("infer a.tif {flags}"));
    let finding = report["choices"]["findings"][0].as_str().unwrap();
    for words in ["`Hoechst`", "0.3 of the usual", "region 0,0,20,60"] {
        assert!(finding.contains(words), "{finding}");
    }
    let figure = scratch.read("f.svg");
    assert!(figure.contains("Hoechst") && !figure.contains("separator"));
}
