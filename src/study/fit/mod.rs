//! The inverse problem: which kernel explains a measured colony.
//!
//! A [`Problem`] lists independent [`Job`](job::Job)s. Their [`Run`]s give an estimate of the ratio, a run
//! at that ratio follows, with any that the paper's grid still needs, and a [`Report`] sums up.
//! `docs/fitting.md` has the method.
//!
//! The model has no scale of its own, so the data are rescaled to the paper's cell of
//! [`DIAMETER`] µm. Only a report is in the user's unit.

mod estimate;
mod finish;
mod job;
mod packing;
mod report;
mod warning;

use serde::{Deserialize, Serialize};

use crate::engine::Point;
use crate::measure::assignment::MAX_POINTS;
use crate::measure::points::{centred, elongation, scaled};
use crate::model::{CellType, Error, Scenario, Start, limits};
pub(crate) use job::{Origin, Run};
pub(crate) use report::{Comparison, Fit, Report};

const DIAMETER: f64 = 20.0;
const MIN_CELLS: usize = 10;

/// Why a fit cannot start or finish.
#[derive(Debug, thiserror::Error)]
pub(crate) enum FitError {
    #[error(
        "a fit needs at least {MIN_CELLS} cells, and there are {0}; give a larger colony, or check that the right frame and columns are read"
    )]
    TooFew(usize),
    #[error(
        "a fit takes at most {MAX_POINTS} cells, and there are {0}; crop the table to one colony"
    )]
    TooMany(usize),
    #[error("the reach must be 1.5 to 5 times the diameter of {diameter}, but is {reach}")]
    Reach { reach: f64, diameter: f64 },
    #[error(
        "the cells lie over {:e} diameters apart; check the unit and the diameter",
        limits::EXTENT
    )]
    Extent,
    #[error("the cells lie on one line; check which columns are x and y")]
    Line,
    #[error("all cells lie at one point; check which columns are x and y")]
    Point,
    #[error("a run failed: {0}")]
    Run(#[from] Error),
    #[error("the runs are not those of this fit")]
    Runs,
}

/// A colony, and the radii that are assumed for its cells.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Problem {
    /// Centred, and scaled to cells of [`DIAMETER`].
    points: Vec<Point>,
    /// The name of the user's unit, in which the two radii are.
    unit: String,
    diameter: f64,
    reach: f64,
}

impl Problem {
    /// Without a `reach`, it is three diameters as in the paper.
    pub fn new(
        points: &[Point],
        unit: &str,
        diameter: f64,
        reach: Option<f64>,
    ) -> Result<Self, FitError> {
        let reach = reach.unwrap_or(3.0 * diameter);
        if points.len() < MIN_CELLS {
            return Err(FitError::TooFew(points.len()));
        }
        if points.len() > MAX_POINTS {
            return Err(FitError::TooMany(points.len()));
        }
        if points.iter().all(|point| *point == points[0]) {
            return Err(FitError::Point);
        }
        if !(1.499..=5.001).contains(&(reach / diameter)) {
            return Err(FitError::Reach { reach, diameter });
        }
        let points = scaled(&centred(points), DIAMETER / diameter);
        if !points
            .as_flattened()
            .iter()
            .all(|value| value.abs() <= limits::EXTENT * DIAMETER)
        {
            return Err(FitError::Extent);
        }
        if elongation(&points) > 1e6 {
            return Err(FitError::Line);
        }
        Ok(Self {
            points,
            unit: unit.to_owned(),
            diameter,
            reach,
        })
    }

    /// The user's unit to one of the model's.
    fn scale(&self) -> f64 {
        self.diameter / DIAMETER
    }

    fn model_reach(&self) -> f64 {
        // Rounded, so that three diameters are exactly the paper's reach in any unit.
        (self.reach / self.scale() * 1e9).round() / 1e9
    }

    /// `F*` at s = 1, for this reach.
    fn critical_ratio(&self) -> f64 {
        Scenario {
            reach: self.model_reach(),
            ..Scenario::default()
        }
        .kernel_with(1.0)
        .critical_ratio()
    }

    /// How many times higher `F*` is than at the paper's reach.
    fn stretch(&self) -> f64 {
        self.critical_ratio() / Scenario::default().kernel_with(1.0).critical_ratio()
    }

    /// As many cells as were measured. The adhesion is the paper's 1 at its reach, and at any other
    /// such that the repulsion, which sets the pace, stays as it is.
    fn scenario(&self, s: f64, ratio: f64, start: Start) -> Scenario {
        let adhesion = 1.0 / self.stretch();
        Scenario {
            s,
            repulsion: ratio * adhesion,
            reach: self.model_reach(),
            types: vec![CellType::new("cell", self.points.len())],
            adhesion: vec![vec![adhesion]],
            start,
            ..Scenario::default()
        }
    }
}
