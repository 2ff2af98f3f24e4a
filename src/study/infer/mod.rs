//! Inference from one picture: how its types are arranged, the forces between its cells, and what the microscope
//! did to it.
//!
//! 1. [`Problem::new`] screens the frames, and measures their `arrangement`.
//! 2. One job makes the `estimate`. A `network` that has learnt from mock pictures reads what all cells have in
//!    common from the picture's `summaries`, and a `regression` finds the `contrasts` between the types.
//! 3. Runs of the inferred model `check` it against the data.
//! 4. For a time lapse, further runs set its `clock`.
//! 5. `finish` sums up.
//!
//! Steps 2 to 4 are batches of independent jobs, which `job` lists. `docs/inference.md` outlines them.
//!
//! The data are kept in *pitches*: units of the median distance between neighbours. Only a report is in the
//! user's unit.

mod algebra;
mod arrangement;
mod axial;
mod balance;
#[cfg(all(feature = "calibrate", not(target_arch = "wasm32")))]
pub(crate) mod calibrate;
mod check;
mod clock;
pub(crate) mod conditions;
mod contrasts;
mod data;
mod depth;
mod differences;
mod dimensions;
mod estimate;
mod finish;
mod job;
mod layer;
mod mixing;
mod mock;
mod model;
mod network;
mod pairs;
mod patterns;
mod regression;
mod replay;
mod report;
mod screen;
mod shares;
mod sizes;
mod summaries;
#[cfg(test)]
mod tests;
mod words;

use serde::{Deserialize, Serialize};

use crate::engine::Xyz;
use crate::measure::statistics::median;
use crate::scenario::{Scenario, limits, rounded};
pub(crate) use clock::{duration, unit_of_time};
pub(crate) use data::{Data, Film, Frame, Moment, Reading, Source, Timing};
use dimensions::Dimensions;
use layer::{Layer, count_inner};
pub(crate) use model::upper_entries;
pub(crate) use report::{
    Arrangement, Cell, Comparison, Followed, Inference, Interval, Matrix, Motion, Report, Share,
    Verdict, View,
};
#[cfg(test)]
pub(crate) use report::{Check, Figure};
use screen::{DOUBLE, FEWEST, Nearest, Obstacle, pitch_of};

/// In all frames together.
pub(crate) const MOST_CELLS: usize = 200_000;
/// Of those, so many get forces in space, where each has several times as many within reach.
const MOST_IN_SPACE: usize = 50_000;
/// The diameters that the calibration has, in pitches.
const DIAMETERS: [f64; 2] = [0.6, 1.5];

/// Why an inference cannot start or finish. What the cells cannot tell is no error, but a verdict.
#[derive(Debug, thiserror::Error)]
pub(crate) enum InferError {
    #[error(
        "inference takes at most {MOST_CELLS} cells, and there are {0}; crop the table, or pool fewer frames"
    )]
    TooMany(usize),
    #[error("the reach must be 1.5 to 5 diameters, or to 3.5 in space, but is {0}")]
    Reach(f64),
    #[error("the diameter must be from 1e-6 to 1e6, but is {0}; leave it out to have it estimated")]
    NoLength(f64),
    #[error(
        "a diameter of {diameter} cannot be that of cells whose neighbours are {spacing} apart; check its unit, or leave it out to have it estimated"
    )]
    Diameter { diameter: f64, spacing: f64 },
    #[error(
        "some cells lie over {:e} times their spacing from the rest; remove those rows",
        limits::EXTENT / 10.0
    )]
    Extent,
    #[error("the results are not those of this inference")]
    Answers,
}

/// What the user takes as known.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Assumptions {
    pub view: Option<View>,
    /// In the data's unit.
    pub diameter: Option<f64>,
    /// It acts only where nuclei overlap, so it enters the scenario and not the estimate.
    pub s: f64,
    /// In diameters.
    pub reach: Option<f64>,
}

impl Default for Assumptions {
    fn default() -> Self {
        Self {
            view: None,
            diameter: None,
            s: Scenario::default().s,
            reach: None,
        }
    }
}

/// One frame without its doubles, in pitches from the problem's origin.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Picture {
    points: Vec<Xyz>,
    kinds: Vec<u8>,
}

impl Picture {
    fn layer(&self, dimensions: Dimensions) -> Layer<'_> {
        Layer::new(dimensions, &self.points, &self.kinds)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Problem {
    /// Its frames are those that are used.
    source: Source,
    assumed: Assumptions,
    pub types: Vec<String>,
    counts: Vec<usize>,
    dimensions: Dimensions,
    pictures: Vec<Picture>,
    /// In the user's unit.
    origin: Xyz,
    pitch: f64,
    /// The rows that were left out, as repeats or doubles of another.
    doubles: usize,
    left_out: Vec<(String, Obstacle)>,
    obstacle: Option<Obstacle>,
    pub arrangement: Option<Arrangement>,
    lapse: Option<clock::Lapse>,
}

fn count(frames: &[Frame]) -> usize {
    frames.iter().map(|frame| frame.points.len()).sum()
}

impl Problem {
    pub fn new(mut data: Data, assumed: &Assumptions) -> Result<Self, InferError> {
        let rows = count(&data.frames);
        if rows > MOST_CELLS {
            return Err(InferError::TooMany(rows));
        }
        data.frames.iter_mut().for_each(Frame::drop_repeats);
        let mut doubles = rows - count(&data.frames);
        let (dimensions, fits) = data.settle_dimensions();
        assumed.check(dimensions)?;
        let (left_out, mut obstacle) = data.leave_out_unfit_frames(&fits, dimensions);
        let Data {
            source,
            types,
            mut frames,
        } = data;

        let (nearest, cells) = (Nearest::of(&frames, dimensions), count(&frames));
        obstacle = match obstacle {
            Some(Obstacle::Line) => obstacle,
            _ if cells < FEWEST => Some(Obstacle::TooFew),
            _ if dimensions == Dimensions::Space && cells > MOST_IN_SPACE => {
                Some(Obstacle::TooMany)
            }
            _ => obstacle.or_else(|| nearest.obstacle(&frames, types.len(), dimensions)),
        };
        let (mut origin, mut pitch) = ([0.0; 3], 1.0);
        if let Some(spacing) = nearest.median() {
            let all = Vec::from_iter(frames.iter().flat_map(Frame::in_space));
            origin = [0, 1, 2].map(|k| median(all.iter().map(|point| point[k])));
            let is_near = |at: &Xyz| {
                (0..3).all(|k| (at[k] - origin[k]).abs() / spacing < limits::EXTENT / 10.0)
            };
            if !all.iter().all(is_near) {
                return Err(InferError::Extent);
            }
            if obstacle.is_none() {
                (frames.iter_mut()).for_each(|frame| frame.drop_doubles(DOUBLE * spacing));
                doubles += cells - count(&frames);
            }
            let pictures = Vec::from_iter(frames.iter().map(Frame::in_space));
            pitch = pitch_of(pictures.iter().map(Vec::as_slice), dimensions).unwrap_or(spacing);
        }
        let mut counts = vec![0; types.len()];
        let kinds = frames.iter().flat_map(|frame| &frame.kinds);
        kinds.for_each(|&kind| counts[usize::from(kind)] += 1);
        let arrangement = Arrangement::of(&frames, &types, dimensions);
        let picture = |frame: Frame| {
            let in_pitches = |at: &Xyz| [0, 1, 2].map(|k| (at[k] - origin[k]) / pitch);
            Picture {
                points: frame.in_space().iter().map(in_pitches).collect(),
                kinds: frame.kinds,
            }
        };
        let mut problem = Self {
            source,
            assumed: *assumed,
            types,
            counts,
            dimensions,
            pictures: frames.into_iter().map(picture).collect(),
            origin,
            pitch,
            doubles,
            left_out,
            obstacle,
            arrangement,
            lapse: None,
        };
        problem.obstacle = problem.obstacle_in_shape();
        if problem.obstacle.is_none() {
            let is_odd = |given: &f64| !(DIAMETERS[0]..=DIAMETERS[1]).contains(&(given / pitch));
            if let Some(diameter) = assumed.diameter.filter(is_odd) {
                let spacing = rounded(pitch, 3);
                return Err(InferError::Diameter { diameter, spacing });
            }
        }
        Ok(problem)
    }

    /// A wrong scale of z comes first, since it makes a sound tissue seem to have other faults.
    fn obstacle_in_shape(&self) -> Option<Obstacle> {
        let could_be_solid = |own| !matches!(own, Obstacle::TooFew | Obstacle::TooMany);
        let largest = self.pictures.iter().max_by_key(|own| own.points.len());
        if self.dimensions == Dimensions::Space
            && self.obstacle.is_none_or(could_be_solid)
            && let Some(stretch) = largest.and_then(|own| depth::gross_stretch(&own.points))
        {
            return Some(Obstacle::Stretched(stretch));
        }
        self.obstacle.or_else(|| match count_inner(&self.layers()) {
            FEWEST.. => None,
            inside
                if self.dimensions == Dimensions::Space
                    && !depth::is_solid(inside, self.cell_count()) =>
            {
                Some(Obstacle::Sheet(inside))
            }
            inside => Some(Obstacle::TooFewInside(inside)),
        })
    }

    fn cell_count(&self) -> usize {
        self.counts.iter().sum()
    }

    fn layers(&self) -> Vec<Layer<'_>> {
        self.pictures
            .iter()
            .map(|own| own.layer(self.dimensions))
            .collect()
    }

    /// Whether the user has said that every edge is a free rim.
    fn is_free(&self) -> bool {
        self.assumed.view.is_some_and(|view| view != View::Field)
    }
}

impl Assumptions {
    fn check(&self, dimensions: Dimensions) -> Result<(), InferError> {
        match (self.reach, self.diameter) {
            (Some(reach), _) if !(1.499..=dimensions.pick(5.001, 3.501)).contains(&reach) => {
                Err(InferError::Reach(reach))
            }
            (_, Some(given)) if !(1e-6..=1e6).contains(&given) => Err(InferError::NoLength(given)),
            _ => Ok(()),
        }
    }
}
