//! Pauses, limits and changes, where they need the inside of a run.

use super::{PLANE, SPACE, Simulation, Stop, solver::SolverIn};
use crate::scenario::{Error, Event, Scenario, Start};

pub fn event(json: &str) -> Event {
    serde_json::from_str(json).unwrap()
}

pub fn solver<const W: usize>(simulation: &mut Simulation) -> &mut SolverIn<W> {
    simulation
        .solver
        .as_mut()
        .unwrap()
        .as_any()
        .downcast_mut()
        .unwrap()
}

pub fn limit_pairs(simulation: &mut Simulation, limit: usize) {
    match simulation.parameters().dimensions {
        2 => solver::<PLANE>(simulation).forces.pair_limit = limit,
        _ => solver::<SPACE>(simulation).forces.pair_limit = limit,
    }
}

#[test]
fn a_pause_after_every_force_evaluation_leaves_no_trace() {
    for preset in [
        "crystal",
        "sorting",
        "complete-sorting",
        "spheroid",
        "competition",
    ] {
        let mut scenario = Scenario::preset(preset).unwrap();
        scenario.events = vec![
            event(r#"{"at": 300, "set": {"repulsion": 80}}"#),
            event(r#"{"at": 300.5, "remove": {"shape": "disc", "radius": 30}}"#),
        ];
        scenario.fill_in_centres();
        let [mut whole, mut paused] = [(); 2].map(|()| Simulation::new(&scenario).unwrap());
        whole.advance(900.0).unwrap();
        while paused.run(900.0, false, || false).unwrap() == Stop::Paused {}
        assert_eq!(
            (whole.points(), whole.summary()),
            (paused.points(), paused.summary())
        );
    }
}

#[test]
fn a_run_can_be_paused_among_events_that_are_closer_than_its_steps() {
    let mut scenario = Scenario::preset("fusion").unwrap();
    let nudge = |k| event(&format!(r#"{{"at": {k}e-3, "set": {{"noise": 0.05}}}}"#));
    scenario.events = (1..100).map(nudge).collect();
    let mut simulation = Simulation::new(&scenario).unwrap();
    assert_eq!(simulation.run(1.0, false, || false), Ok(Stop::Paused));
    assert_eq!(simulation.time(), 1e-3);
}

#[test]
fn a_run_stops_at_the_pair_limit_with_its_state_kept_and_goes_on_after_a_change() {
    for (dimensions, reach, noise) in [
        (2, 120.0, 0.0),
        (2, 120.0, 0.01),
        (3, 50.0, 0.0),
        (3, 50.0, 0.01),
    ] {
        let mut collapse = Scenario {
            dimensions,
            repulsion: 2.0,
            reach,
            start: Start::Lattice { spacing: 20.0 },
            noise,
            ..Scenario::default()
        };
        let mut limited = Simulation::new(&collapse).unwrap();
        limit_pairs(&mut limited, 70_000);
        for _ in 0..2 {
            let outcome = limited.advance(28_800.0);
            assert_eq!(outcome, Err(Error::TooManyPairs { limit: 70_000 }));
        }
        let time = limited.time();
        assert!(time > 0.0);

        // The step that failed leaves no trace, so the run replays.
        collapse.events = vec![event(&format!(
            r#"{{"at": {time}, "set": {{"repulsion": 100}}}}"#
        ))];
        limited.world.events = collapse.events.as_slice().into();
        let mut replay = Simulation::new(&collapse).unwrap();
        for end in [time, time + 60.0] {
            limited.advance_to(end).unwrap();
            replay.advance_to(end).unwrap();
            assert_eq!(limited.points(), replay.points());
        }
    }
}

fn living() -> Scenario {
    Scenario::from_json(include_str!("../../tests/fixtures/behaviours-v2.json")).unwrap()
}

#[test]
fn growth_stops_at_the_limit_on_cells_with_its_state_kept_and_goes_on_after_a_change() {
    let mut scenario = living();
    scenario.events.clear();
    scenario.types[1].set("lifetime", None).unwrap();
    let limited = |scenario: &Scenario| {
        let mut simulation = Simulation::new(scenario).unwrap();
        simulation.world.cell_limit = 110;
        simulation
    };
    let mut stopped = limited(&scenario);
    for _ in 0..2 {
        assert_eq!(
            stopped.advance(1e5),
            Err(Error::TooManyCells { limit: 110 })
        );
    }
    assert!((101..=110).contains(&stopped.positions().len()));
    assert_eq!(stopped.state().validate(), Ok(()));

    let time = stopped.time();
    let cut = format!(r#"{{"at": {time}, "remove": {{"shape": "disc", "radius": 100}}}}"#);
    scenario.events = vec![event(&cut)];
    stopped.world.events = scenario.events.as_slice().into();
    let mut replay = limited(&scenario);
    for simulation in [&mut stopped, &mut replay] {
        simulation.advance_to(time + 600.0).unwrap();
    }
    assert_eq!(stopped.state(), replay.state());
}

#[test]
fn a_limit_met_at_any_step_keeps_the_cells_and_their_headings() {
    let mut scenario = living();
    // A birth or an event would bring a new solver, which has the usual limit.
    scenario.types[1].behaviours = Default::default();
    scenario.events.clear();
    for seed in 0..40 {
        scenario.seed = seed;
        let [mut limited, mut free] = [(); 2].map(|()| Simulation::new(&scenario).unwrap());
        limited.advance(10.0 * seed as f64).unwrap();
        limit_pairs(&mut limited, 10);
        assert_eq!(
            limited.advance(1000.0),
            Err(Error::TooManyPairs { limit: 10 })
        );
        free.advance_to(limited.time()).unwrap();
        assert_eq!(limited.state(), free.state(), "{seed}");
    }
}

#[test]
fn a_run_can_be_paused_among_ticks_that_are_closer_than_its_steps() {
    let waiting = r#"{"types": [{"name": "a", "count": 2, "division": {"cycle": 1, "max_contacts": 0}}],
        "adhesion": [[1]], "mass": 1e-9, "start": {"shape": "lattice", "spacing": 20}}"#;
    let mut simulation = Simulation::new(&Scenario::from_json(waiting).unwrap()).unwrap();
    let mut budget = 0..100;
    assert_eq!(
        simulation.run(1e9, false, || budget.next().is_some()),
        Ok(Stop::Paused)
    );
    assert!(simulation.time() < 1.0);
}

#[test]
fn a_packed_noisy_tissue_holds_its_slow_forces_over_many_steps() {
    let mut simulation = Simulation::new(&Scenario::preset("complete-sorting").unwrap()).unwrap();
    simulation.advance(7200.0).unwrap();
    let forces = &solver::<PLANE>(&mut simulation).forces;
    assert!(
        forces.contact_evaluations > 8 * forces.evaluations,
        "{}",
        forces.evaluations
    );
}
