//! What a run is asked to do: parameters, starts, regions, events, edits, presets and the page's recording.

mod behaviour;
mod colour;
mod continuation;
mod cue;
mod dish;
mod edit;
mod error;
mod event;
mod fields;
pub(crate) mod file_kind;
mod footprint;
mod growth;
pub(crate) mod json;
mod layout;
pub(crate) mod limits;
mod order;
mod population;
mod preset;
mod recording;
mod region;
mod release;
mod settings;
mod start;
mod state;
mod until;
mod validate;
mod whole;

pub(crate) use behaviour::{Division, Motility, Taxis};
pub(crate) use continuation::FramesEnd;
pub(crate) use continuation::{Continuation, Word, seconds_between};
pub(crate) use cue::{Cue, CueShape};
pub(crate) use edit::{Edit, rounded};
pub use error::Error;
pub(crate) use event::{Addition, Change, Event, Move};
pub use fields::{CellType, Scenario};
pub(crate) use order::sorted_by;
pub(crate) use population::{NO_PARENT, Population};
pub(crate) use preset::PRESETS;
pub(crate) use recording::{Gesture, Recording};
pub(crate) use region::{ROW_HEIGHT, Region};
pub(crate) use release::{RELEASE, is_release};
pub(crate) use settings::Settings;
pub use start::Start;
pub use state::SavedCells;
pub(crate) use until::{Interval, Until};
pub(crate) use validate::within;

/// Two cells are in contact when they are closer than this many diameters.
pub(crate) const CONTACT: f64 = 1.25;

/// 64-bit FNV-1a. Stored files hold its values, so the recipe is fixed.
pub(crate) fn hash(bytes: impl IntoIterator<Item = u8>) -> u64 {
    bytes.into_iter().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}
