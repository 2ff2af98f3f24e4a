//! Known forces are found again, and named rightly.

use super::*;
use crate::support::warns;

#[test]
fn tells_sorting_mixing_and_engulfment_from_no_preference() {
    for (adhesion, patterns) in [
        (SORTING, &["sort"][..]),
        ([[1.2, 2.6], [2.6, 1.2]], &["mix"]),
        ([[2.6, 1.3], [1.3, 0.8]], &["engulf", "sort"]),
        ([[2.0, 2.0], [2.0, 2.0]], &["cannot_tell"]),
    ] {
        let report = infer(&tissue(2000, &adhesion, 2), "");
        assert_recovers(&report, &adhesion);
        let pair = &report["pairs"][0];
        assert!(patterns.iter().any(|own| pair["pattern"] == *own), "{pair}");
        assert!(pair["outer"].is_null() || pair["outer"] == "b");
        assert_eq!(report["view"], "colony");
        let model = json!({"adhesion": report["adhesion"], "noise": report["noise"],
            "diameter": report["diameter"], "reach": report["reach"]});
        let (outlook, own) = (
            scenario(model).stability().unwrap().outlook,
            &report["outlook"],
        );
        assert_eq!(own["kind"], json!(outlook.kind));
        let is_promised = own["text"].as_str().unwrap().contains("should stay spaced");
        assert_eq!(is_promised, own["kind"] == "spaced");
        let widths = report["adhesion_interval"][0].as_array().unwrap().iter();
        assert!(widths.map(half_width).all(|width| width < 1.0));
    }
}

#[test]
fn a_colony_need_not_have_reached_its_size() {
    let [spreading, shrinking] =
        [17, 23].map(|spacing| infer(&tissue_from(spacing, 2000, &SORTING, 1), ""));
    assert_recovers(&spreading, &SORTING);
    // Gaps that are still closing look like weak adhesion, so its intervals can miss. The pattern holds.
    assert_eq!(shrinking["pairs"][0]["pattern"], "sort");
    assert!((number(&shrinking["diameter"]) / 20.0 - 1.0).abs() < 0.05);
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
    assert_eq!([&report["diameter"], &report["reach"]], [20.0, 60.0]);
    assert!(report["diameter_interval"].is_null());
}

#[test]
fn errors_of_position_count_as_noise() {
    // A uniform error of this width has a standard deviation of 1 µm.
    let mut random = uniform(1);
    let shaken = moved(&SORTED, |at| {
        at.map(|x| x + 12f64.sqrt() * (random() - 0.5))
    });
    let report = infer(&shaken, "");
    assert!(number(&report["noise"]) > 1.25 * NOISE);
    assert_eq!(report["pairs"][0]["pattern"], "sort");
    assert!(warns(&report, "assumptions"));
}

#[test]
fn a_hundred_thousand_cells_are_sampled() {
    let copy = |index: u8| {
        let shift = [index % 8, index / 8].map(|k| 1500.0 * f64::from(k));
        moved(&SORTED, |[x, y]| [x + shift[0], y + shift[1]])
    };
    let report = infer(&(0..50).flat_map(copy).collect::<Vec<_>>(), "");
    assert_eq!(report["cells"], 100_000);
    assert!(warns(&report, "sampled"));
    assert_eq!(report["pairs"][0]["pattern"], "sort");
}
