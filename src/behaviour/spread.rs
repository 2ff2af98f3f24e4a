//! The spread of size within a type: each cell's diameter is log-normal about the mean of its type.
//!
//! A cell keeps a *score*, in standard deviations, and not its diameter. So it keeps its rank when an event sets
//! the mean or the spread.

use super::{Behaviour, Law};
use crate::{
    engine::{Draws, Purpose, Random, World},
    scenario::{CellType, Limits, Parameter, Scenario, Slider, Unit},
};

pub const BEHAVIOUR: Behaviour = Behaviour {
    field: "diameter_spread",
    control: "spread",
    title: "Spread in size",
    about: "The cells of a type differ in size",
    parameters: &[SPREAD],
    is_by_cue: false,
    law: Law {
        acts: |_, kind| Spread::of(kind).is_some(),
        equip,
        ..Law::INERT
    },
};

pub const SPREAD: Parameter = Parameter {
    path: "diameter_spread",
    name: "the spread in size",
    captions: &["Spread"],
    about: "The standard deviation of its cells' diameters, over their mean.",
    unit: Unit::converted("%", 0.01, ""),
    limits: Limits::Between(0.0, 0.5),
    slider: Slider::linear(0.0, 50.0, 1.0),
    first: 0.15,
    ..Parameter::PLAIN
};

/// No score is greater than this, either way.
pub const MOST_SCORE: f64 = 3.0;

/// The standard deviation of the logarithm of a diameter.
#[derive(Clone, Copy)]
pub struct Spread(f64);

impl Spread {
    pub fn of(kind: &CellType) -> Option<Self> {
        let spread = SPREAD.of(kind).filter(|&spread| spread > 0.0)?;
        Some(Self(libm::log(1.0 + spread * spread).sqrt()))
    }

    /// A cell's diameter over the mean.
    pub fn factor(self, score: f64) -> f64 {
        libm::exp(self.0 * (score - self.0 / 2.0))
    }

    /// The same for a cell of the mean volume, in so many `dimensions`.
    pub fn bulk(self, dimensions: usize) -> f64 {
        self.factor(self.0 * dimensions as f64 / 2.0)
    }
}

/// Whether the cells have scores.
pub fn is_scored(scenario: &Scenario) -> bool {
    scenario.types.iter().any(|kind| SPREAD.of(kind).is_some())
}

pub fn score(random: &mut Random) -> f64 {
    random.normal_pair()[0].clamp(-MOST_SCORE, MOST_SCORE)
}

/// The score of the cell of this `number` on one `occasion`. On the first, which is 0, its number is its id.
pub fn drawn_score(draws: Draws, occasion: u64, number: u32) -> f64 {
    score(&mut draws.for_cell(Purpose::named(BEHAVIOUR.field), occasion, number))
}

fn equip(world: &mut World) {
    let (scores, draws) = (&mut world.cells.size_scores, world.noise.draws);
    if !is_scored(&world.parameters) {
        return scores.clear();
    }
    scores.extend((world.cells.ids[scores.len()..].iter()).map(|&id| drawn_score(draws, 0, id)));
}
