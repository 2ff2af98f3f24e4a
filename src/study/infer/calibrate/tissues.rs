//! The tissues that the calibration learns from. Their ranges are the inference's prior.

use std::f64::consts::{PI, TAU};

use crate::engine::{Point, Random, distance_squared};
use crate::measure::statistics::{mean, ranks};
use crate::study::infer::mock::{Forces, LONG_STEP, SHORT_STEP, Tissue, variance_between};
use crate::study::infer::model::{critical_ratio, entries};

/// Each tissue is looked at so many times, and each look takes so many shots, seven minutes apart.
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
pub fn waves(length: f64, count: usize, random: &mut Random) -> impl Fn(Point) -> f64 + use<> {
    let wave = |_| [random.between(0.0, TAU), random.between(0.0, TAU)];
    let waves: Vec<_> = (0..count).map(wave).collect();
    let waves: Vec<_> = (waves.into_iter())
        .map(|[angle, phase]| (libm::sincos(angle), phase))
        .collect();
    move |[x, y]| {
        let height = |&((sin, cos), phase)| libm::cos(TAU / length * (x * cos + y * sin) + phase);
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
    pub fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let has_wall = random.chance(0.38);
        let has_gaps = !has_wall && random.chance(0.3);
        let reach = if random.chance(0.88) {
            random.between(1.4, 3.7)
        } else {
            random.between(3.7, 5.1)
        };
        let (strengths, temperature) = loop {
            let strengths = strengths(has_wall, &mut random);
            let temperature = if random.chance(0.85) {
                random.scale(0.007, 0.045)
            } else {
                random.scale(0.0015, 0.12)
            };
            // A cell is bound by about 0.16 of the strength. Most colonies that would be a gas are drawn again.
            let binding = 0.16 * mean(strengths.iter().flatten().copied());
            if has_wall || binding > 2.5 * temperature || random.chance(0.1) {
                break (strengths, temperature);
            }
        };
        let cells = if random.chance(0.8) {
            random.between(1000.0, 2600.0)
        } else {
            random.scale(130.0, 1000.0)
        };
        let spacing = match (has_wall, has_gaps) {
            (true, _) => random.between(0.78, 1.1),
            (_, true) => random.between(1.05, 1.45),
            _ => random.between(0.88, 1.05),
        };
        let radius = spacing * (cells * 0.75f64.sqrt() / PI).sqrt();
        let points = match has_gaps && Random::new(seed << 24).chance(0.55) {
            true => uneven_start(radius, spacing, &mut random),
            false => start(radius, spacing, has_gaps, &mut random),
        };
        let kinds = kinds(&points, strengths.len(), &mut random);
        let spread = random.damage(0.35, 0.17, 0.3);
        let adhesion = |row: &Vec<f64>| row.iter().map(|g| g / critical_ratio(reach)).collect();
        let forces = Forces {
            reach,
            temperature,
            adhesion: strengths.iter().map(adhesion).collect(),
            wall: has_wall.then_some(radius - 0.3),
        };
        let widths = widths(&kinds, strengths.len(), &mut Random::new(seed << 16));
        let mut tissue = Tissue::new(points, kinds, spread, &mut random);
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
            steps: random.scale(150.0, 450.0) as usize,
            random,
        }
    }

    /// Changes the forces and the sizes a little, so that no two looks have the same truth to be learnt by heart.
    pub fn vary(&mut self) {
        let ((usual, spread, sizes), dice) = (&self.usual, &mut self.dice);
        let reach = (usual.reach * dice.scale(0.87, 1.15)).clamp(1.4, 5.1);
        let stronger = dice.scale(0.88, 1.12) * critical_ratio(usual.reach) / critical_ratio(reach);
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

    /// Runs on to the next look: from 25 to 70 min, for the paper's cells. False if the tissue
    /// has been crushed.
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
        for (step, steps) in [(LONG_STEP, 35), (SHORT_STEP, 20)] {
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

/// A disc of cells as dense as a lattice of this `spacing`: on it, shaken off it, or scattered.
fn start(radius: f64, spacing: f64, has_gaps: bool, random: &mut Random) -> Vec<Point> {
    let (pitch, shake) = match (has_gaps, random.chance(0.5)) {
        (true, true) => (random.between(0.6, 0.95), 0.1),
        (false, true) => (spacing, 0.03),
        _ => (spacing, 0.4),
    };
    let rows = (1.7 * radius / pitch) as i32;
    let mut points = Vec::new();
    for (i, j) in (-rows..=rows).flat_map(|i| (-rows..=rows).map(move |j| (i, j))) {
        let [i, j] = [i, j].map(f64::from);
        let site = [i + j / 2.0 + 0.1, j * 0.75f64.sqrt() + 0.2].map(|x| pitch * x);
        let is_filled = random.chance((pitch / spacing).powi(2));
        if is_filled && distance_squared(site, [0.0; 2]) < radius * radius {
            let off = random.normal_pair();
            points.push([0, 1].map(|k| site[k] + shake * off[k]));
        }
    }
    points
}

/// As many cells, seeded in clumps or in patches. The size of their gaps then says nothing of the reach.
fn uneven_start(radius: f64, spacing: f64, random: &mut Random) -> Vec<Point> {
    const PACKED: f64 = 0.95;
    let packed = start(radius, PACKED, false, random);
    let share = (PACKED / spacing).powi(2);
    if random.chance(0.4) {
        let cells = random.scale(2.0, 30.0);
        let (width, mut points) = (random.between(0.3, 0.45) * cells.sqrt(), Vec::new());
        while (points.len() as f64) < share * packed.len() as f64 {
            let centre = packed[random.below(packed.len())];
            for off in (0..cells as usize).map(|_| random.normal_pair()) {
                points.push([0, 1].map(|k| centre[k] + width * off[k]));
            }
        }
        return points;
    }
    let length = random.scale(4.0, 25.0);
    let fields = [0.7, 1.0, 1.4].map(|own| waves(own * length, 5, random));
    let height = |&at: &Point| fields.iter().map(|field| field(at)).sum();
    let cells = packed.iter().zip(ranks(packed.iter().map(height)));
    cells
        .filter(|own| own.1 < share)
        .map(|own| *own.0)
        .collect()
}

/// At random, or in patches as after a long time of sorting.
fn kinds(points: &[Point], types: usize, random: &mut Random) -> Vec<u8> {
    let field = waves(random.scale(8.0, 40.0), 10, random);
    let (blur, skew) = ([0.3, 1e3, 1e3][random.below(3)], random.scale(0.55, 1.8));
    let heights = (points.iter()).map(|&at| field(at) + blur * random.normal_pair()[0]);
    by_rank(heights, types, skew)
}

/// Types in the order of the `heights`. A `skew` of 1 makes them equally many.
pub fn by_rank(heights: impl Iterator<Item = f64>, types: usize, skew: f64) -> Vec<u8> {
    let kind = |rank: f64| (types as f64 * libm::pow(rank, skew)) as u8;
    ranks(heights).into_iter().map(kind).collect()
}
