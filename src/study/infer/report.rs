//! What an inference tells its user. `docs/inference.md` describes every field.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Reading;
use crate::engine::Point;
use crate::measure::radial::Histogram;
use crate::scenario::{Scenario, rounded};
use crate::study::Warning;
use crate::theory::Outlook;

/// Reports and scenarios have so many digits, which is far more than any estimate deserves.
const DIGITS: usize = 4;

/// To those digits.
pub(super) fn short(value: f64) -> f64 {
    rounded(value, DIGITS)
}

/// The ends of a 95% interval.
pub(crate) type Interval = [f64; 2];

/// A value for each two types, or `None` where the picture says nothing.
pub(crate) type Matrix<T> = Vec<Vec<Option<T>>>;

/// A report, with what its figure and the simulator need.
pub(crate) struct Inference {
    pub report: Report,
    /// The cells of the first picture, in the report's unit.
    pub cells: Vec<Cell>,
    /// The same cells after one run of the inferred model; none if there is no model.
    pub run: Vec<Cell>,
    /// The cells of the first picture under the inferred model, if there is one.
    pub scenario: Option<Scenario>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub at: Point,
    /// An index into the report's `types`.
    pub kind: u8,
    /// Whether it lies on an edge that may be no free rim, and so counts only as a neighbour.
    pub is_on_edge: bool,
}

/// Lengths are in `unit`. An estimate is `None` if no model could be fitted, and an interval also if
/// the best one does not describe the cells.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
#[schemars(rename = "InferenceReport")]
pub(crate) struct Report {
    pub version: u32,
    /// The release of cellsort that made it.
    pub release: &'static str,
    /// The name of the table's file.
    pub table: String,
    /// The frames that were used; none if the table has no frames.
    pub frames: Vec<String>,
    /// The frames that were asked for, and could not be used.
    pub left_out: Vec<LeftOut>,
    pub choices: Choices,
    /// 3 if the cells do not lie in one layer.
    pub dimensions: u8,
    /// `None` for one type.
    pub arrangement: Option<Arrangement>,
    pub verdict: Verdict,
    /// The verdict as a sentence.
    pub headline: String,
    /// Why, and what to do about it.
    pub reason: String,
    pub types: Vec<String>,
    pub counts: Vec<usize>,
    pub cells: usize,
    /// The cells whose places entered the estimate.
    pub scored_cells: usize,
    pub view: View,
    pub unit: String,
    pub s: f64,
    pub repulsion: f64,
    /// The paper's, unless it has an interval. Then it and the noise are on the experiment's clock.
    pub mass: f64,
    pub mass_interval: Option<Interval>,
    pub diameter: Option<f64>,
    /// Also `None` if the diameter was given.
    pub diameter_interval: Option<Interval>,
    /// The standard deviation of the diameters, over their mean.
    pub diameter_spread: Option<f64>,
    pub diameter_spread_interval: Option<Interval>,
    pub reach: Option<f64>,
    /// Also `None` if the reach was given.
    pub reach_interval: Option<Interval>,
    /// Also `None` for cells that crawl.
    pub noise: Option<f64>,
    pub noise_interval: Option<Interval>,
    /// That interval as the pictures give it, at the paper's mass.
    #[serde(skip)]
    pub pictured_noise: Option<Interval>,
    pub adhesion: Option<Matrix<f64>>,
    pub adhesion_interval: Option<Matrix<Interval>>,
    /// The adhesions over Fr/F*, which hardly depend on the reach.
    pub strength: Option<Matrix<f64>>,
    pub strength_interval: Option<Matrix<Interval>>,
    /// The share of the nuclei that are not in the table.
    pub missed: Option<f64>,
    pub missed_interval: Option<Interval>,
    /// The standard deviation of x, and of y.
    pub position_error: Option<f64>,
    pub position_error_interval: Option<Interval>,
    /// That of z, for a tissue in space.
    pub position_error_z: Option<f64>,
    pub position_error_z_interval: Option<Interval>,
    /// How many times too long such a tissue is along z, for round cells.
    pub stretch_z: Option<f64>,
    pub stretch_z_interval: Option<Interval>,
    pub outlook: Option<Prospect>,
    /// One for each two types.
    pub pairs: Vec<Pair>,
    pub check: Option<Check>,
    /// For frames at known times.
    pub motion: Option<Motion>,
    /// The gravest first.
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(crate) struct LeftOut {
    pub frame: String,
    pub kind: &'static str,
}

/// All that the answer depends on, besides the cells. What is `None` was not given.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
#[schemars(rename = "InferenceChoices")]
pub(crate) struct Choices {
    #[serde(flatten)]
    pub reading: Reading,
    pub view: Option<View>,
    pub diameter: Option<f64>,
    /// In diameters.
    pub reach: Option<f64>,
}

/// How the types lie, free of any model.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Arrangement {
    /// The share of a cell's six nearest neighbours that are of another type.
    pub unlike: f64,
    /// The same with shuffled types.
    pub by_chance: f64,
    /// The share of the shuffles that are as far from `by_chance`, to either side.
    pub p: f64,
    /// `1 − unlike / by_chance`: 1 if wholly sorted, and below 0 if mixed.
    pub sorting: f64,
    /// The type that lies farther from the centre, all the way round.
    pub outside: Option<String>,
    pub text: String,
}

/// Whether the model describes the cells.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Verdict {
    Describes,
    Roughly,
    DoesNotDescribe,
    #[default]
    CannotTell,
}

/// What a picture shows, and so whether its edges are free rims.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum View {
    /// One whole colony, with a free rim
    Colony,
    /// Several whole colonies, with free rims
    Colonies,
    /// Tissue whose edge may be a crop, a mask or a wall
    #[default]
    Field,
}

/// The outlook of the inferred model.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(crate) struct Prospect {
    #[serde(flatten)]
    pub outlook: Outlook,
    pub text: String,
}

/// What two types should do with each other.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub(crate) struct Pair {
    pub types: [String; 2],
    pub pattern: Pattern,
    /// The type that engulfs the other.
    pub outer: Option<String>,
    /// From 0.95 to 1; `None` for `CannotTell`.
    pub confidence: Option<f64>,
    /// The mean of the two like adhesions, less the unlike one: positive sorts, negative mixes.
    pub preference: Option<f64>,
    pub preference_interval: Option<Interval>,
    /// The same over Fr/F*.
    pub preference_strength: Option<f64>,
    pub preference_strength_interval: Option<Interval>,
    /// All of that as a sentence or two.
    pub text: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Pattern {
    Mix,
    Sort,
    Engulf,
    #[default]
    CannotTell,
}

/// The data beside runs of the inferred model.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(crate) struct Check {
    pub runs: usize,
    /// The share of the cells whose nearest neighbour lies in each bin.
    pub nearest_neighbour: Comparison,
    /// The share of the empty circles or spheres between neighbours whose radius lies in each bin.
    pub empty_space: Comparison,
    /// The density of other cells at each distance, over its mean in the data's last quarter of bins.
    pub radial_distribution: Comparison,
    /// The standard deviation of the spacing between parts of the picture, over the spacing.
    pub unevenness: Figure,
    /// `None` for one type.
    pub unlike_contacts: Option<Share>,
    /// The types whose own nearest distances differ clearly between the data and the runs.
    pub odd_types: Vec<String>,
}

/// A distribution in the data and in the runs, in bins of `bin_width` from zero.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(crate) struct Comparison {
    #[serde(flatten)]
    pub histogram: Histogram,
    /// The least and the greatest of the runs.
    pub low: Vec<f64>,
    pub high: Vec<f64>,
    /// How far the data are from the mean of the runs.
    pub distance: f64,
    /// How far a run is from the mean of the others, on average.
    pub scatter: f64,
    pub verdict: Verdict,
}

/// One number, in the data and in each run.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "CheckedNumber")]
pub(crate) struct Figure {
    pub data: f64,
    pub runs: Vec<f64>,
    pub verdict: Verdict,
}

/// The share of the contacts that join unlike cells.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(crate) struct Share {
    pub data: f64,
    /// That of each run.
    pub runs: Vec<f64>,
    /// That of types placed at random.
    pub chance: f64,
    pub verdict: Verdict,
}

/// What a time lapse tells. Times are in seconds.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub(crate) struct Motion {
    /// Whether the model describes the motion, and all that was found in sentences.
    pub verdict: Verdict,
    pub text: String,
    /// The one that was followed, if there are several.
    pub field: Option<String>,
    pub frames: usize,
    pub duration: f64,
    /// The time between frames, if it was given.
    pub interval: Option<f64>,
    pub time_column: Option<String>,
    pub track_column: Option<String>,
    /// The mass of the scenario, over the paper's.
    pub pace: Option<f64>,
    pub pace_interval: Option<Interval>,
    /// For cells that crawl: the root mean square, relative to their neighbours.
    pub speed: Option<f64>,
    pub speed_interval: Option<Interval>,
    /// Also `None` if they keep their direction for longer than their tracks show.
    pub persistence: Option<f64>,
    pub persistence_interval: Option<Interval>,
    /// The course: what it is of, its times, and its values in the data and in each run at that run's pace.
    pub followed: Option<Followed>,
    pub times: Vec<f64>,
    pub data: Vec<f64>,
    pub runs: Vec<Vec<f64>>,
    /// How far the data are from the mean of the runs.
    pub distance: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Followed {
    /// The mean square displacement relative to the neighbours, at each lag.
    Displacement,
    /// The unlike contacts over those by chance, at each time.
    UnlikeContacts,
}

impl Report {
    /// Whether the estimates stand for the cells, and are not just the best of a bad fit.
    pub fn is_described(&self) -> bool {
        matches!(self.verdict, Verdict::Describes | Verdict::Roughly)
    }

    /// Which table and frames it is of, such as `cells.csv, frame 3` or `cells.csv, 5 frames pooled`.
    pub fn subject(&self) -> String {
        match &self.frames[..] {
            [] => self.table.clone(),
            [frame] => format!("{}, frame {frame}", self.table),
            _ if self.motion.is_some() => format!("{}, a time lapse", self.table),
            frames => format!("{}, {} frames pooled", self.table, frames.len()),
        }
    }
}
