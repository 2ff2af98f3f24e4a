//! One simulation of an experiment, and what is kept of it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::engine::Simulation;
use crate::scenario::{Error, Scenario};
use crate::theory::{Density, NoDensity};

/// The points along a side of the continuum's grid.
const GRID: usize = 128;

/// A run that needs nothing but itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Job {
    pub scenario: Scenario,
    /// When to stop, in seconds; `None` runs to equilibrium.
    pub until: Option<f64>,
    /// Earlier times at which to measure as well, in rising order.
    pub stops: Vec<f64>,
    /// Whether to keep the final cells, for a picture.
    pub pictured: bool,
    /// Whether to find the steady density of the scenario's kernel, and run no cells.
    pub continuum: bool,
}

/// The measures at one time. Lengths are in µm and time is in seconds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sample {
    pub time: f64,
    pub settled: bool,
    pub d_min: f64,
    pub d_max: f64,
    pub heterotypic_fraction: f64,
    /// The second type's share of the cells that have fewer than five contacts.
    pub dark_rim_share: f64,
}

/// What a job gives.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    /// A sample for each of the job's stops.
    pub earlier: Vec<Sample>,
    pub end: Sample,
    pub positions: Vec<[f64; 2]>,
    pub kinds: Vec<u8>,
}

/// How far a job has come.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) enum Outcome {
    /// Only the page draws a figure before all its jobs have ended.
    Pending,
    Failed(String),
    /// The page does not read a record.
    Done(#[schemars(with = "serde_json::Value")] Record),
    /// The steady density, unless it spreads.
    Continuum(#[schemars(with = "serde_json::Value")] Option<Density>),
}

/// A job with its outcome.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub job: Job,
    pub outcome: Outcome,
}

impl Job {
    /// A job that measures once, at `until`.
    pub fn new(scenario: Scenario, until: Option<f64>) -> Self {
        Self {
            scenario,
            until,
            stops: Vec::new(),
            pictured: false,
            continuum: false,
        }
    }

    pub fn outcome(&self) -> Outcome {
        if !self.continuum {
            let failed = |error: Error| Outcome::Failed(error.to_string());
            return self.run().map_or_else(failed, Outcome::Done);
        }
        match self.scenario.kernel_with(1.0).steady_density(GRID) {
            Ok(density) => Outcome::Continuum(Some(density)),
            Err(NoDensity::Spreads) => Outcome::Continuum(None),
            Err(error) => Outcome::Failed(error.to_string()),
        }
    }

    fn run(&self) -> Result<Record, Error> {
        let mut simulation = Simulation::new(&self.scenario)?;
        let mut earlier = Vec::with_capacity(self.stops.len());
        for &time in &self.stops {
            simulation.advance_to(time)?;
            earlier.push(Sample::of(&simulation));
        }
        match self.until {
            Some(time) => simulation.advance_to(time)?,
            None => drop(simulation.settle()?),
        }
        let cells = simulation.kinds().len();
        let kept = if self.pictured { cells } else { 0 };
        Ok(Record {
            earlier,
            end: Sample::of(&simulation),
            positions: simulation.positions()[..kept].to_vec(),
            kinds: simulation.kinds()[..kept].to_vec(),
        })
    }
}

impl Sample {
    /// Every experiment has many cells, so only the share of contacts can be undefined: it is 0
    /// where no cells touch.
    fn of(simulation: &Simulation) -> Self {
        let summary = simulation.summary();
        Self {
            time: summary.time,
            settled: summary.settled,
            d_min: summary.d_min.unwrap_or_default(),
            d_max: summary.d_max.unwrap_or_default(),
            heterotypic_fraction: summary.heterotypic_fraction.unwrap_or_default(),
            dark_rim_share: summary.rim_share.get(1).copied().unwrap_or_default(),
        }
    }
}

impl Run {
    /// Whether the ratio is above F*, for one type with an adhesion of 1.
    pub fn is_stable(&self) -> bool {
        let scenario = &self.job.scenario;
        scenario.repulsion > scenario.kernel_with(1.0).critical_ratio()
    }

    /// Every sample, in order of time; none unless it is done.
    pub fn samples(&self) -> impl Iterator<Item = &Sample> {
        let earlier = self.record().into_iter().flat_map(|record| &record.earlier);
        earlier.chain(self.end())
    }

    pub fn end(&self) -> Option<&Sample> {
        self.record().map(|record| &record.end)
    }

    pub fn record(&self) -> Option<&Record> {
        match &self.outcome {
            Outcome::Done(record) => Some(record),
            _ => None,
        }
    }
}
