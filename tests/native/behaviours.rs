//! Taxis, crawling and the wall, against closed forms and an independent solution.

use std::fs;

use cellsort::{Scenario, Simulation, Start};
use proptest::{prelude::*, sample::select};
use serde_json::{Value, json};

use crate::{
    common::{EIGHT_HOURS, columns, mean_square_move, median_distance, run},
    support::{cells_at, centroid, free_cells, scenario, seeded},
};

fn ramp(gradient: [f64; 2]) -> Value {
    json!({"name": "food", "shape": "ramp", "gradient": gradient})
}

/// Cells that feel no other cell, nor the push of a wall.
fn ghosts(count: usize, behaviours: Value, mut fields: Value) -> Scenario {
    fields["repulsion"] = 1e-6.into();
    fields["reach"] = 21.into();
    free_cells(count, behaviours, fields)
}

/// Checks that uniform values from 0 to 1 could have given these `shares`: Kolmogorov and Smirnov's test,
/// at a level of 0.1%.
fn assert_uniform(mut shares: Vec<f64>, case: &str) {
    shares.sort_by(f64::total_cmp);
    let count = shares.len() as f64;
    let gaps = (0..)
        .zip(shares)
        .map(|(k, share)| (share - (f64::from(k) + 0.5) / count).abs());
    let distance = gaps.fold(0.0, f64::max);
    assert!(distance < 1.95 / count.sqrt(), "{case}: {distance}");
}

#[test]
fn a_lone_cell_drifts_at_its_sensitivity_times_the_gradient_whatever_its_mass() {
    for (sensitivity, mass) in [(0.8, 0.0018), (-3.0, 0.0018), (0.8, 1.0)] {
        let fields = json!({"cues": [ramp([0.002, -0.001])], "mass": mass});
        let lone = free_cells(1, json!({"taxis": {"food": sensitivity}}), fields);
        let expected = [0.002, -0.001].map(|slope| sensitivity * slope * EIGHT_HOURS);
        assert!(median_distance(run(&lone, EIGHT_HOURS).positions(), &[expected]) < 1e-4);
    }
}

#[test]
fn a_lone_cell_climbs_a_spot_in_the_time_that_its_slope_gives() {
    for width in [5.0, 90.0] {
        let spot =
            json!({"name": "scent", "shape": "spot", "centre": [2.0 * width, 0], "width": width});
        let lone = free_cells(1, json!({"taxis": {"scent": 0.5}}), json!({"cues": [spot]}));
        // The midpoint rule for ∫ dr / speed, from two widths away to half a width.
        let slowness = |z: f64| width * width / 0.5 * (z * z / 2.0).exp() / z;
        let points = (0..1500).map(|k| 0.5 + (f64::from(k) + 0.5) / 1000.0);
        let end = run(&lone, points.map(slowness).sum::<f64>() / 1000.0);
        assert!(median_distance(end.positions(), &[[1.5 * width, 0.0]]) < 0.05);
    }
}

#[test]
fn a_cohesive_group_moves_at_the_share_of_its_responders() {
    for (leaders, noise) in [(5, 0.0), (20, 0.0), (60, 0.0), (20, 0.001)] {
        let group = scenario(json!({
            "types": [{"name": "leader", "count": leaders, "taxis": {"food": 1}}, {"name": "follower", "count": 100 - leaders}],
            "adhesion": [[2, 2], [2, 2]], "cues": [ramp([0.004, 0.0])], "noise": noise,
            "start": {"shape": "lattice", "spacing": 19},
        }));
        let (start, end) = (run(&group, 0.0), run(&group, EIGHT_HOURS));
        let expected = f64::from(leaders) / 100.0 * 0.004 * EIGHT_HOURS;
        let gone = centroid(&end)[0] - centroid(&start)[0];
        // With noise, three standard deviations of the centroid's own diffusion.
        let allowed = 0.001 + 3.0 * (2.0 * noise * EIGHT_HOURS / 100.0f64).sqrt();
        assert!((gone - expected).abs() < allowed, "{leaders}: {gone}");
        assert!(end.summary().d_max < start.summary().d_max.map(|size| size + 20.0));
    }
}

#[test]
fn taxis_and_walls_with_pair_forces_agree_with_an_independent_solution() {
    for name in ["taxis-240", "round-dish-120", "square-dish-120"] {
        let read = |end: &str| fs::read_to_string(format!("tests/reference/{name}.{end}")).unwrap();
        let ours = run(&Scenario::from_json(&read("json")).unwrap(), EIGHT_HOURS);
        let error = median_distance(ours.positions(), &columns(&read("at-28800s.csv")));
        assert!(error < 0.05, "{name}: {error} µm");
    }
}

#[test]
fn free_noisy_cells_settle_about_a_spot_as_boltzmann_says() {
    // Narrower than a cell, just as wide, and wider; and one that repels.
    for (width, sensitivity) in [(10.0, 1.5), (20.0, 1.5), (40.0, 1.0), (20.0, -1.0f64)] {
        let (noise, radius) = (0.5, 2.5 * width);
        let fields = json!({"noise": noise, "cues": [{"name": "scent", "shape": "spot", "width": width}],
            "dish": {"shape": "disc", "radius": radius}, "start": {"shape": "dish"}});
        let mut cells = ghosts(6, json!({"taxis": {"scent": sensitivity}}), fields);
        let mut radii = Vec::new();
        for seed in 0..20 {
            cells.seed = seed;
            let mut simulation = run(&cells, 0.0);
            for _ in 0..25 {
                // Several times as long as the slowest mode takes to relax.
                simulation.advance(0.6 * radius * radius / noise).unwrap();
                radii.extend(simulation.positions().iter().map(|[x, y]| x.hypot(*y)));
            }
        }
        let cue = |r: f64| (-r * r / (2.0 * width * width)).exp();
        let within = |r: f64| {
            let rings = (0..200).map(|k| r * (f64::from(k) + 0.5) / 200.0);
            r * rings
                .map(|r| r * (sensitivity * cue(r) / noise).exp())
                .sum::<f64>()
        };
        // Reflection shifts these cells, which the wall does not push, within two steps of it.
        let clear = radius - 4.0;
        radii.retain(|&r| r < clear);
        let shares = radii.into_iter().map(|r| within(r) / within(clear));
        assert_uniform(shares.collect(), &format!("{width}, {sensitivity}"));
    }
}

#[test]
fn crawling_cells_spread_as_a_persistent_random_walk() {
    let nudges: Vec<_> = (1..100)
        .map(|k| json!({"at": 7.3 * f64::from(k), "set": {"s": 1}}))
        .collect();
    for (speed, persistence, noise, events) in [
        (0.01, 900.0, 0.0, vec![]),
        (0.2, 40.0, 0.0, vec![]),
        (0.01, 900.0, 0.05, vec![]),
        (0.02, 300.0, 0.0, nudges),
    ] {
        let motility = json!({"motility": {"speed": speed, "persistence": persistence}});
        let cells = free_cells(4000, motility, json!({"noise": noise, "events": events}));
        let (start, mut simulation) = (run(&cells, 0.0), run(&cells, 0.0));
        for spans in [0.25, 1.0, 4.0, 16.0f64] {
            let time = spans * persistence;
            simulation.advance(time - simulation.time()).unwrap();
            let stride: f64 = speed * persistence;
            let expected =
                2.0 * stride * stride * (spans - 1.0 + (-spans).exp()) + 4.0 * noise * time;
            let found = mean_square_move(start.positions(), simulation.positions());
            // Three standard errors.
            assert!(
                (found / expected - 1.0).abs() < 0.05,
                "{speed}, {spans}: {found}"
            );
        }
    }
}

#[test]
fn a_saved_state_keeps_its_headings() {
    let steady = json!({"motility": {"speed": 0.01, "persistence": 1e9}});
    let mut unbroken = run(&free_cells(50, steady, json!({})), 1000.0);
    let state = Scenario::from_json(&unbroken.state().to_json()).unwrap();
    assert_eq!(run(&state, 0.0).state(), unbroken.state());
    unbroken.advance(1000.0).unwrap();
    // They go 10 µm, and turn by about a thousandth of a radian.
    assert!(median_distance(run(&state, 1000.0).positions(), unbroken.positions()) < 0.02);
}

#[test]
fn free_noisy_cells_fill_a_dish_evenly() {
    let disc = json!({"shape": "disc", "centre": [30, -20], "radius": 100});
    let strip = json!({"shape": "box", "centre": [30, -20], "size": [150, 120]});
    for dish in [disc, strip] {
        let fields = json!({"noise": 0.5, "dish": dish, "start": {"shape": "disc", "radius": 35}});
        let mut cells = ghosts(20, json!({}), fields);
        let (mut first, mut second) = (Vec::new(), Vec::new());
        for seed in 0..100 {
            cells.seed = seed;
            for [x, y] in run(&cells, 24_000.0)
                .positions()
                .iter()
                .map(|[x, y]| [x - 30.0, y + 20.0])
            {
                // Two measures of a place, which are both uniform if the cells are.
                let [a, b] = match dish["shape"].as_str() {
                    Some("disc") => [
                        (x * x + y * y) / 1e4,
                        y.atan2(x) / std::f64::consts::TAU + 0.5,
                    ],
                    _ => [x / 150.0 + 0.5, y / 120.0 + 0.5],
                };
                first.push(a);
                second.push(b);
            }
        }
        assert_uniform(first, &dish.to_string());
        assert_uniform(second, &dish.to_string());
    }
}

#[test]
fn the_wall_is_as_soft_as_a_cell_to_noisy_cells() {
    // So far apart along a channel that they never meet.
    let sites: Vec<_> = (0..4000)
        .map(|k| [f64::from(k - 2000) * 2e3, 0.0])
        .collect();
    let fields = json!({"noise": 0.07, "dish": {"shape": "box", "size": [1e7, 30]}});
    let end = run(&cells_at(&sites, fields), 3000.0);
    // Half of k δ², with k = 2 m Fr / dr, over D.
    let weight = |y: f64| (-0.5 * 0.018 * (y - 5.0).max(0.0).powi(2) / 0.07).exp();
    let within = |y: f64| {
        y * (0..200)
            .map(|k| weight(y * (f64::from(k) + 0.5) / 200.0))
            .sum::<f64>()
    };
    let shares = end
        .positions()
        .iter()
        .map(|[_, y]| within(y.abs()) / within(15.0));
    assert_uniform(shares.collect(), "channel");
}

#[test]
fn a_cell_comes_to_rest_against_the_wall_and_never_beyond_it() {
    for dish in [
        json!({"shape": "disc", "radius": 100}),
        json!({"shape": "box", "size": [200, 50]}),
    ] {
        // The wall gives way by speed / k, with k = 2 m Fr / dr, until the centre meets it.
        for (speed, rest) in [(0.018, 91.0), (0.09, 95.0), (0.2, 100.0), (50.0, 100.0)] {
            let fields = json!({"cues": [ramp([speed, 0.0])], "dish": dish});
            let mut lone = run(&free_cells(1, json!({"taxis": {"food": 1}}), fields), 0.0);
            assert_eq!(lone.settle(), Ok(true), "{speed}");
            let [x, y] = lone.positions()[0];
            assert!(
                (x - rest).abs() < 0.01 && x <= 100.0 && y == 0.0,
                "{speed}: {x}"
            );
        }
    }
}

#[test]
fn a_start_in_the_dish_fills_it_at_any_count() {
    for count in (1..40).chain([400, 3000]) {
        for size in [[900, 900], [20, 60_000], [40_000, 30]] {
            let fields =
                json!({"dish": {"shape": "box", "size": size}, "start": {"shape": "dish"}});
            let summary = run(&free_cells(count, json!({}), fields), 0.0).summary();
            let share = f64::from(size[0] * size[1]) / count as f64;
            assert_eq!(summary.cells, count);
            assert!(
                summary.d_min.is_none_or(|gap| gap > 0.5 * share.sqrt()),
                "{count} in {size:?}"
            );
        }
    }
}

#[test]
fn a_start_outside_the_dish_is_refused() {
    let mut cells = scenario(json!({"dish": {"shape": "disc", "radius": 430}}));
    assert!(Simulation::new(&cells).is_ok());
    cells.start = Start::Lattice { spacing: 30.0 };
    let message = Simulation::new(&cells).unwrap_err().to_string();
    assert!(
        message.starts_with("`start`") && message.contains("outside the `dish`"),
        "{message}"
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Far beyond the ends of the sliders, and with every way of putting a cell somewhere.
    #[test]
    fn nothing_passes_the_wall(
        is_round: bool, repulsion in select(vec![1e-6, 1.0, 100.0, 1000.0]), s in 0.1..=2.0,
        noise in select(vec![0.0, 0.0, 0.05, 50.0]), speed in select(vec![0.0, 0.0, 0.02, 1.0]),
        sensitivity in select(vec![0.0, 5.0, -50.0]), seed in 0..1000u64,
    ) {
        let dish = |half: f64| match is_round {
            true => json!({"shape": "disc", "centre": [1e4, 0.3], "radius": half}),
            false => json!({"shape": "box", "centre": [1e4, 0.3], "size": [2.0 * half, 2.0 * half]}),
        };
        let mut simulation = run(&scenario(json!({
            "types": [{"name": "a", "count": 15, "taxis": {"food": sensitivity}, "division": {"cycle": 400},
                "motility": {"speed": speed, "persistence": 600}}],
            "adhesion": [[1]], "s": s, "repulsion": repulsion, "noise": noise, "seed": seed,
            "cues": [ramp([0.01, 0.003])], "dish": dish(80.0), "start": {"shape": "dish"},
            "events": [
                {"at": 50, "move": {"id": 3, "to": [0, 0], "hold": true}},
                {"at": 100, "add": {"type": 0, "fill": {"shape": "disc", "centre": [10070, 0], "radius": 50}}},
                {"at": 150, "set": {"dish": dish(60.0)}},
            ],
        })), 0.0);
        for _ in 0..40 {
            simulation.advance(7.5).unwrap();
            let half = if simulation.time() < 150.0 { 80.0 } else { 60.0 };
            for [x, y] in simulation.positions().iter().map(|[x, y]| [x - 1e4, y - 0.3]) {
                let reach = if is_round { x.hypot(y) } else { x.abs().max(y.abs()) };
                prop_assert!(reach <= half + 1e-12, "{reach} at {} s", simulation.time());
            }
            prop_assert!(simulation.state().validate().is_ok());
        }
    }
}

#[test]
fn a_run_that_can_never_settle_says_so_at_once() {
    let crawls = json!({"motility": {"speed": 0.01, "persistence": 900}});
    let stop = json!({"events": [{"at": 100, "set": {"types": [{"motility": null}]}}]});
    let start = json!({"events": [{"at": 1e6, "set": {"types": [crawls]}}]});
    for (behaviours, fields, refusal) in [
        (crawls.clone(), json!({}), Some("`types[0].motility`")),
        (crawls, stop, None),
        (json!({}), start, Some("`types[0].motility`")),
        (
            json!({"division": {"cycle": 72000}}),
            json!({}),
            Some("`types[0].division`"),
        ),
        (
            json!({"taxis": {"food": 1}}),
            json!({"cues": [ramp([0.0, 0.01])]}),
            Some("`types[0].taxis`"),
        ),
        (
            json!({"taxis": {"food": 0}}),
            json!({"cues": [ramp([0.0, 0.01])]}),
            None,
        ),
        (json!({"lifetime": 1000}), json!({}), None),
    ] {
        let mut simulation = run(&free_cells(5, behaviours, fields), 0.0);
        match (simulation.settle(), refusal) {
            (Ok(has_settled), None) => assert!(has_settled),
            (Err(error), Some(field)) => {
                assert!(error.to_string().starts_with(field), "{error}");
                assert_eq!(simulation.time(), 0.0);
            }
            (outcome, _) => panic!("{outcome:?}, where {refusal:?} was due"),
        }
    }
}

#[test]
fn the_verdict_is_of_the_pair_forces_and_says_what_the_outlook_leaves_out() {
    let plain = free_cells(50, json!({}), json!({"adhesion": [[1]]}))
        .stability()
        .unwrap();
    let dish = json!({"shape": "disc", "radius": 500});
    for (behaviours, dish, cause) in [
        (json!({}), &dish, Some("a wall")),
        (json!({"taxis": {"food": 1}}), &Value::Null, Some("taxis")),
        (
            json!({"division": {"cycle": 100}}),
            &Value::Null,
            Some("growth"),
        ),
        (
            json!({"taxis": {"food": 1}, "division": {"cycle": 100}}),
            &dish,
            Some("a wall, taxis and growth"),
        ),
        (
            json!({"taxis": {"food": 0}, "lifetime": 100}),
            &Value::Null,
            None,
        ),
    ] {
        let fields = json!({"adhesion": [[1]], "dish": dish, "cues": [ramp([0.01, 0.0])]});
        let stability = free_cells(50, behaviours, fields).stability().unwrap();
        assert_eq!(
            (&stability.pairs, stability.outlook.spacing),
            (&plain.pairs, plain.outlook.spacing)
        );
        assert_eq!(stability.outlook.applies, cause.is_none());
        assert!(
            stability.expectation.contains(cause.unwrap_or("Spaced")),
            "{}",
            stability.expectation
        );
    }
}
