//! Tells an image by its first bytes, and unpacks it one time at a time.

use std::io::Cursor;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::{bytestream::ZCursor, colorspace::ColorSpace, options::DecoderOptions};

use super::ImageError;
use super::metadata::real_pixel;
use super::stack::{Axis, Channel, Layout, MAX_IMAGE_BYTES, Plane};
use super::tiff::Tiff;

#[derive(Clone, Copy)]
enum Format {
    Tiff,
    Png,
    Jpeg,
    Other(&'static str),
}

const SIGNATURES: [(&[u8], Format); 13] = [
    (b"II*\0", Format::Tiff),
    (b"MM\0*", Format::Tiff),
    (b"II+\0", Format::Tiff),
    (b"MM\0+", Format::Tiff),
    (b"\x89PNG", Format::Png),
    (b"\xFF\xD8\xFF", Format::Jpeg),
    (b"ZISRAWFILE", Format::Other("a Zeiss CZI file")),
    (b"\xDA\xCE\xBE\x0A", Format::Other("a Nikon ND2 file")),
    (
        b"\0\0\0\x0CjP  ",
        Format::Other("a JPEG 2000 image or an old Nikon ND2 file"),
    ),
    (b"\x70\0\0\0", Format::Other("a Leica LIF file")),
    (b"OLYMPUSRAWFORMAT", Format::Other("an Olympus OIR file")),
    (b"GIF87a", Format::Other("a GIF image")),
    (b"GIF89a", Format::Other("a GIF image")),
];

fn format(bytes: &[u8]) -> Option<Format> {
    let known = SIGNATURES.iter().find(|own| bytes.starts_with(own.0));
    let is_bitmap = bytes.starts_with(b"BM") && bytes.get(6..10) == Some(&[0; 4]);
    (known.map(|own| own.1)).or(is_bitmap.then_some(Format::Other("a BMP image")))
}

fn is_trackmate(bytes: &[u8]) -> bool {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(300)]);
    head.trim_start_matches('\u{feff}').starts_with('<')
        && (head.contains("<TrackMate") || head.contains("<Tracks nTracks"))
}

/// Whether [`super::read`] is the one to read these bytes, or to say why not.
pub(crate) fn is_image(bytes: &[u8]) -> bool {
    format(bytes).is_some() || is_trackmate(bytes)
}

enum Pixels<'a> {
    Tiff(Box<Tiff<'a>>),
    Png(&'a [u8]),
    Jpeg(&'a [u8]),
}

pub(super) struct File<'a> {
    pub layout: Layout,
    /// The colours that the values stand for, if they are neither intensities nor in any order.
    palette: Option<Vec<[u8; 3]>>,
    pixels: Pixels<'a>,
}

impl<'a> File<'a> {
    /// Reads the headers alone. `planes` are what the user takes them for, if the file does not say.
    pub fn open(bytes: &'a [u8], planes: Option<Axis>) -> Result<Self, ImageError> {
        let (mut layout, palette, pixels) = match format(bytes) {
            None => return Err(ImageError::TrackMate),
            Some(Format::Other(name)) => return Err(ImageError::OtherFormat(name)),
            Some(_) if bytes.len() > MAX_IMAGE_BYTES => return Err(ImageError::TooLarge),
            Some(Format::Tiff) => {
                let (tiff, layout, palette) = Tiff::open(bytes)?;
                (layout, palette, Pixels::Tiff(Box::new(tiff)))
            }
            Some(Format::Png) => {
                let (layout, palette) = png_layout(png_reader(bytes)?.info());
                (layout, palette, Pixels::Png(bytes))
            }
            Some(Format::Jpeg) => (jpeg_decoder(bytes)?.1, Vec::new(), Pixels::Jpeg(bytes)),
        };
        if let Some(axis) = planes {
            layout.take_planes_as(axis);
        }
        // A long film that is saved as a plain stack is too large to be one.
        if planes.is_none()
            && matches!(layout.guessed_axis(), Some((Axis::Slices, _)))
            && layout.check_limits().is_err()
        {
            layout.take_planes_as(Axis::Frames);
        }
        layout.check_limits()?;
        Ok(Self {
            layout,
            palette: (!is_ramp(&palette)).then_some(palette),
            pixels,
        })
    }

    pub fn has_palette(&self) -> bool {
        self.palette.is_some()
    }

    /// Turns the one channel of a picture with a palette into its red, green and blue.
    pub fn colour_in(&mut self, channels: &mut Vec<Channel>) {
        if let (Some(palette), [indices]) = (&self.palette, &channels[..]) {
            *channels = (0..3)
                .map(|colour| in_colour(indices, palette, colour))
                .collect();
            self.layout.is_colour = true;
        }
    }

    /// Whether its compression has changed the values.
    pub fn is_lossy(&self) -> bool {
        matches!(self.pixels, Pixels::Jpeg(_))
    }

    /// The channels at one time.
    pub fn frame(&mut self, frame: usize) -> Result<Vec<Channel>, ImageError> {
        let layout = &self.layout;
        layout.check_limits()?;
        let is_wanted = |&plane: &usize| layout.place(plane, Axis::Frames) == frame;
        let wanted = Vec::from_iter((0..layout.planes()).filter(is_wanted));
        let planes = match &mut self.pixels {
            Pixels::Tiff(tiff) => tiff.planes(&wanted)?,
            Pixels::Png(bytes) => png_planes(bytes, layout)?,
            Pixels::Jpeg(bytes) => {
                let values = jpeg_decoder(bytes)?
                    .0
                    .decode()
                    .map_err(ImageError::of("JPEG"))?;
                let colours = layout.planes();
                let plane = |colour| Plane::U8(every(&values, colour, colours));
                (0..colours).map(plane).collect()
            }
        };
        let empty = Channel {
            width: layout.width,
            height: layout.height,
            slices: Vec::new(),
        };
        let mut channels = vec![empty; layout.count(Axis::Channels)];
        for (number, plane) in wanted.into_iter().zip(planes) {
            channels[layout.place(number, Axis::Channels)]
                .slices
                .push(plane);
        }
        Ok(channels)
    }
}

/// One of several interleaved planes.
fn every<T: Copy>(values: &[T], first: usize, step: usize) -> Vec<T> {
    values[first..].iter().step_by(step).copied().collect()
}

/// Whether a palette only tints intensities, as ImageJ's lookup tables do.
fn is_ramp(palette: &[[u8; 3]]) -> bool {
    let jumps = |pair: &&[[u8; 3]]| (0..3).any(|at| pair[0][at].abs_diff(pair[1][at]) > 24);
    palette.windows(2).filter(jumps).count() <= 2
}

/// The channel of one of a palette's three colours.
fn in_colour(indices: &Channel, palette: &[[u8; 3]], colour: usize) -> Channel {
    let look_up = |plane: &Plane| match plane {
        Plane::U8(values) => {
            let value = |&index: &u8| palette.get(usize::from(index)).map_or(0, |own| own[colour]);
            Plane::U8(values.iter().map(value).collect())
        }
        other => other.clone(),
    };
    Channel {
        slices: indices.slices.iter().map(look_up).collect(),
        ..*indices
    }
}

/// The samples of a row that has several in each byte.
pub(super) fn unpack(row: &[u8], bits: usize, count: usize) -> impl Iterator<Item = u8> {
    (0..count).map(move |at| (row[at * bits / 8] << (at * bits % 8)) >> (8 - bits))
}

fn png_reader(bytes: &[u8]) -> Result<png::Reader<Cursor<&[u8]>>, ImageError> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    decoder.read_info().map_err(ImageError::of("PNG"))
}

fn png_layout(info: &png::Info) -> (Layout, Vec<[u8; 3]>) {
    let colours = if info.color_type.samples() < 3 { 1 } else { 3 };
    let bytes = (info.bit_depth as usize).div_ceil(8);
    let mut layout = Layout::flat(info.width as usize, info.height as usize, colours, bytes);
    let per_metre = info.pixel_dims.filter(|own| own.unit == png::Unit::Meter);
    layout.pixel = per_metre
        .and_then(|own| real_pixel([own.xppu, own.yppu].map(|count| 1e6 / f64::from(count))));
    let palette = (info.palette.as_deref()).filter(|_| info.color_type == png::ColorType::Indexed);
    (layout, palette.unwrap_or_default().as_chunks().0.to_vec())
}

fn png_planes(bytes: &[u8], layout: &Layout) -> Result<Vec<Plane>, ImageError> {
    let mut reader = png_reader(bytes)?;
    let mut values = vec![
        0;
        reader
            .output_buffer_size()
            .ok_or(ImageError::TooManyBytes)?
    ];
    let frame = reader
        .next_frame(&mut values)
        .map_err(ImageError::of("PNG"))?;
    let samples = frame.color_type.samples();
    let plane = |colour: usize| match frame.bit_depth as usize {
        16 => {
            let own = values.as_chunks().0[colour..].iter().step_by(samples);
            Plane::U16(own.map(|&pair| u16::from_be_bytes(pair)).collect())
        }
        8 => Plane::U8(every(&values, colour, samples)),
        bits => {
            let rows = values.chunks(frame.line_size);
            Plane::U8(
                rows.flat_map(|row| unpack(row, bits, layout.width))
                    .collect(),
            )
        }
    };
    Ok((0..layout.planes()).map(plane).collect())
}

type Jpeg<'a> = JpegDecoder<ZCursor<&'a [u8]>>;

fn jpeg_decoder(bytes: &[u8]) -> Result<(Jpeg<'_>, Layout), ImageError> {
    // Unless it is strict, it fills what a file that is cut short lacks with grey.
    let options = (DecoderOptions::default().set_strict_mode(true))
        .set_max_width(u16::MAX.into())
        .set_max_height(u16::MAX.into());
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().map_err(ImageError::of("JPEG"))?;
    let (space, colours) = match decoder.input_colorspace() {
        Some(ColorSpace::Luma) => (ColorSpace::Luma, 1),
        _ => (ColorSpace::RGB, 3),
    };
    decoder.set_options(options.jpeg_set_out_colorspace(space));
    let (width, height) = decoder.dimensions().unwrap_or_default();
    Ok((decoder, Layout::flat(width, height, colours, 1)))
}
