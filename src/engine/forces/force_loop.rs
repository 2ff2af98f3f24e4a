//! The SIMD loop that sums the forces on every cell. Its scalar reference is in the tests.

use std::ops::Range;

use wide::{f32x4, f64x2, i32x4};

use super::{
    adhesion::{Adhesion, Mix},
    force_law::ForceLaw,
    neighbours::{LANES, Neighbours},
    partners::Partner,
    tally::{Share, Tally, Triple},
};
use crate::engine::{SPACE, axes, each, lanes::interleaved};

/// The least `r²` of each lane, by a partner's mask: one grain for a listed pair, which keeps `1/r`
/// finite, and far beyond the reach for any other, which makes its force zero.
static FLOORS: [f32x4; 16] = {
    let mut floors = [f32x4::ZERO; 16];
    let mut mask = 0;
    while mask < 16 {
        const fn floor(bit: usize) -> f32 {
            if bit == 0 { 1e19 } else { 1.0 }
        }
        floors[mask] = f32x4::from_array([
            floor(mask & 1),
            floor(mask & 2),
            floor(mask & 4),
            floor(mask & 8),
        ]);
        mask += 1;
    }
    floors
};

/// Seven unit vectors, evenly spread and repeated, along which cells at one point part.
static PARTING: [[f32; 10]; 2] = [
    [
        1.0, -0.901, 0.623, -0.223, -0.223, 0.623, -0.901, 1.0, -0.901, 0.623,
    ],
    [
        0.0, 0.434, -0.782, 0.975, -0.975, 0.782, -0.434, 0.0, 0.434, -0.782,
    ],
];

/// In space, each is tilted by the angle of this cosine and sine.
static TILTS: [[f32; 10]; 2] = [
    [
        1.0, 0.515, 0.958, 0.821, 0.821, 0.958, 0.515, 1.0, 0.515, 0.958,
    ],
    [
        0.0, 0.857, -0.286, 0.571, -0.571, 0.286, -0.857, 0.0, 0.857, -0.286,
    ],
];

/// Four pairs: one partner, seen from each lane of a cluster. Lengths are in grains.
#[derive(Clone, Copy, Default)]
struct Pairs {
    offset: Triple,
    r: f32x4,
    /// The reduced distance, if the cells differ in size.
    reduced: f32x4,
    /// What one pass leaves for the next.
    weights: [f32x4; 2],
}

/// What the passes over one cluster's pairs go by.
#[derive(Clone, Copy)]
struct Cluster<'a> {
    law: &'a ForceLaw,
    mix: &'a Mix,
    partners: &'a [Partner],
    is_symmetric: bool,
    stiffness: bool,
}

/// Sums the forces, a cluster at a time.
///
/// Each cluster takes several short passes over its partners. In one long pass the processor would
/// spend most of its time waiting for a square root and the division that follows it.
#[derive(Clone, Default)]
pub struct ForceLoop<const W: usize> {
    /// The position in each slot.
    grains: Vec<[i32; W]>,
    /// The pairs of the cluster in hand.
    pairs: Vec<Pairs>,
    forces: Tally<W>,
    /// `xx - yy` and `2 xy` of each cell's stiffness tensor, or in space `xy`, `yz` and `zx`.
    shears: Tally<W>,
    /// `xx + yy` of it, or in space `xx`, `yy` and `zz`.
    diagonals: Tally<W>,
    /// In how many clusters a nucleus overlapped another, in the last run.
    pub overlaps: usize,
}

impl<const W: usize> ForceLoop<W> {
    /// Takes in new positions, and returns the square of the longest move since the list was built.
    pub fn load(
        &mut self,
        law: &ForceLaw,
        neighbours: &Neighbours<W>,
        positions: &[[f64; W]],
    ) -> f64 {
        let slots = neighbours.slots();
        self.grains.resize(slots.len() + LANES, [0; W]);
        for tally in [&mut self.forces, &mut self.shears, &mut self.diagonals] {
            tally.reserve(slots.len());
        }
        let (law, mut longest) = (*law, f64x2::ZERO);
        for (grains, slot) in self.grains.iter_mut().zip(slots) {
            let half = |of: &[f64; W], k: usize| f64x2::from(of.as_chunks().0[k]);
            let position = &positions[slot.cell as usize];
            let mut square = |k: usize| {
                grains.as_chunks_mut().0[k] = law.grains(half(position, k));
                let moved = half(position, k) - half(&slot.position, k);
                moved * moved
            };
            let [a, b] = (1..W / 2)
                .fold(square(0), |sum, k| sum + square(k))
                .to_array();
            longest = longest.fast_max(f64x2::from([a, b]) + f64x2::from([b, a]));
        }
        longest.to_array()[0]
    }

    /// Writes `-mass Σ K(r) (x_i - x_j) / r` for the loaded positions.
    ///
    /// With `stiffness` it also returns a bound, in 1/s, on how fast any disturbance decays. A pair
    /// with the stiffness tensor `M` holds at most `2 uᵀMu + 2 vᵀMv` when its cells move by `u` and
    /// `v`, so no mode is stiffer than twice the largest eigenvalue of one cell's sum of `M`. Only
    /// the restoring part of `M` is summed. Inside a packed lattice the bound is attained.
    pub fn run(
        &mut self,
        law: &ForceLaw,
        adhesion: &Adhesion,
        neighbours: &Neighbours<W>,
        mass: f64,
        stiffness: bool,
        velocities: &mut [[f64; W]],
    ) -> f64 {
        let mut stiffest = f32x4::ZERO;
        self.overlaps = 0;
        for (range, mix, partners) in neighbours.clusters() {
            let (slots, mix) = (&neighbours.slots()[range.clone()], &adhesion.mixes[mix]);
            let closest = self.measure(range.start, partners);
            let cluster = Cluster {
                law,
                mix,
                partners,
                is_symmetric: adhesion.symmetric,
                stiffness,
            };
            if neighbours.radii.is_empty() {
                self.add_pairs::<false>(cluster, closest);
            } else {
                let closest = self.reduce(range.start, partners, &neighbours.radii);
                self.add_pairs::<true>(cluster, closest);
            }
            // No later cluster lists these cells, so their sums are complete.
            let sums = self.forces.finish(range.clone(), -1.0);
            for (slot, force) in slots.iter().zip(interleaved::<W>(sums)) {
                velocities[slot.cell as usize] = each(|axis| mass * f64::from(force[axis]));
            }
            if stiffness {
                stiffest = stiffest.fast_max(self.finish_stiffness(range));
            }
        }
        mass * law.grains_per_unit * f64::from(stiffest.to_array().into_iter().fold(0.0, f32::max))
    }

    /// Adds the pairs that were measured, of which these are the `closest`.
    #[inline(always)]
    fn add_pairs<const SIZED: bool>(&mut self, cluster: Cluster, closest: f32x4) {
        let Cluster {
            law, mix, partners, ..
        } = cluster;
        if closest.simd_lt(law.nucleus).any() {
            self.overlaps += 1;
            match cluster.stiffness {
                true => self.add_cores::<true, SIZED>(law, partners),
                false => self.add_cores::<false, SIZED>(law, partners),
            }
        }
        match cluster.is_symmetric {
            true => self.add_forces::<true, SIZED>(law, mix, partners),
            false => self.add_forces::<false, SIZED>(law, mix, partners),
        }
        if cluster.stiffness {
            self.add_stiffness::<SIZED>(law, mix, partners);
        }
    }

    /// Finds the pairs of the cluster at slot `first`, and each lane's least distance.
    #[inline(always)]
    fn measure(&mut self, first: usize, partners: &[Partner]) -> f32x4 {
        if self.pairs.len() < partners.len() {
            self.pairs.resize(partners.len(), Pairs::default());
        }
        let grains = &self.grains[..];
        let own = &grains[first..first + LANES];
        let own: [i32x4; W] = each(|axis| i32x4::from(each::<_, LANES>(|lane| own[lane][axis])));
        let mut closest = FLOORS[0];
        for (pairs, partner) in self.pairs.iter_mut().zip(partners) {
            let other = &grains[partner.slot()];
            let mut square = |axis: usize| {
                let part = f32x4::from_i32x4(own[axis] - i32x4::splat(other[axis]));
                pairs.offset[axis] = part;
                part * part
            };
            let square = (1..axes(W)).fold(square(0), |sum, axis| sum + square(axis));
            pairs.r = square.fast_max(FLOORS[partner.lanes()]).sqrt();
            closest = closest.fast_min(pairs.r);
        }
        closest
    }

    /// Finds their reduced distances, and each lane's least.
    #[inline(always)]
    fn reduce(&mut self, first: usize, partners: &[Partner], radii: &[f32]) -> f32x4 {
        let own = f32x4::from(each::<_, LANES>(|lane| radii[first + lane]));
        let mut closest = FLOORS[0];
        for (pairs, partner) in self.pairs.iter_mut().zip(partners) {
            pairs.reduced = pairs.r / (own + radii[partner.slot()]);
            closest = closest.fast_min(pairs.reduced);
        }
        closest
    }

    /// Adds the contact and the adhesion of every pair.
    #[inline(always)]
    fn add_forces<const SYMMETRIC: bool, const SIZED: bool>(
        &mut self,
        law: &ForceLaw,
        adhesion: &Mix,
        partners: &[Partner],
    ) {
        let law = *law;
        for (pairs, partner) in self.pairs.iter_mut().zip(partners) {
            let (r, reduced, kind) = (pairs.r, pairs.reduced(SIZED), partner.kind());
            let (push, pull) = (law.contact(reduced), law.pull(reduced));
            pairs.weights[0] = (push + pull * adhesion.drawn[kind]) / r;
            if !SYMMETRIC {
                pairs.weights[1] = (push + pull * adhesion.draws[kind]) / r;
            }
        }
        self.forces.add(
            self.pairs
                .iter()
                .zip(partners)
                .map(|(pairs, partner)| Share {
                    slot: partner.slot(),
                    own: pairs.force(pairs.weights[0]),
                    theirs: pairs.force(pairs.weights[usize::from(!SYMMETRIC)]),
                }),
        );
    }

    /// Adds the pairs whose nuclei overlap, and puts them out of reach of the later passes.
    #[inline(never)]
    fn add_cores<const STIFFNESS: bool, const SIZED: bool>(
        &mut self,
        law: &ForceLaw,
        partners: &[Partner],
    ) {
        for (pairs, partner) in self.pairs.iter_mut().zip(partners) {
            let (r, reduced, slot) = (pairs.r, pairs.reduced(SIZED), partner.slot());
            let inside = reduced.simd_lt(law.nucleus);
            if !inside.any() {
                continue;
            }
            if r.simd_le(f32x4::ONE).any() {
                let coincide = (pairs.offset[..axes(W)].iter())
                    .fold(inside, |all, part| all & part.simd_eq(f32x4::ZERO));
                let parting = parting::<W>(slot);
                pairs.offset = each(|axis| coincide.select(parting[axis], pairs.offset[axis]));
            }

            let core = law.core(reduced);
            self.forces
                .add([Share::equal(slot, pairs.force((core / r) & inside))]);
            if STIFFNESS {
                pairs.weigh_tensor::<W>(law.core_slope(reduced, core) & inside, f32x4::ZERO, SIZED);
                self.shears.add([pairs.shear::<W>(slot)]);
                self.diagonals.add([pairs.diagonal::<W>(slot)]);
            }
            pairs.r = inside.select(FLOORS[0], r);
            if SIZED {
                pairs.reduced = inside.select(FLOORS[0], reduced);
            }
        }
    }

    /// Adds the stiffness of every pair outside the core.
    #[inline(never)]
    fn add_stiffness<const SIZED: bool>(
        &mut self,
        law: &ForceLaw,
        adhesion: &Mix,
        partners: &[Partner],
    ) {
        let law = *law;
        for (pairs, partner) in self.pairs.iter_mut().zip(partners) {
            let (r, kind) = (pairs.reduced(SIZED), partner.kind());
            let stronger = adhesion.drawn[kind].fast_max(adhesion.draws[kind]);
            pairs.weigh_tensor::<W>(law.outer_slope(r, stronger), law.pull(r) * stronger, SIZED);
        }
        let all = || self.pairs.iter().zip(partners);
        self.shears
            .add(all().map(|(pairs, partner)| pairs.shear::<W>(partner.slot())));
        self.diagonals
            .add(all().map(|(pairs, partner)| pairs.diagonal::<W>(partner.slot())));
    }

    /// Twice the largest eigenvalue of each cell's tensor. In space it is a bound on that, from the tensor's
    /// departure from its mean.
    #[inline(never)]
    fn finish_stiffness(&mut self, slots: Range<usize>) -> f32x4 {
        let diagonal = self.diagonals.finish(slots.clone(), 1.0);
        // Scaled by the trace, since the squares of the core's stiffness would overflow.
        let trace =
            (diagonal[0] + diagonal[1] + diagonal[2]).fast_max(f32x4::splat(f32::MIN_POSITIVE));
        let [a, b, c] = self.shears.finish(slots, 1.0).map(|shear| shear / trace);
        if W != SPACE {
            return trace + trace * (a * a + b * b).sqrt();
        }
        let [x, y, z] = diagonal.map(|entry| entry / trace - 1.0 / 3.0);
        let departure = (x * x + y * y + z * z) + (a * a + b * b + c * c) * 2.0;
        trace * ((departure * (8.0 / 3.0)).sqrt() + 2.0 / 3.0)
    }
}

impl Pairs {
    #[inline(always)]
    fn reduced(&self, sized: bool) -> f32x4 {
        if sized { self.reduced } else { self.r }
    }

    #[inline(always)]
    fn force(&self, per_length: f32x4) -> Triple {
        each(|axis| per_length * self.offset[axis])
    }

    /// Prepares the tensor of the `slope` of the force in the reduced distance, and of the `pull` that resists a turn.
    #[inline(always)]
    fn weigh_tensor<const W: usize>(&mut self, slope: f32x4, pull: f32x4, sized: bool) {
        let inverse = f32x4::ONE / self.r;
        let along = if sized {
            slope * (self.reduced * inverse)
        } else {
            slope
        };
        let across = pull * inverse;
        let diagonal = if W == SPACE { across } else { along + across };
        self.weights = [(along - across) * inverse * inverse, diagonal];
    }

    #[inline(always)]
    fn shear<const W: usize>(&self, slot: usize) -> Share {
        let ([x, y, z], weight) = (self.offset, self.weights[0]);
        let parts = match W {
            SPACE => [weight * (x * y), weight * (y * z), weight * (z * x)],
            _ => [
                weight * (x * x - y * y),
                (weight + weight) * (x * y),
                f32x4::ZERO,
            ],
        };
        Share::equal(slot, parts)
    }

    #[inline(always)]
    fn diagonal<const W: usize>(&self, slot: usize) -> Share {
        let parts = match W {
            SPACE => each(|axis| {
                self.weights[0] * (self.offset[axis] * self.offset[axis]) + self.weights[1]
            }),
            _ => [self.weights[1], f32x4::ZERO, f32x4::ZERO],
        };
        Share::equal(slot, parts)
    }
}

fn parting<const W: usize>(slot: usize) -> Triple {
    let lanes = |values: [f32; 10]| f32x4::from(each::<_, LANES>(|lane| values[slot % 7 + lane]));
    let ([x, y], [cos, sin]) = (PARTING.map(lanes), TILTS.map(lanes));
    if W == SPACE {
        [x * cos, y * cos, sin]
    } else {
        [x, y, f32x4::ZERO]
    }
}
