//! The most probable parameters, and how uncertain they are.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Problem;
use super::algebra::{Symmetric, add_scaled, dot, unit};
use super::likelihood::{Loss, Trials};
use super::parameters::{ADHESIONS, Allowed, LOG_DIAMETER, Parameters, entry};
use super::report::Interval;

/// The most cells that are scored.
pub(super) const MOST_SCORED: usize = 12_000;
/// A 95% interval reaches this many standard errors to each side.
pub(super) const Z_95: f64 = 1.96;
/// Before any data, an adhesion is taken to be this, give or take [`PRIOR_SPREAD`]. That is wider than
/// all `spaced` models, so it only settles the entries of which the picture says nothing.
pub(super) const PRIOR_ADHESION: f64 = 1.4;
const PRIOR_SPREAD: f64 = 4.0;
/// The search may move the diameter by this factor from the best of the scan.
pub(super) const LEEWAY: f64 = 1.2;

/// The best parameters at one diameter, from a few of the cells.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Candidate {
    pub(super) parameters: Parameters,
    pub(super) loss: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Estimate {
    pub(super) parameters: Parameters,
    /// Where the loss would be least without any limit, by one more Newton step.
    free: Vec<f64>,
    /// Two estimates of the covariance: from spatial blocks, and from the information alone.
    covariances: [Symmetric; 2],
    /// The mean adhesion of the stickiest mix that the data ask for, if that is more than is allowed.
    pub(super) wanted_adhesion: Option<f64>,
    pub(super) scored_cells: usize,
}

/// A weighted sum of the parameters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quantity {
    pub value: f64,
    free: f64,
    pub error: f64,
}

impl Quantity {
    /// It holds the intervals about both the estimate and the free one, so a limit never makes it narrower.
    pub fn interval(self) -> Interval {
        let reach = Z_95 * self.error;
        [
            self.value.min(self.free) - reach,
            self.value.max(self.free) + reach,
        ]
    }

    /// How many standard errors both estimates are from zero, with their sign.
    pub fn score(self) -> f64 {
        0f64.clamp(self.value.min(self.free), self.value.max(self.free)) / self.error
    }
}

impl Estimate {
    pub(super) fn parameter(&self, index: usize) -> Quantity {
        self.quantity(&unit(self.parameters.0.len(), index))
    }

    /// Whether the picture says more of the adhesion between two types than the prior does.
    pub(super) fn knows(&self, p: usize, q: usize) -> bool {
        self.is_known(entry(p, q))
    }

    pub(super) fn knows_any(&self) -> bool {
        (ADHESIONS..self.parameters.0.len()).any(|index| self.is_known(index))
    }

    fn is_known(&self, index: usize) -> bool {
        self.parameter(index).error < PRIOR_SPREAD * std::f64::consts::FRAC_1_SQRT_2
    }

    pub(super) fn quantity(&self, weights: &[f64]) -> Quantity {
        // Blocks understate the error of what only a few cells decide, since the fit has used up their scatter.
        let variances = self.covariances.iter().map(|matrix| matrix.form(weights));
        Quantity {
            value: dot(weights, &self.parameters.0),
            free: dot(weights, &self.free),
            error: variances.fold(0.0, f64::max).sqrt(),
        }
    }
}

/// All that is minimised: the pseudo-likelihood and the prior.
struct Objective<'a> {
    trials: Trials,
    /// The weight of the pseudo-likelihood.
    weight: f64,
    allowed: Allowed<'a>,
    is_diameter_fixed: bool,
}

impl<'a> Objective<'a> {
    fn new(problem: &'a Problem, [cells, discs]: [usize; 2], diameters: [f64; 2]) -> Self {
        let trials = Trials::new(problem, cells, discs, diameters[1]);
        let sampled = |most: usize| trials.eligible.min(most) as f64;
        Self {
            // A scan stands for all the cells that the search will score.
            weight: sampled(MOST_SCORED) / sampled(cells),
            trials,
            allowed: Allowed::new(problem, diameters),
            is_diameter_fixed: diameters[0] == diameters[1],
        }
    }

    fn prior(size: usize) -> Symmetric {
        /// Keeps the matrix regular where the picture says nothing of the diameter or the noise.
        const OF_A_LOGARITHM: f64 = 0.1;
        let mut prior = Symmetric::zero(size);
        for (index, row) in prior.0.iter_mut().enumerate() {
            row[index] = if index < ADHESIONS {
                OF_A_LOGARITHM
            } else {
                1.0 / (PRIOR_SPREAD * PRIOR_SPREAD)
            };
        }
        prior
    }

    /// Adds the prior to the loss of the trials.
    fn complete(&self, parameters: &Parameters, trials: &Loss) -> Loss {
        let mut loss = Loss::zero(parameters.0.len());
        loss.value = self.weight * trials.value;
        add_scaled(&mut loss.gradient, self.weight, &trials.gradient);
        loss.information = Self::prior(parameters.0.len());
        for index in ADHESIONS..parameters.0.len() {
            let offset = parameters.0[index] - PRIOR_ADHESION;
            let slope = offset * loss.information.0[index][index];
            loss.value += 0.5 * offset * slope;
            loss.gradient[index] += slope;
        }
        loss.information.add(self.weight, &trials.information);
        if self.is_diameter_fixed {
            /// So stiff that nothing moves it.
            const PIN: f64 = 1e24;
            loss.information.0[LOG_DIAMETER][LOG_DIAMETER] = PIN;
        }
        loss
    }

    fn at(&self, parameters: &Parameters) -> Loss {
        self.complete(parameters, &self.trials.loss(parameters, |_, _| {}))
    }

    /// Fisher scoring within the allowed set, until a step promises to gain under `tolerance`.
    fn minimise(&self, mut parameters: Parameters, tolerance: f64) -> Candidate {
        const MOST_EVALUATIONS: usize = 40;
        /// No step changes the noise by more than a factor of e, or an adhesion by more than 1.
        const LONGEST_STEP: f64 = 1.0;
        let (mut loss, mut share) = (self.at(&parameters), 1.0f64);
        for _ in 0..MOST_EVALUATIONS {
            let (free, inverse) = newton(&parameters, &loss);
            let mut step = self.allowed.nearest(&free, &inverse).0;
            add_scaled(&mut step, -1.0, &parameters.0);
            let longest = step.iter().fold(LONGEST_STEP, |most, x| most.max(x.abs()));
            let length = share * LONGEST_STEP / longest;
            if -0.5 * length * dot(&step, &loss.gradient) < tolerance {
                break;
            }
            let mut next = parameters.clone();
            add_scaled(&mut next.0, length, &step);
            let next_loss = self.at(&next);
            if next_loss.value < loss.value {
                (parameters, loss, share) = (next, next_loss, (2.0 * share).min(1.0));
            } else {
                share /= 3.0;
            }
        }
        Candidate {
            parameters,
            loss: loss.value,
        }
    }

    /// The sandwich estimate, whose filling is the scatter of the gradient between square blocks of cells.
    ///
    /// Blocks lie at the same places in all pictures, so frames of one tissue do not count as independent.
    fn estimate(&self, parameters: Parameters) -> Estimate {
        /// In spacings. Cells farther apart than the reach add nothing to each other's gradient.
        const WIDEST_BLOCK: f64 = 8.0;
        /// Grids at four offsets are averaged, so that no border matters.
        const OFFSETS: [[f64; 2]; 4] = [[0.0, 0.0], [0.5, 0.0], [0.0, 0.5], [0.5, 0.5]];
        /// The information is the variance of the gradient for one disc. Several about each cell reduce it.
        const INFORMATION_SHARE: f64 = 0.5;
        let size = parameters.0.len();
        let width = ((self.trials.cells() as f64).sqrt() / 5.0).clamp(3.0, WIDEST_BLOCK);
        let mut blocks = BTreeMap::new();
        let trials = self.trials.loss(&parameters, |at, gradient| {
            for (grid, offset) in OFFSETS.iter().enumerate() {
                let place = [0, 1].map(|k| (at[k] / width + offset[k]).floor() as i64);
                let sum = blocks
                    .entry((grid, place))
                    .or_insert_with(|| vec![0.0; size]);
                add_scaled(sum, self.weight, gradient);
            }
        });
        let (free, inverse) = newton(&parameters, &self.complete(&parameters, &trials));

        let [mut by_blocks, mut by_information] = [(); 2].map(|()| Self::prior(size));
        let widening = few_blocks(blocks.len() as f64 / OFFSETS.len() as f64);
        (blocks.values()).for_each(|sum| by_blocks.add_outer(widening / OFFSETS.len() as f64, sum));
        let weight = INFORMATION_SHARE * self.weight * self.weight;
        by_information.add(weight, &trials.information);

        Estimate {
            wanted_adhesion: None,
            covariances: [by_blocks, by_information].map(|filling| inverse.around(&filling)),
            scored_cells: self.trials.cells(),
            parameters,
            free,
        }
    }
}

/// Where a Newton step leads, and the inverse of the information.
fn newton(parameters: &Parameters, loss: &Loss) -> (Vec<f64>, Symmetric) {
    let (mut free, inverse) = (parameters.0.clone(), loss.information.inverse());
    add_scaled(&mut free, -1.0, &inverse.times(&loss.gradient));
    (free, inverse)
}

/// The factor on a variance from so many blocks: Bessel's correction, and the square of Student's 95% quantile
/// over the normal one, to first order in the degrees of freedom.
fn few_blocks(blocks: f64) -> f64 {
    let freedom = (blocks - 1.0).max(1.0);
    let quantile = 1.0 + (Z_95 * Z_95 + 1.0) / (4.0 * freedom);
    (freedom + 1.0) / freedom * quantile * quantile
}

impl Problem {
    pub(super) fn scan(&self, diameter: f64) -> Candidate {
        const CELLS: usize = 600;
        let objective = Objective::new(self, [CELLS; 2], [diameter; 2]);
        let start = Parameters::new(
            self.types.len(),
            diameter,
            0.1,
            objective.allowed.stickiest / 2.0,
        );
        objective.minimise(start, 0.5)
    }

    pub(super) fn search(&self, start: Parameters) -> Estimate {
        /// A gain in the loss that moves no parameter by more than a sixteenth of its standard error.
        const TOLERANCE: f64 = 0.002;
        /// Adhesions that differ by less count as the same.
        const SLACK: f64 = 0.01;
        /// A small table gets several discs about each cell, which averages out their random offsets.
        const DISCS: usize = 6000;
        let near = [start.diameter() / LEEWAY, start.diameter() * LEEWAY];
        let diameters = self.diameter().map_or(near, |given| [given; 2]);
        let mut objective = Objective::new(self, [MOST_SCORED, DISCS], diameters);
        let best = objective.minimise(start, TOLERANCE).parameters;
        let mut estimate = objective.estimate(self.spaced(&best));

        // A model needs every entry. Those that the picture leaves open get the prior's, and the rest adapt.
        let mut start = estimate.parameters.clone();
        for index in (ADHESIONS..start.0.len()).filter(|&index| !estimate.is_known(index)) {
            start.0[index] = PRIOR_ADHESION;
            objective.allowed.fix(index, PRIOR_ADHESION);
        }
        if start != estimate.parameters {
            let best = objective.minimise(start, TOLERANCE).parameters;
            estimate.parameters = self.spaced(&best);
        }
        let mix = objective.allowed.stickiest_mix(&estimate.parameters);
        let wanted = dot(&mix, &estimate.free);
        let is_held = dot(&mix, &estimate.parameters.0) > objective.allowed.stickiest - SLACK;
        estimate.wanted_adhesion =
            (is_held && wanted > objective.allowed.stickiest + SLACK).then_some(wanted);
        estimate
    }
}
