//! What ImageJ, OME, Zeiss and tifffile note in a TIFF file: the order of its planes, their names and their sizes.

use quick_xml::Reader;
use quick_xml::events::Event;

use super::ImageError;
use super::stack::{Axis, Layout, USUAL_CHANNELS};
use crate::io::table::{Unit, attribute};

/// The tags of the first page.
pub(super) struct Tags {
    pub description: String,
    /// Pixels to a unit, across and down.
    pub resolution: Option<[f64; 2]>,
    pub resolution_unit: Option<u16>,
    pub is_planar: bool,
    pub imagej_counts: Vec<usize>,
    pub imagej_data: Vec<u8>,
    pub lsm: Vec<u8>,
    pub pages: usize,
}

/// A pixel's sides in µm, unless they are those of a screen or a printer.
pub(super) fn real_pixel(sides: [f64; 2]) -> Option<[f64; 2]> {
    let per_inch = 25_400.0 / sides[0];
    let is_printer = per_inch < 1e4 && (per_inch - 100.0 * (per_inch / 100.0).round()).abs() < 0.1;
    is_of_a_microscope(sides).filter(|_| sides[0] < 10.0 && !is_printer)
}

/// Programs carry a screen's resolution over into their own fields too.
fn is_of_a_microscope(sides: [f64; 2]) -> Option<[f64; 2]> {
    (sides.iter().all(|side| (1e-3..40.0).contains(side))).then_some(sides)
}

/// The µm in a unit. ImageJ escapes the µ.
fn micrometres(unit: &str) -> Option<f64> {
    Unit::parse(&unit.replace("\\u00B5", "u"))?.micrometres()
}

/// Completes a `layout` that has the first page alone.
pub(super) fn describe(layout: &mut Layout, tags: &Tags) -> Result<(), ImageError> {
    let unit = match tags.resolution_unit {
        None | Some(2) => Unit::Inch.micrometres(),
        Some(3) => Unit::Cm.micrometres(),
        _ => None,
    };
    let sides = unit
        .zip(tags.resolution)
        .map(|(unit, counts)| counts.map(|count| unit / count));
    layout.pixel = sides.and_then(real_pixel);
    let planes = layout.planes() * tags.pages;
    let stated = if tags.description.starts_with("ImageJ=") {
        imagej(layout, tags)?
    } else {
        (ome(layout, &tags.description))
            .or_else(|| lsm(layout, &tags.lsm))
            .or_else(|| shaped(layout, &tags.description))
    };
    let fits = |axes: &Vec<(Axis, usize)>| {
        axes.iter()
            .try_fold(1_usize, |all, own| all.checked_mul(own.1))
            == Some(planes)
    };
    match stated.filter(fits) {
        Some(axes) => layout.axes = axes,
        None => {
            layout.channel_names.clear();
            let is_few = planes <= USUAL_CHANNELS;
            layout.axes.push((
                if is_few { Axis::Channels } else { Axis::Slices },
                tags.pages,
            ));
            layout.guessed = (tags.pages > 1).then_some(1);
        }
    }
    layout.is_colour &= layout.count(Axis::Channels) == 3;
    layout.slice_spacing =
        (layout.slice_spacing.map(f64::abs)).filter(|step| (1e-3..1e3).contains(step));
    Ok(())
}

fn imagej(layout: &mut Layout, tags: &Tags) -> Result<Option<Vec<(Axis, usize)>>, ImageError> {
    let field = |key: &str| {
        (tags.description.lines()).find_map(|line| line.strip_prefix(key)?.strip_prefix('='))
    };
    let count = |key| field(key).and_then(|text| text.trim().parse().ok());
    if count("images").is_some_and(|images: usize| images > tags.pages * layout.planes()) {
        return Err(ImageError::of("TIFF")("it has fewer planes than it says"));
    }
    if let Some(unit) = field("unit").and_then(micrometres) {
        let own = |key| field(key).and_then(micrometres).unwrap_or(unit);
        let [across, down] = tags.resolution.unwrap_or([1.0; 2]);
        layout.pixel = is_of_a_microscope([unit / across, own("yunit") / down]);
        let spacing = field("spacing").and_then(|text| text.trim().parse::<f64>().ok());
        layout.slice_spacing = layout.pixel.and(spacing).map(|step| step * own("zunit"));
    }
    let [channels, slices, frames] =
        ["channels", "slices", "frames"].map(|key| count(key).unwrap_or(1));
    // ImageJ calls the planes of any plain stack slices.
    if slices > 1 && frames == 1 && layout.slice_spacing.is_none() {
        layout.guessed = Some(2);
    }
    if channels > 1 {
        layout.channel_names = imagej_labels(tags, channels).unwrap_or_default();
    }
    Ok(Some(vec![
        layout.axes[0],
        (Axis::Channels, channels),
        (Axis::Slices, slices),
        (Axis::Frames, frames),
    ]))
}

/// The labels of the first planes. The data start with a list of the kinds of their entries, and the number of each.
fn imagej_labels(tags: &Tags, count: usize) -> Option<Vec<String>> {
    let mut rest = tags.imagej_data.as_slice();
    let mut entries = (tags.imagej_counts.iter()).map_while(|&length| rest.split_off(..length));
    let (magic, kinds) = entries.next()?.split_at_checked(4)?;
    let is_little = magic == b"JIJI";
    let word = |bytes: [u8; 4]| {
        if is_little {
            u32::from_le_bytes(bytes)
        } else {
            u32::from_be_bytes(bytes)
        }
    };
    let encoding = if is_little {
        encoding_rs::UTF_16LE
    } else {
        encoding_rs::UTF_16BE
    };
    for kind in kinds.as_chunks().0.chunks_exact(2) {
        let own = entries.by_ref().take(word(kind[1]) as usize);
        if word(kind[0]) == u32::from_be_bytes(*b"labl") {
            return Some(
                own.take(count)
                    .map(|label| encoding.decode(label).0.into())
                    .collect(),
            );
        }
        own.count();
    }
    None
}

/// Several images of one size, such as fields of view, are frames.
fn ome(layout: &mut Layout, xml: &str) -> Option<Vec<(Axis, usize)>> {
    let mut reader = Reader::from_str(xml.contains("<OME").then_some(xml)?);
    let (mut first, mut images) = (None, 0);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => match tag.local_name().as_ref() {
                "Pixels" => {
                    images += 1;
                    first.get_or_insert(tag);
                }
                "Channel" if images == 1 => {
                    let name = attribute(&tag, "Name").or_else(|| attribute(&tag, "Fluor"));
                    layout.channel_names.push(name.unwrap_or_default());
                }
                _ => {}
            },
            Event::Eof => break,
            _ => {}
        }
    }
    let pixels = first?;
    let [across, down, spacing] = ["X", "Y", "Z"].map(|axis| {
        let unit = attribute(&pixels, &format!("PhysicalSize{axis}Unit"));
        let size: f64 = attribute(&pixels, &format!("PhysicalSize{axis}"))?
            .parse()
            .ok()?;
        Some(size * unit.map_or(Some(1.0), |unit| micrometres(&unit))?)
    });
    if let Some(across) = across {
        layout.pixel = is_of_a_microscope([across, down.unwrap_or(across)]);
    }
    layout.slice_spacing = spacing;
    let mut axes = layout.axes.clone();
    for letter in attribute(&pixels, "DimensionOrder")?.chars().skip(2) {
        let size: usize = attribute(&pixels, &format!("Size{letter}"))?.parse().ok()?;
        let axis = lettered(letter)?;
        // Its channels count the samples of a page too.
        axes.push((
            axis,
            if axis == Axis::Channels {
                size / axes[0].1
            } else {
                size
            },
        ));
    }
    axes.push((Axis::Frames, images));
    Some(axes)
}

fn lettered(letter: char) -> Option<Axis> {
    match letter {
        'C' | 'S' => Some(Axis::Channels),
        'Z' => Some(Axis::Slices),
        'T' => Some(Axis::Frames),
        _ => None,
    }
}

/// The record of an LSM file has its five lengths from byte 8, and a voxel's sides in metres from byte 40.
fn lsm(layout: &mut Layout, record: &[u8]) -> Option<Vec<(Axis, usize)>> {
    let (lengths, sides) = (
        record.get(8..28)?.as_chunks().0,
        record.get(40..64)?.as_chunks().0,
    );
    let [across, down, spacing] = [0, 1, 2].map(|axis| 1e6 * f64::from_le_bytes(sides[axis]));
    (layout.pixel, layout.slice_spacing) = (is_of_a_microscope([across, down]), Some(spacing));
    let length = |axis: usize| u32::from_le_bytes(lengths[axis]) as usize;
    Some(vec![
        layout.axes[0],
        (Axis::Slices, length(2)),
        (Axis::Frames, length(4)),
    ])
}

/// tifffile notes the shape of the array that it saves, and the names of its axes if it was told them.
fn shaped(layout: &mut Layout, json: &str) -> Option<Vec<(Axis, usize)>> {
    #[derive(serde::Deserialize)]
    struct Array {
        shape: Vec<usize>,
        #[serde(default)]
        axes: String,
    }
    let array: Array = serde_json::from_str(json).ok()?;
    let mut letters = array.axes.chars().rev();
    let mut lengths = Vec::from_iter(
        array
            .shape
            .iter()
            .rev()
            .map(|&length| (letters.next().and_then(lettered), length)),
    );
    let across = lengths
        .windows(2)
        .position(|pair| [pair[0].1, pair[1].1] == [layout.width, layout.height])?;
    lengths.drain(across..across + 2);
    if across > 0 {
        lengths[0] = (Some(Axis::Channels), layout.planes());
    }
    lengths.retain(|own| own.1 > 1);
    let lacks =
        |lengths: &[(Option<Axis>, usize)], axis| lengths.iter().all(|own| own.0 != Some(axis));
    let unnamed = |lengths: &[(Option<Axis>, usize)]| {
        Vec::from_iter((0..lengths.len()).filter(|&at| lengths[at].0.is_none()))
    };
    let shortest = unnamed(&lengths)
        .into_iter()
        .min_by_key(|&at| lengths[at].1);
    if let Some(at) =
        shortest.filter(|&at| lengths[at].1 <= USUAL_CHANNELS && lacks(&lengths, Axis::Channels))
    {
        (lengths[at].0, layout.guessed) = (Some(Axis::Channels), Some(at));
    }
    if let Some(&at) = unnamed(&lengths)
        .first()
        .filter(|_| lacks(&lengths, Axis::Slices))
    {
        (lengths[at].0, layout.guessed) = (Some(Axis::Slices), Some(at));
    }
    Some(
        lengths
            .into_iter()
            .map(|(axis, length)| (axis.unwrap_or(Axis::Frames), length))
            .collect(),
    )
}
