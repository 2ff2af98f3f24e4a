//! What a comparison tells its user. `docs/conditions.md` describes every field.

use schemars::JsonSchema;
use serde::Serialize;

use super::statistics::LEVEL;
use crate::study::Warning;
use crate::study::infer::{self, Interval, Matrix, upper_entries};

/// What is compared. Types go by their places.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quantity {
    Adhesion([usize; 2]),
    Preference([usize; 2]),
    Segregation,
}

impl Quantity {
    pub fn all(types: usize) -> impl Iterator<Item = Self> {
        let preferences = upper_entries(types).filter(|[p, q]| p != q);
        (upper_entries(types).map(Self::Adhesion))
            .chain(preferences.map(Self::Preference))
            .chain((types > 1).then_some(Self::Segregation))
    }

    pub fn types(self) -> Option<[usize; 2]> {
        match self {
            Self::Adhesion(types) | Self::Preference(types) => Some(types),
            Self::Segregation => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Adhesion(_) => "adhesion",
            Self::Preference(_) => "preference",
            Self::Segregation => "segregation",
        }
    }
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "ComparisonReport")]
pub(crate) struct Report {
    pub version: u32,
    /// The release of cellsort that made it.
    pub release: &'static str,
    /// The name of the table's file.
    pub table: String,
    /// The column of conditions.
    pub by: String,
    /// What differs, or that nothing can be told, in one sentence.
    pub headline: String,
    /// Those of all conditions, in the order of every matrix.
    pub types: Vec<String>,
    /// The one that the conditions share, in diameters.
    pub shared_reach: Option<f64>,
    /// Also `None` if the reach was given.
    pub shared_reach_interval: Option<Interval>,
    pub conditions: Vec<Condition>,
    /// Of each condition after the first.
    pub differences: Vec<Difference>,
    pub warnings: Vec<Warning>,
    /// The numbers of the figure and of the CSV.
    #[serde(skip)]
    pub series: Vec<Series>,
}

/// The inference from all frames of a condition.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "ComparedCondition")]
pub(crate) struct Condition {
    pub name: String,
    #[serde(flatten)]
    pub report: infer::Report,
    pub replicates: Vec<Replicate>,
}

/// What one replicate gives on its own, at the shared reach.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Replicate {
    pub name: String,
    pub frames: Vec<String>,
    pub cells: usize,
    /// 0 by chance, 1 if wholly sorted, and below 0 if mixed.
    pub segregation: Option<f64>,
    pub adhesion: Option<Matrix<f64>>,
    pub strength: Option<Matrix<f64>>,
    pub missed: Option<f64>,
    pub position_error: Option<f64>,
}

/// The mean of the second condition's replicates, less that of the first's.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Difference {
    pub between: [String; 2],
    pub segregation: Option<f64>,
    pub segregation_interval: Option<Interval>,
    pub adhesion: Option<Matrix<f64>>,
    pub adhesion_interval: Option<Matrix<Interval>>,
    pub strength: Option<Matrix<f64>>,
    pub strength_interval: Option<Matrix<Interval>>,
    /// One for each two types.
    pub pairs: Vec<PairDifference>,
    /// What differs, after the correction for all comparisons.
    pub findings: Vec<Finding>,
    /// Why the forces are not compared.
    pub reason: Option<String>,
}

#[derive(Serialize, JsonSchema)]
pub(crate) struct PairDifference {
    pub types: [String; 2],
    pub preference: Option<f64>,
    pub preference_interval: Option<Interval>,
    pub preference_strength: Option<f64>,
    pub preference_strength_interval: Option<Interval>,
}

#[derive(Serialize, JsonSchema)]
pub(crate) struct Finding {
    /// `adhesion`, `preference` or `segregation`.
    pub quantity: &'static str,
    pub types: Option<[String; 2]>,
    /// In the second condition.
    pub is_higher: bool,
    /// After the adjustment for all comparisons.
    pub p: f64,
}

/// One quantity, with forces as adhesions.
pub(crate) struct Series {
    pub quantity: Quantity,
    /// For each condition, that of each replicate.
    pub values: Vec<Vec<Option<f64>>>,
    /// For each condition after the first.
    pub changes: Vec<Option<Change>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Change {
    pub value: f64,
    pub interval: Interval,
    /// The same two as strengths.
    pub(super) strength: (f64, Interval),
    pub(super) p: f64,
    pub(super) adjusted_p: f64,
}

impl Change {
    pub fn is_told(self) -> bool {
        self.adjusted_p < LEVEL
    }
}

impl Series {
    /// Of the replicates of a condition that have a value.
    pub fn mean(&self, condition: usize) -> Option<f64> {
        let values = self.values[condition].iter().flatten().copied();
        Some(crate::measure::statistics::mean(values)).filter(|own| own.is_finite())
    }
}

impl Report {
    /// All that its sentences may quote.
    pub fn names(&self) -> Vec<String> {
        let conditions = self.conditions.iter().map(|own| &own.name);
        self.types.iter().chain(conditions).cloned().collect()
    }

    /// A file name without an extension.
    pub fn stem(&self) -> String {
        let of_table = infer::Report {
            table: self.table.clone(),
            ..infer::Report::default()
        };
        of_table.stem().trim_end_matches("inference").to_owned() + "comparison"
    }
}
