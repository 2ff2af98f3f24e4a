//! The pressure of whole colonies, which is zero because nothing holds them from outside.
//!
//! By the virial theorem, `Σ r K(r)` over all pairs is then `2 (N − 1) D/m` on average. That weighs the
//! adhesion of the whole colony against its compression, which moving one cell at a time can see only at the rim.

use super::Problem;
use super::parameters::{LOG_DIAMETER, LOG_NOISE, Parameters, entry};
use crate::engine::for_each_pair;
use crate::model::{CONTACT, Kernel};

/// The pairs of one entry of the matrix at nearly one distance.
struct Shell {
    entry: usize,
    /// Their mean distance, in spacings.
    distance: f64,
    pairs: f64,
}

/// The pairs of all pictures that have no cut.
pub(super) struct Pressure {
    shells: Vec<Shell>,
    kernel: Kernel,
    pictures: f64,
    /// The cells, less one for each picture.
    cells: f64,
    /// The cells with under three contacts.
    loose: f64,
}

/// The virial's excess over its mean, and the gradient of that.
pub(super) struct Excess {
    pub value: f64,
    pub gradient: Vec<f64>,
    pub variance: f64,
}

impl Pressure {
    const SHELLS_PER_SPACING: f64 = 200.0;

    /// For diameters up to `widest`. There is none if every picture is cut.
    pub fn new(problem: &Problem, widest: f64) -> Option<Self> {
        let within = problem.reach * widest;
        let shells = (within * Self::SHELLS_PER_SPACING) as usize + 1;
        let mut sums = vec![[0.0; 2]; entry(problem.types.len(), 0) * shells];
        let (mut pictures, mut cells, mut loose) = (0.0, 0.0, 0.0);
        for picture in (problem.pictures.iter()).filter(|picture| !picture.window.is_cut()) {
            let mut contacts = vec![0u32; picture.points.len()];
            for_each_pair(&picture.points, within, |i, j, r2| {
                let (r, [p, q]) = (r2.sqrt(), [i, j].map(|cell| picture.kinds[cell].into()));
                let sum = &mut sums[entry(p, q) * shells + (r * Self::SHELLS_PER_SPACING) as usize];
                *sum = [sum[0] + r, sum[1] + 1.0];
                if r < CONTACT * problem.likely_diameter() {
                    contacts[i] += 1;
                    contacts[j] += 1;
                }
            });
            pictures += 1.0;
            cells += picture.points.len() as f64 - 1.0;
            loose += contacts.iter().filter(|&&count| count < 3).count() as f64;
        }
        let shell = |(index, [total, pairs]): (usize, [f64; 2])| {
            (pairs > 0.0).then(|| Shell {
                entry: index / shells,
                distance: total / pairs,
                pairs,
            })
        };
        (cells > 0.0).then(|| Self {
            shells: sums.into_iter().enumerate().filter_map(shell).collect(),
            kernel: problem.kernel(),
            pictures,
            cells,
            loose,
        })
    }

    /// The variance of the excess for the paper's packed cells at D = 0.07. It weighs the pressure in the
    /// loss, where it must not depend on the parameters.
    pub fn usual_variance(&self) -> f64 {
        const FOR_EACH_CELL: f64 = 3e5;
        FOR_EACH_CELL * self.cells * self.pictures
    }

    pub fn excess(&self, parameters: &Parameters) -> Excess {
        let (zoom, heat) = (parameters.zoom(), 1.0 / parameters.coldness());
        let [repulsive, adhesive] = self.kernel.parts();
        let thermal = 2.0 * self.cells * heat;
        let (mut value, mut stiffness) = (-thermal, thermal);
        let mut gradient = vec![0.0; parameters.0.len()];
        gradient[LOG_NOISE] = -thermal;
        for shell in &self.shells {
            let (r, adhesion) = (zoom * shell.distance, parameters.0[shell.entry]);
            let moments =
                |part: Kernel| [r * part.force(r), r * r * part.slope(r)].map(|x| shell.pairs * x);
            let ([push, stiffer], [pull, softer]) = (moments(repulsive), moments(adhesive));
            value += push + adhesion * pull;
            stiffness += stiffer;
            gradient[LOG_DIAMETER] -= push + stiffer + adhesion * (pull + softer);
            gradient[shell.entry] += pull;
        }
        // Loose cells may still be spreading, and then owe their share of the mean. Frames of one
        // colony are not independent, so pooling is not counted on to reduce the variance.
        let spreading = 2.0 * self.loose * heat;
        Excess {
            value,
            gradient,
            variance: self.pictures * heat * stiffness + spreading * spreading,
        }
    }
}
