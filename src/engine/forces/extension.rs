//! The two ways in which a behaviour can add to the forces between cells. Neither is called for a pair.

use std::{fmt::Debug, sync::Arc};

use super::{Vector, moved, neighbours::Slot};
use crate::{engine::Point, scenario::Scenario};

/// A velocity that changes slowly, so that steps may hold it as they do the adhesion.
pub trait Drive: Debug + Send + Sync {
    /// A bound on how fast it draws two nearby cells together, in 1/s.
    fn stiffness(&self) -> f64;
    /// The width of its finest feature, in µm.
    fn narrowest(&self) -> f64;
    /// A bound on the speed that it gives a cell of type `p`, in µm/s.
    fn top_speed(&self, p: usize) -> f64;
    fn add(&self, kinds: &[u8], positions: &[Point], velocities: &mut [Point]);
}

/// The slots that are near a barrier, and where each was when they were listed.
pub type Near = Vec<(u32, Point)>;

/// Something that no cell passes. Its push is as stiff as a contact, and is evaluated with the contacts.
pub trait Barrier: Debug + Send + Sync {
    /// In 1/s.
    fn stiffness(&self) -> f64;
    /// How many sides a cell at this `point` would touch if its radius grew by `margin`.
    fn sides_near(&self, point: Point, margin: f64) -> u32;
    /// The velocity that it gives a cell at this `point`.
    fn push(&self, point: Point) -> Point;
    /// For smooth steps: slows each cell that is about to meet it, and returns the stiffness of that.
    fn brake(&self, positions: &[Point], velocities: &mut [Point]) -> f64;
    /// For random steps: the mirror image of a `point` that has passed it.
    fn reflected(&self, point: Point) -> Option<Point>;

    // These loops are methods so that each barrier gets its own, with no dispatch inside.

    fn add(&self, positions: &[Point], velocities: &mut [Point]) {
        for (velocity, &point) in velocities.iter_mut().zip(positions) {
            let push = self.push(point);
            *velocity = [0, 1].map(|axis| velocity[axis] + push[axis]);
        }
    }

    fn list_near(&self, slots: &[Slot], margin: f64, near: &mut Near) {
        let all = (0..).zip(slots.iter().map(|slot| slot.position));
        near.clear();
        near.extend(all.filter(|&(_, at)| self.sides_near(at, margin) > 0));
    }

    fn add_near(&self, near: &Near, moves: &[Vector], velocities: &mut [Vector]) {
        for &(slot, from) in near {
            let push = self.push(moved(from, moves[slot as usize]));
            let own = &mut velocities[slot as usize];
            *own = [0, 1].map(|axis| own[axis] + push[axis] as f32);
        }
    }
}

pub fn drives(scenario: &Scenario) -> Vec<Arc<dyn Drive>> {
    let makers = scenario.behaviours().filter_map(|it| it.law.drive);
    makers.map(|make| make(scenario)).collect()
}

pub fn barriers(scenario: &Scenario) -> Vec<Arc<dyn Barrier>> {
    let makers = scenario.behaviours().filter_map(|it| it.law.barrier);
    makers.map(|make| make(scenario)).collect()
}
