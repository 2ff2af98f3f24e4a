//! Finds the experimental conditions of a table's frames, which must not be pooled with one another.

use std::collections::{BTreeSet, HashMap};

use super::frames::{Claim, claim};
use super::labels::{BLANK, Labels, group_values};
use super::meaning::{is_condition, is_control, is_replicate, words};
use super::number::any_number;
use super::{Table, TableError};

#[derive(Debug)]
pub(crate) struct Conditions {
    /// Several columns go by their names joined, and so do their values.
    pub column: String,
    /// Its rows are the frames.
    pub labels: Labels,
}

impl Table {
    /// Looks among `columns` for those with one value in each frame. Only the `chosen` one counts, if there is one.
    pub(super) fn find_conditions<'a>(
        &mut self,
        columns: impl Iterator<Item = (usize, &'a Labels)>,
        chosen: Option<usize>,
    ) {
        let Some(frames) = self.frames.as_ref().filter(|own| own.varies()) else {
            return;
        };
        let mut found: Vec<(&str, Labels)> = Vec::new();
        for (column, values) in columns {
            let name = &self.columns[column];
            let Some(of_frames) = group_values(&frames.of_row, &values.of_row) else {
                continue;
            };
            let fields = of_frames.iter().map(|&own| &values.names[own as usize]);
            let values = Labels::from_iter(fields).tidied(self.decimal, BLANK);
            self.of_frames.push((name.clone(), values.clone()));
            let labels = match chosen {
                Some(chosen) => (chosen == column).then_some(values),
                None => as_conditions(name, values),
            };
            if let Some(labels) = labels.filter(Labels::varies)
                && !found.iter().any(|own| own.1.says_the_same(&labels))
            {
                found.push((name, labels));
            }
        }
        let found = Vec::from_iter(found.iter().map(|(name, labels)| (*name, labels)));
        let (column, labels) = Labels::joined(&found, frames.names.len());
        self.conditions = (!found.is_empty()).then_some(Conditions { column, labels });
    }

    /// The name by which each condition is pooled. Where a frame has the same, the column goes before it.
    pub(crate) fn condition_keys(&self) -> Vec<String> {
        let Some(Conditions { column, labels }) = &self.conditions else {
            return Vec::new();
        };
        let places: HashMap<_, _> = self.frame_names().iter().zip(0..).collect();
        let key = |(name, count): (&String, usize)| match places.get(name) {
            Some(&frame) if count > 1 || labels.name(frame) != name => format!("{column}={name}"),
            _ => name.clone(),
        };
        labels.names.iter().zip(labels.counts()).map(key).collect()
    }

    /// The `condition` and the `replicate` of each frame, where the frame's name alone would lose them.
    pub(crate) fn design_columns(&self) -> Vec<(&'static str, Labels)> {
        let conditions = self
            .conditions
            .as_ref()
            .map(|own| ("condition", own.labels.clone()));
        let has_replicates = conditions.is_some()
            || self.frame_column.as_deref() == Some("frame")
                && self.of_frames.iter().any(|own| own.0 == "replicate");
        let replicates = has_replicates.then(|| ("replicate", self.replicate_of_frames().0));
        conditions.into_iter().chain(replicates).collect()
    }

    /// The condition that all of these frames have, if the table has conditions.
    pub(super) fn condition_of(&self, frames: &[usize]) -> Result<Option<String>, TableError> {
        let Some(Conditions { column, labels }) = &self.conditions else {
            return Ok(None);
        };
        let own = BTreeSet::from_iter(frames.iter().map(|&frame| labels.of_row[frame] as usize));
        let mut conditions = Vec::from_iter(own.iter().map(|&one| labels.names[one].clone()));
        match own.first() {
            Some(&first) if own.len() > 1 => Err(TableError::SeveralConditions {
                column: column.clone(),
                conditions,
                key: self.condition_keys().swap_remove(first),
            }),
            _ => Ok(conditions.pop()),
        }
    }
}

/// The condition of each frame, if the column's name or its values speak of conditions.
fn as_conditions(name: &str, values: Labels) -> Option<Labels> {
    if is_condition(name) {
        return Some(values);
    }
    // As in `ctrl_1.tif`, `ctrl_2.tif` and `kd_1.tif`.
    let stems = values.renamed(|own| stem(own).to_owned());
    let controls = stems.names.iter().filter(|own| is_control(own)).count();
    if (1..stems.names.len()).contains(&controls) {
        return Some(stems);
    }
    // `dish 1` and `dish 2`, or `A` and `B`, only count the frames.
    let letters = values.renamed(|own| words(own).split_whitespace().collect());
    let has = |labels: &Labels, fits: fn(&str) -> bool| {
        (labels.names.iter()).any(|own| own != BLANK && fits(own))
    };
    let are_words = letters.varies()
        && has(&letters, |own| own.chars().count() > 1)
        && has(&values, |own| any_number(own).is_none());
    let are_shared = values.names.len() < values.of_row.len();
    (are_words && are_shared && claim(name) != Claim::Plain && !is_replicate(name))
        .then_some(values)
}

/// A label without the ending of a file, and without the number at its end.
fn stem(label: &str) -> &str {
    let is_ending = |text: &str| text.len() <= 4 && text.starts_with(char::is_alphabetic);
    let bare = match label.rsplit_once('.') {
        Some((bare, ending)) if is_ending(ending) => bare,
        _ => label,
    };
    let stem = bare.trim_end_matches(|c: char| c.is_ascii_digit());
    Some(stem.trim_end_matches([' ', '_', '-', '#']))
        .filter(|stem| !stem.is_empty())
        .unwrap_or(label)
}
