//! Random numbers that depend only on the seed, their purpose, a count and a cell's id.
//!
//! No cell shares a sequence with another. So a birth or a death disturbs no other cell's numbers, the
//! cells can be taken in any order, and four are served at once.

use wide::{f32x4, u32x4};

use super::{
    Random, SPACE,
    forces::Vector,
    lanes::{Constants, LANES, cos_sin, interleaved, log2},
};

/// What numbers are drawn for. Those of two purposes are independent.
#[derive(Clone, Copy, Debug)]
pub struct Purpose(u64);

impl Purpose {
    // Saved states go on with these numbers, so they can never change.
    pub const KICK: Self = Self(0);
    pub const BRIDGE: Self = Self(1);
    pub const TURN: Self = Self(2);
    pub const FIRST_HEADING: Self = Self(3);
    pub const FIRST_CYCLE: Self = Self(4);
    pub const DIVISION: Self = Self(5);
    pub const DEATH: Self = Self(6);

    /// Any other, such as that of a behaviour by its field.
    pub fn named(name: &str) -> Self {
        Self(crate::scenario::hash(name.bytes()))
    }
}

/// So many groups of four cells are served in one pass.
const BATCH: usize = 64;

/// The ids of four cells, scrambled.
pub type Keys = [u32; LANES];

#[derive(Clone, Copy, Debug)]
pub struct Draws {
    seed: u64,
}

impl Draws {
    pub fn new(seed: u64) -> Self {
        Self { seed: mix(seed) }
    }

    fn word(self, purpose: Purpose, count: u64) -> u64 {
        mix(mix(self.seed.wrapping_add(purpose.0)).wrapping_add(count))
    }

    /// A generator for one cell on one occasion.
    pub fn for_cell(self, purpose: Purpose, count: u64, id: u32) -> Random {
        Random::new(self.word(purpose, count).wrapping_add(id.into()))
    }

    /// Lists the keys of the cells with these `ids`, which [`Self::normals`] needs.
    pub fn write_keys(self, ids: impl ExactSizeIterator<Item = u32>, keys: &mut Vec<Keys>) {
        keys.resize(ids.len().div_ceil(LANES), [0; LANES]);
        (keys.as_flattened_mut().iter_mut().zip(ids)).for_each(|(key, id)| *key = id);
        let offset = u32x4::splat(self.seed as u32);
        for key in keys {
            *key = scramble(u32x4::from(*key) + offset, Constants::PLAIN).to_array();
        }
    }

    /// Independent standard normal values for each cell: a vector of the width `W`.
    ///
    /// They come in pairs, so in space the z of an even `count` and that of the next are drawn together. Calls with
    /// the same `keys` and `purpose` can share the work through `depths`.
    #[inline(never)]
    pub fn normals<const W: usize>(
        self,
        purpose: Purpose,
        count: u64,
        keys: &[Keys],
        depths: &mut Depths,
        vectors: &mut Vec<[Vector<W>; LANES]>,
    ) {
        vectors.resize(keys.len(), [[0.0; W]; LANES]);
        if W == SPACE && depths.drawn.replace(count / 2) != Some(count / 2) {
            let occasion = self.occasion(Purpose(!purpose.0), count / 2);
            depths.pairs.resize(keys.len(), [f32x4::ZERO; 2]);
            occasion.fill(keys, &mut depths.pairs);
        }
        let (occasion, mut batch) = (self.occasion(purpose, count), [[f32x4::ZERO; 2]; BATCH]);
        for (index, (vectors, keys)) in vectors
            .chunks_mut(BATCH)
            .zip(keys.chunks(BATCH))
            .enumerate()
        {
            occasion.fill(keys, &mut batch);
            for (group, (vectors, &[x, y])) in (index * BATCH..).zip(vectors.iter_mut().zip(&batch))
            {
                let z = if W == SPACE {
                    depths.pairs[group][count as usize % 2]
                } else {
                    f32x4::ZERO
                };
                *vectors = interleaved([x, y, z]);
            }
        }
    }

    pub fn occasion(self, purpose: Purpose, count: u64) -> Occasion {
        // The scrambling is one to one, so no two of 2³² counts in a row draw alike.
        let number = (self.word(purpose, count >> 32) as u32).wrapping_add(count as u32);
        Occasion {
            offset: scramble(u32x4::splat(number), Constants::PLAIN),
            constants: Constants::hoisted(),
        }
    }
}

/// The z of two counts in a row, and half of the first count.
#[derive(Clone, Debug, Default)]
pub struct Depths {
    pairs: Vec<[f32x4; 2]>,
    pub drawn: Option<u64>,
}

/// One purpose at one count.
#[derive(Clone, Copy)]
pub struct Occasion {
    offset: u32x4,
    pub constants: Constants,
}

impl Occasion {
    /// For four cells: a number in (0, 1) of twenty bits, and an angle of twelve, in turns.
    #[inline(always)]
    pub fn uniform_and_turns(self, keys: Keys) -> [f32x4; 2] {
        let Self { offset, constants } = self;
        let centred = |bits: u32x4, of: u32| {
            (f32x4::from_i32x4(bits.cast_signed()) + constants.of(0.5))
                * constants.of(1.0 / of as f32)
        };
        let bits = scramble(u32x4::from(keys) + offset, constants);
        [
            centred(bits >> 12, 1 << 20),
            centred(bits & constants.bits(4095), 4096) - constants.of(0.5),
        ]
    }

    /// Two independent standard normal values for each cell, by the Box–Muller transform. Their radius reaches 5.4.
    ///
    /// It takes short passes, since in one the processor would wait for each long chain of operations.
    #[inline(never)]
    pub fn fill(self, keys: &[Keys], pairs: &mut [[f32x4; 2]]) {
        let (constants, pairs) = (self.constants, &mut pairs[..keys.len()]);
        for (pair, &keys) in pairs.iter_mut().zip(keys) {
            *pair = self.uniform_and_turns(keys);
        }
        for [uniform, _] in &mut *pairs {
            *uniform = log2(*uniform, constants);
        }
        for pair in pairs {
            let radius = (pair[0] * constants.of(-2.0 * std::f32::consts::LN_2)).sqrt();
            let [x, y] = cos_sin(pair[1], constants);
            *pair = [radius * x, radius * y];
        }
    }
}

/// The output function of SplitMix64.
fn mix(value: u64) -> u64 {
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

/// A one-to-one hash of 32 bits, with the multipliers of MurmurHash3's last stage.
#[inline(always)]
fn scramble(bits: u32x4, constants: Constants) -> u32x4 {
    let bits: u32x4 = (bits ^ bits >> 16) * constants.bits(0x85eb_ca6b);
    let bits: u32x4 = (bits ^ bits >> 13) * constants.bits(0xc2b2_ae35);
    bits ^ bits >> 16
}

#[cfg(test)]
mod tests {
    use super::*;

    const CELLS: u32 = 400_000;

    fn normals(seed: u64, purpose: Purpose, count: u64) -> Vec<f64> {
        let (draws, mut keys, mut pairs) = (Draws::new(seed), Vec::new(), Vec::new());
        draws.write_keys(0..CELLS, &mut keys);
        draws.normals::<SPACE>(purpose, count, &keys, &mut Depths::default(), &mut pairs);
        let values = pairs.as_flattened().iter().flat_map(|vector| &vector[..3]);
        values.map(|&value| value.into()).collect()
    }

    #[test]
    fn the_values_are_normal_out_to_their_tails() {
        let values = normals(1, Purpose::KICK, 7);
        let total = values.len() as f64;
        for bound in (-8..=8).map(|half| f64::from(half) / 2.0) {
            let share = 0.5 * libm::erfc(-bound / 2f64.sqrt());
            let found = values.iter().filter(|&&value| value < bound).count() as f64;
            let error = (total * share * (1.0 - share)).sqrt();
            assert!((found - total * share).abs() < 4.0 * error, "{bound}");
        }
    }

    #[test]
    fn no_axis_cell_step_purpose_or_seed_follows_another() {
        let values = normals(1, Purpose::KICK, 7);
        let shifted = |by: usize| [&values[by..], &values[..by]].concat();
        for other in [
            shifted(1),
            shifted(2),
            shifted(3),
            normals(1, Purpose::KICK, 6),
            normals(1, Purpose::KICK, 8),
            normals(1, Purpose::KICK, 7 + (1 << 32)),
            normals(1, Purpose::TURN, 7),
            normals(2, Purpose::KICK, 7),
        ] {
            // The values, and their squares, each scaled to a variance of 1.
            for measure in [|x: f64| x, |x: f64| (x * x - 1.0) / 2f64.sqrt()] {
                let products = values.iter().zip(&other);
                let sum: f64 = products.map(|(&a, &b)| measure(a) * measure(b)).sum();
                assert!(sum.abs() < 4.0 * (values.len() as f64).sqrt(), "{sum}");
            }
        }
    }
}
