//! Points sorted into strips along x: the index behind every search for neighbours.
//!
//! It is a sorted list and not a grid, so empty space costs nothing. In space the strips lie in layers.

use std::ops::Range;

use super::{Xyz, axes, distance_squared, each, resized};
use crate::scenario::{Sizes, limits};

/// A key is, from its top bit down: the strip, the place along the strip, the point's index.
const INDEX_BITS: u32 = 21;
const INDICES: u64 = (1 << INDEX_BITS) - 1;
const _: () = assert!(limits::CELLS <= 1 << INDEX_BITS);
/// The most strips side by side, and about the most in all layers together.
const MOST_STRIPS: [f64; 2] = [(1 << 24) as f64, (1 << 28) as f64];

/// The most strips that a search radius spans.
pub const MOST_SPAN: usize = 8;
/// The cells of one [class](size_classes) differ in diameter by this factor at most.
const CLASS_RATIO: f64 = 3.0;

/// Points in order of strip, then of x. A point's place in that order is its *slot*.
#[derive(Clone, Debug, Default)]
pub struct Strips {
    keys: Vec<u64>,
    /// The corners of the box around the points.
    pub bounds: [Xyz; 2],
    strips_per_unit: f64,
    columns_per_unit: f64,
    /// The last column, row and layer.
    last: [u64; 3],
    /// The strips of a layer: its rows, and then empty ones that keep a search out of the next.
    stride: u64,
    strip_shift: u32,
    /// From a strip to itself, and to each later one within the radius.
    steps: Vec<u64>,
}

/// A little extra, so that rounding cannot put a pair just out of sight.
fn widened(radius: f64) -> f64 {
    radius * (1.0 + 1e-6)
}

impl Strips {
    /// Sorts some `members` of finite `points` for searches within `radius`, into strips `radius / span` wide.
    pub fn sort<const N: usize>(
        &mut self,
        points: &[[f64; N]],
        members: impl Iterator<Item = usize> + Clone,
        radius: f64,
        span: usize,
    ) {
        assert!(points.len() <= 1 << INDEX_BITS, "too many points for a key");
        let (mut low, mut high) = ([f64::INFINITY; N], [f64::NEG_INFINITY; N]);
        for point in members.clone().map(|index| points[index]) {
            low = each(|k| if point[k] < low[k] { point[k] } else { low[k] });
            high = each(|k| {
                if point[k] > high[k] {
                    point[k]
                } else {
                    high[k]
                }
            });
        }
        self.frame(resized(low), resized(high), widened(radius), span as u64);

        let mut keys = std::mem::take(&mut self.keys);
        keys.clear();
        keys.extend(members.map(|index| {
            let point = points[index];
            let row =
                |axis: usize| ((point[axis] - low[axis]) * self.strips_per_unit) as i64 as u64;
            let strip = if axes(N) > 2 {
                row(N.min(3) - 1) * self.stride + row(1)
            } else {
                row(1)
            };
            self.key(strip, point[0]) | index as u64
        }));
        keys.sort_unstable();
        self.keys = keys;
    }

    fn frame(&mut self, low: Xyz, high: Xyz, radius: f64, span: u64) {
        let [width, height, depth] = each(|axis| (high[axis] - low[axis]).max(0.0));
        let finest =
            (MOST_STRIPS[0] / height.max(depth)).min((MOST_STRIPS[1] / (height * depth)).sqrt());
        self.strips_per_unit = (span as f64 / radius).min(finest);
        let [rows, layers] = [height, depth].map(|side| (side * self.strips_per_unit) as u64);
        self.stride = rows + span + 1;
        let layers_in_reach = span.min(layers);
        self.strip_shift = (self.stride * (layers + layers_in_reach + 1)).leading_zeros();
        self.last = [(1 << (self.strip_shift - INDEX_BITS)) - 1, rows, layers];
        self.bounds = [low, high];
        self.columns_per_unit = self.last[0] as f64 / (width + radius);

        self.steps.clear();
        self.steps.extend(0..=span);
        for layer in 1..=layers_in_reach {
            let gap = |strips: u64| strips.saturating_sub(1).pow(2);
            let rows =
                (0..=2 * span).filter(|row| gap(row.abs_diff(span)) + gap(layer) < span * span);
            self.steps
                .extend(rows.map(|row| layer * self.stride + row - span));
        }
    }

    #[inline(always)]
    fn key(&self, strip: u64, x: f64) -> u64 {
        let column = (((x - self.bounds[0][0]) * self.columns_per_unit) as i64)
            .clamp(0, self.last[0] as i64);
        strip << self.strip_shift | (column as u64) << INDEX_BITS
    }

    /// The index of the point in each slot.
    pub fn order(&self) -> impl ExactSizeIterator<Item = usize> {
        self.keys.iter().map(|key| (key & INDICES) as usize)
    }

    pub fn strip(&self, slot: usize) -> u64 {
        self.keys[slot] >> self.strip_shift
    }

    pub fn scan(&self) -> Scan<'_> {
        Scan {
            strips: self,
            windows: vec![0..0; self.steps.len()],
        }
    }

    /// Lists ranges that hold every slot within any `radius` of a box, and some more.
    pub fn around(&self, [low, high]: [Xyz; 2], radius: f64, windows: &mut Vec<Range<usize>>) {
        let radius = widened(radius);
        let strips = |axis: usize| {
            let strip = |at: f64| ((at - self.bounds[0][axis]) * self.strips_per_unit) as u64;
            strip(low[axis] - radius)..=strip(high[axis] + radius).min(self.last[axis])
        };
        windows.clear();
        for layer in strips(2) {
            for strip in strips(1).map(|row| layer * self.stride + row) {
                let ends = [
                    self.key(strip, low[0] - radius),
                    (self.key(strip, high[0] + radius) | INDICES) + 1,
                ];
                let [start, end] = ends.map(|end| self.keys.partition_point(|&key| key < end));
                windows.extend((start < end).then_some(start..end));
            }
        }
    }
}

/// A walk through the slots, in rising order, that tracks where their neighbours can be.
pub struct Scan<'a> {
    strips: &'a Strips,
    windows: Vec<Range<usize>>,
}

impl Scan<'_> {
    /// Ranges that hold every later slot within `radius` of any point of `slot`'s strip whose x is from `left` to
    /// `right`, and some more. The radius is at most that of the strips.
    pub fn candidates(
        &mut self,
        slot: usize,
        [left, right]: [f64; 2],
        radius: f64,
    ) -> &[Range<usize>] {
        let strips = self.strips;
        let first = strips.key(strips.strip(slot), left - widened(radius));
        let last = strips.key(strips.strip(slot), right + widened(radius)) | INDICES;
        for (&step, window) in strips.steps.iter().zip(&mut self.windows) {
            let shift = step << strips.strip_shift;
            window.start = if step == 0 {
                slot + 1
            } else {
                seek(&strips.keys, window.start, first + shift)
            };
            window.end = seek(&strips.keys, window.end, last + shift + 1);
        }
        &self.windows
    }
}

/// The first slot with a key of `key` or more, found by walking from a slot near it.
fn seek(keys: &[u64], mut slot: usize, key: u64) -> usize {
    while slot > 0 && keys[slot - 1] >= key {
        slot -= 1;
    }
    while keys.get(slot).is_some_and(|&found| found < key) {
        slot += 1;
    }
    slot
}

/// So many `cells` in classes of like size, from the largest down, each with its greatest diameter. A class has its
/// own strips, since those that suit a large cell would make each small one look at hundreds.
pub fn size_classes(sizes: &Sizes, cells: usize) -> Vec<(Vec<usize>, f64)> {
    let (mut rest, mut classes) = (Vec::from_iter(0..cells), Vec::new());
    if sizes.largest <= CLASS_RATIO * sizes.smallest {
        return vec![(rest, sizes.largest)];
    }
    while let Some(largest) = rest.iter().map(|&cell| sizes.of(cell)).reduce(f64::max) {
        let class;
        (class, rest) = rest
            .iter()
            .partition(|&&cell| largest <= CLASS_RATIO * sizes.of(cell));
        classes.push((class, largest));
    }
    classes
}

/// See [`Sizes::for_each_pair`].
pub fn for_each_pair_within(
    points: &[Xyz],
    sizes: &Sizes,
    multiple: f64,
    visit: &mut dyn FnMut(usize, usize, f64),
) {
    let sorted = |(members, largest): (Vec<usize>, f64)| {
        let mut strips = Strips::default();
        strips.sort(points, members.into_iter(), multiple * largest, 1);
        let cells: Vec<_> = strips
            .order()
            .map(|cell| (cell, points[cell], sizes.of(cell)))
            .collect();
        (strips, cells, largest)
    };
    let classes: Vec<_> = size_classes(sizes, points.len())
        .into_iter()
        .map(sorted)
        .collect();
    let mut windows = Vec::new();
    for (class, (strips, cells, _)) in classes.iter().enumerate() {
        let mut scan = strips.scan();
        for (slot, &(i, point, size)) in cells.iter().enumerate() {
            let range = |other: f64| multiple * ((size + other) / 2.0);
            for (later, (strips, others, largest)) in classes[class..].iter().enumerate() {
                let windows = if later == 0 {
                    scan.candidates(slot, [point[0]; 2], range(*largest))
                } else {
                    strips.around([point; 2], range(*largest), &mut windows);
                    &windows
                };
                let farthest = range(*largest) * range(*largest);
                for window in windows {
                    for &(j, other, size) in &others[window.clone()] {
                        let r2 = distance_squared(point, other);
                        if r2 < farthest && r2 < range(size) * range(size) {
                            visit(i, j, r2);
                        }
                    }
                }
            }
        }
    }
}

/// Calls `visit(i, j, r²)` once for each pair of `points` closer than `radius`, in a fixed order.
pub fn for_each_pair<const N: usize>(
    points: &[[f64; N]],
    radius: f64,
    mut visit: impl FnMut(usize, usize, f64),
) {
    let mut strips = Strips::default();
    strips.sort(points, 0..points.len(), radius, 1);
    let sorted: Vec<_> = strips.order().map(|i| points[i]).collect();
    let mut scan = strips.scan();
    for (slot, (i, &point)) in strips.order().zip(&sorted).enumerate() {
        for window in scan.candidates(slot, [point[0]; 2], radius) {
            let keys = &strips.keys[window.clone()];
            for (key, &other) in keys.iter().zip(&sorted[window.clone()]) {
                let r2 = distance_squared(point, other);
                if r2 < radius * radius {
                    visit(i, (key & INDICES) as usize, r2);
                }
            }
        }
    }
}
