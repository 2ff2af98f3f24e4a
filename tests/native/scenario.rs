//! The scenario format and the three kinds of start.

use cellsort::{CellType, Scenario, Simulation, Start};
use serde_json::{Value, json};

use crate::{
    common::run,
    support::{fixture, scenario},
};

#[test]
fn version_1_opens_whole() {
    let read = Scenario::from_json(&fixture("scenario-v1.json")).unwrap();
    assert_eq!(
        [read.s, read.repulsion, read.diameter, read.reach, read.mass],
        [1.25, 80.0, 18.0, 50.0, 0.002]
    );
    assert_eq!(
        read.types,
        [CellType::new("épiblast", 2), CellType::new("=1+1", 1)]
    );
    assert_eq!(
        (&read.adhesion, read.noise, read.seed),
        (&vec![vec![2.0, 0.5], vec![0.75, 1.0]], 0.01, 0)
    );
    assert_eq!(
        read.start,
        Start::cells(&[[0.1, 0.0], [15.0, 2.0], [-7.5, 30.0]], &[0, 1, 0])
    );
}

#[test]
fn version_2_opens_whole_and_is_written_as_version_3() {
    let text = fixture("scenario-v2.json");
    let written = |scenario: &Scenario| serde_json::from_str::<Value>(&scenario.to_json()).unwrap();
    let read = Scenario::from_json(&text).unwrap();
    let file: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(written(&read)["types"], file["types"]);
    assert_eq!(written(&run(&read, 60.0).state())["types"], file["types"]);
    assert_eq!(written(&read)["version"], 3);
    assert_eq!(scenario(json!({"version": 2})), Scenario::default());
}

#[test]
fn fields_left_out_of_version_1_keep_their_values() {
    let written: Value = serde_json::from_str(&scenario(json!({})).to_json()).unwrap();
    let promised = json!({
        "version": 3, "s": 1.0, "repulsion": 100.0, "diameter": 20.0, "reach": 60.0, "mass": 0.0018,
        "types": [{"name": "light", "count": 400}, {"name": "dark", "count": 400}],
        "adhesion": [[2.5, 0.25], [0.25, 2.5]],
        "start": {"shape": "disc", "radius": 420.0, "min_gap": 20.0}, "noise": 0.0, "seed": 1,
    });
    assert_eq!(written, promised);
    assert_eq!(
        scenario(json!({"start": {"shape": "disc", "radius": 9}})).start,
        Start::Disc {
            radius: 9.0,
            min_gap: 0.0
        }
    );
}

#[test]
fn a_saved_state_reads_back_to_the_same_bits() {
    let simulation = run(&Scenario::default(), 100.0);
    let again = run(
        &Scenario::from_json(&simulation.state().to_json()).unwrap(),
        0.0,
    );
    assert_eq!(
        (again.positions(), again.kinds()),
        (simulation.positions(), simulation.kinds())
    );
}

#[test]
fn a_bad_scenario_is_refused_with_the_name_of_its_field() {
    for case in fixture("bad-scenarios.txt").split("\n\n").skip(1) {
        let (text, message) = case.trim().split_once('\n').unwrap();
        let error = Scenario::from_json(text)
            .and_then(|read| Simulation::new(&read))
            .expect_err(text);
        assert!(error.to_string().contains(message), "{text}: {error}");
    }
}

#[test]
fn a_disc_keeps_its_gap_and_depends_on_its_seed() {
    let [first, second] = [0, 1].map(|seed| run(&scenario(json!({"seed": seed})), 0.0));
    assert_ne!(first.positions(), second.positions());
    assert!(first.summary().d_min >= Some(20.0));
    assert!(first.positions().iter().all(|[x, y]| x.hypot(*y) <= 420.0));
    assert_eq!(first.kinds().iter().filter(|&&kind| kind == 1).count(), 400);
}

#[test]
fn a_lattice_is_round_and_close_packed() {
    for count in [2, 7, 19, 1000, 30_000] {
        let fields = json!({"types": [{"name": "a", "count": count}], "adhesion": [[1]], "start": {"shape": "lattice", "spacing": 21}});
        let summary = run(&scenario(fields), 0.0).summary();
        let diameter =
            2.0 * 21.0 * (f64::from(count) * 0.75f64.sqrt() / std::f64::consts::PI).sqrt();
        assert!((summary.d_min.unwrap() - 21.0).abs() < 1e-9);
        assert!(
            (summary.d_max.unwrap() - diameter).abs() < 21.0,
            "{count}: {summary:?}"
        );
    }
}
