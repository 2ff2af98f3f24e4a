//! Finds the experimental conditions of a table's frames, which must not be pooled with one another.

use super::frames::{Claim, claim};
use super::labels::{BLANK, Labels, label};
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
        let Some(frames) = self.frames.as_ref().filter(|own| own.names.len() > 1) else {
            return;
        };
        let mut found: Vec<(&str, Labels)> = Vec::new();
        for (column, values) in columns.filter(|own| chosen.is_none_or(|chosen| chosen == own.0)) {
            let name = &self.columns[column];
            let Some(values) = of_frames(frames, values) else {
                continue;
            };
            let values = values.renamed(|own| label(own, self.decimal, BLANK).into());
            let labels = match chosen {
                Some(_) => Some(values),
                None => as_conditions(name, values),
            };
            if let Some(labels) = labels.filter(|labels| labels.names.len() > 1)
                && !found.iter().any(|own| own.1.says_the_same(&labels))
            {
                found.push((name, labels));
            }
        }
        let joined = |frame| Vec::from_iter(found.iter().map(|own| own.1.name(frame))).join("/");
        self.conditions = (!found.is_empty()).then(|| Conditions {
            column: Vec::from_iter(found.iter().map(|own| own.0)).join("/"),
            labels: (0..frames.names.len()).map(joined).collect(),
        });
    }

    /// The name by which each condition is pooled. Where a frame has the same, the column goes before it.
    pub(crate) fn condition_keys(&self) -> Vec<String> {
        let (Some(Conditions { column, labels }), Some(frames)) = (&self.conditions, &self.frames)
        else {
            return Vec::new();
        };
        let places: std::collections::HashMap<_, _> = frames.names.iter().zip(0..).collect();
        let key = |(name, count): (&String, usize)| match places.get(name) {
            Some(&frame) if count > 1 || labels.name(frame) != name => format!("{column}={name}"),
            _ => name.clone(),
        };
        labels.names.iter().zip(labels.counts()).map(key).collect()
    }

    /// The condition that all of these frames have, if the table has conditions.
    pub(super) fn condition_of(&self, frames: &[usize]) -> Result<Option<String>, TableError> {
        let Some(Conditions { column, labels }) = &self.conditions else {
            return Ok(None);
        };
        let mut own: Vec<u32> = frames.iter().map(|&frame| labels.of_row[frame]).collect();
        own.sort_unstable();
        own.dedup();
        let Some(&[first, _, ..]) = Some(&own[..]) else {
            return Ok(own.first().map(|&one| labels.names[one as usize].clone()));
        };
        Err(TableError::SeveralConditions {
            column: column.clone(),
            conditions: Vec::from_iter(own.iter().map(|&one| labels.names[one as usize].clone())),
            key: self.condition_keys().swap_remove(first as usize),
        })
    }
}

/// The value of each frame, if its rows all have the same.
fn of_frames(frames: &Labels, values: &Labels) -> Option<Labels> {
    let mut own = vec![None; frames.names.len()];
    let mut rows = frames.of_row.iter().zip(&values.of_row);
    rows.all(|(&frame, &value)| *own[frame as usize].get_or_insert(value) == value)
        .then(|| {
            own.iter()
                .flatten()
                .map(|&value| &values.names[value as usize])
                .collect()
        })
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
    let are_words = letters.names.len() > 1
        && letters
            .names
            .iter()
            .any(|own| own.chars().count() > 1 && own != BLANK)
        && values
            .names
            .iter()
            .any(|own| own != BLANK && any_number(own).is_none());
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
