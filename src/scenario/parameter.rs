//! The declaration of one number. Validation, events' words, sliders, refusals and the schema all follow from it.

use schemars::JsonSchema;
use serde::Serialize;

use super::{CellType, Error, brief, numbers, rounded, within};
use crate::behaviour;

/// One number of a scenario, or one for each axis.
#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Parameter {
    /// Its field, without indices. That of a behaviour is within a type, as in `motility.speed`.
    pub path: &'static str,
    /// What a sentence calls it.
    #[serde(skip)]
    pub name: &'static str,
    /// What stands beside its control, or beside that of each axis.
    pub captions: &'static [&'static str],
    pub symbol: &'static str,
    /// For the schema, and so in the scenario's own unit.
    #[serde(skip)]
    pub about: &'static str,
    pub unit: Unit,
    #[serde(skip)]
    pub limits: Limits,
    pub slider: Slider,
    /// What the page switches it on with.
    pub first: f64,
    /// If its behaviour can do without it, the words beside its box to tick.
    pub option: Option<&'static str>,
}

/// The unit of a control.
#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Unit {
    pub name: &'static str,
    /// In the scenario's own unit.
    pub size: f64,
    /// The name of that.
    #[serde(skip)]
    pub own: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Limits {
    Between(f64, f64),
    /// Above 0, and up to this.
    Positive(f64),
    /// A length, in cell diameters.
    Diameters(f64, f64),
    /// The same, for one that users think of as a multiple of the diameter.
    Multiple(f64, f64),
}

/// The ends and the step of a control, in its unit. Its number box also takes values beyond the ends.
#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Slider {
    pub range: [f64; 2],
    /// There is none on a logarithmic track.
    pub step: Option<f64>,
}

impl Unit {
    pub const MICROMETRES: Self = Self::new("µm");
    pub const HOURS: Self = Self::converted("h", 3600.0, "seconds");

    /// One that the scenario has too.
    pub const fn new(name: &'static str) -> Self {
        Self::converted(name, 1.0, name)
    }

    pub const fn converted(name: &'static str, size: f64, own: &'static str) -> Self {
        Self { name, size, own }
    }

    /// As it follows a number.
    pub fn suffix(&self) -> String {
        format!(" {}", self.name)
            .trim_end()
            .replace(" /", " per ")
            .replace(" %", "%")
    }
}

impl Slider {
    pub const fn linear(low: f64, high: f64, step: f64) -> Self {
        let (range, step) = ([low, high], Some(step));
        Self { range, step }
    }

    pub const fn logarithmic(low: f64, high: f64) -> Self {
        let (range, step) = ([low, high], None);
        Self { range, step }
    }
}

impl Parameter {
    /// What a declaration leaves out.
    pub const PLAIN: Self = Self {
        path: "",
        name: "",
        captions: &[],
        symbol: "",
        about: "",
        unit: Unit::new(""),
        limits: Limits::Between(f64::MIN, f64::MAX),
        slider: Slider::linear(0.0, 1.0, 1.0),
        first: 0.0,
        option: None,
    };

    pub fn all() -> impl Iterator<Item = &'static Self> {
        let of_types = behaviour::of_types().flat_map(|behaviour| behaviour.parameters);
        numbers::declared().chain(of_types)
    }

    /// The one at a path such as `events[2].set.types[0].taxis.food`.
    pub fn at(path: &str) -> Option<&'static Self> {
        let bare = path.replace(|c: char| c.is_ascii_digit() || "[]".contains(c), "") + ".";
        let bare = bare
            .trim_start_matches("events.")
            .trim_start_matches("set.");
        let (bare, others) = (bare.strip_prefix("types."))
            .map_or((bare, 0), |rest| (rest, numbers::declared().count()));
        (Self::all().skip(others))
            .find(|it| (bare.strip_prefix(it.path)).is_some_and(|rest| rest.starts_with('.')))
    }

    /// The last word of its path.
    pub fn field(&self) -> &'static str {
        self.path.rsplit('.').next().unwrap_or_default()
    }

    /// Its name without an article.
    pub fn noun(&self) -> &'static str {
        self.name.trim_start_matches("the ")
    }

    /// Its value for a type that has its behaviour.
    pub fn of(&self, kind: &CellType) -> Option<f64> {
        kind.get(self.path)
    }

    pub fn is_signed(&self) -> bool {
        matches!(self.limits, Limits::Between(low, _) | Limits::Diameters(low, _) if low < 0.0)
    }

    /// Refuses a `value` outside its limits, for cells of this `diameter`. The error names no field.
    pub(super) fn check(&self, value: f64, diameter: f64) -> Result<(), Error> {
        let rule = match self.limits {
            Limits::Between(low, high) => return within("", value, low..=high),
            Limits::Positive(high) if value > 0.0 && value <= high => return Ok(()),
            Limits::Positive(high) => format!("above 0 and at most {high}"),
            Limits::Diameters(low, high) => {
                // A tenth of 3 is 0.3, and not the product of two floats.
                let [low, high] = [low, high].map(|bound| bound * diameter);
                let tidy = |_| within("", value, rounded(low, 12)..=rounded(high, 12));
                return within("", value, low..=high).or_else(tidy);
            }
            Limits::Multiple(low, high) if (low..=high).contains(&(value / diameter)) => {
                return Ok(());
            }
            Limits::Multiple(low, high) => {
                format!(
                    "{low} to {high} times the `diameter` of {}",
                    brief(diameter)
                )
            }
        };
        let problem = format!("must be {rule}, but is {}", brief(value));
        Err(Error::field("", problem))
    }
}
