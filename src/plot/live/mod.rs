//! What the running simulator draws: the cells, pixel by pixel, and the small charts beside them.

mod camera;
mod cells;
mod ground;
mod hidden;
mod kernel_chart;
mod look;
mod measure_chart;
mod overlaps;
mod pick;
mod picture;
mod pose;
mod raster;
mod scene;
mod scene_svg;
mod shapes;
mod snapshot;
mod wires;

pub(crate) use camera::Camera;
pub(crate) use cells::Cells;
pub(crate) use ground::{Ground, TINTS};
pub(crate) use kernel_chart::{Curve, kernel_chart};
pub(crate) use look::Look;
pub(crate) use measure_chart::{Course, measure_chart};
pub(crate) use picture::Picture;
pub(crate) use pose::{Cut, Eye, Pose};
pub(crate) use snapshot::Snapshot;
