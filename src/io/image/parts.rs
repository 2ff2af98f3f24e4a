//! The *parts* of a mask, which are its connected patches of one value.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::stack::Channel;

/// More stretches of one value than this are no mask, and would not fit in memory.
const MAX_RUNS: usize = 15_000_000;

/// Pixels of one value, side by side.
pub(super) struct Run {
    pub start: u32,
    pub end: u32,
    pub value: f64,
    /// The number of its part.
    pub part: u32,
}

pub(super) struct Parts {
    pub size: [usize; 3],
    pub all: Vec<Part>,
    runs: Vec<Run>,
    /// The first run of each row, and the end of the last.
    firsts: Vec<usize>,
}

impl Parts {
    /// With their rows, which are numbered through all slices.
    pub fn runs(&self) -> impl Iterator<Item = (usize, &Run)> {
        let rows = self.firsts.windows(2).enumerate();
        rows.flat_map(|(row, own)| self.runs[own[0]..own[1]].iter().map(move |run| (row, run)))
    }
}

#[derive(Clone, Default)]
pub(super) struct Part {
    pub value: f64,
    pub pixels: u64,
    pub sums: [f64; 3],
    pub low: [usize; 3],
    pub high: [usize; 3],
    /// The ends of its runs, and those of them that meet another part.
    pub ends: u64,
    pub touching: u64,
    /// Within a slice.
    pub has_holes: bool,
}

impl Part {
    pub fn join(&mut self, other: &Self) {
        if self.pixels == 0 {
            (self.value, self.low) = (other.value, other.low);
        }
        self.pixels += other.pixels;
        self.has_holes |= other.has_holes;
        self.ends += other.ends;
        self.touching += other.touching;
        for axis in 0..3 {
            self.sums[axis] += other.sums[axis];
            self.low[axis] = self.low[axis].min(other.low[axis]);
            self.high[axis] = self.high[axis].max(other.high[axis]);
        }
    }

    pub fn extent(&self, axis: usize) -> usize {
        self.high[axis] + 1 - self.low[axis]
    }
}

/// One channel, or the red, green and blue of a mask in colour.
pub(super) struct Values<'a>(pub &'a [&'a Channel]);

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
    pub fn ground(&self) -> Option<f64> {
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
    pub fn parts(&self, ground: f64) -> Option<Parts> {
        let size @ [width, height, _] = self.0[0].size();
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
                        part: 0,
                    });
                }
                start = end;
            }
            firsts.push(runs.len());
            if runs.len() > MAX_RUNS {
                return None;
            }
        }
        let (mut joined, mut rings) = (UnionFind::<u32>::new(runs.len()), vec![false; runs.len()]);
        // Slices are joined last, so that runs which meet a second time have gone round a hole.
        let rows = 0..firsts.len() - 1;
        let within = (rows.clone().filter(|row| row % height > 0)).map(|row| (row, row - 1, 1));
        for (row, other, slack) in within.chain(rows.skip(height).map(|row| (row, row - height, 0)))
        {
            let (mut first, last) = (firsts[other], firsts[other + 1]);
            for (own, run) in (firsts[row]..).zip(&runs[firsts[row]..firsts[row + 1]]) {
                while first < last && runs[first].end + slack <= run.start {
                    first += 1;
                }
                let near = (first..last).take_while(|&at| runs[at].start < run.end + slack);
                for at in near.filter(|&at| runs[at].value == run.value) {
                    rings[own] |= !joined.union(own as u32, at as u32) && slack == 1;
                }
            }
        }
        let (mut parts, mut places) = (Vec::new(), vec![u32::MAX; runs.len()]);
        for (row, bounds) in firsts.windows(2).enumerate() {
            let (y, z) = (row % height, row / height);
            for own in bounds[0]..bounds[1] {
                let Run {
                    start, end, value, ..
                } = runs[own];
                let place = &mut places[joined.find_mut(own as u32) as usize];
                if *place == u32::MAX {
                    *place = parts.len() as u32;
                    parts.push(Part::default());
                }
                runs[own].part = *place;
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
                    has_holes: rings[own],
                });
            }
            // So many are the grains of a picture.
            if parts.len() > MAX_RUNS / 5 {
                return None;
            }
        }
        Some(Parts {
            size,
            all: parts,
            runs,
            firsts,
        })
    }
}
