//! Handing a scenario to LAMMPS, and reading back what it dumps.

mod behaviours;
mod deck;
mod dump;
mod frame;
mod plan;

use crate::scenario::Scenario;
pub(crate) use deck::{DUMP_FILE, MARKS, SCRIPT_FILE, SETTINGS_FILE, deck, wrote_settings};
pub(crate) use dump::read_dump;
pub(crate) use frame::{DumpError, DumpFrame, dump_frames, is_dump};

/// LAMMPS's names of the axes that a scenario has.
fn axes(scenario: &Scenario) -> &'static [&'static str] {
    &["x", "y", "z"][..scenario.dimensions]
}

/// A `term` for each axis, by its index and its name, with a `mark` between them.
fn over_axes(scenario: &Scenario, mark: &str, term: impl Fn(usize, &str) -> String) -> String {
    let terms = (0..).zip(axes(scenario)).map(|(k, name)| term(k, name));
    Vec::from_iter(terms).join(mark)
}
