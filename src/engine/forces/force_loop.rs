//! The SIMD loop that sums the forces on every cell. Its scalar reference is in the tests.

use std::ops::Range;

use wide::{f32x4, f64x2, i32x4};

use super::{
    adhesion::{Adhesion, Mix},
    force_law::ForceLaw,
    neighbours::{LANES, Neighbours, Partner},
    tally::{Share, Tally},
};
use crate::engine::Point;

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

/// Four pairs: one partner, seen from each lane of a cluster. Lengths are in grains.
#[derive(Clone, Copy, Debug, Default)]
struct Pairs {
    dx: f32x4,
    dy: f32x4,
    r: f32x4,
    /// What one pass leaves for the next.
    weights: [f32x4; 2],
}

/// Sums the forces, a cluster at a time.
///
/// Each cluster takes several short passes over its partners. In one long pass the processor would
/// spend most of its time waiting for a square root and the division that follows it.
#[derive(Clone, Debug, Default)]
pub struct ForceLoop {
    /// The position in each slot.
    grains: Vec<[i32; 2]>,
    /// The pairs of the cluster in hand.
    pairs: Vec<Pairs>,
    forces: Tally,
    /// `xx - yy` and `2 xy` of each cell's stiffness tensor.
    shears: Tally,
    /// `xx + yy` of it.
    traces: Tally,
    /// In how many clusters a nucleus overlapped another, in the last run.
    pub overlaps: usize,
}

impl ForceLoop {
    /// Takes in new positions, and returns the square of the longest move since the list was built.
    pub fn load(&mut self, law: &ForceLaw, neighbours: &Neighbours, positions: &[Point]) -> f64 {
        let slots = neighbours.slots();
        self.grains.resize(slots.len() + LANES, [0; 2]);
        for tally in [&mut self.forces, &mut self.shears, &mut self.traces] {
            tally.reserve(slots.len());
        }
        let (law, mut longest) = (*law, f64x2::ZERO);
        for (grains, slot) in self.grains.iter_mut().zip(slots) {
            let position = f64x2::from(positions[slot.cell as usize]);
            *grains = law.grains(position);
            let moved = position - f64x2::from(slot.position);
            let [xx, yy] = (moved * moved).to_array();
            longest = longest.fast_max(f64x2::from([xx, yy]) + f64x2::from([yy, xx]));
        }
        longest.to_array()[0]
    }

    /// Writes `-mass Σ K(r) (x_i - x_j) / r` for the loaded positions.
    ///
    /// With `STIFFNESS` it also returns a bound, in 1/s, on how fast any disturbance decays. A pair
    /// with the stiffness tensor `M` holds at most `2 uᵀMu + 2 vᵀMv` when its cells move by `u` and
    /// `v`, so no mode is stiffer than twice the largest eigenvalue of one cell's sum of `M`. Only
    /// the restoring part of `M` is summed. For a packed lattice the bound is attained.
    pub fn run<const STIFFNESS: bool>(
        &mut self,
        law: &ForceLaw,
        adhesion: &Adhesion,
        neighbours: &Neighbours,
        mass: f64,
        velocities: &mut [Point],
    ) -> f64 {
        let mut stiffest = f32x4::ZERO;
        self.overlaps = 0;
        for (range, mix, partners) in neighbours.clusters() {
            let slots = &neighbours.slots()[range.clone()];
            let mix = &adhesion.mixes[mix];
            let closest = self.measure(range.start, partners);
            if closest.simd_lt(law.nucleus).any() {
                self.overlaps += 1;
                self.add_cores::<STIFFNESS>(law, partners);
            }
            if adhesion.symmetric {
                self.add_forces::<true>(law, mix, partners);
            } else {
                self.add_forces::<false>(law, mix, partners);
            }
            // No later cluster lists these cells, so their sums are complete.
            let [x, y] = self.forces.finish(range.clone(), -1.0).map(f32x4::to_array);
            for (slot, (x, y)) in slots.iter().zip(x.into_iter().zip(y)) {
                velocities[slot.cell as usize] = [mass * f64::from(x), mass * f64::from(y)];
            }
            if STIFFNESS {
                self.add_stiffness(law, mix, partners);
                stiffest = stiffest.fast_max(self.finish_stiffness(range));
            }
        }
        mass * law.grains_per_unit * f64::from(stiffest.to_array().into_iter().fold(0.0, f32::max))
    }

    /// Finds the pairs of the cluster at slot `first`, and each lane's least distance.
    #[inline(always)]
    fn measure(&mut self, first: usize, partners: &[Partner]) -> f32x4 {
        if self.pairs.len() < partners.len() {
            self.pairs.resize(partners.len(), Pairs::default());
        }
        let grains = &self.grains[..];
        let own = &grains[first..first + LANES];
        let [x, y] = [0, 1]
            .map(|axis| i32x4::from([own[0][axis], own[1][axis], own[2][axis], own[3][axis]]));
        let mut closest = FLOORS[0];
        for (pairs, partner) in self.pairs.iter_mut().zip(partners) {
            let other = &grains[partner.slot()];
            let dx = f32x4::from_i32x4(x - i32x4::splat(other[0]));
            let dy = f32x4::from_i32x4(y - i32x4::splat(other[1]));
            let r = (dx * dx + dy * dy).fast_max(FLOORS[partner.lanes()]).sqrt();
            (pairs.dx, pairs.dy, pairs.r) = (dx, dy, r);
            closest = closest.fast_min(r);
        }
        closest
    }

    /// Adds the contact and the adhesion of every pair.
    #[inline(always)]
    fn add_forces<const SYMMETRIC: bool>(
        &mut self,
        law: &ForceLaw,
        adhesion: &Mix,
        partners: &[Partner],
    ) {
        let law = *law;
        for (pairs, partner) in self.pairs.iter_mut().zip(partners) {
            let (r, kind) = (pairs.r, partner.kind());
            let (push, pull) = (law.contact(r), law.pull(r));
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
    fn add_cores<const STIFFNESS: bool>(&mut self, law: &ForceLaw, partners: &[Partner]) {
        for (pairs, partner) in self.pairs.iter_mut().zip(partners) {
            let (r, slot) = (pairs.r, partner.slot());
            let inside = r.simd_lt(law.nucleus);
            if !inside.any() {
                continue;
            }
            let coincide = pairs.dx.simd_eq(f32x4::ZERO) & pairs.dy.simd_eq(f32x4::ZERO);
            let [px, py] = parting(slot);
            (pairs.dx, pairs.dy) = (coincide.select(px, pairs.dx), coincide.select(py, pairs.dy));

            let core = law.core(r);
            self.forces
                .add([Share::equal(slot, pairs.force((core / r) & inside))]);
            if STIFFNESS {
                pairs.weigh_tensor(law.core_slope(r, core) & inside, f32x4::ZERO);
                self.shears.add([pairs.shear(slot)]);
                self.traces.add([pairs.trace(slot)]);
            }
            pairs.r = inside.select(FLOORS[0], r);
        }
    }

    /// Adds the stiffness of every pair outside the core.
    #[inline(always)]
    fn add_stiffness(&mut self, law: &ForceLaw, adhesion: &Mix, partners: &[Partner]) {
        let law = *law;
        for (pairs, partner) in self.pairs.iter_mut().zip(partners) {
            let (r, kind) = (pairs.r, partner.kind());
            let stronger = adhesion.drawn[kind].fast_max(adhesion.draws[kind]);
            pairs.weigh_tensor(law.outer_slope(r, stronger), law.pull(r) * stronger);
        }
        let all = || self.pairs.iter().zip(partners);
        self.shears
            .add(all().map(|(pairs, partner)| pairs.shear(partner.slot())));
        self.traces
            .add(all().map(|(pairs, partner)| pairs.trace(partner.slot())));
    }

    /// Twice the largest eigenvalue of each cell's tensor.
    #[inline(always)]
    fn finish_stiffness(&mut self, slots: Range<usize>) -> f32x4 {
        let [trace, _] = self.traces.finish(slots.clone(), 1.0);
        // Scaled by the trace, since the squares of the core's stiffness would overflow.
        let trace = trace.fast_max(f32x4::splat(f32::MIN_POSITIVE));
        let [a, b] = self.shears.finish(slots, 1.0).map(|shear| shear / trace);
        trace + trace * (a * a + b * b).sqrt()
    }
}

impl Pairs {
    #[inline(always)]
    fn force(&self, per_length: f32x4) -> [f32x4; 2] {
        [per_length * self.dx, per_length * self.dy]
    }

    /// Prepares the tensor of a stiffness `along` the pair, and of the `pull` that resists a turn.
    #[inline(always)]
    fn weigh_tensor(&mut self, along: f32x4, pull: f32x4) {
        let inverse = f32x4::ONE / self.r;
        let across = pull * inverse;
        self.weights = [(along - across) * inverse * inverse, along + across];
    }

    #[inline(always)]
    fn shear(&self, slot: usize) -> Share {
        let (x, y, weight) = (self.dx, self.dy, self.weights[0]);
        Share::equal(
            slot,
            [weight * (x * x - y * y), (weight + weight) * (x * y)],
        )
    }

    #[inline(always)]
    fn trace(&self, slot: usize) -> Share {
        Share::equal(slot, [self.weights[1], f32x4::ZERO])
    }
}

#[inline(always)]
fn parting(slot: usize) -> [f32x4; 2] {
    PARTING.map(|axis| std::array::from_fn::<_, LANES, _>(|lane| axis[slot % 7 + lane]).into())
}
