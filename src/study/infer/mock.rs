//! Mock tissues and mock pictures of them, for the check and for the calibration.
//!
//! The engine's cells cannot be held in place, so these have an integrator of their own. It
//! only has to sample the Boltzmann distribution, which Leimkuhler and Matthews's scheme does exactly for springs
//! at any stable step. Lengths are in mean diameters, forces in Fr, and s is 1.

use wide::f32x4;

use super::Dimensions;
use crate::engine::{Random, Xyz, distance_squared, for_each_pair};
use crate::measure::radial::nearest_distances;
use crate::measure::statistics::{mean, median};

/// The step that ends a run: 3 s for the paper's cells.
pub(super) const SHORT_STEP: f64 = 0.027;
/// The step that gets a run on: 10 s for the paper's cells.
pub(super) const LONG_STEP: f64 = 0.09;

#[derive(Clone, Debug)]
pub(super) struct Forces {
    pub reach: f64,
    /// D/m.
    pub temperature: f64,
    pub adhesion: Vec<Vec<f64>>,
    /// The radius of a round wall about the origin, as stiff as a cell.
    pub wall: Option<f64>,
}

#[derive(Clone, Debug)]
pub(super) struct Tissue {
    pub dimensions: Dimensions,
    pub points: Vec<Xyz>,
    pub kinds: Vec<u8>,
    pub sizes: Vec<f64>,
    /// The first so many cells stay where they are.
    pub held: usize,
}

/// Four neighbours of one cell. Unused lanes name a cell beyond all reach.
struct Quad {
    cell: usize,
    others: [usize; 4],
    diameter: [f32; 4],
    /// The factor of the adhesion's parabola.
    pull: [f32; 4],
}

/// The part of the variance of the cells' sizes that comes from the `widths` of their types, whose mean is 1.
pub(super) fn variance_between(kinds: &[u8], widths: &[f64]) -> f64 {
    let square = |&kind: &u8| (widths[usize::from(kind)] - 1.0).powi(2);
    mean(kinds.iter().map(square))
}

impl Tissue {
    /// Cells whose sizes are normal, with this `spread`, up to 2.5 standard deviations.
    pub fn new(
        dimensions: Dimensions,
        points: Vec<Xyz>,
        kinds: Vec<u8>,
        spread: f64,
        random: &mut Random,
    ) -> Self {
        let size = |_| 1.0 + spread * random.normal_pair()[0].clamp(-2.5, 2.5);
        Self {
            sizes: (0..points.len()).map(size).collect(),
            dimensions,
            points,
            kinds,
            held: 0,
        }
    }

    /// Makes the cells of each type wider by its factor.
    pub fn widen(&mut self, factors: &[f64]) {
        let cells = self.sizes.iter_mut().zip(&self.kinds);
        cells.for_each(|(size, &kind)| *size *= factors[usize::from(kind)]);
    }

    pub fn shake(&mut self, forces: &Forces, step: f64, steps: usize, random: &mut Random) {
        self.shake_watched(forces, step, steps, random, &mut |_| {});
    }

    /// The same, with a call after each step.
    pub fn shake_watched(
        &mut self,
        forces: &Forces,
        step: f64,
        steps: usize,
        random: &mut Random,
        watch: &mut dyn FnMut(&Self),
    ) {
        match self.dimensions {
            Dimensions::Plane => self.shake_along::<2>(forces, step, steps, random, watch),
            Dimensions::Space => self.shake_along::<3>(forces, step, steps, random, watch),
        }
    }

    fn shake_along<const AXES: usize>(
        &mut self,
        forces: &Forces,
        step: f64,
        steps: usize,
        random: &mut Random,
        watch: &mut dyn FnMut(&Self),
    ) {
        /// Cells that start on one another part no faster than this.
        const LONGEST_MOVE: f64 = 0.2;
        // The neighbours are listed again once the cells have moved so far, in the root mean square. Long steps
        // may miss the faint end of the reach.
        let stale = if step > SHORT_STEP { 0.3 } else { 0.13 };
        let free = self.held..self.points.len();
        let jolt = (step * forces.temperature / 2.0).sqrt();
        let pairs = (AXES * free.len()).div_ceil(2);
        let mut normals =
            || Vec::from_iter((0..pairs).map(|_| random.normal_pair())).into_flattened();
        let mut kicks = normals();
        let (mut quads, mut listed) = (self.neighbours(forces), self.points.clone());
        for _ in 0..steps {
            let (sums, mut moved) = (self.sums::<AXES>(&quads, forces.reach as f32), 0.0);
            let last = std::mem::replace(&mut kicks, normals());
            for (cell, (kick, next)) in free.clone().zip(last.chunks(AXES).zip(kicks.chunks(AXES)))
            {
                let at = &mut self.points[cell];
                let inward = forces.wall.map_or(0.0, |wall| {
                    2.0 * (1.0 - wall / distance_squared(*at, [0.0; 3]).sqrt()).max(0.0)
                });
                for k in 0..AXES {
                    let drift = step * (f64::from(sums[cell][k]) - inward * at[k]);
                    at[k] += drift.clamp(-LONGEST_MOVE, LONGEST_MOVE) + jolt * (kick[k] + next[k]);
                }
                moved += distance_squared(*at, listed[cell]);
            }
            if moved > stale * stale * pairs as f64 {
                (quads, listed) = (self.neighbours(forces), self.points.clone());
            }
            watch(self);
        }
    }

    /// Whether most nuclei overlap another.
    pub fn is_crushed(&self) -> bool {
        median(nearest_distances(&self.points, 0.5)).is_finite()
    }

    fn neighbours(&self, forces: &Forces) -> Vec<Quad> {
        const SKIN: f64 = 0.3;
        let widest = self.sizes.iter().copied().fold(0.0, f64::max);
        let (mut quads, mut lane) = (Vec::<Quad>::new(), 4);
        for_each_pair(&self.points, forces.reach * widest + SKIN, |i, j, r2| {
            let diameter = self.sizes[i].midpoint(self.sizes[j]);
            let within = forces.reach * diameter + SKIN;
            let width = (forces.reach - 1.0) * diameter;
            if r2 > within * within || i.max(j) < self.held {
                return;
            }
            if lane == 4 || quads.last().is_some_and(|last| last.cell != i) {
                quads.push(Quad {
                    cell: i,
                    others: [self.points.len(); 4],
                    diameter: [1.0; 4],
                    pull: [0.0; 4],
                });
                lane = 0;
            }
            let last = quads.len() - 1;
            let adhesion = forces.adhesion[usize::from(self.kinds[i])][usize::from(self.kinds[j])];
            quads[last].others[lane] = j;
            quads[last].diameter[lane] = diameter as f32;
            quads[last].pull[lane] = (4.0 * adhesion / (width * width)) as f32;
            lane += 1;
        });
        quads
    }

    /// The force on each cell from the others.
    fn sums<const AXES: usize>(&self, quads: &[Quad], reach: f32) -> Vec<[f32; 4]> {
        let point = |&[x, y, z]: &Xyz| f32x4::from([x as f32, y as f32, z as f32, 0.0]);
        let points = self.points.iter().map(point);
        let points: Vec<f32x4> = points.chain([f32x4::splat(1e9)]).collect();
        let mut sums = vec![f32x4::ZERO; points.len()];
        for row in quads.chunk_by(|a, b| a.cell == b.cell) {
            let (own, mut total) = (points[row[0].cell], [f32x4::ZERO; AXES]);
            for quad in row {
                let [dx, dy, dz, _] =
                    f32x4::transpose(quad.others.map(|other| points[other] - own));
                let flat = dx * dx + dy * dy;
                let r = (if AXES == 3 { flat + dz * dz } else { flat } + 1e-6).sqrt();
                let diameter = f32x4::from(quad.diameter);
                let body = (2.0 * (r - diameter) / diameter).fast_min(f32x4::ZERO);
                let push = (r + r).simd_lt(diameter).select(-0.5 * diameter / r, body);
                let pull = ((reach * diameter - r) * (r - diameter)).fast_max(f32x4::ZERO);
                let per_length = (push + f32x4::from(quad.pull) * pull) / r;
                let force = [
                    per_length * dx,
                    per_length * dy,
                    per_length * dz,
                    f32x4::ZERO,
                ];
                (0..AXES).for_each(|k| total[k] += force[k]);
                for (other, force) in quad.others.into_iter().zip(f32x4::transpose(force)) {
                    sums[other] -= force;
                }
            }
            let along = |k: usize| total.get(k).map_or(0.0, |own| own.to_array().iter().sum());
            sums[row[0].cell] += f32x4::from([0, 1, 2, 3].map(along));
        }
        sums.into_iter().map(f32x4::to_array).collect()
    }

    /// The free cells that a `microscope` finds, and where.
    pub fn pictured(&self, microscope: &Microscope, random: &mut Random) -> (Vec<Xyz>, Vec<u8>) {
        let seen = |(&at, &kind): (&Xyz, &u8)| {
            let at = microscope.places(at, self.dimensions, random);
            (random.uniform() >= microscope.missed).then_some((at, kind))
        };
        let free = self.points.iter().zip(&self.kinds).skip(self.held);
        free.filter_map(seen).unzip()
    }
}

/// As in a `Model`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Microscope {
    pub missed: f64,
    pub error: f64,
    pub error_z: f64,
    pub stretch: f64,
}

impl Microscope {
    pub fn places(&self, [x, y, z]: Xyz, dimensions: Dimensions, random: &mut Random) -> Xyz {
        let off = dimensions.normal(random);
        [
            x + self.error * off[0],
            y + self.error * off[1],
            self.stretch * z + self.error_z * off[2],
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Scenario;

    #[test]
    fn two_cells_of_any_sizes_feel_the_kernel_of_their_mean_diameter() {
        let forces = Forces {
            reach: 2.5,
            temperature: 0.0,
            adhesion: vec![vec![0.0, 0.03], vec![0.03, 0.0]],
            wall: None,
        };
        let pair = Scenario {
            repulsion: 1.0,
            diameter: 1.1,
            reach: 2.75,
            ..Scenario::default()
        };
        for r in (2..60).map(|k| 0.05 * f64::from(k)) {
            let tissue = Tissue {
                dimensions: Dimensions::Space,
                points: vec![[0.0; 3], [2.0, -3.0, 6.0].map(|x| r * x / 7.0)],
                kinds: vec![0, 1],
                sizes: vec![0.8, 1.4],
                held: 0,
            };
            let sums = tissue.sums::<3>(&tissue.neighbours(&forces), 2.5);
            let expected = pair.kernel_with(0.03).force(r);
            for (k, share) in [2.0, -3.0, 6.0].map(|x| x / 7.0).into_iter().enumerate() {
                assert!(
                    (f64::from(sums[0][k]) - share * expected).abs() < 1e-3,
                    "{r}"
                );
                assert_eq!(sums[1][k], -sums[0][k]);
            }
        }
    }

    #[test]
    fn long_steps_keep_the_temperature() {
        // Within a wall of no radius, a lone cell is on a spring of stiffness 2: its mean square is T/2 along each axis.
        let forces = Forces {
            reach: 2.0,
            temperature: 0.02,
            adhesion: vec![vec![0.0]],
            wall: Some(0.0),
        };
        let mut random = Random::new(1);
        for (dimensions, expected) in [(Dimensions::Plane, 0.02), (Dimensions::Space, 0.03)] {
            let mut tissue =
                Tissue::new(dimensions, vec![[0.1, 0.0, 0.0]], vec![0], 0.0, &mut random);
            let square = |_| {
                tissue.shake(&forces, LONG_STEP, 30, &mut random);
                distance_squared(tissue.points[0], [0.0; 3])
            };
            let mean = mean((0..10_000).map(square));
            assert!((mean / expected - 1.0).abs() < 0.03, "{mean}");
        }
    }
}
