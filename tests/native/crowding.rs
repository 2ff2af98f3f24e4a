//! Death under crowding, against closed forms and with the rest of a run.

use std::f64::consts::TAU;

use cellsort::{Scenario, Simulation};
use serde_json::{Value, json};

use crate::{
    common::run,
    support::{Scratch, cells_at, fixture, scenario, with},
};

const GROUPS: usize = 600;
const LIFETIME: f64 = 5000.0;

fn crowding(max_contacts: u32) -> Value {
    json!({"crowding": {"max_contacts": max_contacts, "lifetime": LIFETIME}})
}

/// Cells with these `behaviours`, each touched by so many `neighbours` that never die. None pushes or pulls.
fn rosettes(neighbours: usize, behaviours: Value, fields: Value) -> Scenario {
    let (mut x, mut y, mut kinds) = (Vec::new(), Vec::new(), Vec::new());
    for (group, k) in (0..GROUPS).flat_map(|group| (0..=neighbours).map(move |k| (group, k))) {
        let (distance, angle) = (if k == 0 { 0.0 } else { 22.0 }, TAU * k as f64 / 6.0);
        x.push(200.0 * (group % 25) as f64 + distance * angle.cos());
        y.push(200.0 * (group / 25) as f64 + distance * angle.sin());
        kinds.push(u8::from(k > 0));
    }
    let centre = with(json!({"name": "centre", "count": GROUPS}), behaviours);
    let all = json!({
        "types": [centre, {"name": "petal", "count": GROUPS * neighbours}], "adhesion": [[0, 0], [0, 0]],
        "start": {"shape": "cells", "x": x, "y": y, "type": kinds},
    });
    scenario(with(all, fields))
}

/// Within four standard errors of the binomial distribution, which is exactly if all are to survive.
fn assert_survivors(scenario: &Scenario, seconds: f64, hazard: f64) {
    let counts = run(scenario, seconds).summary().counts;
    let (share, groups) = ((-hazard).exp(), GROUPS as f64);
    let error = (groups * share * (1.0 - share)).sqrt();
    assert!(
        (counts[0] as f64 - groups * share).abs() <= 4.0 * error,
        "{counts:?}, at a hazard of {hazard}"
    );
    assert_eq!(counts[1], scenario.types[1].count);
}

#[test]
fn only_a_cell_with_more_contacts_than_its_limit_dies_and_at_the_given_rate() {
    for limit in [0, 2, 5, 6] {
        for neighbours in 0..=6 {
            let hazard = if neighbours > limit { 1.0 } else { 0.0 };
            assert_survivors(
                &rosettes(neighbours as usize, crowding(limit), json!({})),
                LIFETIME,
                hazard,
            );
        }
    }
}

#[test]
fn it_adds_to_death_and_ends_when_the_crowd_has_gone_or_it_is_switched_off() {
    let mortal = with(crowding(2), json!({"lifetime": LIFETIME}));
    assert_survivors(&rosettes(3, mortal, json!({})), LIFETIME / 2.0, 1.0);
    for change in [
        json!(null),
        json!({"max_contacts": 3}),
        json!({"lifetime": 1e9}),
    ] {
        let events =
            json!({"events": [{"at": LIFETIME / 2.0, "set": {"types": [{"crowding": change}]}}]});
        assert_survivors(&rosettes(3, crowding(2), events), 3.0 * LIFETIME, 0.5);
    }
}

#[test]
fn a_wall_counts_as_two_contacts() {
    for (limit, survivors) in [(1, 0), (2, 1)] {
        let kind = with(json!({"name": "cell", "count": 1}), crowding(limit));
        let fields = json!({"types": [kind], "dish": {"shape": "disc", "radius": 100}});
        assert_eq!(
            run(&cells_at(&[[89.0, 0.0]], fields), 30.0 * LIFETIME)
                .ids()
                .len(),
            survivors
        );
    }
}

#[test]
fn a_tissue_settles_once_no_cell_is_crowded_and_not_before() {
    let kind = with(json!({"name": "cell", "count": 60}), crowding(4));
    let packed = scenario(
        json!({"types": [kind], "adhesion": [[0]], "start": {"shape": "lattice", "spacing": 21}}),
    );
    let mut simulation = Simulation::new(&packed).unwrap();
    assert!(!simulation.summary().settled);
    assert!(simulation.settle().unwrap() && simulation.summary().settled);
    let cells = simulation.positions();
    let contacts = |a: &[f64; 2]| {
        cells
            .iter()
            .filter(|b| (a[0] - b[0]).hypot(a[1] - b[1]) < 25.0)
            .count()
            - 1
    };
    assert_eq!(cells.iter().map(contacts).max(), Some(4));
    let time = simulation.time();
    assert!(time < 20.0 * LIFETIME);
    assert!(simulation.settle().unwrap() && simulation.time() == time);
}

#[test]
fn a_run_in_slices_or_in_legs_loses_the_same_cells() {
    let rosettes = rosettes(4, crowding(3), json!({}));
    let (mut sliced, mut leg) = (run(&rosettes, 0.0), run(&rosettes, 0.0));
    for _ in 0..37 {
        sliced.advance(100.0).unwrap();
        leg = run(&Scenario::from_json(&leg.state().to_json()).unwrap(), 100.0);
    }
    let whole = run(&rosettes, 3700.0);
    assert!(whole.ids().len() < rosettes.types.iter().map(|kind| kind.count).sum());
    assert_eq!((sliced.ids(), leg.ids()), (whole.ids(), whole.ids()));
}

#[test]
fn the_type_that_bears_more_crowding_takes_over_a_dish() {
    let contest = Scenario::from_json(&fixture("crowding-v3.json")).unwrap();
    let counts = run(&contest, 12.0 * 3600.0).summary().counts;
    assert!(counts[0] > 100 && counts[1] == 0, "{counts:?}");
}

#[test]
fn it_is_swept_and_checked_and_no_deck_leaves_it_out() {
    let scratch = Scratch::new();
    let base = |behaviours| {
        let kind = with(json!({"name": "cell", "count": 7}), behaviours);
        json!({"types": [kind], "adhesion": [[0]], "start": {"shape": "lattice", "spacing": 21}})
    };
    let axes = json!([{"field": "types[0].crowding.max_contacts", "values": [5, 6]}]);
    let sweep = json!({"version": 1, "base": base(crowding(5)), "until": "2d", "axes": axes});
    scratch.write("sweep.json", sweep.to_string());
    // A file has its rows in order. On standard output they come as the runs finish.
    scratch.output("sweep sweep.json --out rows.csv");
    let table = scratch.read("rows.csv");
    let rows: Vec<Vec<_>> = table.lines().map(|row| row.split(',').collect()).collect();
    let cells = rows[0].iter().position(|&name| name == "cells").unwrap();
    assert_eq!([rows[1][cells], rows[2][cells]], ["6", "7"]);

    for (behaviours, command, message) in [
        (
            crowding(5),
            "lammps it.json --until 1h --out deck",
            "cannot carry `types[0].crowding`",
        ),
        (
            crowding(101),
            "stability it.json",
            "`types[0].crowding.max_contacts`: must be from 0 to 100",
        ),
        (
            json!({"crowding": {"lifetime": 9}}),
            "stability it.json",
            "needs a `max_contacts`, and a `lifetime` in seconds",
        ),
    ] {
        scratch.write("it.json", base(behaviours).to_string());
        scratch.refuses(command, message);
    }
}
