//! What can be told without a run: the kernel, its sums over lattices, H-stability and the outlook.

mod kernel;
mod lattice;
mod outlook;
mod stability;
mod verdict;

pub use kernel::Kernel;
pub(crate) use outlook::{Knob, Track};
pub use outlook::{Outlook, OutlookKind};
pub use stability::{PairStability, Stability};
pub(crate) use verdict::{Verdict, Watch};
