//! The adhesion matrix, laid out so that the force loop reads four lanes of it at once.

use wide::f32x4;

use super::neighbours::LANES;
use crate::scenario::Scenario;

/// `4 Fa / (da - dr)²`, with lengths in grains, for every mix of types that a cluster can hold.
#[derive(Clone)]
pub struct Adhesion {
    /// A mix is found by the types in its lanes, as digits to the base `types`, the lowest first.
    pub mixes: Vec<Mix>,
    pub types: usize,
    pub symmetric: bool,
}

/// The adhesion between each lane of a cluster and a partner, by the partner's type.
#[derive(Clone, Default)]
pub struct Mix {
    pub drawn: [f32x4; 8],
    /// The other way round.
    pub draws: [f32x4; 8],
}

impl Adhesion {
    pub fn new(scenario: &Scenario, grains_per_unit: f64) -> Self {
        let types = scenario.types.len();
        let width = (scenario.reach - scenario.diameter) * grains_per_unit;
        let entry = |p: usize, q: usize| (4.0 * scenario.adhesion[p][q] / (width * width)) as f32;
        let mix = |digits: usize| {
            let kinds: [usize; LANES] =
                std::array::from_fn(|lane| digits / types.pow(lane as u32) % types);
            let mut mix = Mix::default();
            for q in 0..types {
                mix.drawn[q] = kinds.map(|p| entry(p, q)).into();
                mix.draws[q] = kinds.map(|p| entry(q, p)).into();
            }
            mix
        };
        Self {
            mixes: (0..types.pow(LANES as u32)).map(mix).collect(),
            types,
            symmetric: scenario.is_symmetric(),
        }
    }
}
