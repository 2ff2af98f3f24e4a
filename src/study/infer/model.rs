//! One set of values for all that is inferred, and the scenario that it stands for.

use serde::{Deserialize, Serialize};

use super::mock::Microscope;
use super::report::short;
use super::{Dimensions, Problem};
use crate::scenario::{CellType, Scenario};
use crate::theory::{Kernel, OutlookKind};

/// F* at s = 1, for a reach in diameters.
pub(super) fn critical_ratio(reach: f64, dimensions: Dimensions) -> f64 {
    let kernel = Kernel {
        dimensions: dimensions.count(),
        diameter: 1.0,
        reach,
        ..Scenario::default().kernel_with(1.0)
    };
    kernel.critical_ratio()
}

/// The place of the adhesion between two types, in a list of the matrix's entries.
pub(super) fn entry(p: usize, q: usize) -> usize {
    let (low, high) = (p.min(q), p.max(q));
    high * (high + 1) / 2 + low
}

/// The two types of each entry, in that list's order.
pub(super) fn entries(types: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..types).flat_map(|p| (0..=p).map(move |q| [p, q]))
}

/// Those between different types.
pub(super) fn unlike_entries(types: usize) -> impl Iterator<Item = [usize; 2]> {
    entries(types).filter(|[p, q]| p != q)
}

/// The entries on and above the diagonal, row by row, as a reader expects them.
pub(crate) fn upper_entries(types: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..types).flat_map(move |p| (p..types).map(move |q| [p, q]))
}

/// A matrix with a `value` for each two types.
pub(super) fn square<T>(types: usize, value: impl Fn(usize, usize) -> T) -> Vec<Vec<T>> {
    let row = |p| (0..types).map(|q| value(p, q)).collect();
    (0..types).map(row).collect()
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Model {
    pub(super) dimensions: Dimensions,
    /// In pitches.
    pub(super) diameter: f64,
    /// D/m, over Fr and the diameter.
    pub(super) temperature: f64,
    /// In diameters.
    pub(super) reach: f64,
    /// Each entry's adhesion over Fr/F*. Unlike the adhesions, these compare between reaches.
    pub(super) strengths: Vec<f64>,
    /// The mean diameter of each type, over that of all cells.
    pub(super) widths: Vec<f64>,
    pub(super) missed: f64,
    /// Of x and of y, in diameters.
    pub(super) error: f64,
    pub(super) error_z: f64,
    /// How many times too long the picture is along z.
    pub(super) stretch: f64,
    /// Of all diameters, over their mean.
    pub(super) spread: f64,
}

impl Model {
    /// The adhesion of a strength of 1, at the paper's repulsion.
    pub(super) fn unit_adhesion(&self) -> f64 {
        Scenario::default().repulsion / critical_ratio(self.reach, self.dimensions)
    }

    /// D for cells of this `diameter`, at the paper's repulsion and mass.
    pub(super) fn noise(&self, diameter: f64) -> f64 {
        let paper = Scenario::default();
        self.temperature * paper.mass * paper.repulsion * diameter
    }

    pub(super) fn microscope(&self) -> Microscope {
        Microscope {
            missed: self.missed,
            error: self.error,
            error_z: self.error_z,
            stretch: self.stretch,
        }
    }

    /// The strengths as a matrix, each changed by `each`.
    pub(super) fn matrix(&self, types: usize, each: impl Fn(f64) -> f64) -> Vec<Vec<f64>> {
        square(types, |p, q| each(self.strengths[entry(p, q)]))
    }
}

impl Problem {
    /// A model for cells of this `diameter`, with one cell of each type, to the digits of a report.
    pub(super) fn scenario(&self, model: &Model, diameter: f64) -> Scenario {
        Scenario {
            dimensions: self.dimensions.count(),
            s: self.assumed.s,
            diameter,
            reach: short(model.reach * diameter),
            noise: short(model.noise(diameter)),
            types: (self.types.iter().map(|name| CellType::new(name, 1))).collect(),
            adhesion: model.matrix(self.types.len(), |own| short(own * model.unit_adhesion())),
            ..Scenario::default()
        }
    }

    /// The same model, with all adhesions as much weaker as a `spaced` outlook needs.
    pub(super) fn spaced(&self, mut model: Model) -> Model {
        let factor = self.weakening(&model);
        model.strengths.iter_mut().for_each(|own| *own *= factor);
        model
    }

    /// The factor, up to 1, on all adhesions that keeps a model's lattices `spaced`.
    pub(super) fn weakening(&self, model: &Model) -> f64 {
        /// Noise helps a tissue over the barrier to collapse, so stay this far inside the band.
        const MARGIN: f64 = 0.95;
        let is_spaced = |factor: f64| {
            let mut scenario = self.scenario(model, Scenario::default().diameter);
            (scenario.adhesion.iter_mut().flatten()).for_each(|own| *own *= factor / MARGIN);
            scenario.lattice_outlook().kind == OutlookKind::Spaced
        };
        if is_spaced(1.0) {
            return 1.0;
        }
        let (mut good, mut bad) = (0.0f64, 1.0);
        for _ in 0..16 {
            let middle = good.midpoint(bad);
            match is_spaced(middle) {
                true => good = middle,
                false => bad = middle,
            }
        }
        good
    }
}
