//! Cells in three dimensions: their motion, starts, events and behaviours.

use std::f64::consts::PI;

use cellsort::{Error, Scenario, Simulation};
use serde_json::{Value, json};

use crate::{
    common::{columns, run},
    support::{distance, free_cells, mean_and_deviation, pairs, scenario, with},
};

const HOUR: f64 = 3600.0;
const ORIGIN: [f64; 3] = [0.0; 3];

fn ball(count: usize, fields: Value) -> Scenario {
    let types = [count / 2, count - count / 2].map(|count| json!({"count": count}));
    let all = json!({
        "dimensions": 3, "reach": 40, "adhesion": [[3, 2], [2, 3]], "start": {"shape": "lattice", "spacing": 20},
        "types": [with(types[0].clone(), json!({"name": "a"})), with(types[1].clone(), json!({"name": "b"}))],
    });
    scenario(with(all, fields))
}

fn free(count: usize, behaviours: Value, fields: Value) -> Scenario {
    free_cells(count, behaviours, with(json!({"dimensions": 3}), fields))
}

/// Each cell's move from one run to another.
fn moves(from: &Simulation, to: &Simulation) -> Vec<[f64; 3]> {
    let both = from.points().into_iter().zip(to.points());
    both.map(|(a, b)| [0, 1, 2].map(|k| b[k] - a[k])).collect()
}

/// That the mean of the `values` is within four standard errors of `expected`.
#[track_caller]
fn assert_mean(values: impl Iterator<Item = f64>, expected: f64) {
    let values: Vec<_> = values.collect();
    let [mean, deviation] = mean_and_deviation(&values);
    let error = deviation / (values.len() as f64).sqrt();
    assert!(
        (mean - expected).abs() < 4.0 * error,
        "{mean} ± {error} against {expected}"
    );
}

#[test]
fn a_ball_and_two_sizes_end_where_their_references_do() {
    let read = |name: &str| std::fs::read_to_string(format!("tests/reference/{name}")).unwrap();
    let ball = columns::<3>(&read("ball-400.at-1800s.csv"));
    let sizes = columns::<2>(&read("two-sizes-240.at-14400s.csv"));
    let sizes = sizes.iter().map(|&[x, y]| [x, y, 0.0]).collect();
    for (name, seconds, expected) in [
        ("ball-400", 1800.0, ball),
        ("two-sizes-240", 14_400.0, sizes),
    ] {
        let end = run(
            &Scenario::from_json(&read(&format!("{name}.json"))).unwrap(),
            seconds,
        );
        let mut errors: Vec<_> = (end.points().into_iter().zip(expected))
            .map(|(a, b)| distance(a, b))
            .collect();
        errors.sort_by(f64::total_cmp);
        assert!(errors[errors.len() / 2] < 0.01, "{name}: {errors:?}");
    }
}

#[test]
fn free_cells_spread_as_6dt_and_alike_along_each_axis_in_one_leg_or_many() {
    let cells = free(6000, json!({}), json!({"noise": 0.05}));
    let legs = (0..24).fold(run(&cells, 0.0), |leg, _| run(&leg.state(), HOUR / 12.0));
    for end in [run(&cells, 2.0 * HOUR), legs] {
        let moves = moves(&run(&cells, 0.0), &end);
        assert_mean(
            moves.iter().map(|&by| distance(by, ORIGIN).powi(2)),
            6.0 * 0.05 * 2.0 * HOUR,
        );
        for axis in 0..3 {
            assert_mean(
                moves.iter().map(|by| by[axis] * by[axis]),
                2.0 * 0.05 * 2.0 * HOUR,
            );
            assert_mean(moves.iter().map(|by| by[axis] * by[(axis + 1) % 3]), 0.0);
        }
    }
}

#[test]
fn crawling_cells_spread_by_their_formula_along_each_axis() {
    let (speed, persistence) = (0.01, 900.0);
    let cells = free(
        6000,
        json!({"motility": {"speed": speed, "persistence": persistence}}),
        json!({}),
    );
    let legs = (0..30).fold(run(&cells, 0.0), |leg, _| run(&leg.state(), 90.0));
    for end in [300.0, 900.0, 9000.0]
        .map(|time| run(&cells, time))
        .iter()
        .chain([&legs])
    {
        let age = end.elapsed() / persistence;
        let expected = 2.0 * (speed * persistence).powi(2) * (age - 1.0 + (-age).exp());
        let moves = moves(&run(&cells, 0.0), end);
        for axis in 0..3 {
            assert_mean(moves.iter().map(|by| by[axis] * by[axis]), expected / 3.0);
            assert_mean(moves.iter().map(|by| by[axis]), 0.0);
        }
    }
}

#[test]
fn a_heading_is_forgotten_at_its_rate_wherever_it_points_and_after_any_rest() {
    let count = 3000;
    let along = |axis: usize| {
        Vec::from_iter((0..count).map(|i| 300.0 * f64::from([i % 15, i / 15 % 15, i / 225][axis])))
    };
    let unit = |heading: f64, elevation: f64| {
        [
            elevation.cos() * heading.cos(),
            elevation.cos() * heading.sin(),
            elevation.sin(),
        ]
    };
    for (elevation, rest) in [
        (PI / 2.0, 0.0),
        (-PI / 2.0, 0.0),
        (0.0, 0.0),
        (-0.7, 1500.0),
        (0.3, 1e6),
    ] {
        let start = json!({
            "shape": "cells", "x": along(0), "y": along(1), "z": along(2), "type": vec![0; count as usize],
            "heading": vec![1.0; count as usize], "elevation": vec![elevation; count as usize],
        });
        let cells = free(
            count as usize,
            json!({"motility": {"speed": 0, "persistence": 900}}),
            json!({
                "start": start, "events": [{"at": rest, "set": {"types": [{"motility": {"speed": 0.001}}]}}],
            }),
        );
        let state: Value =
            serde_json::from_str(&run(&cells, rest + 600.0).state().to_json()).unwrap();
        let angle = |name: &str, cell: usize| state["start"][name][cell].as_f64().unwrap();
        let cosines = (0..count as usize).map(|cell| {
            1.0 - distance(
                unit(1.0, elevation),
                unit(angle("heading", cell), angle("elevation", cell)),
            )
            .powi(2)
                / 2.0
        });
        let turned = rest + 600.0 - state["start"]["run"]["since_turn"].as_f64().unwrap();
        assert_mean(cosines, (-turned / 900.0).exp());
    }
}

#[test]
fn a_ramp_moves_a_cell_along_all_three_axes_and_a_spot_gathers_noisy_ones() {
    let ramp =
        json!({"cues": [{"name": "c", "shape": "ramp", "gradient": [0.001, -0.002, 0.003]}]});
    let end = run(&free(1, json!({"taxis": {"c": 2}}), ramp), 1000.0).points()[0];
    assert!(distance(end, [2.0, -4.0, 6.0]) < 1e-4, "{end:?}");

    // Cells too small to meet have the density exp(χ c / D) in their dish.
    let (radius, width, centre) = (30.0, 12.0, [5.0, -10.0, 20.0]);
    let end = run(
        &free(
            1500,
            json!({"taxis": {"c": 3}}),
            json!({
                "diameter": 0.5, "reach": 1, "repulsion": 1e-6, "noise": 1, "start": {"shape": "dish"},
                "cues": [{"name": "c", "shape": "spot", "centre": centre, "width": width}],
                "dish": {"shape": "disc", "centre": centre, "radius": radius}, "types": [{"name": "a", "count": 1500, "taxis": {"c": 3}}],
                "events": [{"at": 0, "set": {"diameter": 8, "reach": 9}}],
            }),
        ),
        600.0,
    );
    let moment = |power: i32| -> f64 {
        let radii = (0..3000).map(|k| (f64::from(k) + 0.5) * radius / 3000.0);
        radii
            .map(|r| r.powi(power) * (3.0 * (-r * r / (2.0 * width * width)).exp()).exp())
            .sum()
    };
    assert_mean(
        end.points().into_iter().map(|at| distance(at, centre)),
        moment(3) / moment(2),
    );
}

#[test]
fn a_wall_stops_a_cell_where_its_push_matches_the_drive_and_no_cell_passes_it() {
    for dish in [
        json!({"shape": "disc", "radius": 100}),
        json!({"shape": "box", "size": [90, 140, 200]}),
    ] {
        for diameter in [8.0, 20.0, 50.0] {
            let fields = json!({"dish": dish, "cues": [{"name": "c", "shape": "ramp", "gradient": [0, 0, -0.01]}]});
            let end = run(
                &free(1, json!({"taxis": {"c": 4}, "diameter": diameter}), fields),
                5.0 * HOUR,
            );
            let gap = diameter / 2.0 - 0.04 * diameter / (2.0 * 0.0018 * 100.0);
            assert!(
                distance(end.points()[0], [0.0, 0.0, gap - 100.0]) < 0.01,
                "{:?}",
                end.points()
            );
        }
    }
    let fields = json!({"dish": {"shape": "box", "size": [200, 100, 60]}, "start": {"shape": "dish"}, "noise": 2});
    let end = run(
        &free(
            100,
            json!({"motility": {"speed": 0.5, "persistence": 500}}),
            fields,
        ),
        600.0,
    );
    assert!((end.points().iter()).all(|at| {
        at.iter()
            .zip([100.0, 50.0, 30.0])
            .all(|(x, half)| x.abs() <= half)
    }));
}

#[test]
fn a_lattice_is_face_centred_cubic_and_round() {
    for count in [1, 2, 13, 55, 500, 1237] {
        let points = run(&ball(count, json!({})), 0.0).points();
        assert_eq!(points.len(), count);
        // Its squared distances are whole numbers of squared spacings, and a site takes up 1/√2 cubes of one.
        assert!(
            pairs(&points)
                .map(|it| (it.2 / 20.0).powi(2))
                .all(|it| it > 0.5 && (it - it.round()).abs() < 1e-9)
        );
        let radius = 20.0 * (count as f64 / 2f64.sqrt() * 3.0 / (4.0 * PI)).cbrt();
        assert!(
            points.iter().all(|&at| distance(at, ORIGIN) < radius + 8.0),
            "{count}"
        );
    }
    let points = run(&ball(500, json!({})), 0.0).points();
    let shell = |square: f64| {
        points
            .iter()
            .filter(|&&at| ((distance(at, ORIGIN) / 20.0).powi(2) - square).abs() < 0.1)
            .count()
    };
    assert_eq!([1.0, 2.0, 3.0, 4.0].map(shell), [12, 6, 24, 12]);
}

#[test]
fn every_other_start_fills_space_and_keeps_its_cells_apart() {
    let placed = |start: Value| {
        run(
            &ball(
                600,
                json!({"start": start, "dish": {"shape": "box", "size": [420, 300, 260]}}),
            ),
            0.0,
        )
    };
    let scattered = placed(json!({"shape": "disc", "radius": 120})).points();
    assert_mean(
        scattered
            .iter()
            .map(|&at| (distance(at, ORIGIN) / 120.0).powi(3)),
        0.5,
    );
    assert_mean(
        scattered.iter().map(|at| at[2] * at[2]),
        120.0 * 120.0 / 5.0,
    );

    let [spaced, shell, aggregates, filled] = [
        json!({"shape": "disc", "radius": 120, "min_gap": 20}),
        json!({"shape": "shell", "spacing": 20, "core": 1}),
        json!({"shape": "aggregates", "spacing": 20}),
        json!({"shape": "dish"}),
    ]
    .map(placed);
    for start in [&spaced, &shell, &aggregates, &filled] {
        assert!(pairs(&start.points()).all(|pair| pair.2 > 20.0 - 1e-9));
        assert!(start.points().iter().any(|at| at[2].abs() > 60.0));
    }
    assert!(
        spaced
            .points()
            .iter()
            .all(|&at| distance(at, ORIGIN) <= 120.0)
    );
    assert_eq!(shell.summary().outline_share, [1.0, 0.0]);
    let summary = aggregates.summary();
    assert_eq!(summary.clusters, [1, 1]);
    assert!(
        summary
            .heterotypic_fraction
            .is_some_and(|it| it > 0.0 && it < 0.03)
    );
    assert_mean(
        filled.points().iter().map(|at| at[2].abs()),
        260.0 / 4.0 - 5.0,
    );
}

#[test]
fn events_remove_add_and_move_cells_in_space() {
    let end = run(
        &ball(
            500,
            json!({"mass": 1e-9, "events": [
                {"at": 1, "remove": {"shape": "box", "centre": [0, 0, 500], "size": [1000, 1000, 990]}},
                {"at": 1, "add": {"type": 1, "fill": {"shape": "disc", "centre": [0, 0, 200], "radius": 43}}},
                {"at": 1, "move": {"id": 0, "to": [1, 2, -300]}},
            ]}),
        ),
        1.0,
    );
    let below = run(&ball(500, json!({})), 0.0)
        .points()
        .iter()
        .filter(|at| at[2] < 5.0)
        .count();
    // Four shells of 12, 6, 24 and 12 lie within two spacings of 21 µm.
    assert_eq!(end.points().len(), below + 55);
    assert!(
        end.points()[below..]
            .iter()
            .all(|&at| distance(at, [0.0, 0.0, 200.0]) <= 43.0)
    );
    assert_eq!(end.points()[0], [1.0, 2.0, -300.0]);

    let hold = json!({"noise": 0.05, "events": [{"at": 0, "move": {"id": 3, "to": [1, 2, 70], "hold": true}}]});
    assert_eq!(
        run(&run(&ball(100, hold), 500.0).state(), 500.0).points()[3],
        [1.0, 2.0, 70.0]
    );
}

#[test]
fn daughters_part_along_any_axis_and_twelve_contacts_hold_a_cell_back() {
    let cells = free(
        4000,
        json!({"division": {"cycle": 1000}}),
        json!({"mass": 1e-9}),
    );
    let axes = moves(&run(&cells, 0.0), &run(&cells, 600.0));
    let axes: Vec<_> = axes
        .into_iter()
        .filter(|&by| distance(by, ORIGIN) > 1.0)
        .collect();
    assert!(
        axes.len() > 1500
            && axes
                .iter()
                .all(|&by| (distance(by, ORIGIN) - 5.5).abs() < 0.01)
    );
    (0..3).for_each(|axis| assert_mean(axes.iter().map(|by| by[axis] * by[axis]), 5.5 * 5.5 / 3.0));

    // Of 13 packed cells, only the middle one has over eleven contacts.
    let crowding = json!({"crowding": {"max_contacts": 11, "lifetime": 10}});
    let end = run(
        &free(
            13,
            crowding,
            json!({"start": {"shape": "lattice", "spacing": 21}}),
        ),
        1000.0,
    );
    assert!(end.points().len() == 12 && !end.points().contains(&ORIGIN));
}

#[test]
fn cells_at_one_point_part_into_space_and_settle() {
    let start = json!({"shape": "disc", "radius": 0});
    let mut simulation = Simulation::new(&ball(20, json!({"start": start}))).unwrap();
    assert!(simulation.settle().unwrap());
    assert_eq!(simulation.summary().overlapping, 0);
    assert!((0..3).all(|axis| simulation.points().iter().any(|at| at[axis].abs() > 15.0)));
}

#[test]
fn a_saved_ball_goes_on_as_its_run_would() {
    let living = json!({"name": "b", "count": 60, "diameter": 16, "diameter_spread": 0.2, "division": {"cycle": 9000}, "lifetime": 30000});
    let cells = ball(120, json!({"types": [{"name": "a", "count": 60}, living]}));
    let leg = |state: &Scenario| run(&Scenario::from_json(&state.to_json()).unwrap(), 700.0);
    let (whole, legs) = (run(&cells, 2100.0), leg(&leg(&leg(&cells).state()).state()));
    assert!(whole.ids().last() > Some(&125));
    assert_eq!(
        (whole.ids(), whole.diameters()),
        (legs.ids(), legs.diameters())
    );
    assert!(
        moves(&whole, &legs)
            .into_iter()
            .all(|by| distance(by, ORIGIN) < 0.5)
    );
}

#[test]
fn a_point_with_the_wrong_number_of_coordinates_is_refused_by_its_name() {
    let refused = |fields: Value| match Scenario::from_json(&fields.to_string()) {
        Err(Error::Field { field, problem, .. }) => (field, problem),
        other => panic!("{fields}: {other:?}"),
    };
    for dimensions in [0, 1, 4, 300] {
        assert_eq!(refused(json!({"dimensions": dimensions})).0, "dimensions");
    }
    for (dimensions, numbers) in [(2, 3), (3, 2), (2, 1), (3, 4), (3, 0), (2, 4)] {
        let point = vec![900; numbers];
        let event = |change: Value| json!({"events": [with(json!({"at": 1}), change)]});
        let (disc, block) = (
            json!({"shape": "disc", "centre": point, "radius": 5000}),
            json!({"shape": "box", "size": point}),
        );
        let spot = json!({"cues": [{"name": "c", "shape": "spot", "width": 50}]});
        for (name, fields) in [
            ("dish.centre", json!({"dish": disc})),
            ("dish.size", json!({"dish": block})),
            (
                "cues[0].gradient",
                json!({"cues": [{"name": "c", "shape": "ramp", "gradient": point}]}),
            ),
            (
                "cues[0].centre",
                json!({"cues": [{"name": "c", "shape": "spot", "centre": point, "width": 50}]}),
            ),
            ("events[0].remove.centre", event(json!({"remove": disc}))),
            (
                "events[0].add.fill.size",
                event(json!({"add": {"type": 0, "fill": block}})),
            ),
            (
                "events[0].move.to",
                event(json!({"move": {"id": 0, "to": point}})),
            ),
            (
                "events[0].set.dish.size",
                event(json!({"set": {"dish": block}})),
            ),
            (
                "events[0].set.cues[0].centre",
                with(
                    spot,
                    event(json!({"set": {"cues": [{"name": "c", "centre": point}]}})),
                ),
            ),
        ] {
            let (field, problem) = refused(with(json!({"dimensions": dimensions}), fields));
            assert!(
                field == name && problem.contains("numbers"),
                "{name}: {field} {problem}"
            );
        }
    }
    let listed = |dimensions: u8, more: Value| {
        json!({
            "dimensions": dimensions, "types": [{"name": "a", "count": 1}], "adhesion": [[1]],
            "start": with(json!({"shape": "cells", "x": [0], "y": [0], "type": [0]}), more),
        })
    };
    for fields in [
        listed(3, json!({})),
        listed(2, json!({"z": [0]})),
        listed(3, json!({"z": [0, 1]})),
    ] {
        assert_eq!(refused(fields).0, "start.z");
    }
    assert_eq!(refused(listed(3, json!({"z": [1e12]}))).0, "start.z[0]");
}

#[test]
fn a_centre_that_is_left_out_is_the_origin_of_space() {
    let disc = json!({"shape": "disc", "radius": 500});
    let cells = ball(
        20,
        json!({"dish": disc, "cues": [{"name": "c", "shape": "ramp", "gradient": [0, 0, 1]}], "events": [
            {"at": 1, "set": {"dish": disc, "cues": [{"name": "c", "shape": "spot", "width": 40}]}},
            {"at": 3, "remove": disc},
        ]}),
    );
    for written in [cells.to_json(), run(&cells, 2.0).state().to_json()] {
        assert!(
            written.contains("[0.0,0.0,0.0]") && !written.contains("[0.0,0.0]"),
            "{written}"
        );
        assert!(
            run(&Scenario::from_json(&written).unwrap(), 3.0)
                .points()
                .is_empty()
        );
    }
}
