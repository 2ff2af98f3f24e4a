//! The lengths and rates of a scenario by which steps are chosen.

use crate::{
    engine::{behaviour::Taxis, equilibrium},
    scenario::Scenario,
};

/// A cell of a packed lattice has so many neighbours.
const PACKED_NEIGHBOURS: f64 = 6.0;

#[derive(Clone, Copy, Debug)]
pub struct Scales {
    pub diameter: f64,
    pub reach: f64,
    pub mass: f64,
    pub noise: f64,
    /// Whether there is noise, or any cell crawls.
    pub is_random: bool,
    /// Whether any cell answers a cue.
    pub has_taxis: bool,
    /// A bound on the speed that crawling and taxis give a cell.
    pub own_speed: f64,
    /// The diameter, or the width of a narrower spot.
    pub finest: f64,
    /// The stiffness of a packed lattice, in 1/s, which free cells have once they meet.
    pub packed_stiffness: f64,
    /// That of one contact, and at most that of one bond of adhesion.
    pub contact_stiffness: f64,
    pub bond_stiffness: f64,
    /// At most that of all spots together.
    pub taxis_stiffness: f64,
    /// The root mean square speed under which cells may be at equilibrium.
    pub calm_speed: f64,
}

impl Scales {
    pub fn new(scenario: &Scenario, taxis: Option<&Taxis>) -> Self {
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
        let own_speed = |p: usize| {
            let crawling = scenario.types[p]
                .motility
                .map_or(0.0, |motility| motility.speed);
            crawling + taxis.map_or(0.0, |taxis| taxis.top_speed(p))
        };
        Self {
            diameter,
            reach,
            mass,
            noise,
            is_random: noise > 0.0 || scenario.crawls(),
            has_taxis: taxis.is_some(),
            own_speed: scenario
                .types_with_cells()
                .map(own_speed)
                .fold(0.0, f64::max),
            finest: taxis.map_or(diameter, |taxis| diameter.min(taxis.narrowest)),
            taxis_stiffness: taxis.map_or(0.0, |taxis| taxis.stiffness),
            packed_stiffness: PACKED_NEIGHBOURS * mass * contact.max(bond),
            contact_stiffness: mass * contact,
            bond_stiffness: mass * bond,
            calm_speed: equilibrium::calm_speed(scenario),
        }
    }
}
