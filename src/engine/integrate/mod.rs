//! The methods that take steps. Each owns its buffers, and extends the same [`Trajectory`].

mod forecast;
mod hold;
mod kicks;
mod langevin;
mod real;
mod runge_kutta;
mod split;
mod stages;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod trajectory;

use super::{
    forces::{Forces, Scales},
    world::World,
};
use crate::scenario::Error;
use langevin::Langevin;
use runge_kutta::RungeKutta;
use split::Split;
pub use trajectory::Pace;
pub use trajectory::Trajectory;

#[derive(Clone)]
pub enum Integrator<const W: usize> {
    /// Without noise, with all forces at every stage.
    Whole(RungeKutta<W>),
    /// Without noise, with only the contacts at most stages.
    Split(Box<Split<W>>),
    /// With noise, or with cells that crawl.
    Noisy(Box<Langevin<W>>),
}

impl<const W: usize> Integrator<W> {
    /// Readies new `forces` for the first evaluation.
    pub fn prepare(forces: &mut Forces<W>) {
        forces.contact_margin = hold::margin(&forces.scales).filter(|_| forces.scales.is_random);
    }

    /// The method for a `path` that has its first velocities.
    pub fn new(path: &Trajectory<W>, forces: &Forces<W>, world: &World) -> Self {
        if forces.scales.is_random {
            Self::Noisy(Box::new(Langevin::new(world)))
        } else {
            Self::Whole(RungeKutta::new(path, &forces.scales))
        }
    }

    /// Spends one force evaluation. If that ends a step, the `path` moves on, and another method may
    /// take over. After an error `path.now` still holds.
    pub fn work(&mut self, path: &mut Trajectory<W>, forces: &mut Forces<W>) -> Result<(), Error> {
        match self {
            Self::Whole(method) => {
                if method.work(path, forces)? {
                    method.tighten_near_rest(path, &forces.scales);
                    method.limit_drift(path, &forces.scales);
                    if let Some(split) = Split::begin(method, path, forces) {
                        *self = Self::Split(split);
                    }
                }
            }
            Self::Split(split) => {
                if !split.work(path, forces)? {
                    *self = Self::Whole(split.end(&forces.scales));
                }
            }
            Self::Noisy(method) => method.step(path, forces)?,
        }
        Ok(())
    }
}

/// The fewest force evaluations that so many `seconds` take, and the fields of the scenario that make
/// the steps short. A run that `may_settle` may end at any time.
pub fn least_evaluations(scales: &Scales, seconds: f64, may_settle: bool) -> (f64, &'static str) {
    const FORCES: &str = "the forces or the `mass`";
    let stiff_steps = seconds * scales.packed_stiffness;
    let noisy_steps = seconds / langevin::longest_step(scales);
    let stiff_random_steps = stiff_steps / langevin::HELD_STEPS[scales.dimensions - 2];
    if noisy_steps > stiff_random_steps {
        (noisy_steps, "the `noise`")
    } else if scales.is_random {
        (stiff_random_steps, FORCES)
    } else if may_settle {
        (0.0, FORCES)
    } else {
        (stiff_steps * stages::FEWEST_PER_STIFFNESS, FORCES)
    }
}
