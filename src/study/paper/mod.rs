//! The paper's experiments, its mean-field limit, its closing question and two maps beyond it, each a list of independent jobs.

mod account;
pub(crate) mod design;
mod grid;
mod job;
mod pattern;
mod profile;
mod table;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub(crate) use account::Account;
pub(crate) use grid::{BadGrid, Grid};
pub(crate) use job::{Job, Outcome, Run, Sample};
pub(crate) use pattern::Pattern;
pub(crate) use profile::Profile;

use super::{Batch, Study};

/// What a figure shows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Experiment {
    Kernels,
    Spacing,
    Equilibria,
    Scaling,
    Evolution,
    Sorting,
    MeanField,
    Taxis,
    SpacingMap,
    AdhesionMap,
}

impl Experiment {
    pub const ALL: [Self; 10] = [
        Self::Kernels,
        Self::Spacing,
        Self::Equilibria,
        Self::Scaling,
        Self::Evolution,
        Self::Sorting,
        Self::MeanField,
        Self::Taxis,
        Self::SpacingMap,
        Self::AdhesionMap,
    ];

    /// Whether the paper has this figure, or it is our addition.
    pub fn is_from_paper(self) -> bool {
        !matches!(
            self,
            Self::MeanField | Self::Taxis | Self::SpacingMap | Self::AdhesionMap
        )
    }
}

/// An experiment, with the grid on which to run it if it is a map.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Request {
    #[serde(rename = "name")]
    pub experiment: Experiment,
    pub grid: Option<Grid>,
}

impl Request {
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
            Experiment::MeanField => design::mean_field(),
            Experiment::Taxis => design::taxis(),
            Experiment::SpacingMap => points.into_iter().map(design::spacing_at).collect(),
            Experiment::AdhesionMap => points.into_iter().map(design::pattern_at).collect(),
        })
    }
}

/// The study of some figures. A job that they have more than once is run once.
#[derive(Serialize, Deserialize)]
pub(crate) struct Figures(pub Vec<Request>);

/// All that a figure and its table are made of: a run for each of its jobs, in their order.
pub(crate) struct Runs {
    pub request: Request,
    pub runs: Vec<Run>,
}

impl Figures {
    fn jobs(&self) -> Result<Vec<Job>, BadGrid> {
        let lists: Result<Vec<_>, _> = self.0.iter().map(Request::jobs).collect();
        Ok(distinct(lists?.concat(), |job| job))
    }
}

impl Study for Figures {
    type Job = Job;
    type Answer = Outcome;
    type Finding = Vec<Runs>;
    type Error = BadGrid;

    fn next(&self, outcomes: &[Outcome]) -> Result<Option<Batch<Job>>, BadGrid> {
        let jobs = self.jobs()?;
        Ok((outcomes.len() < jobs.len()).then_some(Batch {
            jobs,
            doing: None,
            progress: [0.0, 1.0],
        }))
    }

    fn run(&self, job: Job) -> Result<Outcome, BadGrid> {
        Ok(job.outcome())
    }

    fn reduce(&self, outcomes: &[Outcome]) -> Result<Vec<Runs>, BadGrid> {
        let jobs = self.jobs()?;
        let run = |job: Job| {
            let ended = jobs.iter().zip(outcomes).find(|ended| *ended.0 == job);
            let outcome = ended.map_or(Outcome::Pending, |ended| ended.1.clone());
            Run { job, outcome }
        };
        let runs = |&request: &Request| {
            let runs = request.jobs()?.into_iter().map(run).collect();
            Ok(Runs { request, runs })
        };
        self.0.iter().map(runs).collect()
    }

    fn size(job: &Job) -> usize {
        job.scenario.cell_count()
    }
}

/// The first of `all` that has each job.
pub(crate) fn distinct<T>(all: impl IntoIterator<Item = T>, job: fn(&T) -> &Job) -> Vec<T> {
    let mut kept = Vec::new();
    for item in all {
        if kept.iter().all(|earlier| job(earlier) != job(&item)) {
            kept.push(item);
        }
    }
    kept
}
