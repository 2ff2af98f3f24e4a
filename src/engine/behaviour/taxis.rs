//! Taxis: a cell with the sensitivity χ to a cue c gains the velocity χ ∇c, whatever its mass.

use wide::f32x4;

use crate::{
    engine::{
        Point, distance_squared,
        lanes::{LANES, exp2},
    },
    scenario::{CueShape, Scenario},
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
    width: f64,
    /// The cue is 2 to the power of this times the square of the distance.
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
                let decay = -0.5 * std::f64::consts::LOG2_E / square;
                taxis.spots.push(Spot {
                    centre,
                    width,
                    decay,
                    rates,
                });
            }
        }
        Some(taxis)
    }

    /// A bound on the speed that it gives a cell of type `p`, in µm/s.
    pub fn top_speed(&self, p: usize) -> f64 {
        // A spot is steepest one width from its centre, where it has fallen to this share.
        const STEEPEST: f64 = 0.607;
        let spots = (self.spots.iter()).map(|spot| STEEPEST * spot.width * spot.rates[p].abs());
        distance_squared(self.drifts[p], [0.0; 2]).sqrt() + spots.sum::<f64>()
    }

    pub fn add(&self, kinds: &[u8], positions: &[Point], velocities: &mut [Point]) {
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
