//! Inference from one picture: how its types are arranged, the forces between its cells, and what the microscope
//! did to it.
//!
//! 1. [`Problem::new`] screens the frames, and measures their `arrangement`.
//! 2. One job makes the `estimate`. A `network` that has learnt from mock pictures reads what all cells have in
//!    common from the picture's `summaries`, and a `regression` finds the `contrasts` between the types.
//! 3. Runs of the inferred model `check` it against the data.
//! 4. `finish` sums up.
//!
//! Steps 2 and 3 are batches of independent jobs, which `job` lists. `docs/inference.md` outlines them.
//!
//! The data are kept in *pitches*: units of the median distance between neighbours. Only a report is in the
//! user's unit.

mod algebra;
mod arrangement;
mod balance;
#[cfg(all(feature = "calibrate", not(target_arch = "wasm32")))]
pub(crate) mod calibrate;
mod check;
pub(crate) mod conditions;
mod contrasts;
mod data;
mod depth;
mod differences;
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

use crate::engine::Point;
use crate::measure::mesh::Neighbourhood;
use crate::measure::statistics::median;
use crate::scenario::{Scenario, limits, rounded};
pub(crate) use data::{Data, Frame, Reading, Source};
use layer::{Layer, count_inner};
pub(crate) use model::upper_entries;
pub(crate) use report::{
    Arrangement, Cell, Comparison, Inference, Interval, Matrix, Report, Share, Verdict, View,
};
#[cfg(test)]
pub(crate) use report::{Check, Figure};
use screen::{DOUBLE, FEWEST, Nearest, Obstacle};

/// In all frames together.
pub(crate) const MOST_CELLS: usize = 200_000;
/// The diameters that the calibration has, in pitches.
const DIAMETERS: [f64; 2] = [0.6, 1.5];

/// Why an inference cannot start or finish. What the cells cannot tell is no error, but a verdict.
#[derive(Debug, thiserror::Error)]
pub(crate) enum InferError {
    #[error(
        "inference takes at most {MOST_CELLS} cells, and there are {0}; crop the table, or pool fewer frames"
    )]
    TooMany(usize),
    #[error("the reach must be 1.5 to 5 diameters, but is {0}")]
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

/// One frame without its doubles, in pitches from the problem's origin. Of a tissue with depth, it is a slice.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Picture {
    points: Vec<Point>,
    kinds: Vec<u8>,
}

impl Picture {
    fn layer(&self) -> Layer<'_> {
        Layer::new(&self.points, &self.kinds)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Problem {
    /// Its frames are those that are used.
    source: Source,
    assumed: Assumptions,
    pub types: Vec<String>,
    counts: Vec<usize>,
    pictures: Vec<Picture>,
    /// In the user's unit.
    origin: Point,
    pitch: f64,
    /// The rows that were left out, as repeats or doubles of another.
    doubles: usize,
    left_out: Vec<(String, Obstacle)>,
    obstacle: Option<Obstacle>,
    pub arrangement: Option<Arrangement>,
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
        assumed.check()?;
        data.frames.iter_mut().for_each(Frame::drop_repeats);
        let mut doubles = rows - count(&data.frames);
        let (left_out, mut obstacle) = data.leave_out_unfit_frames();
        let Data {
            source,
            types,
            mut frames,
        } = data;

        let (nearest, cells) = (Nearest::of(&frames), count(&frames));
        obstacle = match obstacle {
            Some(Obstacle::Depth(_) | Obstacle::Line) => obstacle,
            _ if cells < FEWEST => Some(Obstacle::TooFew),
            _ => obstacle.or_else(|| nearest.obstacle(&frames, types.len())),
        };
        let (mut origin, mut pitch) = ([0.0; 2], 1.0);
        if let Some(spacing) = nearest.median() {
            let all = || frames.iter().flat_map(|frame| &frame.points);
            origin = [0, 1].map(|k| median(all().map(|point| point[k])));
            let is_near = |at: &Point| {
                (0..2).all(|k| (at[k] - origin[k]).abs() / spacing < limits::EXTENT / 10.0)
            };
            if !all().all(is_near) {
                return Err(InferError::Extent);
            }
            if obstacle.is_none() {
                (frames.iter_mut()).for_each(|frame| frame.drop_doubles(DOUBLE * spacing));
                doubles += cells - count(&frames);
                let edges = |frame: &Frame| Neighbourhood::of(&frame.points).edges;
                pitch = median(frames.iter().flat_map(edges));
            }
        }
        let mut counts = vec![0; types.len()];
        let kinds = frames.iter().flat_map(|frame| &frame.kinds);
        kinds.for_each(|&kind| counts[usize::from(kind)] += 1);
        let depth = match obstacle {
            Some(Obstacle::Depth(spacing)) => Some(spacing),
            _ => None,
        };
        let arrangement = Arrangement::of(&frames, &types, depth.is_some());
        let picture = |mut frame: Frame| {
            depth.inspect(|&spacing| frame.slice(spacing));
            let in_pitches = |at: &Point| [0, 1].map(|k| (at[k] - origin[k]) / pitch);
            Picture {
                points: frame.points.iter().map(in_pitches).collect(),
                kinds: frame.kinds,
            }
        };
        let mut problem = Self {
            source,
            assumed: *assumed,
            types,
            counts,
            pictures: frames.into_iter().map(picture).collect(),
            origin,
            pitch,
            doubles,
            left_out,
            obstacle,
            arrangement,
        };
        if problem.obstacle.is_none() {
            let is_odd = |given: &f64| !(DIAMETERS[0]..=DIAMETERS[1]).contains(&(given / pitch));
            if let Some(diameter) = assumed.diameter.filter(is_odd) {
                let spacing = rounded(pitch, 3);
                return Err(InferError::Diameter { diameter, spacing });
            }
            let inside = count_inner(&problem.layers());
            problem.obstacle = (inside < FEWEST).then_some(Obstacle::TooFewInside(inside));
        }
        Ok(problem)
    }

    fn cell_count(&self) -> usize {
        self.counts.iter().sum()
    }

    fn layers(&self) -> Vec<Layer<'_>> {
        self.pictures.iter().map(Picture::layer).collect()
    }

    /// Whether the user has said that every edge is a free rim.
    fn is_free(&self) -> bool {
        self.assumed.view.is_some_and(|view| view != View::Field)
    }
}

impl Assumptions {
    fn check(&self) -> Result<(), InferError> {
        match (self.reach, self.diameter) {
            (Some(reach), _) if !(1.499..=5.001).contains(&reach) => Err(InferError::Reach(reach)),
            (_, Some(given)) if !(1e-6..=1e6).contains(&given) => Err(InferError::NoLength(given)),
            _ => Ok(()),
        }
    }
}
