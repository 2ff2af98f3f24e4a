//! Whatever is done to a history, its cells are those of a fresh run of its events.

use super::*;
use crate::{
    engine::{Random, tests::event},
    scenario::CellType,
};

fn small(noise: f64) -> Scenario {
    Scenario {
        types: vec![CellType::new("a", 20), CellType::new("b", 20)],
        noise,
        ..Scenario::preset("fusion").unwrap()
    }
}

fn any_event(at: f64, is_alive: bool, random: &mut Random) -> Event {
    let [x, y] = random.in_disc().map(|x| 100.0 * x);
    let disc = |radius| format!(r#"{{"shape": "disc", "centre": [{x}, {y}], "radius": {radius}}}"#);
    let (id, coin) = (random.below(40), random.below(2));
    let either = |json: String| if coin == 1 { json } else { "null".into() };
    let behaviour = |name: &str, json: String| {
        format!(r#""set": {{"types": [{{"{name}": {}}}]}}"#, either(json))
    };
    let change = match random.below(if is_alive { 20 } else { 12 }) {
        12..14 => behaviour(
            "motility",
            format!(r#"{{"speed": 1e-5, "persistence": {}}}"#, 1e6 + 9e3 * x),
        ),
        14..16 => behaviour(
            "division",
            format!(r#"{{"cycle": {}, "max_contacts": 4}}"#, 2e7 + 1e5 * x),
        ),
        16 => behaviour("lifetime", format!("{}", 3e7 + 2e5 * x)),
        17 => format!(r#""set": {{"dish": {}}}"#, either(disc(160))),
        18.. => format!(
            r#""set": {{"cues": [{{"name": "c", "centre": [{x}, {y}]}}], "types": [{{}}, {{"taxis": {{"c": 1e-3}}}}]}}"#
        ),
        0..3 => format!(r#""set": {{"repulsion": {}}}"#, 100.0 + x / 2.0),
        3..5 => format!(r#""set": {{"noise": {}}}"#, 0.04 * coin as f64),
        5..8 => format!(
            r#""move": {{"id": {id}, "to": [{x}, {y}], "hold": {}}}"#,
            coin == 1
        ),
        8..10 => format!(r#""add": {{"type": {coin}, "fill": {}}}"#, disc(35)),
        10 => format!(r#""remove": {}"#, disc(40)),
        _ => format!(r#""remove": {}"#, disc(40 + 1000 * coin)),
    };
    event(&format!(r#"{{"at": {at}, {change}}}"#))
}

#[test]
fn any_revisions_jumps_and_pauses_give_the_bits_of_a_fresh_run() {
    for seed in 0..20 {
        let (mut random, mut scenario) = (Random::new(seed), small(0.05 * (seed % 2) as f64));
        // So late that the clock often rounds the end of a step.
        scenario.mass /= 1e3;
        let is_alive = seed >= 12;
        scenario.cues =
            serde_json::from_str(r#"[{"name": "c", "shape": "spot", "width": 50}]"#).unwrap();
        let mut history = History::new(&scenario).unwrap();
        for _ in 0..60 {
            let (mut time, events) = (history.now().time(), &mut scenario.events);
            let place = events.partition_point(|event| event.at <= time);
            match random.below(8) {
                0..3 => events.insert(place, any_event(time, is_alive, &mut random)),
                3 if place > 0 => {
                    events[place - 1] = any_event(events[place - 1].at, is_alive, &mut random)
                }
                4 if !events.is_empty() => drop(events.remove(random.below(events.len()))),
                5 => time *= random.uniform(),
                // Onto a tick, where the births come before an event that is made on the spot.
                6 if is_alive => time = history.now().world.turnover.next_tick.unwrap_or(time),
                _ => time += 3e6 * random.uniform(),
            }
            history.revise(events.as_slice().into());
            // A frame's budget runs out anywhere.
            let mut budget = 1 + random.below(200);
            let go_on = || {
                budget -= 1;
                budget > 0
            };
            history.go_to(time, go_on).unwrap();

            let mut fresh = Simulation::new(&scenario).unwrap();
            let live = history.now();
            fresh.advance_to(live.time()).unwrap();
            assert_eq!(
                (live.ids(), live.state(), live.summary()),
                (fresh.ids(), fresh.state(), fresh.summary()),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_jump_anywhere_takes_a_small_share_of_the_work_of_the_run() {
    let mut history = History::new(&small(0.05)).unwrap();
    for end in [3e5, 5e5, 7e5] {
        history.go_to(end, || true).unwrap();
        let whole = history.now().effort();
        assert!(history.checkpoints.len() <= MOST_CHECKPOINTS);
        for k in 0..200 {
            let mut work = 0;
            let count = || {
                work += 1;
                true
            };
            history
                .go_to(end * f64::from(k * 77 % 200) / 200.0, count)
                .unwrap();
            assert!(45 * work <= whole, "{work} of {whole}");
        }
    }
}

#[test]
fn the_checkpoints_of_a_large_run_stay_within_their_memory() {
    let large = Scenario {
        types: vec![CellType::new("a", 15_000), CellType::new("b", 15_000)],
        ..small(0.05)
    };
    let mut history = History::new(&large).unwrap();
    history.go_to(2500.0, || true).unwrap();
    assert!(history.spacing > FIRST_SPACING && !history.checkpoints.is_empty());
    assert!(history.checkpoints.iter().map(bytes).sum::<usize>() <= MEMORY);
}
