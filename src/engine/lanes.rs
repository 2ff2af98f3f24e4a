//! Elementary functions in single precision, on four SIMD lanes.
//!
//! Only operations that IEEE 754 defines exactly are used, so every platform gives the same bits.

use wide::{f32x4, i32x4, u32x4};

pub const LANES: usize = 4;

/// Adding 1.5 × 2²³ rounds to a whole number, and leaves it in the low bits.
const ROUNDER: f32 = 12_582_912.0;

/// A browser builds a constant anew in each turn of a loop, with three instructions. Those that are made from a zero
/// which the compiler cannot see are built once, before the loop.
#[derive(Clone, Copy)]
pub struct Constants(u32x4);

impl Constants {
    pub const PLAIN: Self = Self(u32x4::ZERO);

    pub fn hoisted() -> Self {
        std::hint::black_box(Self::PLAIN)
    }

    #[inline(always)]
    pub fn bits(self, bits: u32) -> u32x4 {
        self.0 | u32x4::splat(bits)
    }

    #[inline(always)]
    pub fn of(self, value: f32) -> f32x4 {
        f32x4::from_bits(self.bits(value.to_bits()))
    }
}

/// The vector of the width `W` in each lane of x, y and z.
#[inline(always)]
pub fn interleaved<const W: usize>([x, y, z]: [f32x4; 3]) -> [[f32; W]; LANES] {
    let all = match W {
        super::PLANE => [x.interleave_low(y), x.interleave_high(y), z, z],
        _ => f32x4::transpose([x, y, z, f32x4::ZERO]),
    };
    let mut vectors = [[0.0; W]; LANES];
    for (four, register) in vectors
        .as_flattened_mut()
        .as_chunks_mut()
        .0
        .iter_mut()
        .zip(all)
    {
        *four = register.to_array();
    }
    vectors
}

/// For `|x| < 2²²`.
#[inline(always)]
pub fn nearest_whole(x: f32x4) -> f32x4 {
    (x + ROUNDER) - ROUNDER
}

/// The cosine and the sine of up to half a turn either way, to 10⁻⁴, by Taylor's series of half the angle.
#[inline(always)]
pub fn cos_sin(turns: f32x4, constants: Constants) -> [f32x4; 2] {
    let half = turns * constants.of(std::f32::consts::PI);
    let square = half * half;
    let sin = half
        * polynomial(
            constants,
            square,
            [1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362_880.0],
        );
    let cos = polynomial(
        constants,
        square,
        [1.0, -1.0 / 2.0, 1.0 / 24.0, -1.0 / 720.0, 1.0 / 40_320.0],
    );
    [cos * cos - sin * sin, (sin + sin) * cos]
}

/// `log₂ x` for normal, positive `x`, by the series of `atanh` on a mantissa within √2 of 1.
#[inline(always)]
pub fn log2(x: f32x4, constants: Constants) -> f32x4 {
    let bits = x.to_bits().cast_signed();
    let power: i32x4 = (bits
        - constants
            .of(std::f32::consts::FRAC_1_SQRT_2)
            .to_bits()
            .cast_signed())
        >> 23;
    let whole: i32x4 = power << 23;
    let mantissa = f32x4::from_bits((bits - whole).cast_unsigned());
    let z = (mantissa - constants.of(1.0)) / (mantissa + constants.of(1.0));
    let series = polynomial(constants, z * z, [1.0, 1.0 / 3.0, 1.0 / 5.0, 1.0 / 7.0]);
    f32x4::from_i32x4(power) + z * series * constants.of(2.0 * std::f32::consts::LOG2_E)
}

/// `2^x` for `|x| < 126`, by Taylor's series about the nearest whole number.
#[inline(always)]
pub fn exp2(x: f32x4) -> f32x4 {
    let rounded = x + ROUNDER;
    let rest = (x - (rounded - ROUNDER)) * std::f32::consts::LN_2;
    let series = polynomial(
        Constants::PLAIN,
        rest,
        [
            1.0,
            1.0,
            1.0 / 2.0,
            1.0 / 6.0,
            1.0 / 24.0,
            1.0 / 120.0,
            1.0 / 720.0,
        ],
    );
    f32x4::from_bits(series.to_bits() + (rounded.to_bits() << 23))
}

#[inline(always)]
fn polynomial<const N: usize>(constants: Constants, x: f32x4, coefficients: [f32; N]) -> f32x4 {
    let highest = constants.of(coefficients[N - 1]);
    coefficients[..N - 1]
        .iter()
        .rev()
        .fold(highest, |sum, &coefficient| {
            sum * x + constants.of(coefficient)
        })
}
