//! Finds the cells in a microscope's image, or in a mask.
//!
//! `file` and `tiff` unpack the planes, which `metadata` sorts into channels, slices and frames. `mask` gives the
//! centres of a mask's labels, or of its `parts` as cut at their `necks`. In a picture, `channels` tells which channel
//! has the nuclei, `size` how large they are, and `nuclei` finds them as `spots`. Both use the watershed of `hills`.
//! `marker` measures the other channels, and `types` makes types of that.
//! `reader` takes each frame through those steps, and `picture` draws one for the page.

mod channels;
mod error;
mod file;
mod grid;
mod hills;
mod marker;
mod mask;
mod metadata;
mod necks;
mod nuclei;
mod parts;
mod picture;
mod reader;
mod scale_bar;
mod settings;
mod size;
mod spots;
mod stack;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod tiff;
mod types;

use schemars::JsonSchema;
use serde::Serialize;

pub(crate) use error::{ImageError, Setting};
pub(crate) use file::is_image;
pub(crate) use picture::Picture;
pub(crate) use reader::read;
pub(crate) use stack::{Axis, MAX_IMAGE_BYTES};
pub(crate) use types::Types;

/// How an image was understood.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub(crate) struct Seen {
    pub is_mask: bool,
    /// The columns, rows and slices.
    pub size: [usize; 3],
    pub channels: Vec<String>,
    /// Those of `channels` that have the nuclei.
    pub nuclei: Vec<usize>,
    /// That which splits the cells.
    pub marker: Option<usize>,
    /// The usual width of a nucleus, in pixels.
    pub width: f64,
    /// The faintest nucleus, as a share of the usual one.
    pub threshold: f64,
    /// What the planes are taken for, if the file does not say.
    pub planes: Option<Axis>,
    /// In µm, if the file has a real calibration.
    pub pixel: Option<[f64; 2]>,
    pub slice_spacing: Option<f64>,
    /// The length of a pixel's sides in the table's unit.
    #[serde(skip)]
    pub sides: [f64; 2],
    /// The regions that the user left out.
    #[serde(skip)]
    pub left_out: Vec<String>,
    /// The distance between slices that the user gave.
    #[serde(skip)]
    pub given_spacing: Option<f64>,
}

/// The cells of all frames.
#[derive(Default)]
pub(crate) struct Found {
    pub seen: Seen,
    /// The column, row and slice of each.
    pub centres: Vec<[f64; 3]>,
    /// The frame of each, from 0.
    pub frames: Vec<usize>,
    pub frame_count: usize,
    /// That of each, if it is in a mask of labels. A tracker keeps them from frame to frame.
    pub labels: Vec<Option<f64>>,
    /// The distance between slices in pixels, if the nuclei are round. Only cells in space have one.
    pub apparent_spacing: Option<f64>,
    pub types: Option<Types>,
    pub notes: Vec<String>,
}
