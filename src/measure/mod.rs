//! Numbers that describe a set of cells.

pub(crate) mod assignment;
pub(crate) mod mesh;
pub(crate) mod overlay;
pub(crate) mod points;
pub(crate) mod radial;
pub(crate) mod spacing;
pub(crate) mod statistics;
mod summary;

pub use summary::Summary;
