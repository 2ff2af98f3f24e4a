//! A Verlet list, laid out for four SIMD lanes.
//!
//! Up to four cells that lie side by side in a strip form a *cluster*. A cluster lists single
//! partners, each with a mask of the lanes that it is near. The force loop then keeps a cluster in
//! registers and broadcasts one partner at a time, so it never gathers. Each pair is listed once.

use std::{f64::consts::PI, ops::Range};

use wide::f32x4;

pub use crate::engine::lanes::LANES;
use crate::engine::{
    SPACE, Xyz, axes, difference, each, resized,
    strips::{MOST_SPAN, Strips, size_classes},
};
use crate::scenario::{Error, Sizes, limits};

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
pub struct Slot<const W: usize> {
    pub position: [f64; W],
    pub cell: u32,
    pub kind: u8,
}

#[derive(Clone, Debug, Default)]
pub struct Neighbours<const W: usize> {
    /// Those of each class of sizes, whose slots follow one another.
    strips: Vec<Strips>,
    slots: Vec<Slot<W>>,
    /// The radius in each slot over the largest diameter, so that two add up to the scale of their pair. Some
    /// spare ones follow. It is empty if all cells have one size.
    pub radii: Vec<f32>,
    clusters: Vec<Ends>,
    partners: Vec<Partner>,
    /// The pairs per cell in the last list, which tell how dense the cells are.
    crowding: Option<f64>,
}

/// What to list.
#[derive(Clone, Copy, Debug)]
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
        (self.reach * diameter + self.skin).max(diameter + self.margin)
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
        let span = self.crowding.map_or(2.0, |pairs| match W {
            SPACE => libm::cbrt(pairs * 3.0 / (8.0 * PI)),
            _ => (pairs / (2.0 * PI)).sqrt(),
        });
        let span = ((span * search.radius(sizes.largest) / search.radius(sizes.mean()) + 0.5)
            as usize)
            .clamp(1, MOST_SPAN);
        let classes = size_classes(sizes, positions.len());
        self.strips.resize_with(classes.len(), Strips::default);
        self.slots.clear();
        let mut starts = Vec::new();
        for (strips, (members, largest)) in self.strips.iter_mut().zip(classes) {
            starts.push((self.slots.len(), largest));
            strips.sort(positions, members.into_iter(), search.radius(largest), span);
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
        self.clusters.clear();
        let mut list = List {
            slots: &self.slots,
            radii: &self.radii,
            partners: &mut self.partners,
            listed: 0,
            pairs: 0,
        };
        let mut windows = Vec::new();
        for (class, (strips, &(start, largest))) in self.strips.iter().zip(&classes).enumerate() {
            let (mut scan, mut first) = (strips.scan(), start);
            let slots = &self.slots[..start + strips.order().len()];
            while first < slots.len() {
                let in_strip =
                    |lane: usize| strips.strip(first - start + lane) == strips.strip(first - start);
                let cluster = Cluster::gather(
                    &slots[first..],
                    in_strip,
                    first,
                    list.radii,
                    sizes.largest,
                    search,
                );
                let radius = |other: f64| search.radius((cluster.largest + other) / 2.0);
                let [low, high] = cluster.bounds;
                list.add(
                    &cluster,
                    start,
                    scan.candidates(first - start, [low[0], high[0]], radius(largest)),
                );
                for (strips, &(start, largest)) in self.strips.iter().zip(&classes).skip(class + 1)
                {
                    strips.around(cluster.bounds, radius(largest), &mut windows);
                    list.add(&cluster, start, &windows);
                }
                if list.pairs > search.pair_limit {
                    *self = Self::default();
                    return Err(Error::TooManyPairs {
                        limit: search.pair_limit,
                    });
                }
                let lanes = slots[first..first + cluster.len].iter().rev();
                let mix = lanes.fold(0, |mix, slot| mix * search.types + usize::from(slot.kind));
                first += cluster.len;
                self.clusters.push(Ends {
                    slots: first as u32,
                    partners: list.listed as u32,
                    mix: mix as u32,
                });
            }
        }
        self.crowding = Some(list.pairs as f64 / positions.len() as f64);
        Ok(())
    }
}

const LANE_COUNTS: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

/// The partners while they are sought, with how many there are so far, and how many pairs.
struct List<'a, const W: usize> {
    slots: &'a [Slot<W>],
    radii: &'a [f32],
    partners: &'a mut Vec<Partner>,
    listed: usize,
    pairs: usize,
}

impl<const W: usize> List<'_, W> {
    /// Adds the slots that are near a `cluster`, of `windows` that count from the slot `start`.
    #[inline(always)]
    fn add(&mut self, cluster: &Cluster<W>, start: usize, windows: &[Range<usize>]) {
        if self.radii.is_empty() {
            self.add_windows::<false>(cluster, start, windows);
        } else {
            self.add_windows::<true>(cluster, start, windows);
        }
    }

    #[inline(never)]
    fn add_windows<const SIZED: bool>(
        &mut self,
        cluster: &Cluster<W>,
        start: usize,
        windows: &[Range<usize>],
    ) {
        let most = self.listed + windows.iter().map(Range::len).sum::<usize>();
        if self.partners.len() < most {
            self.partners.resize(most, Partner::default());
        }
        let (cluster, partners, mut listed, mut pairs) =
            (*cluster, &mut self.partners[..], self.listed, self.pairs);
        let mut add = |window: Range<usize>, allowed: u32| {
            for (slot, other) in window.clone().zip(&self.slots[window]) {
                let limits = if SIZED {
                    cluster.limits_for(self.radii[slot])
                } else {
                    cluster.limits
                };
                let squares = cluster.squares(other.position);
                // Written whether near or not, and kept if near: no branch to mispredict.
                let [lanes, close] = each(|k| squares.simd_lt(limits[k]).to_bitmask() & allowed);
                partners[listed] =
                    Partner((slot as u32) << 11 | close << 7 | lanes << 3 | u32::from(other.kind));
                listed += usize::from(lanes != 0);
                pairs += usize::from(LANE_COUNTS[lanes as usize]);
            }
        };
        for window in windows {
            let (mut from, end) = (start + window.start, start + window.end);
            // A cell of the cluster itself pairs only with the lanes before it.
            while from < end.min(cluster.first + cluster.len) {
                add(from..from + 1, (1 << (from - cluster.first)) - 1);
                from += 1;
            }
            add(from..end, 15);
        }
        (self.listed, self.pairs) = (listed, pairs);
    }
}

/// A cluster while its partners are sought.
#[derive(Clone, Copy)]
struct Cluster<const W: usize> {
    first: usize,
    len: usize,
    origin: [f64; W],
    /// The offsets of its cells from the first. An empty lane is at infinity.
    lanes: [f32x4; 3],
    /// The corners of the box around them, and the greatest of their diameters.
    bounds: [Xyz; 2],
    largest: f64,
    /// The squares of the search's two distances, if all cells have one size.
    limits: [f32x4; 2],
    /// Else the radii, and how each of those distances follows from a pair's scale.
    radii: f32x4,
    lines: [[f32x4; 2]; 2],
}

impl<const W: usize> Cluster<W> {
    /// Takes cells from the head of `slots`, while they stay in its strip and within the radius of it.
    #[inline(always)]
    fn gather(
        slots: &[Slot<W>],
        in_strip: impl Fn(usize) -> bool,
        first: usize,
        radii: &[f32],
        largest: f64,
        search: Search,
    ) -> Self {
        let (origin, radius) = (slots[0].position, search.radius(largest));
        let (mut lanes, mut len) = ([[f32::INFINITY; LANES], [0.0; LANES], [0.0; LANES]], 0);
        let [mut low, mut high] = [origin; 2];
        for (lane, &Slot { position: at, .. }) in slots.iter().take(LANES).enumerate() {
            if (at[0] - origin[0]).abs() > radius || !in_strip(lane) {
                break;
            }
            (0..axes(W)).for_each(|axis| lanes[axis][lane] = (at[axis] - origin[axis]) as f32);
            low = each(|k| if at[k] < low[k] { at[k] } else { low[k] });
            high = each(|k| if at[k] > high[k] { at[k] } else { high[k] });
            len = lane + 1;
        }
        let radii = radii
            .get(first..)
            .and_then(<[f32]>::first_chunk)
            .copied()
            .unwrap_or([0.5; LANES]);
        let splat = |value: f64| f32x4::splat(value as f32);
        Self {
            first,
            len,
            origin,
            lanes: each(|axis| lanes[axis].into()),
            bounds: [resized(low), resized(high)],
            largest: 2.0
                * largest
                * f64::from(
                    radii[..len]
                        .iter()
                        .fold(0.0, |most, &it| if it > most { it } else { most }),
                ),
            limits: [
                splat(radius * radius),
                splat((largest + search.margin) * (largest + search.margin)),
            ],
            radii: radii.into(),
            lines: [
                [splat(search.reach * largest), splat(search.skin)],
                [splat(largest), splat(search.margin)],
            ],
        }
    }

    #[inline(always)]
    fn limits_for(&self, radius: f32) -> [f32x4; 2] {
        let scale = self.radii + radius;
        let [far, close] = each(|k| scale * self.lines[k][0] + self.lines[k][1]);
        let far = far.fast_max(close);
        [far * far, close * close]
    }

    /// Of the distance from each lane to a `position`.
    #[inline(always)]
    fn squares(&self, position: [f64; W]) -> f32x4 {
        let offset = difference(position, self.origin);
        let square = |axis: usize| {
            let part = self.lanes[axis] - f32x4::splat(offset[axis] as f32);
            part * part
        };
        (1..axes(W)).fold(square(0), |sum, axis| sum + square(axis))
    }
}
