//! Persistent motility: a cell crawls at a fixed speed, along a heading that diffuses on a circle or a sphere, so
//! that ⟨e(t)·e(0)⟩ = exp(−t/persistence).

use std::f32::consts::{LOG2_E, TAU};

use wide::f32x4;

use super::{Behaviour, Law, Rest};
use crate::{
    engine::{
        Draws, Keys, Purpose, SPACE, World, each,
        lanes::{Constants, LANES, cos_sin, exp2, interleaved, log2, nearest_whole},
    },
    scenario::{CellType, Limits, Parameter, Slider, Unit, limits},
};

/// The integrator for noise runs it, as a [`Crawl`].
pub const BEHAVIOUR: Behaviour = Behaviour {
    field: "motility",
    control: "motility",
    title: "Crawling",
    about: "A cell crawls along a heading that wanders",
    parameters: &[SPEED, PERSISTENCE],
    is_by_cue: false,
    law: Law {
        acts: |_, kind| SPEED.of(kind) > Some(0.0),
        is_random: true,
        rest: Rest::Never("these cells crawl"),
        equip,
        ..Law::INERT
    },
};

const SPEED: Parameter = Parameter {
    path: "motility.speed",
    name: "crawling speed",
    captions: &["Speed"],
    symbol: "v",
    about: "In µm/s.",
    unit: Unit::converted("µm/min", 1.0 / 60.0, "µm/s"),
    limits: Limits::Between(0.0, 1e3),
    slider: Slider::linear(0.0, 3.0, 0.02),
    first: 0.005,
    option: None,
};
const PERSISTENCE: Parameter = Parameter {
    path: "motility.persistence",
    name: "persistence",
    captions: &["Persistence"],
    symbol: "τ",
    about: "The seconds in which a cell forgets its heading.",
    unit: Unit::converted("min", 60.0, "seconds"),
    limits: Limits::Between(1.0, limits::TIME),
    slider: Slider::logarithmic(1.0, 1000.0),
    first: 900.0,
    option: None,
};

/// Headings turn at least this often in the shortest persistence time. Holding them in between adds
/// 0.1% to the mean square displacement after that time, and less later.
const TURNS: f64 = 16.0;

/// When the headings last turned, and how often they have. This outlives a change, as the cells do.
#[derive(Clone, Copy, Debug)]
pub struct Turning {
    pub at: f64,
    pub count: u64,
}

/// The headings after one turn, in the precision in which they are turned.
#[derive(Clone, Debug)]
struct Headings {
    /// For four cells: their angles in a plane, and in space the x, y and z of their directions.
    lanes: Vec<f32x4>,
    turning: Turning,
}

/// The speed and the persistence of a type. Without motility it stands still, and never turns.
pub fn gait(kind: &CellType) -> (f64, f64) {
    (SPEED.of(kind).zip(PERSISTENCE.of(kind))).unwrap_or((0.0, f64::INFINITY))
}

/// Gives a random heading to each cell that needs one and has none.
fn equip(world: &mut World) {
    let (cells, draws) = (&mut world.cells, world.noise.draws);
    let crawls = world.parameters.by_type(&SPEED).iter().any(Option::is_some);
    let drawn = |id: u32| {
        let mut random = draws.for_cell(Purpose::FIRST_HEADING, 0, id);
        [
            f64::from(TAU * (random.uniform() as f32 - 0.5)),
            libm::asin(2.0 * random.uniform() - 1.0),
        ]
    };
    for (k, angles) in [&mut cells.headings, &mut cells.elevations]
        .into_iter()
        .enumerate()
    {
        if crawls && k + 1 < world.parameters.dimensions {
            angles.extend(cells.ids[angles.len()..].iter().map(|&id| drawn(id)[k]));
        } else {
            angles.clear();
        }
    }
}

/// The crawling of the cells between two changes. Its lists are in their order, four cells to an entry.
#[derive(Clone, Debug)]
pub struct Crawl<const W: usize> {
    headings: Headings,
    /// As they were before the last turn.
    earlier: Headings,
    keys: Vec<Keys>,
    speeds: Vec<f32x4>,
    /// How far each heading spreads in one second, in whole turns. In space it is 1/persistence.
    rates: Vec<f32x4>,
    /// Those of the last turn, in a plane.
    normals: Vec<[f32x4; 2]>,
    velocities: Vec<[[f32; W]; LANES]>,
    /// The longest time between two turns.
    pub interval: f64,
}

/// Four at a time, with the last group filled up.
fn in_lanes<T: Copy + Default>(values: &[T]) -> impl Iterator<Item = [T; LANES]> {
    (values.chunks(LANES)).map(|some| each(|lane| some.get(lane).copied().unwrap_or_default()))
}

fn by_type(values: &[f32], kinds: [u8; LANES]) -> f32x4 {
    each::<_, LANES>(|lane| values[usize::from(kinds[lane])]).into()
}

impl<const W: usize> Crawl<W> {
    /// There is none if no cell crawls.
    pub fn new(world: &World) -> Option<Self> {
        let (scenario, cells) = (&world.parameters, &world.cells);
        if !scenario.has(&BEHAVIOUR) {
            return None;
        }
        let (speeds, persistences): (Vec<_>, Vec<_>) = (scenario.types.iter().map(gait))
            .map(|(speed, persistence)| (speed as f32, persistence))
            .unzip();
        let of_crawlers = (scenario.types_with_cells())
            .filter_map(|p| (speeds[p] > 0.0).then_some(persistences[p]));
        let rate = |persistence: &f64| match W {
            SPACE => persistence.recip() as f32,
            _ => (2.0 / persistence).sqrt() as f32 / TAU,
        };
        let rates: Vec<_> = persistences.iter().map(rate).collect();
        let mut keys = Vec::new();
        (world.noise.draws).write_keys(cells.ids.iter().copied(), &mut keys);
        let narrowed = |lanes: [f64; LANES]| f32x4::from(lanes.map(|it| it as f32));
        let lanes = if W == SPACE {
            let directions = in_lanes(&cells.headings)
                .zip(in_lanes(&cells.elevations))
                .flat_map(|(headings, elevations)| {
                    let own = each::<_, LANES>(|lane| direction(headings[lane], elevations[lane]));
                    [0, 1, 2].map(|axis| narrowed(own.map(|it| it[axis])))
                });
            directions.collect()
        } else {
            in_lanes(&cells.headings).map(narrowed).collect()
        };
        let headings = Headings {
            lanes,
            turning: world.turning,
        };
        Some(Self {
            earlier: headings.clone(),
            headings,
            keys,
            speeds: in_lanes(&cells.kinds)
                .map(|kinds| by_type(&speeds, kinds))
                .collect(),
            velocities: Vec::new(),
            normals: Vec::new(),
            interval: of_crawlers.fold(f64::INFINITY, f64::min) / TURNS,
            rates: in_lanes(&cells.kinds)
                .map(|kinds| by_type(&rates, kinds))
                .collect(),
        })
    }

    /// Gives the `world` the headings of the last turn.
    pub fn write_to(&self, world: &mut World) {
        // Those of a world that has not turned since stay as they are, to their last bit.
        if std::mem::replace(&mut world.turning, self.headings.turning).count == world.turning.count
        {
            return;
        }
        let (cells, lanes) = (&mut world.cells, &self.headings.lanes);
        for (cell, heading) in cells.headings.iter_mut().enumerate() {
            let own = |entry: usize| f64::from(lanes[entry].as_array()[cell % LANES]);
            if W == SPACE {
                let [x, y, z] = each(|axis| own(3 * (cell / LANES) + axis));
                (*heading, cells.elevations[cell]) =
                    (libm::atan2(y, x), libm::asin(z.clamp(-1.0, 1.0)));
            } else {
                *heading = own(cell / LANES);
            }
        }
    }

    /// One for each cell, once they have turned.
    pub fn velocities(&self) -> &[[f32; W]] {
        self.velocities.as_flattened()
    }

    /// Whether the headings must turn before a step that ends at this `time`.
    pub fn is_due(&self, time: f64) -> bool {
        self.velocities.is_empty() || time - self.headings.turning.at > self.interval
    }

    /// Turns the headings by as much as they have diffused up to this `time`.
    #[inline(never)]
    pub fn turn(&mut self, draws: Draws, time: f64) {
        std::mem::swap(&mut self.headings, &mut self.earlier);
        let (from, to) = (&self.earlier, &mut self.headings);
        (to.turning.at, to.turning.count) = (time, from.turning.count + 1);
        let (seconds, occasion) = (
            (time - from.turning.at).max(0.0),
            draws.occasion(Purpose::TURN, to.turning.count),
        );
        let span = f32x4::splat(if W == SPACE { seconds } else { seconds.sqrt() } as f32);

        if W != SPACE {
            self.normals.resize(self.keys.len(), [f32x4::ZERO; 2]);
            occasion.fill(&self.keys, &mut self.normals);
        }
        to.lanes.clone_from(&from.lanes);
        self.velocities.resize(self.keys.len(), [[0.0; W]; LANES]);
        let cells = self.keys.iter().zip(&self.rates).zip(&self.speeds);
        let headings = to.lanes.chunks_exact_mut(if W == SPACE { 3 } else { 1 });
        for (group, ((velocities, heading), ((&keys, &rates), &speeds))) in self
            .velocities
            .iter_mut()
            .zip(headings)
            .zip(cells)
            .enumerate()
        {
            let spread = span * rates;
            let direction = if W == SPACE {
                let direction = turned(
                    each(|axis| heading[axis]),
                    spread,
                    occasion.uniform_and_turns(keys),
                );
                heading.copy_from_slice(&direction);
                direction
            } else {
                let turns = heading[0] * (1.0 / TAU) + spread * self.normals[group][0];
                let turns = turns - nearest_whole(turns);
                heading[0] = turns * TAU;
                let [x, y] = cos_sin(turns, occasion.constants);
                [x, y, f32x4::ZERO]
            };
            *velocities = interleaved(each(|axis| direction[axis] * speeds));
        }
    }

    /// Takes back the headings of the last turn, when the step that it was for has failed.
    pub fn take_back(&mut self) {
        std::mem::swap(&mut self.headings, &mut self.earlier);
    }
}

/// The unit vector of a heading in space.
pub fn direction(heading: f64, elevation: f64) -> [f64; 3] {
    let ((y, x), (z, level)) = (libm::sincos(heading), libm::sincos(elevation));
    [level * x, level * y, z]
}

/// Unit vectors after a turn by an angle θ towards a random side, with cos θ = 2 `uniform`ᵃ − 1.
///
/// With a = tanh(`spread`/2), the mean of that is exp(−`spread`) exactly. It is a diffusion's step for a short time,
/// and any direction alike for a long one.
#[inline(always)]
fn turned([x, y, z]: [f32x4; 3], spread: f32x4, [uniform, turns]: [f32x4; 2]) -> [f32x4; 3] {
    let decay = exp2((spread * -LOG2_E).fast_max(f32x4::splat(-100.0)));
    let series = spread * (0.5 - spread * spread * (1.0 / 24.0));
    let tanh = spread
        .simd_lt(f32x4::splat(0.1))
        .select(series, (1.0 - decay) / (1.0 + decay));
    let power = exp2(tanh * log2(uniform, Constants::PLAIN)).fast_min(f32x4::ONE);
    let (cos, sin) = (power * 2.0 - 1.0, (power * (1.0 - power)).sqrt() * 2.0);
    let side = cos_sin(turns, Constants::PLAIN);
    // The turn is made about the nearer pole, and then reflected in the plane that takes that pole to the vector.
    let pole = z.simd_lt(f32x4::ZERO).select(-f32x4::ONE, f32x4::ONE);
    let (normal, at_pole) = ([x, y, z + pole], [sin * side[0], sin * side[1], cos * pole]);
    let dot = |a: [f32x4; 3], b: [f32x4; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    let share = dot(normal, at_pole) / (z.abs() + 1.0);
    let new = each(|axis| share * normal[axis] - at_pole[axis]);
    let length = dot(new, new).sqrt();
    each(|axis| new[axis] / length)
}
