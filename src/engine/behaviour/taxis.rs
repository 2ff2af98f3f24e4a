//! Taxis: a cell with the sensitivity χ to a cue c gains the velocity χ ∇c, whatever its mass.

use crate::{
    engine::Point,
    model::{CueShape, Scenario},
};

#[derive(Clone, Debug)]
pub struct Taxis {
    /// What the ramps give each type, in µm/s.
    drifts: Vec<Point>,
    spots: Vec<Spot>,
    /// A bound on how fast the spots draw two nearby cells together, in 1/s.
    pub stiffness: f64,
    /// The width of the narrowest spot, in µm.
    pub narrowest: f64,
}

#[derive(Clone, Debug)]
struct Spot {
    centre: Point,
    /// `−1 / (2 width²)`.
    decay: f64,
    /// `χ / width²` for each type: the stiffness at the centre, which is the greatest.
    rates: Vec<f64>,
}

impl Taxis {
    /// There is none if no cell answers a cue.
    pub fn new(scenario: &Scenario) -> Option<Self> {
        let types = &scenario.types;
        let mut taxis = scenario.has_taxis().then(|| Self {
            drifts: types.iter().map(|kind| scenario.drift(kind)).collect(),
            spots: Vec::new(),
            stiffness: 0.0,
            narrowest: f64::INFINITY,
        })?;
        for cue in &scenario.cues {
            let CueShape::Spot { centre, width } = cue.shape else {
                continue;
            };
            let square = width * width;
            let rates: Vec<_> =
                (types.iter().map(|kind| kind.taxis.to(&cue.name) / square)).collect();
            let greatest =
                (scenario.types_with_cells().map(|p| rates[p].abs())).fold(0.0, f64::max);
            if greatest > 0.0 {
                taxis.stiffness += greatest;
                taxis.narrowest = taxis.narrowest.min(width);
                let decay = -0.5 / square;
                taxis.spots.push(Spot {
                    centre,
                    decay,
                    rates,
                });
            }
        }
        Some(taxis)
    }

    pub fn add(&self, kinds: &[u8], positions: &[Point], velocities: &mut [Point]) {
        for ((velocity, &[x, y]), &kind) in velocities.iter_mut().zip(positions).zip(kinds) {
            let mut own = self.drifts[usize::from(kind)];
            for spot in &self.spots {
                let rate = spot.rates[usize::from(kind)];
                if rate != 0.0 {
                    let [dx, dy] = [spot.centre[0] - x, spot.centre[1] - y];
                    let pull = rate * libm::exp(spot.decay * (dx * dx + dy * dy));
                    own = [own[0] + pull * dx, own[1] + pull * dy];
                }
            }
            *velocity = [velocity[0] + own[0], velocity[1] + own[1]];
        }
    }
}
