//! What a microscope makes of a tissue, and what the calibration is told of that picture.

use serde::Serialize;

use super::tissues::{Draw, Specimen, by_rank, waves};
use crate::engine::{Point, Random, distance_squared};
use crate::measure::mesh::Neighbourhood;
use crate::measure::points::scaled;
use crate::measure::statistics::{median, ranks};
use crate::study::infer::algebra::dot;
use crate::study::infer::layer::Layer;
use crate::study::infer::model::{critical_ratio, entries, entry};
use crate::study::infer::regression::{HALF_PAINTED, REACHES, Regression};
use crate::study::infer::shares::{Shares, sorting};
use crate::study::infer::summaries::Summaries;

#[derive(Serialize)]
pub struct Lesson {
    seed: u64,
    /// In the order of `network::Unknown`.
    truth: [f64; 7],
    /// Whether every edge is a free rim.
    is_free: bool,
    sorting: f64,
    inner: Vec<f32>,
    rim: Vec<f32>,
    /// For the preference of two types, the difference of their own adhesions and that of their sizes: the truth, and
    /// for each reach of the patterns the regression's slope and its standard error.
    contrasts: Vec<(f64, Vec<[f64; 2]>)>,
}

/// Which cells a crop and a mask leave in view.
fn in_view(points: &[Point], random: &mut Random) -> Vec<bool> {
    let mut is_seen = vec![true; points.len()];
    let mut keep = |heights: Vec<f64>, share: f64| {
        let ranks = ranks(heights.into_iter());
        (is_seen.iter_mut().zip(ranks)).for_each(|(is_seen, rank)| *is_seen &= rank < share);
    };
    if random.chance(0.6) {
        let (centre, shape) = (random.normal_pair(), random.below(3));
        let (stretch, ragged) = (random.scale(1.0, 1.7), waves(20.0, 10, random));
        let size = |at: &Point| {
            let [x, y] = [(at[0] - 3.0 * centre[0]) * stretch, at[1] - 3.0 * centre[1]];
            let round = libm::hypot(x, y);
            [x.abs().max(y.abs()), round, round + ragged(*at)][shape]
        };
        let share = 1.0 - random.uniform().powi(2);
        keep(points.iter().map(size).collect(), 0.08 + 0.85 * share);
    }
    if random.chance(0.2) {
        let field = waves(random.scale(8.0, 30.0), 10, random);
        keep(
            points.iter().map(|&at| field(at)).collect(),
            random.between(0.65, 0.97),
        );
    }
    if random.chance(0.2) {
        let holes = (0..=random.below(12)).map(|_| points[random.below(points.len())]);
        let holes: Vec<Point> = holes.collect();
        let nearness = |&at: &Point| {
            let squares = holes.iter().map(|&hole| -distance_squared(at, hole));
            squares.fold(f64::MIN, f64::max)
        };
        keep(
            points.iter().map(nearness).collect(),
            random.between(0.75, 0.97),
        );
    }
    is_seen
}

/// Types by place: stripes, patches or rings, with sharp or blurred borders.
fn painted(points: &[Point], types: usize, random: &mut Random) -> Vec<u8> {
    let (shape, blur) = (
        random.below(5),
        [0.0, random.scale(0.3, 2.0)][random.below(2)],
    );
    let field = waves(random.scale(5.0, 40.0), [1, 1, 10, 10, 0][shape], random);
    let height = |at: &Point| {
        let off = random.normal_pair();
        let at = [0, 1].map(|k| at[k] + blur * off[k]);
        if shape == 4 {
            distance_squared(at, [0.0; 2])
        } else {
            field(at)
        }
    };
    let heights: Vec<f64> = points.iter().map(height).collect();
    by_rank(heights.into_iter(), types, random.scale(0.55, 1.8))
}

impl Lesson {
    /// None if the picture has too few cells to be used.
    pub fn new(seed: u64, shot: usize, specimen: &Specimen, random: &mut Random) -> Option<Self> {
        let (mut tissue, forces) = (specimen.tissue.clone(), &specimen.forces);
        let is_free = forces.wall.is_none() && random.chance(0.65);
        if !is_free {
            let is_seen = in_view(&tissue.points, random);
            let cells = (0..is_seen.len()).filter(|&cell| is_seen[cell]);
            let cells = cells.map(|cell| (tissue.points[cell], tissue.kinds[cell]));
            (tissue.points, tissue.kinds) = cells.unzip();
        }
        // Such a colony is more often a simulation's, which no microscope has damaged.
        let is_ideal = is_free && specimen.spread == 0.0;
        let [missed, error] = if random.chance(if is_ideal { 0.45 } else { 0.17 }) {
            [0.0; 2]
        } else {
            [
                random.damage(0.12, 0.17, 0.3),
                random.damage(0.12, 0.11, 0.2),
            ]
        };
        let mut types = forces.adhesion.len();
        let strength = |[p, q]: [usize; 2]| forces.adhesion[p][q] * critical_ratio(forces.reach);
        let mut strengths = Vec::from_iter(entries(types).map(strength));
        let is_even = |values: &[f64]| values.iter().all(|&own| own == values[0]);
        let is_painted = is_even(&strengths) && is_even(&specimen.widths) && random.chance(0.45);
        if is_painted {
            types = if random.chance(0.85) {
                2
            } else {
                3 + random.below(4)
            };
            tissue.kinds = painted(&tissue.points, types, random);
            strengths = vec![strengths[0]; entry(types, 0)];
        }
        let (points, kinds) = tissue.pictured(missed, error, random);
        let edges = Neighbourhood::of(&points).edges;
        let pitch = (!edges.is_empty()).then(|| median(edges))?;
        let points = scaled(&points, 1.0 / pitch);
        let layers = [Layer::new(&points, &kinds)];
        if layers[0].inner_cells().count() < 60 {
            return None;
        }
        let shares = Shares::of(&layers, types);
        let short = |values: Vec<f64>| values.iter().map(|&value| value as f32).collect();
        let summaries = Summaries::of(&layers, types, &shares, 1.0)?;
        Some(Self {
            seed,
            truth: [
                -libm::log(pitch),
                libm::log(forces.temperature),
                libm::log(forces.reach),
                dot(&strengths, &shares.near),
                missed,
                error,
                specimen.spread,
            ],
            is_free,
            sorting: sorting(&shares.near, types),
            inner: short(summaries.inner),
            rim: short(summaries.rim),
            contrasts: if types == 2 && shot == 0 && !is_painted {
                contrasts(&layers, &[strengths, specimen.widths.clone()].concat())?
            } else {
                Vec::new()
            },
        })
    }
}

/// `truths` are in the order of the regression's columns.
fn contrasts(layers: &[Layer], truths: &[f64]) -> Option<Vec<(f64, Vec<[f64; 2]>)>> {
    const WEIGHTS: [[f64; 5]; 3] = [
        [0.5, -1.0, 0.5, 0.0, 0.0],
        [1.0, 0.0, -1.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 1.0, -1.0],
    ];
    let fit = |reach| Regression::of(layers, 2, reach, HALF_PAINTED)?.fitted([10.0, 1.0]);
    let fits = REACHES.into_iter().map(fit).collect::<Option<Vec<_>>>()?;
    let contrast = |weights: [f64; 5]| {
        let slopes = fits.iter().map(|fit| fit.of(&weights));
        (dot(&weights, truths), slopes.collect())
    };
    Some(WEIGHTS.map(contrast).into())
}
