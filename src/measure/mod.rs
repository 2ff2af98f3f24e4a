//! Numbers that describe a set of cells.

pub(crate) mod assignment;
pub(crate) mod catalogue;
mod coverage;
pub(crate) mod depth;
pub(crate) mod groups;
pub(crate) mod mesh;
pub(crate) mod neighbours;
mod outline;
pub(crate) mod overlay;
pub(crate) mod points;
pub(crate) mod radial;
mod series;
pub(crate) mod spacing;
pub(crate) mod statistics;
mod summary;
mod surface;
mod words;

pub(crate) use series::Series;
pub use summary::Summary;
pub(crate) use words::unlike_by_chance;
