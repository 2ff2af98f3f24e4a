//! Points sorted into horizontal strips: the index behind every search for neighbours.
//!
//! It is a sorted list and not a grid, so empty space costs nothing.

use std::ops::Range;

use super::{Point, distance_squared};
use crate::scenario::limits;

/// A key is, from its top bit down: the strip, the place along the strip, the point's index.
const INDEX_BITS: u32 = 21;
const MOST_STRIPS: f64 = (1 << 24) as f64;
const _: () = assert!(limits::CELLS <= 1 << INDEX_BITS);

/// The most strips that a search radius spans.
pub const MOST_LAYERS: usize = 8;

/// Points in order of strip, then of x. A point's place in that order is its *slot*.
#[derive(Clone, Debug, Default)]
pub struct Strips {
    keys: Vec<u64>,
    radius: f64,
    layers: usize,
    left: f64,
    columns_per_unit: f64,
    last_column: u64,
    strip_shift: u32,
}

impl Strips {
    /// Sorts finite `points` for searches within `radius`, into strips `radius / layers` high.
    pub fn sort(&mut self, points: &[Point], radius: f64, layers: usize) {
        assert!(points.len() <= 1 << INDEX_BITS, "too many points for a key");
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for point in points {
            for axis in 0..2 {
                low[axis] = if point[axis] < low[axis] {
                    point[axis]
                } else {
                    low[axis]
                };
                high[axis] = if point[axis] > high[axis] {
                    point[axis]
                } else {
                    high[axis]
                };
            }
        }
        // A little extra, so that rounding cannot put a pair just out of sight.
        self.radius = radius * (1.0 + 1e-6);
        self.layers = layers;
        let strips_per_unit = (layers as f64 / self.radius).min(MOST_STRIPS / (high[1] - low[1]));
        let last_strip = ((high[1] - low[1]) * strips_per_unit) as u64;
        self.strip_shift = (last_strip + layers as u64 + 1).leading_zeros();
        self.last_column = (1 << (self.strip_shift - INDEX_BITS)) - 1;
        self.left = low[0];
        self.columns_per_unit = self.last_column as f64 / (high[0] - low[0] + self.radius);

        let mut keys = std::mem::take(&mut self.keys);
        keys.clear();
        keys.extend(points.iter().zip(0..).map(|(&[x, y], index)| {
            self.key(((y - low[1]) * strips_per_unit) as i64 as u64, x) | index
        }));
        keys.sort_unstable();
        self.keys = keys;
    }

    fn key(&self, strip: u64, x: f64) -> u64 {
        let column =
            (((x - self.left) * self.columns_per_unit) as i64).clamp(0, self.last_column as i64);
        strip << self.strip_shift | (column as u64) << INDEX_BITS
    }

    /// The index of the point in each slot.
    pub fn order(&self) -> impl ExactSizeIterator<Item = usize> {
        self.keys.iter().map(index_in)
    }

    pub fn strip(&self, slot: usize) -> u64 {
        self.keys[slot] >> self.strip_shift
    }

    pub fn scan(&self) -> Scan<'_> {
        Scan {
            strips: self,
            windows: Default::default(),
        }
    }
}

fn index_in(key: &u64) -> usize {
    (key & ((1 << INDEX_BITS) - 1)) as usize
}

/// A walk through the slots, in rising order, that tracks where their neighbours can be.
pub struct Scan<'a> {
    strips: &'a Strips,
    windows: [Range<usize>; MOST_LAYERS + 1],
}

impl Scan<'_> {
    /// Ranges that hold every later slot within the radius of any point of `slot`'s strip whose x
    /// is from `left` to `right`, and some more.
    pub fn candidates(&mut self, slot: usize, [left, right]: [f64; 2]) -> &[Range<usize>] {
        let strips = self.strips;
        let first = strips.key(strips.strip(slot), left - strips.radius);
        let last = strips.key(strips.strip(slot), right + strips.radius) | ((1 << INDEX_BITS) - 1);
        let windows = &mut self.windows[..=strips.layers];
        for (layer, window) in (0u64..).zip(windows.iter_mut()) {
            let shift = layer << strips.strip_shift;
            window.start = if layer == 0 {
                slot + 1
            } else {
                seek(&strips.keys, window.start, first + shift)
            };
            window.end = seek(&strips.keys, window.end, last + shift + 1);
        }
        windows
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

/// Calls `visit(i, j, r²)` once for each pair of `points` closer than `radius`, in a fixed order.
pub fn for_each_pair(points: &[Point], radius: f64, mut visit: impl FnMut(usize, usize, f64)) {
    let mut strips = Strips::default();
    strips.sort(points, radius, 1);
    let sorted: Vec<Point> = strips.order().map(|i| points[i]).collect();
    let mut scan = strips.scan();
    for (slot, (i, &point)) in strips.order().zip(&sorted).enumerate() {
        for window in scan.candidates(slot, [point[0]; 2]) {
            let keys = &strips.keys[window.clone()];
            for (key, &other) in keys.iter().zip(&sorted[window.clone()]) {
                let r2 = distance_squared(point, other);
                if r2 < radius * radius {
                    visit(i, index_in(key), r2);
                }
            }
        }
    }
}
