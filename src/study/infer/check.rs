//! How runs of the inferred model compare with the data.

use serde::{Deserialize, Serialize};

use super::layer::Layer;
use super::model::Model;
use super::report::{Check, Comparison, Figure, Share, Verdict};
use super::{Dimensions, Picture, Problem};
use crate::engine::{Random, for_each_pair};
use crate::measure::radial::{Histogram, nearest_distances};
use crate::measure::statistics::{mean, shares, variance};
use crate::scenario::CONTACT;

/// Nearest distances and the radii of voids are counted in so many bins to a pitch, up to [`FARTHEST`] pitches.
const BINS: usize = 200;
const FARTHEST: usize = 2;
/// A report joins so many of those bins into one.
const JOINED: usize = 10;
/// The radial distribution has so many bins, each an eighth of a pitch wide.
const RINGS: usize = 28;
const RING_WIDTH: f64 = 0.125;

/// The greatest distances at which the model describes the cells, and does so roughly.
const CURVE_LIMITS: [f64; 2] = [0.07, 0.14];
const UNEVEN_LIMITS: [f64; 2] = [0.015, 0.035];
const UNLIKE_LIMITS: [f64; 2] = [0.06, 0.12];

/// What is compared, counted about the cells that have tissue all around them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Measures {
    dimensions: Dimensions,
    /// For each type, its cells by their nearest distance. The last bin has all that are farther.
    nearest: Vec<Vec<u32>>,
    /// The voids, by their radius.
    voids: Vec<u32>,
    rings: Vec<u32>,
    /// Between like cells, and between unlike ones.
    contacts: [u32; 2],
    unevenness: f64,
    /// The first picture, at the end of the first run.
    pub(super) picture: Option<Picture>,
}

/// How much the mean length of the inner contacts differs between parts of a picture: its standard deviation, in pitches.
fn unevenness(layers: &[Layer]) -> f64 {
    let side = layers[0].dimensions.pick(6.0, 4.0);
    let (mut squares, mut count) = (0.0, 0.0);
    for blocks in layers.iter().map(|layer| layer.compression_by_block(side)) {
        for [sum, contacts] in blocks.into_values() {
            (squares, count) = (squares + sum * sum / contacts, count + contacts);
        }
    }
    (squares / f64::max(count, 1.0)).sqrt()
}

impl Measures {
    /// The model's `diameter` is in pitches.
    fn of(layers: &[Layer], types: usize, diameter: f64) -> Self {
        let bin = |length: f64| ((length * BINS as f64) as usize).min(FARTHEST * BINS);
        let mut own = Self {
            dimensions: layers[0].dimensions,
            nearest: vec![vec![0; FARTHEST * BINS + 1]; types],
            voids: vec![0; FARTHEST * BINS + 1],
            rings: vec![0; RINGS],
            contacts: [0; 2],
            unevenness: unevenness(layers),
            picture: None,
        };
        for layer in layers {
            let nearest = nearest_distances(layer.points, FARTHEST as f64);
            for cell in layer.inner_cells() {
                own.nearest[usize::from(layer.kinds[cell])][bin(nearest[cell])] += 1;
            }
            (layer.inner_voids()).for_each(|void| own.voids[bin(void.radius)] += 1);
            for_each_pair(layer.points, RINGS as f64 * RING_WIDTH, |i, j, r2| {
                let ends = u32::from(layer.is_inner(i)) + u32::from(layer.is_inner(j));
                own.rings[((r2.sqrt() / RING_WIDTH) as usize).min(RINGS - 1)] += ends;
                if r2.sqrt() < CONTACT * diameter {
                    own.contacts[usize::from(layer.kinds[i] != layer.kinds[j])] += ends;
                }
            });
        }
        own
    }

    fn void_shares(&self) -> Vec<f64> {
        shares(&Vec::from_iter(self.voids.iter().copied().map(f64::from)))
    }

    fn counts(&self) -> impl Iterator<Item = f64> {
        self.nearest
            .iter()
            .map(|bins| f64::from(bins.iter().sum::<u32>()))
    }

    /// The share of the cells of these `types` in each bin.
    fn nearest_shares(&self, types: std::ops::Range<usize>) -> Vec<f64> {
        let rows = &self.nearest[types];
        let cells = f64::from(rows.iter().flatten().sum::<u32>().max(1));
        let bin = |bin: usize| f64::from(rows.iter().map(|row| row[bin]).sum::<u32>()) / cells;
        (0..rows[0].len()).map(bin).collect()
    }

    /// The mean nearest distance of a type, in bins.
    fn spacing(&self, kind: usize) -> f64 {
        let shares = (0..).zip(self.nearest_shares(kind..kind + 1));
        shares.map(|(bin, share)| f64::from(bin) * share).sum()
    }

    /// The density of other cells in each ring, up to a constant.
    fn densities(&self) -> Vec<f64> {
        let cells = self.counts().sum::<f64>().max(1.0);
        let room = |ring: usize| {
            self.dimensions
                .pick(2 * ring + 1, 3 * ring * (ring + 1) + 1)
        };
        let density = |(ring, &count): (usize, &u32)| f64::from(count) / cells / room(ring) as f64;
        self.rings.iter().enumerate().map(density).collect()
    }

    fn unlike_share(&self) -> f64 {
        let [like, unlike] = self.contacts.map(f64::from);
        unlike / (like + unlike).max(1.0)
    }
}

impl Problem {
    /// Large tables scatter less, and cost more.
    pub(super) fn run_count(&self) -> u64 {
        (self.dimensions.pick(200_000, 40_000) / self.cell_count() as u64).clamp(3, 8)
    }

    /// Contacts are counted for cells of this `diameter`, which is the same in all runs.
    pub(super) fn measure_run(&self, model: &Model, diameter: f64, seed: u64) -> Measures {
        let mut random = Random::new(seed);
        let replay = |layer: &Layer| self.replay(layer, model, &mut random);
        let pictures: Vec<Picture> = self.layers().iter().map(replay).collect();
        let layers = Vec::from_iter(pictures.iter().map(|own| own.layer(self.dimensions)));
        Measures {
            picture: (seed == 1).then(|| pictures[0].clone()),
            ..Measures::of(&layers, self.types.len(), diameter)
        }
    }

    pub(super) fn check(&self, diameter: f64, runs: &[&Measures]) -> Check {
        let types = self.types.len();
        let data = Measures::of(&self.layers(), types, diameter);
        let cells: f64 = data.counts().sum();
        let distribution = |shares: &dyn Fn(&Measures) -> Vec<f64>, cells| {
            let runs = Vec::from_iter(runs.iter().map(|run| shares(run)));
            let bins = (JOINED as f64 * self.pitch / BINS as f64, JOINED);
            compare(shares(&data), cells, &runs, bins, kolmogorov_smirnov)
        };
        let nearest = |types: std::ops::Range<usize>| {
            let cells = data.counts().take(types.end).skip(types.start).sum();
            distribution(&|own| own.nearest_shares(types.clone()), cells)
        };
        let figure = |measure: fn(&Measures) -> f64, limits| {
            let (data, values) = (measure(&data), runs.iter().map(|run| measure(run)));
            let distance = (data - mean(values.clone())).abs();
            let verdict = judge(distance, variance(values.clone()).sqrt(), limits);
            Figure {
                data,
                runs: values.collect(),
                verdict,
            }
        };
        let far = mean(data.densities()[3 * RINGS / 4..].iter().copied());
        let far = if far > 0.0 { far } else { 1.0 };
        let radial = |own: &Measures| own.densities().iter().map(|near| near / far).collect();
        let radials = Vec::from_iter(runs.iter().map(|run| radial(run)));
        let rings = (RING_WIDTH * self.pitch, 1);
        let unlike = figure(Measures::unlike_share, UNLIKE_LIMITS);
        let alike = data.counts().map(|count| count * count).sum::<f64>() / (cells * cells);
        let has_enough =
            |&kind: &usize| data.counts().nth(kind) >= Some(super::FEWEST as f64 / 2.0);
        let common = Vec::from_iter((0..types).filter(has_enough));
        // Runs can also miss a small type because its adhesions are uncertain. An odd one stands out in the data.
        let is_odd = |&&kind: &&usize| {
            /// No adhesion spaces one type this much more widely than another of its size.
            const WIDER: f64 = 1.3;
            let own = nearest(kind..kind + 1);
            let [alone, all] = [kind..kind + 1, 0..types].map(|some| data.nearest_shares(some));
            let stands_out = kolmogorov_smirnov(&alone, &all) > 3.0 * own.scatter;
            let is_wider = |&other: &usize| data.spacing(kind) > WIDER * data.spacing(other);
            (own.verdict == Verdict::DoesNotDescribe && stands_out) || common.iter().any(is_wider)
        };
        let odd_types = common.iter().filter(is_odd);
        let odd_types = odd_types.map(|&kind| self.types[kind].clone()).collect();
        Check {
            runs: runs.len(),
            nearest_neighbour: nearest(0..types),
            empty_space: distribution(&Measures::void_shares, cells),
            radial_distribution: compare(radial(&data), cells, &radials, rings, area_between),
            unevenness: figure(|own| own.unevenness, UNEVEN_LIMITS),
            unlike_contacts: (types > 1).then_some(Share {
                data: unlike.data,
                runs: unlike.runs,
                chance: 1.0 - alike,
                verdict: unlike.verdict,
            }),
            odd_types,
        }
    }
}

/// The greatest difference between two cumulative distributions.
fn kolmogorov_smirnov(a: &[f64], b: &[f64]) -> f64 {
    let differences = a.iter().zip(b).scan(0.0, |sum: &mut f64, (a, b)| {
        *sum += a - b;
        Some(sum.abs())
    });
    differences.fold(0.0, f64::max)
}

/// The area between two curves, over the mean of the areas under them.
fn area_between(a: &[f64], b: &[f64]) -> f64 {
    let between: f64 = a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum();
    2.0 * between / a.iter().chain(b).sum::<f64>().max(f64::MIN_POSITIVE)
}

pub(super) fn mean_curve<'a>(
    curves: impl Iterator<Item = &'a Vec<f64>> + Clone,
    bins: usize,
) -> Vec<f64> {
    (0..bins)
        .map(|bin| mean(curves.clone().map(|curve| curve[bin])))
        .collect()
}

/// The `data` are counted about so many `cells`. A bin of the report is so many of theirs `joined`.
fn compare(
    data: Vec<f64>,
    cells: f64,
    runs: &[Vec<f64>],
    (bin_width, joined): (f64, usize),
    distance: fn(&[f64], &[f64]) -> f64,
) -> Comparison {
    let from_the_others = |own: usize| {
        let others = runs[..own].iter().chain(&runs[own + 1..]);
        distance(&runs[own], &mean_curve(others, data.len()))
    };
    let scatter = mean((0..runs.len()).map(from_the_others));
    let distance = distance(&data, &mean_curve(runs.iter(), data.len()));
    let join = |curve: &Vec<f64>| -> Vec<f64> {
        let chunks = curve.chunks_exact(joined);
        chunks.map(|bins| bins.iter().sum()).collect()
    };
    let (data, runs) = (join(&data), runs.iter().map(join).collect::<Vec<_>>());
    let extreme = |pick: fn(f64, f64) -> f64| {
        let of_bin = |bin: usize| runs.iter().map(|run| run[bin]).fold(runs[0][bin], pick);
        (0..data.len()).map(of_bin).collect()
    };
    Comparison {
        low: extreme(f64::min),
        high: extreme(f64::max),
        histogram: Histogram {
            bin_width,
            model: mean_curve(runs.iter(), data.len()),
            data,
        },
        distance,
        scatter,
        // Runs also scatter where the estimate is vague, which must not excuse it. This is twice what chance gives.
        verdict: judge(distance, scatter.min(2.4 / cells.sqrt()), CURVE_LIMITS),
    }
}

/// With many cells any real difference stands out from the scatter, so it is judged by its size, to which the
/// scatter adds as an independent error. With few, it must also be two or three times the scatter.
pub(super) fn judge(distance: f64, scatter: f64, limits: [f64; 2]) -> Verdict {
    let is_within =
        |limit: f64, times: f64| distance <= libm::hypot(limit, scatter).max(times * scatter);
    match [is_within(limits[0], 2.0), is_within(limits[1], 3.0)] {
        [true, _] => Verdict::Describes,
        [_, true] => Verdict::Roughly,
        _ => Verdict::DoesNotDescribe,
    }
}

impl Check {
    /// The name of each measure, and its verdict.
    pub(super) fn verdicts(&self) -> impl Iterator<Item = (&'static str, Verdict)> {
        let curves = [
            ("nearest distances", self.nearest_neighbour.verdict),
            ("empty space", self.empty_space.verdict),
            ("radial distribution", self.radial_distribution.verdict),
            ("evenness", self.unevenness.verdict),
        ];
        let unlike = self.unlike_contacts.iter();
        (curves.into_iter()).chain(unlike.map(|own| ("share of unlike contacts", own.verdict)))
    }

    pub(super) fn verdict(&self) -> Verdict {
        let odd = self.odd_types.first().map(|_| Verdict::DoesNotDescribe);
        let all = self.verdicts().map(|measure| measure.1).chain(odd);
        all.fold(Verdict::Describes, Verdict::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_counts_if_it_is_large_and_beyond_chance() {
        use Verdict::{Describes, DoesNotDescribe, Roughly};
        let verdicts = |scatter| [0.09, 0.15, 0.25, 0.35].map(|d| judge(d, scatter, [0.1, 0.2]));
        for (scatter, expected) in [
            (
                0.001,
                [Describes, Roughly, DoesNotDescribe, DoesNotDescribe],
            ),
            (0.1, [Describes, Describes, Roughly, DoesNotDescribe]),
        ] {
            assert_eq!(verdicts(scatter), expected);
        }
    }

    #[test]
    fn distances_by_hand() {
        let (a, b) = ([0.5, 0.25, 0.25], [0.25, 0.125, 0.625]);
        assert_eq!(kolmogorov_smirnov(&a, &b), 0.375);
        assert_eq!(area_between(&a, &b), 0.75);
    }
}
