//! Random settings on both sides of every border of the outlook, drawn without asking it.

use cellsort::Scenario;
use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};
use serde_json::{Value, json};

use crate::support::scenario;

const CELLS: f64 = 300.0;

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
}

pub fn setting(seed: u64) -> Setting {
    use Shaking::*;
    let mut dice = Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
    let shaking = dice.one_of(&[Still, Noise, Noise, Crawling]);
    let (diameter, repulsion) = (dice.across(8.0, 40.0), dice.across(20.0, 500.0));
    let reach = diameter * dice.between(1.3, 4.0);
    // From a third of the paper's pace, `m Fr / dr`, to four times it.
    let mass = 0.009 * dice.across(1.0 / 3.0, 4.0) * diameter / repulsion;

    let geometry = scenario(json!({"diameter": diameter, "reach": reach}));
    let strongest = dice.between(0.1, 1.6) * repulsion / geometry.stability().unwrap().f_star;
    let types = dice.one_of(&[1, 2, 2, 3]);
    let least_share = dice.one_of(&[0.15, 1.0]);
    let shares: Vec<f64> = (0..types).map(|_| dice.between(least_share, 1.0)).collect();
    let kind = |(p, share): (usize, &f64)| {
        let count = (CELLS * share / shares.iter().sum::<f64>()).round();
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

    let packed = json!({"shape": "lattice", "spacing": diameter * dice.between(0.95, 1.1)});
    let scattered = json!({"shape": "disc", "radius": 13.0 * diameter, "min_gap": diameter});
    let scenario = scenario(json!({
        "s": dice.between(0.25, 2.0), "repulsion": repulsion, "diameter": diameter, "reach": reach,
        "mass": mass, "types": kinds, "adhesion": dice.matrix(types, strongest), "seed": seed,
        "noise": if shaking == Noise { noise } else { 0.0 },
        "start": if shaking == Still { dice.one_of(&[&packed, &scattered]) } else { &packed },
    }));
    Setting { scenario, shaking }
}
