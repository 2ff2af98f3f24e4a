//! The pages of a TIFF file as planes.

use std::borrow::Cow;
use std::io::Cursor;

use tiff::decoder::{Decoder, DecodingResult, Limits, ifd::Value};
use tiff::tags::{ByteOrder, Tag};
use tiff::{ColorType, TiffError, TiffResult};

use super::ImageError;
use super::file::unpack;
use super::metadata::{Tags, describe};
use super::stack::{Layout, MAX_PLANES, MAX_UNPACKED, Plane};

type Pages<'a> = Decoder<Cursor<Cow<'a, [u8]>>>;

/// The values of the tag `PhotometricInterpretation` for an inverted grey, a plain one and a palette.
const WHITE_IS_ZERO: u16 = 0;
const BLACK_IS_ZERO: u8 = 1;
const PALETTE: u16 = 3;
/// The private tags of ImageJ's labels, and of Zeiss's LSM files.
const IMAGEJ_COUNTS: Tag = Tag::Unknown(50_838);
const IMAGEJ_DATA: Tag = Tag::Unknown(50_839);
const LSM_INFO: Tag = Tag::Unknown(34_412);

/// What the pages of one image have in common.
#[derive(Clone, Copy, PartialEq)]
struct Shape {
    size: (u32, u32),
    samples: u16,
    bits: u16,
}

pub(super) struct Tiff<'a> {
    decoder: Pages<'a>,
    /// Those that belong to the image, unlike thumbnails and the levels of a pyramid.
    pages: Vec<usize>,
    /// The planes that each page gives.
    samples: usize,
}

fn decoder(bytes: Cow<[u8]>) -> TiffResult<Pages> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = MAX_UNPACKED as usize;
    limits.intermediate_buffer_size = MAX_UNPACKED as usize;
    Ok(Decoder::new(Cursor::new(bytes))?.with_limits(limits))
}

impl From<TiffError> for ImageError {
    fn from(error: TiffError) -> Self {
        Self::of("TIFF")(error)
    }
}

impl<'a> Tiff<'a> {
    /// With its layout, and its palette if it has one.
    pub fn open(bytes: &'a [u8]) -> Result<(Self, Layout, Vec<[u8; 3]>), ImageError> {
        let mut file = decoder(bytes.into())?;
        let (mut tags, palette) = (tags(&mut file, bytes.len())?, palette(&mut file)?);
        let (mut plain, mut pages) = (Cow::from(bytes), Vec::new());
        let (mut shape, mut others) = (None, 0);
        for page in 0.. {
            let own = Shape::of(&mut file)?;
            let is_reduced =
                number(&mut file, Tag::NewSubfileType)?.is_some_and(|kind| kind & 1 == 1);
            if (page == 0 || !is_reduced) && *shape.get_or_insert(own) == own {
                pages.push(page);
                make_plain_grey(&mut file, &mut plain)?;
            } else {
                others += usize::from(!is_reduced);
            }
            if !file.more_images() {
                break;
            }
            if page == MAX_PLANES {
                return Err(ImageError::TooManyPlanes);
            }
            file.next_image()?;
        }
        let mut decoder = decoder(plain)?;
        let (width, height) = decoder.dimensions()?;
        let colours = decoder.colortype()?;
        let samples = match colours {
            // Programs that know nothing of colour store four planes so, one after the other.
            ColorType::RGBA(_) if tags.is_planar => 4,
            ColorType::RGB(_) | ColorType::RGBA(_) | ColorType::YCbCr(_) => 3,
            other => other.num_samples().into(),
        };
        let bytes = usize::from(colours.bit_depth()).div_ceil(8);
        let mut layout = Layout::flat(width as usize, height as usize, samples, bytes);
        layout.is_colour &= !tags.is_planar && !matches!(colours, ColorType::Multiband { .. });
        tags.pages = pages.len();
        describe(&mut layout, &tags)?;
        if others > 0 {
            layout.notes.push(format!(
                "Pages of another size or kind than the first are not read: {others}."
            ));
        }
        Ok((
            Self {
                decoder,
                pages,
                samples,
            },
            layout,
            palette,
        ))
    }

    /// The planes with these rising numbers.
    pub fn planes(&mut self, wanted: &[usize]) -> Result<Vec<Plane>, ImageError> {
        let (mut planes, samples) = (Vec::new(), self.samples);
        for own in wanted.chunk_by(|a, b| a / samples == b / samples) {
            self.decoder.seek_to_image(self.pages[own[0] / samples])?;
            let (colours, (width, height)) =
                (self.decoder.colortype()?, self.decoder.dimensions()?);
            let (width, pixels) = (width as usize, width as usize * height as usize);
            let mut values = DecodingResult::U8(Vec::new());
            let stored = self.decoder.read_image_to_buffer(&mut values)?;
            if values.as_buffer(0).byte_len() < stored.complete_len {
                return Err(ImageError::TooManyBytes);
            }
            let (start, step) = match stored.planes {
                1 => (1, usize::from(colours.num_samples())),
                _ => (pixels, 1),
            };
            if let DecodingResult::U8(bytes) = &mut values {
                let bits = usize::from(colours.bit_depth());
                if bits < 8 {
                    let rows = bytes.chunks((width * step * bits).div_ceil(8));
                    *bytes = rows
                        .flat_map(|row| unpack(row, bits, width * step))
                        .collect();
                } else if matches!(colours, ColorType::YCbCr(_)) && step == 3 {
                    bytes.as_chunks_mut().0.iter_mut().for_each(to_rgb);
                }
            }
            let take = |number: &usize| plane(&values, number % samples * start, step, pixels);
            planes.extend(own.iter().map(take));
        }
        Ok(planes)
    }
}

impl Shape {
    fn of(file: &mut Pages) -> TiffResult<Self> {
        let bits = file.find_tag_unsigned_vec(Tag::BitsPerSample)?;
        Ok(Self {
            size: file.dimensions()?,
            samples: number(file, Tag::SamplesPerPixel)?.unwrap_or(1),
            bits: bits.and_then(|all| all.first().copied()).unwrap_or(1),
        })
    }
}

fn number(file: &mut Pages, tag: Tag) -> TiffResult<Option<u16>> {
    file.find_tag_unsigned(tag)
}

/// The decoder refuses a palette, and inverts the values under an inverting lookup table. Both only say how ImageJ
/// shows the values, so the present page of `bytes` is marked as plain grey.
fn make_plain_grey(file: &mut Pages, bytes: &mut Cow<[u8]>) -> TiffResult<()> {
    let tag = Tag::PhotometricInterpretation;
    if !matches!(number(file, tag)?, Some(WHITE_IS_ZERO | PALETTE)) {
        return Ok(());
    }
    let is_little = file.byte_order() == ByteOrder::LittleEndian;
    // The bytes before a directory's entries, of an entry, and before an entry's value.
    let [head, entry, value] = if bytes[2..4].contains(&b'+') {
        [8, 20, 12]
    } else {
        [2, 12, 8]
    };
    let code = if is_little {
        tag.to_u16().to_le_bytes()
    } else {
        tag.to_u16().to_be_bytes()
    };
    let first = file.ifd_pointer().map_or(0, |at| at.0 as usize) + head;
    if let Some(place) = bytes[first..]
        .chunks_exact(entry)
        .position(|own| own[..2] == code)
    {
        bytes.to_mut()[first + place * entry + value + usize::from(!is_little)] = BLACK_IS_ZERO;
    }
    Ok(())
}

fn palette(file: &mut Pages) -> TiffResult<Vec<[u8; 3]>> {
    let map: Vec<u16> = file
        .find_tag_unsigned_vec(Tag::ColorMap)?
        .unwrap_or_default();
    let count = map.len() / 3;
    let colour = |index: usize| [0, 1, 2].map(|part| (map[part * count + index] >> 8) as u8);
    Ok((0..count).map(colour).collect())
}

/// What the first page says of the image. No tag is longer than the file's `length`.
fn tags(file: &mut Pages, length: usize) -> TiffResult<Tags> {
    let mut bytes = |tag| {
        let mut directory = file.image_ifd();
        let count = directory.find_entry(tag).map_or(0, |entry| entry.count());
        let mut bytes = vec![0; count.min(length as u64) as usize];
        let read = directory.find_tag_bytes(tag, &mut bytes, 0).ok().flatten();
        bytes.truncate(read.unwrap_or(0));
        bytes
    };
    let [description, imagej_data, lsm] =
        [Tag::ImageDescription, IMAGEJ_DATA, LSM_INFO].map(&mut bytes);
    let mut resolution = |tag| match file.find_tag(tag) {
        Ok(Some(Value::Rational(pixels, units))) => Some(f64::from(pixels) / f64::from(units)),
        _ => None,
    };
    let [across, down] = [Tag::XResolution, Tag::YResolution].map(&mut resolution);
    Ok(Tags {
        description: String::from_utf8_lossy(&description)
            .trim_end_matches('\0')
            .into(),
        resolution: across.map(|across| [across, down.unwrap_or(across)]),
        resolution_unit: number(file, Tag::ResolutionUnit)?,
        is_planar: number(file, Tag::PlanarConfiguration)? == Some(2),
        imagej_counts: file
            .find_tag_unsigned_vec(IMAGEJ_COUNTS)
            .ok()
            .flatten()
            .unwrap_or_default(),
        imagej_data,
        lsm,
        pages: 0,
    })
}

/// As JPEG defines it.
fn to_rgb(pixel: &mut [u8; 3]) {
    let [light, blue, red] = pixel.map(f32::from);
    let (blue, red) = (blue - 128.0, red - 128.0);
    let shifts = [
        1.402 * red,
        -0.344_136 * blue - 0.714_136 * red,
        1.772 * blue,
    ];
    *pixel = shifts.map(|shift| (light + shift).round() as u8);
}

/// `count` of the values, one every `step` from `start` on.
fn plane(values: &DecodingResult, start: usize, step: usize, count: usize) -> Plane {
    macro_rules! taken {
        ($kind:ident, $values:expr, $convert:expr) => {
            Plane::$kind(
                $values[start..]
                    .iter()
                    .step_by(step)
                    .take(count)
                    .copied()
                    .map($convert)
                    .collect(),
            )
        };
    }
    // An `f32` holds every whole number up to 2²⁴.
    macro_rules! wide {
        ($values:expr) => {
            match $values
                .iter()
                .all(|&value| (value as f64).abs() <= 16_777_216.0)
            {
                true => taken!(F32, $values, |value| value as f32),
                false => taken!(F64, $values, |value| value as f64),
            }
        };
    }
    match values {
        DecodingResult::U8(all) => taken!(U8, all, u8::from),
        DecodingResult::U16(all) => taken!(U16, all, u16::from),
        DecodingResult::I8(all) => taken!(F32, all, f32::from),
        DecodingResult::I16(all) => taken!(F32, all, f32::from),
        DecodingResult::F16(all) => taken!(F32, all, f32::from),
        DecodingResult::F32(all) => taken!(F32, all, f32::from),
        DecodingResult::F64(all) => taken!(F64, all, f64::from),
        DecodingResult::U32(all) => wide!(all),
        DecodingResult::I32(all) => wide!(all),
        DecodingResult::U64(all) => wide!(all),
        DecodingResult::I64(all) => wide!(all),
    }
}
