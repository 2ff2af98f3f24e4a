//! What a run is asked to do: parameters, starts, regions, events, edits, presets and the page's recording.

mod behaviours;
mod cell_type;
mod colour;
mod continuation;
mod coordinates;
mod cue;
pub(crate) mod declared;
mod dish;
mod edit;
mod effects;
mod error;
mod event;
mod fields;
pub(crate) mod file_kind;
mod footprint;
mod growth;
pub(crate) mod json;
mod keys;
mod layout;
pub(crate) mod limits;
mod numbers;
mod order;
mod packing;
mod parameter;
mod plan;
mod population;
mod preset;
mod recording;
mod refusal;
mod region;
mod release;
mod settings;
mod sizes;
mod start;
mod state;
mod until;
mod validate;
mod whole;

pub(crate) use behaviours::Behaviours;
pub use cell_type::CellType;
pub(crate) use colour::TypeColour;
pub(crate) use continuation::{Continuation, FramesEnd, Word, seconds_between};
pub use coordinates::Coordinates;
pub use cue::{Cue, CueShape};
pub(crate) use edit::{Edit, rounded};
pub use error::Error;
pub(crate) use event::{Addition, Change, Event, Move};
pub use fields::Scenario;
pub(crate) use layout::tidy;
pub(crate) use numbers::{Owner, declared};
pub(crate) use order::sorted_by;
pub(crate) use packing::{Packing, ROW_HEIGHT, Site, reading_order};
pub(crate) use parameter::{Limits, Parameter, Slider, Unit};
pub(crate) use population::{NO_PARENT, Population};
pub(crate) use preset::{PRESETS, Preset};
pub(crate) use recording::{Facts, Gesture, Mark, Recording};
pub(crate) use refusal::{Refusal, RefusalKind};
pub use region::Region;
pub(crate) use release::{RELEASE, is_release, release_of};
pub(crate) use settings::Settings;
pub(crate) use sizes::Sizes;
pub use start::Start;
pub use state::SavedCells;
pub(crate) use until::{Interval, Until};
pub(crate) use validate::{brief, within};

/// Two cells are in contact when they are closer than this many diameters.
pub(crate) const CONTACT: f64 = 1.25;

/// 64-bit FNV-1a. Stored files hold its values, so the recipe is fixed.
pub(crate) fn hash(bytes: impl IntoIterator<Item = u8>) -> u64 {
    bytes.into_iter().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}
