//! Tissues in space, which the engine makes. `benches/balls.py` measures how often the inference is right on them.

use super::depth::infer_in_space;
use super::*;
use crate::support::warns;

type Ball = Vec<([f64; 3], u8)>;

const SORTS: [[f64; 2]; 2] = [[3.4, 1.6], [1.6, 3.4]];
const BALL_NOISE: f64 = 0.055;

fn ball(adhesion: [[f64; 2]; 2]) -> Ball {
    let start = scenario(json!({
        "dimensions": 3, "reach": 40, "noise": BALL_NOISE, "mass": 0.0018, "adhesion": adhesion, "seed": 1,
        "types": [{"name": "a", "count": 750}, {"name": "b", "count": 750}],
        "start": {"shape": "lattice", "spacing": 20},
    }));
    let end = common::run(&start, 4.0 * 3600.0);
    (end.points().into_iter().zip(end.kinds().iter().copied())).collect()
}

static SORTED_BALL: LazyLock<Ball> = LazyLock::new(|| ball(SORTS));

/// `errors` are those of x and y, and that of z.
fn pictured(ball: &Ball, missed: f64, errors: [f64; 2], stretch: f64) -> Ball {
    let mut random = uniform(1);
    let seen = |&([x, y, z], kind): &([f64; 3], u8)| {
        let off = [0, 0, 1].map(|k| errors[k] * normal(&mut random));
        (random() >= missed).then_some(([x + off[0], y + off[1], stretch * z + off[2]], kind))
    };
    ball.iter().filter_map(seen).collect()
}

#[test]
fn the_forces_of_a_ball_are_found_with_what_the_microscope_did() {
    for (missed, errors, stretch, flags) in [
        (0.0, [0.0, 0.0], 1.0, ""),
        (0.1, [0.8, 2.4], 1.0, ""),
        (0.1, [0.8, 2.4], 1.0, "--view colony"),
        (0.05, [0.5, 1.0], 1.2, ""),
    ] {
        let (report, _) = infer_in_space(pictured(&SORTED_BALL, missed, errors, stretch), flags);
        assert_eq!(report["dimensions"], 3);
        assert_eq!(report["verdict"], "describes", "{}", report["reason"]);
        for (field, truth) in [
            ("diameter", 20.0),
            ("reach", 40.0),
            ("noise", BALL_NOISE),
            ("missed", missed),
            ("position_error", errors[0]),
            ("position_error_z", errors[1]),
            ("stretch_z", stretch),
        ] {
            assert_holds(&report, field, truth);
        }
        assert_holds_adhesion(&report, &NAMES, &SORTS);
        assert!(half_width(&report["missed_interval"]) < 0.05);
        assert_eq!(report["pairs"][0]["pattern"], "sort");
        assert_eq!(warns(&report, "stretched"), stretch != 1.0);
    }
}

#[test]
fn the_result_runs_as_a_round_ball_that_stays_spaced() {
    let cells = pictured(&SORTED_BALL, 0.0, [0.5, 1.0], 1.25);
    let (_, scratch) = infer_in_space(cells, "--scenario-out ball.json");
    let start: Value = scratch.read("ball.json").parse().unwrap();
    assert_eq!(start["dimensions"], 3);
    let height = |z: Vec<f64>| (z.iter().map(|z| z * z).sum::<f64>() / z.len() as f64).sqrt();
    let found = height(
        start["start"]["z"]
            .as_array()
            .unwrap()
            .iter()
            .map(number)
            .collect(),
    );
    let truth = height(SORTED_BALL.iter().map(|cell| cell.0[2]).collect());
    assert!((found / truth - 1.0).abs() < 0.06, "{found} for {truth}");
    let end = scratch.json("run ball.json --until 20min");
    assert_eq!(number(&end["overlapping"]), 0.0, "{end}");
}

#[test]
fn a_painted_core_shows_no_preference() {
    let even = ball([[3.0; 2]; 2]);
    for radius in [70.0, 95.0, 110.0] {
        let painted = |&([x, y, z], _): &([f64; 3], u8)| {
            ([x, y, z], u8::from(f64::hypot(x, y).hypot(z) > radius))
        };
        let cells = pictured(&even.iter().map(painted).collect(), 0.05, [0.5, 1.5], 1.0);
        let (report, _) = infer_in_space(cells, "");
        assert_eq!(report["arrangement"]["outside"], "b");
        assert_eq!(report["pairs"][0]["pattern"], "cannot_tell", "{radius}");
    }
}

#[test]
fn a_z_on_another_scale_is_named_and_gets_no_forces() {
    for stretch in [0.1, 0.25, 0.5, 0.65, 1.6, 3.0, 10.0] {
        let (report, _) = infer_in_space(pictured(&SORTED_BALL, 0.05, [0.5, 0.5], stretch), "");
        assert!(
            warns(&report, "scale_of_z"),
            "{stretch}: {}",
            report["reason"]
        );
        assert!(report["adhesion"].is_null());
        let words = report["reason"].as_str().unwrap().split(' ');
        let told = words
            .filter_map(|word| word.parse::<f64>().ok())
            .next()
            .unwrap();
        assert!((told / stretch).ln().abs() < 0.25, "{told} for {stretch}");
    }
}

#[test]
fn damage_beyond_the_calibration_gets_no_forces() {
    for (missed, errors) in [
        (0.45, [0.0; 2]),
        (0.0, [1.0, 8.0]),
        (0.0, [7.0; 2]),
        (0.0, [40.0; 2]),
    ] {
        let (report, _) = infer_in_space(pictured(&SORTED_BALL, missed, errors, 1.0), "");
        assert!(
            report["adhesion_interval"].is_null(),
            "{missed}, {errors:?}"
        );
    }
}

#[test]
fn balls_are_pooled_and_a_flat_frame_among_them_is_left_out() {
    let half = |side: f64| {
        SORTED_BALL
            .iter()
            .copied()
            .filter(move |cell| side * cell.0[0] > 0.0)
    };
    let flat = SORTED
        .iter()
        .take(400)
        .map(|&([x, y], kind)| ([x, y, 0.0], kind));
    let frames: [Ball; 3] = [half(1.0).collect(), half(-1.0).collect(), flat.collect()];
    let mut text = String::from("x,y,z,type,frame\n");
    for (frame, cells) in frames.iter().enumerate() {
        text.extend(cells.iter().map(|([x, y, z], kind)| {
            format!("{x},{y},{z},{},{frame}\n", NAMES[usize::from(*kind)])
        }));
    }
    let scratch = Scratch::new();
    scratch.write("cells.csv", text);
    let report = scratch.json("infer cells.csv --pool");
    assert_eq!(report["left_out"], json!([{"frame": "2", "kind": "depth"}]));
    assert_holds_adhesion(&report, &NAMES, &SORTS);
}
