//! Seeded random numbers with the same bits on every platform.

use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};

use super::{Point, Xyz, dot, resized};

/// A generator whose distributions use only exact arithmetic and `libm`.
///
/// Stored scenarios hold a seed and not their cells, so these recipes must not change.
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Uniform in `[0, 1)`.
    pub fn uniform(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Uniform in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        (self.uniform() * bound as f64) as usize
    }

    /// Uniform in the unit disc, less its centre.
    pub fn in_disc(&mut self) -> Point {
        loop {
            let [x, y] = [2.0 * self.uniform() - 1.0, 2.0 * self.uniform() - 1.0];
            let norm = x * x + y * y;
            if norm > 0.0 && norm < 1.0 {
                return [x, y];
            }
        }
    }

    /// Uniform in the unit ball of so many `dimensions`, less its centre.
    pub fn in_ball(&mut self, dimensions: usize) -> Xyz {
        if dimensions == 2 {
            return resized(self.in_disc());
        }
        loop {
            let point = [(); 3].map(|()| 2.0 * self.uniform() - 1.0);
            if dot(point, point) > 0.0 && dot(point, point) < 1.0 {
                return point;
            }
        }
    }

    /// Two independent standard normal values, by Marsaglia's polar method.
    pub fn normal_pair(&mut self) -> Point {
        let [x, y] = self.in_disc();
        let norm = x * x + y * y;
        let scale = (-2.0 * libm::log(norm) / norm).sqrt();
        [x * scale, y * scale]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
