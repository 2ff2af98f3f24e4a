//! Persistent motility: a cell crawls at a fixed speed, along a heading whose angle diffuses at the
//! rate 1/persistence.

use std::f32::consts::TAU;

use wide::f32x4;

use super::{Behaviour, Law, Rest};
use crate::{
    engine::{
        Draws, Keys, Purpose, Vector, World,
        lanes::{LANES, cos_sin, nearest_whole},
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
    angles: Vec<f32>,
    turning: Turning,
}

/// The speed and the persistence of a type. Without motility it stands still, and never turns.
pub fn gait(kind: &CellType) -> (f64, f64) {
    (SPEED.of(kind).zip(PERSISTENCE.of(kind))).unwrap_or((0.0, f64::INFINITY))
}

/// Gives a random heading to each cell that needs one and has none.
fn equip(world: &mut World) {
    let angles = &mut world.cells.headings;
    if (world.parameters.by_type(&SPEED).iter()).all(Option::is_none) {
        return angles.clear();
    }
    angles.extend(world.cells.ids[angles.len()..].iter().map(|&id| {
        let mut random = world.noise.draws.for_cell(Purpose::FIRST_HEADING, 0, id);
        f64::from(TAU * (random.uniform() as f32 - 0.5))
    }));
}

/// The crawling of the cells between two changes. Its lists are in their order, four cells to an entry.
#[derive(Clone, Debug)]
pub struct Crawl {
    headings: Headings,
    /// As they were before the last turn.
    earlier: Headings,
    keys: Vec<Keys>,
    speeds: Vec<[f32; LANES]>,
    /// How far each heading spreads in one second, in whole turns.
    spreads: Vec<[f32; LANES]>,
    velocities: Vec<[Vector; LANES]>,
    /// The longest time between two turns.
    pub interval: f64,
}

impl Crawl {
    /// There is none if no cell crawls.
    pub fn new(world: &World) -> Option<Self> {
        let scenario = &world.parameters;
        if !scenario.has(&BEHAVIOUR) {
            return None;
        }
        let by_cell = |of_type: Vec<f32>| {
            let lanes = |kinds: &[u8]| {
                std::array::from_fn(|lane| {
                    kinds.get(lane).map_or(0.0, |&p| of_type[usize::from(p)])
                })
            };
            world.cells.kinds.chunks(LANES).map(lanes).collect()
        };
        let (speeds, spreads) = (scenario.types.iter().map(gait))
            .map(|(speed, persistence)| (speed as f32, (2.0 / persistence).sqrt() as f32 / TAU))
            .unzip();
        let persistences = (scenario
            .types_with_cells()
            .map(|p| gait(&scenario.types[p])))
        .filter_map(|(speed, persistence)| (speed > 0.0).then_some(persistence));
        let mut keys = Vec::new();
        (world.noise.draws).write_keys(world.cells.ids.iter().copied(), &mut keys);
        let headings = Headings {
            angles: (world.cells.headings.iter())
                .map(|&angle| angle as f32)
                .collect(),
            turning: world.turning,
        };
        Some(Self {
            earlier: headings.clone(),
            headings,
            keys,
            speeds: by_cell(speeds),
            spreads: by_cell(spreads),
            velocities: Vec::new(),
            interval: persistences.fold(f64::INFINITY, f64::min) / TURNS,
        })
    }

    /// Gives the `world` the headings of the last turn.
    pub fn write_to(&self, world: &mut World) {
        world.turning = self.headings.turning;
        let headings = world.cells.headings.iter_mut().zip(&self.headings.angles);
        headings.for_each(|(heading, &angle)| *heading = angle.into());
    }

    /// One for each cell, once they have turned.
    pub fn velocities(&self) -> &[Vector] {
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
        let root = f32x4::splat((time - from.turning.at).max(0.0).sqrt() as f32);
        draws.normal_pairs(
            Purpose::TURN,
            to.turning.count,
            &self.keys,
            &mut self.velocities,
        );

        let count = self.keys.len();
        to.angles.clone_from(&from.angles);
        to.angles.resize(LANES * count, 0.0);
        let angles = &mut to.angles.as_chunks_mut::<LANES>().0[..count];
        let (speeds, spreads) = (&self.speeds[..count], &self.spreads[..count]);
        for (k, pairs) in self.velocities[..count].iter_mut().enumerate() {
            let [a, b] = bytemuck::cast::<_, [f32x4; 2]>(*pairs).map(f32x4::to_array);
            let normals = f32x4::from([a[0], a[2], b[0], b[2]]);
            let turns =
                f32x4::from(angles[k]) * (1.0 / TAU) + root * f32x4::from(spreads[k]) * normals;
            let turns = turns - nearest_whole(turns);
            angles[k] = (turns * TAU).to_array();
            let [x, y] = cos_sin(turns).map(|unit| unit * f32x4::from(speeds[k]));
            *pairs = bytemuck::cast([x.interleave_low(y), x.interleave_high(y)]);
        }
        to.angles.truncate(from.angles.len());
    }

    /// Takes back the headings of the last turn, when the step that it was for has failed.
    pub fn take_back(&mut self) {
        std::mem::swap(&mut self.headings, &mut self.earlier);
    }
}
