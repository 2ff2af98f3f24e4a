//! A sweep: a base scenario, run for every combination of some values and seeds.

mod axis;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use crate::engine::time_cap;
use crate::scenario::{
    Error, Interval, Scenario, Until, hash,
    json::{self, Whole},
    limits,
};
use axis::{Axis, AxisFile};

const VERSION: u32 = 1;
const MOST_ROWS: u64 = 10_000_000;

/// A scenario to run for every combination of some values and seeds.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Sweep")]
pub struct SweepFile {
    /// The address of the JSON Schema, for an editor.
    #[serde(rename = "$schema")]
    _schema: Option<String>,
    #[serde(rename = "version")]
    #[schemars(range(min = 1, max = VERSION))]
    _version: Whole<u32>,
    /// A scenario, or the name of a preset.
    #[schemars(schema_with = "crate::schema::base")]
    base: Value,
    /// A time with its unit, such as `8h`, or `equilibrium`.
    #[schemars(with = "String")]
    until: Until,
    /// The time between the rows of a series, such as `10min`. Without it, a run gives one row.
    #[schemars(with = "Option<String>")]
    every: Option<Interval>,
    #[serde(default)]
    axes: Vec<AxisFile>,
    seeds: Option<Vec<Whole<u64>>>,
}

/// A checked sweep. Its runs are numbered from 0, with the seed changing fastest and the first axis
/// slowest.
#[derive(Debug)]
pub struct Sweep {
    base: Scenario,
    pub until: Until,
    /// If each run is to give a time series, the seconds between its rows.
    pub every: Option<f64>,
    axes: Vec<Axis>,
    seeds: Vec<u64>,
}

/// What sets one run apart from the others.
#[derive(Debug, PartialEq)]
pub struct Setting {
    /// One for each axis.
    pub values: Vec<f64>,
    pub seed: u64,
}

impl Sweep {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let file: SweepFile = json::read_versioned(&json::decode(bytes)?, VERSION)?;
        let base = match &file.base {
            Value::String(preset) => Scenario::preset(preset),
            scenario => Scenario::as_written(&scenario.to_string()),
        };
        let base = base.map_err(|error| Error::field("base", error.to_string()))?;
        let seeds = file.seeds.map_or_else(|| vec![base.seed], Whole::list);
        if seeds.is_empty() || seeds.iter().any(|&seed| seed > limits::SEED) {
            return Err(Error::field(
                "seeds",
                format!("must list one or more, each at most {}", limits::SEED),
            ));
        }
        let runs = file.axes.iter().fold(seeds.len() as u64, |runs, axis| {
            runs.saturating_mul(axis.len())
        });
        if runs > MOST_ROWS {
            return Err(Error::field(
                "axes",
                format!("with the seeds they make over {MOST_ROWS} runs; split the sweep"),
            ));
        }
        let every = file.every.map(|every| every.0);
        let end = match file.until {
            Until::Seconds(end) => end,
            Until::Equilibrium => time_cap(&base),
        };
        let rows = runs as f64 * every.map_or(1.0, |every| (end / every).ceil() + 1.0);
        if rows > MOST_ROWS as f64 {
            let problem = format!(
                "makes up to {rows:.1e} rows, and the limit is {MOST_ROWS}; give a longer time, or split the sweep"
            );
            return Err(Error::field("every", problem));
        }
        let axes = axis::check_all(file.axes, &tree(&base))?;
        Ok(Self {
            base,
            until: file.until,
            every,
            axes,
            seeds,
        })
    }

    pub fn runs(&self) -> u64 {
        self.axes
            .iter()
            .map(|axis| axis.values.len() as u64)
            .product::<u64>()
            * self.seeds.len() as u64
    }

    /// The first field of each axis.
    pub fn axis_names(&self) -> impl Iterator<Item = &str> {
        self.axes.iter().map(|axis| axis.fields[0].as_str())
    }

    /// What the first field of each axis is set to.
    pub fn shown_values(&self, setting: &Setting) -> Vec<f64> {
        let values = self.axes.iter().zip(&setting.values);
        values
            .map(|(axis, &value)| axis::value_for(&axis.fields[0], value))
            .collect()
    }

    pub fn type_count(&self) -> usize {
        self.base.types.len()
    }

    /// A hash of all that decides the rows, by which a table is known to belong to this sweep.
    ///
    /// Stored tables hold it, so its recipe is fixed: 64-bit FNV-1a over JSON, and then over any `every`.
    pub fn fingerprint(&self) -> u64 {
        let seconds = match self.until {
            Until::Seconds(seconds) => Some(seconds),
            Until::Equilibrium => None,
        };
        let axes: Vec<_> = self
            .axes
            .iter()
            .map(|axis| (&axis.fields, &axis.values))
            .collect();
        let base = self.base.as_stored();
        let text = serde_json::json!([base, seconds, axes, self.seeds]).to_string();
        let every = self.every.iter().flat_map(|every| every.to_le_bytes());
        hash(text.bytes().chain(every))
    }

    pub fn setting(&self, run: u64) -> Setting {
        let mut rest = run as usize;
        let mut digit = |base: usize| {
            let digit = rest % base;
            rest /= base;
            digit
        };
        let seed = self.seeds[digit(self.seeds.len())];
        let mut values: Vec<_> = self
            .axes
            .iter()
            .rev()
            .map(|axis| axis.values[digit(axis.values.len())])
            .collect();
        values.reverse();
        Setting { values, seed }
    }

    pub fn scenario(&self, setting: &Setting) -> Result<Scenario, Error> {
        let mut tree = tree(&self.base);
        for (axis, &value) in self.axes.iter().zip(&setting.values) {
            axis.set(&mut tree, value);
        }
        if let Some(dimensions @ (2.0 | 3.0)) = tree["dimensions"].as_f64() {
            resize_origins(&mut tree, dimensions as usize);
        }
        tree["seed"] = setting.seed.into();
        Scenario::from_json(&tree.to_string())
    }

    /// Why no run can reach the equilibrium that the sweep asks for, if that is so. To be quick it gives
    /// no answer for a large sweep, whose runs then fail one by one.
    pub fn never_settles(&self) -> Option<Error> {
        const MOST_SETTINGS: u64 = 10_000;
        let seeds = self.seeds.len() as u64;
        if self.until != Until::Equilibrium || self.runs() / seeds > MOST_SETTINGS {
            return None;
        }
        let scenarios = (0..self.runs() / seeds).map(|k| self.scenario(&self.setting(k * seeds)));
        let mut refusals = scenarios
            .flatten()
            .map(|it| it.check_can_settle(&it.events).err());
        refusals.next()?.filter(|_| refusals.all(|it| it.is_some()))
    }
}

fn tree(scenario: &Scenario) -> Value {
    serde_json::to_value(scenario).expect("a scenario holds only what JSON can")
}

/// A centre at the origin, as one that was left out is, suits any `dimensions`.
fn resize_origins(tree: &mut Value, dimensions: usize) {
    match tree {
        Value::Object(fields) => {
            for (name, value) in fields {
                match value.as_array_mut().filter(|_| name == "centre") {
                    Some(centre) if centre.iter().all(|at| at == 0.0) => {
                        centre.resize(dimensions, 0.0.into());
                    }
                    _ => resize_origins(value, dimensions),
                }
            }
        }
        Value::Array(items) => (items.iter_mut()).for_each(|item| resize_origins(item, dimensions)),
        _ => {}
    }
}

#[cfg(test)]
mod tests;
