//! A Verlet list, laid out for four SIMD lanes.
//!
//! Up to four cells that lie side by side in a strip form a *cluster*. A cluster lists single
//! partners, each with a mask of the lanes that it is near. The force loop then keeps a cluster in
//! registers and broadcasts one partner at a time, so it never gathers. Each pair is listed once.

use std::{f64::consts::TAU, ops::Range};

use wide::{f32x4, f64x2};

pub use crate::engine::lanes::LANES;
use crate::engine::{
    Point,
    strips::{MOST_LAYERS, Strips},
};
use crate::scenario::{Error, limits};

/// A partner of a cluster: its slot, the lanes close to it, all that pair with it, and its type.
#[derive(Clone, Copy, Debug, Default)]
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

    fn close_lanes(self) -> usize {
        (self.0 >> 7 & 15) as usize
    }
}

/// A cluster, by where its slots and its partners end. They start where the last cluster's end.
#[derive(Clone, Copy, Debug, Default)]
struct Ends {
    slots: u32,
    partners: u32,
    mix: u32,
}

/// A cell as it was when the list was built.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub position: Point,
    pub cell: u32,
    pub kind: u8,
}

#[derive(Clone, Debug, Default)]
pub struct Neighbours {
    strips: Strips,
    slots: Vec<Slot>,
    clusters: Vec<Ends>,
    partners: Vec<Partner>,
    /// The pairs per cell in the last list, which tell how dense the cells are.
    crowding: Option<f64>,
}

/// What to list.
#[derive(Clone, Copy, Debug)]
pub struct Search {
    /// Pairs closer than this are listed.
    pub radius: f64,
    /// Those closer than this, which is less, are marked as close.
    pub close: f64,
    pub pair_limit: usize,
    /// How many types there are, which numbers the mixes of `Adhesion`.
    pub types: usize,
}

impl Neighbours {
    pub fn slots(&self) -> &[Slot] {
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

    /// Lists the pairs anew. It gives up as soon as they pass the limit, which bounds the memory.
    pub fn rebuild(
        &mut self,
        positions: &[Point],
        kinds: &[u8],
        search: Search,
    ) -> Result<(), Error> {
        // In strips twice as high as the cells are apart, four in a row form a square.
        let layers = self
            .crowding
            .map_or(2, |pairs| ((pairs / TAU).sqrt() + 0.5) as usize);
        self.strips
            .sort(positions, search.radius, layers.clamp(1, MOST_LAYERS));
        self.slots.clear();
        self.slots.extend(self.strips.order().map(|cell| Slot {
            position: positions[cell],
            cell: cell as u32,
            kind: kinds[cell],
        }));
        self.clusters.clear();

        let mut scan = self.strips.scan();
        let (mut first, mut listed, mut pairs) = (0, 0, 0);
        while first < self.slots.len() {
            let cluster = Cluster::gather(&self.slots, &self.strips, first, search);
            for window in scan.candidates(first, cluster.span) {
                if self.partners.len() < listed + window.len() {
                    self.partners
                        .resize(listed + window.len(), Partner::default());
                }
                // A cell of the cluster itself pairs only with the lanes before it.
                let own = (first + cluster.len).clamp(window.start, window.end);
                let mut list = List {
                    slots: &self.slots,
                    partners: &mut self.partners,
                    listed,
                    pairs,
                };
                list.add(&cluster, window.start..own, |slot| {
                    (1 << (slot - first)) - 1
                });
                list.add(&cluster, own..window.end, |_| 15);
                (listed, pairs) = (list.listed, list.pairs);
            }
            if pairs > search.pair_limit {
                *self = Self::default();
                return Err(Error::TooManyPairs {
                    limit: search.pair_limit,
                });
            }
            let lanes = self.slots[first..first + cluster.len].iter().rev();
            let mix = lanes.fold(0, |mix, slot| mix * search.types + usize::from(slot.kind));
            first += cluster.len;
            self.clusters.push(Ends {
                slots: first as u32,
                partners: listed as u32,
                mix: mix as u32,
            });
        }
        self.crowding = Some(pairs as f64 / positions.len() as f64);
        Ok(())
    }
}

const LANE_COUNTS: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

/// The partners while they are sought, with how many there are so far, and how many pairs.
struct List<'a> {
    slots: &'a [Slot],
    partners: &'a mut [Partner],
    listed: usize,
    pairs: usize,
}

impl List<'_> {
    /// Adds each slot of the `window` that is near any of the lanes `allowed` to it.
    #[inline(always)]
    fn add(&mut self, cluster: &Cluster, window: Range<usize>, allowed: impl Fn(usize) -> u32) {
        for (slot, other) in window.clone().zip(&self.slots[window]) {
            // Written whether near or not, and kept if near: no branch to mispredict.
            let [lanes, close] = cluster
                .lanes_near(other.position)
                .map(|lanes| lanes & allowed(slot));
            self.partners[self.listed] =
                Partner((slot as u32) << 11 | close << 7 | lanes << 3 | u32::from(other.kind));
            self.listed += usize::from(lanes != 0);
            self.pairs += usize::from(LANE_COUNTS[lanes as usize]);
        }
    }
}

/// A cluster while its partners are sought. Lanes hold offsets from its first cell, or infinity.
struct Cluster {
    len: usize,
    origin: Point,
    span: [f64; 2],
    x: f32x4,
    y: f32x4,
    /// The squares of the search's two distances.
    limits: [f32x4; 2],
}

impl Cluster {
    /// Takes cells from slot `first` on, while they stay in its strip and within the radius of it.
    fn gather(slots: &[Slot], strips: &Strips, first: usize, search: Search) -> Self {
        let origin = slots[first].position;
        let (mut x, mut y) = ([f32::INFINITY; LANES], [0.0; LANES]);
        let (mut len, mut span) = (0, [origin[0]; 2]);
        for (lane, slot) in slots[first..].iter().take(LANES).enumerate() {
            let [dx, dy] = [slot.position[0] - origin[0], slot.position[1] - origin[1]];
            if dx.abs() > search.radius || strips.strip(first + lane) != strips.strip(first) {
                break;
            }
            (x[lane], y[lane], len) = (dx as f32, dy as f32, lane + 1);
            span = [span[0].min(slot.position[0]), span[1].max(slot.position[0])];
        }
        let limits = [search.radius, search.close].map(|r| f32x4::splat((r * r) as f32));
        Self {
            len,
            origin,
            span,
            x: x.into(),
            y: y.into(),
            limits,
        }
    }

    /// The lanes that are near `position`, and those that are close to it.
    #[inline(always)]
    fn lanes_near(&self, position: Point) -> [u32; 2] {
        let [x, y] = (f64x2::from(position) - f64x2::from(self.origin)).to_array();
        let (dx, dy) = (
            self.x - f32x4::splat(x as f32),
            self.y - f32x4::splat(y as f32),
        );
        let squares = dx * dx + dy * dy;
        self.limits.map(|limit| squares.simd_lt(limit).to_bitmask())
    }
}
