//! Where a run stands in its random numbers. This outlives a change, as the cells do.

use super::draws::Draws;
use crate::model::{Scenario, hash};

/// The seed of a scenario's noise.
///
/// A saved state keeps the seed of its run, and must not get that run's kicks again. So listed cells
/// enter the seed. That holds however they were saved: as a state, a table or a LAMMPS dump.
pub fn noise_seed(scenario: &Scenario) -> u64 {
    let Some((x, y, _)) = scenario.start.listed() else {
        return scenario.seed;
    };
    // Adding 0 turns −0 into 0, as JavaScript's JSON does.
    let coordinates = x
        .iter()
        .chain(y)
        .flat_map(|value| (value + 0.0).to_le_bytes());
    hash(scenario.seed.to_le_bytes().into_iter().chain(coordinates))
}

#[derive(Clone, Copy, Debug)]
pub struct Noise {
    pub draws: Draws,
    pub kick: Kick,
    /// The size of the first kicks. After n steps a free cell has the spread of n − ½. In one run that
    /// is nothing, but it adds up over many. So a run that may be one leg of many makes it up here.
    pub first_weight: f32,
}

/// The random velocities of the latest step. If a change cuts that step short, the rest of them is
/// delivered after it, so that cells spread alike however often their run is changed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Kick {
    /// How many there have been.
    pub number: u64,
    /// When it begins, and how long it lasts in all.
    pub from: f64,
    pub length: f64,
}

impl Kick {
    /// Whether more of it is left at this `time` than the clock can resolve.
    pub fn outlasts(&self, time: f64) -> bool {
        self.until() - time > 2e-12 * self.until()
    }

    pub fn until(&self) -> f64 {
        self.from + self.length
    }

    /// How far a cell strays from the chord of its step at this `time`, as a standard deviation for a
    /// diffusion coefficient of 1.
    ///
    /// A point on the chord is a mean of two places, so cells there would be cooler than at either end.
    /// This bridge makes up just that loss, for free cells and for springs of any stiffness.
    pub fn bridge(&self, time: f64) -> f64 {
        if !self.outlasts(time) {
            return 0.0;
        }
        ((time - self.from).max(0.0) * (self.until() - time) / self.length).sqrt()
    }
}

impl Noise {
    pub fn new(scenario: &Scenario) -> Self {
        let is_leg = scenario.start.lists_cells();
        Self {
            draws: Draws::new(noise_seed(scenario)),
            kick: Kick::default(),
            first_weight: if is_leg { 3f32.sqrt() } else { 1.0 },
        }
    }
}
