//! Taxis: a cell with the sensitivity χ to a cue c gains the velocity χ ∇c, whatever its mass.

use std::sync::Arc;

use wide::f32x4;

use super::{Behaviour, Law, Rest, Restless};
use crate::{
    engine::{
        Drive, Point, distance_squared,
        lanes::{LANES, exp2},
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
pub fn drift(scenario: &Scenario, kind: &CellType) -> Point {
    (scenario.cues.iter()).fold([0.0; 2], |sum, cue| match cue.shape {
        CueShape::Ramp { gradient } => {
            [0, 1].map(|axis| sum[axis] + sensitivity(kind, &cue.name) * gradient[axis])
        }
        CueShape::Spot { .. } => sum,
    })
}

/// Forces between cells cannot stop the drift of the whole, unless the types' drifts cancel.
fn endless_drift(scenario: &Scenario, counts: &[usize]) -> Option<Restless> {
    let (mut drifter, mut net, mut gross) = (None, [0.0; 2], 0.0);
    for (p, kind) in scenario.types.iter().enumerate() {
        let [x, y] = drift(scenario, kind).map(|speed| counts[p] as f64 * speed);
        drifter = drifter.or(([x, y] != [0.0; 2]).then_some(p));
        (net, gross) = ([net[0] + x, net[1] + y], gross + x.abs() + y.abs());
    }
    let is_endless = scenario.dish.is_none() && net[0].abs() + net[1].abs() > 1e-9 * gross;
    drifter.zip(is_endless.then_some("no `dish` stops these cells on their ramp"))
}

#[derive(Clone, Debug)]
struct Taxis {
    /// What the ramps give each type, in µm/s.
    drifts: Vec<Point>,
    spots: Vec<Spot>,
    stiffness: f64,
    narrowest: f64,
}

#[derive(Clone, Debug)]
struct Spot {
    centre: Point,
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
                    centre,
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
        distance_squared(self.drifts[p], [0.0; 2]).sqrt() + spots.sum::<f64>()
    }

    fn add(&self, kinds: &[u8], positions: &[Point], velocities: &mut [Point]) {
        for (velocity, &kind) in velocities.iter_mut().zip(kinds) {
            let [x, y] = self.drifts[usize::from(kind)];
            *velocity = [velocity[0] + x, velocity[1] + y];
        }
        for spot in &self.spots {
            spot.add(kinds, positions, velocities);
        }
    }
}

impl Spot {
    /// Short passes over a batch of cells, so that none waits for its exponential.
    fn add(&self, kinds: &[u8], positions: &[Point], velocities: &mut [Point]) {
        const BATCH: usize = 64;
        /// The least power of two that counts. Beyond it, 12 widths away, the spot has no pull.
        const FAINTEST: f32 = -110.0;
        let offset = |[x, y]: Point| [self.centre[0] - x, self.centre[1] - y];
        let cells = positions.chunks(BATCH).zip(kinds.chunks(BATCH));
        for (velocities, (positions, kinds)) in velocities.chunks_mut(BATCH).zip(cells) {
            let mut values = [[0.0; LANES]; BATCH / LANES];
            for (power, &at) in values.as_flattened_mut().iter_mut().zip(positions) {
                let [dx, dy] = offset(at);
                *power = (self.decay * (dx * dx + dy * dy)) as f32;
            }
            for lanes in &mut values {
                let (power, least) = (f32x4::from(*lanes), f32x4::splat(FAINTEST));
                *lanes = (exp2(power.fast_max(least)) & power.simd_gt(least)).to_array();
            }
            let cells = positions.iter().zip(kinds).zip(values.as_flattened());
            for (velocity, ((&at, &kind), &value)) in velocities.iter_mut().zip(cells) {
                let ([dx, dy], pull) =
                    (offset(at), self.rates[usize::from(kind)] * f64::from(value));
                *velocity = [velocity[0] + pull * dx, velocity[1] + pull * dy];
            }
        }
    }
}
