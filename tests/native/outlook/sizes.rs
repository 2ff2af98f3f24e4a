//! The outlook of cells with sizes of their own.

use cellsort::{OutlookKind::*, Scenario};
use serde_json::{Value, json};

use super::{
    outlook,
    settings::{BALLS, DISCS, setting},
};
use crate::support::{scenario, with};

fn two_types(diameters: [f64; 2], spread: f64, fields: Value) -> Scenario {
    let kind = |p: usize| json!({"name": format!("type {p}"), "count": 50, "diameter": diameters[p], "diameter_spread": spread});
    let start = json!({"shape": "lattice", "spacing": 20});
    scenario(with(
        json!({"types": [kind(0), kind(1)], "start": start}),
        fields,
    ))
}

#[test]
fn types_of_one_diameter_have_the_outlook_of_a_scenario_of_that_diameter() {
    for (family, seed) in (0..100).flat_map(|seed| [(DISCS, seed), (BALLS, seed)]) {
        let plain = setting(family, seed).scenario;
        let mut fields: Value = serde_json::from_str(&plain.to_json()).unwrap();
        // A power of two leaves the proportion of the reach exact.
        fields["diameter"] = json!(4.0 * plain.diameter);
        fields["reach"] = json!(4.0 * plain.reach);
        for kind in fields["types"].as_array_mut().unwrap() {
            kind["diameter"] = json!(plain.diameter);
        }
        assert_eq!(
            scenario(fields).stability().unwrap(),
            plain.stability().unwrap()
        );
    }
}

/// Two types collapse together once `∫u` between them is below minus the geometric mean of those within each.
#[test]
fn a_mixture_of_sizes_collapses_where_the_integrals_of_its_kernels_say() {
    for dimensions in [2, 3] {
        let mixture = |unlike: f64| {
            let fields =
                json!({"dimensions": dimensions, "adhesion": [[0.2, unlike], [unlike, 0.4]]});
            two_types([10.0, 28.0], 0.0, fields)
        };
        let integral = |unlike: f64, p: usize, q: usize| {
            let kernel = mixture(unlike).kernel(p, q).unwrap();
            let radii = (0..20_000).map(|k| 0.005 * (f64::from(k) + 0.5));
            radii
                .map(|r| kernel.potential(r) * r.powi(dimensions - 1))
                .sum::<f64>()
        };
        let (without, within) = (
            integral(0.0, 0, 1),
            integral(0.0, 0, 0) * integral(0.0, 1, 1),
        );
        let critical = (without + within.sqrt()) / (without - integral(1.0, 0, 1));
        let kind = |factor: f64| outlook(&mixture(factor * critical)).kind;
        assert!(
            kind(1.002) == Collapse && kind(0.998) != Collapse,
            "{critical}"
        );
    }
}

#[test]
fn small_cells_stand_less_noise() {
    let kind = |diameters| {
        let fields = json!({"adhesion": [[1.8, 1.8], [1.8, 1.8]], "noise": 0.05});
        outlook(&two_types(diameters, 0.0, fields)).kind
    };
    assert_eq!(
        [[20.0, 20.0], [20.0, 24.0], [9.0, 20.0]].map(kind),
        [Spaced, Spaced, Borderline]
    );
}

#[test]
fn the_spacing_is_for_the_mean_diameter_and_is_told_in_diameters() {
    let fields = json!({"adhesion": [[1, 1], [1, 1]]});
    let [even, uneven] = [([19.0, 19.0], 0.0), ([14.0, 24.0], 0.1)].map(|(diameters, spread)| {
        two_types(diameters, spread, fields.clone())
            .stability()
            .unwrap()
    });
    assert_eq!((uneven.outlook, &uneven.pairs), (even.outlook, &even.pairs));
    assert!(even.expectation.contains("µm") && uneven.expectation.contains("diameters:"));
}

#[test]
fn it_says_that_it_does_not_apply_beyond_the_sizes_that_were_tested() {
    for (diameters, spread, applies) in [
        ([10.0, 30.0], 0.3, true),
        ([10.0, 31.0], 0.0, false),
        ([20.0, 20.0], 0.31, false),
    ] {
        let found = two_types(diameters, spread, json!({})).stability().unwrap();
        assert_eq!(found.outlook.applies, applies);
        assert_eq!(
            found.expectation.contains("differ too much in size"),
            !applies
        );
    }
}
