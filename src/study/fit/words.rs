//! Whether the fit or the inference applies to the cells, and why.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Problem;
use crate::scenario::Scenario;

/// Why the balance of forces does not apply. For noisy or cropped cells it still has a ratio, with no interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Obstacle {
    Random,
    Noisy,
    Cropped,
    /// The estimate lies past an end of the range.
    TooTight,
    TooLoose,
}

/// Whose adhesion stands for the cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Applies {
    Paper,
    Inference,
    Neither,
}

impl Obstacle {
    pub(super) fn kind(self) -> &'static str {
        match self {
            Self::Random => "no_cell_size",
            Self::Noisy => "not_at_rest",
            Self::Cropped => "cropped",
            Self::TooTight | Self::TooLoose => "range_end",
        }
    }

    /// To follow "since".
    pub(crate) fn cause(self) -> &'static str {
        match self {
            Self::Random => "these cells keep no distance from each other, like random points",
            Self::Noisy => "it is for a colony at rest, and these cells are noisy",
            Self::Cropped => {
                "it is for a whole colony, and these cells fill a rectangle, like a crop of a larger sheet"
            }
            Self::TooTight => {
                "cells of this diameter would be packed more tightly than any H-stable colony"
            }
            Self::TooLoose => "cells of this diameter would hardly be pressed together",
        }
    }
}

impl Problem {
    pub(super) fn applies(&self, obstacle: Option<Obstacle>) -> Applies {
        match (obstacle, &self.inferred) {
            (None, _) => Applies::Paper,
            (_, Some(_)) => Applies::Inference,
            _ => Applies::Neither,
        }
    }

    /// Which of the two applies, and why.
    pub(super) fn reason(&self, obstacle: Option<Obstacle>) -> String {
        let Some(obstacle) = obstacle else {
            return "These cells are spaced as in a colony at rest, so the paper’s fit applies."
                .to_owned();
        };
        let next = match obstacle {
            Obstacle::Noisy if self.inferred.is_some() => {
                " It takes their noise for a weak adhesion. The inference applies to them."
            }
            _ if self.inferred.is_some() => " The inference applies to them.",
            Obstacle::TooTight => " Check whether they are smaller.",
            Obstacle::TooLoose => " They show no adhesion, unless they are larger.",
            Obstacle::Noisy => " The inference is for noisy cells, but has no estimate for these.",
            Obstacle::Random | Obstacle::Cropped => "",
        };
        let outcome = match obstacle {
            Obstacle::Noisy | Obstacle::Cropped => "does not apply",
            _ => "gives no ratio",
        };
        format!(
            "The paper’s fit {outcome}, since {}.{next}",
            obstacle.cause()
        )
    }

    /// What can be said before any run.
    pub fn advice(&self) -> String {
        let rest = self
            .obstacle
            .map(|_| " You can still repeat the paper’s analysis.");
        self.reason(self.obstacle) + rest.unwrap_or_default()
    }

    /// The inference's adhesion, at the fit's reach.
    pub(super) fn comparison(&self) -> Option<String> {
        let inferred = self.inferred.as_ref()?;
        let unit = Scenario::default().repulsion / self.critical_ratio();
        let [low, high] = inferred.strength_span()?.map(|end| unit * end);
        let which = match inferred.adhesion[..] {
            [_] => "the adhesion",
            _ => "the adhesions of the types",
        };
        Some(format!(
            "At that reach, the inference puts {which} between {low:.2} and {high:.2}."
        ))
    }
}
