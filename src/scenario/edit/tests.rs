//! What edits make of a scenario. The engine judges whether the result can run.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::*;
use crate::{Simulation, scenario::Region};

fn lively(start: Value) -> Scenario {
    let scenario = json!({
        "types": [
            {"name": "a", "count": 2, "taxis": {"food": 1, "scent": -1}},
            {"name": "b", "count": 1, "division": {"cycle": 9000}},
            {"name": "c", "count": 1, "motility": {"speed": 0.01, "persistence": 60}}],
        "adhesion": [[1, 1, 1], [1, 1, 1], [1, 1, 1]],
        "cues": [{"name": "food", "shape": "ramp", "gradient": [0.002, 0]},
                 {"name": "scent", "shape": "spot", "width": 90}],
        "dish": {"shape": "box", "centre": [20, 0], "size": [260, 120]},
        "start": start,
        "events": [
            {"at": 1, "set": {"types": [{}, {"division": {"cycle": 5000}}]}},
            {"at": 2, "set": {"types": [{"taxis": {"food": 2}}, {}, {"lifetime": 1e6}]}},
            {"at": 3, "set": {"cues": [{"name": "food", "gradient": [0, 0.001]}]}},
            {"at": 4, "set": {"dish": {"shape": "disc", "radius": 110}}},
            {"at": 5, "move": {"id": 9, "to": [0, 0]}}]
    });
    Scenario::from_json(&scenario.to_string()).unwrap()
}

fn snapshot() -> Value {
    json!({"shape": "cells", "x": [0, 30, 60, 90], "y": [0, 0, 0, 5], "type": [0, 1, 0, 2],
           "heading": [0, 1, 2, 3], "age": [0.1, 0.2, 0.3, 0.4]})
}

fn times(scenario: &Scenario) -> Vec<f64> {
    scenario.events.iter().map(|event| event.at).collect()
}

#[test]
fn removing_a_type_renumbers_what_events_set_and_keeps_the_memory_of_the_rest() {
    let scenario = lively(snapshot()).edited(Edit::RemoveType(1)).unwrap();
    assert_eq!(times(&scenario), [2.0, 3.0, 4.0]);
    let expected = json!([{"taxis": {"food": 2.0}}, {"lifetime": 1e6}]);
    assert_eq!(json!(scenario.events[0])["set"]["types"], expected);
    assert_eq!(scenario.start.saved().cells.headings, [0.0, 2.0, 3.0]);
    assert_eq!(scenario.start.saved().cells.ages, [0.1, 0.3, 0.4]);
}

#[test]
fn a_removed_cue_or_dish_leaves_no_trace() {
    let scenario = lively(json!({"shape": "dish"}));
    let without_cue = scenario
        .clone()
        .edited(Edit::RemoveCue("food".into()))
        .unwrap();
    assert!(!without_cue.to_json().contains("food"));
    assert_eq!(times(&without_cue), [1.0, 2.0, 4.0, 5.0]);
    assert!(
        !scenario
            .edited(Edit::Dish(None))
            .unwrap()
            .to_json()
            .contains("dish")
    );

    let edits = [
        Edit::AddCue(ShapeName::Spot),
        Edit::RemoveCue("spot".into()),
    ];
    let undone = edits
        .into_iter()
        .try_fold(Scenario::default(), Scenario::edited);
    assert_eq!(undone, Ok(Scenario::default()));
}

#[test]
fn a_filled_dish_grows_only_once_its_cells_touch() {
    let scenario = lively(json!({"shape": "dish"}));
    let dish = |total| {
        scenario
            .clone()
            .edited(Edit::Total(total))
            .unwrap()
            .dish
            .unwrap()
    };
    // Cells that touch take 346 µm² each, so 90 fill it.
    assert_eq!(Some(dish(85)), scenario.dish);
    assert!(matches!(dish(900), Region::Box { .. }));
    assert!((346.0..360.0).contains(&(dish(900).volume() / 900.0)));
}

fn any_edit() -> impl Strategy<Value = Edit> {
    let plain = json!([
        "add_type", {"remove_type": 0}, {"remove_type": 1}, {"add_cue": "ramp"}, {"add_cue": "spot"},
        {"remove_cue": "food"}, {"dish": null}, {"dish": "disc"}, {"dish": "box"}, {"shape": "disc"},
        {"dimensions": 2}, {"dimensions": 3}, {"dimensions": 3},
        {"shape": "lattice"}, {"shape": "aggregates"}, {"shape": "shell"}, {"shape": "dish"},
        {"start_field": ["start.spacing", 45]}, {"start_field": ["start.gap", 300]}, {"start_field": ["start.radius", 900]}
    ]);
    let plain: Vec<Edit> = serde_json::from_value(plain).unwrap();
    prop_oneof![
        4 => prop::sample::select(plain),
        1 => (1..400u64).prop_map(Edit::Total),
        1 => (1..200u64).prop_map(|count| Edit::Count(0, count)),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn whatever_is_edited_the_cells_start_inside_the_dish(
        is_listed: bool,
        is_sized: bool,
        edits in prop::collection::vec(any_edit(), 1..7),
    ) {
        let mut scenario = lively(if is_listed { snapshot() } else { json!({"shape": "dish"}) });
        if is_sized {
            scenario.types[0].set("diameter_spread", 0.3).unwrap();
            scenario.types[1].set("diameter", 30.0).unwrap();
        }
        for edit in edits {
            match scenario.clone().edited(edit) {
                Ok(edited) => scenario = edited,
                // Only for want of the thing that the edit names.
                Err(error) => {
                    let message = error.to_string();
                    prop_assert!(["`types`", "`cues`", "`start."].iter().any(|it| message.starts_with(it)), "{message}");
                }
            }
            let outcome = Simulation::new(&scenario).and_then(|mut run| run.advance(6.0));
            prop_assert!(outcome.is_ok(), "{outcome:?} for {}", scenario.to_json());
        }
    }
}

#[test]
fn every_preset_goes_to_the_other_dimensions_and_back_with_its_forces_and_its_density() {
    for name in crate::scenario::Preset::names() {
        let preset = Scenario::preset(name).unwrap();
        let other = preset
            .clone()
            .edited(Edit::Dimensions(5 - preset.dimensions))
            .unwrap();
        let mut run = Simulation::new(&other).unwrap();
        let [first, second] =
            [&Simulation::new(&preset).unwrap(), &run].map(|it| it.summary().d_min.unwrap_or(1.0));
        assert!(
            name == "crystal" || (0.8..1.25).contains(&(first / second)),
            "{name}: {first}, {second}"
        );
        run.advance(60.0).unwrap();
        assert_eq!(
            (&other.adhesion, other.reach, other.counts()),
            (&preset.adhesion, preset.reach, preset.counts())
        );

        let back = other.edited(Edit::Dimensions(preset.dimensions)).unwrap();
        if preset.dimensions == 2 {
            assert_eq!(back, preset, "{name}");
        }
    }
}

#[test]
fn cells_that_fill_an_oblong_dish_keep_their_spacing_in_space() {
    let text = json!({"start": {"shape": "dish"}, "dish": {"shape": "box", "size": [3000, 400]}});
    let flat = Scenario::from_json(&text.to_string()).unwrap();
    let volume = flat
        .edited(Edit::Dimensions(3))
        .unwrap()
        .dish
        .unwrap()
        .volume();
    let spacings = [
        (3000.0 * 400.0 / 800.0 / 0.75f64.sqrt()).sqrt(),
        (volume / 800.0 * 2f64.sqrt()).cbrt(),
    ];
    assert!(
        (spacings[0] / spacings[1] - 1.0).abs() < 0.01,
        "{spacings:?}"
    );
}

#[test]
fn no_size_is_taken_that_a_reset_could_not_place() {
    use crate::scenario::{Gesture, Recording};
    let wound = Scenario::preset("wound")
        .unwrap()
        .edited(Edit::Dimensions(3))
        .unwrap();
    let mut recording = Recording::new(&wound);
    let taken = [24.0, 30.0, 40.0, 60.0].map(|diameter| {
        let gesture = Gesture::Numbers(vec![("types[0].diameter".into(), Some(diameter))]);
        let outcome = recording.ask(gesture.change(&recording.present()).unwrap());
        recording.commit();
        Simulation::new(&recording.settings()).unwrap();
        outcome.is_ok()
    });
    assert!(taken[0] && taken[1] && !taken[3]);
}

fn after(edits: &[Edit]) -> Result<Scenario, Error> {
    (edits.iter()).try_fold(Scenario::default(), |scenario, edit| {
        scenario.edited(edit.clone())
    })
}

#[test]
fn a_type_keeps_its_colour_through_any_removal_and_a_file() {
    let six = after(&vec![Edit::AddType; 4]).unwrap();
    assert_eq!(six.colours(), [0, 1, 2, 3, 4, 5]);
    assert!(six.types.iter().all(|kind| kind.colour.is_none()));
    for (first, second) in (0..6).flat_map(|p| (0..5).map(move |q| (p, q))) {
        let edits = [Edit::RemoveType(first), Edit::RemoveType(second)];
        let four = edits.into_iter().try_fold(six.clone(), Scenario::edited);
        let five = four.unwrap().edited(Edit::AddType).unwrap();
        let read = Scenario::from_json(&five.to_json()).unwrap();
        let names: Vec<_> = read.types.iter().map(|kind| &kind.name).collect();
        let by_colour: Vec<_> = read.colours().iter().map(|&at| NEW_NAMES[at]).collect();
        assert_eq!(names, by_colour);
        assert_eq!(
            read.types[0].colour.is_none(),
            read.colours() == [0, 1, 2, 3, 4]
        );
    }
}

#[test]
fn a_total_is_met_exactly_and_a_disc_keeps_its_density() {
    for total in [1, 2, 7, 200, 1001] {
        let scenario = after(&[Edit::AddType, Edit::Total(total)]).unwrap();
        assert_eq!(scenario.cell_count() as u64, total);
    }
    let start = Start::Disc {
        radius: 210.0,
        min_gap: 20.0,
    };
    assert_eq!(after(&[Edit::Total(200)]).unwrap().start, start);
}

#[test]
fn impossible_edits_are_refused() {
    for edits in [
        &[Edit::Total(0)][..],
        &[Edit::Total(u64::MAX)],
        &[Edit::Count(0, u64::MAX)],
        &[Edit::Count(2, 1)],
        &[Edit::RemoveType(2)],
        &vec![Edit::RemoveType(0); 2],
        &vec![Edit::AddType; 5],
    ] {
        let message = after(edits).unwrap_err().to_string();
        assert!(message.starts_with("`types`"), "{message}");
    }
}
