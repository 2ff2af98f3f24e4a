//! A Verlet list, laid out for four SIMD lanes.
//!
//! Up to four cells that lie side by side in a strip form a *cluster*. A cluster lists single
//! partners, each with a mask of the lanes that it is near. The force loop then keeps a cluster in
//! registers and broadcasts one partner at a time, so it never gathers. Each pair is listed once.

use std::{f64::consts::PI, ops::Range};

use wide::{f32x4, i32x4};

pub use crate::engine::lanes::LANES;
use crate::engine::{
    SPACE, Xyz, axes, each,
    strips::{MOST_SPAN, Strips, size_classes},
};
use crate::measure::points::span;
use crate::scenario::{Error, Sizes, limits};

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
    fn pairs(self) -> u32 {
        let halves = (self.0 >> 3 & 5) + (self.0 >> 4 & 5);
        (halves & 3) + (halves >> 2)
    }

    fn close_lanes(self) -> usize {
        (self.0 >> 7 & 15) as usize
    }
}

/// A cluster, by where its slots and its partners end. They start where the last cluster's end.
#[derive(Clone, Copy, Default)]
struct Ends {
    slots: u32,
    partners: u32,
    mix: u32,
}

/// A cell as it was when the list was built.
#[derive(Clone, Copy)]
pub struct Slot<const W: usize> {
    pub position: [f64; W],
    pub cell: u32,
    pub kind: u8,
}

#[derive(Clone, Default)]
pub struct Neighbours<const W: usize> {
    /// Those of each class of sizes, whose slots follow one another.
    strips: Vec<Strips>,
    slots: Vec<Slot<W>>,
    /// The radius in each slot over the largest diameter, so that two add up to the scale of their pair. Some
    /// spare ones follow. It is empty if all cells have one size.
    pub radii: Vec<f32>,
    /// Where each slot is on a [`Grid`], and last the bits that it has as a [`Partner`]. Some spare ones follow.
    marks: Vec<[i32; 4]>,
    clusters: Vec<Ends>,
    partners: Vec<Partner>,
    /// The pairs per cell in the last list, which tell how dense the cells are.
    crowding: Option<f64>,
}

/// What to list.
#[derive(Clone, Copy)]
pub struct Search {
    /// Pairs are listed within this many of their diameters, and a `skin` of so many µm more.
    pub reach: f64,
    pub skin: f64,
    /// Those within so many µm of touching are listed too, and marked as close.
    pub margin: f64,
    pub pair_limit: usize,
    /// How many types there are, which numbers the mixes of `Adhesion`.
    pub types: usize,
}

impl Search {
    /// The distance within which a pair of this `diameter` is listed.
    fn radius(&self, diameter: f64) -> f64 {
        greater(self.reach * diameter + self.skin, diameter + self.margin)
    }
}

impl<const W: usize> Neighbours<W> {
    pub fn slots(&self) -> &[Slot<W>] {
        &self.slots
    }

    pub fn partner_bytes(&self) -> usize {
        size_of_val(&self.partners[..])
    }

    /// The slots, the mix of types and the partners of each cluster. A partner's slot is never
    /// before its cluster.
    pub fn clusters(&self) -> impl Iterator<Item = (Range<usize>, usize, &[Partner])> {
        self.clusters.iter().scan(Ends::default(), |last, &ends| {
            let starts = std::mem::replace(last, ends);
            let partners = &self.partners[starts.partners as usize..ends.partners as usize];
            Some((
                starts.slots as usize..ends.slots as usize,
                ends.mix as usize,
                partners,
            ))
        })
    }

    /// Gives `take` the slots of each pair that is marked as close, a few thousand at a time.
    pub fn close_pairs(&self, mut take: impl FnMut(&[[u32; 2]])) {
        const BATCH: usize = 4096;
        let (mut pairs, mut count, mut close) = (vec![[0; 2]; BATCH], 0, Vec::new());
        for (slots, _, partners) in self.clusters() {
            // As in the search, all are written and some are kept.
            close.resize(close.len().max(partners.len()), Partner::default());
            let mut kept = 0;
            for &partner in partners {
                close[kept] = partner;
                kept += usize::from(partner.close_lanes() != 0);
            }
            if count + LANES * kept > pairs.len() {
                take(&pairs[..std::mem::take(&mut count)]);
                pairs.resize(pairs.len().max(LANES * kept), [0; 2]);
            }
            for partner in &close[..kept] {
                for lane in 0..LANES {
                    pairs[count] = [(slots.start + lane) as u32, partner.slot() as u32];
                    count += partner.close_lanes() >> lane & 1;
                }
            }
        }
        take(&pairs[..count]);
    }

    /// Puts the cells into their slots, and gives the first slot and the greatest diameter of each class.
    fn sort(
        &mut self,
        positions: &[[f64; W]],
        kinds: &[u8],
        sizes: &Sizes,
        search: Search,
    ) -> Vec<(usize, f64)> {
        // With strips of this width, four cells in a row form a square or a cube.
        let across = self.crowding.map_or(2.0, |pairs| match W {
            SPACE => libm::cbrt(pairs * 3.0 / (8.0 * PI)),
            _ => (pairs / (2.0 * PI)).sqrt(),
        });
        let across = ((across * search.radius(sizes.largest) / search.radius(sizes.mean()) + 0.5)
            as usize)
            .clamp(1, MOST_SPAN);
        let classes = size_classes(sizes, positions.len());
        self.strips.resize_with(classes.len(), Strips::default);
        self.slots.clear();
        let mut starts = Vec::new();
        for (strips, (members, largest)) in self.strips.iter_mut().zip(classes) {
            starts.push((self.slots.len(), largest));
            strips.sort(
                positions,
                members.into_iter(),
                search.radius(largest),
                across,
            );
            self.slots.extend(strips.order().map(|cell| Slot {
                position: positions[cell],
                cell: cell as u32,
                kind: kinds[cell],
            }));
        }
        self.radii.clear();
        if sizes.differ() {
            let radius =
                |slot: &Slot<W>| (0.5 * sizes.of(slot.cell as usize) / sizes.largest) as f32;
            self.radii
                .extend(self.slots.iter().map(radius).chain([0.5; LANES]));
        }
        starts
    }

    /// Lists the pairs anew. It gives up as soon as they pass the limit, which bounds the memory.
    pub fn rebuild(
        &mut self,
        positions: &[[f64; W]],
        kinds: &[u8],
        sizes: &Sizes,
        search: Search,
    ) -> Result<(), Error> {
        let classes = self.sort(positions, kinds, sizes, search);
        let grid = Grid::around(&self.strips, search.radius(sizes.largest));
        self.marks.clear();
        self.marks.extend(
            (0..)
                .zip(&self.slots)
                .map(|(k, slot)| grid.mark(slot.position, k << 11 | i32::from(slot.kind))),
        );
        self.marks.extend([[0; 4]; LANES]);
        self.clusters.clear();
        let line = |slope: f64, length: f64| {
            [
                slope * sizes.largest * grid.per_unit,
                length * grid.per_unit + Grid::ROUNDING,
            ]
        };
        let mut list = List::<W> {
            marks: &self.marks,
            radii: &self.radii,
            lines: [line(search.reach, search.skin), line(1.0, search.margin)]
                .map(|line| line.map(|it| f32x4::splat(it as f32))),
            partners: &mut self.partners,
            listed: 0,
        };
        let (mut windows, mut pairs) = (Vec::new(), 0);
        for (class, (strips, &(start, largest))) in self.strips.iter().zip(&classes).enumerate() {
            let (mut scan, mut first) = (strips.scan(), start);
            let slots = &self.slots[..start + strips.order().len()];
            while first < slots.len() {
                // A cluster takes cells while they stay in the strip, and within the radius of its first.
                let joins = |slot: &usize| {
                    strips.strip(slot - start) == strips.strip(first - start)
                        && (slots[*slot].position[0] - slots[first].position[0]).abs()
                            <= search.radius(largest)
                };
                let cluster = first
                    ..first
                        + (first..slots.len().min(first + LANES))
                            .take_while(joins)
                            .count();
                let cells = &slots[cluster.clone()];
                let own = cells
                    .iter()
                    .map(|slot| sizes.of(slot.cell as usize))
                    .fold(0.0, greater);
                let (radius, listed) =
                    (|other: f64| search.radius((own + other) / 2.0), list.listed);
                let ends = extent(cells, 0);
                list.add(
                    cluster.clone(),
                    start,
                    scan.candidates(first - start, ends, radius(largest)),
                );
                for (strips, &(start, largest)) in self.strips.iter().zip(&classes).skip(class + 1)
                {
                    let ends: [_; 3] = each(|axis| {
                        if axis < W {
                            extent(cells, axis)
                        } else {
                            [0.0; 2]
                        }
                    });
                    strips.around(
                        each(|end| each(|axis| ends[axis][end])),
                        radius(largest),
                        &mut windows,
                    );
                    list.add(cluster.clone(), start, &windows);
                }
                pairs += list.partners[listed..list.listed]
                    .iter()
                    .map(|it| it.pairs())
                    .sum::<u32>() as usize;
                if pairs > search.pair_limit {
                    *self = Self::default();
                    return Err(Error::TooManyPairs {
                        limit: search.pair_limit,
                    });
                }
                let mix = cells
                    .iter()
                    .rev()
                    .fold(0, |mix, slot| mix * search.types + usize::from(slot.kind));
                first = cluster.end;
                self.clusters.push(Ends {
                    slots: first as u32,
                    partners: list.listed as u32,
                    mix: mix as u32,
                });
            }
        }
        self.crowding = Some(pairs as f64 / positions.len() as f64);
        Ok(())
    }
}

/// The library's maximum is slow in WebAssembly, for the sake of NaN.
#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn extent<const W: usize>(cells: &[Slot<W>], axis: usize) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], at: f64| [-greater(-low, -at), greater(high, at)];
    (cells.iter().map(|slot| slot.position[axis])).fold([f64::INFINITY, f64::NEG_INFINITY], widen)
}

/// Whole numbers for coordinates, as fine as the spread of the cells allows. Their differences are exact.
struct Grid {
    low: Xyz,
    per_unit: f64,
}

impl Grid {
    /// A distance on it is at most this much too long.
    const ROUNDING: f64 = 2.0;

    fn around(classes: &[Strips], radius: f64) -> Self {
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
    fn mark<const W: usize>(&self, position: [f64; W], last: i32) -> [i32; 4] {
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
struct List<'a, const W: usize> {
    marks: &'a [[i32; 4]],
    radii: &'a [f32],
    /// How the search's two distances follow from the scale of a pair.
    lines: [[f32x4; 2]; 2],
    partners: &'a mut Vec<Partner>,
    listed: usize,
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
    fn add(&mut self, cluster: Range<usize>, start: usize, windows: &[Range<usize>]) {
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
