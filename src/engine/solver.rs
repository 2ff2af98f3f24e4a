//! What moves the cells between two changes: their forces, an integrator and its last step.

use super::{
    clock::Clock,
    equilibrium,
    forces::Forces,
    integrate::{Integrator, Trajectory},
    world::World,
};
use crate::scenario::Error;

/// It is built from a world alone, so nothing in it depends on where a frame ended.
#[derive(Clone, Debug)]
pub struct Solver {
    pub forces: Forces,
    pub path: Trajectory,
    pub integrator: Integrator,
    /// When it was built.
    start: f64,
    /// The force evaluations up to the end of the last step.
    pub evaluations: u64,
    /// What stopped it. Only a change, and so a new solver, lets the run go on.
    failure: Option<Error>,
}

impl Solver {
    /// For a world that has cells. It costs one force evaluation.
    pub fn new(world: &World) -> Result<Self, Error> {
        let start = world.clock.read();
        let mut forces = Forces::new(&world.parameters, world.cells.kinds.clone());
        forces.held = world.held.and_then(|id| world.index_of(id));
        let mut path = Trajectory::new(start, &world.cells.positions);
        Integrator::prepare(&mut forces);
        path.stiffness =
            forces.velocities_and_stiffness(&path.now.positions, &mut path.now.velocities)?;
        Ok(Self {
            integrator: Integrator::new(&path, &forces, world),
            evaluations: forces.evaluations,
            forces,
            path,
            start,
            failure: None,
        })
    }

    /// When the last step ended, as a clock reads it.
    pub fn end(&self) -> f64 {
        Clock::tidy(self.path.now.time)
    }

    pub fn has_stepped(&self) -> bool {
        self.path.now.time > self.start
    }

    /// The force evaluations so far, with those of a step that is not finished.
    pub fn effort(&self) -> u64 {
        self.forces.evaluations + self.forces.contact_evaluations
    }

    /// Spends one force evaluation.
    pub fn work(&mut self) -> Result<(), Error> {
        let before = self.path.now.time;
        if self.failure.is_none() {
            self.failure = self.integrator.work(&mut self.path, &mut self.forces).err();
        }
        if self.path.now.time > before {
            self.evaluations = self.effort();
        }
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// Sets the world's clock, cells and noise to a `time` within the last step.
    pub fn interpolate_to(&self, time: f64, world: &mut World) {
        world.clock = Clock::at(time);
        let time = if time >= self.end() { f64::MAX } else { time };
        match &self.integrator {
            Integrator::Noisy(method) => method.interpolate(&self.path, time, world),
            _ => self.path.interpolate(time, &mut world.cells.positions),
        }
        world.confine_cells();
    }

    /// Whether the cells are slow at the end of the last step. Split steps give way to whole ones well
    /// before that.
    pub fn is_calm(&self) -> bool {
        matches!(self.integrator, Integrator::Whole(_))
            && self.path.now.rms_speed() < self.forces.scales.calm_speed
    }

    pub fn is_any_under_way(&self, world: &World) -> bool {
        let (parameters, now) = (&world.parameters, &self.path.now);
        equilibrium::is_any_under_way(
            parameters,
            &world.cells.kinds,
            &now.positions,
            &now.velocities,
        )
    }

    /// Whether the cells are at equilibrium, both at the start and at the end of the step that holds
    /// the world's clock.
    pub fn is_settled(&self, world: &World) -> bool {
        let calm_before = || self.path.other.rms_speed() < self.forces.scales.calm_speed;
        self.is_calm()
            && (world.clock.read() >= self.end() || calm_before())
            && !self.is_any_under_way(world)
    }
}
