//! Placement, neighbours, forces and integrators, behind [`Simulation`].

mod adhesion;
mod clock;
mod contacts;
mod equilibrium;
mod field;
mod force_law;
mod force_loop;
mod forecast;
mod langevin;
mod neighbours;
mod placement;
mod random;
mod real;
mod runge_kutta;
mod simulation;
mod split;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod split_tests;
mod stages;
mod strips;
mod tally;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod trajectory;

#[cfg(not(target_arch = "wasm32"))]
pub(crate) use equilibrium::can_resolve_equilibrium;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) use langevin::noise_seed;
pub(crate) use random::Random;
pub use simulation::Simulation;
pub(crate) use strips::for_each_pair;

/// A position in µm, or a velocity in µm/s.
pub(crate) type Point = [f64; 2];

pub(crate) fn distance_squared(a: Point, b: Point) -> f64 {
    let (dx, dy) = (a[0] - b[0], a[1] - b[1]);
    dx * dx + dy * dy
}
