//! Finds the cells in a microscope's image, or in a mask.
//!
//! `file` and `tiff` unpack the planes, which `metadata` sorts into channels, slices and frames. `mask` gives the
//! centres of a mask's labels.

mod error;
mod file;
mod mask;
mod metadata;
mod stack;
mod tiff;

use schemars::JsonSchema;
use serde::Serialize;

use super::table::Choices;
pub(crate) use error::{ImageError, Setting};
use file::File;
pub(crate) use file::is_image;
use mask::Mask;
pub(crate) use stack::Axis;

/// How an image was understood.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub(crate) struct Seen {
    pub is_mask: bool,
    /// The columns, rows and slices.
    pub size: [usize; 3],
    /// In µm, if the file has a real calibration.
    pub pixel: Option<[f64; 2]>,
    pub slice_spacing: Option<f64>,
}

/// The cells of all frames.
#[derive(Default)]
pub(crate) struct Found {
    pub seen: Seen,
    /// The column, row and slice of each.
    pub centres: Vec<[f64; 3]>,
    /// From 0, or none if there is one frame.
    pub frames: Vec<usize>,
    pub notes: Vec<String>,
}

pub(crate) fn read(bytes: &[u8], _: &Choices) -> Result<Found, ImageError> {
    let mut file = File::open(bytes)?;
    let mut found = Found::default();
    let count = file.layout.count(Axis::Frames);
    for frame in 0..count {
        let channels = file.frame(frame)?;
        let mask = Mask::read(&channels[..1])?.ok_or(ImageError::NoMask)?;
        found.seen.size = channels[0].size();
        found
            .frames
            .extend(vec![frame; mask.centres.len() * usize::from(count > 1)]);
        found.centres.extend(mask.centres);
    }
    (found.seen.pixel, found.seen.slice_spacing) = (file.layout.pixel, file.layout.slice_spacing);
    Ok(found)
}
