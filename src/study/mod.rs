//! Studies: lists of independent jobs, and their reductions.

pub(crate) mod fit;
pub(crate) mod infer;
pub(crate) mod paper;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) mod sweep;
