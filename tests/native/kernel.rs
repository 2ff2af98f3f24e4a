//! The kernel and the H-stability verdict, against closed forms and quadrature.

use cellsort::{Kernel, Scenario};
use proptest::prelude::*;
use serde_json::json;

use crate::{
    common,
    support::{scenario, seeded},
};

fn kernel(s: f64, repulsion: f64, diameter: f64, reach: f64) -> Kernel {
    let fields = json!({"s": s, "repulsion": repulsion, "diameter": diameter, "reach": reach, "adhesion": [[1, 1], [1, 1]]});
    scenario(fields).kernel(0, 0).unwrap()
}

fn midpoint_rule(from: f64, to: f64, f: impl Fn(f64) -> f64) -> f64 {
    let step = (to - from) / 4000.0;
    (0..4000)
        .map(|k| f(from + (f64::from(k) + 0.5) * step) * step)
        .sum()
}

#[test]
fn it_matches_the_reference() {
    common::check_kernel_against_reference();
}

#[test]
fn the_potential_passes_smoothly_through_s_equal_to_one() {
    let at = |s| kernel(s, 100.0, 20.0, 60.0).potential(3.0);
    for step in [1e-15, -1e-15, 1e-12, -1e-9] {
        assert!((at(1.0 + step) - at(1.0)).abs() < 1e4 * step.abs() + 1e-12);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_force_is_the_derivative_of_the_potential(
        s in 0.01..=2.0, repulsion in 1.0..1000.0, diameter in 5.0..50.0, span in 1.1..6.0, z in 0.01..1.1,
    ) {
        let kernel = kernel(s, repulsion, diameter, span * diameter);
        let r: f64 = z * span * diameter;
        let slope = (kernel.potential(r * (1.0 + 1e-6)) - kernel.potential(r * (1.0 - 1e-6))) / (2e-6 * r);
        prop_assert!((slope - kernel.force(r)).abs() < 1e-5 * slope.abs().max(repulsion));
    }

    #[test]
    fn the_critical_ratio_makes_the_integral_vanish(s in 0.2..=2.0, diameter in 5.0..50.0, span in 1.1..6.0) {
        let reach: f64 = span * diameter;
        let integral = |ratio| {
            let kernel = kernel(s, ratio, diameter, reach);
            // r = z⁸ takes out the singularity at the origin.
            let core = |z: f64| kernel.potential(z.powi(8)) * 8.0 * z.powi(15);
            midpoint_rule(0.0, (diameter / 2.0f64).powf(0.125), core)
                + midpoint_rule(diameter / 2.0, reach, |r| kernel.potential(r) * r)
        };
        let f_star = kernel(s, 1.0, diameter, reach).critical_ratio();
        prop_assert!(integral(f_star * 0.9999) < 0.0 && integral(f_star * 1.0001) > 0.0);
    }
}

#[test]
fn the_stacking_threshold_matches_an_independent_search() {
    let threshold = |s| kernel(s, 1.0, 20.0, 60.0).stacking_threshold();
    assert!((threshold(1.75).unwrap() - 39.234).abs() < 1e-3);
    assert!((threshold(2.0).unwrap() - 44.879).abs() < 1e-3);
    assert_eq!(
        threshold(1.5),
        Some(kernel(1.5, 1.0, 20.0, 60.0).critical_ratio())
    );
    assert_eq!(threshold(1.0), None);
}

#[test]
fn the_verdict_finds_the_pair_at_fault() {
    let verdict = |fields| scenario(fields).stability().unwrap();
    let safe = Scenario::default().stability().unwrap();
    assert!(safe.h_stable && !safe.may_collapse && safe.verdict == "H-stable");

    let one_way = verdict(json!({"adhesion": [[1, 0], [4, 1]]}));
    assert!(!one_way.h_stable && !one_way.symmetric && one_way.verdict == "Not H-stable");
    assert_eq!(
        (one_way.weakest.p, one_way.weakest.q, one_way.weakest.ratio),
        (1, 0, Some(25.0))
    );
    assert_eq!(
        one_way
            .pairs
            .iter()
            .map(|pair| pair.h_stable)
            .collect::<Vec<_>>(),
        [true, true, false, true]
    );
    assert!(one_way.expectation.contains("does not hold"));

    let in_the_band = verdict(json!({"s": 2}));
    assert!(in_the_band.h_stable && in_the_band.may_collapse);

    let loose = verdict(json!({"s": 2, "adhesion": [[0, -0.0], [0, 0]]}));
    assert!(loose.h_stable && !loose.may_collapse && loose.weakest.ratio.is_none());
}
