//! Pictures as microscopes make them. With nothing typed, the intervals hold the truth.

use super::*;

const SORTS: [[f64; 2]; 2] = [[2.2, 1.2], [1.2, 2.2]];

fn infer_case(name: &str) -> Value {
    Scratch::with_cases().json(&format!("infer {name}.csv"))
}

#[test]
fn missed_nuclei_and_errors_of_position_are_estimated_with_the_forces() {
    for (name, missed, error) in [
        ("clean", 0.0, 0.0),
        ("missed-5", 0.05, 0.0),
        ("position-error", 0.0, 1.0),
    ] {
        let report = infer_case(name);
        for (field, truth) in [
            ("missed", missed),
            ("position_error", error),
            ("noise", 0.06),
            ("diameter", 20.0),
        ] {
            assert_holds(&report, field, truth);
        }
        assert_holds_adhesion(&report, &["A", "B"], &SORTS);
        assert!(half_width(&report["missed_interval"]) < 0.03, "{name}");
        assert_eq!(report["pairs"][0]["pattern"], "sort", "{name}");
    }
}

#[test]
fn both_at_once_and_at_any_strength() {
    for (seed, missed, error) in [
        (1, 0.15, 1.5),
        (2, 0.1, 0.5),
        (3, 0.22, 0.0),
        (4, 0.02, 2.5),
    ] {
        let mut random = uniform(seed);
        let seen: Vec<Cell> = SORTED
            .iter()
            .copied()
            .filter(|_| random() > missed)
            .collect();
        let seen = moved(&seen, |at| at.map(|x| x + error * normal(&mut random)));
        for flag in ["", "--view colony"] {
            let report = infer(&seen, flag);
            assert_holds(&report, "missed", missed);
            assert_holds(&report, "position_error", error);
            assert_recovers(&report, &SORTING);
        }
    }
}

#[test]
fn damage_beyond_the_calibration_gets_no_interval() {
    for (missed, error) in [(0.35, 0.0), (0.5, 1.0), (0.6, 0.0), (0.0, 6.0)] {
        let mut random = uniform(1);
        let seen: Vec<Cell> = SORTED
            .iter()
            .copied()
            .filter(|_| random() > missed)
            .collect();
        let report = infer(
            &moved(&seen, |at| at.map(|x| x + error * normal(&mut random))),
            "",
        );
        assert!(
            report["adhesion_interval"].is_null(),
            "{missed}, {error}: {}",
            report["missed"]
        );
    }
}

#[test]
fn a_wall_is_not_taken_for_adhesion() {
    assert_holds_adhesion(&infer_case("micropattern"), &["A"], &[[0.8]]);
    for (radius, adhesion) in [(370, 0.0), (410, 0.0), (380, 0.8)] {
        let fields = json!({"types": [{"name": "a", "count": 1500}], "adhesion": [[adhesion]],
            "dish": {"shape": "disc", "radius": radius}, "start": {"shape": "dish"}});
        assert_recovers(&infer(&after_hours(2.0, fields), ""), &[[adhesion]]);
    }
}

#[test]
fn a_masked_hole_and_a_short_reach() {
    let report = infer_case("masked-hole");
    assert_holds_adhesion(&report, &["a", "b"], &[[1.0; 2]; 2]);
    assert_holds(&report, "noise", 0.1);
    let report = infer_case("short-reach");
    assert_holds_adhesion(&report, &["A", "B"], &[[6.0, 3.0], [3.0, 6.0]]);
    assert_holds(&report, "reach", 30.0);
}

#[test]
fn a_tissue_may_still_be_closing_its_gaps() {
    for (radius, hours) in [(480, 2.0), (560, 6.0)] {
        let fields = json!({"types": [{"name": "a", "count": 800}, {"name": "b", "count": 800}], "adhesion": SORTS,
            "start": {"shape": "disc", "radius": radius, "min_gap": 10}});
        let cells = after_hours(hours, fields);
        for flag in ["", "--view colonies"] {
            assert_recovers(&infer(&cells, flag), &SORTS);
        }
    }
}

#[test]
fn painted_types_are_seen_to_be_sorted_and_are_given_no_preference() {
    let report = infer_case("painted-stripes");
    assert_eq!(report["pairs"][0]["pattern"], "cannot_tell");
    assert!(number(&report["arrangement"]["sorting"]) > 0.4);

    let paints: [fn([f64; 2]) -> bool; 5] = [
        |[x, _]| x > 0.0,
        |[x, y]| (x + y).rem_euclid(160.0) > 80.0,
        |[_, y]| y.rem_euclid(240.0) > 90.0,
        |[x, y]| (x / 40.0).sin() * (y / 55.0).sin() > 0.0,
        |[x, y]| x.hypot(y) > 250.0,
    ];
    let mut told = 0;
    for seed in [1, 2] {
        let same = tissue(1500, &[[2.0]], seed);
        for paint in paints {
            let cells: Vec<Cell> = same.iter().map(|&(at, _)| (at, paint(at).into())).collect();
            let pair = &infer(&cells, "")["pairs"][0];
            assert!(
                holds(
                    &pair["preference_strength"],
                    &pair["preference_strength_interval"],
                    0.0
                ),
                "{pair}"
            );
            told += usize::from(pair["pattern"] != "cannot_tell");
        }
    }
    assert!(told <= 1);
}

#[test]
fn a_pattern_of_lateral_inhibition_is_seen_to_be_mixed_and_is_given_no_preference() {
    let same = tissue(1500, &[[2.0]], 1);
    for within in [25.0, 45.0] {
        let mut cells: Vec<Cell> = Vec::new();
        for &([x, y], _) in &same {
            let inhibits = |&(at, kind): &Cell| kind == 1 && (at[0] - x).hypot(at[1] - y) < within;
            cells.push(([x, y], u8::from(!cells.iter().any(inhibits))));
        }
        let report = infer(&cells, "");
        assert!(number(&report["arrangement"]["sorting"]) < -0.05);
        assert_eq!(report["pairs"][0]["pattern"], "cannot_tell", "{within}");
    }
}

#[test]
fn eighty_random_points_leave_the_check_no_power() {
    let report = infer_case("random-80");
    assert!(report["verdict"] == "cannot_tell" && report["diameter"].is_null());
}
