//! Death under crowding: a hazard of 1/lifetime that applies while a cell has more contacts than a limit.

use super::{Behaviour, Law};
use crate::{
    engine::{Fates, Purpose, World},
    scenario::{Limits, Parameter, Slider, Unit, limits},
};

pub const BEHAVIOUR: Behaviour = Behaviour {
    field: "crowding",
    control: "crowding",
    title: "Crowding",
    about: "A cell dies at random while it has too many contacts",
    parameters: &[MAX_CONTACTS, LIFETIME],
    is_by_cue: false,
    law: Law {
        is_random: true,
        pace: Some(&LIFETIME),
        growth: |_| None,
        judge,
        is_idle: |world| rates(world).iter().all(|&rate| rate == 0.0),
        ..Law::INERT
    },
};

pub const MAX_CONTACTS: Parameter = Parameter {
    path: "crowding.max_contacts",
    name: "the safe contacts",
    captions: &["Safe contacts"],
    about: "A cell with more contacts than this is crowded. A wall that it touches counts as two, or as three in space.",
    limits: Limits::Between(0.0, 100.0),
    slider: Slider::linear(0.0, 14.0, 1.0),
    first: 5.0,
    ..Parameter::PLAIN
};
const LIFETIME: Parameter = Parameter {
    path: "crowding.lifetime",
    name: "the crowded lifetime",
    captions: &["Crowded lifetime"],
    about: "The mean seconds that a cell has left to live, for as long as it is crowded.",
    unit: Unit::HOURS,
    limits: Limits::Between(1.0, limits::TIME),
    slider: Slider::logarithmic(1.0, 1000.0),
    first: 20.0 * 3600.0,
    ..Parameter::PLAIN
};

/// The hazard of each cell as it lies now, in 1/s.
fn rates(world: &World) -> Vec<f64> {
    let [limits, lifetimes] = [&MAX_CONTACTS, &LIFETIME].map(|it| world.parameters.by_type(it));
    let rate = |(contacts, &kind): (u32, &u8)| {
        let own = limits[usize::from(kind)].zip(lifetimes[usize::from(kind)]);
        own.filter(|&(most, _)| f64::from(contacts) > most)
            .map_or(0.0, |(_, mean)| mean.recip())
    };
    world
        .contacts()
        .into_iter()
        .zip(&world.cells.kinds)
        .map(rate)
        .collect()
}

/// The contacts on a tick stand for all the time since the last. So no cell has anything to remember, and a
/// state that is saved between two ticks loses the same cells as its run.
fn judge(world: &World, fates: &mut Fates) {
    if !world.parameters.has(&BEHAVIOUR) {
        return;
    }
    let purpose = Purpose::named(BEHAVIOUR.field);
    for (cell, rate) in rates(world).into_iter().enumerate() {
        fates.dead[cell] |= world.strikes(purpose, cell, rate * world.turnover.interval);
    }
}
