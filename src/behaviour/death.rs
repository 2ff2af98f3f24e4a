//! Death, at the constant hazard 1/lifetime. A cell that dies is gone at once.

use super::{Behaviour, Law, Rest};
use crate::{
    engine::{Fates, Purpose, World},
    scenario::{Limits, Parameter, Population, Scenario, Slider, Unit, limits},
};

pub const BEHAVIOUR: Behaviour = Behaviour {
    field: "lifetime",
    control: "death",
    title: "Death",
    about: "A cell dies at random, whatever its age",
    parameters: &[LIFETIME],
    is_by_cue: false,
    law: Law {
        is_random: true,
        rest: Rest::Gone,
        pace: Some(&LIFETIME),
        growth: |kind| LIFETIME.of(kind).map(|mean| -mean.recip()),
        age,
        judge,
        end_tick: |world, _| world.cells.hazards.clear(),
        ..Law::INERT
    },
};

const LIFETIME: Parameter = Parameter {
    path: "lifetime",
    name: "the lifetime",
    captions: &["Mean lifetime"],
    about: "The mean seconds that a cell has left to live, whatever its age.",
    unit: Unit::HOURS,
    limits: Limits::Between(1.0, limits::TIME),
    slider: Slider::logarithmic(1.0, 1000.0),
    first: 100.0 * 3600.0,
    ..Parameter::PLAIN
};

fn age(cells: &mut Population, scenario: &Scenario, seconds: f64) {
    if scenario.has(&BEHAVIOUR) || !cells.hazards.is_empty() {
        cells.hazards.resize(cells.count(), 0.0);
    }
    let lifetimes = scenario.by_type(&LIFETIME);
    for (hazard, &kind) in cells.hazards.iter_mut().zip(&cells.kinds) {
        *hazard += lifetimes[usize::from(kind)].map_or(0.0, |mean| seconds / mean);
    }
}

fn judge(world: &World, fates: &mut Fates) {
    for (cell, &hazard) in world.cells.hazards.iter().enumerate() {
        fates.dead[cell] |= world.strikes(Purpose::DEATH, cell, hazard);
    }
}
