//! Points and vectors, in a plane and in space.
//!
//! The solver is generic over the *width* `W` of its vectors: [`PLANE`], or [`SPACE`], where a fourth number that is
//! always 0 fills a SIMD register. All else works on an [`Xyz`], whose z is 0 in a plane. Adding that 0 is exact.

pub(crate) const PLANE: usize = 2;
pub(crate) const SPACE: usize = 4;

/// A position in µm, or a velocity in µm/s, in a plane.
pub(crate) type Point = [f64; 2];
/// The same anywhere.
pub(crate) type Xyz = [f64; 3];

/// How many numbers of a vector of this `width` are coordinates.
pub(crate) const fn axes(width: usize) -> usize {
    if width > 3 { 3 } else { width }
}

/// Cut, or padded with zeros.
#[inline(always)]
pub(crate) fn resized<const FROM: usize, const TO: usize>(vector: [f64; FROM]) -> [f64; TO] {
    each(|axis| if axis < FROM { vector[axis] } else { 0.0 })
}

/// The array of what `entry` gives for each of up to four indices. It has no loop, so unlike the library's it never
/// keeps the compiler from leaving the entries in registers.
#[inline(always)]
pub(crate) fn each<T: Copy, const N: usize>(mut entry: impl FnMut(usize) -> T) -> [T; N] {
    const { assert!(N >= 2 && N <= 4) };
    let mut all = [entry(0); N];
    all[1] = entry(1);
    if N > 2 {
        all[2 % N] = entry(2);
    }
    if N > 3 {
        all[3 % N] = entry(3);
    }
    all
}

#[inline(always)]
pub(crate) fn difference<const N: usize>(a: [f64; N], b: [f64; N]) -> [f64; N] {
    each(|axis| a[axis] - b[axis])
}

/// `from + length × direction`.
#[inline(always)]
pub(crate) fn along<const N: usize>(from: [f64; N], direction: [f64; N], length: f64) -> [f64; N] {
    each(|axis| from[axis] + length * direction[axis])
}

#[inline(always)]
pub(crate) fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    (1..axes(N)).fold(a[0] * b[0], |sum, axis| sum + a[axis] * b[axis])
}

#[inline(always)]
pub(crate) fn distance_squared<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    let offset = difference(a, b);
    dot(offset, offset)
}
