//! What a control or a pointer asks for, as a change with short numbers.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::scenario::{
    Addition, Change, Coordinates, Error, Move, Region, Scenario, Settings, json,
    layout::{snapped, tidy},
};

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Gesture {
    Set(Settings),
    /// A value for each of these paths. Without one, a behaviour or an option is switched off.
    Numbers(Vec<(String, Option<f64>)>),
    Move(Move),
    /// One touch of the brush, with its radius in cell diameters. Without a type it erases.
    Dab {
        centre: Coordinates,
        radius: f64,
        #[serde(rename = "type")]
        kind: Option<u8>,
    },
}

impl Gesture {
    /// An error names a setting as a scenario's own would.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        json::read(text).map_err(|error| error.moved(|it| it.trim_start_matches("set.").into()))
    }

    /// `present` has the parameters in force.
    pub fn change(self, present: &Scenario) -> Result<Change, Error> {
        let short = |value: f64| tidy(value, present.diameter);
        Ok(match self {
            Self::Set(mut settings) => {
                if let Some(Some(dish)) = &mut settings.dish {
                    dish.centre_mut().fill_in(present.dimensions);
                }
                Change::Set(settings)
            }
            Self::Numbers(numbers) => {
                let mut wanted = present.clone();
                (numbers.iter()).try_for_each(|(path, value)| wanted.set(path, *value))?;
                Change::Set(Settings::between(present, &wanted))
            }
            Self::Move(step) => Change::Move(Move {
                to: step.to.map(short),
                ..step
            }),
            Self::Dab {
                centre,
                radius,
                kind,
            } => {
                let radius = short(radius * present.diameter);
                let disc = |centre| Region::Disc { centre, radius };
                match kind {
                    // All dabs share one lattice, so that a stroke is packed without gaps.
                    Some(kind) => Change::Add(Addition {
                        kind,
                        fill: disc(snapped(centre, present.packed_spacing_of(kind))),
                    }),
                    None => Change::Remove(disc(centre.map(short))),
                }
            }
        })
    }
}
