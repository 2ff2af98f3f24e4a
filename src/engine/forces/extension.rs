//! The two ways in which a behaviour can add to the forces between cells. Neither is called for a pair.

use std::sync::Arc;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::moved;
use crate::{
    engine::{PLANE, SPACE, Xyz, each, resized},
    scenario::{Scenario, Sizes},
};

/// Where the cells are or how far they have moved, and their velocities, in vectors of either width.
pub enum Motion<'a, R = f64> {
    Plane(&'a [[R; PLANE]], &'a mut [[R; PLANE]]),
    Space(&'a [[R; SPACE]], &'a mut [[R; SPACE]]),
}

impl<'a, R: Pod> Motion<'a, R> {
    pub fn new<const W: usize>(positions: &'a [[R; W]], velocities: &'a mut [[R; W]]) -> Self {
        let (positions, velocities) = (positions.as_flattened(), velocities.as_flattened_mut());
        match W {
            PLANE => Self::Plane(cast_slice(positions), cast_slice_mut(velocities)),
            _ => Self::Space(cast_slice(positions), cast_slice_mut(velocities)),
        }
    }
}

/// Compiles an expression for each width of a [`Motion`].
macro_rules! in_either_width {
    ($motion:expr, |$positions:ident, $velocities:ident| $body:expr) => {
        match $motion {
            Motion::Plane($positions, $velocities) => $body,
            Motion::Space($positions, $velocities) => $body,
        }
    };
}
pub(crate) use in_either_width;

/// A velocity that changes slowly, so that steps may hold it as they do the adhesion.
pub trait Drive: Send + Sync {
    /// A bound on how fast it draws two nearby cells together, in 1/s.
    fn stiffness(&self) -> f64;
    /// The width of its finest feature, in µm.
    fn narrowest(&self) -> f64;
    /// A bound on the speed that it gives a cell of type `p`, in µm/s.
    fn top_speed(&self, p: usize) -> f64;
    fn add(&self, kinds: &[u8], motion: Motion);
}

/// The slots that are near a barrier, with where each was when they were listed, and its diameter.
pub type Near = Vec<(u32, Xyz, f64)>;

/// Something that no cell passes. Its push is as stiff as a contact, and is evaluated with the contacts.
pub trait Barrier: Send + Sync {
    /// A bound in 1/s, for cells of this `diameter` or more.
    fn stiffness(&self, diameter: f64) -> f64;
    /// How many sides lie within `range` of a `point`.
    fn sides_near(&self, point: Xyz, range: f64) -> u32;
    /// The velocity that it gives a cell at this `point`.
    fn push(&self, point: Xyz, diameter: f64) -> Xyz;
    /// For smooth steps: slows a cell that is about to meet it, and returns the stiffness of that.
    fn slow(&self, point: Xyz, diameter: f64, velocity: &mut Xyz) -> f64;
    /// For random steps: the mirror image of a `point` that has passed it.
    fn reflected(&self, point: Xyz) -> Option<Xyz>;

    // These loops are methods so that each barrier gets its own, with no dispatch inside.

    fn add(&self, sizes: &Sizes, motion: Motion) {
        in_either_width!(motion, |positions, velocities| {
            for (cell, (velocity, &point)) in velocities.iter_mut().zip(positions).enumerate() {
                let push = self.push(resized(point), sizes.of(cell));
                velocity
                    .iter_mut()
                    .zip(push)
                    .for_each(|(own, push)| *own += push);
            }
        });
    }

    fn brake(&self, sizes: &Sizes, motion: Motion) -> f64 {
        let mut stiffest = 0.0;
        in_either_width!(motion, |positions, velocities| {
            for (cell, (velocity, &point)) in velocities.iter_mut().zip(positions).enumerate() {
                let mut slowed = resized(*velocity);
                let stiffness = self.slow(resized(point), sizes.of(cell), &mut slowed);
                if stiffness > 0.0 {
                    (*velocity, stiffest) = (resized(slowed), stiffness.max(stiffest));
                }
            }
        });
        stiffest
    }

    fn add_near(&self, near: &Near, motion: Motion<f32>) {
        in_either_width!(motion, |moves, velocities| {
            for &(slot, from, diameter) in near {
                let push = self.push(
                    resized(moved(resized(from), moves[slot as usize])),
                    diameter,
                );
                let own = &mut velocities[slot as usize];
                *own = each(|axis| own[axis] + push.get(axis).map_or(0.0, |&push| push as f32));
            }
        });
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
