//! Where a run stands in its random numbers. This outlives a change, as the cells do.

use super::draws::Draws;
use crate::scenario::{Continuation, Population, Scenario, Word, hash};

/// The seed of a scenario's noise, unless it is a saved state that names its stream.
///
/// A table or a LAMMPS dump may be the end of a run with the same seed, and must not get that run's kicks
/// again. So listed cells enter the seed.
pub fn noise_seed(scenario: &Scenario) -> u64 {
    if !scenario.start.lists_cells() {
        return scenario.seed;
    }
    seed_with_cells(scenario.seed, &scenario.start.saved().cells)
}

fn seed_with_cells(seed: u64, cells: &Population) -> u64 {
    let along = |axis: usize| cells.positions.iter().map(move |at| &at[axis]);
    let coordinates = along(0).chain(along(1)).chain(&cells.heights);
    // Adding 0 turns −0 into 0, as JavaScript's JSON does.
    hash(
        (seed.to_le_bytes().into_iter()).chain(coordinates.flat_map(|at| (at + 0.0).to_le_bytes())),
    )
}

#[derive(Clone, Copy, Debug)]
pub struct Noise {
    /// The bits in which the seed of the `draws` differs from the scenario's.
    stream: u64,
    pub draws: Draws,
    pub kick: Kick,
    /// The size of the first kicks. After n steps a free cell has the spread of n − ½. In one run that
    /// is nothing, but it adds up over many. So a run from a table, which may be one of many, makes it up here.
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

    /// The seconds since it began and its length, if it outlasts this `time`.
    pub fn under_way(&self, time: f64) -> Option<[f64; 2]> {
        (self.outlasts(time)).then_some([(time - self.from).max(0.0), self.length])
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
    pub fn new(scenario: &Scenario, run: &Continuation) -> Self {
        let stream = (run.stream).map_or_else(|| scenario.seed ^ noise_seed(scenario), |it| it.0);
        let [gone, length] = run.kick.unwrap_or_default();
        Self {
            stream,
            draws: Draws::new(scenario.seed ^ stream),
            kick: Kick {
                number: run.kicks,
                from: -gone,
                length,
            },
            first_weight: if stream == 0 { 1.0 } else { 3f32.sqrt() },
        }
    }

    /// What a state must say to keep these numbers. Cells that were listed and have not begun need say nothing.
    pub fn stream(&self, seed: u64, cells: &Population, elapsed: f64) -> Option<Word> {
        let is_implied = elapsed == 0.0 && seed ^ self.stream == seed_with_cells(seed, cells);
        (!is_implied).then_some(Word(self.stream))
    }
}
