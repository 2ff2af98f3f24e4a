//! Keeps the values of the unused columns that could be frames, types or conditions, within a bound on memory.

use super::names::Claim;
use crate::io::table::labels::{Labels, LabelsBuilder};
use crate::io::table::number::any_number;
use crate::measure::overlay::Groups;

/// A column with more values than this, most of them different, is a measurement or an id.
const MOST_VALUES: usize = 2000;
/// The same for values with a decimal mark. The frames of a table that is sorted by track are seldom so.
const MOST_FRACTIONS: usize = 100;
const MOST_BYTES: usize = 160_000_000;

/// A column that has not turned out to hold frames.
pub(in crate::io::table) struct Unused {
    pub column: usize,
    pub claim: Claim,
    pub verdict: Groups,
    pub values: Labels,
}

pub(super) struct Candidate {
    pub column: usize,
    pub claim: Claim,
    pub values: LabelsBuilder,
    pub verdict: Groups,
    /// For a column that is named as a frame: its last number, and how often the next was greater.
    last: Option<f64>,
    rises: usize,
}

impl Candidate {
    /// Takes a row's field, and says whether the column can still be a frame.
    fn push(&mut self, field: &str) -> bool {
        self.values.push(field);
        if self.claim == Claim::Plain {
            let number = any_number(field);
            self.rises += usize::from(self.last.is_some() && number > self.last);
            self.last = number;
            return true;
        }
        let is_fraction = field.contains(['.', ',']) && !field.contains(char::is_alphabetic);
        let most = if is_fraction {
            MOST_FRACTIONS
        } else {
            MOST_VALUES
        };
        self.values.count() <= most.max(self.values.of_row.len() / 2)
    }

    /// Whether its numbers mostly count up, as the frames along a track do.
    fn counts_up(&self) -> bool {
        3 * self.rises >= 2 * (self.values.of_row.len() - 1)
    }

    /// Whether most rows have a value of their own, as with a measurement or the file of a cell's crop.
    pub fn is_per_cell(&self) -> bool {
        2 * self.values.count() > self.values.of_row.len() + 1 && !self.counts_up()
    }

    /// Whether the rows come image by image or track by track, as exports do, or are too few to tell.
    pub fn is_in_order(&self) -> bool {
        const FEW: usize = 20;
        let rows = &self.values.of_row;
        let changes = rows.array_windows().filter(|[a, b]| a != b).count();
        rows.len() < FEW
            || changes <= (2 * self.values.count()).max(rows.len() / 8)
            || self.counts_up()
    }

    /// Roughly: a number for each row, and an entry of a map for each value.
    fn bytes(&self) -> usize {
        4 * self.values.of_row.len() + 80 * self.values.count()
    }
}

pub(in crate::io::table) struct Candidates(pub(super) Vec<Candidate>);

impl Candidates {
    pub fn new(columns: impl Iterator<Item = (usize, Claim)>) -> Self {
        let candidate = |(column, claim)| Candidate {
            column,
            claim,
            values: LabelsBuilder::default(),
            verdict: Groups::Unknown,
            last: None,
            rises: 0,
        };
        Self(columns.map(candidate).collect())
    }

    /// What the `wanted` columns hold, of those that have one value in all rows.
    pub fn constant(&self, wanted: impl Fn(usize) -> bool) -> Option<String> {
        let own = self.0.iter().filter(|each| wanted(each.column));
        let values = own
            .filter_map(|each| each.values.only())
            .filter(|own| !own.is_empty());
        Some(Vec::from_iter(values).join("/")).filter(|own| !own.is_empty())
    }

    /// The columns with one value throughout.
    pub fn level(&self) -> Vec<usize> {
        let level = self.0.iter().filter(|each| each.values.count() == 1);
        level.map(|each| each.column).collect()
    }

    /// Those of the columns that vary, but have no value for each row.
    pub fn into_unused(self) -> Vec<Unused> {
        let repeats = |each: &Candidate| (2..=MOST_VALUES).contains(&each.values.count());
        let unused = |each: Candidate| Unused {
            column: each.column,
            claim: each.claim,
            verdict: each.verdict,
            values: each.values.finish(),
        };
        let mut all: Vec<Unused> = self.0.into_iter().filter(repeats).map(unused).collect();
        all.sort_by_key(|each| each.column);
        all
    }

    /// Takes the row that has this `field` in each column.
    pub fn push<'a>(&mut self, field: impl Fn(usize) -> &'a str) {
        self.0.retain_mut(|each| each.push(field(each.column)));
        if self.0.iter().map(Candidate::bytes).sum::<usize>() > MOST_BYTES {
            // Those go whose names say nothing, and whose values are all alike or the most varied.
            self.0.sort_by_key(|each| {
                let values = each.values.count();
                (each.claim <= Claim::None, values == 1, values)
            });
            self.0.truncate(self.0.len() * 3 / 4);
            self.0.sort_by_key(|each| each.column);
        }
    }
}
