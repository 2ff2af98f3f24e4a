//! A sweep: a base scenario, run for every combination of some values and seeds.

mod axis;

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

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SweepFile {
    #[serde(rename = "version")]
    _version: Whole<u32>,
    /// A scenario, or the name of a preset.
    base: Value,
    until: Until,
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
        let text = serde_json::json!([self.base.to_json(), seconds, axes, self.seeds]).to_string();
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

#[cfg(test)]
mod tests {
    use super::*;

    fn sweep(axes: &str) -> Result<Sweep, Error> {
        let text = format!(
            r#"{{"version": 1, "base": "sorting", "until": "1h", "seeds": [0, 7], "axes": [{axes}]}}"#
        );
        Sweep::from_bytes(text.as_bytes())
    }

    #[test]
    fn a_run_gets_its_own_value_of_every_axis() {
        let sweep = sweep(
            r#"{"field": ["adhesion[0][1]", "adhesion[1][0]"], "from": 0, "to": 0.9, "count": 4},
               {"field": "types[1].count", "from": 10, "to": 1000, "count": 3, "log": true},
               {"field": "start.radius", "values": [500]}"#,
        )
        .unwrap();
        assert_eq!(sweep.runs(), 24);
        let setting = sweep.setting(9);
        assert_eq!(
            setting,
            Setting {
                values: vec![0.3, 100.0, 500.0],
                seed: 7
            }
        );
        let expected = r#"{"adhesion": [[2.5, 0.3], [0.3, 2.5]], "seed": 7,
            "types": [{"name": "light", "count": 400}, {"name": "dark", "count": 100}],
            "start": {"shape": "disc", "radius": 500, "min_gap": 20}}"#;
        assert_eq!(sweep.scenario(&setting), Scenario::from_json(expected));
    }

    #[test]
    fn every_number_of_a_behaviour_can_be_swept_whatever_a_cue_is_called() {
        for cue in [
            "food",
            "a.b",
            "a/b",
            "c[0]",
            "~1 x",
            "count",
            "x.taxis.y",
            "a, \"b\"",
        ] {
            let written = |n: f64| {
                serde_json::json!({
                    "types": [{
                        "name": "a", "count": 3, "taxis": {cue: n}, "lifetime": n,
                        "motility": {"speed": n, "persistence": n}, "division": {"cycle": n, "max_contacts": n},
                    }],
                    "adhesion": [[1]],
                    "cues": [
                        {"name": cue, "shape": "ramp", "gradient": [0, n]},
                        {"name": "spot", "shape": "spot", "centre": [n, 0], "width": n},
                    ],
                    "dish": {"shape": "disc", "radius": n},
                    "events": [{"at": 9, "set": {
                        "types": [{"taxis": {cue: n}, "motility": {"speed": n}}],
                        "cues": [{"name": "spot", "width": n}], "dish": {"shape": "box", "size": [50, n]},
                    }}],
                })
            };
            let fields = "types[0].taxis.CUE types[0].lifetime types[0].motility.speed \
                types[0].motility.persistence types[0].division.cycle types[0].division.max_contacts \
                cues[0].gradient[1] cues[1].centre[0] cues[1].width dish.radius \
                events[0].set.types[0].taxis.CUE events[0].set.types[0].motility.speed \
                events[0].set.cues[0].width events[0].set.dish.size[1]";
            let fields: Vec<_> = fields.split(' ').map(|it| it.replace("CUE", cue)).collect();
            let file = serde_json::json!({
                "version": 1, "base": written(30.0), "until": "1h", "axes": [{"field": fields, "values": [40.5]}],
            });
            let sweep = Sweep::from_bytes(file.to_string().as_bytes()).unwrap();
            let expected = Scenario::from_json(&written(40.5).to_string()).unwrap();
            assert_eq!(sweep.scenario(&sweep.setting(0)), Ok(expected));
        }
    }

    #[test]
    fn a_bad_axis_is_named() {
        for (axes, message) in [
            (
                r#"{"field": "adhesion[2][0]", "values": [1]}"#,
                "`axes[0].field`: \"adhesion[2][0]\" is not a number",
            ),
            (
                r#"{"field": "types[0].name", "values": [1]}"#,
                "is not a number",
            ),
            (r#"{"field": "seed", "values": [1]}"#, "`seeds`"),
            (r#"{"field": "s", "values": []}"#, "`axes[0]`: needs either"),
            (
                r#"{"field": "s", "values": [1], "from": 0}"#,
                "`axes[0]`: needs either",
            ),
            (
                r#"{"field": "s", "from": 0, "to": 1, "count": 3, "log": true}"#,
                "above 0",
            ),
            (
                r#"{"field": "s", "values": [1]}, {"field": "s", "values": [2]}"#,
                "`axes[1].field`: \"s\" is swept twice",
            ),
            (
                r#"{"field": "s", "from": 1, "to": 2, "count": 9000000000}"#,
                "split the sweep",
            ),
            (r#"{"field": "s", "value": [1]}"#, "unknown field `value`"),
        ] {
            let error = sweep(axes).unwrap_err().to_string();
            assert!(error.contains(message), "{error}");
        }
    }
}
