//! The two precisions in which steps are taken.

use std::ops::{Add, Mul, Sub};

use wide::{f32x8, f64x4};

use crate::engine::axes;

/// `f32` or `f64`.
pub trait Real: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    fn of(value: f64) -> Self;

    /// The sum and the largest of the squares of `values`.
    fn squares(values: &[Self]) -> [f64; 2];
}

macro_rules! real {
    ($real:ty, $vector:ty, $lanes:literal) => {
        impl Real for $real {
            fn of(value: f64) -> Self {
                value as $real
            }

            fn squares(values: &[Self]) -> [f64; 2] {
                let (whole, rest) = values.as_chunks::<$lanes>();
                let last = std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(0.0));
                let (mut sum, mut largest) = (<$vector>::ZERO, <$vector>::ZERO);
                whole.iter().chain([&last]).for_each(|&lanes| {
                    let square = <$vector>::from(lanes) * <$vector>::from(lanes);
                    sum += square;
                    largest = largest.fast_max(square);
                });
                let [sum, largest] = [sum, largest].map(|lanes| lanes.to_array().map(f64::from));
                [sum.iter().sum(), largest.into_iter().fold(0.0, f64::max)]
            }
        }
    };
}

real!(f32, f32x8, 8);
real!(f64, f64x4, 4);

/// The largest size of any of the `values`. Those of merged nuclei are too large to be squared.
pub fn largest(values: &[f32]) -> f64 {
    let (whole, rest) = values.as_chunks::<8>();
    let lanes = (whole.iter()).fold(f32x8::ZERO, |most, &lanes| {
        most.fast_max(f32x8::from(lanes).abs())
    });
    let all = lanes.to_array().into_iter().chain(rest.iter().copied());
    all.fold(0.0, |most, value| f64::from(value.abs()).max(most))
}

/// No one coordinate may err by more than this many tolerances, however calm the rest are.
const OUTLIER: f64 = 50.0;

/// The size of an error, to be set against a tolerance: the root mean square, but for outliers.
pub fn norm<R: Real, const W: usize>(errors: &[[R; W]]) -> f64 {
    let [sum, largest] = R::squares(errors.as_flattened());
    (sum / (axes(W) * errors.len()) as f64)
        .max(largest / (OUTLIER * OUTLIER))
        .sqrt()
}
