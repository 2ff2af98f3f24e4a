//! All that a picture tells, as one distribution of models.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Problem;
use super::algebra::{Symmetric, add_scaled, dot, unit};
use super::contrasts::{REACHES, Regression, shares, sorting};
use super::layer::Layer;
use super::model::{Model, entry};
use super::network::{Gain, Posterior, UNKNOWNS, Unknown};
use super::report::Interval;
use super::summaries::{CONTACT, Summaries};
use crate::engine::Random;
use crate::measure::statistics::{mean, quantile};

/// A 95% interval reaches this many standard errors to each side.
pub(super) const Z_95: f64 = 1.96;
/// The reaches that the calibration has, in diameters.
const REACH: [f64; 2] = [1.4, 5.1];
/// Before any data, a strength is taken to be within this of the others. That is wider than all `spaced` models, so
/// it only settles the entries of which the picture says nothing.
const PRIOR_SPREAD: f64 = 1.5;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Estimate {
    posterior: Posterior,
    types: usize,
    /// The weight of each entry in the level.
    shares: Vec<f64>,
    /// None for one type.
    contrasts: Option<Contrasts>,
    pub(super) scored_cells: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Contrasts {
    regression: Regression,
    gain: Gain,
    /// The variance of a contact, and the prior's weight against the regression.
    variance: f64,
    ridge: f64,
    inverse: Symmetric,
}

/// A weighted sum of the strengths: so many times the level, and a contrast with its standard error.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sum {
    levels: f64,
    pub contrast: f64,
    error: f64,
}

impl Sum {
    /// How many standard errors the contrast is from zero, with its sign.
    pub fn score(self) -> f64 {
        self.contrast / self.error
    }
}

impl Contrasts {
    fn new(regression: Regression, gain: Gain) -> Self {
        let trace = |matrix: &Symmetric| (0..matrix.0.len()).map(|k| matrix.0[k][k]).sum::<f64>();
        let variance =
            (trace(&regression.scatters[1]) + 1e-12) / (trace(&regression.products) + 1e-9);
        let ridge = variance / (gain.of_preference * PRIOR_SPREAD).powi(2);
        let mut products = Symmetric::ridge(regression.sums.len(), ridge);
        products.add(1.0, &regression.products);
        Self {
            inverse: products.inverse(),
            regression,
            gain,
            variance,
            ridge,
        }
    }

    /// The value and the standard error of a contrast, whose weights add up to zero.
    fn of(&self, weights: &[f64], types: usize) -> [f64; 2] {
        let [mut value, error] = self.linear(weights, types);
        for (p, q) in (0..types).flat_map(|p| (0..p).map(move |q| (p, q))) {
            let mut likes = unit(weights.len(), entry(p, p));
            likes[entry(q, q)] = -1.0;
            let [difference, doubt] = self.linear(&likes, types);
            value += weights[entry(p, q)]
                * self.gain.bend
                * (difference * difference - doubt * doubt).max(0.0);
        }
        [value, error]
    }

    /// The same without the gain's bend.
    fn linear(&self, weights: &[f64], types: usize) -> [f64; 2] {
        // Any entry is the mean of two like ones, less their preference.
        let mut of_likes = vec![0.0; weights.len()];
        for (p, q) in (0..types).flat_map(|p| (0..=p).map(move |q| (p, q))) {
            [p, q]
                .iter()
                .for_each(|&own| of_likes[entry(own, own)] += weights[entry(p, q)] / 2.0);
        }
        let gain = self.gain;
        let mut scaled: Vec<f64> = weights.iter().map(|w| w / gain.of_preference).collect();
        add_scaled(
            &mut scaled,
            1.0 / gain.of_difference - 1.0 / gain.of_preference,
            &of_likes,
        );
        let leverage = self.inverse.times(&scaled);
        // Blocks understate the error of what only a few cells decide, since the fit has used up their scatter.
        let scatters = self.regression.scatters.iter();
        let of_data = scatters.map(|own| own.form(&leverage)).fold(0.0, f64::max);
        let of_prior = self.variance * self.ridge * dot(&leverage, &leverage);
        [
            dot(&leverage, &self.regression.sums),
            (of_data + of_prior).sqrt(),
        ]
    }
}

impl Estimate {
    /// `terms` are two types and the weight of their entry.
    pub(super) fn sum(&self, terms: &[(usize, usize, f64)]) -> Sum {
        let mut weights = vec![0.0; self.shares.len()];
        (terms.iter()).for_each(|&(p, q, weight)| weights[entry(p, q)] += weight);
        self.weighted(weights)
    }

    fn weighted(&self, mut weights: Vec<f64>) -> Sum {
        let levels = weights.iter().sum::<f64>();
        add_scaled(&mut weights, -levels, &self.shares);
        let contrast = |own: &Contrasts| own.of(&weights, self.types);
        let [contrast, error] = self.contrasts.as_ref().map_or([0.0; 2], contrast);
        Sum {
            levels,
            contrast,
            error,
        }
    }

    fn entries(&self) -> impl Iterator<Item = Sum> {
        let size = self.shares.len();
        (0..size).map(move |index| self.weighted(unit(size, index)))
    }

    /// Whether the picture says how an entry differs from the others.
    pub(super) fn knows(&self, p: usize, q: usize) -> bool {
        Self::is_known(self.sum(&[(p, q, 1.0)]))
    }

    /// Beyond this error, an interval spans more than twice all `spaced` strengths.
    fn is_known(entry: Sum) -> bool {
        entry.error < 0.5
    }

    /// The unknowns, so many standard deviations from their mean. The strengths are just the level, which can be under 0.
    fn at(&self, offsets: [f64; UNKNOWNS]) -> Model {
        let Posterior { mean, root, .. } = &self.posterior;
        let value =
            |unknown: Unknown| mean[unknown as usize] + dot(&root[unknown as usize], &offsets);
        Model {
            diameter: libm::exp(value(Unknown::LogDiameter)),
            temperature: libm::exp(value(Unknown::LogTemperature)),
            reach: libm::exp(value(Unknown::LogReach)).clamp(REACH[0], REACH[1]),
            strengths: vec![value(Unknown::Level)],
            missed: value(Unknown::Missed).clamp(0.0, 0.5),
            error: value(Unknown::Error).max(0.0),
            spread: value(Unknown::Spread).clamp(0.0, 0.35),
        }
    }

    /// An entry that the picture leaves open gets the level.
    fn with_contrasts(&self, mut model: Model) -> Model {
        let level = model.strengths[0];
        let strength = |own: Sum| (level + f64::from(Self::is_known(own)) * own.contrast).max(0.0);
        model.strengths = self.entries().map(strength).collect();
        model
    }

    pub(super) fn best(&self) -> Model {
        self.with_contrasts(self.at([0.0; UNKNOWNS]))
    }

    /// A model that the picture allows, with the best contrasts.
    pub(super) fn drawn(&self, random: &mut Random) -> Model {
        self.with_contrasts(self.at(std::array::from_fn(|_| random.normal_pair()[0])))
    }

    /// The 95% interval of a `value` of the model and of two more standard normal numbers.
    fn spread_of(&self, value: impl Fn(&Model, [f64; 2]) -> f64) -> Interval {
        const DRAWS: usize = 2000;
        let mut random = Random::new(1);
        let two = |_| {
            let offsets: [f64; UNKNOWNS] = std::array::from_fn(|_| random.normal_pair()[0]);
            let more = random.normal_pair();
            [1.0, -1.0]
                .map(|sign| value(&self.at(offsets.map(|x| sign * x)), more.map(|x| sign * x)))
        };
        let mut values: Vec<f64> = (0..DRAWS).flat_map(two).collect();
        [0.025, 0.975].map(|share| quantile(&mut values, share))
    }

    /// Of what does not depend on the strengths.
    pub(super) fn interval(&self, value: impl Fn(&Model) -> f64) -> Interval {
        self.spread_of(|model, _| value(model))
    }

    /// Of a sum of strengths, each of which counts as so many `units`.
    pub(super) fn interval_of(&self, sum: Sum, units: impl Fn(&Model) -> f64) -> Interval {
        let doubt = self.contrasts.as_ref().map_or(0.0, |own| own.gain.doubt);
        self.spread_of(|model, [noise, gain]| {
            let contrast = (sum.contrast + noise * sum.error) * libm::exp(gain * doubt);
            (sum.levels * model.strengths[0] + contrast) * units(model)
        })
    }
}

/// How many times over the pictures show the same cells, as the frames of a slow tissue do: from 1 to their number.
///
/// It is how much more the compression of the contacts at one place scatters than it would if they were independent.
fn repeats(layers: &[Layer]) -> f64 {
    const BLOCK: f64 = 3.0;
    let (mut together, mut apart) = (BTreeMap::new(), 0.0);
    for layer in layers {
        let is_inner = |ends: [usize; 2]| ends.iter().all(|&end| layer.is_inner(end));
        let contacts =
            (layer.bonds.iter()).filter(|bond| bond.length < CONTACT && is_inner(bond.ends));
        let (usual, mut blocks) = (
            mean(contacts.clone().map(|bond| bond.length)),
            BTreeMap::new(),
        );
        for bond in contacts {
            let place = layer.points[bond.ends[0]].map(|x| (x / BLOCK).floor() as i64);
            *blocks.entry(place).or_insert(0.0) += bond.length - usual;
        }
        for (place, sum) in blocks {
            *together.entry(place).or_insert(0.0) += sum;
            apart += sum * sum;
        }
    }
    let together: f64 = together.values().map(|sum| sum * sum).sum();
    (together / (apart + 1e-12)).clamp(1.0, layers.len() as f64)
}

impl Problem {
    pub(super) fn estimate(&self) -> Estimate {
        let (layers, types) = (self.layers(), self.types.len());
        let known = [
            self.assumed.diameter.map(|given| given / self.pitch),
            self.assumed.reach,
        ];
        let summaries = Summaries::of(&layers, repeats(&layers));
        let posterior = Posterior::of(
            &summaries,
            self.is_free(),
            known.map(|own| own.map(libm::log)),
        );

        let log_reach = posterior.mean[Unknown::LogReach as usize]
            + posterior.mean[Unknown::LogDiameter as usize];
        let off = |index: &usize| (libm::log(REACHES[*index]) - log_reach).abs();
        let nearest = (0..REACHES.len()).min_by(|a, b| off(a).total_cmp(&off(b)));
        let shares = shares(&layers, types);
        let contrasts = |index: usize| {
            let gain = Gain::of(&posterior, sorting(&shares, types), REACHES[index]);
            Contrasts::new(Regression::of(&layers, types, REACHES[index]), gain)
        };
        Estimate {
            contrasts: nearest.filter(|_| types > 1).map(contrasts),
            posterior,
            types,
            shares,
            scored_cells: match self.is_free() {
                true => self.cell_count(),
                false => layers.iter().map(|own| own.inner_cells().count()).sum(),
            },
        }
    }
}
