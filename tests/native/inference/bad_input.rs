//! Pictures that cannot give the forces get a reason, and no interval.

use super::*;
use crate::support::{cells_at, warns};

fn assert_declines(cells: &[Cell], verdict: &str, kind: &str) {
    let report = infer(cells, "--type-column type");
    let what = format!("{} cells: {}", cells.len(), report["reason"]);
    assert_eq!(report["verdict"], verdict, "{what}");
    assert!(warns(&report, kind), "{what}");
    for field in ["diameter_interval", "noise_interval", "adhesion_interval"] {
        assert!(report[field].is_null(), "{what}");
    }
    let pairs = report["pairs"].as_array().unwrap();
    assert!(pairs.iter().all(|pair| pair["pattern"] == "cannot_tell"));
}

#[test]
fn too_few_cells() {
    for count in [3, 4, 10, 49, 99] {
        assert_declines(&SORTED[..count], "cannot_tell", "too_few_cells");
    }
    assert_declines(&vec![([1.0, 2.0], 0); 500], "cannot_tell", "too_few_cells");
    let strip = within(&SORTED, |[x, y]| x.abs() < 300.0 && y.abs() < 30.0);
    assert_declines(&strip, "cannot_tell", "too_few_cells");
}

#[test]
fn cells_on_a_line() {
    let line: Vec<Cell> = (0..200).map(|k| ([f64::from(k); 2], 0)).collect();
    assert_declines(&line, "cannot_tell", "on_a_line");
}

#[test]
fn a_lattice_and_a_colony_at_rest() {
    for (side, shear, height) in [(12, 0.0, 1.0), (30, 0.5, 0.75f64.sqrt()), (25, 0.0, 1.4)] {
        assert_declines(&lattice(side, shear, height), "cannot_tell", "no_noise");
    }
    let start: Vec<_> = tissue(400, &[[2.0]], 1).iter().map(|cell| cell.0).collect();
    let rest = common::run(&cells_at(&start, json!({"adhesion": [[2]]})), 86_400.0);
    let rest: Vec<Cell> = rest.positions().iter().map(|&at| (at, 0)).collect();
    assert_declines(&rest, "cannot_tell", "no_noise");
}

#[test]
fn random_points() {
    for (seed, count) in (1..).zip([100, 200, 500, 2000, 10_000]) {
        let mut random = uniform(seed);
        let mut cell = |_| {
            (
                [random(), random()].map(|x| 500.0 * x),
                u8::from(random() < 0.5),
            )
        };
        let cells: Vec<Cell> = (0..count).map(&mut cell).collect();
        assert_declines(&cells, "does_not_describe", "no_cell_size");
    }
}

#[test]
fn hard_discs() {
    for radius in [360, 450] {
        let start = json!({"shape": "disc", "radius": radius, "min_gap": 20});
        let placed = common::run(
            &scenario(
                json!({"types": [{"name": "a", "count": 600}], "adhesion": [[1]], "start": start}),
            ),
            0.0,
        );
        let cells: Vec<Cell> = placed.positions().iter().map(|&at| (at, 0)).collect();
        assert_declines(&cells, "cannot_tell", "no_overlap");
    }
}

#[test]
fn a_shaken_lattice_is_no_tissue() {
    for (shear, height) in [(0.0, 1.0), (0.5, 0.75f64.sqrt())] {
        let mut random = uniform(1);
        let shake = |at: [f64; 2]| at.map(|x| x + 2.0 * (random() + random() + random()));
        let cells = moved(&lattice(25, shear, height), shake);
        let report = infer(&cells, "");
        assert!(
            report["adhesion_interval"].is_null(),
            "{}",
            report["reason"]
        );
    }
}

#[test]
fn the_check_fails_a_tissue_that_no_such_forces_would_make() {
    let stretched = moved(&SORTED, |[x, y]| [1.6 * x, y]);
    let graded = moved(&SORTED, |[x, y]| {
        [x, y].map(|own| own * (0.6 + x.hypot(y) / 900.0))
    });
    for (name, cells) in [("stretched", stretched), ("graded", graded)] {
        let report = infer(&cells, "--frame-column none");
        assert_eq!(
            report["verdict"], "does_not_describe",
            "{name}: {}",
            report["check"]
        );
        assert!(report["adhesion_interval"].is_null());
    }
}

#[test]
fn types_in_different_layers() {
    let layer = |kind: u8| {
        let cells = tissue(400, &[[2.0]], kind.into());
        cells.into_iter().map(move |(at, _)| (at, kind))
    };
    let cells: Vec<Cell> = (0..2).flat_map(layer).collect();
    assert_declines(&cells, "does_not_describe", "layers");
    assert!(warns(&infer(&cells, "--type-column type"), "overlaid"));
}

#[test]
fn types_of_different_sizes() {
    let large = moved(&tissue(600, &[[2.0]], 1), |at| at.map(|x| 1.4 * x + 900.0));
    let small = tissue(600, &[[2.0]], 2).into_iter().map(|(at, _)| (at, 1));
    let cells: Vec<Cell> = small.chain(large).collect();
    assert_declines(&cells, "does_not_describe", "poor_fit");
    assert_ne!(infer(&cells, "")["check"]["odd_types"], json!([]));
}

#[test]
fn small_types_of_one_size_are_not_taken_for_odd_ones() {
    for (radius, types) in [(180.0, 4), (220.0, 6), (260.0, 5), (300.0, 6)] {
        let disc = within(&SORTED, |[x, y]| x.hypot(y) < radius);
        let dealt = disc.iter().zip((0..types).cycle());
        let cells: Vec<Cell> = dealt.map(|(cell, kind)| (cell.0, kind)).collect();
        assert_eq!(
            infer(&cells, "")["check"]["odd_types"],
            json!([]),
            "{radius}"
        );
    }
}

#[test]
fn a_handful_of_one_type_tells_nothing_of_it() {
    let mut cells = tissue(600, &[[2.0]], 1);
    for handful in [1, 3, 6] {
        (0..handful).for_each(|index| cells[97 * index].1 = 1);
        let report = infer(&cells, "");
        let [common, rare] = [0, 1].map(|kind| place(&report, kind));
        assert!(report["adhesion"][rare][rare].is_null());
        assert!(holds(
            &report["adhesion"][common][common],
            &report["adhesion_interval"][common][common],
            2.0
        ));
        assert_eq!(report["pairs"][0]["pattern"], "cannot_tell");
        let text = report["pairs"][0]["text"].as_str().unwrap();
        assert!(text.contains("only") && text.contains("of `b`"), "{text}");
        assert!(warns(&report, "unknown_adhesion"));
    }
}

#[test]
fn types_that_never_touch_have_no_adhesion_between_them() {
    let other = tissue(500, &[[2.4]], 2).into_iter();
    let other = other.map(|([x, y], _)| ([x + 800.0, y], 1));
    let cells: Vec<Cell> = tissue(500, &[[1.5]], 1).into_iter().chain(other).collect();
    let report = infer(&cells, "");
    assert!(report["adhesion"][0][1].is_null() && report["adhesion_interval"][1][0].is_null());
    let [a, b] = [0, 1].map(|kind| place(&report, kind));
    assert!(number(&report["adhesion"][a][a]) < number(&report["adhesion"][b][b]));
    let text = report["pairs"][0]["text"].as_str().unwrap();
    assert!(text.contains("hardly ever meet"), "{text}");
    let scratch = with_frames(&[&cells]);
    scratch.output("infer cells.csv --scenario-out s.json");
    let model: Value = serde_json::from_str(&scratch.read("s.json")).unwrap();
    let [low, between, high] =
        [[a, a], [a, b], [b, b]].map(|[p, q]| number(&model["adhesion"][p][q]));
    assert!(low < between && between < high);
}

#[test]
fn repeated_positions_are_left_out() {
    let again = moved(&SORTED[..40], |[x, y]| [x + 0.5, y]);
    let report = infer(&[&SORTED[..], &SORTED[..], &again].concat(), "");
    assert_eq!(report["cells"], 2000);
    assert!(warns(&report, "repeated_positions"));
    assert_recovers(&report, &SORTING);
}

#[test]
fn bad_flags_and_huge_tables_are_refused() {
    let scratch = with_frames(&[&SORTED]);
    for diameter in ["0", "-3", "NaN", "inf"] {
        let command = format!("infer cells.csv --diameter {diameter}");
        scratch.refuses(&command, "leave it out to have it estimated");
    }
    scratch.refuses("infer cells.csv --diameter 0.02", "check its unit");
    scratch.refuses("infer cells.csv --pool=7", "7");
    scratch.refuses("infer cells.csv --figure cells.csv", "the table itself");
    let far = [&SORTED[..], &[([9e8, 0.0], 0)]].concat();
    with_frames(&[&far]).refuses("infer cells.csv", "remove those rows");
    let huge: Vec<Cell> = (0..200_001)
        .map(|k| ([k % 500, k / 500].map(f64::from), 0))
        .collect();
    with_frames(&[&huge]).refuses("infer cells.csv", "at most 200000 cells");
}
