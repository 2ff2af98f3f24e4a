//! The integrator with noise: the step of Leimkuhler and Matthews.
//!
//! It is Euler's step with the mean of this step's and the last step's random kick. For a spring it
//! gives the exact thermal spread at any stable step, where Euler's would overheat the contacts.

use super::{
    Random,
    field::{Field, Scales},
    trajectory::Trajectory,
};
use crate::model::{Error, Scenario, Start, hash};

/// The most that drift, or one standard deviation of noise, moves a cell in a step, in diameters.
const STRIDE: f64 = 0.1;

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

/// Draws the kicks that the first step averages with. They are kept in `path.spare`.
///
/// After n steps a free cell has the spread of n − ½. In one run that is nothing, but it adds up over
/// many. So a run that may be one leg of many makes up the half step with these kicks.
pub fn begin(path: &mut Trajectory, random: &mut Random, is_leg: bool) {
    let weight = if is_leg { 3f64.sqrt() } else { 1.0 };
    path.spare
        .fill_with(|| random.normal_pair().map(|kick| weight * kick));
}

/// No step is longer than this, in seconds.
pub fn longest_step(scales: &Scales) -> f64 {
    let stride = STRIDE * scales.diameter;
    stride * stride / (2.0 * scales.noise)
}

/// Takes one step, half as long as the stiffest contact allows. It costs one force evaluation.
pub fn step(path: &mut Trajectory, field: &mut Field, random: &mut Random) -> Result<(), Error> {
    let (scales, stride) = (field.scales, STRIDE * field.scales.diameter);
    let length = (1.0 / path.stiffness)
        .min(stride / path.top_speed())
        .min(longest_step(&scales));
    let spread = (scales.noise * length / 2.0).sqrt();

    let (from, to) = (&path.now, &mut path.other);
    let cells = from
        .positions
        .iter()
        .zip(&from.velocities)
        .zip(&mut path.spare);
    for (next, ((x, v), last_kick)) in to.positions.iter_mut().zip(cells) {
        let kick = random.normal_pair();
        *next = [0, 1]
            .map(|axis| x[axis] + (length * v[axis] + spread * (last_kick[axis] + kick[axis])));
        *last_kick = kick;
    }
    if let Some(cell) = field.held {
        to.positions[cell] = from.positions[cell];
    }
    let stiffness = field.velocities_and_stiffness(&to.positions, &mut to.velocities)?;
    path.accept(length, stiffness);
    Ok(())
}
