//! The innermost loop of the search for neighbours: which slots are near the lanes of a cluster.

use std::ops::Range;

use wide::{f32x4, i32x4};

use crate::engine::{SPACE, Xyz, axes, each, lanes::LANES, strips::Strips};
use crate::measure::points::span;
use crate::scenario::limits;

/// A partner of a cluster: its slot, the lanes close to it, all that pair with it, and its type.
#[derive(Clone, Copy, Default)]
pub struct Partner(u32);
const _: () = assert!(limits::CELLS <= 1 << 21);

impl Partner {
    pub fn slot(self) -> usize {
        (self.0 >> 11) as usize
    }

    pub fn kind(self) -> usize {
        (self.0 & 7) as usize
    }

    pub fn lanes(self) -> usize {
        (self.0 >> 3 & 15) as usize
    }

    /// How many lanes pair with it.
    pub fn pairs(self) -> u32 {
        let halves = (self.0 >> 3 & 5) + (self.0 >> 4 & 5);
        (halves & 3) + (halves >> 2)
    }

    pub fn close_lanes(self) -> usize {
        (self.0 >> 7 & 15) as usize
    }
}

/// Whole numbers for coordinates, as fine as the spread of the cells allows. Their differences are exact.
pub struct Grid {
    low: Xyz,
    pub per_unit: f64,
}

impl Grid {
    /// A distance on it is at most this much too long.
    pub const ROUNDING: f64 = 2.0;

    pub fn around(classes: &[Strips], radius: f64) -> Self {
        let ends = [0, 1, 2].map(|axis| {
            span(
                classes
                    .iter()
                    .flat_map(|strips| strips.bounds.map(|corner| corner[axis])),
            )
        });
        let widest = ends
            .iter()
            .map(|[low, high]| high - low)
            .fold(radius, f64::max);
        Self {
            low: ends.map(|[low, _]| low),
            per_unit: 2e9 / widest,
        }
    }

    #[inline(always)]
    pub fn mark<const W: usize>(&self, position: [f64; W], last: i32) -> [i32; 4] {
        // Adding 2⁵² leaves the nearest whole number in the low bits.
        let whole = |axis: usize| {
            ((position[axis] - self.low[axis]) * self.per_unit + (1u64 << 52) as f64).to_bits()
                as i32
        };
        [
            whole(0),
            whole(1),
            if W == SPACE { whole(axes(W) - 1) } else { 0 },
            last,
        ]
    }
}

/// The partners while they are sought, with how many there are so far.
pub struct List<'a, const W: usize> {
    pub marks: &'a [[i32; 4]],
    pub radii: &'a [f32],
    /// How the search's two distances follow from the scale of a pair.
    pub lines: [[f32x4; 2]; 2],
    pub partners: &'a mut Vec<Partner>,
    pub listed: usize,
}

/// For a cluster of so many cells, what puts its empty lanes out of reach.
static ABSENT: [[f32; LANES]; LANES + 1] = {
    const FAR: f32 = f32::INFINITY;
    [
        [FAR; 4],
        [0.0, FAR, FAR, FAR],
        [0.0, 0.0, FAR, FAR],
        [0.0, 0.0, 0.0, FAR],
        [0.0; 4],
    ]
};

impl<const W: usize> List<'_, W> {
    /// Adds the slots that are near a `cluster`, of `windows` that count from the slot `start`.
    #[inline(always)]
    pub fn add(&mut self, cluster: Range<usize>, start: usize, windows: &[Range<usize>]) {
        if self.radii.is_empty() {
            self.add_windows::<false>(cluster, start, windows);
        } else {
            self.add_windows::<true>(cluster, start, windows);
        }
    }

    #[inline(never)]
    fn add_windows<const SIZED: bool>(
        &mut self,
        cluster: Range<usize>,
        start: usize,
        windows: &[Range<usize>],
    ) {
        let most = self.listed + windows.iter().map(Range::len).sum::<usize>();
        if self.partners.len() < most {
            self.partners.resize(most, Partner::default());
        }
        let (marks, radii, lines) = (self.marks, self.radii, self.lines);
        let own = &marks[cluster.start..][..LANES];
        let own: [i32x4; 3] = each(|axis| i32x4::from(each::<_, LANES>(|lane| own[lane][axis])));
        let own_radii = f32x4::from(each::<_, LANES>(|lane| {
            if SIZED {
                radii[cluster.start + lane]
            } else {
                0.5
            }
        }));
        // Those of a partner of this `radius`, with `absent` lanes that none can meet.
        let limits = |radius: f32, absent: usize| {
            let [far, close] = each(|k| (own_radii + radius) * lines[k][0] + lines[k][1]);
            let (far, absent) = (far.fast_max(close), f32x4::from(ABSENT[absent]));
            [far * far - absent, close * close - absent]
        };
        let (partners, mut listed) = (&mut self.partners[..], self.listed);
        // Written whether near or not, and kept if near: no branch to mispredict.
        let mut add = |mark: &[i32; 4], limits: [f32x4; 2]| {
            let square = |axis: usize| {
                let part = f32x4::from_i32x4(own[axis] - i32x4::splat(mark[axis]));
                part * part
            };
            let squares = (1..axes(W)).fold(square(0), |sum, axis| sum + square(axis));
            let [lanes, close] = each(|k| squares.simd_lt(limits[k]).to_bitmask());
            partners[listed] = Partner(mark[3] as u32 | close << 7 | lanes << 3);
            listed += usize::from(lanes != 0);
        };
        let radius = |slot: usize| if SIZED { radii[slot] } else { 0.5 };
        let usual = limits(0.5, cluster.len());
        for window in windows {
            let (mut from, end) = (start + window.start, start + window.end);
            // A cell of the cluster itself pairs only with the lanes before it.
            while from < end.min(cluster.end) {
                add(&marks[from], limits(radius(from), from - cluster.start));
                from += 1;
            }
            for (slot, mark) in (from..).zip(&marks[from..end]) {
                add(
                    mark,
                    if SIZED {
                        limits(radii[slot], cluster.len())
                    } else {
                        usual
                    },
                );
            }
        }
        self.listed = listed;
    }
}
