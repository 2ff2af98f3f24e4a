//! Taxis: a cell with the sensitivity χ to a cue c gains the velocity χ ∇c, whatever its mass.

use std::sync::Arc;

use wide::f32x4;

use super::{Behaviour, Law, Rest, Restless};
use crate::{
    engine::{
        Drive, Motion, Xyz, along, difference, distance_squared, dot, in_either_width,
        lanes::{LANES, exp2},
        resized,
    },
    scenario::{CellType, CueShape, Limits, Parameter, Scenario, Slider, Unit},
};

pub const BEHAVIOUR: Behaviour = Behaviour {
    field: "taxis",
    control: "taxis",
    title: "Taxis",
    about: "How strongly a type is drawn up a cue. Below zero, it flees the cue",
    parameters: &[Parameter {
        path: "taxis",
        name: "taxis",
        captions: &["Pull"],
        symbol: "χ",
        about: "The sensitivity to the cue of this name, in µm²/s.",
        unit: Unit::new("µm²/s"),
        limits: Limits::Between(-1e6, 1e6),
        slider: Slider::linear(-5.0, 5.0, 0.05),
        ..Parameter::PLAIN
    }],
    is_by_cue: true,
    law: Law {
        acts: |_, kind| kind.behaviours.by_cue(&BEHAVIOUR).any(|it| it.1 != 0.0),
        is_in_deck: true,
        squeezes: Some("taxis"),
        rest: Rest::Unless(endless_drift),
        drive: Some(|scenario| Arc::new(Taxis::new(scenario))),
        ..Law::INERT
    },
};

/// That of a type to a cue, which is 0 if none is given.
pub fn sensitivity(kind: &CellType, cue: &str) -> f64 {
    let entry = kind.behaviours.by_cue(&BEHAVIOUR).find(|it| it.0 == cue);
    entry.map_or(0.0, |it| it.1)
}

pub fn set_sensitivity(kind: &mut CellType, cue: &str, sensitivity: f64) {
    (kind.set(&format!("taxis.{cue}"), sensitivity)).expect("any name will do for a cue");
}

/// The velocity that the ramps give a cell of this type, in µm/s.
pub fn drift(scenario: &Scenario, kind: &CellType) -> Xyz {
    (scenario.cues.iter()).fold([0.0; 3], |sum, cue| match cue.shape {
        CueShape::Ramp { gradient } => along(sum, gradient.array(), sensitivity(kind, &cue.name)),
        CueShape::Spot { .. } => sum,
    })
}

/// Forces between cells cannot stop the drift of the whole, unless the types' drifts cancel.
fn endless_drift(scenario: &Scenario, counts: &[usize]) -> Option<Restless> {
    let (mut drifter, mut net, mut gross) = (None, [0.0; 3], 0.0);
    let size = |vector: Xyz| vector.iter().map(|part| part.abs()).sum::<f64>();
    for (p, kind) in scenario.types.iter().enumerate() {
        let own = drift(scenario, kind).map(|speed| counts[p] as f64 * speed);
        drifter = drifter.or((own != [0.0; 3]).then_some(p));
        (net, gross) = (along(net, own, 1.0), gross + size(own));
    }
    let is_endless = scenario.dish.is_none() && size(net) > 1e-9 * gross;
    drifter.zip(is_endless.then_some("no `dish` stops these cells on their ramp"))
}

#[derive(Clone)]
struct Taxis {
    /// What the ramps give each type, in µm/s.
    drifts: Vec<Xyz>,
    spots: Vec<Spot>,
    stiffness: f64,
    narrowest: f64,
}

#[derive(Clone)]
struct Spot {
    centre: Xyz,
    width: f64,
    /// The cue is 2 to the power of this times the square of the distance.
    decay: f64,
    /// `χ / width²` for each type: the stiffness at the centre, which is the greatest.
    rates: Vec<f64>,
}

impl Taxis {
    fn new(scenario: &Scenario) -> Self {
        let types = &scenario.types;
        let mut taxis = Self {
            drifts: types.iter().map(|kind| drift(scenario, kind)).collect(),
            spots: Vec::new(),
            stiffness: 0.0,
            narrowest: f64::INFINITY,
        };
        for cue in &scenario.cues {
            let CueShape::Spot { centre, width } = cue.shape else {
                continue;
            };
            let square = width * width;
            let rates: Vec<_> = (types
                .iter()
                .map(|kind| sensitivity(kind, &cue.name) / square))
            .collect();
            let greatest =
                (scenario.types_with_cells().map(|p| rates[p].abs())).fold(0.0, f64::max);
            if greatest > 0.0 {
                taxis.stiffness += greatest;
                taxis.narrowest = taxis.narrowest.min(width);
                let decay = -0.5 * std::f64::consts::LOG2_E / square;
                taxis.spots.push(Spot {
                    centre: centre.array(),
                    width,
                    decay,
                    rates,
                });
            }
        }
        taxis
    }
}

impl Drive for Taxis {
    fn stiffness(&self) -> f64 {
        self.stiffness
    }

    fn narrowest(&self) -> f64 {
        self.narrowest
    }

    fn top_speed(&self, p: usize) -> f64 {
        // A spot is steepest one width from its centre, where it has fallen to this share.
        const STEEPEST: f64 = 0.607;
        let spots = (self.spots.iter()).map(|spot| STEEPEST * spot.width * spot.rates[p].abs());
        dot(self.drifts[p], self.drifts[p]).sqrt() + spots.sum::<f64>()
    }

    fn add(&self, kinds: &[u8], motion: Motion) {
        in_either_width!(motion, |positions, velocities| {
            for (velocity, &kind) in velocities.iter_mut().zip(kinds) {
                *velocity = along(*velocity, resized(self.drifts[usize::from(kind)]), 1.0);
            }
            for spot in &self.spots {
                spot.add(kinds, positions, velocities);
            }
        });
    }
}

impl Spot {
    /// Short passes over a batch of cells, so that none waits for its exponential.
    fn add<const W: usize>(
        &self,
        kinds: &[u8],
        positions: &[[f64; W]],
        velocities: &mut [[f64; W]],
    ) {
        const BATCH: usize = 64;
        /// The least power of two that counts. Beyond it, 12 widths away, the spot has no pull.
        const FAINTEST: f32 = -110.0;
        let centre = resized(self.centre);
        let cells = positions.chunks(BATCH).zip(kinds.chunks(BATCH));
        for (velocities, (positions, kinds)) in velocities.chunks_mut(BATCH).zip(cells) {
            let mut values = [[0.0; LANES]; BATCH / LANES];
            for (power, &at) in values.as_flattened_mut().iter_mut().zip(positions) {
                *power = (self.decay * distance_squared(centre, at)) as f32;
            }
            for lanes in &mut values {
                let (power, least) = (f32x4::from(*lanes), f32x4::splat(FAINTEST));
                *lanes = (exp2(power.fast_max(least)) & power.simd_gt(least)).to_array();
            }
            let cells = positions.iter().zip(kinds).zip(values.as_flattened());
            for (velocity, ((&at, &kind), &value)) in velocities.iter_mut().zip(cells) {
                let pull = self.rates[usize::from(kind)] * f64::from(value);
                *velocity = along(*velocity, difference(centre, at), pull);
            }
        }
    }
}
