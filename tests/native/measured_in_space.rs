//! Tables of cells with depth, and tables under scenarios with sizes.

use serde_json::{Value, json};

use crate::{
    common::columns,
    support::{Scratch, fixture, number},
};

/// With the packed cells of `ball-400` in `ball.csv`, at so many units to a µm.
fn with_ball(header: &str, scale: f64) -> (Scratch, Vec<[f64; 3]>) {
    let scratch = Scratch::new();
    let cells: Vec<[f64; 3]> = columns(&fixture("../reference/ball-400.at-1800s.csv"));
    let row = |at: &[f64; 3]| at.map(|x| (scale * x).to_string()).join(",") + "\n";
    let rows = String::from_iter(cells.iter().map(row));
    scratch.write("ball.csv", format!("{header}\n{rows}"));
    (scratch, cells)
}

#[test]
fn the_rows_keep_z_in_the_unit_of_x() {
    let scratch = Scratch::new();
    for (table, rows, note) in [
        (
            "x,y,z\n0,0,1\n20,0,\n0,20,3\n",
            "0,0,1\n20,0,\n0,20,3\n",
            "",
        ),
        (
            "x (um),y (um),z (mm)\n0,0,1\n20,0,2\n",
            "0,0,1000\n20,0,2000\n",
            "",
        ),
        (
            "x (px),y (px),z (um)\n0,0,1\n20,0,2\n",
            "0,0,1\n20,0,2\n",
            "z stays in µm",
        ),
    ] {
        scratch.write("t.csv", table);
        let (printed, said) = scratch.outputs("cells t.csv");
        assert_eq!(printed, format!("x,y,z\n{rows}"));
        assert!(said.contains(note), "{said}");
    }
}

#[test]
fn a_tissue_with_depth_takes_a_flat_scenario_into_space() {
    let (scratch, cells) = with_ball("x (um),y (um),z (um)", 1.0);
    let flat = json!({
        "types": [{"name": "a", "count": 50, "taxis": {"food": 1}}], "adhesion": [[1]], "start": {"shape": "dish"},
        "cues": [{"name": "food", "shape": "spot", "centre": [30, 40], "width": 70}],
        "dish": {"shape": "disc", "radius": 300},
        "events": [{"at": 9, "remove": {"shape": "box", "size": [10, 20]}}, {"at": 9, "move": {"id": 0, "to": [1, 2]}}],
    });
    scratch.write("flat.json", flat.to_string());
    let (printed, said) = scratch.outputs("cells ball.csv --scenario flat.json");
    assert!(
        said.contains("lie in space") && said.contains("events are left out"),
        "{said}"
    );
    assert!(
        !said.contains("is dropped") && !said.contains("diameter"),
        "{said}"
    );
    let start: Value = printed.parse().unwrap();
    assert_eq!(
        start["start"]["z"],
        json!(Vec::from_iter(cells.iter().map(|at| at[2])))
    );
    assert_eq!(start["cues"][0]["centre"], json!([30.0, 40.0, 0.0]));
    assert_eq!(start["dish"]["radius"], 300.0);
    assert_eq!(
        start["events"][0]["remove"]["size"],
        json!([10.0, 20.0, 20.0])
    );
    scratch.write("start.json", printed);
    scratch.output("run start.json --until 10s");
}

#[test]
fn the_size_of_a_ball_s_cells_comes_from_their_spacing_in_space() {
    for (header, scale, diameter) in [
        ("x (um),y (um),z (um)", 0.5, 10.0),
        ("x (px),y (px),z (px)", 3.0, 20.0),
    ] {
        let (scratch, cells) = with_ball(header, scale);
        let start = scratch.json("cells ball.csv --scenario sorting");
        let zoom = number(&start["start"]["z"][0]) / cells[0][2];
        for found in [number(&start["diameter"]), 20.0 * zoom] {
            assert!((found / diameter - 1.0).abs() < 0.05, "{header}: {found}");
        }
    }
}

#[test]
fn a_scenario_in_space_keeps_any_z_and_is_flat_without_one() {
    let scratch = Scratch::new();
    scratch.write("deep.json", r#"{"dimensions": 3}"#);
    scratch.write("t.csv", "x,y,z\n0,0,1\n20,0,2\n0,20,3\n");
    let start = scratch.json("cells t.csv --scenario deep.json");
    assert_eq!(start["start"]["z"], json!([1.0, 2.0, 3.0]));
    let (printed, said) = scratch.outputs("cells t.csv --scenario deep.json --z none");
    assert!(
        !printed.contains("dimensions") && said.contains("into a plane"),
        "{said}"
    );
}

#[test]
fn our_own_tables_are_read_back_and_the_types_keep_their_proportions() {
    for dimensions in [2, 3] {
        let scratch = Scratch::new();
        let sized = json!({
            "dimensions": dimensions, "reach": 40, "start": {"shape": "lattice", "spacing": 21},
            "types": [{"name": "a", "count": 100, "diameter": 14}, {"name": "b", "count": 100, "diameter": 24}],
            "events": [{"at": 900, "set": {"types": [{"diameter": 16}]}}],
        });
        scratch.write("in.json", sized.to_string());
        scratch.output("run in.json --until 10min --out end.csv --every 5min --trajectory t.csv");
        scratch.output("run in.json --until 10min --out end.json");
        let state: Value = scratch.read("end.json").parse().unwrap();
        for table in ["end.csv", "t.csv --frame 600"] {
            let (printed, said) = scratch.outputs(&format!("cells {table} --scenario in.json"));
            assert!(said.contains("diameters is not read"), "{said}");
            let start: Value = printed.parse().unwrap();
            assert_eq!(start["types"], state["types"]);
            for field in ["x", "y", "z", "type"] {
                assert_eq!(start["start"][field], state["start"][field], "{table}");
            }
        }
        let half = scratch.json("cells end.csv --scenario in.json --unit um --diameter 10");
        let later = &half["events"][0]["set"]["types"][0];
        let types = [&half["types"][0], &half["types"][1], later];
        assert_eq!(
            types.map(|kind| number(&kind["diameter"])),
            [7.0, 12.0, 8.0]
        );
    }
}

#[test]
fn a_ball_at_rest_gets_no_forces() {
    let (scratch, _) = with_ball("x,y,z", 1.0);
    scratch.write("deep.json", r#"{"dimensions": 3}"#);
    let report = scratch.json("infer ball.csv --scenario deep.json");
    assert!(
        report["adhesion"].is_null() && report["warnings"][0]["kind"] == "no_noise",
        "{report}"
    );
    scratch.refuses("fit ball.csv", "the fit is for a plane");
    scratch.refuses("compare ball.csv ball.csv", "only in a plane");
}
