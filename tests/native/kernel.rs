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

fn kernel_in_space(s: f64, repulsion: f64, diameter: f64, reach: f64) -> Kernel {
    let fields = json!({"dimensions": 3, "s": s, "repulsion": repulsion, "diameter": diameter, "reach": reach, "adhesion": [[1, 1], [1, 1]], "start": {"shape": "lattice", "spacing": diameter}});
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

    #[test]
    fn the_critical_ratio_in_space_agrees_with_quadrature(s in 0.01..=2.0, diameter in 5.0..50.0, span in 1.1..6.0) {
        let reach: f64 = span * diameter;
        // By parts, ∫ u r² dr = −∫ K r³ dr / 3, so this rests on the force alone.
        let kernel = kernel_in_space(s, 1.0, diameter, reach);
        let moment = |r: f64| kernel.force(r) * r.powi(3);
        let core = midpoint_rule(0.0, (diameter / 2.0f64).sqrt(), |z| moment(z * z) * 2.0 * z);
        let push = core + midpoint_rule(diameter / 2.0, diameter, moment);
        let ratio = -midpoint_rule(diameter, reach, moment) / push;
        prop_assert!((kernel.critical_ratio() / ratio - 1.0).abs() < 1e-6);
    }
}

/// The expected values come from NumPy, by sums over the cubic cells at 7,500 spacings.
#[test]
fn the_stacking_threshold_in_space_is_that_of_the_worse_cubic_lattice() {
    let kernel = |s, reach| kernel_in_space(s, 1.0, 20.0, reach);
    // Body-centred at the short reach, and face-centred at the long one.
    for (s, reach, expected) in [
        (1.75, 40.0, 28.0861),
        (2.0, 40.0, 31.5559),
        (1.75, 60.0, 141.8055),
        (2.0, 60.0, 161.8278),
        (1.25, 60.0, 123.7718),
    ] {
        let found = kernel(s, reach).stacking_threshold().unwrap();
        assert!(
            (found - expected).abs() < 1e-3,
            "s {s}, reach {reach}: {found}"
        );
    }
    assert_eq!(kernel(1.0, 60.0).stacking_threshold(), None);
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
