//! Pauses, limits and changes, where they need the inside of a run.

use super::{Simulation, Stop};
use crate::model::{Error, Event, Scenario, Start};

pub fn event(json: &str) -> Event {
    serde_json::from_str(json).unwrap()
}

pub fn limit_pairs(simulation: &mut Simulation, limit: usize) {
    simulation.solver.as_mut().unwrap().forces.pair_limit = limit;
}

#[test]
fn a_pause_after_every_force_evaluation_leaves_no_trace() {
    for preset in ["crystal", "sorting", "complete-sorting"] {
        let mut scenario = Scenario::preset(preset).unwrap();
        scenario.events = vec![
            event(r#"{"at": 300, "set": {"repulsion": 80}}"#),
            event(r#"{"at": 300.5, "remove": {"shape": "disc", "radius": 30}}"#),
        ];
        let [mut whole, mut paused] = [(); 2].map(|()| Simulation::new(&scenario).unwrap());
        whole.advance(900.0).unwrap();
        while paused.run(900.0, false, || false).unwrap() == Stop::Paused {}
        assert_eq!(
            (whole.positions(), whole.summary()),
            (paused.positions(), paused.summary())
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
    for noise in [0.0, 0.01] {
        let mut collapse = Scenario {
            repulsion: 2.0,
            reach: 120.0,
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
            assert_eq!(limited.positions(), replay.positions());
        }
    }
}
