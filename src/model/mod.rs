//! Values and formulas, no state: the kernel, H-stability, the outlook, scenarios and presets.

mod colour;
mod edit;
mod error;
pub(crate) mod json;
mod kernel;
mod lattice;
pub(crate) mod limits;
mod outlook;
mod preset;
mod scenario;
mod stability;
#[cfg(not(target_arch = "wasm32"))]
mod until;
mod validate;

pub(crate) use edit::{Edit, rounded};
pub use error::Error;
pub use kernel::Kernel;
pub(crate) use outlook::{Knob, Track};
pub use outlook::{Outlook, OutlookKind};
pub(crate) use preset::PRESETS;
pub use scenario::{CellType, Scenario, Start};
pub use stability::{PairStability, Stability};
#[cfg(not(target_arch = "wasm32"))]
pub(crate) use until::Until;
pub(crate) use validate::within;
