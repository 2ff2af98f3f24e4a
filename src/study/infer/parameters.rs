//! The unknowns as one vector, and the models that they stand for.

use serde::{Deserialize, Serialize};

use super::algebra::{Limit, Symmetric, dot, least_within, unit};
use super::{DIAMETER, Problem};
use crate::model::{CellType, OutlookKind, Scenario};

/// The place of the logarithm of the diameter, in the data's spacings.
pub(super) const LOG_DIAMETER: usize = 0;
/// The place of the logarithm of the noise, in µm²/s for cells of [`DIAMETER`].
pub(super) const LOG_NOISE: usize = 1;
/// The entries of the adhesion matrix start here.
pub(super) const ADHESIONS: usize = 2;

/// Below the first, cells are as good as at rest. At the second, touching nuclei cost under one unit
/// of the noise's energy, so cells pass through each other.
pub(super) const NOISES: [f64; 2] = [0.004, 1.0];

/// The place of the adhesion between two types.
pub(super) fn entry(p: usize, q: usize) -> usize {
    let (low, high) = (p.min(q), p.max(q));
    ADHESIONS + high * (high + 1) / 2 + low
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Parameters(pub(super) Vec<f64>);

impl Parameters {
    pub(super) fn new(types: usize, diameter: f64, noise: f64, adhesion: f64) -> Self {
        let mut values = vec![adhesion; entry(types, 0)];
        values[LOG_DIAMETER] = libm::log(diameter);
        values[LOG_NOISE] = libm::log(noise);
        Self(values)
    }

    pub(super) fn diameter(&self) -> f64 {
        libm::exp(self.0[LOG_DIAMETER])
    }

    pub(super) fn noise(&self) -> f64 {
        libm::exp(self.0[LOG_NOISE])
    }

    /// The model's µm in one spacing of the data.
    pub(super) fn zoom(&self) -> f64 {
        DIAMETER / self.diameter()
    }

    /// `m/D`: a picture has the probability `exp(−coldness Σ u)`.
    pub(super) fn coldness(&self) -> f64 {
        Scenario::default().mass / self.noise()
    }
}

impl Problem {
    /// The model for cells of [`DIAMETER`], with one cell of each type.
    pub(super) fn model(&self, parameters: &Parameters) -> Scenario {
        let all = 0..self.types.len();
        let row = |p| all.clone().map(|q| parameters.0[entry(p, q)]).collect();
        Scenario {
            s: self.s,
            reach: self.reach * DIAMETER,
            noise: parameters.noise(),
            types: (self.types.iter().map(|name| CellType::new(name, 1))).collect(),
            adhesion: all.clone().map(row).collect(),
            ..Scenario::default()
        }
    }

    pub(super) fn is_spaced(&self, parameters: &Parameters) -> bool {
        self.model(parameters).lattice_outlook().kind == OutlookKind::Spaced
    }

    /// The same model, with all adhesions as much weaker as a `spaced` outlook needs.
    pub(super) fn spaced(&self, parameters: &Parameters) -> Parameters {
        let weakened = |factor: f64| {
            let mut weaker = parameters.clone();
            (weaker.0[ADHESIONS..].iter_mut()).for_each(|adhesion| *adhesion *= factor);
            weaker
        };
        if self.is_spaced(parameters) {
            return parameters.clone();
        }
        let (mut good, mut bad) = (0.0f64, 1.0);
        for _ in 0..24 {
            let middle = good.midpoint(bad);
            *(if self.is_spaced(&weakened(middle)) {
                &mut good
            } else {
                &mut bad
            }) = middle;
        }
        weakened(good)
    }
}

/// The parameters that an estimate keeps to. They are a convex set.
pub(super) struct Allowed<'a> {
    problem: &'a Problem,
    ranges: Vec<[f64; 2]>,
    /// The greatest mean adhesion of any mix of the types.
    pub stickiest: f64,
}

impl<'a> Allowed<'a> {
    /// Noise helps a tissue over the barrier to collapse, so stay this far inside the `spaced` band.
    const MARGIN: f64 = 0.95;

    pub fn new(problem: &'a Problem, diameters: [f64; 2]) -> Self {
        let repulsion = Scenario::default().repulsion;
        let crushing = Parameters::new(problem.types.len(), 1.0, 1.0, repulsion);
        let mut ranges = vec![[0.0, repulsion]; crushing.0.len()];
        ranges[LOG_DIAMETER] = diameters.map(libm::log);
        ranges[LOG_NOISE] = NOISES.map(libm::log);
        Self {
            problem,
            ranges,
            stickiest: Self::MARGIN * problem.spaced(&crushing).0[ADHESIONS],
        }
    }

    pub fn fix(&mut self, index: usize, value: f64) {
        self.ranges[index] = [value; 2];
    }

    /// The allowed point nearest to `free`, in the measure of the inverse Hessian `inverse`.
    ///
    /// Each mix of the types sets a linear limit. Those of the stickiest mixes are added until none is broken.
    pub fn nearest(&self, free: &[f64], inverse: &Symmetric) -> Parameters {
        const MOST_MIXES: usize = 30;
        let ends = self.ranges.iter().enumerate().flat_map(|(index, range)| {
            [(-1.0, range[0]), (1.0, range[1])].map(|(sign, end)| Limit {
                normal: (unit(free.len(), index).iter().map(|x| sign * x)).collect(),
                most: sign * end,
            })
        });
        let mut limits: Vec<_> = ends.collect();
        loop {
            let mut point = Parameters(least_within(free, inverse, &limits));
            for (value, &[low, high]) in point.0.iter_mut().zip(&self.ranges) {
                *value = value.clamp(low, high);
            }
            let normal = self.stickiest_mix(&point);
            if dot(&normal, &point.0) <= self.stickiest + 1e-4
                || limits.len() >= 2 * free.len() + MOST_MIXES
            {
                return point;
            }
            limits.push(Limit {
                normal,
                most: self.stickiest,
            });
        }
    }

    /// The weight of each parameter in the mean adhesion of the stickiest mix.
    pub fn stickiest_mix(&self, parameters: &Parameters) -> Vec<f64> {
        let shares = self.problem.model(parameters).stickiest_mix();
        let mut weights = vec![0.0; parameters.0.len()];
        for p in 0..self.problem.types.len() {
            for q in 0..self.problem.types.len() {
                weights[entry(p, q)] += shares[p] * shares[q];
            }
        }
        weights
    }
}
