//! A column of few distinct names, such as types or frames.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::number::{Decimal, any_number};
use super::rows::trim;

/// The names of an empty field.
pub(super) const UNCLASSIFIED: &str = "unclassified";
pub(super) const BLANK: &str = "blank";

#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    /// Numbers in rising order; then other names, in the order of their letters.
    pub names: Vec<String>,
    /// For each row, its place in `names`.
    pub of_row: Vec<u32>,
}

impl Labels {
    pub(crate) fn name(&self, row: usize) -> &str {
        &self.names[self.of_row[row] as usize]
    }

    /// Two names that differ only as slips of the hand do.
    pub(super) fn near_twins(&self) -> Option<[&str; 2]> {
        let mut seen = HashMap::new();
        let mut names = self.names.iter().map(String::as_str);
        names.find_map(|name| Some([seen.insert(folded(name), name)?, name]))
    }

    /// The same rows under new names, of which several may be alike.
    pub(super) fn renamed(&self, rename: impl Fn(&str) -> String) -> Self {
        let Self { names, of_row } = self.names.iter().map(|name| rename(name)).collect();
        let of_row = self
            .of_row
            .iter()
            .map(|&old| of_row[old as usize])
            .collect();
        Self { names, of_row }
    }

    /// Whether both put the rows in the same groups.
    pub(super) fn says_the_same(&self, other: &Self) -> bool {
        let mut partners = vec![None; self.names.len()];
        let mut rows = self.of_row.iter().zip(&other.of_row);
        self.names.len() == other.names.len()
            && rows.all(|(&own, &other)| *partners[own as usize].get_or_insert(other) == other)
    }

    /// How many rows bear each name.
    pub(crate) fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.names.len()];
        self.of_row
            .iter()
            .for_each(|&label| counts[label as usize] += 1);
        counts
    }
}

#[derive(Default)]
pub(super) struct LabelsBuilder {
    places: HashMap<String, u32>,
    /// For each row, how many names had come before its own first did.
    pub of_row: Vec<u32>,
}

impl LabelsBuilder {
    pub fn push(&mut self, name: &str) {
        let next = self.places.len() as u32;
        let known = self.places.get(name).copied();
        self.of_row
            .push(known.unwrap_or_else(|| *self.places.entry(name.to_owned()).or_insert(next)));
    }

    /// How many names there are.
    pub fn count(&self) -> usize {
        self.places.len()
    }

    pub fn finish(self) -> Labels {
        let mut entries: Vec<(Option<f64>, u32, String)> = self
            .places
            .into_iter()
            .map(|(name, place)| (any_number(&name), place, name))
            .collect();
        let number = |entry: &(Option<f64>, _, _)| entry.0.unwrap_or(f64::INFINITY);
        entries.sort_by(|a, b| number(a).total_cmp(&number(b)).then_with(|| a.2.cmp(&b.2)));
        let mut moved = vec![0; entries.len()];
        for (to, entry) in entries.iter().enumerate() {
            moved[entry.1 as usize] = to as u32;
        }
        Labels {
            names: entries.into_iter().map(|entry| entry.2).collect(),
            of_row: self
                .of_row
                .iter()
                .map(|&place| moved[place as usize])
                .collect(),
        }
    }
}

impl<S: AsRef<str>> FromIterator<S> for Labels {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut builder = LabelsBuilder::default();
        names
            .into_iter()
            .for_each(|name| builder.push(name.as_ref()));
        builder.finish()
    }
}

/// Whether a name is what programs write for a missing type.
pub(super) fn is_missing(name: &str) -> bool {
    [UNCLASSIFIED, "na", "n/a", "#n/a", "nan"].contains(&&*folded(name))
}

/// A name without its case, its Unicode form and width, its spacing and a final full stop.
pub(super) fn folded(name: &str) -> String {
    // By way of capitals, `ß` meets `SS`.
    let plain = name
        .nfkc()
        .collect::<String>()
        .to_uppercase()
        .to_lowercase();
    let words: Vec<&str> = plain
        .split(|c: char| c.is_whitespace() || c == '_')
        .filter(|word| !word.is_empty())
        .collect();
    words.join(" ").trim_end_matches('.').nfkc().collect()
}

/// The name that a type gets when a table has this `field` for it.
pub(crate) fn as_read(field: &str) -> String {
    label(trim(field), Decimal::Point, UNCLASSIFIED).into()
}

/// The name of a type or frame. `1`, `1.0` and `1.000e+00` are one name.
pub(super) fn label<'a>(text: &'a str, decimal: Decimal, if_empty: &'a str) -> Cow<'a, str> {
    match decimal.parse(text) {
        Some(number)
            if text.contains(decimal.mark()) && number.fract() == 0.0 && number.abs() < 1e15 =>
        {
            number.to_string().into()
        }
        _ if text.is_empty() => if_empty.into(),
        // The apostrophe that keeps a spreadsheet from running a name is no part of it.
        _ => text
            .strip_prefix('\'')
            .filter(|name| name.starts_with(['=', '+', '-', '@']))
            .unwrap_or(text)
            .into(),
    }
}
