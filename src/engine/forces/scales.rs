//! The lengths and rates of a scenario by which steps are chosen.

use std::sync::Arc;

use super::Drive;
use crate::{
    behaviour::{motility, spread::SPREAD},
    engine::equilibrium,
    scenario::{Scenario, Sizes},
};

/// The stiffest mode of a packed lattice of springs over one spring, in a plane and in space.
const PACKED_MODES: [f64; 2] = [6.0, 8.0];

#[derive(Clone, Copy)]
pub struct Scales {
    pub dimensions: usize,
    /// That of a small cell, but not of the rare smallest. All stiffnesses here are for such cells.
    pub diameter: f64,
    pub reach: f64,
    /// The mean diameter, and the largest.
    pub mean: f64,
    pub largest: f64,
    pub mass: f64,
    pub noise: f64,
    /// Whether there is noise, or any cell crawls.
    pub is_random: bool,
    /// Whether any behaviour adds a drive.
    pub has_drive: bool,
    /// A bound on the speed that crawling and drives give a cell.
    pub own_speed: f64,
    /// The diameter, or a finer feature of a drive.
    pub finest: f64,
    /// The stiffness of a packed lattice, in 1/s, which free cells have once they meet.
    pub packed_stiffness: f64,
    /// That of one contact, and at most that of one bond of adhesion.
    pub contact_stiffness: f64,
    pub bond_stiffness: f64,
    /// At most that of all drives together.
    pub drive_stiffness: f64,
    /// The root mean square speed under which cells may be at equilibrium.
    pub calm_speed: f64,
}

impl Scales {
    /// The stiffness of a contact of the largest cells, and their diameter.
    pub fn largest_contact(&self) -> (f64, f64) {
        (
            self.contact_stiffness * (self.diameter / self.largest),
            self.largest,
        )
    }

    pub fn new(scenario: &Scenario, sizes: &Sizes, drives: &[Arc<dyn Drive>]) -> Self {
        let &Scenario {
            dimensions,
            mass,
            noise,
            repulsion,
            ..
        } = scenario;
        let small = (scenario.types_with_cells().map(|p| &scenario.types[p]))
            .map(|kind| scenario.diameter_of(kind) / (1.0 + SPREAD.of(kind).unwrap_or(0.0)));
        let diameter = small.fold(sizes.largest, f64::min).max(sizes.smallest);
        let reach = scenario.reach_at(diameter);
        let adhesion = scenario
            .adhesion
            .iter()
            .flatten()
            .copied()
            .fold(0.0, f64::max);
        let (contact, bond) = (
            2.0 * repulsion / diameter,
            4.0 * adhesion / (reach - diameter),
        );
        let total =
            |of: &dyn Fn(&dyn Drive) -> f64| drives.iter().fold(0.0, |sum, it| sum + of(&**it));
        let own_speed =
            |p: usize| motility::gait(&scenario.types[p]).0 + total(&|it| it.top_speed(p));
        Self {
            dimensions,
            mean: sizes.mean(),
            largest: sizes.largest,
            diameter,
            reach,
            mass,
            noise,
            is_random: noise > 0.0 || scenario.has(&motility::BEHAVIOUR),
            has_drive: !drives.is_empty(),
            own_speed: scenario
                .types_with_cells()
                .map(own_speed)
                .fold(0.0, f64::max),
            finest: (drives.iter().map(|it| it.narrowest())).fold(diameter, f64::min),
            drive_stiffness: total(&|it| it.stiffness()),
            packed_stiffness: PACKED_MODES[dimensions - 2] * mass * contact.max(bond),
            contact_stiffness: mass * contact,
            bond_stiffness: mass * bond,
            calm_speed: equilibrium::calm_speed(scenario),
        }
    }
}
