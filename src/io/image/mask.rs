//! Tells a mask from a picture, and gives the centres of its cells.
//!
//! A label mask has a value for each cell, whose parts belong together. Where the values repeat, every part is a cell.
//! If they are few, as in a binary mask or one with a value for each class, a part may be several cells that touch.

use super::ImageError;
use super::necks::cut_at_necks;
use super::parts::{Part, Values};
use super::stack::Channel;
use crate::measure::statistics::median;

/// Up to so many values that repeat stand for types.
const MOST_CLASSES: usize = 6;
const MANY: usize = 40;

#[derive(Default)]
pub(super) struct Mask {
    pub centres: Vec<[f64; 3]>,
    /// The value of each cell, if a few values stand for types.
    pub classes: Option<Vec<f64>>,
    /// The value of each cell, if each has its own.
    pub labels: Vec<f64>,
    /// The usual width of a cell, in pixels.
    pub width: f64,
    /// The distance between the slices of a stack in pixels, if the cells are round.
    pub apparent_spacing: Option<f64>,
    /// Whether nearly all cells go through every slice, as they would through the frames of a time lapse.
    pub goes_through: bool,
    pub note: Option<String>,
    is_packed: bool,
    /// Whether its cells are many and ragged, like the gaps between packed nuclei.
    may_be_gaps: bool,
}

impl Mask {
    /// Nothing if these channels, which are one or the colours of one, hold a picture.
    pub fn read(channels: &[&Channel]) -> Result<Option<Self>, ImageError> {
        let values = Values(channels);
        let Some(ground) = values.ground() else {
            return Ok(None);
        };
        let mask = Self::on(&values, ground);
        // Packed nuclei cover so much that they are first taken for the ground.
        if ground != 0.0
            && !mask
                .as_ref()
                .is_ok_and(|own| own.as_ref().is_some_and(|own| !own.may_be_gaps))
            && let Ok(Some(
                packed @ Self {
                    is_packed: true, ..
                },
            )) = Self::on(&values, 0.0)
        {
            return Ok(Some(packed));
        }
        mask
    }

    fn on(values: &Values, ground: f64) -> Result<Option<Self>, ImageError> {
        let Some(found) = values.parts(ground) else {
            return Ok(None);
        };
        let mut parts = Vec::from_iter(&found.all);
        if parts.is_empty() {
            return Err(ImageError::Blank);
        }
        parts.sort_by(|a, b| a.value.total_cmp(&b.value));
        let by_value = Vec::from_iter(parts.chunk_by(|a, b| a.value == b.value));
        let label = |own: &&[&Part]| {
            let mut whole = Part::default();
            own.iter().for_each(|part| whole.join(part));
            whole
        };
        let labels = Vec::from_iter(by_value.iter().map(label));
        // A label may be cut in two, or have stray pixels.
        let is_whole = |(label, own): &(&Part, &&[&Part])| {
            own.iter().any(|part| 3 * part.pixels >= 2 * label.pixels)
        };
        let whole = labels.iter().zip(&by_value).filter(is_whole).count();
        let are_labels = 3 * whole >= 2 * labels.len() && (labels.len() > 1 || parts.len() == 1);
        let mut cells = if are_labels {
            Vec::from_iter(&labels)
        } else {
            parts
        };

        let size = found.size;
        let total = |count: fn(&Part) -> u64| cells.iter().copied().map(count).sum::<u64>() as f64;
        let pixels = total(|cell| cell.pixels);
        let usual = median(cells.iter().map(|cell| cell.pixels as f64));
        // The tones of a picture make grains, bands or rings, which lie against one another.
        let is_cell = |cell: &&&Part| {
            let [across, down] = [0, 1].map(|axis| cell.extent(axis));
            let is_solid = 5 * cell.pixels as usize >= across.min(down).pow(2);
            is_solid && (0..2).all(|axis| 4 * cell.extent(axis) <= 3 * size[axis])
        };
        let in_cells = cells
            .iter()
            .filter(is_cell)
            .map(|cell| cell.pixels as f64)
            .sum::<f64>();
        let touch = total(|cell| cell.touching) / total(|cell| cell.ends);
        let are_apart = touch < 0.5 || labels.len() <= MOST_CLASSES && usual >= 20.0;
        let are_grains = usual < 4.0
            && total(|cell| if cell.pixels < 4 { cell.pixels } else { 0 }) > 0.05 * pixels;
        let are_marks = are_labels && labels.len() > 1 && touch < 0.1;
        let are_cells = in_cells >= 0.7 * pixels && !are_grains && (are_labels || are_apart);
        // Nuclei that touch all over make a few great parts, which look like labels or like no cells at all.
        let may_touch = labels.len() <= MOST_CLASSES && !are_grains;
        let pieces = may_touch.then(|| cut_at_necks(&found));
        let is_packed = (pieces.as_ref()).is_some_and(|own| own.are_packed);
        if !are_cells && !are_marks && !is_packed {
            return if labels.len() <= 2 {
                Err(ImageError::NoMask)
            } else {
                Ok(None)
            };
        }

        let through = cells.iter().filter(|cell| cell.extent(2) == size[2]);
        let goes_through = 10 * through.count() >= 8 * cells.len();
        let is_one_patch = found.all.len() == 1;
        let are_labels = are_labels && !is_packed && !is_one_patch;
        let mut note = None;
        if !are_labels {
            let patches = found.all.len();
            cells = pieces
                .as_ref()
                .map_or(cells, |own| Vec::from_iter(&own.all));
            note = Some(match cells.len() - patches {
                _ if pieces.is_none() => "The values of the mask repeat, so each connected patch of one value is taken for a cell.".to_owned(),
                0 => "The mask has no label for each cell, so each connected patch is taken for one. None has a neck, as nuclei that touch would.".to_owned(),
                more => format!(
                    "The mask has no label for each cell, so nuclei that touch are parted at their necks. That finds {more} of the {} cells.",
                    cells.len()
                ),
            });
        }
        let has_classes = !are_labels && (2..=MOST_CLASSES).contains(&labels.len());
        let width = median(
            cells
                .iter()
                .map(|cell| (cell.extent(0) + cell.extent(1)) as f64 / 2.0),
        );
        Ok(Some(Self {
            centres: cells
                .iter()
                .map(|cell| cell.sums.map(|sum| sum / cell.pixels as f64))
                .collect(),
            classes: has_classes.then(|| cells.iter().map(|cell| cell.value).collect()),
            labels: Vec::from_iter(cells.iter().filter(|_| are_labels).map(|cell| cell.value)),
            width,
            apparent_spacing: (size[2] > 1)
                .then(|| width / median(cells.iter().map(|cell| cell.extent(2) as f64))),
            goes_through,
            note,
            is_packed,
            may_be_gaps: pieces.is_some() && !is_packed && cells.len() >= MANY,
        }))
    }
}
