//! Placement, forces and integrators, behind [`Simulation`].
//!
//! A `World` is all that a run is at one time. A `Solver` is built from a world, and moves its cells
//! until the next event, birth or death. That alters the world, and a new solver is built.

mod change;
mod clock;
mod draws;
mod equilibrium;
mod forces;
mod history;
mod integrate;
pub(crate) mod lanes;
mod noise;
mod placement;
mod random;
pub(crate) mod room;
mod simulation;
mod solver;
mod space;
mod strips;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod turnover;
mod world;

pub(crate) use clock::Clock;
pub(crate) use draws::{Draws, Keys, Purpose};
pub(crate) use equilibrium::{calm_speed, can_resolve_equilibrium, time_cap};
pub(crate) use forces::{Barrier, Drive, Motion, in_either_width};
pub(crate) use history::History;
pub(crate) use noise::noise_seed;
pub(crate) use random::Random;
pub use simulation::Simulation;
pub(crate) use simulation::Stop;
pub(crate) use space::{
    PLANE, Point, SPACE, Xyz, along, axes, difference, distance_squared, dot, each, resized,
};
pub(crate) use strips::{Strips, for_each_pair, for_each_pair_within, size_classes};
pub(crate) use turnover::Fates;
pub(crate) use world::{World, with_painted_start};
