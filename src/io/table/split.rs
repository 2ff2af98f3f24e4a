//! Two types from a measured number, such as the intensity of a marker.

use serde::Serialize;

use super::error::excerpt;
use super::labels::{Labels, UNCLASSIFIED, is_missing};
use super::meaning::suggests_types;
use super::type_column::{MOST_LABELS, MOST_NUMBERS};
use super::{Choices, Table, TableError};
use crate::io::image::{ImageError, Setting};
use crate::measure::statistics::{extent, median, quantile};
use crate::scenario::rounded;

const BINS: usize = 60;

/// Where the cells are split, and the histogram on which that is shown.
#[derive(Clone, Debug, Serialize, schemars::JsonSchema)]
pub(crate) struct Split {
    /// The column or the channel.
    pub name: String,
    pub threshold: f64,
    pub suggested: f64,
    /// Whether the values fall into two groups, with a clear valley between them.
    pub is_clear: bool,
    /// The bounds of the bins. They widen with the values, and the outer bins take in all beyond them.
    pub edges: Vec<f64>,
    pub counts: Vec<usize>,
    /// The cells up to the threshold, and above it.
    pub sides: [usize; 2],
    /// The names of their types.
    pub type_names: [String; 2],
    /// The valley's height over that of the lower peak.
    #[serde(skip)]
    pub valley: f64,
    /// For each value, whether it is so near the threshold that its cell may be of either type.
    #[serde(skip)]
    pub is_unsure: Vec<bool>,
}

impl Split {
    /// At the `chosen` threshold, or else the suggested one. There must be a value, and all must be finite.
    pub(crate) fn new(
        name: String,
        values: &[f64],
        chosen: Option<f64>,
    ) -> Result<Self, ImageError> {
        if chosen.is_some_and(|threshold| !threshold.is_finite()) {
            return Err(ImageError::BadSetting(
                Setting::TypeThreshold,
                "the threshold between the types must be a number",
            ));
        }
        // As in cytometry, the scale is linear in the noise about zero, and logarithmic for bright cells.
        let mut sizes = Vec::from_iter(values.iter().map(|value| value.abs()));
        let knee = (quantile(&mut sizes, 0.97) / 8.0).max(1e-30);
        let mut scaled = Vec::from_iter(values.iter().map(|value| libm::asinh(value / knee)));
        let [low, high] = [0.002, 0.998].map(|share| quantile(&mut scaled, share));
        let width = ((high - low) / BINS as f64).max(1e-9);
        let mut counts = vec![0; BINS];
        (scaled.iter()).for_each(|at| counts[(((at - low) / width) as usize).min(BINS - 1)] += 1);
        // So many digits tell the bins apart, however far from zero they lie.
        let digits = 3 + libm::log10(low.abs().max(high.abs()).min(1.0) / width / 100.0)
            .ceil()
            .max(0.0) as usize;
        let value = |edge: f64| rounded(knee * libm::sinh(low + edge * width), digits);
        let valley = deepest_valley(&counts);
        let suggested = value(valley.map_or_else(|| otsu(&counts), |own| own.0));
        let threshold = chosen.unwrap_or(suggested);
        let above = values.iter().filter(|&&value| value > threshold).count();
        Ok(Self {
            is_unsure: unsure(values, threshold, |value| libm::asinh(value / knee)),
            type_names: ["low", "high"].map(|side| format!("{name} {side}")),
            name,
            threshold,
            suggested,
            is_clear: valley.is_some(),
            edges: (0..=BINS).map(|edge| value(edge as f64)).collect(),
            counts,
            sides: [values.len() - above, above],
            valley: valley.map_or(1.0, |own| own.1),
        })
    }

    pub(crate) fn note(&self) -> String {
        let Self {
            name,
            threshold,
            sides: [low, high],
            ..
        } = self;
        let doubt = match self.is_clear {
            true => "",
            false => {
                " Its values do not fall into two clear groups, so the types depend on that threshold."
            }
        };
        format!(
            "The cells are split by `{name}` at {threshold}, with {low} below and {high} above.{doubt}"
        )
    }
}

/// Those within an eighth of the way between the two types' medians, on this `scale`, from the threshold. They are
/// once to twice as many as lie on the wrong side of it.
fn unsure(values: &[f64], threshold: f64, scale: impl Fn(f64) -> f64) -> Vec<bool> {
    let (low, high): (Vec<f64>, Vec<f64>) = values.iter().partition(|&&own| own <= threshold);
    let margin = match low.is_empty() || high.is_empty() {
        true => 0.0,
        false => (scale(median(high)) - scale(median(low))) / 8.0,
    };
    let is_near = |&own: &f64| (scale(own) - scale(threshold)).abs() < margin;
    values.iter().map(is_near).collect()
}

/// The place and the relative height of the deepest valley that chance does not explain. It is under a third of the
/// peaks on both sides, each of which has 2% of the cells or more.
fn deepest_valley(counts: &[usize]) -> Option<(f64, f64)> {
    let total = counts.iter().sum::<usize>() as f64;
    let mut best: Option<(f64, f64, f64)> = None;
    for width in [4, 8, 16] {
        let sums = Vec::from_iter(
            counts
                .windows(width)
                .map(|own| own.iter().sum::<usize>() as f64),
        );
        for (at, &floor) in sums.iter().enumerate() {
            let peak =
                extent(sums[..at].iter().copied())[1].min(extent(sums[at..].iter().copied())[1]);
            let below = counts[..at + width / 2].iter().sum::<usize>() as f64;
            let is_clear = 3.0 * floor < peak && peak - floor > 3.0 * (peak + floor).sqrt();
            // One more cell in the valley makes the widest of several empty ones the deepest.
            let depth = (floor + 1.0) / peak;
            if is_clear
                && below.min(total - below) >= 0.02 * total
                && best.is_none_or(|own| depth < own.2)
            {
                let level = sums[at..].iter().take_while(|&&sum| sum == floor).count();
                best = Some((
                    at as f64 + (width + level - 1) as f64 / 2.0,
                    floor / peak,
                    depth,
                ));
            }
        }
    }
    best.map(|own| (own.0, own.1))
}

/// Otsu's threshold: the edge between bins with the greatest variance between its sides; of equals, their middle.
fn otsu(counts: &[usize]) -> f64 {
    let between = |edge: usize| {
        let [low, high] = [0..edge, edge..counts.len()].map(|bins| {
            let cells = bins.clone().map(|bin| counts[bin]).sum::<usize>() as f64;
            (
                cells,
                bins.map(|bin| (bin * counts[bin]) as f64).sum::<f64>() / cells.max(1.0),
            )
        });
        low.0 * high.0 * (high.1 - low.1) * (high.1 - low.1)
    };
    let greatest = extent((1..counts.len()).map(between))[1];
    let [first, last] = extent(
        (1..counts.len())
            .filter(|&edge| between(edge) == greatest)
            .map(|edge| edge as f64),
    );
    first.midpoint(last)
}

impl Table {
    /// Makes two types of a column of types that holds a measurement, or of any numbers if a threshold is given.
    pub(super) fn split_measured_types(&mut self, choices: &Choices) -> Result<(), TableError> {
        let (Some(kinds), Some(column)) = (&self.kinds, self.type_column) else {
            return Ok(());
        };
        let number = |name: &str| self.decimal.parse(name).filter(|value| value.is_finite());
        let numbers = Vec::from_iter(kinds.names.iter().map(|name| number(name)));
        let values = Vec::from_iter(
            kinds
                .of_row
                .iter()
                .filter_map(|&label| numbers[label as usize]),
        );
        let distinct = numbers.iter().flatten().count();
        let words = kinds
            .names
            .iter()
            .filter(|name| number(name).is_none() && !is_missing(name))
            .count();
        let name = &self.columns[column];
        let seldom_repeat = 2 * distinct > values.len();
        let is_measured = match numbers.iter().flatten().any(|value| value.fract() != 0.0) {
            true => distinct > MOST_NUMBERS || distinct > 2 && seldom_repeat,
            false => {
                !suggests_types(name)
                    && (distinct > MOST_LABELS || distinct > MOST_NUMBERS && seldom_repeat)
            }
        };
        if distinct <= 4 * words || !(is_measured || choices.type_threshold.is_some()) {
            return Ok(());
        }
        let split = Split::new(excerpt(name), &values, choices.type_threshold)?;
        let mut marks = split.is_unsure.iter();
        let is_unsure =
            |&label: &u32| numbers[label as usize].and_then(|_| marks.next()) == Some(&true);
        self.is_unsure = kinds.of_row.iter().map(is_unsure).collect();
        let names = &split.type_names;
        let side = |value: f64| names[usize::from(value > split.threshold)].as_str();
        let kinds: Labels =
            kinds.renamed(|name| number(name).map_or(UNCLASSIFIED, side).to_owned());
        self.notes.push(split.note());
        (self.kinds, self.split) = (Some(kinds), Some(split));
        Ok(())
    }
}
