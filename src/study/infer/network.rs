//! The two small neural networks that read a picture's summaries.
//!
//! `scripts/calibrate` fits their weights to mock pictures with known forces, and `benches/calibrate.py` there defines
//! the same layers. A file is a list of matrices, each as its two sizes and its rows, in 32-bit floats.

use serde::{Deserialize, Serialize};

use super::algebra::{add_scaled, dot};
use super::summaries::Summaries;

/// What does not depend on the types.
#[derive(Clone, Copy)]
pub(super) enum Unknown {
    /// In pitches.
    LogDiameter,
    /// D/m, over Fr and the diameter.
    LogTemperature,
    /// In diameters.
    LogReach,
    /// The mean adhesion of the picture's pairs of cells, over Fr/F*.
    Level,
    Missed,
    /// Of each coordinate, in diameters.
    Error,
    Spread,
}

pub(super) const UNKNOWNS: usize = 7;

/// A normal distribution of the unknowns.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Posterior {
    pub mean: [f64; UNKNOWNS],
    /// The lower triangle that makes the covariance with its transpose.
    pub root: [[f64; UNKNOWNS]; UNKNOWNS],
}

impl Posterior {
    /// The rim is looked at only if it `is_free`. `known` are the logarithms of the diameter and the reach.
    pub fn of(summaries: &Summaries, is_free: bool, known: [Option<f64>; 2]) -> Self {
        let inner = summaries.inner.iter().map(|&value| Some(value));
        let rim = summaries.rim.iter().map(|&own| is_free.then_some(own));
        let flags = [is_free, known[0].is_some(), known[1].is_some()].map(|is| Some(is.into()));
        let inputs: Vec<_> = inner.chain(rim).chain(known).chain(flags).collect();
        let outputs = evaluate(include_bytes!("weights/posterior.f32"), &inputs);

        let (mut mean, mut root) = ([0.0; UNKNOWNS], [[0.0; UNKNOWNS]; UNKNOWNS]);
        mean.copy_from_slice(&outputs[..UNKNOWNS]);
        let (log_lengths, mut slants) = outputs[UNKNOWNS..].split_at(UNKNOWNS);
        for (index, row) in root.iter_mut().enumerate() {
            row[..index].copy_from_slice(&slants[..index]);
            (row[index], slants) = (1.0, &slants[index..]);
            let factor = libm::exp(log_lengths[index]) / dot(row, row).sqrt();
            *row = row.map(|x| factor * x);
        }
        for (unknown, value) in [Unknown::LogDiameter, Unknown::LogReach]
            .into_iter()
            .zip(known)
        {
            if let Some(value) = value {
                (mean[unknown as usize], root[unknown as usize]) = (value, [0.0; UNKNOWNS]);
            }
        }
        Self { mean, root }
    }
}

/// How the slopes of a regression stand to the true contrasts, in such a tissue and with such damage.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Gain {
    pub of_preference: f64,
    /// Of a difference between two like adhesions.
    pub of_difference: f64,
    /// The standard deviation of their logarithms.
    pub doubt: f64,
    /// A preference seems greater by this, times the square of that difference.
    pub bend: f64,
}

impl Gain {
    /// `reach` is that of the regression's patterns.
    pub fn of(posterior: &Posterior, sorting: f64, reach: f64) -> Self {
        let inputs = posterior.mean.into_iter().chain([sorting, reach]).map(Some);
        let outputs = evaluate(include_bytes!("weights/gain.f32"), &Vec::from_iter(inputs));
        Self {
            of_preference: libm::exp(outputs[0]),
            of_difference: libm::exp(outputs[1]),
            doubt: libm::exp(outputs[2]),
            bend: outputs[3],
        }
    }
}

type Matrix = Vec<Vec<f64>>;

fn matrices(file: &[u8]) -> Vec<Matrix> {
    let numbers = file.as_chunks().0.iter();
    let mut numbers = numbers.map(|&bytes| f64::from(f32::from_le_bytes(bytes)));
    let matrix = || {
        let [rows, columns] = [numbers.next()?, numbers.next()?].map(|size| size as usize);
        Some(
            (0..rows)
                .map(|_| numbers.by_ref().take(columns).collect())
                .collect(),
        )
    };
    std::iter::from_fn(matrix).collect()
}

/// The first matrix has the centre and the scale of each input. Each of the others is a layer, whose last column is
/// its bias. All layers but the first and the last add to their input.
fn evaluate(file: &[u8], inputs: &[Option<f64>]) -> Vec<f64> {
    let [scales, first, hidden @ .., last] = &matrices(file)[..] else {
        unreachable!("a network has a first layer and a last")
    };
    assert_eq!(scales.len(), inputs.len(), "run scripts/calibrate");
    let apply = |layer: &Matrix, values: Vec<f64>| -> Vec<f64> {
        (layer
            .iter()
            .map(|row| dot(row, &values) + row[values.len()]))
        .collect()
    };
    let silu = |values: &[f64]| values.iter().map(|x| x / (1.0 + libm::exp(-x))).collect();
    let tamed = |(input, scale): (&Option<f64>, &Vec<f64>)| {
        input.map_or(0.0, |value| libm::asinh((value - scale[0]) / scale[1]))
    };
    let mut state = apply(first, inputs.iter().zip(scales).map(tamed).collect());
    for layer in hidden {
        let change = apply(layer, silu(&state));
        add_scaled(&mut state, 1.0, &change);
    }
    apply(last, silu(&state))
}
