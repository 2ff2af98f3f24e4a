//! The lengths and rates of a scenario by which steps are chosen.

use crate::{engine::equilibrium, model::Scenario};

#[derive(Clone, Copy, Debug)]
pub struct Scales {
    pub diameter: f64,
    pub reach: f64,
    pub mass: f64,
    pub noise: f64,
    /// The stiffness of a packed lattice, in 1/s, which free cells have once they meet.
    pub packed_stiffness: f64,
    /// That of one contact, and at most that of one bond of adhesion.
    pub contact_stiffness: f64,
    pub bond_stiffness: f64,
    /// The root mean square speed under which cells may be at equilibrium.
    pub calm_speed: f64,
}

impl Scales {
    pub fn new(scenario: &Scenario) -> Self {
        let &Scenario {
            diameter,
            reach,
            mass,
            noise,
            repulsion,
            ..
        } = scenario;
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
        Self {
            diameter,
            reach,
            mass,
            noise,
            packed_stiffness: 6.0 * mass * contact.max(bond),
            contact_stiffness: mass * contact,
            bond_stiffness: mass * bond,
            calm_speed: equilibrium::calm_speed(scenario),
        }
    }
}
