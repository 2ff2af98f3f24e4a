//! Colonies, fields of view and replicates.

use super::*;
use crate::support::warns;

fn turned(cells: &[Cell], angle: f64) -> Vec<Cell> {
    let (sin, cos) = angle.sin_cos();
    moved(cells, |[x, y]| [cos * x - sin * y, sin * x + cos * y])
}

#[test]
fn a_crop_or_a_mask_of_any_shape_is_no_rim() {
    let square = within(&SORTED, |at| at.iter().all(|x| x.abs() < 290.0));
    for (name, cells) in [
        ("square", square.clone()),
        ("turned square", turned(&square, 0.5)),
        ("half", within(&SORTED, |[x, _]| x > 0.0)),
        ("corner", within(&SORTED, |[x, y]| x < 100.0 && y > -100.0)),
        ("cap", within(&SORTED, |[_, y]| y < 280.0)),
        ("disc", within(&SORTED, |[x, y]| x.hypot(y) < 350.0)),
        ("ring", within(&SORTED, |[x, y]| x.hypot(y) > 150.0)),
        (
            "holes",
            within(&SORTED, |at| at.iter().any(|x| x.rem_euclid(250.0) > 80.0)),
        ),
    ] {
        let report = infer(&cells, "");
        assert_eq!(report["view"], "field", "{name}");
        assert!(warns(&report, "field_of_view"));
        assert!(number(&report["scored_cells"]) < 0.97 * cells.len() as f64);
        assert_recovers(&report, &SORTING);
    }
}

#[test]
fn saying_that_the_rim_is_free_narrows_the_intervals() {
    let [unsaid, field, colony] =
        ["", "--view field", "--view colony"].map(|flag| infer(&SORTED, flag));
    assert_eq!(unsaid["adhesion_interval"], field["adhesion_interval"]);
    assert!(unsaid["choices"]["view"].is_null() && colony["choices"]["view"] == "colony");
    assert!(colony["scored_cells"] == 2000 && !warns(&colony, "field_of_view"));
    for field in ["adhesion_interval", "strength_interval"] {
        assert!(half_width(&colony[field][0][0]) < half_width(&unsaid[field][0][0]));
    }
}

#[test]
fn several_colonies_share_their_forces() {
    let colony = |seed: u8| {
        let shift = [[0.0, 0.0], [800.0, 90.0], [300.0, 700.0]][usize::from(seed)];
        let cells = tissue(500, &SORTING, seed.into());
        moved(&cells, |[x, y]| [x + shift[0], y + shift[1]])
    };
    let report = infer(
        &(0..3).flat_map(colony).collect::<Vec<_>>(),
        "--view colonies",
    );
    assert_eq!(report["view"], "colonies");
    assert_recovers(&report, &SORTING);
}

#[test]
fn frames_are_pooled_and_never_overlaid() {
    let frames = [4, 5, 6].map(|seed| tissue(500, &SORTING, seed));
    let scratch = with_frames(&[&frames[0], &frames[1], &frames[2]]);
    scratch.refuses("infer cells.csv", "--pool takes them all");
    let [one, two, all] = ["--frame 1", "--pool=2,0", "--pool"]
        .map(|flags| scratch.json(&format!("infer cells.csv {flags}")));
    assert_eq!(one["frames"], json!(["1"]));
    assert_eq!(two["frames"], json!(["0", "2"]));
    assert_eq!(
        [&one, &two, &all].map(|own| &own["cells"]),
        [500, 1000, 1500]
    );
    assert_recovers(&all, &SORTING);

    let overlaid = scratch.json("infer cells.csv --frame-column none");
    assert_eq!(overlaid["verdict"], "does_not_describe");
}

#[test]
fn copies_of_a_frame_narrow_no_interval_much() {
    let cells = tissue(500, &SORTING, 4);
    let [one, four] = [1, 4].map(|copies| {
        let report = with_frames(&vec![&cells[..]; copies]).json("infer cells.csv --pool");
        [
            &report["noise_interval"],
            &report["pairs"][0]["preference_strength_interval"],
        ]
        .map(half_width)
    });
    // Independent frames would halve them.
    assert!((0..2).all(|k| four[k] > 0.75 * one[k]), "{one:?}, {four:?}");
}

#[test]
fn a_pooled_frame_that_is_no_such_tissue_is_left_out_and_named() {
    let [first, second] = [4, 5].map(|seed| tissue(500, &SORTING, seed));
    let mut random = uniform(1);
    let scattered = moved(&first, |_| [random(), random()].map(|x| 400.0 * x));
    let larger = moved(&first, |at| at.map(|x| 1.25 * x));
    let frames = [
        &lattice(22, 0.5, 0.75f64.sqrt())[..],
        &first,
        &scattered,
        &larger,
        &second,
        &first[..9],
    ];
    let scratch = with_frames(&frames);
    let [all, sound] =
        ["--pool", "--pool=1,4"].map(|flag| scratch.json(&format!("infer cells.csv {flag}")));
    assert_eq!(
        all["left_out"],
        json!([{"frame": "0", "kind": "no_noise"}, {"frame": "2", "kind": "no_cell_size"},
            {"frame": "3", "kind": "unlike_the_others"}, {"frame": "5", "kind": "too_few_cells"}])
    );
    assert!(
        all["warnings"]
            .to_string()
            .contains("Frame `0` is left out")
    );
    for field in ["frames", "cells", "noise_interval", "adhesion_interval"] {
        assert_eq!(all[field], sound[field]);
    }
    assert_recovers(&all, &SORTING);
}
