//! The inverse problem: which kernel explains a measured colony.
//!
//! A [`Problem`] lists independent [`Job`](job::Job)s. Their [`Run`](job::Run)s give an estimate of the ratio, a run
//! at that ratio follows, with any that the paper's grid still needs, and a [`Report`] sums up.
//! Cells that are not at rest get no interval, and random points no ratio. `docs/fitting.md` has the method.
//!
//! The model has no scale of its own, so the data are rescaled to the paper's cell of
//! [`DIAMETER`] µm. Only a report is in the user's unit.

mod estimate;
mod finish;
mod inferred;
mod job;
mod packing;
mod report;
mod size;
mod spacing;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod warning;
mod words;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::engine::Point;
use crate::measure::assignment::MAX_POINTS;
use crate::measure::mesh::Shape;
use crate::measure::points::{centred, elongation, scaled};
use crate::scenario::{CellType, Error, Scenario, Start, limits};
use crate::study::infer::{Data, Frame, Source};
use crate::theory::Kernel;
pub(crate) use inferred::Inferred;
pub(crate) use job::Origin;
pub(crate) use report::{Fit, Report};
pub(crate) use size::diameter_shown;
use spacing::Spacing;
use words::Obstacle;

const DIAMETER: f64 = 20.0;
pub(crate) const MIN_CELLS: usize = 10;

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
    #[error("the diameter must be a number from 1e-6 to 1e6, not {0}")]
    Diameter(f64),
    #[error("{}", no_diameter(*.0))]
    NoDiameter(Option<Obstacle>),
    #[error("the reach must be 1.5 to 5 times the diameter of {diameter}, but is {reach}")]
    Reach { reach: f64, diameter: f64 },
    #[error(
        "the cells lie over {:e} diameters apart; check the unit and the diameter",
        limits::EXTENT
    )]
    Extent,
    #[error("the cells lie on one line; check which columns are x and y")]
    Line,
    #[error("the cells do not lie in one layer, and the fit is for a plane; give a monolayer")]
    Depth,
    #[error("all cells lie at one point; check which columns are x and y")]
    Point,
    #[error("a run failed: {0}")]
    Run(#[from] Error),
    #[error("the runs are not those of this fit")]
    Runs,
}

fn no_diameter(obstacle: Option<Obstacle>) -> String {
    match obstacle {
        // Small, weakly adhesive cells rest at the same spacing as large, strongly adhesive ones.
        None => "the ratio depends strongly on the diameter of a cell, which cannot be inferred from these cells; give it".to_owned(),
        Some(obstacle) => format!(
            "the paper’s fit does not apply, since {}; to repeat the paper’s analysis all the same, give a diameter",
            obstacle.cause()
        ),
    }
}

/// The lengths that the user gives, in the data's unit.
#[derive(Clone, Copy, Default)]
pub(crate) struct Given {
    pub diameter: Option<f64>,
    pub reach: Option<f64>,
}

/// Where a length comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Basis {
    Given,
    Inferred,
    /// The paper's reach of three diameters.
    Paper,
}

/// A colony, and the radii that are taken for its cells.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Problem {
    /// Centred, and scaled to cells of [`DIAMETER`].
    points: Vec<Point>,
    /// It names the user's unit, in which the two radii are.
    source: Source,
    diameter: f64,
    diameter_from: Basis,
    reach: f64,
    reach_from: Basis,
    inferred: Option<Inferred>,
    /// One that shows before any run.
    obstacle: Option<Obstacle>,
}

/// The paper's, at an adhesion of 1 and this reach.
fn kernel(reach: f64) -> Kernel {
    Kernel {
        reach,
        ..Scenario::default().kernel_with(1.0)
    }
}

fn points(data: &Data) -> Vec<Point> {
    let all = data.frames.iter().flat_map(|frame| &frame.points);
    all.copied().collect()
}

fn obstacle(centred: &[Point], inferred: Option<&Inferred>) -> Result<Option<Obstacle>, FitError> {
    let spacing = Spacing::of(centred).ok_or(FitError::Line)?;
    Ok(if spacing.is_random() {
        Some(Obstacle::Random)
    } else if inferred.is_some_and(Inferred::is_noisy) || !spacing.could_be_at_rest() {
        Some(Obstacle::Noisy)
    } else {
        // The cells at a cut feel a pull that the sum would miss.
        (Shape::of(centred, spacing.median).squareness > 0.92).then_some(Obstacle::Cropped)
    })
}

impl Problem {
    /// Refuses what no inference could mend, so that nobody need wait for one.
    pub fn check(data: &Data, given: Given) -> Result<(), FitError> {
        let points = points(data);
        if let Some(diameter) = given.diameter.filter(|own| !(1e-6..=1e6).contains(own)) {
            return Err(FitError::Diameter(diameter));
        }
        if points.len() < MIN_CELLS {
            return Err(FitError::TooFew(points.len()));
        }
        if points.len() > MAX_POINTS {
            return Err(FitError::TooMany(points.len()));
        }
        if points.iter().all(|point| *point == points[0]) {
            return Err(FitError::Point);
        }
        if elongation(&centred(&points)) > 1e6 {
            return Err(FitError::Line);
        }
        if data.frames.iter().any(Frame::has_depth) {
            return Err(FitError::Depth);
        }
        Ok(())
    }

    /// `data` are one frame. `inferred` is of the same cells, at any diameter that is given.
    pub fn new(data: Data, given: Given, inferred: Option<Inferred>) -> Result<Self, FitError> {
        Self::check(&data, given)?;
        let points = centred(&points(&data));
        let obstacle = obstacle(&points, inferred.as_ref())?;
        // Whatever was inferred from random points is chance.
        let inferred = inferred.filter(|_| obstacle != Some(Obstacle::Random));
        let (diameter, diameter_from) = match (given.diameter, &inferred) {
            (Some(diameter), _) => (diameter, Basis::Given),
            (None, Some(inferred)) => (inferred.diameter, Basis::Inferred),
            (None, None) => return Err(FitError::NoDiameter(obstacle)),
        };
        let (reach, reach_from) = match (given.reach, &inferred) {
            (Some(reach), _) => (reach, Basis::Given),
            (None, Some(own)) if given.diameter.is_none() => (own.reach, Basis::Inferred),
            _ => (3.0 * diameter, Basis::Paper),
        };
        if reach_from == Basis::Given && !(1.499..=5.001).contains(&(reach / diameter)) {
            return Err(FitError::Reach { reach, diameter });
        }
        let points = scaled(&points, DIAMETER / diameter);
        let is_near = |value: &f64| value.abs() <= limits::EXTENT * DIAMETER;
        if !points.as_flattened().iter().all(is_near) {
            return Err(FitError::Extent);
        }
        Ok(Self {
            points,
            source: data.source,
            diameter,
            diameter_from,
            reach,
            reach_from,
            inferred,
            obstacle,
        })
    }

    /// That of an inferred diameter. One that is given is taken as exact, as the inference takes it.
    fn diameter_interval(&self) -> Option<[f64; 2]> {
        let inferred = self.inferred.as_ref()?;
        (inferred.diameter_interval).filter(|_| self.diameter_from == Basis::Inferred)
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
        kernel(self.model_reach()).critical_ratio()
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
