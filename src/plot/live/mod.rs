//! What the running simulator draws: the cells, pixel by pixel, and the small charts beside them.

mod camera;
mod ground;
mod kernel_chart;
mod look;
mod measure_chart;
mod picture;
mod raster;
mod snapshot;

pub(crate) use camera::Camera;
pub(crate) use ground::{Ground, TINTS};
pub(crate) use kernel_chart::{Curve, kernel_chart};
pub(crate) use look::Look;
pub(crate) use measure_chart::{Course, measure_chart};
pub(crate) use picture::{Cells, Picture};
pub(crate) use snapshot::Snapshot;
