//! Colonies, fields of view and replicates.

use super::*;
use crate::support::warns;

fn turned(cells: &[Cell], angle: f64) -> Vec<Cell> {
    let (sin, cos) = angle.sin_cos();
    moved(cells, |[x, y]| [cos * x - sin * y, sin * x + cos * y])
}

#[test]
fn a_whole_colony_of_any_size_is_no_field() {
    for (seed, cells) in (1..).zip([60, 90, 140, 200, 300, 500, 800]) {
        let report = infer(&tissue(cells, &[[2.2]], seed), "");
        assert_eq!(report["view"], "colony", "{cells} cells");
    }
}

#[test]
fn a_cut_is_no_rim() {
    let square = within(&SORTED, |at| at.iter().all(|x| x.abs() < 290.0));
    for (name, cells) in [
        ("square", square.clone()),
        ("turned square", turned(&square, 0.5)),
        ("half", within(&SORTED, |[x, _]| x > 0.0)),
        ("corner", within(&SORTED, |[x, y]| x < 100.0 && y > -100.0)),
        ("cap", within(&SORTED, |[_, y]| y < 280.0)),
    ] {
        let report = infer(&cells, "");
        assert_eq!(report["view"], "field", "{name}");
        assert!(warns(&report, "field_of_view"));
        assert!(number(&report["scored_cells"]) < 0.97 * cells.len() as f64);
        assert_recovers(&report, &SORTING);
    }
}

#[test]
fn a_field_of_one_type_says_little_of_its_adhesion() {
    let colony = tissue(2000, &[[2.0]], 1);
    for half in [150.0, 200.0, 280.0] {
        let report = infer(&within(&colony, |at| at.iter().all(|x| x.abs() < half)), "");
        assert_eq!(report["verdict"], "describes", "{half}");
        assert!(warns(&report, "unknown_adhesion") || warns(&report, "wide_interval"));
        assert!((number(&report["diameter"]) / 20.0 - 1.0).abs() < 0.1);
    }
}

#[test]
fn the_user_can_correct_the_view() {
    let disc = within(&SORTED, |[x, y]| x.hypot(y) < 350.0);
    let report = infer(&disc, "--view field");
    assert_recovers(&report, &SORTING);
    // Cells within three diameters of the edge are left out.
    let share = number(&report["scored_cells"]) / disc.len() as f64;
    assert!((share - (290.0f64 / 350.0).powi(2)).abs() < 0.06, "{share}");

    let half = within(&SORTED, |[x, _]| x > 0.0);
    let report = infer(&half, "--view colony");
    assert_eq!(report["view"], "colony");
    assert_eq!(report["scored_cells"], half.len());
}

#[test]
fn several_colonies_are_recognised() {
    let colony = |seed: u8| {
        let shift = [[0.0, 0.0], [800.0, 90.0], [300.0, 700.0]][usize::from(seed)];
        let cells = tissue(500, &SORTING, seed.into());
        moved(&cells, |[x, y]| [x + shift[0], y + shift[1]])
    };
    let report = infer(&(0..3).flat_map(colony).collect::<Vec<_>>(), "");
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
        half_width(&report["adhesion_interval"][0][1])
    });
    // Independent frames would halve it.
    assert!(four > 0.75 * one, "{one}, {four}");
}
