//! A run that is saved and continued, in legs of any length, is that run.

use std::collections::BTreeMap;

use cellsort::{Scenario, Simulation};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::{
    common::{mean_square_move, run},
    support::{Scratch, case, fixture, free_cells, mean_and_deviation, scenario, seeded, with},
};

/// The end of a run whose every leg starts from the JSON that the one before it saved.
fn in_legs(start: &Scenario, legs: impl IntoIterator<Item = f64>) -> Simulation {
    let next = |state, leg| Scenario::from_json(&run(&state, leg).state().to_json()).unwrap();
    run(&legs.into_iter().fold(start.clone(), next), 0.0)
}

fn column(simulation: &Simulation, name: &str) -> Vec<f64> {
    let list = json!(simulation.state())["start"][name].take();
    serde_json::from_value(list).unwrap_or_default()
}

/// Lengths from 1 s to 3 h, in whole milliseconds, that add up to `total`.
fn legs(total: f64) -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(0.0..1.0f64, 60).prop_map(move |powers| {
        let (mut legs, mut left) = (Vec::new(), 1e3 * total);
        for power in powers.into_iter().chain([f64::INFINITY]) {
            let leg = (1e3 * 10_800f64.powf(power)).round().min(left);
            left -= leg;
            legs.extend((leg > 0.0).then_some(leg / 1e3));
        }
        legs
    })
}

/// Every behaviour and every kind of event. Packed cells also stick, crowd each other and press on the wall.
fn lively(seed: u64, is_packed: bool) -> Value {
    let mut fields: Value = serde_json::from_str(&fixture("behaviours-v2.json")).unwrap();
    let more = json!([
        {"at": 700.25, "move": {"id": 3, "to": [10, 0], "hold": true}},
        {"at": 3000, "add": {"type": 1, "fill": {"shape": "disc", "centre": [0, 100], "radius": 0}}},
        {"at": 5000, "move": {"id": 101, "to": [-30, 5]}},
        {"at": 6000, "set": {"noise": 0.01, "types": [{"lifetime": 50_000}, {"division": {"cycle": 15_000}}]}},
    ]);
    (fields["events"].as_array_mut().unwrap()).extend(more.as_array().unwrap().clone());
    fields["seed"] = seed.into();
    if !is_packed {
        fields["types"][1]["division"] = json!({"cycle": 7200});
        fields["dish"]["radius"] = 1e5.into();
        // No cell is near the edge of the cut, where its path would decide its fate.
        fields["events"][2]["remove"]["size"] = json!([4000, 4000]);
        fields["events"][3]["set"]["dish"]["size"] = json!([3e5, 3e5]);
        fields["adhesion"] = json!([[0, 0], [0, 0]]);
    }
    fields
}

/// The number of cells, their mean age, and the mean square displacement of those that were there at the `start`.
fn statistics(start: &Simulation, end: &Simulation) -> [f64; 3] {
    let first: BTreeMap<_, _> = start.ids().iter().zip(start.positions()).collect();
    let pairs = end.ids().iter().zip(end.positions());
    let (from, to): (Vec<_>, Vec<_>) = pairs
        .filter_map(|(id, &at)| Some((**first.get(id)?, at)))
        .unzip();
    let age = mean_and_deviation(&column(end, "age"))[0];
    [end.ids().len() as f64, age, mean_square_move(&from, &to)]
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn the_same_cells_are_born_and_die_in_legs_as_in_one_run(seed in 0..1000u64, legs in legs(18_000.0)) {
        let start = scenario(lively(seed, false));
        let (whole, split) = (run(&start, 18_000.0), in_legs(&start, legs));
        prop_assert_eq!((split.elapsed(), split.time()), (18_000.0, 0.0));
        prop_assert_eq!(split.ids(), whole.ids());
        prop_assert!(whole.ids().last() > Some(&150));
        for name in ["type", "parent", "age", "cycle", "hazard"] {
            let [own, expected] = [&split, &whole].map(|run| column(run, name));
            prop_assert!(own.len() == whole.ids().len());
            prop_assert!(own.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{name}");
        }
    }

    /// Each end of a leg builds a new solver, as an event does, and must do no more than that.
    #[test]
    fn the_end_of_a_leg_is_an_event_that_changes_nothing(seed in 0..1000u64, legs in legs(7000.0)) {
        let mut fields = lively(seed, false);
        let split = in_legs(&scenario(fields.clone()), legs.clone());
        let mut time = 0.0;
        for leg in legs {
            time = (1e3 * (time + leg)).round() / 1e3;
            fields["events"].as_array_mut().unwrap().push(json!({"at": time, "set": {"s": 1}}));
        }
        let whole = run(&scenario(fields), 7000.0);
        let error = mean_square_move(split.positions(), whole.positions()).sqrt();
        prop_assert!(error < 0.05, "{error} µm");
    }
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn a_tissue_in_legs_has_the_statistics_of_one_run(splits in prop::collection::vec(legs(10_800.0), 16)) {
        let mut samples = [Vec::new(), Vec::new()];
        for (seed, legs) in (0..).zip(splits) {
            let start = scenario(lively(seed, true));
            samples[0].push(statistics(&run(&start, 0.0), &run(&start, 10_800.0)));
            samples[1].push(statistics(&run(&start, 0.0), &in_legs(&start, legs)));
        }
        for (k, name) in ["count", "age", "displacement"].into_iter().enumerate() {
            let [[whole, scatter], [split, _]] = (samples.each_ref())
                .map(|runs| mean_and_deviation(&runs.iter().map(|run| run[k]).collect::<Vec<_>>()));
            println!("{name}: {whole:.3} ± {scatter:.3} in one run, {split:.3} in legs");
            // Three standard errors of the difference of two means of 16.
            prop_assert!((split - whole).abs() < 3.0 * scatter / 8f64.sqrt(), "{name}");
        }
    }
}

#[test]
fn free_cells_spread_and_crawl_by_the_closed_forms_in_legs_shorter_than_a_step() {
    let crawling = |t: f64| 2.0 * (0.02 * 60.0f64).powi(2) * (t / 60.0 - 1.0 + (-t / 60.0).exp());
    let motility = json!({"motility": {"speed": 0.02, "persistence": 60}});
    for (behaviours, noise, expected) in [
        (json!({}), 0.5, 4.0 * 0.5 * 300.0),
        (motility, 0.0, crawling(300.0)),
    ] {
        let start = free_cells(2000, behaviours, json!({"noise": noise}));
        let end = in_legs(&start, [1.0; 300]);
        let spread = mean_square_move(run(&start, 0.0).positions(), end.positions());
        // Three standard errors.
        assert!((spread / expected - 1.0).abs() < 0.07, "{spread}");
    }
}

#[test]
fn cells_die_and_divide_at_their_rates_in_legs_shorter_than_a_tick() {
    let survivors = 400.0 * (-86_400.0 / 400_000.0f64).exp();
    for (name, leg, count, expected, scatter) in [
        ("legs-death.json", 1800.0, 48, survivors, 7.9),
        (
            "legs-division.json",
            300.0,
            60,
            500.0 * 2f64.powf(0.25),
            8.8,
        ),
    ] {
        let end = in_legs(&case(name), vec![leg; count]);
        assert_eq!(end.ids(), run(&case(name), leg * count as f64).ids());
        assert!((end.ids().len() as f64 - expected).abs() < 3.0 * scatter);
    }
}

#[test]
fn a_leg_in_which_nothing_happened_does_not_repeat_its_random_numbers() {
    let mut start = case("legs-immortal.json");
    let survivors = (0..200).map(|seed| {
        start.seed = seed;
        in_legs(&start, [14_400.0; 25]).ids().len()
    });
    // Each of 1,000 cells lives with the chance exp(−5): 6.7 ± 2.6 do.
    assert!((1..=15).contains(&survivors.sum::<usize>()));
}

#[test]
fn headings_turn_in_legs_shorter_than_the_time_between_two_turns() {
    let start = case("legs-crawl.json");
    let end = in_legs(&start, [30.0; 120]);
    let spread = mean_square_move(run(&start, 0.0).positions(), end.positions());
    let expected = 2.0 * (0.02 * 600.0f64).powi(2) * (5.0 + (-6.0f64).exp());
    assert!((spread / expected - 1.0).abs() < 0.08, "{spread}");
}

#[test]
fn ids_go_on_and_none_is_given_twice() {
    assert_eq!(in_legs(&case("legs-ids.json"), [60.0; 2]).ids(), [1, 2]);
    let dot = |x: u32| json!({"shape": "disc", "centre": [x, 0], "radius": 0});
    let events = json!([
        {"at": 1, "add": {"type": 0, "fill": dot(900)}}, {"at": 2, "remove": dot(900)},
        {"at": 4, "add": {"type": 0, "fill": dot(900)}}, {"at": 5, "move": {"id": 2, "to": [70, 0]}},
        {"at": 6, "move": {"id": 77, "to": [0, 0]}},
    ]);
    let end = in_legs(
        &free_cells(1, json!({}), json!({"events": events})),
        [1.0; 7],
    );
    assert_eq!((end.ids(), end.positions()[1]), (&[0, 2][..], [70.0, 0.0]));
}

#[test]
fn another_seed_gives_a_state_another_future() {
    let scratch = Scratch::new();
    scratch.output("run complete-sorting --until 1min --seed 7 --out state.json");
    let mut seeded = Scenario::preset("complete-sorting").unwrap();
    seeded.seed = 7;
    let state = Scenario::from_json(&scratch.read("state.json")).unwrap();
    assert_eq!(state, run(&seeded, 60.0).state());
    let [own, same, other] = ["", "--seed 7", "--seed 8"]
        .map(|seed| scratch.json(&format!("run state.json --until 2min {seed}")));
    assert!(own == same && own["energy"] != other["energy"]);
    assert_eq!(
        (&own["time"], &own["elapsed"]),
        (&json!(120.0), &json!(180.0))
    );
    for seed in ["-1", "1.5", "9007199254740992"] {
        scratch.refuses(&format!("run sorting --until 1s --seed {seed}"), "--seed");
    }
}

#[test]
fn a_damaged_state_is_refused_by_the_field_at_fault() {
    let state = json!(run(&scenario(lively(1, true)), 4000.5).state());
    let count = state["start"]["x"].as_array().unwrap().len();
    for (fields, message) in [
        (json!({"id": [0]}), "`start.id`: has 1 entries"),
        (json!({"id": vec![4; count]}), "`start.id[1]`"),
        (json!({"parent": vec![-2; count]}), "`start.parent[0]`"),
        (json!({"cycle": vec![0; count]}), "`start.cycle[0]`"),
        (json!({"hazard": vec![-1; count]}), "`start.hazard[0]`"),
        (json!({"y": [0]}), "`start.y` has 1 entries"),
        (json!({"run": {"elapsed": -1}}), "`start.run.elapsed`"),
        (json!({"run": {"kick": [1, 2]}}), "`start.run.kicks`"),
        (json!({"run": {"ticks": u64::MAX}}), "`start.run.ticks`"),
        (json!({"run": {"stream": "xyz"}}), "`start.run.stream`"),
    ] {
        let start = with(state["start"].clone(), fields);
        let text = with(state.clone(), json!({"start": start})).to_string();
        let error = Scenario::from_json(&text).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
