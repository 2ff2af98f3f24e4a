//! Finds the types in a column that no name gave that role, by what it holds.

use super::error::{excerpt, list};
use super::frames::{Claim, Unused, claim, crossed, is_track};
use super::labels::{Labels, UNCLASSIFIED, group_count, is_missing};
use super::meaning::{is_bookkeeping, is_measurement_or_id, is_plane_or_time, suggests_types};
use super::number::any_number;
use super::{Table, TableError};
use crate::measure::overlay::Groups;

/// How many labels are a few: of any column, and of numbers under a name that says nothing.
pub(super) const MOST_LABELS: usize = 30;
pub(super) const MOST_NUMBERS: usize = 12;

impl Table {
    /// Takes the types from the one of the `unused` columns that could hold them, or notes that several could.
    /// `images` numbers each row's image.
    pub(super) fn find_types(&mut self, unused: &[Unused], images: &[u32]) {
        // A column that is named for types but has only one gives way to words, not to numbers.
        let is_named = self.kinds.is_some();
        let mut found: Vec<(usize, Labels)> = Vec::new();
        for each in unused {
            let name = &self.columns[each.column];
            if each.values.names.len() > 2 * MOST_LABELS || !could_be_types(name, each) {
                continue;
            }
            let labels = each.values.tidied(self.decimal, UNCLASSIFIED);
            let are_labels = match numbers(&labels) {
                Some(numbers) => !is_named && are_codes(name, &numbers, &labels),
                None => labels.names.len() <= MOST_LABELS,
            };
            if !are_labels || !groups_cells(&labels, images) {
                continue;
            }
            // Of two columns that say the same, that with words is the easier to read.
            match found.iter_mut().find(|own| own.1.says_the_same(&labels)) {
                Some(own) if numbers(&own.1).is_some() && numbers(&labels).is_none() => {
                    *own = (each.column, labels)
                }
                Some(_) => {}
                None => found.push((each.column, labels)),
            }
        }
        if found.len() > 1 {
            self.type_candidates = found.iter().map(|own| own.0).collect();
        } else if let Some((column, labels)) = found.pop() {
            self.notes.push(format!(
                "`{}` is taken for the types, since it holds a few labels: {}. If they are not types, choose none as the column of types.",
                excerpt(&self.columns[column]),
                list(&labels.names)
            ));
            (self.type_column, self.kinds) = (Some(column), Some(labels));
        }
    }

    /// Asks for the column of types if several could be it. What ignores the types need not ask.
    pub(crate) fn check_types(&self) -> Result<(), TableError> {
        let names = self.type_candidates.iter();
        let columns: Vec<String> = names.map(|&column| self.columns[column].clone()).collect();
        if columns.is_empty() {
            return Ok(());
        }
        Err(TableError::SeveralTypeColumns { columns })
    }
}

/// A column that is named for images holds types only if its groups mingle in one layer.
fn could_be_types(name: &str, column: &Unused) -> bool {
    let is_of_cells = !is_plane_or_time(name) && !is_track(name);
    !is_bookkeeping(name)
        && (is_of_cells || suggests_types(name))
        && (column.claim != Claim::Plain || column.verdict == Groups::Mingled)
}

/// The labels that are not missing, if all of those are numbers.
fn numbers(labels: &Labels) -> Option<Vec<f64>> {
    let given = labels.names.iter().filter(|name| !is_missing(name));
    given.map(|name| any_number(name)).collect()
}

/// Whether numbers stand for types, rather than measure or count something.
fn are_codes(name: &str, numbers: &[f64], labels: &Labels) -> bool {
    const FEWEST_ROWS: usize = 20;
    let is_small = |number: &f64| number.fract() == 0.0 && (-1.0..=255.0).contains(number);
    let is_other = is_measurement_or_id(name) && claim(name) != Claim::Plain;
    if numbers.is_empty() || !numbers.iter().all(is_small) || is_other {
        return false;
    }
    if suggests_types(name) {
        return numbers.len() <= MOST_LABELS;
    }
    // A count, such as that of a cell's neighbours, tails off into rare values.
    let mut counts = labels.counts();
    counts.sort_unstable();
    let tails_off = numbers.len() > 3 && 20 * counts[0] < counts[counts.len() - 1];
    (2..=MOST_NUMBERS).contains(&numbers.len())
        && labels.of_row.len() >= FEWEST_ROWS.max(5 * numbers.len())
        && !tails_off
}

/// Whether the labels differ within an image, unlike a condition, and repeat there, unlike an id.
fn groups_cells(labels: &Labels, images: &[u32]) -> bool {
    let groups = group_count(&crossed(images, &labels.of_row));
    groups > group_count(images) && 2 * groups <= labels.of_row.len()
}
