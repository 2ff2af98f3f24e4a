//! What a microscope makes of a tissue, and what the calibration is told of that picture.

use serde::Serialize;

use super::tissues::{Draw, Specimen, by_rank, waves};
use crate::engine::{Random, Xyz, along, distance_squared};
use crate::measure::points::scaled;
use crate::measure::statistics::ranks;
use crate::study::infer::Dimensions;
use crate::study::infer::algebra::dot;
use crate::study::infer::layer::Layer;
use crate::study::infer::mock::{Microscope, Tissue};
use crate::study::infer::model::{critical_ratio, entries, entry};
use crate::study::infer::regression::{HALF_PAINTED, Regression, reaches};
use crate::study::infer::screen::pitch_of;
use crate::study::infer::shares::{Shares, sorting};
use crate::study::infer::summaries::Summaries;

#[derive(Serialize)]
pub struct Lesson {
    seed: u64,
    /// In the order of `network::Unknown`.
    truth: Vec<f64>,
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
fn in_view(points: &[Xyz], dimensions: Dimensions, random: &mut Random) -> Vec<bool> {
    let mut is_seen = vec![true; points.len()];
    let mut keep = |heights: Vec<f64>, share: f64| {
        let ranks = ranks(heights.into_iter());
        (is_seen.iter_mut().zip(ranks)).for_each(|(is_seen, rank)| *is_seen &= rank < share);
    };
    if dimensions == Dimensions::Space && random.chance(0.35) {
        // A stack that ends within the tissue, below or at both ends.
        let is_slab = random.chance(0.4);
        let height = |at: &Xyz| if is_slab { at[2].abs() } else { at[2] };
        keep(
            points.iter().map(height).collect(),
            random.between(0.45, 0.95),
        );
    }
    if random.chance(dimensions.pick(0.6, 0.3)) {
        let (centre, shape) = (random.normal_pair(), random.below(3));
        let (stretch, ragged) = (random.scale(1.0, 1.7), waves(20.0, 10, dimensions, random));
        let size = |at: &Xyz| {
            let [x, y] = [(at[0] - 3.0 * centre[0]) * stretch, at[1] - 3.0 * centre[1]];
            let round = libm::hypot(x, y);
            [x.abs().max(y.abs()), round, round + ragged(*at)][shape]
        };
        let share = 1.0 - random.uniform().powi(2);
        let [least, more] = dimensions.pick([0.08, 0.85], [0.3, 0.63]);
        keep(points.iter().map(size).collect(), least + more * share);
    }
    if random.chance(0.2) {
        let field = waves(random.scale(8.0, 30.0), 10, dimensions, random);
        keep(
            points.iter().map(|&at| field(at)).collect(),
            random.between(0.65, 0.97),
        );
    }
    if random.chance(0.2) {
        let holes = (0..=random.below(12)).map(|_| points[random.below(points.len())]);
        let holes: Vec<Xyz> = holes.collect();
        let nearness = |&at: &Xyz| {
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
fn painted(points: &[Xyz], types: usize, dimensions: Dimensions, random: &mut Random) -> Vec<u8> {
    let (shape, blur) = (
        random.below(5),
        [0.0, random.scale(0.3, 2.0)][random.below(2)],
    );
    let field = waves(
        random.scale(5.0, 40.0),
        [1, 1, 10, 10, 0][shape],
        dimensions,
        random,
    );
    let height = |&at: &Xyz| {
        let at = along(at, dimensions.normal(random), blur);
        if shape == 4 {
            distance_squared(at, [0.0; 3])
        } else {
            field(at)
        }
    };
    let heights: Vec<f64> = points.iter().map(height).collect();
    by_rank(heights.into_iter(), types, random.scale(0.55, 1.8))
}

/// The picture that a stack of slices gives. Its damage along z is drawn too, and left in the `microscope`.
fn stack(tissue: &Tissue, microscope: &mut Microscope, random: &mut Random) -> (Vec<Xyz>, Vec<u8>) {
    let is_damaged = microscope.missed + microscope.error > 0.0;
    if is_damaged {
        microscope.error *= random.between(0.6, 1.0);
        let more = random.damage(0.2, 0.13, 0.22);
        microscope.error_z = libm::hypot(random.between(0.8, 1.2) * microscope.error, more);
        microscope.stretch = [1.0, random.scale(0.72, 1.39)][usize::from(random.chance(0.35))];
    }
    // The deeper nuclei are often missed more.
    let fading = [0.0, random.between(-1.0, 1.0)][random.below(2)];
    let depths = ranks(tissue.points.iter().map(|at| at[2]));
    let seen = |((&at, &kind), depth): ((&Xyz, &u8), f64)| {
        let is_missed = random.chance(microscope.missed * (1.0 + fading * (2.0 * depth - 1.0)));
        (!is_missed).then(|| (microscope.places(at, Dimensions::Space, random), kind))
    };
    let cells = tissue.points.iter().zip(&tissue.kinds).zip(depths);
    let (mut points, kinds): (Vec<Xyz>, _) = cells.filter_map(seen).unzip();
    if is_damaged && random.chance(0.15) {
        // Each nucleus is placed in its brightest slice.
        let step = random.between(0.05, 0.45);
        (points.iter_mut()).for_each(|at| at[2] = step * (at[2] / step).round());
        microscope.error_z = libm::hypot(microscope.error_z, step / 12f64.sqrt());
    }
    (points, kinds)
}

impl Lesson {
    /// None if the picture has too few cells to be used.
    pub fn new(seed: u64, shot: usize, specimen: &Specimen, random: &mut Random) -> Option<Self> {
        let (mut tissue, forces) = (specimen.tissue.clone(), &specimen.forces);
        let dimensions = tissue.dimensions;
        let is_free = forces.wall.is_none() && random.chance(0.65);
        if !is_free {
            let is_seen = in_view(&tissue.points, dimensions, random);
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
        let strength =
            |[p, q]: [usize; 2]| forces.adhesion[p][q] * critical_ratio(forces.reach, dimensions);
        let mut strengths = Vec::from_iter(entries(types).map(strength));
        let is_even = |values: &[f64]| values.iter().all(|&own| own == values[0]);
        let is_painted = is_even(&strengths) && is_even(&specimen.widths) && random.chance(0.45);
        if is_painted {
            types = if random.chance(0.85) {
                2
            } else {
                3 + random.below(4)
            };
            tissue.kinds = painted(&tissue.points, types, dimensions, random);
            strengths = vec![strengths[0]; entry(types, 0)];
        }
        let mut microscope = Microscope {
            missed,
            error,
            error_z: 0.0,
            stretch: 1.0,
        };
        let (points, kinds) = match dimensions {
            Dimensions::Plane => tissue.pictured(&microscope, random),
            Dimensions::Space => stack(&tissue, &mut microscope, random),
        };
        let pitch = pitch_of([&points[..]], dimensions)?;
        let points = scaled(&points, 1.0 / pitch);
        let layers = [Layer::new(dimensions, &points, &kinds)];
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
                microscope.missed,
                microscope.error,
                specimen.spread,
                microscope.error_z,
                libm::log(microscope.stretch),
            ][..dimensions.pick(7, 9)]
                .to_vec(),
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
    let fits = reaches(layers[0].dimensions)
        .into_iter()
        .map(fit)
        .collect::<Option<Vec<_>>>()?;
    let contrast = |weights: [f64; 5]| {
        let slopes = fits.iter().map(|fit| fit.of(&weights));
        (dot(&weights, truths), slopes.collect())
    };
    Some(WEIGHTS.map(contrast).into())
}
