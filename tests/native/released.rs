//! What users stored with the first release. These fixtures were written by it, and never change.
//!
//! Sweeps, fit reports and stored lessons have theirs beside their other tests.

use serde_json::json;

use crate::{
    common,
    support::{Scratch, fixture},
};

#[test]
fn a_seed_places_the_same_cells() {
    common::check_placement();
}

#[test]
fn a_saved_state_opens_whole() {
    let (scratch, state) = (Scratch::new(), fixture("state-v1.json"));
    scratch.write("state.json", &state);
    let summary = scratch.json("run state.json --until 0s --out again.json");
    assert_eq!(scratch.read("again.json"), state);
    assert_eq!(
        (&summary["time"], &summary["cells"]),
        (&json!(0.0), &json!(5))
    );
}

#[test]
fn a_link_opens_on_the_command_line() {
    let scratch = Scratch::new();
    let link = fixture("link-v1.txt");
    scratch.output(&format!("run {link} --until 0s --out state.json"));
    let state: serde_json::Value = serde_json::from_str(&scratch.read("state.json")).unwrap();
    assert_eq!(state["types"], json!([{"name": "=1+1 <b>µ&", "count": 3}]));
    assert_eq!(state["adhesion"], json!([[1e-07]]));
}
