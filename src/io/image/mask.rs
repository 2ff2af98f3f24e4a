//! Tells a mask from a picture, and gives the centres of its cells.
//!
//! A *part* is a connected patch of one value. A label mask has a value for each cell, whose parts belong together.
//! Where the values repeat, as in a binary mask or one with a value for each class, every part is a cell.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::ImageError;
use super::stack::Channel;
use crate::measure::statistics::median;

/// More stretches of one value than this are no mask, and would not fit in memory.
const MAX_RUNS: usize = 15_000_000;
/// Up to so many values that repeat stand for types.
const MOST_CLASSES: usize = 6;

#[derive(Default)]
pub(super) struct Mask {
    pub centres: Vec<[f64; 3]>,
    /// The value of each cell, if a few values stand for types.
    pub classes: Option<Vec<f64>>,
    /// The usual width of a cell, in pixels.
    pub width: f64,
    /// The distance between the slices of a stack in pixels, if the cells are round.
    pub apparent_spacing: Option<f64>,
    /// Whether nearly all cells go through every slice, as they would through the frames of a time lapse.
    pub goes_through: bool,
    pub note: Option<String>,
}

/// Pixels of one value, side by side.
struct Run {
    start: u32,
    end: u32,
    value: f64,
}

#[derive(Clone, Default)]
struct Part {
    value: f64,
    pixels: u64,
    sums: [f64; 3],
    low: [usize; 3],
    high: [usize; 3],
    /// The ends of its runs, and those of them that meet another part.
    ends: u64,
    touching: u64,
}

impl Part {
    fn join(&mut self, other: &Self) {
        if self.pixels == 0 {
            (self.value, self.low) = (other.value, other.low);
        }
        self.pixels += other.pixels;
        self.ends += other.ends;
        self.touching += other.touching;
        for axis in 0..3 {
            self.sums[axis] += other.sums[axis];
            self.low[axis] = self.low[axis].min(other.low[axis]);
            self.high[axis] = self.high[axis].max(other.high[axis]);
        }
    }

    fn extent(&self, axis: usize) -> usize {
        self.high[axis] + 1 - self.low[axis]
    }
}

/// One channel, or the red, green and blue of a mask in colour.
struct Values<'a>(&'a [&'a Channel]);

impl Values<'_> {
    fn read_row(&self, row: usize, out: &mut [f64], spare: &mut [f64]) {
        self.0[0].read_row(row, out);
        for channel in &self.0[1..] {
            channel.read_row(row, spare);
            (out.iter_mut().zip(&*spare)).for_each(|(value, own)| *value = 65_536.0 * *value + own);
        }
    }

    /// The value of the ground, unless so few neighbours are equal that this is a picture. It is 0, but for a mask
    /// that has none or is inverted.
    fn ground(&self) -> Option<f64> {
        let (width, rows) = (self.0[0].width, self.0[0].rows());
        let (mut values, mut spare) = (vec![0.0; width], vec![0.0; width]);
        let (mut runs, mut longest) = (0, BTreeMap::new());
        let step = (width * rows / 1_000_000) | 1;
        for row in (0..rows).step_by(step) {
            self.read_row(row, &mut values, &mut spare);
            for run in values.chunk_by(|a, b| a == b) {
                runs += 1;
                if run.len() > 1 {
                    *longest.entry(run[0].to_bits()).or_insert(0) += run.len();
                }
            }
        }
        let pixels = width * rows.div_ceil(step);
        let (&commonest, &count) = longest.iter().max_by_key(|own| own.1)?;
        let zeros = longest.get(&0).copied().unwrap_or(0);
        let is_inverted = longest.len() == 2 && 2 * zeros < count;
        let is_other = 2 * count > pixels && (zeros == 0 || is_inverted || self.0.len() > 1);
        (2 * runs <= pixels).then_some(if is_other {
            f64::from_bits(commonest)
        } else {
            0.0
        })
    }

    /// Parts join at their corners within a slice, as in ImageJ, and at their faces between slices.
    fn parts(&self, ground: f64) -> Option<Vec<Part>> {
        let [width, height, _] = self.0[0].size();
        let (mut values, mut spare) = (vec![0.0; width], vec![0.0; width]);
        let (mut runs, mut firsts) = (Vec::new(), vec![0]);
        for row in 0..self.0[0].rows() {
            self.read_row(row, &mut values, &mut spare);
            let mut start = 0;
            for run in values.chunk_by(|a, b| a == b) {
                let end = start + run.len() as u32;
                if run[0] != ground {
                    runs.push(Run {
                        start,
                        end,
                        value: run[0],
                    });
                }
                start = end;
            }
            firsts.push(runs.len());
            if runs.len() > MAX_RUNS {
                return None;
            }
        }
        let mut joined = UnionFind::<u32>::new(runs.len());
        for row in 0..firsts.len() - 1 {
            let above = (row % height > 0).then(|| (row - 1, 1));
            for (other, slack) in above
                .into_iter()
                .chain(row.checked_sub(height).zip(Some(0)))
            {
                let (mut first, last) = (firsts[other], firsts[other + 1]);
                for (own, run) in runs
                    .iter()
                    .enumerate()
                    .take(firsts[row + 1])
                    .skip(firsts[row])
                {
                    while first < last && runs[first].end + slack <= run.start {
                        first += 1;
                    }
                    let near = (first..last).take_while(|&at| runs[at].start < run.end + slack);
                    for at in near.filter(|&at| runs[at].value == run.value) {
                        joined.union(own as u32, at as u32);
                    }
                }
            }
        }
        let (mut parts, mut places) = (Vec::new(), vec![u32::MAX; runs.len()]);
        for (row, bounds) in firsts.windows(2).enumerate() {
            let (y, z) = (row % height, row / height);
            for own in bounds[0]..bounds[1] {
                let Run { start, end, value } = runs[own];
                let place = &mut places[joined.find_mut(own as u32) as usize];
                if *place == u32::MAX {
                    *place = parts.len() as u32;
                    parts.push(Part::default());
                }
                let middle = f64::from(start + end - 1) / 2.0;
                let meets = [
                    own > bounds[0] && runs[own - 1].end == start,
                    own + 1 < bounds[1] && runs[own + 1].start == end,
                ];
                parts[*place as usize].join(&Part {
                    value,
                    pixels: (end - start).into(),
                    sums: [middle, y as f64, z as f64].map(|at| at * f64::from(end - start)),
                    low: [start as usize, y, z],
                    high: [end as usize - 1, y, z],
                    ends: 2,
                    touching: meets.into_iter().map(u64::from).sum(),
                });
            }
            // So many are the grains of a picture.
            if parts.len() > MAX_RUNS / 5 {
                return None;
            }
        }
        Some(parts)
    }
}

impl Mask {
    /// Nothing if these channels, which are one or the colours of one, hold a picture.
    pub fn read(channels: &[&Channel]) -> Result<Option<Self>, ImageError> {
        let values = Values(channels);
        let Some(mut parts) = values.ground().and_then(|ground| values.parts(ground)) else {
            return Ok(None);
        };
        if parts.is_empty() {
            return Err(ImageError::Blank);
        }
        parts.sort_by(|a, b| a.value.total_cmp(&b.value));
        let by_value = Vec::from_iter(parts.chunk_by(|a, b| a.value == b.value));
        let label = |own: &&[Part]| {
            let mut whole = Part::default();
            own.iter().for_each(|part| whole.join(part));
            whole
        };
        let labels = Vec::from_iter(by_value.iter().map(label));
        // A label may be cut in two, or have stray pixels.
        let is_whole = |(label, own): &(&Part, &&[Part])| {
            own.iter().any(|part| 3 * part.pixels >= 2 * label.pixels)
        };
        let whole = labels.iter().zip(&by_value).filter(is_whole).count();
        let are_labels = 3 * whole >= 2 * labels.len() && (labels.len() > 1 || parts.len() == 1);
        let cells = if are_labels { &labels } else { &parts };

        let size = channels[0].size();
        let total = |count: fn(&Part) -> u64| cells.iter().map(count).sum::<u64>() as f64;
        let pixels = total(|cell| cell.pixels);
        let usual = median(cells.iter().map(|cell| cell.pixels as f64));
        // The tones of a picture make grains, bands or rings, which lie against one another.
        let is_cell = |cell: &&Part| {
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
        if !are_cells && !are_marks {
            return if labels.len() <= 2 {
                Err(ImageError::NoMask)
            } else {
                Ok(None)
            };
        }

        let large = cells
            .iter()
            .filter(|cell| cell.pixels as f64 > 2.0 * usual)
            .count();
        let note = (!are_labels).then(|| format!(
            "The mask has no label for each cell, so each connected patch is taken for one, and nuclei that touch count as one. Of {} patches, {large} are over twice the usual size.",
            cells.len()
        ));
        let has_classes = !are_labels && (2..=MOST_CLASSES).contains(&labels.len());
        let width = median(
            cells
                .iter()
                .map(|cell| (cell.extent(0) + cell.extent(1)) as f64 / 2.0),
        );
        let through = cells
            .iter()
            .filter(|cell| cell.extent(2) == size[2])
            .count();
        Ok(Some(Self {
            centres: cells
                .iter()
                .map(|cell| cell.sums.map(|sum| sum / cell.pixels as f64))
                .collect(),
            classes: has_classes.then(|| cells.iter().map(|cell| cell.value).collect()),
            width,
            apparent_spacing: (size[2] > 1)
                .then(|| width / median(cells.iter().map(|cell| cell.extent(2) as f64))),
            goes_through: 10 * through >= 8 * cells.len(),
            note,
        }))
    }
}
