//! What the user does, and the scenarios that come of it.

use serde_json::{Value, json};

use super::*;

fn recording(json: Value) -> Recording {
    Recording::new(&Scenario::from_json(&json.to_string()).unwrap())
}

fn act(recording: &mut Recording, time: f64, gesture: Value) {
    recording.show(time);
    let gesture = Gesture::from_json(&gesture.to_string()).unwrap();
    recording
        .ask(gesture.change(&recording.present()).unwrap())
        .unwrap();
    recording.commit();
}

fn events(scenario: Scenario) -> Value {
    json!(scenario.events)
}

fn texts(recording: &Recording, gap: f64) -> Vec<String> {
    recording
        .marks(gap)
        .into_iter()
        .map(|mark| mark.text)
        .collect()
}

#[test]
fn changes_at_one_time_make_one_event_and_those_at_the_start_none() {
    let mut run = recording(json!({}));
    act(&mut run, 0.0, json!({"set": {"noise": 0.1}}));
    assert_eq!(Ok(run.replay()), Scenario::from_json(r#"{"noise": 0.1}"#));
    for repulsion in [90, 80, 70] {
        act(
            &mut run,
            5.0,
            json!({"set": {"repulsion": repulsion, "s": 1}}),
        );
    }
    assert_eq!(
        events(run.replay()),
        json!([{"at": 5.0, "set": {"repulsion": 70.0}}])
    );
    assert_eq!(
        Ok(run.settings()),
        Scenario::from_json(r#"{"noise": 0.1, "repulsion": 70}"#)
    );
    act(&mut run, 5.0, json!({"set": {"repulsion": 100}}));
}

#[test]
fn a_branch_drops_what_was_done_later_keeps_what_was_planned_and_ends_a_drag() {
    let planned = json!({"at": 50.0, "set": {"s": 2.0}});
    let mut run = recording(json!({"events": [planned]}));
    act(
        &mut run,
        10.0,
        json!({"move": {"id": 3, "to": [1.2345, 2], "hold": true}}),
    );
    act(&mut run, 30.0, json!({"move": {"id": 3, "to": [5, 6]}}));
    act(&mut run, 20.0, json!({"set": {"noise": 0}}));
    assert_eq!(run.entries.len(), 3, "a change of nothing is no branch");
    act(&mut run, 20.0, json!({"set": {"noise": 0.1}}));
    let expected = json!([
        {"at": 10.0, "move": {"id": 3, "to": [1.2, 2.0], "hold": true}},
        {"at": 20.0, "move": {"id": 3, "to": [1.2, 2.0]}},
        {"at": 20.0, "set": {"noise": 0.1}},
        planned,
    ]);
    assert_eq!(events(run.replay()), expected);
    assert_eq!(events(run.settings()), json!([planned]));
}

#[test]
fn a_removed_or_moved_change_of_one_adhesion_does_not_live_on_in_the_next() {
    let mut run = recording(json!({"adhesion": [[1, 1], [1, 1]]}));
    act(
        &mut run,
        10.0,
        json!({"set": {"adhesion": [[2, 1], [1, 1]]}}),
    );
    act(
        &mut run,
        20.0,
        json!({"set": {"adhesion": [[2, 3], [3, 1]]}}),
    );
    let both = ["light–light adhesion 1 → 2", "light–dark adhesion 1 → 3"];
    assert_eq!(texts(&run, 100.0), both);

    let mut later = run.clone();
    assert_eq!(later.reschedule(0..1, Some(40.0)), Ok(10.0));
    assert_eq!(texts(&later, 100.0), [both[1], both[0]]);
    assert_eq!(later.settings().events.len(), 1, "it is planned now");
    assert_eq!(run.reschedule(0..1, None), Ok(10.0));
    assert_eq!(run.present().adhesion, [[1.0, 3.0], [3.0, 1.0]]);
    assert!(run.reschedule(0..1, Some(-1.0)).is_err() && run.reschedule(1..2, None).is_err());
}

#[test]
fn a_planned_change_of_one_adhesion_leaves_the_others_as_the_user_set_them() {
    let knock_down = json!({"at": 30, "set": {"adhesion": [[1, 2], [2, 2]]}});
    let planned = recording(json!({"adhesion": [[3, 2], [2, 2]], "events": [knock_down]}));
    for time in [0.0, 10.0, 40.0] {
        let mut run = planned.clone();
        // On its way, a slider passes the very value that is planned.
        for first in if time < 30.0 { [1, 4] } else { [1, 1] } {
            act(
                &mut run,
                time,
                json!({"set": {"adhesion": [[first, 2], [2, 5]]}}),
            );
        }
        for scenario in [run.replay(), run.settings()] {
            let end = scenario.final_parameters().adhesion;
            assert_eq!(end, [[1.0, 2.0], [2.0, 5.0]], "{time}");
        }
        // A branch from before the change takes it out of the planned event too.
        if time > 0.0 {
            act(&mut run, 5.0, json!({"set": {"noise": 0.1}}));
            let end = run.replay().final_parameters().adhesion;
            assert_eq!(end, [[1.0, 2.0], [2.0, 2.0]], "{time}");
        }
    }
}

#[test]
fn a_gesture_is_one_mark() {
    let mut run = recording(json!({}));
    for k in 1..=5 {
        act(
            &mut run,
            f64::from(k),
            json!({"set": {"repulsion": 100 + k}}),
        );
    }
    act(&mut run, 50.0, json!({"set": {"repulsion": 60}}));
    act(
        &mut run,
        60.0,
        json!({"move": {"id": 3, "to": [0, 0], "hold": true}}),
    );
    act(&mut run, 90.0, json!({"move": {"id": 3, "to": [9, 0]}}));
    for x in [0, 20, 40] {
        act(
            &mut run,
            95.0,
            json!({"dab": {"centre": [x, 0], "radius": 2, "type": 1}}),
        );
    }
    let expected = [
        "repulsion 100 → 105",
        "repulsion 105 → 60",
        "cell 3 moved",
        "dark cells added",
    ];
    assert_eq!(texts(&run, 2.0), expected);
}

#[test]
fn painting_at_the_start_outlives_a_reset_and_later_painting_does_not() {
    let mut run = recording(json!({}));
    for time in [0.0, 10.0] {
        act(
            &mut run,
            time,
            json!({"dab": {"centre": [3, 4], "radius": 2}}),
        );
    }
    let erased =
        json!([{"at": 0.0, "remove": {"shape": "disc", "centre": [3.0, 4.0], "radius": 40.0}}]);
    assert_eq!(events(run.settings()), erased);
    assert_eq!(events(run.present_from_start()), erased);
}

#[test]
fn a_refused_change_names_its_field_and_changes_nothing() {
    let mut run = recording(json!({"events": [{"at": 9, "set": {"reach": 30}}]}));
    for (settings, field) in [
        (json!({"s": 3}), "`s`"),
        (json!({"diameter": 40}), "`events[1].set.reach`"),
    ] {
        let error = run.ask(Change::Set(serde_json::from_value(settings).unwrap()));
        assert!(error.unwrap_err().to_string().starts_with(field));
    }
    assert!(!run.is_waiting());
}

fn lively() -> Value {
    json!({
        "types": [{"name": "a", "count": 20, "motility": {"speed": 0.01, "persistence": 600}},
                  {"name": "b", "count": 20}],
        "cues": [{"name": "food", "shape": "ramp", "gradient": [0.002, 0]},
                 {"name": "scent", "shape": "spot", "width": 90}],
        "dish": {"shape": "disc", "radius": 200},
        "start": {"shape": "lattice", "spacing": 30}
    })
}

/// A value for every setting that came with the behaviours, and its words.
fn new_settings() -> [(Value, &'static str); 9] {
    let of_b = |settings: Value| json!({"types": [{}, settings]});
    [
        (
            of_b(json!({"taxis": {"food": -0.5}})),
            "b taxis to food 0 → -0.5",
        ),
        (
            json!({"types": [{"motility": {"speed": 0.02}}]}),
            "a crawling speed 0.6 µm/min → 1.2 µm/min",
        ),
        (
            json!({"types": [{"motility": null}]}),
            "a crawling speed 0.6 µm/min → none, a persistence 10 min → none",
        ),
        (
            of_b(
                json!({"motility": {"speed": 0.01, "persistence": 90}, "division": {"cycle": 1800, "max_contacts": 4}}),
            ),
            "b crawling speed none → 0.6 µm/min, b persistence none → 1.5 min, b cell cycle none → 0.5 h, b contact limit none → 4",
        ),
        (of_b(json!({"lifetime": 3600})), "b lifetime none → 1 h"),
        (
            json!({"cues": [{"name": "food", "gradient": [0, 0.001]}]}),
            "food rise (2, 0) per mm → (0, 1) per mm",
        ),
        (
            json!({"cues": [{"name": "scent", "width": 40}]}),
            "scent width 90 µm → 40 µm",
        ),
        (
            json!({"dish": {"shape": "box", "size": [150, 300]}}),
            "dish radius 200 µm → none, dish size none → (150, 300) µm",
        ),
        (json!({"dish": null}), "dish radius 200 µm → none"),
    ]
}

#[test]
fn every_new_setting_has_its_words() {
    for (set, words) in new_settings() {
        let mut run = recording(lively());
        act(&mut run, 5.0, json!({"set": set}));
        assert_eq!(texts(&run, 1.0), [words]);
    }
}

#[test]
fn a_setting_made_at_the_start_replays_as_it_ran_and_outlives_a_reset() {
    let after_an_hour = |scenario: &Scenario| {
        let mut run = crate::Simulation::new(scenario).unwrap();
        run.advance(3600.0).unwrap();
        run.state()
    };
    let settings = new_settings().map(|it| it.0).into_iter();
    for set in settings.chain([json!({"diameter": 25})]) {
        for start in [lively()["start"].clone(), json!({"shape": "dish"})] {
            let mut given = lively();
            given["start"] = start;
            let mut run = recording(given);
            act(&mut run, 0.0, json!({"set": set}));
            let ran = after_an_hour(&run.with_events(run.events().cloned()));
            assert_eq!(after_an_hour(&run.replay()), ran, "{set}");
            for again in [run.settings(), run.present_from_start()] {
                assert!(
                    Settings::between(&ran, &after_an_hour(&again)).is_empty(),
                    "{set}"
                );
            }
        }
    }
}

#[test]
fn a_dish_too_small_for_the_start_does_not_override_the_next_one() {
    let dish = |radius: f64| json!({"set": {"dish": {"shape": "disc", "radius": radius}}});
    let mut run = recording(lively());
    act(&mut run, 9.0, dish(70.0));
    assert_eq!(run.settings().events.len(), 1);
    let mut run = Recording::new(&run.settings());
    act(&mut run, 9.0, dish(200.0));
    assert_eq!(run.settings(), recording(lively()).settings());
}

#[test]
fn an_event_with_some_numbers_of_a_behaviour_outlives_its_being_switched_off() {
    let mut given = lively();
    given["events"] = json!([{"at": 50, "set": {"types": [{"motility": {"speed": 0.02}}]}}]);
    let mut run = recording(given);
    act(
        &mut run,
        5.0,
        json!({"set": {"types": [{"motility": null}]}}),
    );
    for scenario in [run.replay(), run.settings()] {
        assert_eq!(scenario.validate(), Ok(()));
        let motility = json!(scenario.final_parameters().types[0])["motility"].clone();
        assert_eq!(motility, json!({"speed": 0.02, "persistence": 600.0}));
    }
}

#[test]
fn each_drag_of_a_spot_is_one_mark_however_long_it_rests() {
    let mut run = recording(lively());
    for times in [[10.0, 20.0, 900.0], [2000.0, 3000.0, 4000.0]] {
        run.set_dragging(true);
        for time in times {
            act(
                &mut run,
                time,
                json!({"set": {"cues": [{"name": "scent", "centre": [time / 100.0, 1]}]}}),
            );
        }
        run.set_dragging(false);
    }
    let expected = [
        "scent centre (0, 0) µm → (9, 1) µm",
        "scent centre (9, 1) µm → (40, 1) µm",
    ];
    assert_eq!(texts(&run, 1.0), expected);
}

#[test]
fn looking_back_changes_nothing_that_a_reset_or_a_file_would_have() {
    let mut run = recording(lively());
    for (time, (set, _)) in (1..).zip(new_settings()) {
        act(&mut run, f64::from(time), json!({"set": set}));
    }
    let all = |run: &Recording| (run.settings(), run.replay(), run.keep(9.0));
    let before = all(&run);
    for time in 0..9 {
        run.show(f64::from(time));
        assert_eq!(all(&run), before);
    }
}

#[test]
fn a_planned_knock_down_outlives_a_trial_of_its_value_from_the_start() {
    let set = |light: f64, dark: f64| json!({"adhesion": [[light, 2.0], [2.0, dark]]});
    let mut given = set(3.0, 2.0);
    given["events"] = json!([{"at": 30, "set": set(1.0, 2.0)}]);
    let mut tried = recording(given);
    act(&mut tried, 0.0, json!({"set": set(1.0, 2.0)}));

    let mut from_a_file = Recording::new(&tried.settings());
    let mut restarted = from_a_file.clone();
    restarted.inherit(&tried);
    act(&mut from_a_file, 0.0, json!({"set": set(3.0, 2.0)}));
    act(&mut restarted, 0.0, json!({"set": set(3.0, 5.0)}));
    for run in [from_a_file, restarted] {
        assert_eq!(texts(&run, 1.0), ["light–light adhesion 3 → 1"]);
    }
}

#[test]
fn what_is_kept_comes_back_whole_with_any_held_cell_let_go() {
    let mut given = lively();
    given["events"] = json!([{"at": 50, "set": {"s": 2}}]);
    let mut run = recording(given.clone());
    run.rename(1, "renamed".into()).unwrap();
    for (time, (set, _)) in (1..).zip(new_settings()) {
        act(&mut run, f64::from(time), json!({"set": set}));
    }
    let step = |hold| json!({"move": {"id": 3, "to": [1, 2], "hold": hold}});
    act(&mut run, 10.0, step(true));
    let mut restored = recording(given);
    assert!(restored.restore("{").is_err());
    restored.restore(&run.keep(12.0)).unwrap();
    act(&mut run, 12.0, step(false));
    assert_eq!(
        (restored.replay(), restored.settings()),
        (run.replay(), run.settings())
    );
}

#[test]
fn each_loss_is_told_and_nothing_else() {
    let mut run = Recording::new(&Scenario::preset("wound").unwrap());
    let restart = |run: &Recording| run.loss_by_restart(&Recording::new(&run.settings()), 1.0);
    assert_eq!((restart(&run), run.loss_by_opening(1.0)), (None, None));
    act(&mut run, 0.0, json!({"set": {"s": 1.5}}));
    act(
        &mut run,
        0.0,
        json!({"dab": {"centre": [3, 4], "radius": 2}}),
    );
    assert_eq!(restart(&run), None);
    act(&mut run, 10.0, json!({"set": {"noise": 0.1}}));
    act(&mut run, 20.0, json!({"move": {"id": 3, "to": [5, 6]}}));
    assert_eq!(restart(&run).unwrap(), "The restart dropped 2 events.");
    let unpainted = Recording::new(&Scenario::preset("wound").unwrap());
    let loss = run.loss_by_restart(&unpainted, 1.0).unwrap();
    assert_eq!(loss, "The restart dropped 2 events and the painted cells.");
    let loss = run.loss_by_opening(1.0).unwrap();
    assert_eq!(
        loss,
        "This replaced an experiment with 3 events and painted cells."
    );

    for (time, s, loss) in [
        (5.0, 1.5, None),
        (20.0, 2.0, None),
        (15.0, 2.0, Some("1 later event")),
    ] {
        let mut run = run.clone();
        run.show(time);
        run.ask(Change::Set(
            serde_json::from_value(json!({"s": s})).unwrap(),
        ))
        .unwrap();
        assert_eq!(
            run.loss_by_branch(time, 1.0),
            loss.map(|it| format!("That change dropped {it}."))
        );
    }
}
