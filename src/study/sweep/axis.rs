//! One axis of a sweep: which numbers of the scenario it sets, and to what.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use crate::behaviour::{diameter::DIAMETER, spread::SPREAD};
use crate::scenario::{Error, json::Whole, rounded};

/// A field such as `adhesion[0][1]`, with either its `values`, or `from`, `to` and a `count`.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct AxisFile {
    field: Fields,
    values: Option<Vec<f64>>,
    from: Option<f64>,
    to: Option<f64>,
    #[schemars(range(min = 2))]
    count: Option<Whole<u64>>,
    #[serde(default)]
    log: bool,
}

#[derive(Deserialize, JsonSchema)]
#[serde(
    untagged,
    expecting = "expected the name of a field, or a list of them"
)]
enum Fields {
    One(String),
    Together(Vec<String>),
}

/// One or more fields that exist, and one or more values that they take together.
#[derive(Debug)]
pub struct Axis {
    pub fields: Vec<String>,
    pub values: Vec<f64>,
}

/// Checks the axes against the JSON of the base scenario.
pub fn check_all(files: Vec<AxisFile>, base: &Value) -> Result<Vec<Axis>, Error> {
    if let Some(k) = files.iter().position(|file| file.len() == 0) {
        return Err(Error::field(format!("axes[{k}]"), NO_VALUES));
    }
    let mut swept = Vec::new();
    let check = |(k, file): (usize, AxisFile)| {
        let values = file
            .values()
            .map_err(|problem| Error::field(format!("axes[{k}]"), problem))?;
        let fields = match file.field {
            Fields::One(field) => vec![field],
            Fields::Together(fields) => fields,
        };
        check_fields(&fields, base, &mut swept)
            .map_err(|problem| Error::field(format!("axes[{k}].field"), problem))?;
        Ok(Axis { fields, values })
    };
    files.into_iter().enumerate().map(check).collect()
}

const NO_VALUES: &str = "needs either some `values`, or `from`, `to` and a `count` of 2 or more";

fn check_fields(fields: &[String], base: &Value, swept: &mut Vec<String>) -> Result<(), String> {
    if fields.is_empty() {
        return Err("must name a field".into());
    }
    for field in fields {
        let pointer = pointer(field);
        if pointer == "/seed" {
            return Err("list the seeds under `seeds`".into());
        } else if pointer == "/version" || !is_number(&pointer, base) {
            return Err(format!(
                "{field:?} is not a number of the base scenario; name one such as \"s\", \
                 \"adhesion[0][1]\", \"types[0].count\", \"dish.radius\" or \"events[0].at\". \
                 The base must state a behaviour, such as \"types[0].taxis.food\", before it can be swept"
            ));
        } else if swept.contains(&pointer) {
            return Err(format!("{field:?} is swept twice"));
        }
        swept.push(pointer);
    }
    Ok(())
}

/// Whether a scenario states a number here, or has one that it need not state.
fn is_number(pointer: &str, base: &Value) -> bool {
    let is_size = |(kind, field): (&str, &str)| {
        [DIAMETER.path, SPREAD.path].contains(&field)
            && kind.rsplit_once('/').is_some_and(|it| it.0 == "/types")
            && base.pointer(kind).is_some()
    };
    base.pointer(pointer).is_some_and(Value::is_number)
        || pointer == "/dimensions"
        || pointer.rsplit_once('/').is_some_and(is_size)
}

/// `types[0].count` as the JSON pointer `/types/0/count`. All that follows `taxis.` is the name of a cue,
/// whatever marks it holds.
fn pointer(field: &str) -> String {
    match field.split_once(".taxis.") {
        Some((kind, cue)) => {
            let cue = cue.replace('~', "~0").replace('/', "~1");
            format!("{}/taxis/{cue}", pointer(kind))
        }
        None => format!("/{}", field.replace(['[', '.'], "/").replace(']', "")),
    }
}

impl AxisFile {
    pub fn len(&self) -> u64 {
        self.values
            .as_ref()
            .map(|values| values.len() as u64)
            .or(self.count.map(|count| count.0))
            .unwrap_or(0)
    }

    fn values(&self) -> Result<Vec<f64>, &'static str> {
        match (&self.values, self.from, self.to, self.count) {
            (Some(values), None, None, None) if !self.log => Ok(values.clone()),
            (None, Some(from), Some(to), Some(Whole(count @ 2..))) => {
                if self.log && from.min(to) <= 0.0 {
                    return Err("with `log`, `from` and `to` must be above 0");
                }
                let value = |k: u64| match k as f64 / (count - 1) as f64 {
                    z if self.log => libm::pow(from, 1.0 - z) * libm::pow(to, z),
                    z => from * (1.0 - z) + to * z,
                };
                // Twelve digits turn 0.30000000000000004 into the 0.3 that was meant.
                let tidy = |value: f64| rounded(value, 12);
                Ok((0..count).map(value).map(tidy).collect())
            }
            _ => Err(NO_VALUES),
        }
    }
}

impl Axis {
    /// Puts `value` into the JSON of a scenario.
    pub fn set(&self, scenario: &mut Value, value: f64) {
        for field in &self.fields {
            let (pointer, value) = (pointer(field), value_for(field, value).into());
            if let Some(number) = scenario.pointer_mut(&pointer) {
                *number = value;
            } else if let Some((parent, name)) = pointer.rsplit_once('/')
                && let Some(parent) = scenario.pointer_mut(parent)
            {
                parent[name] = value;
            }
        }
    }
}

/// Cells come in whole numbers, so a count is rounded. The taxis up a cue called `count` is not.
pub fn value_for(field: &str, value: f64) -> f64 {
    let pointer = pointer(field);
    if pointer.ends_with("/count") && !pointer.ends_with("/taxis/count") {
        value.round()
    } else {
        value
    }
}
