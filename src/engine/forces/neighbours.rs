//! A Verlet list, laid out for four SIMD lanes.
//!
//! Up to four cells that lie side by side in a strip form a *cluster*. A cluster lists single
//! partners, each with a mask of the lanes that it is near. The force loop then keeps a cluster in
//! registers and broadcasts one partner at a time, so it never gathers. Each pair is listed once.

use std::{f64::consts::PI, ops::Range};

use wide::f32x4;

use super::partners::{Grid, List, Partner};
pub use crate::engine::lanes::LANES;
use crate::engine::{
    SPACE, each,
    strips::{MOST_SPAN, Strips, size_classes},
};
use crate::scenario::{Error, Sizes};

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
