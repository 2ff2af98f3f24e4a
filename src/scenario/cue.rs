//! Fixed fields that cells climb or flee: a chemical, or the stiffness of the ground.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Coordinates, Error, Scenario, limits, validate::name_problem};
use crate::engine::{Xyz, distance_squared, dot};

/// A fixed field c without a unit, for taxis.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "CueFields", into = "CueFields")]
#[schemars(!try_from, !into)]
pub struct Cue {
    /// By this, types and events refer to it.
    pub name: String,
    /// How it varies from place to place.
    #[schemars(flatten)]
    pub shape: CueShape,
}

/// Lengths are in µm.
#[derive(Clone, Copy, Debug, PartialEq, JsonSchema)]
#[schemars(tag = "shape", rename_all = "lowercase")]
#[allow(missing_docs, reason = "the formulas explain the fields")]
pub enum CueShape {
    /// `c = gradient · x`.
    Ramp { gradient: Coordinates },
    /// `c = exp(−|x − centre|² / 2 width²)`.
    Spot {
        #[schemars(default = "Coordinates::implied")]
        centre: Coordinates,
        width: f64,
    },
}

/// A cue's name and some of its fields, as a file or an event gives them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an object with a `name`")]
pub(crate) struct CueFields {
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shape: Option<ShapeName>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gradient: Option<Coordinates>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub centre: Option<Coordinates>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub width: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ShapeName {
    Ramp,
    Spot,
}

impl CueFields {
    /// These fields, and those of the `old` cue where they give none and leave its shape.
    pub(super) fn over(&self, old: &Cue) -> Result<Cue, &'static str> {
        let mut old = Self::from(old.clone());
        if self.shape.is_some_and(|shape| Some(shape) != old.shape) {
            old = Self::default();
        }
        Cue::try_from(Self {
            name: self.name.clone(),
            shape: self.shape.or(old.shape),
            gradient: self.gradient.or(old.gradient),
            centre: self.centre.or(old.centre),
            width: self.width.or(old.width),
        })
    }
}

impl TryFrom<CueFields> for Cue {
    type Error = &'static str;

    fn try_from(fields: CueFields) -> Result<Self, Self::Error> {
        let shape = match (fields.shape, fields.gradient, fields.centre, fields.width) {
            (Some(ShapeName::Ramp), Some(gradient), None, None) => CueShape::Ramp { gradient },
            (Some(ShapeName::Spot), None, centre, Some(width)) => CueShape::Spot {
                centre: centre.unwrap_or(Coordinates::implied()),
                width,
            },
            (Some(ShapeName::Ramp), ..) => {
                return Err(
                    "a ramp needs a `gradient`, as [x, y] or [x, y, z], and has no `centre` or `width`",
                );
            }
            (Some(ShapeName::Spot), ..) => {
                return Err("a spot needs a `width`, and has no `gradient`");
            }
            (None, ..) => return Err("a cue needs a `shape`: `ramp` or `spot`"),
        };
        let name = fields.name;
        Ok(Self { name, shape })
    }
}

impl From<Cue> for CueFields {
    fn from(Cue { name, shape }: Cue) -> Self {
        let mut fields = Self {
            name,
            ..Self::default()
        };
        fields.shape = Some(match shape {
            CueShape::Ramp { gradient } => {
                fields.gradient = Some(gradient);
                ShapeName::Ramp
            }
            CueShape::Spot { centre, width } => {
                (fields.centre, fields.width) = (Some(centre), Some(width));
                ShapeName::Spot
            }
        });
        fields
    }
}

impl CueShape {
    pub(crate) fn value(&self, point: Xyz) -> f64 {
        match *self {
            Self::Ramp { gradient } => dot(gradient.array(), point),
            Self::Spot { centre, width } => {
                libm::exp(-distance_squared(point, centre.array()) / (2.0 * width * width))
            }
        }
    }
}

impl Scenario {
    /// The place of a cue in the list. If there is none of this `name`, the error is about `field`.
    pub(super) fn cue_index(&self, name: &str, field: &str) -> Result<usize, Error> {
        let found = self.cues.iter().position(|cue| cue.name == name);
        found.ok_or_else(|| {
            let names: Vec<_> = (self.cues.iter().map(|cue| format!("{:?}", cue.name))).collect();
            let advice = if names.is_empty() {
                "list it under `cues`".into()
            } else {
                format!("the `cues` are {}", names.join(", "))
            };
            let name: String = name.chars().take(limits::NAME_LENGTH).collect();
            Error::field(field, format!("there is no cue called {name:?}; {advice}"))
        })
    }

    pub(super) fn validate_cue_names(&self) -> Result<(), Error> {
        if self.cues.len() > limits::CUES {
            let problem = format!("must be at most {} in number", limits::CUES);
            return Err(Error::field("cues", problem));
        }
        for (k, cue) in self.cues.iter().enumerate() {
            let is_taken = self.cues[..k].iter().any(|other| other.name == cue.name);
            if let Some(problem) = name_problem(&cue.name, is_taken, "cue") {
                return Err(Error::field(format!("cues[{k}].name"), problem));
            }
        }
        Ok(())
    }
}
