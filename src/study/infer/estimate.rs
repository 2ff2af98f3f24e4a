//! All that a picture tells, as one distribution of models.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::algebra::{add_scaled, dot, unit};
use super::contrasts::Contrasts;
use super::layer::{Layer, count_inner};
use super::model::{Model, entry, unlike_entries};
use super::network::{Posterior, UNKNOWNS, Unknown};
use super::report::Interval;
use super::shares::Shares;
use super::summaries::Summaries;
use super::{Dimensions, Problem};
use crate::engine::Random;
use crate::measure::statistics::quantile;

/// The reaches that the calibration has, in diameters.
pub(super) fn reach_range(dimensions: Dimensions) -> [f64; 2] {
    [1.4, dimensions.pick(5.1, 3.6)]
}

/// The greatest strength that is allowed for. A tissue collapses if their mean is over 1.
pub(super) const STRONGEST: f64 = 1.5;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Estimate {
    pub(super) posterior: Posterior,
    /// The weight of each entry in the level.
    shares: Vec<f64>,
    /// None for one type.
    contrasts: Option<Contrasts>,
    /// In x and in z: the error that the table's rounding alone makes, and how far the networks' mean falls short of it.
    least_errors: [[f64; 2]; 2],
    pub(super) scored_cells: usize,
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
        let contrast = |own: &Contrasts| own.of(&weights);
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

    /// The score of any clear evidence, in their arrangement, that two types mix; else 0.
    pub(super) fn mixing(&self, p: usize, q: usize) -> f64 {
        (self.contrasts.as_ref()).map_or(0.0, |own| own.mixing[entry(p, q)])
    }

    /// Whether the picture says how an entry differs from the others.
    pub(super) fn knows(&self, p: usize, q: usize) -> bool {
        Self::is_known(self.sum(&[(p, q, 1.0)]))
    }

    /// Beyond this error, an interval spans more than twice all `spaced` strengths.
    fn is_known(entry: Sum) -> bool {
        entry.error < 0.5
    }

    /// It has no types: the strengths are just the level, which can be under 0.
    fn at(&self, unknowns: [f64; UNKNOWNS]) -> Model {
        let value = |unknown: Unknown| unknowns[unknown as usize];
        let error = |unknown, [least, short]: [f64; 2]| (value(unknown) + short).max(least);
        let dimensions = self.posterior.dimensions();
        let [shortest, longest] = reach_range(dimensions);
        Model {
            dimensions,
            diameter: libm::exp(value(Unknown::LogDiameter)),
            temperature: libm::exp(value(Unknown::LogTemperature)),
            reach: libm::exp(value(Unknown::LogReach)).clamp(shortest, longest),
            strengths: vec![value(Unknown::Level)],
            widths: Vec::new(),
            missed: value(Unknown::Missed).clamp(0.0, 0.5),
            error: error(Unknown::Error, self.least_errors[0]),
            error_z: error(Unknown::ErrorZ, self.least_errors[1]),
            stretch: libm::exp(value(Unknown::LogStretch)),
            spread: value(Unknown::Spread).clamp(0.0, 0.35),
        }
    }

    /// Each contrast is `off` by so much, and divided by the `gain`. An entry that the picture leaves open gets the level.
    fn with_contrasts(&self, unknowns: [f64; UNKNOWNS], off: &[f64], gain: f64) -> Model {
        let mut model = self.at(unknowns);
        let strength = |(own, off): (Sum, &f64)| {
            let contrast = f64::from(Self::is_known(own)) * (own.contrast + off) / gain;
            (model.strengths[0] + contrast).clamp(0.0, STRONGEST)
        };
        model.strengths = self.entries().zip(off).map(strength).collect();
        let sizes = (self.contrasts.as_ref()).map_or(&[0.0][..], |own| &own.sizes);
        model.widths = sizes.iter().map(|own| 1.0 + own.clamp(-0.3, 0.3)).collect();
        model
    }

    pub(super) fn best(&self) -> Model {
        self.with_contrasts(self.posterior.mean(), &vec![0.0; self.shares.len()], 1.0)
    }

    /// A model that the picture allows. Its preferences scatter as widely as their intervals say.
    pub(super) fn drawn(&self, random: &mut Random) -> Model {
        let unknowns = self.posterior.draw(random)[0];
        let Some(contrasts) = &self.contrasts else {
            return self.with_contrasts(unknowns, &[0.0], 1.0);
        };
        let mut off_by = |own: Sum| own.error * random.normal_pair()[0];
        let known = |own: Sum| f64::from(Self::is_known(own)) * off_by(own);
        let mut off = Vec::from_iter(self.entries().map(known));
        for [p, q] in unlike_entries(contrasts.sizes.len()) {
            if self.knows(p, p) && self.knows(q, q) && self.knows(p, q) {
                let preference = self.sum(&[(p, p, 0.5), (q, q, 0.5), (p, q, -1.0)]);
                off[entry(p, q)] = off[entry(p, p)].midpoint(off[entry(q, q)]) - off_by(preference);
            }
        }
        let level = dot(&self.shares, &off);
        off.iter_mut().for_each(|own| *own -= level);
        let gain = contrasts.gain.factor(&unknowns, random.normal_pair()[0]);
        self.with_contrasts(unknowns, &off, gain)
    }

    /// The 95% interval of a `value` of the model, the factor on the gain, and one more standard normal number.
    fn spread_of(&self, value: impl Fn(&Model, f64, f64) -> f64) -> Interval {
        const DRAWS: usize = 2000;
        let mut random = Random::new(1);
        let two = |_| {
            let ([own, mirrored], [doubt, noise]) =
                (self.posterior.draw(&mut random), random.normal_pair());
            [(own, 1.0), (mirrored, -1.0)].map(|(unknowns, sign)| {
                let gain = (self.contrasts.as_ref())
                    .map_or(1.0, |own| own.gain.factor(&unknowns, sign * doubt));
                value(&self.at(unknowns), gain, sign * noise)
            })
        };
        let mut values: Vec<f64> = (0..DRAWS).flat_map(two).collect();
        [0.025, 0.975].map(|share| quantile(&mut values, share))
    }

    /// Of what does not depend on the strengths.
    pub(super) fn interval(&self, value: impl Fn(&Model) -> f64) -> Interval {
        self.spread_of(|model, _, _| value(model))
    }

    /// The stretch along z, if the picture surely has one that matters.
    pub(super) fn clear_stretch(&self) -> Option<f64> {
        const CLEAR: f64 = 1.03;
        let [low, high] = self.interval(|own| own.stretch);
        (low > CLEAR || high < 1.0 / CLEAR).then(|| self.best().stretch)
    }

    /// Of a sum of strengths, each of which counts as so many `units`.
    pub(super) fn interval_of(&self, sum: Sum, units: impl Fn(&Model) -> f64) -> Interval {
        self.spread_of(|model, gain, noise| {
            let contrast = (sum.contrast + noise * sum.error) / gain;
            (sum.levels * model.strengths[0] + contrast).clamp(-STRONGEST, STRONGEST) * units(model)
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
        for (place, [sum, _]) in layer.compression_by_block(BLOCK) {
            *together.entry(place).or_insert(0.0) += sum;
            apart += sum * sum;
        }
    }
    let together: f64 = together.values().map(|sum| sum * sum).sum();
    (together / (apart + 1e-12)).clamp(1.0, layers.len() as f64)
}

/// The step to which the positions are rounded, such as a pixel: the least difference between two of a frame along
/// an `axis`. None if it is too fine to matter.
fn grain(layers: &[Layer], axis: usize) -> Option<f64> {
    const FINEST: f64 = 0.02;
    let least = |layer: &Layer| {
        let mut all = Vec::from_iter(layer.points.iter().map(|at| at[axis]));
        all.sort_unstable_by(f64::total_cmp);
        let steps = all.windows(2).map(|two| two[1] - two[0]);
        steps.filter(|&step| step > 1e-9).reduce(f64::min)
    };
    let least = layers.iter().filter_map(least).reduce(f64::min);
    least.filter(|&step| step > FINEST)
}

impl Problem {
    /// None if any of its equations are singular.
    pub(super) fn estimate(&self) -> Option<Estimate> {
        let (layers, types) = (self.layers(), self.types.len());
        let diameter = self.assumed.diameter.map(|given| given / self.pitch);
        let known = [diameter, self.assumed.reach].map(|own| own.map(libm::log));
        let shares = Shares::of(&layers, types);
        let summaries = Summaries::of(&layers, types, &shares, repeats(&layers))?;
        let posterior = Posterior::of(&summaries, self.is_free(), known);

        let shares = shares.near;
        let mean = |unknown: Unknown| posterior.mean()[unknown as usize];
        let least_error = |(axis, error)| {
            let step = grain(&layers, axis).unwrap_or(0.0);
            let least = step / 12f64.sqrt() / libm::exp(mean(Unknown::LogDiameter));
            [least, (least - mean(error)).max(0.0)]
        };
        Some(Estimate {
            least_errors: [(0, Unknown::Error), (2, Unknown::ErrorZ)].map(least_error),
            contrasts: match types {
                1 => None,
                _ => Some(Contrasts::new(&layers, types, &shares, &posterior)?),
            },
            posterior,
            shares,
            scored_cells: match self.is_free() {
                true => self.cell_count(),
                false => count_inner(&layers),
            },
        })
    }
}
