//! Cells of different sizes, in a plane and in space.

use cellsort::{Error, Scenario, Simulation};
use serde_json::{Value, json};

use crate::{
    common::run,
    support::{distance, free_cells, mean_and_deviation, pairs, scenario, with},
};

/// Each type has a count, a diameter and a spread.
fn mixture(dimensions: usize, types: &[(usize, f64, f64)], fields: Value) -> Scenario {
    let kind = |(p, (count, diameter, spread)): (usize, &(usize, f64, f64))| json!({"name": format!("type {p}"), "count": count, "diameter": diameter, "diameter_spread": spread});
    let all = json!({
        "dimensions": dimensions, "reach": 40, "adhesion": vec![vec![1; types.len()]; types.len()],
        "types": Vec::from_iter(types.iter().enumerate().map(kind)), "start": {"shape": "lattice", "spacing": 21},
    });
    scenario(with(all, fields))
}

/// The least distance of two cells, over that at which they touch.
fn tightest(simulation: &Simulation) -> f64 {
    let (points, sizes) = (simulation.points(), simulation.diameters());
    pairs(&points)
        .map(|(i, j, r)| 2.0 * r / (sizes[i] + sizes[j]))
        .fold(f64::INFINITY, f64::min)
}

#[test]
fn two_cells_relax_to_the_mean_of_their_diameters_and_pull_up_to_their_own_reach() {
    for (small, large) in [(14.0, 24.0), (5.0, 50.0), (2.0, 40.0), (30.0, 30.0)] {
        let contact: f64 = (small + large) / 2.0;
        let after = |apart: f64, seconds: f64| {
            let start = json!({"shape": "cells", "x": [0, 0], "y": [0, 0], "z": [0, apart], "type": [0, 1]});
            run(
                &mixture(
                    3,
                    &[(1, small, 0.0), (1, large, 0.0)],
                    json!({"start": start}),
                ),
                seconds,
            )
            .summary()
        };
        let expected = contact * (1.0 - 0.4 * f64::exp(-4.0 * 0.0018 * 100.0 / contact * 30.0));
        assert!((after(0.6 * contact, 30.0).d_min.unwrap() - expected).abs() < 0.01);
        // Halfway through the reach each is drawn by the adhesion.
        assert!((after(1.5 * contact, 10.0).d_min.unwrap() - (1.5 * contact - 0.036)).abs() < 1e-4);
        assert_eq!(after(2.001 * contact, 1e4).d_min, Some(2.001 * contact));
        let counts = [0.49, 0.51, 1.24, 1.26]
            .map(|share| after(share * contact, 0.0))
            .map(|it| (it.overlapping, it.contacts));
        assert_eq!(counts, [(2, 1), (0, 1), (0, 1), (0, 0)]);
    }
}

#[test]
fn types_of_one_size_run_as_a_scenario_of_that_diameter() {
    for dimensions in [2, 3] {
        let fields = json!({"noise": 0.02, "start": {"shape": "dish"}, "dish": {"shape": "disc", "radius": 80}});
        let types = [(60, 10.0, 0.0); 2];
        let by_scenario = mixture(
            dimensions,
            &types,
            with(fields.clone(), json!({"diameter": 10, "reach": 20})),
        );
        let [own, plain] =
            [mixture(dimensions, &types, fields), by_scenario].map(|it| run(&it, 2000.0));
        assert_eq!(
            (own.points(), own.summary()),
            (plain.points(), plain.summary())
        );
    }
}

#[test]
fn diameters_have_their_mean_and_spread_and_daughters_draw_their_own() {
    for spread in [0.05, 0.25, 0.5] {
        let kind = json!({"diameter": 14, "diameter_spread": spread, "division": {"cycle": 1000}});
        let cells = free_cells(5000, kind, json!({"mass": 1e-9}));
        let [mothers, daughters] = [0.0, 1400.0].map(|time| run(&cells, time).diameters());
        for sizes in [&mothers, &daughters] {
            let [mean, deviation] = mean_and_deviation(sizes);
            assert!(
                (mean / 14.0 - 1.0).abs() < 4.0 * spread / 5000f64.sqrt(),
                "{mean}"
            );
            assert!(
                (deviation / mean / spread - 1.0).abs() < 0.06,
                "{deviation}"
            );
        }
        let products = mothers
            .iter()
            .zip(&daughters)
            .map(|(a, b)| (a / 14.0 - 1.0) * (b / 14.0 - 1.0));
        assert!((products.sum::<f64>() / 5000.0 / spread / spread).abs() < 4.0 / 5000f64.sqrt());
    }
}

#[test]
fn an_event_sets_the_mean_and_the_spread_and_each_cell_keeps_its_rank() {
    let set = |at: u8, kind: Value| json!({"at": at, "set": {"types": [kind]}});
    let events = [
        set(1, json!({"diameter_spread": 0.1})),
        set(2, json!({"diameter": 30})),
        set(3, json!({"diameter_spread": 0.3})),
        set(4, json!({"diameter": null, "diameter_spread": null})),
    ];
    let cells = free_cells(200, json!({}), json!({"events": events}));
    let [plain, spread, larger, wider, again] =
        [0, 1, 2, 3, 4].map(|time| run(&cells, time.into()).diameters());
    assert!(plain == [20.0; 200] && again == plain);
    assert!(
        spread
            .iter()
            .zip(&larger)
            .all(|(a, b)| (b / a - 1.5).abs() < 1e-12)
    );
    assert!((1..200).all(|i| (larger[i] < larger[i - 1]) == (wider[i] < wider[i - 1])));
    assert!(mean_and_deviation(&wider)[1] > 2.5 * mean_and_deviation(&larger)[1]);
}

const MIXTURES: [&[(usize, f64, f64)]; 6] = [
    &[(200, 14.0, 0.0), (200, 24.0, 0.0)],
    &[(400, 20.0, 0.35)],
    &[(150, 40.0, 0.1), (250, 30.0, 0.5)],
    &[(390, 6.0, 0.0), (10, 60.0, 0.0)],
    &[(20, 100.0, 0.2), (100, 5.0, 0.2), (280, 20.0, 0.0)],
    &[(400, 45.0, 0.0)],
];

#[test]
fn every_start_leaves_each_cell_its_room_and_packed_ones_hold_together() {
    for (dimensions, types) in [2, 3]
        .into_iter()
        .flat_map(|it| MIXTURES.map(|types| (it, types)))
    {
        let radius = if dimensions == 2 { 300 } else { 105 };
        for start in [
            json!({"shape": "disc", "radius": radius, "min_gap": 20}),
            json!({"shape": "lattice", "spacing": 21}),
            json!({"shape": "shell", "spacing": 21}),
            json!({"shape": "aggregates", "spacing": 21}),
            json!({"shape": "dish"}),
        ] {
            let dish = (start["shape"] == "dish")
                .then(|| json!({"shape": "disc", "radius": 2.2 * f64::from(radius)}));
            let placed = run(
                &mixture(dimensions, types, json!({"start": start, "dish": dish})),
                0.0,
            );
            let context = format!("{dimensions} {types:?} {start}");
            assert!(tightest(&placed) > 0.99, "{context}: {}", tightest(&placed));
            assert_eq!(
                placed.points().iter().any(|at| at[2] != 0.0),
                dimensions == 3
            );
            if start["shape"] == "disc" {
                assert!(placed.summary().d_min > Some(19.999), "{context}");
            } else if dish.is_none() && types[0].1 > 10.0 && types.len() < 3 {
                assert!(
                    placed.summary().contacts > 300,
                    "{context}: {}",
                    placed.summary().contacts
                );
            }
        }
    }
}

#[test]
fn in_a_dish_that_is_too_full_all_cells_are_squeezed_alike() {
    for (dimensions, radius) in [(2, 240), (3, 82)] {
        let fields =
            json!({"start": {"shape": "dish"}, "dish": {"shape": "disc", "radius": radius}});
        let placed = run(&mixture(dimensions, &[(700, 20.0, 0.3)], fields), 0.0);
        assert!(
            (0.6..0.9).contains(&tightest(&placed)),
            "{}",
            tightest(&placed)
        );
    }
}

#[test]
fn a_cell_that_is_wider_than_its_dish_settles_in_its_middle() {
    for dish in [
        json!({"shape": "box", "size": [300, 300, 40]}),
        json!({"shape": "disc", "radius": 20}),
    ] {
        let start = json!({"shape": "cells", "x": [0], "y": [0], "z": [9], "type": [0]});
        let cell = mixture(3, &[(1, 70.0, 0.0)], json!({"start": start, "dish": dish}));
        // Both sides push, each with the stiffness of a contact.
        let expected = 9.0 * f64::exp(-2.0 * 2.0 * 0.0018 * 100.0 / 70.0 * 100.0);
        assert!((run(&cell, 100.0).points()[0][2] - expected).abs() < 0.01);
        assert!(run(&cell, 1e5).summary().force_evaluations < 2000);
    }
}

#[test]
fn a_wide_shell_is_never_drawn_in() {
    for spread in [0.3, 0.4, 0.5] {
        let start = json!({"start": {"shape": "shell", "spacing": 36}});
        let [sized, plain] =
            [spread, 0.0].map(|it| mixture(2, &[(100, 20.0, it), (100, 20.0, 0.0)], start.clone()));
        assert!(run(&sized, 0.0).summary().d_max >= run(&plain, 0.0).summary().d_max);
    }
}

#[test]
fn a_start_in_which_all_have_room_is_left_as_it_is() {
    for dimensions in [2, 3] {
        let [sized, plain] = [14.0, 20.0].map(|size| {
            let types = [
                (300, size, if size < 20.0 { 0.1 } else { 0.0 }),
                (200, 20.0, 0.0),
            ];
            run(
                &mixture(
                    dimensions,
                    &types,
                    json!({"start": {"shape": "lattice", "spacing": 20}}),
                ),
                0.0,
            )
        });
        assert_eq!(
            (sized.points(), sized.kinds()),
            (plain.points(), plain.kinds())
        );
    }
}

#[test]
fn added_cells_have_their_room_and_fill_their_region() {
    for (dimensions, spread) in [(2, 0.0), (2, 0.3), (3, 0.0), (3, 0.3)] {
        let (radius, size) = (if dimensions == 2 { 150.0 } else { 60.0 }, 12.0);
        let add = json!({"at": 0, "add": {"type": 1, "fill": {"shape": "disc", "radius": radius}}});
        let cells = mixture(
            dimensions,
            &[(3, 40.0, 0.2), (0, size, spread)],
            json!({"events": [add, add]}),
        );
        let placed = run(&cells, 0.0);
        assert!(tightest(&placed) > 0.99, "{}", tightest(&placed));
        assert!(
            placed.points()[3..]
                .iter()
                .all(|&at| distance(at, [0.0; 3]) <= radius)
        );
        let filled: f64 = placed
            .diameters()
            .iter()
            .map(|it| (it / 2.0 / radius).powi(dimensions as i32))
            .sum();
        assert!(
            filled > [0.68, 0.45][dimensions - 2],
            "{dimensions} {spread}: {filled}"
        );
        assert_eq!(placed.diameters(), run(&placed.state(), 0.0).diameters());
    }
}

#[test]
fn mixtures_up_to_the_limit_run_downhill_and_with_noise() {
    for (dimensions, types) in [2, 3]
        .into_iter()
        .flat_map(|it| MIXTURES.map(|types| (it, types)))
    {
        let mut simulation = Simulation::new(&mixture(dimensions, types, json!({}))).unwrap();
        let mut energy = f64::INFINITY;
        for _ in 0..4 {
            simulation.advance(200.0).unwrap();
            assert!(
                simulation.summary().energy <= energy,
                "{dimensions} {types:?}"
            );
            energy = simulation.summary().energy;
        }
        let noisy = run(&mixture(dimensions, types, json!({"noise": 0.005})), 600.0);
        assert!(
            noisy.summary().overlapping < 8,
            "{dimensions} {types:?}: {}",
            noisy.summary().overlapping
        );
    }
}

#[test]
fn a_size_past_its_limits_is_refused_by_its_name() {
    let refused = |types: Value, events: Value| match Scenario::from_json(
        &json!({"types": types, "events": events}).to_string(),
    ) {
        Err(Error::Field { field, .. }) => Some(field),
        other => other.map(|_| None).unwrap(),
    };
    let two = |first: Value, second: Value| {
        json!([
            with(json!({"name": "a", "count": 5}), first),
            with(json!({"name": "b", "count": 5}), second)
        ])
    };
    let sized = |a: f64, b: f64| {
        refused(
            two(json!({"diameter": a}), json!({"diameter": b})),
            json!([]),
        )
    };
    assert_eq!([sized(3.0, 60.0), sized(1.1, 22.0)], [None, None]);
    for (a, b, p) in [
        (3.0, 61.0, 1),
        (61.0, 3.0, 0),
        (0.0, 20.0, 0),
        (20.0, -4.0, 1),
        (500.0, 500.0, 0),
    ] {
        assert_eq!(sized(a, b), Some(format!("types[{p}].diameter")));
    }
    for spread in [-0.1, 0.51, 20.0] {
        let field = refused(
            two(json!({}), json!({"diameter_spread": spread})),
            json!([]),
        );
        assert_eq!(field.unwrap(), "types[1].diameter_spread");
    }
    let later = json!([{"at": 5, "set": {"types": [{}, {"diameter": 100}]}}]);
    assert_eq!(
        refused(two(json!({"diameter": 4}), json!({})), later).unwrap(),
        "events[0].set.types[1].diameter"
    );
}
