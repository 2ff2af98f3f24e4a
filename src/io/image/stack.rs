//! The planes of an image, how they are ordered, and how large they may be.

use serde::{Deserialize, Serialize};

use super::ImageError;

pub(crate) const MAX_IMAGE_BYTES: usize = 800_000_000;
/// In one channel at one time. The search keeps three numbers for each, which must fit in WebAssembly's 4 GB with
/// the file and its unpacked channels.
pub(super) const MAX_PIXELS: u64 = 120_000_000;
/// The bytes of all channels at one time.
pub(super) const MAX_UNPACKED: u64 = 800_000_000;
pub(super) const MAX_PLANES: usize = 50_000;
pub(super) const MAX_TOTAL_PIXELS: u64 = 2_000_000_000;
/// More planes than this are not guessed to be channels.
pub(super) const USUAL_CHANNELS: usize = 4;

/// What differs from one plane of an image to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Axis {
    Channels,
    Slices,
    Frames,
}

/// What a file says of its pixels, before any is unpacked.
#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub width: usize,
    pub height: usize,
    pub bytes_per_sample: usize,
    /// With their lengths, from that which changes with every plane.
    pub axes: Vec<(Axis, usize)>,
    /// The one of `axes` whose meaning is a guess.
    pub guessed: Option<usize>,
    /// Whether the channels are the red, green and blue of a picture for the screen.
    pub is_colour: bool,
    pub channel_names: Vec<String>,
    /// In µm: a pixel's width and height, and the distance between slices.
    pub pixel: Option<[f64; 2]>,
    pub slice_spacing: Option<f64>,
    pub notes: Vec<String>,
}

impl Layout {
    /// One picture, in grey or in colour.
    pub fn flat(width: usize, height: usize, colours: usize, bytes_per_sample: usize) -> Self {
        Self {
            width,
            height,
            bytes_per_sample,
            axes: vec![(Axis::Channels, colours)],
            is_colour: colours == 3,
            ..Self::default()
        }
    }

    pub fn count(&self, axis: Axis) -> usize {
        let own = self.axes.iter().filter(|own| own.0 == axis);
        own.map(|own| own.1).product()
    }

    pub fn planes(&self) -> usize {
        self.axes.iter().map(|own| own.1).product()
    }

    /// Which channel, slice or frame the plane with this number belongs to.
    pub fn place(&self, mut plane: usize, axis: Axis) -> usize {
        let (mut place, mut stride) = (0, 1);
        for &(own, length) in &self.axes {
            if own == axis {
                place += stride * (plane % length);
                stride *= length;
            }
            plane /= length;
        }
        place
    }

    /// Gives the guessed axis another meaning.
    pub fn take_planes_as(&mut self, axis: Axis) {
        if let Some(guessed) = self.guessed {
            self.axes[guessed].0 = axis;
        }
    }

    pub fn guessed_axis(&self) -> Option<(Axis, usize)> {
        Some(self.axes[self.guessed?])
    }

    pub fn check_limits(&self) -> Result<(), ImageError> {
        let times = |pixels: u64, count: usize| pixels.saturating_mul(count as u64);
        let plane = times(self.width as u64, self.height);
        let pixels = times(plane, self.count(Axis::Slices));
        if pixels > MAX_PIXELS {
            Err(ImageError::TooManyPixels(pixels))
        } else if times(pixels, self.count(Axis::Channels) * self.bytes_per_sample) > MAX_UNPACKED {
            Err(ImageError::TooManyBytes)
        } else if self.planes() > MAX_PLANES || times(plane, self.planes()) > MAX_TOTAL_PIXELS {
            Err(ImageError::TooManyPlanes)
        } else {
            Ok(())
        }
    }
}

/// The values of one plane, row by row, in the least room that keeps labels exact.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Plane {
    U8(Vec<u8>),
    U16(Vec<u16>),
    F32(Vec<f32>),
    F64(Vec<f64>),
}

impl Plane {
    /// Fills `out` with the values from `start` on. What is no finite number counts as 0.
    pub fn read(&self, start: usize, out: &mut [f64]) {
        fn copy<T: Copy + Into<f64>>(values: &[T], out: &mut [f64]) {
            for (to, &value) in out.iter_mut().zip(values) {
                let value: f64 = value.into();
                *to = if value.is_finite() { value } else { 0.0 };
            }
        }
        match self {
            Self::U8(values) => copy(&values[start..], out),
            Self::U16(values) => copy(&values[start..], out),
            Self::F32(values) => copy(&values[start..], out),
            Self::F64(values) => copy(&values[start..], out),
        }
    }
}

/// One channel at one time.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Channel {
    pub width: usize,
    pub height: usize,
    pub slices: Vec<Plane>,
}

impl Channel {
    pub fn size(&self) -> [usize; 3] {
        [self.width, self.height, self.slices.len()]
    }

    /// The rows are numbered through all slices.
    pub fn rows(&self) -> usize {
        self.height * self.slices.len()
    }

    pub fn read_row(&self, row: usize, out: &mut [f64]) {
        self.slices[row / self.height].read(row % self.height * self.width, out);
    }

    pub fn at(&self, [x, y, z]: [usize; 3]) -> f64 {
        let mut value = [0.0];
        self.slices[z].read(y * self.width + x, &mut value);
        value[0]
    }

    /// Up to about a million values, from rows all over it.
    pub fn sample(&self) -> Vec<f64> {
        let step = (self.width * self.rows() / 1_000_000) | 1;
        let mut values = vec![0.0; self.rows().div_ceil(step) * self.width];
        for (row, out) in values.chunks_mut(self.width).enumerate() {
            self.read_row(row * step, out);
        }
        values
    }
}
