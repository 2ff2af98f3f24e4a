//! What a control or a pointer asks for, as a change with short numbers.

use serde::Deserialize;

use crate::scenario::{
    Addition, Change, Error, Move, Region, Scenario, Settings, json,
    layout::{snapped, tidy},
};

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Gesture {
    Set(Settings),
    Move(Move),
    /// A move back to the very place that a cell had.
    Undo(Move),
    /// One touch of the brush, with its radius in cell diameters. Without a type it erases.
    Dab {
        centre: [f64; 2],
        radius: f64,
        #[serde(rename = "type")]
        kind: Option<u8>,
    },
}

impl Gesture {
    /// An error names a setting as a scenario's own would.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        json::read(text).map_err(|error| match error {
            Error::Field { field, problem } => {
                Error::field(field.trim_start_matches("set."), problem)
            }
            other => other,
        })
    }

    /// `present` has the parameters in force.
    pub fn change(self, present: &Scenario) -> Change {
        let short = |value: f64| tidy(value, present.diameter);
        match self {
            Self::Set(settings) => Change::Set(settings),
            Self::Move(step) => Change::Move(Move {
                to: step.to.map(short),
                ..step
            }),
            Self::Undo(step) => Change::Move(step),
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
                        fill: disc(snapped(centre, present.packed_spacing())),
                    }),
                    None => Change::Remove(disc(centre.map(short))),
                }
            }
        }
    }
}
