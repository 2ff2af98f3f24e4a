//! Inference from one picture: the diameter, the noise and the adhesion matrix of measured cells.
//!
//! 1. [`Problem::new`] screens the cells, and finds where the edge of each picture cuts the tissue.
//! 2. A scan tries a range of diameters on a few of the cells.
//! 3. A search from the best of them minimises the `likelihood`'s loss on all of them.
//! 4. Runs of the inferred model `check` it against the data.
//! 5. [`Problem::finish`] sums up.
//!
//! Steps 2 to 4 are batches of independent jobs, which [`Problem::next`] lists. `docs/inference.md` has the method.
//!
//! The data are kept in *spacings*: units of their median distance to the nearest neighbour. A model has
//! the paper's cells of [`DIAMETER`] µm. Only a report is in the user's unit.

mod algebra;
mod check;
mod data;
mod estimate;
mod finish;
mod job;
mod likelihood;
mod pairs;
mod parameters;
mod report;
mod screen;
mod window;
mod words;

use serde::{Deserialize, Serialize};

use crate::engine::Point;
use crate::measure::statistics::median;
use crate::model::{Error, Kernel, Scenario, limits};
pub(crate) use data::{Data, Frame, Reading, Source};
pub(crate) use job::Answer;
pub(crate) use report::{Cell, Check, Comparison, Inference, Report, Share, Verdict, View};
use screen::{FEWEST, Nearest, Obstacle};
use window::Window;

const DIAMETER: f64 = 20.0;
/// In all frames together.
const MOST_CELLS: usize = 200_000;
/// The diameters that can be fitted, in spacings. Beyond them hardly any cells touch, or all nuclei overlap.
const DIAMETERS: [f64; 2] = [0.4, 2.0];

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
        "a diameter of {diameter} cannot be that of cells whose nearest neighbours are {spacing} apart; check its unit, or leave it out to have it estimated"
    )]
    Diameter { diameter: f64, spacing: f64 },
    #[error(
        "some cells lie over {:e} times their spacing from the rest; remove those rows",
        limits::EXTENT / 10.0
    )]
    Extent,
    #[error("a run failed: {0}")]
    Run(#[from] Error),
    #[error("the results are not those of this inference")]
    Answers,
}

/// What the user takes as known.
pub(crate) struct Assumptions {
    pub view: Option<View>,
    /// In the data's unit.
    pub diameter: Option<f64>,
    pub s: f64,
    /// In diameters.
    pub reach: f64,
}

impl Default for Assumptions {
    /// The paper's kernel.
    fn default() -> Self {
        let paper = Scenario::default();
        Self {
            view: None,
            diameter: None,
            s: paper.s,
            reach: paper.reach / paper.diameter,
        }
    }
}

/// One frame without its doubles, in spacings from the problem's origin.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Picture {
    points: Vec<Point>,
    kinds: Vec<u8>,
    window: Window,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Problem {
    source: Source,
    types: Vec<String>,
    pictures: Vec<Picture>,
    /// In the user's unit.
    origin: Point,
    spacing: f64,
    /// The range between the quartiles of the nearest distances, in spacings.
    unevenness: f64,
    /// The rows that were left out, as repeats or doubles of another.
    doubles: usize,
    obstacle: Option<Obstacle>,
    s: f64,
    /// In diameters.
    reach: f64,
    /// The one that was given, in the user's unit.
    given_diameter: Option<f64>,
}

impl Problem {
    pub fn new(data: Data, assumed: &Assumptions) -> Result<Self, InferError> {
        let mut frames = data.frames;
        let count = |frames: &[Frame]| frames.iter().map(|frame| frame.points.len()).sum();
        let rows: usize = count(&frames);
        if rows > MOST_CELLS {
            return Err(InferError::TooMany(rows));
        }
        if !(1.499..=5.001).contains(&assumed.reach) {
            return Err(InferError::Reach(assumed.reach));
        }
        if let Some(diameter) = assumed
            .diameter
            .filter(|given| !(1e-6..=1e6).contains(given))
        {
            return Err(InferError::NoLength(diameter));
        }
        frames.iter_mut().for_each(Frame::drop_repeats);
        let mut nearest = Nearest::of(&frames);
        let mut obstacle = match (count(&frames), nearest.count()) {
            (..FEWEST, _) => Some(Obstacle::TooFew),
            (all, ..FEWEST) if all >= 3 * frames.len() => Some(Obstacle::Line),
            (_, ..FEWEST) => Some(Obstacle::TooFew),
            _ => nearest.obstacle(&frames, data.types.len()),
        };
        let (mut origin, mut spacing, mut unevenness) = ([0.0; 2], 1.0, 0.0);
        if nearest.count() > 0 {
            let all = || frames.iter().flat_map(|frame| &frame.points);
            origin = [0, 1].map(|k| median(all().map(|point| point[k])));
            (spacing, unevenness) = (nearest.quantile(0.5), nearest.unevenness());
        }
        for point in frames.iter_mut().flat_map(|frame| &mut frame.points) {
            *point = [0, 1].map(|k| (point[k] - origin[k]) / spacing);
            if nearest.count() > 0 && !point.iter().all(|x| x.abs() < limits::EXTENT / 10.0) {
                return Err(InferError::Extent);
            }
        }
        if obstacle.is_none() {
            frames.iter_mut().for_each(Frame::drop_doubles);
            if let Some(diameter) = assumed.diameter
                && !(DIAMETERS[0]..=DIAMETERS[1]).contains(&(diameter / spacing))
            {
                let spacing = crate::model::rounded(spacing, 3);
                return Err(InferError::Diameter { diameter, spacing });
            }
        }
        let doubles = rows - count(&frames);
        let picture = |Frame { points, kinds, .. }| Picture {
            window: Window::new(&points, assumed.view),
            points,
            kinds,
        };
        let mut problem = Self {
            source: data.source,
            types: data.types,
            pictures: frames.into_iter().map(picture).collect(),
            origin,
            spacing,
            unevenness,
            doubles,
            obstacle: None,
            s: assumed.s,
            reach: assumed.reach,
            given_diameter: assumed.diameter,
        };
        let inside = problem.cells_inside();
        obstacle = obstacle.or((inside < FEWEST).then_some(Obstacle::TooFewInside(inside)));
        problem.obstacle = obstacle;
        Ok(problem)
    }

    fn cell_count(&self) -> usize {
        self.pictures
            .iter()
            .map(|picture| picture.points.len())
            .sum()
    }

    /// The cells whose neighbours are all in the picture.
    fn cells_inside(&self) -> usize {
        let inside = |picture: &Picture| {
            let depths = picture.points.iter().map(|&at| picture.window.depth(at));
            depths.filter(|&depth| depth > self.margin()).count()
        };
        self.pictures.iter().map(inside).sum()
    }

    /// The diameter that was given, in spacings.
    fn diameter(&self) -> Option<f64> {
        self.given_diameter.map(|given| given / self.spacing)
    }

    /// For what must be settled before the diameter is known. Packed, noisy cells are 1.1 to 1.25 spacings wide.
    fn likely_diameter(&self) -> f64 {
        self.diameter().unwrap_or(1.2)
    }

    /// Cells nearer to a cut than this feel unseen cells.
    fn margin(&self) -> f64 {
        self.reach * self.likely_diameter()
    }

    /// The kernel at an adhesion of 1.
    fn kernel(&self) -> Kernel {
        Kernel {
            s: self.s,
            reach: self.reach * DIAMETER,
            ..Scenario::default().kernel_with(1.0)
        }
    }
}
