//! The tissues that the calibration learns from. Their ranges are the inference's prior.

use std::f64::consts::TAU;

use super::starts::{radius_of, start, uneven_start};
use crate::engine::{Random, Xyz, dot};
use crate::measure::statistics::{mean, ranks};
use crate::study::infer::Dimensions;
use crate::study::infer::estimate::reach_range;
use crate::study::infer::mock::{Forces, LONG_STEP, SHORT_STEP, Tissue, variance_between};
use crate::study::infer::model::{critical_ratio, entries};

/// Each tissue is looked at so many times, and each look takes so many shots, some minutes apart.
pub const LOOKS: usize = 8;
pub const SHOTS: usize = 3;

pub trait Draw {
    fn between(&mut self, low: f64, high: f64) -> f64;

    fn chance(&mut self, share: f64) -> bool {
        self.between(0.0, 1.0) < share
    }

    /// Evenly in the logarithm.
    fn scale(&mut self, low: f64, high: f64) -> f64 {
        libm::exp(self.between(libm::log(low), libm::log(high)))
    }

    /// Damage: none at all in a share of the cases, mostly up to `usual`, and now and then up to `most`.
    fn damage(&mut self, none: f64, usual: f64, most: f64) -> f64 {
        match (self.chance(none), self.chance(0.85)) {
            (true, _) => 0.0,
            (_, true) => self.between(0.0, usual),
            _ => self.between(usual, most),
        }
    }
}

impl Draw for Random {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.uniform()
    }
}

/// A smooth random field with this wavelength: stripes for one wave, and patches for several.
pub fn waves(
    length: f64,
    count: usize,
    dimensions: Dimensions,
    random: &mut Random,
) -> impl Fn(Xyz) -> f64 + use<> {
    let wave = |_| {
        let ((y, x), phase) = (
            libm::sincos(random.between(0.0, TAU)),
            random.between(0.0, TAU),
        );
        let z = match dimensions {
            Dimensions::Plane => 0.0,
            Dimensions::Space => random.between(-1.0, 1.0),
        };
        let flat = (1.0 - z * z).sqrt();
        ([flat * x, flat * y, z], phase)
    };
    let waves: Vec<_> = (0..count).map(wave).collect();
    move |at| {
        let height = |&(way, phase)| libm::cos(TAU / length * dot(at, way) + phase);
        waves.iter().map(height).sum()
    }
}

pub struct Specimen {
    pub forces: Forces,
    /// Of all sizes, within the types and between them.
    pub spread: f64,
    /// The mean size of each type.
    pub widths: Vec<f64>,
    pub tissue: Tissue,
    /// What the forces, the spread, the cells' sizes and the types' vary about.
    usual: (Forces, f64, [Vec<f64>; 2]),
    /// For those variations alone.
    dice: Random,
    /// The long steps between two looks.
    steps: usize,
    random: Random,
}

impl Specimen {
    pub fn new(seed: u64, dimensions: Dimensions) -> Self {
        let mut random = Random::new(seed);
        let has_wall = random.chance(dimensions.pick(0.38, 0.3));
        let has_gaps = !has_wall && random.chance(dimensions.pick(0.3, 0.2));
        let reach = if dimensions == Dimensions::Space {
            random.scale(1.4, 3.6)
        } else if random.chance(0.88) {
            random.between(1.4, 3.7)
        } else {
            random.between(3.7, 5.1)
        };
        let (strengths, temperature) = loop {
            let strengths = strengths(has_wall, &mut random);
            let temperature = if random.chance(0.85) {
                random.scale(dimensions.pick(0.007, 0.005), 0.045)
            } else {
                random.scale(0.0015, 0.12)
            };
            // A cell is bound by a share of the strength. Most colonies that would be a gas are drawn again.
            let [share, least] = dimensions.pick([0.16, 2.5], [0.28, 5.0]);
            let binding = share * mean(strengths.iter().flatten().copied());
            if has_wall || binding > least * temperature || random.chance(0.1) {
                break (strengths, temperature);
            }
        };
        let cells = if random.chance(dimensions.pick(0.8, 0.6)) {
            random.between(1000.0, 2600.0)
        } else {
            random.scale(dimensions.pick(130.0, 250.0), 1000.0)
        };
        let spacing = match (has_wall, has_gaps) {
            (true, _) => random.between(dimensions.pick(0.78, 0.82), 1.1),
            (_, true) => random.between(1.05, dimensions.pick(1.45, 1.3)),
            _ => random.between(0.88, 1.05),
        };
        let radius = spacing * radius_of(cells, dimensions);
        let points = match has_gaps && Random::new(seed << 24).chance(0.55) {
            true => uneven_start(radius, spacing, dimensions, &mut random),
            false => start(radius, spacing, has_gaps, dimensions, &mut random),
        };
        let kinds = kinds(&points, strengths.len(), dimensions, &mut random);
        let spread = random.damage(0.35, 0.17, 0.3);
        let adhesion = |row: &Vec<f64>| {
            row.iter()
                .map(|g| g / critical_ratio(reach, dimensions))
                .collect()
        };
        let forces = Forces {
            reach,
            temperature,
            adhesion: strengths.iter().map(adhesion).collect(),
            wall: has_wall.then_some(radius - 0.3),
        };
        let widths = widths(&kinds, strengths.len(), &mut Random::new(seed << 16));
        let mut tissue = Tissue::new(dimensions, points, kinds, spread, &mut random);
        tissue.widen(&widths);
        let spread = libm::hypot(spread, variance_between(&tissue.kinds, &widths).sqrt());
        Self {
            usual: (
                forces.clone(),
                spread,
                [tissue.sizes.clone(), widths.clone()],
            ),
            widths,
            dice: Random::new(seed << 32),
            forces,
            tissue,
            spread,
            steps: (dimensions.pick(1.0, 0.4) * random.scale(150.0, 450.0)) as usize,
            random,
        }
    }

    /// Changes the forces and the sizes a little, so that no two looks have the same truth to be learnt by heart.
    pub fn vary(&mut self) {
        let ((usual, spread, sizes), dice) = (&self.usual, &mut self.dice);
        let [shortest, longest] = reach_range(self.tissue.dimensions);
        let reach = (usual.reach * dice.scale(0.87, 1.15)).clamp(shortest, longest);
        let ratio = |reach| critical_ratio(reach, self.tissue.dimensions);
        let stronger = dice.scale(0.88, 1.12) * ratio(usual.reach) / ratio(reach);
        let wider = dice.between(0.7, 1.2);
        self.forces = Forces {
            reach,
            temperature: usual.temperature * dice.scale(0.75, 1.33),
            ..usual.clone()
        };
        (self.forces.adhesion.iter_mut().flatten()).for_each(|own| *own *= stronger);
        self.spread = wider * spread;
        [self.tissue.sizes, self.widths] = (sizes.each_ref())
            .map(|own| own.iter().map(|size| 1.0 + wider * (size - 1.0)).collect());
    }

    /// Runs on to the next look: from 25 to 70 min for the paper's cells, or 8 to 25 in space. False if
    /// the tissue has been crushed.
    pub fn advance(&mut self) -> bool {
        let (tissue, random) = (&mut self.tissue, &mut self.random);
        for _ in 0..self.steps / 50 {
            tissue.shake(&self.forces, LONG_STEP, 50, random);
            if tissue.is_crushed() {
                return false;
            }
        }
        true
    }

    /// Runs on to the next shot.
    pub fn shoot(&mut self) {
        let long = self.tissue.dimensions.pick(35, 12);
        for (step, steps) in [(LONG_STEP, long), (SHORT_STEP, 20)] {
            (self.tissue).shake(&self.forces, step, steps, &mut self.random);
        }
    }
}

/// Adhesions over Fr/F*, for one to three types.
fn strengths(has_wall: bool, random: &mut Random) -> Vec<Vec<f64>> {
    let types = [1, 2, 2, 2, 2, 3][random.below(6)];
    let strongest = match (has_wall && random.chance(0.12), random.chance(0.85)) {
        (true, _) => 0.0,
        (_, true) => random.between(if has_wall { 0.0 } else { 0.2 }, 0.95),
        _ => random.scale(0.04, 0.95),
    };
    let (weakest, sorts) = ([1.0, 0.5, 0.1, 0.1][random.below(4)], random.chance(0.5));
    let mut matrix = vec![vec![0.0; types]; types];
    for [p, q] in entries(types) {
        let least = if sorts && p == q { 0.75 } else { 0.0 };
        matrix[p][q] = strongest * random.between(f64::max(weakest, least), 1.0);
        matrix[q][p] = matrix[p][q];
    }
    matrix
}

/// The mean size of each type, over that of all cells. In most tissues they are the same.
fn widths(kinds: &[u8], types: usize, random: &mut Random) -> Vec<f64> {
    if types == 1 || random.chance(0.75) {
        return vec![1.0; types];
    }
    let widths = Vec::from_iter((0..types).map(|_| random.scale(0.85, 1.18)));
    let usual = mean(kinds.iter().map(|&kind| widths[usize::from(kind)]));
    widths.iter().map(|own| own / usual).collect()
}

/// At random, or as after a long time of sorting: in patches, or in a ball also as a core in a shell.
fn kinds(points: &[Xyz], types: usize, dimensions: Dimensions, random: &mut Random) -> Vec<u8> {
    let length = dimensions.pick(1.0, 0.55) * random.scale(8.0, 40.0);
    let patches = waves(length, 10, dimensions, random);
    let blur = dimensions.pick([0.3, 1e3, 1e3], [0.3, 1.2, 1e3])[random.below(3)];
    let skew = random.scale(0.55, 1.8);
    let has_core = dimensions == Dimensions::Space && random.chance(0.3);
    let field = |at| patches(at) + f64::from(has_core) * 4.0 * dot(at, at).sqrt();
    let heights = (points.iter()).map(|&at| field(at) + blur * random.normal_pair()[0]);
    by_rank(heights, types, skew)
}

/// Types in the order of the `heights`. A `skew` of 1 makes them equally many.
pub fn by_rank(heights: impl Iterator<Item = f64>, types: usize, skew: f64) -> Vec<u8> {
    let kind = |rank: f64| (types as f64 * libm::pow(rank, skew)) as u8;
    ranks(heights).into_iter().map(kind).collect()
}
