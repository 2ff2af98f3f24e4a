//! The pseudo-likelihood: how probable each cell's own place is among trial places around it, with
//! all other cells where they are.
//!
//! The trial places are the points of a grid through the cell, within a disc that holds it at a random
//! offset. Any of them would have given the same grid and disc with the same probability. So the
//! Boltzmann weights of the places are their exact conditional probabilities, however coarse the grid.

use wide::f32x4;

use super::algebra::Symmetric;
use super::parameters::{ADHESIONS, LOG_DIAMETER, LOG_NOISE, Parameters, entry};
use super::{DIAMETER, Problem};
use crate::engine::{Point, Random, distance_squared, for_each_pair};
use crate::model::{Kernel, limits::TYPES};

/// The parameters that act on one cell: the diameter, the noise, and its adhesion to each type.
const LOCAL: usize = ADHESIONS + TYPES;

/// A function of the parameters, with its gradient and its expected Hessian.
#[derive(Clone)]
pub(super) struct Loss {
    pub value: f64,
    pub gradient: Vec<f64>,
    pub information: Symmetric,
}

impl Loss {
    pub fn zero(size: usize) -> Self {
        Self {
            value: 0.0,
            gradient: vec![0.0; size],
            information: Symmetric::zero(size),
        }
    }
}

/// A scored cell. Lengths are in spacings, and from the cell.
struct Subject {
    at: Point,
    kind: usize,
    /// In order of type.
    neighbours: Vec<(u8, [f32; 2])>,
    discs: Vec<Disc>,
}

struct Disc {
    centre: Point,
    /// One step of the grid.
    step: Point,
}

/// The scored cells and their trial places, which are the same for all parameters.
pub(super) struct Trials {
    subjects: Vec<Subject>,
    types: usize,
    radius: f64,
    reach: f64,
    law: Law,
    /// The cells that could have been scored.
    pub eligible: usize,
}

impl Trials {
    /// Scores at most `most_cells`, each in as many discs as `most_discs` allows, for diameters up to `widest`.
    pub fn new(problem: &Problem, most_cells: usize, most_discs: usize, widest: f64) -> Self {
        /// The grid's step, as a share of the range between the quartiles of the nearest distances. A finer
        /// grid tells little more, since the noise hides anything smaller.
        const STEP: f64 = 0.75;
        /// The least and the greatest step, in spacings.
        const STEPS: [f64; 2] = [0.02, 0.12];
        /// In steps. A disc has about 200 places, and lets a cell at the rim try to leave its neighbours.
        const RADIUS: f64 = 8.0;
        const MOST_REPEATS: usize = 8;
        let step = (STEP * problem.unevenness).clamp(STEPS[0], STEPS[1]);
        let radius = RADIUS * step;
        let mut random = Random::new(1);
        let eligible = problem.cell_count();
        let chosen = choose(problem, most_cells, &mut random);
        let repeats = (most_discs / chosen.len().max(1)).clamp(1, MOST_REPEATS);

        let mut subjects = Vec::new();
        for (index, picture) in problem.pictures.iter().enumerate() {
            let mut place = vec![None; picture.points.len()];
            let first = chosen.partition_point(|cell| cell.0 < index);
            for &(_, cell) in chosen[first..].iter().take_while(|cell| cell.0 == index) {
                let at = picture.points[cell];
                let mut discs: Vec<_> = (0..repeats)
                    .map(|_| Disc::new(radius, step, &mut random))
                    .collect();
                // By the disc's centre, since a choice by the cell's own place would be biased.
                discs.retain(|Disc { centre, .. }| {
                    picture.window.depth([at[0] + centre[0], at[1] + centre[1]]) > problem.margin()
                });
                if !discs.is_empty() {
                    place[cell] = Some(subjects.len());
                    subjects.push(Subject {
                        at,
                        kind: picture.kinds[cell].into(),
                        neighbours: Vec::new(),
                        discs,
                    });
                }
            }
            let within = problem.reach * widest + 2.0 * radius;
            for_each_pair(&picture.points, within, |i, j, _| {
                for (own, other) in [(i, j), (j, i)] {
                    if let Some(subject) = place[own].map(|place| &mut subjects[place]) {
                        let offset =
                            [0, 1].map(|k| (picture.points[other][k] - subject.at[k]) as f32);
                        subject.neighbours.push((picture.kinds[other], offset));
                    }
                }
            });
        }
        (subjects.iter_mut()).for_each(|subject| subject.neighbours.sort_by_key(|other| other.0));
        Self {
            subjects,
            types: problem.types.len(),
            radius,
            reach: problem.reach,
            law: Law::new(problem.kernel()),
            eligible,
        }
    }

    pub fn cells(&self) -> usize {
        self.subjects.len()
    }

    /// Minus the logarithm of the pseudo-likelihood. `visit` is told of each cell's place and its part of the gradient.
    pub fn loss(&self, parameters: &Parameters, mut visit: impl FnMut(Point, &[f64])) -> Loss {
        let repeats = self.subjects.iter().map(|subject| subject.discs.len());
        let weight = 1.0 / repeats.max().unwrap_or(1) as f64;
        let mut total = Loss::zero(parameters.0.len());
        let (mut scratch, mut own) = (Scratch::default(), total.gradient.clone());
        for subject in &self.subjects {
            let places: [usize; LOCAL] = std::array::from_fn(|k| match k.checked_sub(ADHESIONS) {
                Some(other) => entry(subject.kind, other),
                None => k,
            });
            let places = &places[..ADHESIONS + self.types];
            own.fill(0.0);
            for disc in &subject.discs {
                self.fill(&mut scratch, subject, disc, parameters);
                let moments = Moments::of(&scratch.slopes, places.len());
                total.value += weight * moments.log_sum;
                for (k, &row) in places.iter().enumerate() {
                    own[row] -= weight * moments.mean[k];
                    for (l, &column) in places.iter().enumerate() {
                        total.information.0[row][column] += weight * moments.covariance(k, l);
                    }
                }
            }
            super::algebra::add_scaled(&mut total.gradient, 1.0, &own);
            visit(subject.at, &own);
        }
        total
    }

    /// Finds the slopes of every trial place in a disc.
    fn fill(&self, scratch: &mut Scratch, subject: &Subject, disc: &Disc, parameters: &Parameters) {
        let (zoom, coldness) = (parameters.zoom() as f32, parameters.coldness());
        let within = self.reach * parameters.diameter() + self.radius;
        let near = &mut scratch.near;
        near.iter_mut().for_each(Vec::clear);
        for &(kind, at) in &subject.neighbours {
            if distance_squared(at.map(f64::from), disc.centre) < within * within {
                near[usize::from(kind)].push(at.map(|x| zoom * x));
            }
        }
        let slopes_at = |place: Point| {
            let mut slopes = [0.0; LOCAL];
            for (kind, near) in near[..self.types].iter().enumerate() {
                let adhesion = parameters.0[entry(subject.kind, kind)];
                let sums = self.law.sum(place.map(|x| zoom * x as f32), near);
                let [barrier, well, push, pull] = sums.map(|sum| coldness * f64::from(sum));
                slopes[LOG_DIAMETER] -= push + adhesion * pull;
                slopes[LOG_NOISE] -= barrier + adhesion * well;
                slopes[ADHESIONS + kind] = well;
            }
            slopes
        };
        let own = slopes_at([0.0; 2]);
        scratch.slopes.clear();
        scratch.slopes.extend(disc.places(self.radius).map(|place| {
            let slopes = slopes_at(place);
            std::array::from_fn(|k| slopes[k] - own[k])
        }));
    }
}

/// The picture and the index of at most `most` cells, in order. Each type gets an equal share, as far as it can use it.
fn choose(problem: &Problem, most: usize, random: &mut Random) -> Vec<(usize, usize)> {
    let mut by_type = vec![Vec::new(); problem.types.len()];
    for (index, picture) in problem.pictures.iter().enumerate() {
        for (cell, &kind) in picture.kinds.iter().enumerate() {
            by_type[usize::from(kind)].push((index, cell));
        }
    }
    by_type.sort_by_key(Vec::len);
    let mut chosen = Vec::new();
    for (done, cells) in by_type.iter_mut().enumerate() {
        random.shuffle(cells);
        let share = (most - chosen.len()) / (problem.types.len() - done);
        chosen.extend(cells.iter().take(share));
    }
    chosen.sort_unstable();
    chosen
}

impl Disc {
    fn new(radius: f64, step: f64, random: &mut Random) -> Self {
        let direction = random.in_disc();
        let length = distance_squared(direction, [0.0; 2]).sqrt();
        Self {
            centre: random.in_disc().map(|x| radius * x),
            step: direction.map(|x| step * x / length),
        }
    }

    /// The cell's own place, at the origin, is among them.
    fn places(&self, radius: f64) -> impl Iterator<Item = Point> {
        let [dx, dy] = self.step;
        let most = (2.0 * radius / (dx * dx + dy * dy).sqrt()) as i32;
        let steps = move || (-most..=most).map(f64::from);
        let grid =
            steps().flat_map(move |i| steps().map(move |j| [i * dx - j * dy, i * dy + j * dx]));
        grid.filter(move |&place| distance_squared(place, self.centre) <= radius * radius)
    }
}

#[derive(Default)]
struct Scratch {
    /// The neighbours of each type that can reach a disc, in the model's µm.
    near: [Vec<[f32; 2]>; TYPES],
    /// For each trial place, the gradient of its energy less that of the cell's own place. Energies are in
    /// units of the noise, so the slope by [`LOG_NOISE`] is minus the energy itself.
    slopes: Vec<[f64; LOCAL]>,
}

/// The slopes of a disc, averaged with their Boltzmann weights.
struct Moments {
    /// The logarithm of the sum of the weights: minus that of the probability of the cell's own place.
    log_sum: f64,
    mean: [f64; LOCAL],
    /// The lower triangle.
    products: [[f64; LOCAL]; LOCAL],
}

impl Moments {
    fn of(places: &[[f64; LOCAL]], size: usize) -> Self {
        /// A place with this much more energy than the best has a weight of under 10⁻⁸.
        const OUT_OF_REACH: f64 = 19.0;
        let best = places
            .iter()
            .map(|place| place[LOG_NOISE])
            .fold(0.0, f64::max);
        let (mut sum, mut mean, mut products) = (0.0, [0.0; LOCAL], [[0.0; LOCAL]; LOCAL]);
        for place in places
            .iter()
            .filter(|place| best - place[LOG_NOISE] < OUT_OF_REACH)
        {
            let weight = libm::exp(place[LOG_NOISE] - best);
            sum += weight;
            for k in 0..size {
                mean[k] += weight * place[k];
                (0..=k).for_each(|l| products[k][l] += weight * place[k] * place[l]);
            }
        }
        Self {
            log_sum: best + libm::log(sum),
            mean: mean.map(|total| total / sum),
            products: products.map(|row| row.map(|total| total / sum)),
        }
    }

    fn covariance(&self, k: usize, l: usize) -> f64 {
        self.products[k.max(l)][k.min(l)] - self.mean[k] * self.mean[l]
    }
}

/// The kernel as a table over r², so that the inner loop needs no root. Its four columns are u and r K,
/// each for the repulsion and for an adhesion of 1.
struct Law {
    /// A row, and how the next differs from it.
    rows: Vec<[f32x4; 2]>,
    rows_per_square: f32,
}

impl Law {
    /// Rows are then 0.05 µm apart where nuclei touch, and closer farther out.
    const SQUARE_PER_ROW: f64 = 1.0;

    fn new(kernel: Kernel) -> Self {
        let [repulsive, adhesive] = kernel.parts();
        let row = |index: usize| {
            // The barrier can be infinite at zero.
            let r = (index as f64 * Self::SQUARE_PER_ROW)
                .sqrt()
                .max(DIAMETER / 40.0);
            let [push, pull] = [repulsive, adhesive].map(|part| r * part.force(r));
            f32x4::from(
                [repulsive.potential(r), adhesive.potential(r), push, pull].map(|x| x as f32),
            )
        };
        let last = (kernel.reach * kernel.reach / Self::SQUARE_PER_ROW).ceil() as usize;
        Self {
            rows: (0..=last).map(|k| [row(k), row(k + 1) - row(k)]).collect(),
            rows_per_square: (1.0 / Self::SQUARE_PER_ROW) as f32,
        }
    }

    fn sum(&self, [x, y]: [f32; 2], others: &[[f32; 2]]) -> [f32; 4] {
        let last = self.rows.len() - 1;
        let add = |sum: f32x4, other: &[f32; 2]| {
            let (dx, dy) = (other[0] - x, other[1] - y);
            let place = (dx * dx + dy * dy) * self.rows_per_square;
            let whole = place as u32;
            let [value, rise] = self.rows[(whole as usize).min(last)];
            sum + (value + rise * f32x4::splat(place - whole as f32))
        };
        others.iter().fold(f32x4::ZERO, add).to_array()
    }
}
