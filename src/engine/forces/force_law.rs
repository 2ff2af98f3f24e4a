//! The kernel in single precision, four pairs at a time.
//!
//! Only operations that IEEE 754 defines exactly are used, so every platform gives the same bits.

use wide::{f32x4, f64x2, i32x4};

use crate::{
    engine::lanes::{Constants, exp2, log2},
    scenario::Scenario,
};

/// Closer than this share of the diameter, a singular repulsion stops growing.
const CLOSEST: f64 = 1e-5;

/// Adding 1.5 × 2⁵² rounds to a whole number, and leaves it in the low bits.
const WHOLE: f64 = (3u64 << 51) as f64;

/// The constants of the kernel of the largest cells, with lengths in *grains*. A smaller pair feels at `r` what those
/// feel at `r / scale`, its *reduced* distance, where the scale is its diameter over theirs.
///
/// A grain is a power of two of a µm, such that four times the reach fits in an `i32`. Positions are
/// kept in grains modulo 2³²: the difference of two neighbours is then exact wherever they are, and
/// single precision is spent on that difference alone.
#[derive(Clone, Copy)]
pub struct ForceLaw {
    pub grains_per_unit: f64,
    pub nucleus: f32x4,
    diameter: f32x4,
    reach: f32x4,
    /// `2 Fr / dr`.
    spring: f32x4,
    repulsion: f32x4,
    /// `2s - 3`.
    exponent: f32x4,
    /// The least `2r / dr` that the core is given.
    floor: f32x4,
    /// Held as data, because with a constant zero a WebAssembly minimum compiles to several
    /// instructions, not one.
    zero: f32x4,
    /// The factor and the two roundings of [`Self::grains`]. As constants, a browser would build
    /// them anew for every cell.
    to_grains: [f64x2; 3],
}

impl ForceLaw {
    /// The `scenario` has the diameter of the largest cell.
    pub fn new(scenario: &Scenario) -> Self {
        let grains_per_unit = libm::scalbn(1.0, 28 - libm::ilogb(scenario.reach));
        let (diameter, reach) = (
            scenario.diameter * grains_per_unit,
            scenario.reach * grains_per_unit,
        );
        let splat = |value: f64| f32x4::splat(value as f32);
        Self {
            grains_per_unit,
            nucleus: splat(diameter / 2.0),
            diameter: splat(diameter),
            reach: splat(reach),
            spring: splat(2.0 * scenario.repulsion / diameter),
            repulsion: splat(scenario.repulsion),
            exponent: splat(2.0 * scenario.s - 3.0),
            floor: splat(if scenario.s < 1.5 { 2.0 * CLOSEST } else { 0.0 }),
            zero: f32x4::ZERO,
            to_grains: [grains_per_unit, WHOLE, WHOLE * (1u64 << 32) as f64].map(f64x2::splat),
        }
    }

    /// Two coordinates in grains, modulo 2³². A cast would be several times slower in WebAssembly.
    #[inline(always)]
    pub fn grains(&self, position: f64x2) -> [i32; 2] {
        let [per_unit, whole, wraps] = self.to_grains;
        let grains = position * per_unit;
        let wrapped = grains - ((grains + wraps) - wraps);
        let [x, _, y, _]: [i32; 4] = bytemuck::cast(wrapped + whole);
        bytemuck::cast(bytemuck::cast::<_, [f64; 2]>(i32x4::from([x, y, x, y]))[0])
    }

    /// The repulsion between `dr/2` and `dr`, and zero beyond.
    #[inline(always)]
    pub fn contact(&self, r: f32x4) -> f32x4 {
        (r - self.diameter).fast_min(self.zero) * self.spring
    }

    /// The repulsion inside `dr/2`.
    #[inline(always)]
    pub fn core(&self, r: f32x4) -> f32x4 {
        let depth = (r / self.nucleus).fast_clamp(self.floor, f32x4::ONE);
        -self.repulsion * exp2(self.exponent * log2(depth, Constants::PLAIN))
    }

    /// The pull for a unit entry of `Adhesion`. The product is positive just where it acts.
    #[inline(always)]
    pub fn pull(&self, r: f32x4) -> f32x4 {
        ((self.reach - r) * (r - self.diameter)).fast_max(self.zero)
    }

    /// `K'(r)` outside the core where it is positive, else zero. A pair that all but touches counts
    /// as touching, since it may do so within the step.
    #[inline(always)]
    pub fn outer_slope(&self, r: f32x4, adhesion: f32x4) -> f32x4 {
        let sticky = (self.reach + self.diameter - r - r).fast_max(f32x4::ZERO) * adhesion;
        let touching = r.simd_lt(self.diameter * 1.01);
        (sticky & r.simd_ge(self.diameter)).fast_max(self.spring & touching)
    }

    /// `K'(r)` inside the core, from `K(r)`, where it is positive, else zero.
    #[inline(always)]
    pub fn core_slope(&self, r: f32x4, force: f32x4) -> f32x4 {
        (self.exponent * force / r.fast_max(self.floor * self.nucleus)).fast_max(f32x4::ZERO)
    }
}
