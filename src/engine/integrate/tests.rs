//! Runs that take split steps: their work, their accuracy, and the ways out of them.

use super::Integrator;
use crate::{
    engine::{
        PLANE, Point, Simulation, distance_squared,
        forces::tests::reference_velocities,
        tests::{event, limit_pairs, solver},
    },
    scenario::{CellType, Error, Scenario, Start},
};

const HOUR: f64 = 3600.0;

/// Sixty loose cells, of which each type prefers its own.
fn small() -> Scenario {
    Scenario {
        types: vec![CellType::new("a", 30), CellType::new("b", 30)],
        start: Start::Disc {
            radius: 115.0,
            min_gap: 20.0,
        },
        ..Scenario::default()
    }
}

/// A run after an hour, or its like at another pace, by when it takes split steps.
fn splitting(scenario: &Scenario) -> Simulation {
    let mut simulation = Simulation::new(scenario).unwrap();
    let pace = |scenario: &Scenario| scenario.mass / scenario.diameter;
    simulation
        .advance(HOUR * pace(&small()) / pace(scenario))
        .unwrap();
    let solver = solver::<PLANE>(&mut simulation);
    assert!(matches!(solver.integrator, Integrator::Split(_)));
    simulation
}

/// The midpoint rule on the scalar reference, in steps of a quarter of a second.
fn reference_run(scenario: &Scenario, seconds: f64) -> Vec<Point> {
    let start = Simulation::new(scenario).unwrap();
    let moved = |from: &[Point], by: &[Point], time: f64| -> Vec<Point> {
        let velocities = reference_velocities(scenario, by, start.kinds(), &start.sizes());
        let step = |(x, (v, _)): (&Point, (Point, f64))| [x[0] + time * v[0], x[1] + time * v[1]];
        from.iter().zip(velocities).map(step).collect()
    };
    (0..(4.0 * seconds) as u32).fold(start.positions().to_vec(), |cells, _| {
        moved(&cells, &moved(&cells, &cells, 0.125), 0.25)
    })
}

fn median_distance(a: &[Point], b: &[Point]) -> f64 {
    let mut squares: Vec<_> = a
        .iter()
        .zip(b)
        .map(|(&a, &b)| distance_squared(a, b))
        .collect();
    squares.sort_by(f64::total_cmp);
    squares[squares.len() / 2].sqrt()
}

/// With `--nocapture`, it prints the counts.
#[test]
fn the_reference_runs_take_few_whole_evaluations() {
    // What each spends today, plus 15%.
    let [sorting, collapse, singular, stiff] = [
        ("sorting-800", 580),
        ("collapse-100", 1_330),
        ("crowded-singular-100", 860),
        ("crowded-stiff-100", 3_740),
    ]
    .map(|(name, most)| {
        let text = std::fs::read_to_string(format!("tests/reference/{name}.json")).unwrap();
        let mut simulation = Simulation::new(&Scenario::from_json(&text).unwrap()).unwrap();
        simulation.advance(8.0 * HOUR).unwrap();
        let forces = &solver::<PLANE>(&mut simulation).forces;
        let spent = forces.evaluations;
        let all = spent + forces.contact_evaluations;
        println!("{name}: {all}, with {spent} of all forces");
        assert!(spent <= most, "{name}: {spent}");
        spent as f64 / all as f64
    });
    assert!(sorting < 0.25);
    // Cells take whole steps until their nuclei have parted.
    assert_eq!(collapse, 1.0);
    assert!(singular < 1.0 && stiff < 1.0);
}

#[test]
fn split_steps_follow_the_equation() {
    let chase = Scenario {
        adhesion: vec![vec![1.0, 2.0], vec![0.2, 1.0]],
        ..small()
    };
    let far = Scenario {
        adhesion: vec![vec![0.1; 2]; 2],
        reach: 150.0,
        ..small()
    };
    for scenario in [small(), chase, far] {
        let error = median_distance(
            splitting(&scenario).positions(),
            &reference_run(&scenario, HOUR),
        );
        // The tolerance of a single whole step.
        assert!(error < 0.001, "{error}");
    }
}

#[test]
fn single_precision_holds_at_any_size_and_pace() {
    let start = Simulation::new(&small()).unwrap();
    let expected = splitting(&small());
    for (size, pace, away) in [(1.0, 1.0, 1e8), (1e-4, 1e2, 0.0), (1e4, 1e-5, 0.0)] {
        let scaled = |cells: &[Point]| -> Vec<Point> {
            cells
                .iter()
                .map(|cell| cell.map(|x| size * x + away))
                .collect()
        };
        let mut scenario = start.state();
        scenario.start = Start::cells(&scaled(start.positions()), start.kinds());
        scenario.mass *= size * pace;
        scenario.diameter *= size;
        scenario.reach *= size;
        let error = median_distance(
            splitting(&scenario).positions(),
            &scaled(expected.positions()),
        );
        assert!(error < 0.001 * size, "{size}, {pace}, {away}: {error}");
    }
}

#[test]
fn a_run_leaves_split_steps_to_come_to_rest() {
    let scenario = Scenario {
        adhesion: vec![vec![2.0; 2]; 2],
        ..small()
    };
    let mut simulation = splitting(&scenario);
    assert_eq!(simulation.settle(), Ok(true));
    let velocities = reference_velocities(
        &scenario,
        simulation.positions(),
        simulation.kinds(),
        &simulation.sizes(),
    );
    let squares: f64 = velocities
        .iter()
        .map(|&(v, _)| distance_squared(v, [0.0; 2]))
        .sum();
    // 1% of the adhesion.
    assert!((squares / 60.0).sqrt() / scenario.mass < 0.0202);
}

#[test]
fn a_limit_met_in_a_split_step_keeps_the_state() {
    let [mut limited, mut free] = [(); 2].map(|()| splitting(&small()));
    limit_pairs(&mut limited, 10);
    assert_eq!(
        limited.advance(8.0 * HOUR),
        Err(Error::TooManyPairs { limit: 10 })
    );
    free.advance_to(limited.time()).unwrap();
    assert_eq!(limited.positions(), free.positions());
}

#[test]
fn a_cell_can_be_held_in_the_middle_of_a_split_step() {
    let mut simulation = splitting(&small());
    let hold = event(r#"{"at": 3600, "move": {"id": 7, "to": [140, 0], "hold": true}}"#);
    simulation.world.events = [hold].into();
    simulation.advance(HOUR).unwrap();
    assert_eq!(simulation.positions()[7], [140.0, 0.0]);
}
