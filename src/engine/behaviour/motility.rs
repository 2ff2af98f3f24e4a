//! Persistent motility: a cell crawls at a fixed speed, along a heading whose angle diffuses at the
//! rate 1/persistence.

use std::f32::consts::TAU;

use wide::f32x4;

use crate::engine::{
    draws::{Draws, Keys, Purpose},
    forces::Vector,
    lanes::{LANES, cos_sin, nearest_whole},
    world::World,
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

impl World {
    /// Gives a random heading to each cell that needs one and has none.
    pub(super) fn draw_first_headings(&mut self) {
        let angles = &mut self.cells.headings;
        if (self.parameters.types.iter()).all(|kind| kind.motility.is_none()) {
            return angles.clear();
        }
        angles.extend(self.cells.ids[angles.len()..].iter().map(|&id| {
            let mut random = self.noise.draws.for_cell(Purpose::FirstHeading, 0, id);
            f64::from(TAU * (random.uniform() as f32 - 0.5))
        }));
    }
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
        if !scenario.crawls() {
            return None;
        }
        let motility = |p: usize| scenario.types[p].motility;
        let by_cell = |of_type: Vec<f32>| {
            let lanes = |kinds: &[u8]| {
                std::array::from_fn(|lane| {
                    kinds.get(lane).map_or(0.0, |&p| of_type[usize::from(p)])
                })
            };
            world.cells.kinds.chunks(LANES).map(lanes).collect()
        };
        let (speeds, spreads) = (0..scenario.types.len())
            .map(|p| motility(p).map_or((0.0, 0.0), |own| (own.speed, 2.0 / own.persistence)))
            .map(|(speed, variance)| (speed as f32, variance.sqrt() as f32 / TAU))
            .unzip();
        let persistences = (scenario.types_with_cells().filter_map(motility))
            .filter_map(|own| (own.speed > 0.0).then_some(own.persistence));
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
            Purpose::Turn,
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
