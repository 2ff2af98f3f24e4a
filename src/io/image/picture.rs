//! One frame of an image as the page shows it, whether or not it gave cells.

use base64::prelude::{BASE64_STANDARD, Engine};
use schemars::JsonSchema;
use serde::Serialize;

use super::channels::{self, distinct};
use super::file::File;
use super::grid::{Grid, Tones};

use super::stack::{Axis, Channel};
use super::{ImageError, Seen};

/// No side is longer than this many pixels.
const LONGEST: usize = 1600;
const WHITE: [f32; 3] = [1.0; 3];
/// Magenta and green differ for all eyes, and add up to white.
const TINTS: [[f32; 3]; 3] = [[1.0, 0.0, 1.0], [0.0, 1.0, 0.0], [0.0, 0.6, 1.0]];

#[derive(Serialize, JsonSchema)]
pub(crate) struct Picture {
    /// The columns, rows and slices of the image.
    size: [usize; 3],
    /// A PNG as an address, and the columns and rows of the image that it covers.
    address: String,
    covers: [usize; 2],
    channels: Vec<String>,
    /// What the planes are taken for, if the file does not say.
    planes: Option<Axis>,
}

impl Picture {
    /// It shows the nuclei and the marker that were `seen`, and of a stack the brightest slice at each point.
    pub(crate) fn new(
        bytes: &[u8],
        planes: Option<Axis>,
        seen: Option<&Seen>,
        frame: usize,
    ) -> Result<Self, ImageError> {
        let mut file = File::open(bytes, seen.map_or(planes, |seen| seen.planes))?;
        let mut all = file.frame(frame.min(file.layout.count(Axis::Frames) - 1))?;
        let is_mask = seen.is_some_and(|seen| seen.is_mask);
        if !is_mask {
            file.colour_in(&mut all);
        }
        let shown: Vec<(usize, [f32; 3])> = match seen {
            Some(seen) if seen.nuclei.len() > 1 && !is_mask => seen
                .nuclei
                .iter()
                .copied()
                .zip(TINTS.into_iter().cycle())
                .collect(),
            Some(seen) => {
                let grey = WHITE.map(|full| full * if seen.marker.is_some() { 0.6 } else { 1.0 });
                let stain = seen.nuclei.iter().map(|&at| (at, grey));
                stain.chain(seen.marker.map(|at| (at, TINTS[1]))).collect()
            }
            None if file.layout.is_colour => (0..3)
                .map(|at| (at, [0, 1, 2].map(|part| f32::from(part == at))))
                .collect(),
            None if distinct(&all, &file.layout).len() == 1 => vec![(0, WHITE)],
            None => distinct(&all, &file.layout)
                .into_iter()
                .zip(TINTS)
                .collect(),
        };
        let size = all[0].size();
        let bin = size[0].max(size[1]).div_ceil(LONGEST);
        let [width, height] = [size[0], size[1]].map(|length| length.div_ceil(bin));
        let mut pixels = vec![[0.0_f32; 3]; width * height];
        for (at, tint) in shown {
            let is_labels = seen.is_some_and(|seen| seen.is_mask && seen.nuclei.contains(&at));
            for slice in brightness(&all[at], bin, is_labels).chunks(pixels.len()) {
                for (pixel, value) in pixels.iter_mut().zip(slice) {
                    (0..3).for_each(|part| pixel[part] = pixel[part].max(value * tint[part]));
                }
            }
        }
        let values = Vec::from_iter(
            pixels
                .as_flattened()
                .iter()
                .map(|value| (255.0 * value) as u8),
        );
        let png = encoded(&values, width, height).map_err(ImageError::of("PNG"))?;
        Ok(Self {
            size,
            address: format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png)),
            covers: [width * bin, height * bin],
            channels: channels::names(&file.layout, all.len()),
            planes: file.layout.guessed_axis().map(|own| own.0),
        })
    }
}

/// From 0 to 1, which is the usual range of a [`Grid`] halved. Labels, however far over the ground, are all grey.
fn brightness(channel: &Channel, bin: usize, is_labels: bool) -> Vec<f32> {
    let tones = Tones::of(channel);
    let (range, full) = if is_labels {
        (1e-9, 200.0)
    } else {
        (tones.range, 2.0)
    };
    let dark = if is_labels {
        tones.dark.min(0.0)
    } else {
        tones.dark
    };
    let mut values = Grid::new(
        &[(
            channel,
            Tones {
                dark,
                range,
                ..tones
            },
        )],
        bin,
    )
    .values;
    values.iter_mut().for_each(|value| *value /= full);
    values
}

fn encoded(values: &[u8], width: usize, height: usize) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    encoder.write_header()?.write_image_data(values)?;
    Ok(bytes)
}
