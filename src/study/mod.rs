//! Studies: lists of independent jobs, and their reductions.

pub(crate) mod fit;
pub(crate) mod infer;
pub(crate) mod paper;
pub(crate) mod sweep;
