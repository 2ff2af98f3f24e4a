//! Random settings on both sides of every border of the outlook, drawn without asking it.

use cellsort::Scenario;
use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};
use serde_json::{Value, json};

use crate::support::scenario;

/// Where the cells are, and whether they differ in size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Family {
    pub dimensions: u8,
    pub has_sizes: bool,
}

pub const DISCS: Family = Family {
    dimensions: 2,
    has_sizes: false,
};
pub const BALLS: Family = Family {
    dimensions: 3,
    has_sizes: false,
};
pub const UNEVEN_DISCS: Family = Family {
    dimensions: 2,
    has_sizes: true,
};
pub const UNEVEN_BALLS: Family = Family {
    dimensions: 3,
    has_sizes: true,
};

/// What moves the cells at random.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shaking {
    Still,
    Noise,
    Crawling,
}

pub struct Setting {
    pub scenario: Scenario,
    pub shaking: Shaking,
}

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.next_u64() as f64 / 2f64.powi(64)
    }

    /// Evenly in the logarithm.
    fn across(&mut self, low: f64, high: f64) -> f64 {
        libm::exp(self.between(libm::log(low), libm::log(high)))
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.0.next_u64() % choices.len() as u64) as usize]
    }

    /// A symmetric matrix of any kind, or with strong unlike adhesion, or with weak.
    fn matrix(&mut self, types: usize, strongest: f64) -> Vec<Vec<f64>> {
        let (any, weak, strong) = ([0.1, 1.0], [0.0, 0.5], [0.6, 1.0]);
        let [like, unlike] = self.one_of(&[[any, any], [weak, strong], [strong, weak]]);
        let mut matrix = vec![vec![0.0; types]; types];
        for (p, q) in (0..types).flat_map(|p| (0..=p).map(move |q| (p, q))) {
            let [low, high] = if p == q { like } else { unlike };
            matrix[p][q] = self.between(low, high);
            matrix[q][p] = matrix[p][q];
        }
        let scale = strongest / matrix.iter().flatten().copied().fold(0.0, f64::max);
        matrix
            .iter_mut()
            .flatten()
            .for_each(|entry| *entry *= scale);
        matrix
    }

    /// Gives the types diameters up to threefold apart, or a spread of up to 30%, or both.
    fn sizes(&mut self, kinds: &mut [Value], diameter: f64) {
        let ways = [(false, true), (true, false), (true, false), (true, true)];
        let (differ, spread) = self.one_of(&ways[..if kinds.len() == 1 { 1 } else { 4 }]);
        let ratio = self.across(1.1, 3.0);
        for (kind, power) in kinds.iter_mut().zip([-0.5, 0.5, self.between(-0.5, 0.5)]) {
            if differ {
                kind["diameter"] = json!(diameter * libm::pow(ratio, power));
            }
            if spread {
                kind["diameter_spread"] = json!(self.between(0.02, 0.3));
            }
        }
    }
}

/// The diameter of a cell of the mean area or volume.
fn typical_diameter(kinds: &[Value], diameter: f64, dimensions: f64) -> f64 {
    let (mut volume, mut cells) = (0.0, 0.0);
    for kind in kinds {
        let [count, own, spread] = [
            ("count", 0.0),
            ("diameter", diameter),
            ("diameter_spread", 0.0),
        ]
        .map(|(field, usual)| kind[field].as_f64().unwrap_or(usual));
        let excess = libm::pow(1.0 + spread * spread, dimensions * (dimensions - 1.0) / 2.0);
        volume += count * libm::pow(own, dimensions) * excess;
        cells += count;
    }
    libm::pow(volume / cells, 1.0 / dimensions)
}

pub fn setting(family: Family, seed: u64) -> Setting {
    use Shaking::*;
    let Family {
        dimensions,
        has_sizes,
    } = family;
    let mut dice = Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
    let shaking = dice.one_of(&[Still, Noise, Noise, Crawling]);
    let (diameter, repulsion) = (dice.across(8.0, 40.0), dice.across(20.0, 500.0));
    let reach = diameter * dice.between(1.3, 4.0);
    // From a third of the paper's pace, `m Fr / dr`, to four times it.
    let mass = 0.009 * dice.across(1.0 / 3.0, 4.0) * diameter / repulsion;

    let geometry =
        scenario(json!({"dimensions": dimensions, "diameter": diameter, "reach": reach}));
    let strongest = dice.between(0.1, 1.6) * repulsion / geometry.stability().unwrap().f_star;
    let types = dice.one_of(&[1, 2, 2, 3]);
    let least_share = dice.one_of(&[0.15, 1.0]);
    let shares: Vec<f64> = (0..types).map(|_| dice.between(least_share, 1.0)).collect();
    // A ball needs more cells to have a bulk, and still ones are quick to run.
    let cells = match (dimensions, shaking) {
        (2, _) => 300.0,
        (_, Still) => 600.0,
        _ => 400.0,
    };
    let kind = |(p, share): (usize, &f64)| {
        let count = (cells * share / shares.iter().sum::<f64>()).round();
        json!({"name": format!("type {p}"), "count": count})
    };
    let mut kinds: Vec<Value> = shares.iter().enumerate().map(kind).collect();
    if shaking == Crawling {
        let speed = dice.across(0.01, 0.3) * mass * repulsion;
        let persistence = dice.across(0.05, 20.0) * diameter / speed;
        for kind in &mut kinds[..dice.one_of(&[1, types])] {
            kind["motility"] = json!({"speed": speed, "persistence": persistence});
        }
    }
    // The stirred presets have 0.0125 and 0.019.
    let noise = dice.across(0.001, 0.05) * mass * repulsion * diameter;

    let mut typical = diameter;
    if has_sizes {
        dice.sizes(&mut kinds, diameter);
        typical = typical_diameter(&kinds, diameter, dimensions.into());
    }
    let packed = json!({"shape": "lattice", "spacing": typical * dice.between(0.95, 1.1)});
    // The cells fill 44% of a disc, and 20% of a ball.
    let radius = if dimensions == 2 {
        13.0
    } else {
        0.5 * libm::cbrt(cells / 0.2)
    };
    let scattered = json!({"shape": "disc", "radius": radius * typical, "min_gap": typical});
    let starts = match (shaking, dimensions) {
        (Still, _) => &[&packed, &scattered][..],
        (_, 2) => &[&packed],
        _ => &[&packed, &packed, &packed, &scattered],
    };
    let scenario = scenario(json!({
        "s": dice.between(0.25, 2.0), "repulsion": repulsion, "diameter": diameter, "reach": reach,
        "mass": mass, "types": kinds, "adhesion": dice.matrix(types, strongest), "seed": seed,
        "dimensions": dimensions,
        "noise": if shaking == Noise { noise } else { 0.0 },
        "start": dice.one_of(starts),
    }));
    Setting { scenario, shaking }
}
