//! A Rust program gets the scenario that a file would give, without writing JSON.

use cellsort::{CellType, Cue, CueShape, Error, Region, Scenario, Start};
use serde_json::json;

use crate::support::scenario;

#[test]
fn behaviours_cues_a_dish_and_every_event_can_be_set() -> Result<(), Error> {
    let mut kind = CellType::new("a", 1);
    for (path, value) in [
        ("lifetime", 9e4),
        ("motility.persistence", 60.0),
        ("motility.speed", 0.5),
        ("taxis.a.b", 2.0),
    ] {
        kind.set(path, value)?;
    }
    let (centre, gradient) = ([0.0; 2].into(), [0.001, 0.0].into());
    let mut built = Scenario::default();
    (built.types, built.adhesion) = (vec![kind], vec![vec![1.0]]);
    built.start = Start::cells(&[[1.0, 2.0]], &[0]);
    built.dish = Some(Region::Disc {
        centre,
        radius: 300.0,
    });
    let (name, shape) = ("a.b".into(), CueShape::Ramp { gradient });
    built.cues.push(Cue { name, shape });
    built.remove_at(
        40.0,
        Region::Disc {
            centre,
            radius: 9.0,
        },
    )?;
    built.set_at(10.0, |later| later.types[0].set("motility.speed", 0.25))?;
    built.set_at(20.0, |later| {
        (later.noise, later.dish) = (0.1, None);
        later.types[0].set("lifetime", None)
    })?;
    built.move_at(20.0, 0, [5.0, 6.0], true)?;
    built.add_at(
        30.0,
        0,
        Region::Box {
            centre,
            size: [50.0; 2].into(),
        },
    )?;

    let written = scenario(json!({
        "types": [{"name": "a", "count": 1, "taxis": {"a.b": 2}, "motility": {"speed": 0.5, "persistence": 60}, "lifetime": 9e4}],
        "adhesion": [[1]], "start": {"shape": "cells", "x": [1], "y": [2], "type": [0]},
        "dish": {"shape": "disc", "radius": 300}, "cues": [{"name": "a.b", "shape": "ramp", "gradient": [0.001, 0]}],
        "events": [
            {"at": 10, "set": {"types": [{"motility": {"speed": 0.25}}]}},
            {"at": 20, "set": {"noise": 0.1, "types": [{"lifetime": null}], "dish": null}},
            {"at": 20, "move": {"id": 0, "to": [5, 6], "hold": true}},
            {"at": 30, "add": {"type": 0, "fill": {"shape": "box", "size": [50, 50]}}},
            {"at": 40, "remove": {"shape": "disc", "radius": 9}},
        ],
    }));
    assert_eq!(built, written);
    assert_eq!(Scenario::from_json(&built.to_json())?, built);
    Ok(())
}

#[test]
fn what_is_refused_is_named_and_changes_nothing() {
    type Edit = fn(&mut Scenario) -> Result<(), Error>;
    let edits: [(Edit, &str); 7] = [
        (|it| it.types[0].set("motility.sped", 1.0), "is no number"),
        (|it| it.types[0].set("motility", 1.0), "is no number"),
        (
            |it| it.types[0].set("motility.speed", 1.0),
            "a `persistence`",
        ),
        (|it| it.types[0].set("lifetime", f64::NAN), "must be from 1"),
        (|it| it.types[0].set("taxis.food", 1.0), "no cue called"),
        (|it| it.types[0].set("division", None), "sets nothing"),
        (
            |it| it.types.pop().map(drop).ok_or(Error::Syntax(String::new())),
            "can set only",
        ),
    ];
    for (edit, message) in edits {
        let mut scenario = Scenario::default();
        let error = scenario.set_at(60.0, edit).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
        assert_eq!(scenario, Scenario::default());
    }
    assert!(
        Scenario::default()
            .move_at(-1.0, 0, [0.0; 2], false)
            .is_err()
    );
}
