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
        let of_row = renumbered(&self.of_row, &of_row);
        Self { names, of_row }
    }

    /// The same rows, with each field as its [`label`].
    pub(super) fn tidied(&self, decimal: Decimal, if_empty: &str) -> Self {
        self.renamed(|field| label(field, decimal, if_empty).into())
    }

    pub(super) fn varies(&self) -> bool {
        self.names.len() > 1
    }

    /// One name for several named `columns` of so many `rows`, and one label for each row.
    pub(super) fn joined(columns: &[(&str, &Self)], rows: usize) -> (String, Self) {
        let label = |row| Vec::from_iter(columns.iter().map(|own| own.1.name(row))).join("/");
        let name = Vec::from_iter(columns.iter().map(|own| own.0)).join("/");
        (name, (0..rows).map(label).collect())
    }

    /// Whether both put the rows in the same groups.
    pub(super) fn says_the_same(&self, other: &Self) -> bool {
        self.names.len() == other.names.len() && group_values(&self.of_row, &other.of_row).is_some()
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

    /// The name that all rows have.
    pub fn only(&self) -> Option<&str> {
        self.places
            .keys()
            .next()
            .filter(|_| self.count() == 1)
            .map(String::as_str)
    }

    /// How many names there are.
    pub fn count(&self) -> usize {
        self.places.len()
    }

    pub fn finish(self) -> Labels {
        let number = |name: &str| any_number(name).unwrap_or(f64::INFINITY);
        let entry = |(name, place): (String, u32)| (number(&name), name, place);
        let mut entries = Vec::from_iter(self.places.into_iter().map(entry));
        entries.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1)));
        let mut moved = vec![0; entries.len()];
        for (to, entry) in (0..).zip(&entries) {
            moved[entry.2 as usize] = to;
        }
        Labels {
            names: entries.into_iter().map(|entry| entry.1).collect(),
            of_row: renumbered(&self.of_row, &moved),
        }
    }
}

fn renumbered(of_row: &[u32], new: &[u32]) -> Vec<u32> {
    of_row.iter().map(|&old| new[old as usize]).collect()
}

/// How many groups there are, if each row has the number of its own.
pub(super) fn group_count(groups: &[u32]) -> usize {
    groups.iter().max().map_or(0, |&last| last as usize + 1)
}

/// The value of each group, unless the rows of one differ in it.
pub(super) fn group_values(groups: &[u32], values: &[u32]) -> Option<Vec<u32>> {
    let mut first = vec![None; group_count(groups)];
    let mut rows = groups.iter().zip(values);
    rows.all(|(&group, &value)| *first[group as usize].get_or_insert(value) == value)
        .then(|| first.into_iter().flatten().collect())
}

impl<S: AsRef<str>> FromIterator<S> for Labels {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut builder = LabelsBuilder::default();
        for name in names {
            builder.push(name.as_ref());
        }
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
    let plain = String::from_iter(name.nfkc()).to_uppercase().to_lowercase();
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
