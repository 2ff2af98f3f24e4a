//! The paper's experiments, its closing question and two maps beyond it, each a list of independent jobs.
//!
//! The page and the command line both ask a [`Study`] for its jobs, run them wherever they like,
//! and hand the outcomes back as [`Run`]s to be reduced to a table or a figure.

mod account;
pub(crate) mod design;
mod grid;
mod job;
mod pattern;
pub(crate) mod table;

use serde::{Deserialize, Serialize};

pub(crate) use account::Account;
pub(crate) use grid::Grid;
pub(crate) use job::{Job, Outcome, Record, Run, Sample};
pub(crate) use pattern::Pattern;

use grid::BadGrid;

/// What a figure shows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Experiment {
    Kernels,
    Spacing,
    Equilibria,
    Scaling,
    Evolution,
    Sorting,
    Taxis,
    SpacingMap,
    AdhesionMap,
}

impl Experiment {
    pub const ALL: [Self; 9] = [
        Self::Kernels,
        Self::Spacing,
        Self::Equilibria,
        Self::Scaling,
        Self::Evolution,
        Self::Sorting,
        Self::Taxis,
        Self::SpacingMap,
        Self::AdhesionMap,
    ];

    /// Whether the paper has this figure, or it is our addition.
    pub fn is_from_paper(self) -> bool {
        !matches!(self, Self::Taxis | Self::SpacingMap | Self::AdhesionMap)
    }

    /// The name on the command line and of its files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Kernels => "kernels",
            Self::Spacing => "spacing",
            Self::Equilibria => "equilibria",
            Self::Scaling => "scaling",
            Self::Evolution => "evolution",
            Self::Sorting => "sorting",
            Self::Taxis => "taxis",
            Self::SpacingMap => "spacing-map",
            Self::AdhesionMap => "adhesion-map",
        }
    }
}

/// An experiment, with the grid on which to run it if it is a map.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Study {
    #[serde(rename = "name")]
    pub experiment: Experiment,
    pub grid: Option<Grid>,
}

impl Study {
    /// The experiment as it is first shown.
    pub fn new(experiment: Experiment) -> Self {
        Self {
            experiment,
            grid: experiment.plane().map(|plane| plane.first),
        }
    }

    /// The jobs, in the order in which the figure reads them. Some may be equal.
    pub fn jobs(&self) -> Result<Vec<Job>, BadGrid> {
        let points = match (self.grid, self.experiment.plane()) {
            (Some(grid), Some(plane)) => grid.points_on(&plane)?,
            _ => Vec::new(),
        };
        Ok(match self.experiment {
            Experiment::Kernels => Vec::new(),
            Experiment::Spacing => design::spacing(),
            Experiment::Equilibria => design::equilibria(),
            Experiment::Scaling => design::scaling(),
            Experiment::Evolution => design::evolution(),
            Experiment::Sorting => design::sorting(),
            Experiment::Taxis => design::taxis(),
            Experiment::SpacingMap => points.into_iter().map(design::spacing_at).collect(),
            Experiment::AdhesionMap => points.into_iter().map(design::pattern_at).collect(),
        })
    }
}
