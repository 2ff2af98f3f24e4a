//! What moves the cells between two changes: their forces, an integrator and its last step.

use std::fmt;

use super::{
    PLANE, SPACE,
    clock::Clock,
    equilibrium,
    forces::{Forces, Scales},
    integrate::{Integrator, Pace, Trajectory},
    resized,
    world::World,
};
use crate::scenario::Error;

/// The bytes of a cell in a world and its solver, apart from its neighbour list, for each number of a vector.
const BYTES_PER_WIDTH: usize = 220;

/// It is built from a world alone, so nothing in it depends on where a frame ended.
pub trait Solver: Send + Sync {
    fn boxed(&self) -> Box<dyn Solver>;
    fn status(&self) -> Status;
    fn scales(&self) -> &Scales;
    fn pace(&self) -> Pace;
    /// About how much memory it takes, with its world.
    fn bytes(&self) -> usize;

    /// Spends one force evaluation.
    fn work(&mut self) -> Result<(), Error>;

    /// Sets the world's clock, cells and noise to a `time` within the last step.
    fn interpolate_to(&self, time: f64, world: &mut World);

    /// Whether the cells are slow at the end of the last step. Split steps give way to whole ones well
    /// before that.
    fn is_calm(&self) -> bool;
    fn is_any_under_way(&self, world: &World) -> bool;

    /// Whether the cells are at equilibrium, both at the start and at the end of the step that holds
    /// the world's clock.
    fn is_settled(&self, world: &World) -> bool;

    #[cfg(test)]
    fn as_any(&mut self) -> &mut dyn std::any::Any;
}

/// Not a part of the trait, which would bring the printing of every buffer into each embed.
impl fmt::Debug for dyn Solver {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Solver").finish_non_exhaustive()
    }
}

/// How far a solver has come.
#[derive(Clone, Copy)]
pub struct Status {
    /// When the last step ended, as a clock reads it.
    pub end: f64,
    pub has_stepped: bool,
    /// The force evaluations up to then.
    pub evaluations: u64,
    /// The same, with those of a step that is not finished.
    pub effort: u64,
    /// Whether two nuclei overlapped in any of them.
    pub nuclei_met: bool,
}

/// For a world that has cells. It costs one force evaluation.
pub fn solver_for(world: &World) -> Result<Box<dyn Solver>, Error> {
    Ok(match world.parameters.dimensions {
        2 => Box::new(SolverIn::<PLANE>::new(world)?),
        _ => Box::new(SolverIn::<SPACE>::new(world)?),
    })
}

#[derive(Clone)]
pub struct SolverIn<const W: usize> {
    pub forces: Forces<W>,
    path: Trajectory<W>,
    pub integrator: Integrator<W>,
    /// When it was built.
    start: f64,
    evaluations: u64,
    /// What stopped it. Only a change, and so a new solver, lets the run go on.
    failure: Option<Error>,
}

impl<const W: usize> SolverIn<W> {
    fn new(world: &World) -> Result<Self, Error> {
        let start = world.clock.read();
        let mut forces = Forces::new(&world.parameters, world.cells.kinds.clone(), world.sizes());
        forces.held = world.held.and_then(|id| world.index_of(id));
        let mut path = Trajectory::new(start, &world.cells.points());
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

    fn end(&self) -> f64 {
        Clock::tidy(self.path.now.time)
    }

    fn effort(&self) -> u64 {
        self.forces.evaluations + self.forces.contact_evaluations
    }
}

impl<const W: usize> Solver for SolverIn<W> {
    fn boxed(&self) -> Box<dyn Solver> {
        Box::new(self.clone())
    }

    fn status(&self) -> Status {
        Status {
            end: self.end(),
            has_stepped: self.path.now.time > self.start,
            evaluations: self.evaluations,
            effort: self.effort(),
            nuclei_met: self.forces.nuclei_met,
        }
    }

    fn scales(&self) -> &Scales {
        &self.forces.scales
    }

    fn pace(&self) -> Pace {
        self.path.pace(&self.forces.scales)
    }

    fn bytes(&self) -> usize {
        BYTES_PER_WIDTH * W * self.path.now.positions.len() + self.forces.list_bytes()
    }

    fn work(&mut self) -> Result<(), Error> {
        let before = self.path.now.time;
        if self.failure.is_none() {
            self.failure = self.integrator.work(&mut self.path, &mut self.forces).err();
        }
        if self.path.now.time > before {
            self.evaluations = self.effort();
        }
        self.failure.clone().map_or(Ok(()), Err)
    }

    fn interpolate_to(&self, time: f64, world: &mut World) {
        world.clock = Clock::at(time);
        let time = if time >= self.end() { f64::MAX } else { time };
        let mut positions = self.path.now.positions.clone();
        match &self.integrator {
            Integrator::Noisy(method) => {
                method.interpolate(&self.path, time, world, &mut positions)
            }
            _ => self.path.interpolate(time, &mut positions),
        }
        for (cell, at) in positions.into_iter().enumerate() {
            world.cells.set_point(cell, resized(at));
        }
        world.confine_cells();
    }

    fn is_calm(&self) -> bool {
        matches!(self.integrator, Integrator::Whole(_))
            && self.path.now.rms_speed() < self.forces.scales.calm_speed
    }

    fn is_any_under_way(&self, world: &World) -> bool {
        let now = &self.path.now;
        let [positions, velocities] = [&now.positions, &now.velocities]
            .map(|list| Vec::from_iter(list.iter().map(|&it| resized(it))));
        equilibrium::is_any_under_way(world, &positions, &velocities)
    }

    fn is_settled(&self, world: &World) -> bool {
        let calm_before = || self.path.other.rms_speed() < self.forces.scales.calm_speed;
        self.is_calm()
            && (world.clock.read() >= self.end() || calm_before())
            && !self.is_any_under_way(world)
    }

    #[cfg(test)]
    fn as_any(&mut self) -> &mut dyn std::any::Any {
        self
    }
}
