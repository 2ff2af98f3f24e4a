//! Timed events, through the public API and the command.

use cellsort::{Scenario, Simulation};
use serde_json::{Value, json};

use crate::{
    common::{mean_square_move, median_distance, run},
    support::{Scratch, cells_at, fixture, scenario},
};

/// Cells in a row, out of each other's reach.
fn apart(events: Value) -> Scenario {
    let row = [0.0, 100.0, 200.0, 300.0].map(|x| [x, 0.0]);
    cells_at(&row, json!({"events": events}))
}

#[test]
fn events_are_sorted_and_those_at_one_time_keep_their_order() {
    let scenario = apart(json!([
        {"at": 20, "move": {"id": 0, "to": [500, 0]}},
        {"at": 10, "move": {"id": 3, "to": [150, 90]}},
        {"at": 10, "remove": {"shape": "box", "centre": [150, 0], "size": [100, 200]}},
    ]));
    let written: Value = serde_json::from_str(&scenario.to_json()).unwrap();
    assert_eq!(
        (&written["version"], &written["events"][2]["at"]),
        (&json!(3), &json!(20.0))
    );
    assert_eq!(run(&scenario, 9.999).ids(), [0, 1, 2, 3]);
    // Two lie on the very edge, and one has just been moved inside.
    assert_eq!(run(&scenario, 10.0).ids(), [0]);
    assert_eq!(run(&scenario, 20.0).positions(), [[500.0, 0.0]]);
}

#[test]
fn a_force_changes_at_the_very_time_of_its_event() {
    // Without adhesion, the overlap of two cells decays at the rate 4 m Fr / dr.
    let events = json!([{"at": 12.345, "set": {"repulsion": 20}}]);
    let pair = cells_at(
        &[[0.0; 2], [12.0, 0.0]],
        json!({"adhesion": [[0]], "events": events}),
    );
    let overlap = 8.0 * (-4.0 * 0.0018 / 20.0 * (100.0 * 12.345 + 20.0 * (60.0 - 12.345f64))).exp();
    let found = 20.0 - run(&pair, 60.0).summary().d_min.unwrap();
    assert!((found - overlap).abs() < 0.005, "{found} against {overlap}");
}

#[test]
fn added_cells_fill_the_free_room_and_get_new_ids() {
    let fill = json!({"shape": "disc", "centre": [100, 0], "radius": 22});
    let simulation = run(
        &apart(json!([
            {"at": 1, "remove": {"shape": "disc", "centre": [300, 0], "radius": 1}},
            {"at": 1, "add": {"type": 0, "fill": fill}},
            {"at": 1, "add": {"type": 0, "fill": fill}},
        ])),
        1.0,
    );
    // A ring of six around the cell that was there, once.
    assert_eq!(simulation.ids(), [0, 1, 2, 4, 5, 6, 7, 8, 9]);
    let summary = simulation.summary();
    assert!((summary.d_min.unwrap() - 21.0).abs() < 1e-9);
    assert_eq!((summary.counts, summary.contacts), (vec![9], 12));
}

#[test]
fn a_held_cell_stays_until_the_next_move() {
    for noise in [0.0, 0.05] {
        let scenario = scenario(json!({"noise": noise, "events": [
            {"at": 0, "move": {"id": 7, "to": [3, 4], "hold": true}},
            {"at": 50, "remove": {"shape": "box", "centre": [-500, 0], "size": [900, 2000]}},
            {"at": 100, "move": {"id": 7, "to": [3, 4]}},
        ]}));
        let place = |time| {
            let simulation = run(&scenario, time);
            simulation.positions()[simulation.ids().binary_search(&7).unwrap()]
        };
        assert_eq!((place(40.0), place(99.0)), ([3.0, 4.0], [3.0, 4.0]));
        assert_ne!(place(101.0), [3.0, 4.0]);
    }
}

#[test]
fn free_cells_spread_alike_however_often_the_run_is_changed() {
    for gap in [0.2, 3.0, 40.0] {
        let events: Vec<_> = (1..100)
            .map(|k| json!({"at": 600.0 + gap * f64::from(k), "set": {"s": 1}}))
            .collect();
        let mut free = json!({"types": [{"name": "free", "count": 2000}], "adhesion": [[0]], "noise": 0.05,
            "start": {"shape": "lattice", "spacing": 5000}});
        let end = 600.0 + 100.0 * gap;
        let (start, unbroken) = (
            run(&scenario(free.clone()), 0.0),
            run(&scenario(free.clone()), end),
        );
        free["events"] = events.into();
        let changed = run(&scenario(free), end);
        let spread = mean_square_move(start.positions(), changed.positions());
        // Three standard errors.
        assert!(
            (spread / (4.0 * 0.05 * end) - 1.0).abs() < 0.07,
            "{gap}: {spread}"
        );
        // Each of some 200 steps rounds a move of a few µm to single precision.
        let apart = median_distance(unbroken.positions(), changed.positions());
        assert!(apart < 1e-5, "{gap}: {apart}");
    }
}

#[test]
fn a_run_without_cells_goes_on_and_can_be_saved_and_refilled() {
    let everywhere = json!({"at": 10, "remove": {"shape": "disc", "radius": 1e12}});
    let one = json!({"at": 100, "add": {"type": 1, "fill": {"shape": "disc", "radius": 0}}});
    for noise in [0.0, 0.05] {
        let mut simulation = run(
            &scenario(json!({"noise": noise, "events": [everywhere, one]})),
            50.0,
        );
        let summary = json!(simulation.summary());
        assert_eq!(
            (&summary["cells"], &summary["energy"], &summary["size"]),
            (&json!(0), &json!(0.0), &Value::Null)
        );
        let state = Scenario::from_json(&simulation.state().to_json()).unwrap();
        assert!(state.stability().unwrap().h_stable);
        assert_eq!(run(&state, 50.0).kinds(), [1]);
        simulation.advance(500.0).unwrap();
        assert_eq!(simulation.ids(), [800]);
    }
    let mut emptied = run(&scenario(json!({"events": [everywhere]})), 0.0);
    assert_eq!((emptied.settle(), emptied.time()), (Ok(true), 10.0));
}

#[test]
fn a_saved_state_carries_the_events_that_are_left() {
    let scenario = Scenario::from_json(&fixture("events-v2.json")).unwrap();
    let whole = run(&scenario, 3600.0);
    for cut in [0.0, 800.0, 1200.0, 1500.0, 1700.0, 3300.0] {
        let state = Scenario::from_json(&run(&scenario, cut).state().to_json()).unwrap();
        let rest = run(&state, 3600.0 - cut);
        assert_eq!(rest.kinds(), whole.kinds(), "{cut}");
        assert!(
            median_distance(rest.positions(), whole.positions()) < 0.02,
            "{cut}"
        );
    }
}

#[test]
fn equilibrium_comes_after_the_last_event() {
    let events = json!([{"at": 3e6, "move": {"id": 1, "to": [40, 0]}}]);
    let mut simulation = Simulation::new(&apart(events)).unwrap();
    assert_eq!(simulation.settle(), Ok(true));
    assert!(simulation.time() > 3e6 && simulation.summary().d_min < Some(20.5));
}

#[test]
fn too_many_events_or_added_cells_are_refused() {
    let events = vec![json!({"at": 1, "set": {"s": 1}}); 100_001];
    let error = Scenario::from_json(&json!({"events": events}).to_string()).unwrap_err();
    assert!(error.to_string().contains("at most 100000"), "{error}");

    let fill = |x: f64| json!({"at": 1, "add": {"type": 0, "fill": {"shape": "box", "centre": [x, 0], "size": [2e4, 2e4]}}});
    let mut simulation = Simulation::new(&apart(json!([fill(1e5), fill(2e5)]))).unwrap();
    let error = simulation.advance(2.0).unwrap_err().to_string();
    assert!(
        error.starts_with("`events[1].add`: these cells would"),
        "{error}"
    );
    assert_eq!(simulation.time(), 1.0);
}

#[test]
fn a_sweep_varies_the_event_that_it_names_though_the_list_is_out_of_order() {
    let scratch = Scratch::new();
    let mut base: Value = serde_json::from_str(&apart(json!([])).to_json()).unwrap();
    base["events"] = json!([
        {"at": 50, "remove": {"shape": "disc", "radius": 1}},
        {"at": 5, "set": {"s": 1}},
    ]);
    let axes = json!([
        {"field": "events[0].at", "values": [1, 200]},
        {"field": "events[0].remove.radius", "values": [1, 150]},
    ]);
    scratch.write(
        "sweep.json",
        json!({"version": 1, "base": base, "until": "100s", "axes": axes}).to_string(),
    );
    scratch.output("sweep sweep.json --out rows.csv");
    let rows = scratch.read("rows.csv");
    let column = rows.split(',').position(|name| name == "cells").unwrap();
    let cells: Vec<_> = rows
        .lines()
        .filter_map(|row| row.split(',').nth(column))
        .collect();
    assert_eq!(cells, ["cells", "3", "2", "4", "4"]);
}

#[test]
fn a_deck_is_refused_for_events_and_a_link_gives_its_own_time() {
    let scratch = Scratch::new();
    scratch.refuses(
        "lammps knock-down --until 1h --out deck",
        "cannot carry `events`",
    );
    assert!(!scratch.path("deck").exists());
    let link = "https://example.org/#preset=fusion&until=90.5";
    assert_eq!(scratch.json(&format!("run {link}"))["time"], 90.5);
    assert_eq!(
        scratch.json(&format!("run {link} --until 1min"))["time"],
        60.0
    );
    scratch.refuses("run fusion", "--until");
}
