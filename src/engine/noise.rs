//! Where a run stands in its random numbers. This outlives a change, as the cells do.

use super::{Point, Random};
use crate::model::{Scenario, Start, hash};

/// The seed of a scenario's noise.
///
/// A saved state keeps the seed of its run, and must not get that run's kicks again. So listed cells
/// enter the seed. That holds however they were saved: as a state, a table or a LAMMPS dump.
pub fn noise_seed(scenario: &Scenario) -> u64 {
    let Start::Cells { x, y, .. } = &scenario.start else {
        return scenario.seed;
    };
    // Adding 0 turns −0 into 0, as JavaScript's JSON does.
    let coordinates = x
        .iter()
        .chain(y)
        .flat_map(|value| (value + 0.0).to_le_bytes());
    hash(scenario.seed.to_le_bytes().into_iter().chain(coordinates))
}

#[derive(Clone, Debug)]
pub struct Noise {
    pub random: Random,
    /// Each cell's last kick, which the next step averages with. There are none before the first step.
    pub kicks: Vec<Point>,
    pub remainder: Option<Remainder>,
    /// The size of the first kicks. After n steps a free cell has the spread of n − ½. In one run that
    /// is nothing, but it adds up over many. So a run that may be one leg of many makes it up here.
    first_weight: f64,
}

/// The part of a step's noise that a change cut off. It is delivered after the change, so that cells
/// spread alike however often their run is changed.
#[derive(Clone, Debug)]
pub struct Remainder {
    /// When that step would have ended.
    pub until: f64,
    /// Each cell's random velocity until then, for a diffusion coefficient of 1.
    pub velocities: Vec<Point>,
}

impl Remainder {
    /// Whether more of it is left at this `time` than the clock can resolve.
    pub fn outlasts(&self, time: f64) -> bool {
        self.until - time > 2e-12 * self.until
    }
}

impl Noise {
    pub fn new(scenario: &Scenario) -> Self {
        let is_leg = scenario.start.lists_cells();
        Self {
            random: Random::new(noise_seed(scenario)).jumped(),
            kicks: Vec::new(),
            remainder: None,
            first_weight: if is_leg { 3f64.sqrt() } else { 1.0 },
        }
    }

    /// Gives a kick to each of so many `cells` that has none, as new cells do.
    pub fn draw_first_kicks(&mut self, cells: usize) {
        let (random, weight) = (&mut self.random, self.first_weight);
        (self.kicks).resize_with(cells, || random.normal_pair().map(|kick| weight * kick));
        if let Some(rest) = &mut self.remainder {
            rest.velocities.resize(cells, [0.0; 2]);
        }
    }

    /// Forgets the kicks, after a time without noise.
    pub fn fall_silent(&mut self) {
        (self.kicks, self.remainder) = (Vec::new(), None);
    }

    /// The lists that have an entry for each cell, or for the first few.
    pub fn lists(&mut self) -> impl Iterator<Item = &mut Vec<Point>> {
        let rest = self.remainder.as_mut().map(|rest| &mut rest.velocities);
        [&mut self.kicks].into_iter().chain(rest)
    }
}
