//! Known forces are found again, and named rightly.

use super::*;

#[test]
fn tells_sorting_from_mixing() {
    for (adhesion, patterns) in [
        (SORTING, &["sort"][..]),
        ([[1.2, 2.6], [2.6, 1.2]], &["mix"]),
        ([[2.6, 1.3], [1.3, 0.8]], &["engulf", "sort", "cannot_tell"]),
    ] {
        let report = infer(&tissue(2000, &adhesion, 2), "--view colony");
        assert_recovers(&report, &adhesion);
        let pair = &report["pairs"][0];
        assert!(patterns.iter().any(|own| pair["pattern"] == *own), "{pair}");
        // Of an engulfing pair, the less cohesive type is known better than its faint preference.
        let [a, b] = [0, 1].map(|kind| place(&report, kind));
        let difference = number(&report["strength"][a][a]) - number(&report["strength"][b][b]);
        assert_eq!(
            difference > 0.3,
            adhesion[0][0] > adhesion[1][1],
            "{difference}"
        );
        assert!(pair["outer"].is_null() || pair["outer"] == "b");
        let model = json!({"adhesion": report["adhesion"], "noise": report["noise"],
            "diameter": report["diameter"], "reach": report["reach"]});
        let (outlook, own) = (
            scenario(model).stability().unwrap().outlook,
            &report["outlook"],
        );
        assert_eq!(own["kind"], json!(outlook.kind));
        let is_promised = own["text"].as_str().unwrap().contains("should stay spaced");
        assert_eq!(is_promised, own["kind"] == "spaced");
        let widths = report["strength_interval"][0].as_array().unwrap().iter();
        assert!(widths.map(half_width).all(|width| width < 0.75));
    }
}

#[test]
fn types_with_no_preference_are_seldom_told_one() {
    let is_told = |&seed: &u64| {
        infer(&tissue(1000, &[[2.0; 2]; 2], seed), "")["pairs"][0]["pattern"] != "cannot_tell"
    };
    // At 5% each, three of ten would come once in a hundred times.
    assert!((1..=10).filter(is_told).count() <= 2);
}

#[test]
fn engulfment_is_told_from_many_cells() {
    let report = infer(&tissue(16_000, &[[2.6, 1.2], [1.2, 0.7]], 1), "");
    let pair = &report["pairs"][0];
    assert!(
        pair["pattern"] == "engulf" && pair["outer"] == "b",
        "{pair}"
    );
}

#[test]
fn a_colony_need_not_have_reached_its_size() {
    for (spacing, flags) in [
        (17, ""),
        (23, ""),
        (17, "--view colony"),
        (23, "--view colony"),
    ] {
        let report = infer(&tissue_from(spacing, 2000, &SORTING, 1), flags);
        assert_recovers(&report, &SORTING);
    }
}

#[test]
fn takes_one_type_and_six() {
    assert_recovers(&infer(&tissue(600, &[[1.8]], 3), ""), &[[1.8]]);
    let six: [[f64; 6]; 6] =
        std::array::from_fn(|p| std::array::from_fn(|q| if p == q { 2.4 } else { 1.5 }));
    let report = infer(&tissue(3000, &six, 3), "");
    assert_recovers(&report, &six);
    let pairs = report["pairs"].as_array().unwrap();
    assert_eq!(pairs.len(), 15);
    assert!(pairs.iter().all(|pair| pair["pattern"] != "mix"));
    for pair in pairs.iter().filter(|pair| pair["pattern"] == "cannot_tell") {
        let could_be_zero = number(&pair["preference_interval"][0]) <= 0.0;
        let text = pair["text"].as_str().unwrap();
        assert_eq!(text.contains("not clearly above"), could_be_zero, "{text}");
    }
}

#[test]
fn the_unit_and_the_origin_change_only_lengths() {
    let plain = infer(&SORTED, "");
    for factor in [1e-3, 0.37, 250.0] {
        let report = infer(&moved(&SORTED, |at| at.map(|x| factor * (x + 9e3))), "");
        for (field, factor) in [("diameter", factor), ("reach", factor), ("noise", factor)] {
            let ratio = number(&report[field]) / number(&plain[field]) / factor;
            assert!((ratio - 1.0).abs() < 0.003, "{field}: {ratio}");
        }
        let [ours, theirs] = [&report, &plain].map(|own| number(&own["adhesion"][0][1]));
        assert!((ours - theirs).abs() < 0.01);
    }
}

#[test]
fn a_given_diameter_is_kept() {
    let report = infer(&SORTED, "--diameter 20");
    assert_recovers(&report, &SORTING);
    assert_eq!(
        [&report["diameter"], &report["choices"]["diameter"]],
        [20.0; 2]
    );
    assert!(report["diameter_interval"].is_null());
}

#[test]
fn a_scenario_fixes_the_reach_and_narrows_the_adhesions() {
    let [free, fixed] =
        ["", "--scenario sorting"].map(|flag| infer(&SORTED, &format!("--view colony {flag}")));
    assert_recovers(&fixed, &SORTING);
    assert!((number(&fixed["reach"]) / number(&fixed["diameter"]) - 3.0).abs() < 0.002);
    assert!(fixed["reach_interval"].is_null() && fixed["choices"]["reach"] == 3.0);
    let width = |report: &Value| half_width(&report["adhesion_interval"][0][0]);
    assert!(width(&fixed) < width(&free));
}

#[test]
fn the_reach_is_estimated() {
    for (reach, adhesion) in [(32.0, 12.0), (44.0, 5.5), (70.0, 1.3)] {
        let fields = json!({"types": [{"name": "a", "count": 1500}], "adhesion": [[adhesion]], "reach": reach,
            "start": {"shape": "lattice", "spacing": 20}});
        let report = infer(&after_hours(4.0, fields), "--view colony");
        assert_holds(&report, "reach", reach);
        assert_holds_adhesion(&report, &NAMES, &[[adhesion]]);
        assert!(half_width(&report["reach_interval"]) < 0.4 * reach);
    }
}

#[test]
fn takes_a_hundred_thousand_cells() {
    let copy = |index: u8| {
        let shift = [index % 8, index / 8].map(|k| 1500.0 * f64::from(k));
        moved(&SORTED, |[x, y]| [x + shift[0], y + shift[1]])
    };
    let report = infer(&(0..50).flat_map(copy).collect::<Vec<_>>(), "");
    assert_eq!(report["cells"], 100_000);
    assert_eq!(report["pairs"][0]["pattern"], "sort");
}
