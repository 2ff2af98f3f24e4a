//! The small neural networks that read a picture's summaries.
//!
//! `scripts/calibrate` fits their weights to mock pictures with known forces, and `benches/calibrate.py` there defines
//! the same layers. A file is a list of matrices, each as its two sizes and its rows, in 32-bit floats.

use serde::{Deserialize, Serialize};

use super::Dimensions;
use super::algebra::{add_scaled, dot};
use super::summaries::Summaries;
use crate::engine::Random;
use crate::measure::statistics::mean;

/// What all cells have in common.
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
    /// Of x and of y, in diameters.
    Error,
    Spread,
    ErrorZ,
    /// Of the picture along z.
    LogStretch,
}

pub(super) const UNKNOWNS: usize = 9;

/// In a plane the last two are 0, and no network has them.
fn unknowns_in(dimensions: Dimensions) -> usize {
    dimensions.pick(Unknown::ErrorZ as usize, UNKNOWNS)
}

/// No standard deviation is under these.
const FLOORS: [f64; UNKNOWNS] = [0.003, 0.02, 0.02, 0.02, 0.003, 0.007, 0.01, 0.007, 0.005];
/// What is added to them, in quadrature. Damage cannot be under none, so a picture without any reads a little small
/// and calm.
const ALLOWANCES: [f64; UNKNOWNS] = [0.006, 0.04, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];

/// A normal distribution of the unknowns.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Normal {
    mean: [f64; UNKNOWNS],
    /// The lower triangle that makes the covariance with its transpose.
    root: [[f64; UNKNOWNS]; UNKNOWNS],
}

impl Normal {
    /// `outputs` are the means, the logarithms of the rows' lengths, and the rows over their diagonal.
    fn new(outputs: &[f64], size: usize, known: [Option<f64>; 2]) -> Self {
        let (mut mean, mut root) = ([0.0; UNKNOWNS], [[0.0; UNKNOWNS]; UNKNOWNS]);
        mean[..size].copy_from_slice(&outputs[..size]);
        let (log_lengths, mut slants) = outputs[size..].split_at(size);
        for (index, row) in root[..size].iter_mut().enumerate() {
            row[..index].copy_from_slice(&slants[..index]);
            (row[index], slants) = (1.0, &slants[index..]);
            let length = libm::hypot(libm::exp(log_lengths[index]), FLOORS[index]);
            let factor = libm::hypot(length, ALLOWANCES[index]) / dot(row, row).sqrt();
            *row = row.map(|x| factor * x);
        }
        // A mean under zero would leave an interval no width.
        let sizes = Unknown::Level as usize..Unknown::LogStretch as usize;
        (mean[sizes].iter_mut()).for_each(|own| *own = own.max(0.0));
        let can_be_known = [Unknown::LogDiameter, Unknown::LogReach];
        for (unknown, value) in can_be_known.into_iter().zip(known) {
            if let Some(value) = value {
                mean[unknown as usize] = value;
                root.iter_mut().for_each(|row| row[unknown as usize] = 0.0);
                root[unknown as usize] = [0.0; UNKNOWNS];
            }
        }
        Self { mean, root }
    }
}

/// An even mixture of what several networks make of a picture. They disagree most on one unlike all that they have
/// learnt from, which widens its intervals.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Posterior(Vec<Normal>, Dimensions);

impl Posterior {
    /// The rim is looked at only if it `is_free`. `known` are the logarithms of the diameter and the reach.
    pub fn of(summaries: &Summaries, is_free: bool, known: [Option<f64>; 2]) -> Self {
        let inner = summaries.inner.iter().map(|&value| Some(value));
        let rim = summaries.rim.iter().map(|&own| is_free.then_some(own));
        let flags = [is_free, known[0].is_some(), known[1].is_some()].map(|is| Some(is.into()));
        let inputs: Vec<_> = inner.chain(rim).chain(known).chain(flags).collect();
        let weights = summaries.dimensions.pick(
            &include_bytes!("weights/posterior.f32")[..],
            include_bytes!("weights/posterior-space.f32"),
        );
        let normal = |own: &Vec<f64>| Normal::new(own, unknowns_in(summaries.dimensions), known);
        let normals = evaluate(weights, 4, &inputs).iter().map(normal).collect();
        Self(normals, summaries.dimensions)
    }

    pub fn dimensions(&self) -> Dimensions {
        self.1
    }

    pub fn mean(&self) -> [f64; UNKNOWNS] {
        std::array::from_fn(|k| mean(self.0.iter().map(|own| own.mean[k])))
    }

    pub fn shift(&mut self, unknown: Unknown, by: f64) {
        (self.0.iter_mut()).for_each(|own| own.mean[unknown as usize] += by);
    }

    /// Two draws that mirror each other.
    pub fn draw(&self, random: &mut Random) -> [[f64; UNKNOWNS]; 2] {
        let Normal { mean, root } = &self.0[random.below(self.0.len())];
        let offsets = Vec::from_iter((0..unknowns_in(self.1)).map(|_| random.normal_pair()[0]));
        [1.0, -1.0].map(|sign| std::array::from_fn(|k| mean[k] + sign * dot(&root[k], &offsets)))
    }
}

/// How the slopes of a regression stand to the true contrasts, in such a tissue and with such damage.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Gain {
    pub of_preference: f64,
    /// Of a difference between two like adhesions.
    pub of_difference: f64,
    /// Of a difference in size.
    pub of_size: f64,
    /// A preference seems greater by this, times the square of the difference between the like adhesions.
    pub bend: f64,
    /// That difference seems greater by this, times the difference in size.
    pub leak: f64,
    pub doubts: Doubts,
    /// The unknowns that those are for, and how the logarithms of the gains change with each.
    centre: [f64; UNKNOWNS],
    slopes: [f64; UNKNOWNS],
}

/// How much a [`Gain`] varies between tissues that look alike, as standard deviations.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Doubts {
    /// Of the logarithms of the gains of a preference and of a difference, together.
    shared: f64,
    /// Of the second on its own.
    pub of_difference: f64,
    pub of_leak: f64,
    /// Of a preference, over the difference in size.
    pub of_unlike_sizes: f64,
}

impl Gain {
    /// `reach` is that of the regression's patterns.
    pub fn of(posterior: &Posterior, sorting: f64, reach: f64) -> Self {
        /// About the doubt of each unknown in a damaged picture.
        const STEPS: [f64; UNKNOWNS] = [0.02, 0.15, 0.2, 0.1, 0.01, 0.01, 0.02, 0.015, 0.02];
        let weights = posterior.1.pick(
            &include_bytes!("weights/gain.f32")[..],
            include_bytes!("weights/gain-space.f32"),
        );
        let outputs = |unknowns: [f64; UNKNOWNS]| {
            let unknowns = unknowns.into_iter().take(unknowns_in(posterior.1));
            let inputs = Vec::from_iter(unknowns.chain([sorting, reach]).map(Some));
            evaluate(weights, 2, &inputs).concat()
        };
        let (centre, own) = (posterior.mean(), outputs(posterior.mean()));
        let slope = |k: usize| {
            let [low, high] = [-1.0, 1.0].map(|side| {
                let mut moved = centre;
                moved[k] += side * STEPS[k];
                outputs(moved)[..2].iter().sum::<f64>() / 2.0
            });
            (high - low) / (2.0 * STEPS[k])
        };
        let doubt = |k: usize| libm::exp(own[k].min(0.5));
        Self {
            of_preference: libm::exp(own[0]),
            of_difference: libm::exp(own[1]),
            of_size: libm::exp(own[2]),
            bend: own[3],
            leak: own[4],
            doubts: Doubts {
                shared: doubt(5),
                of_difference: doubt(6),
                of_leak: doubt(7),
                of_unlike_sizes: doubt(8),
            },
            centre,
            slopes: std::array::from_fn(slope),
        }
    }

    /// The factor on both gains under other `unknowns`, and so many standard deviations of their `doubt`.
    pub fn factor(&self, unknowns: &[f64; UNKNOWNS], doubt: f64) -> f64 {
        let change = dot(&self.slopes, unknowns) - dot(&self.slopes, &self.centre);
        libm::exp(change + doubt * self.doubts.shared)
    }
}

type Matrix = Vec<Vec<f64>>;

fn matrices(file: &[u8]) -> Vec<Matrix> {
    let numbers = file.as_chunks().0.iter();
    let mut numbers = numbers.map(|&bytes| f64::from(f32::from_le_bytes(bytes)));
    let matrix = || {
        let [rows, columns] = [numbers.next()?, numbers.next()?].map(|size| size as usize);
        let row = |_| numbers.by_ref().take(columns).collect();
        Some((0..rows).map(row).collect())
    };
    std::iter::from_fn(matrix).collect()
}

/// The outputs of each network of a file. Its first matrix has the centre and the scale of each input. Then each
/// network has `depth` layers, whose last column is their bias. All but the first and the last add to their input.
fn evaluate(file: &[u8], depth: usize, inputs: &[Option<f64>]) -> Vec<Vec<f64>> {
    let matrices = matrices(file);
    assert_eq!(matrices[0].len(), inputs.len(), "run scripts/calibrate");
    let apply = |layer: &Matrix, values: &[f64]| -> Vec<f64> {
        (layer.iter().map(|row| dot(row, values) + row[values.len()])).collect()
    };
    let silu = |values: &[f64]| Vec::from_iter(values.iter().map(|x| x / (1.0 + libm::exp(-x))));
    let tamed = |(input, scale): (&Option<f64>, &Vec<f64>)| {
        input.map_or(0.0, |value| libm::asinh((value - scale[0]) / scale[1]))
    };
    let inputs: Vec<f64> = inputs.iter().zip(&matrices[0]).map(tamed).collect();
    let outputs = |layers: &[Matrix]| {
        let mut state = apply(&layers[0], &inputs);
        for layer in &layers[1..depth - 1] {
            let change = apply(layer, &silu(&state));
            add_scaled(&mut state, 1.0, &change);
        }
        apply(&layers[depth - 1], &silu(&state))
    };
    matrices[1..].chunks(depth).map(outputs).collect()
}
