//! Division and death, against closed forms.

use cellsort::{Scenario, Simulation};
use serde_json::{Value, json};

use crate::{
    common::run,
    support::{cells_at, free_cells, mean_and_deviation, scenario},
};

fn saved(simulation: &Simulation) -> Value {
    serde_json::from_str(&simulation.state().to_json()).unwrap()
}

fn count(simulation: &Simulation) -> f64 {
    simulation.positions().len() as f64
}

/// Cells so slow that their moves cost nothing.
fn sluggish(cells: usize, behaviours: Value, mut fields: Value) -> Scenario {
    fields["mass"] = 1e-9.into();
    free_cells(cells, behaviours, fields)
}

#[test]
fn the_count_doubles_every_cycle_from_the_start() {
    for cycle in [10.0, 72_000.0] {
        let mut simulation = run(
            &sluggish(2000, json!({"division": {"cycle": cycle}}), json!({})),
            0.0,
        );
        for quarter in 1..=12 {
            simulation.advance(cycle / 4.0).unwrap();
            let expected = 2000.0 * (f64::from(quarter) / 4.0).exp2();
            // Three standard errors are 2.5%, and the spread of the cycles adds up to 1%.
            assert!(
                (count(&simulation) / expected - 1.0).abs() < 0.035,
                "{quarter}: {}",
                count(&simulation)
            );
        }
    }
}

#[test]
fn cycles_spread_by_a_tenth_and_daughters_part_along_any_axis() {
    let mut newborn = saved(&run(
        &sluggish(2000, json!({"division": {"cycle": 1024}}), json!({})),
        0.0,
    ));
    newborn["start"]["age"] = vec![0; 2000].into();
    let mut simulation = run(&scenario(newborn), 0.0);
    let (mothers, mut times) = (simulation.positions().to_vec(), Vec::new());
    while times.len() < 2000 {
        // One tick. A birth is due half of that before it happens.
        simulation.advance(8.0).unwrap();
        times.resize(
            simulation.positions().len() - 2000,
            (simulation.time() - 4.0) / 1024.0,
        );
    }
    let [mean, deviation] = mean_and_deviation(&times);
    assert!(
        (mean - 1.0).abs() < 0.007 && (deviation - 0.1).abs() < 0.005,
        "{mean} ± {deviation}"
    );

    assert!(simulation.ids().iter().copied().eq(0..4000));
    let offsets =
        (simulation.positions().iter().zip(&mothers)).map(|(a, b)| [a[0] - b[0], a[1] - b[1]]);
    assert!(
        offsets
            .clone()
            .all(|[x, y]| (x.hypot(y) - 5.5).abs() < 0.01)
    );
    for harmonic in [1.0, 2.0, 4.0] {
        let sum: f64 = offsets
            .clone()
            .map(|[x, y]| (harmonic * y.atan2(x)).cos())
            .sum();
        assert!(sum.abs() < 3.5 * 1000f64.sqrt(), "{harmonic}: {sum}");
    }
}

#[test]
fn survival_falls_exponentially_and_follows_a_new_lifetime() {
    let events = json!([{"at": 1000.5, "set": {"types": [{"lifetime": 500}]}}]);
    for first in [json!(2000), json!(1e9), Value::Null] {
        let cells = sluggish(
            10_000,
            json!({"lifetime": first}),
            json!({"events": events}),
        );
        let mut simulation = run(&cells, 0.0);
        for _ in 0..8 {
            simulation.advance(256.0).unwrap();
            let time = simulation.time();
            let lifetimes = time.min(1000.5) / first.as_f64().unwrap_or(f64::INFINITY)
                + (time - 1000.5).max(0.0) / 500.0;
            let share = (-lifetimes).exp();
            let error = (1e4 * share * (1.0 - share)).sqrt();
            assert!(
                (count(&simulation) - 1e4 * share).abs() <= 3.5 * error,
                "{first}, {time}: {}",
                count(&simulation)
            );
        }
    }
}

#[test]
fn division_and_death_balance_when_half_survive_a_cycle() {
    let behaviours =
        json!({"division": {"cycle": 1000}, "lifetime": 1000.0 / std::f64::consts::LN_2});
    let end = run(&sluggish(5000, behaviours, json!({})), 4000.0);
    // A critical branching process has a variance of about 1 for each cell and cycle.
    assert!(
        (count(&end) - 5000.0).abs() < 3.5 * (4.0 * 5000.0f64).sqrt(),
        "{}",
        count(&end)
    );
}

#[test]
fn a_tissue_that_dies_out_runs_on_and_can_be_seeded_again() {
    let again = json!([{"at": 1e6, "add": {"type": 0, "fill": {"shape": "disc", "radius": 30}}}]);
    let behaviours = json!({"lifetime": 100, "division": {"cycle": 1e4}, "motility": {"speed": 0.01, "persistence": 900}});
    let mut simulation = run(&free_cells(20, behaviours, json!({"events": again})), 9e5);
    assert_eq!(simulation.summary().cells, 0);
    let state = Scenario::from_json(&simulation.state().to_json()).unwrap();
    simulation.advance(1e5).unwrap();
    assert_eq!((count(&simulation), count(&run(&state, 1e5))), (7.0, 7.0));
}

#[test]
fn a_crowded_cell_waits_until_it_has_room() {
    // A cell that divides, among six that do not. One of them goes after ten cycles, and another after twenty.
    let ring = (0..6).map(|k| f64::from(k) * std::f64::consts::FRAC_PI_3);
    let sites: Vec<_> = [[0.0; 2]]
        .into_iter()
        .chain(ring.map(|a| [20.0 * a.cos(), 20.0 * a.sin()]))
        .collect();
    let removal = |at: u32, cell: usize| json!({"at": at, "remove": {"shape": "disc", "centre": sites[cell], "radius": 5}});
    for (most, time) in [(5, 10_240.0), (4, 20_480.0)] {
        let mut fields = saved(&run(&cells_at(&sites, json!({})), 0.0));
        fields["types"] = json!([{"name": "wall", "count": 6}, {"name": "stem", "count": 1, "division": {"cycle": 1024, "max_contacts": most}}]);
        fields["adhesion"] = json!([[0, 0], [0, 0]]);
        fields["start"]["type"][0] = 1.into();
        fields["events"] = json!([removal(10_240, 1), removal(20_480, 4)]);
        let mut simulation = run(&scenario(fields), time);
        assert_eq!(simulation.summary().counts[1], 1);
        simulation.advance(8.0).unwrap();
        assert_eq!(simulation.summary().counts[1], 2);
    }
}

#[test]
fn contact_inhibition_stops_growth_in_a_full_dish() {
    let fields = json!({"dish": {"shape": "disc", "radius": 100}, "adhesion": [[1]]});
    let division = json!({"division": {"cycle": 10_000, "max_contacts": 4}});
    let mut simulation = run(&free_cells(1, division, fields), 3e5);
    let full = count(&simulation);
    simulation.advance(2e5).unwrap();
    // Cells that just touch would number 91, and their nuclei would touch at four times that.
    assert!(
        (80.0..160.0).contains(&full) && count(&simulation) < 1.05 * full,
        "{full}, {}",
        count(&simulation)
    );
}

#[test]
fn a_saved_state_keeps_its_ages() {
    let cells = sluggish(1000, json!({"division": {"cycle": 1000}}), json!({}));
    let mut unbroken = run(&cells, 333.0);
    let (before, state) = (saved(&unbroken), scenario(saved(&unbroken)));
    assert_eq!(saved(&run(&state, 0.0)), before);
    unbroken.advance(100.0).unwrap();
    // Whatever its own cycle, a cell has gained between 1/13 and 1/7 of it.
    for after in [saved(&unbroken), saved(&run(&state, 100.0))] {
        let ages = |state: &Value| -> Vec<f64> {
            serde_json::from_value(state["start"]["age"].clone()).unwrap()
        };
        let young = ages(&before)
            .into_iter()
            .zip(ages(&after))
            .filter(|(age, _)| *age < 0.8);
        assert!(young.clone().count() > 500);
        assert!(
            young
                .into_iter()
                .all(|(age, later)| (0.076..0.143).contains(&(later - age)))
        );
    }
}

#[test]
fn births_and_deaths_disturb_no_other_cells_path() {
    let lone = |others: Value| {
        let mut others = others;
        (others["name"], others["count"]) = ("others".into(), 20.into());
        let crawler = json!({"name": "watched", "count": 20});
        let end = run(
            &scenario(
                json!({"types": [crawler, others], "adhesion": [[0, 0], [0, 0]], "repulsion": 1e-6,
            "noise": 0.05, "start": {"shape": "lattice", "spacing": 5000}}),
            ),
            4000.0,
        );
        let cells = end.positions().iter().zip(end.kinds());
        cells
            .filter_map(|(&at, &kind)| (kind == 0).then_some(at))
            .collect::<Vec<_>>()
    };
    let (calm, busy) = (
        lone(json!({})),
        lone(json!({"division": {"cycle": 2000}, "lifetime": 4000})),
    );
    // They go 28 µm. Each step rounds its move to single precision.
    assert!(
        calm.iter()
            .zip(busy)
            .all(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1]) < 1e-4)
    );
}

#[test]
fn a_dish_that_is_outgrown_can_be_widened_but_not_narrowed() {
    let dish = |radius: u32| json!({"shape": "disc", "radius": radius});
    for (radius, is_refused) in [(31, false), (29, true)] {
        let fields =
            json!({"dish": dish(30), "events": [{"at": 650, "set": {"dish": dish(radius)}}]});
        let mut simulation = run(
            &sluggish(1, json!({"division": {"cycle": 100}}), fields),
            0.0,
        );
        let message = simulation
            .advance(650.0)
            .err()
            .map(|error| error.to_string());
        // The nuclei of about 33 fill either dish.
        assert!(count(&simulation) > 40.0);
        assert_eq!(
            message.is_some_and(|text| text.starts_with("`events[0].set.dish`")),
            is_refused
        );
    }
}
