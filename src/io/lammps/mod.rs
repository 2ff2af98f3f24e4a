//! Handing a scenario to LAMMPS, and reading back what it dumps.

mod behaviours;
mod deck;
mod dump;
mod frame;
mod plan;

pub(crate) use deck::{DUMP_FILE, MARKS, SCRIPT_FILE, SETTINGS_FILE, deck, wrote_settings};
pub(crate) use dump::read_dump;
pub(crate) use frame::{DumpError, DumpFrame, dump_frames, is_dump};
