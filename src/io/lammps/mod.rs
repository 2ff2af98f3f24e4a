//! Handing a scenario to LAMMPS, and reading back what it dumps.

#[cfg(not(target_arch = "wasm32"))]
mod behaviours;
#[cfg(not(target_arch = "wasm32"))]
mod deck;
mod dump;
#[cfg(not(target_arch = "wasm32"))]
mod plan;
mod snapshot;

#[cfg(not(target_arch = "wasm32"))]
pub(crate) use deck::{DUMP_FILE, MARKS, SCRIPT_FILE, SETTINGS_FILE, deck, wrote_settings};
pub(crate) use dump::read_dump;
pub(crate) use snapshot::{DumpError, Snapshot, is_dump, snapshots};
