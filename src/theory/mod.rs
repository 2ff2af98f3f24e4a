//! What can be told without a run: the kernel, its sums over lattices, H-stability, the outlook and the continuum.

mod continuum;
mod convolution;
mod kernel;
mod lattice;
mod outlook;
mod stability;
mod verdict;

pub(crate) use continuum::{Density, NoDensity};
pub use kernel::Kernel;
pub(crate) use outlook::{Knob, Track};
pub use outlook::{Outlook, OutlookKind};
pub use stability::{PairStability, Stability};
pub(crate) use verdict::{Verdict, Watch};
