//! Division: a cell that has run through its cycle becomes two, unless it is crowded and waits.

use std::f64::consts::LN_2;

use super::{Behaviour, Law, Rest, spread};
use crate::{
    engine::{Fates, Purpose, Random, World, along, dot},
    scenario::{CellType, Limits, Parameter, Population, Scenario, Slider, Unit, limits},
};

pub const BEHAVIOUR: Behaviour = Behaviour {
    field: "division",
    control: "division",
    title: "Division",
    about: "A cell divides once in each cycle",
    parameters: &[CYCLE, MAX_CONTACTS],
    is_by_cue: false,
    law: Law {
        is_random: true,
        squeezes: Some("growth"),
        rest: Rest::Never("these cells divide"),
        equip,
        pace: Some(&CYCLE),
        gives_birth: true,
        growth,
        age,
        judge,
        end_tick,
        ..Law::INERT
    },
};

const CYCLE: Parameter = Parameter {
    path: "division.cycle",
    name: "the cell cycle",
    captions: &["Cell cycle"],
    about: "The mean seconds from birth to division.",
    unit: Unit::HOURS,
    limits: Limits::Between(1.0, limits::TIME),
    slider: Slider::logarithmic(2.0, 200.0),
    first: 20.0 * 3600.0,
    ..Parameter::PLAIN
};
pub const MAX_CONTACTS: Parameter = Parameter {
    path: "division.max_contacts",
    name: "the contact limit",
    captions: &["Contact limit"],
    about: "A cell with more contacts than this waits. A wall that it touches counts as two, or as three in space.",
    limits: Limits::Between(0.0, 100.0),
    slider: Slider::linear(0.0, 14.0, 1.0),
    first: 4.0,
    option: Some("Crowded cells wait"),
    ..Parameter::PLAIN
};

/// The standard deviation of a cycle, as a share of the mean. None is off by more than three.
const SPREAD: f64 = 0.1;
/// How far apart two daughters start, in diameters. Their nuclei are just clear of each other.
const SEPARATION: f64 = 0.55;
/// Daughters keep the age that their mother gained while she waited for the tick, but not more than
/// this, which is more than a tick can bring.
const MOST_HEAD_START: f64 = 0.02;

/// A cell's own cycle over the mean of its type.
fn own_cycle(random: &mut Random) -> f64 {
    1.0 + SPREAD * random.normal_pair()[0].clamp(-3.0, 3.0)
}

fn growth(kind: &CellType) -> Option<f64> {
    let cycle = CYCLE.of(kind).filter(|_| MAX_CONTACTS.of(kind).is_none());
    cycle.map(|cycle| LN_2 / cycle)
}

/// Gives an age and a cycle to each cell that needs them and has none. The ages are those of a population
/// in steady growth, where the newborn are twice as common as those about to divide.
fn equip(world: &mut World) {
    let (ages, cycles) = (&mut world.cells.ages, &mut world.cells.cycles);
    if (world.parameters.by_type(&CYCLE).iter()).all(Option::is_none) {
        ages.clear();
        return cycles.clear();
    }
    let known = ages.len().min(cycles.len());
    for (cell, &id) in world.cells.ids.iter().enumerate().skip(known) {
        let mut random = world.noise.draws.for_cell(Purpose::FIRST_CYCLE, 0, id);
        let age = -libm::log(1.0 - random.uniform() / 2.0) / LN_2;
        ages.extend((cell == ages.len()).then_some(age));
        cycles.extend((cell == cycles.len()).then(|| own_cycle(&mut random)));
    }
}

fn age(cells: &mut Population, scenario: &Scenario, seconds: f64) {
    let means = scenario.by_type(&CYCLE);
    for ((age, own), &kind) in (cells.ages.iter_mut().zip(&cells.cycles)).zip(&cells.kinds) {
        // No older than a saved state may be.
        *age =
            (*age + means[usize::from(kind)].map_or(0.0, |mean| seconds / (mean * own))).min(2.0);
    }
}

/// Sorts the cells that are due to divide into those that can, and those that must wait.
fn judge(world: &World, fates: &mut Fates) {
    let [means, limits] = [&CYCLE, &MAX_CONTACTS].map(|it| world.parameters.by_type(it));
    let mut contacts = None;
    for (cell, (&age, &kind)) in world.cells.ages.iter().zip(&world.cells.kinds).enumerate() {
        let mut count = || f64::from(contacts.get_or_insert_with(|| world.contacts())[cell]);
        if age < 1.0 || means[usize::from(kind)].is_none() {
            continue;
        } else if limits[usize::from(kind)].is_some_and(|most| count() > most) {
            fates.waiting.push(cell);
        } else {
            fates.mothers.push(cell);
        }
    }
}

fn end_tick(world: &mut World, fates: &Fates) {
    (fates.waiting.iter()).for_each(|&cell| world.cells.ages[cell] = 1.0);
    fates.mothers.iter().for_each(|&cell| divide(world, cell));
}

/// One daughter keeps the place in the lists and the id of her `mother`. The other comes last.
fn divide(world: &mut World, mother: usize) {
    let (id, at, kind) = (
        world.cells.ids[mother],
        world.cells.point(mother),
        world.cells.kinds[mother],
    );
    let mut random = (world.noise.draws).for_cell(Purpose::DIVISION, world.turnover.ticks, id);
    let direction = random.in_ball(world.parameters.dimensions);

    let (ages, cycles) = (&mut world.cells.ages, &mut world.cells.cycles);
    ages[mother] = (ages[mother] - 1.0).min(MOST_HEAD_START);
    ages.push(ages[mother]);
    cycles[mother] = own_cycle(&mut random);
    cycles.push(own_cycle(&mut random));

    let scores = [(); 2].map(|()| spread::score(&mut random));
    if let Some(own) = world.cells.size_scores.get_mut(mother) {
        *own = scores[0];
        world.cells.size_scores.push(scores[1]);
    }
    let diameter = world.parameters.sizes_by(&[kind; 2], &scores).between(0, 1);
    let scale = SEPARATION * diameter / dot(direction, direction).sqrt();
    let shares = if world.held == Some(id) {
        [0.0, 1.0]
    } else {
        [-0.5, 0.5]
    };
    let [first, second] = shares.map(|share| world.confined(along(at, direction, share * scale)));
    world.cells.set_point(mother, first);
    world.push_cell(second, kind, Some(id));
}
