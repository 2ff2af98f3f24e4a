//! Gives roles to the columns that the header gave none, once all rows are read.

use super::Table;
use super::columns::Columns;
use super::depth::Heights;
use super::frames::{Candidates, review};
use super::header::Unsure;
use super::labels::Labels;
use super::meaning::is_condition;

impl Table {
    /// `known` are the columns of frames so far. `parts` are the tables that were pasted under one another.
    pub(super) fn settle_unused(
        &mut self,
        columns: &Columns,
        candidates: Candidates,
        mut known: Vec<(usize, Labels)>,
        parts: Option<Labels>,
    ) {
        let is_stated = |column: usize| match columns.condition {
            Some(chosen) => column == chosen,
            None => columns.finds_conditions && is_condition(&self.columns[column]),
        };
        self.condition = candidates.constant(is_stated);
        let unsure = columns.roles.unsure.filter(|_| columns.finds_frames);
        let demoted = unsure.and_then(|unsure| review(self, &mut known, unsure));
        if let (Some((column, Unsure::Types)), None) = (unsure, &demoted)
            && known.iter().any(|own| own.0 == column)
        {
            self.notes.push(format!(
                "The frame is {}. If it holds types, choose it as the column of types.",
                self.columns[column]
            ));
        }
        let parts = parts.filter(|_| known.iter().all(|own| !own.1.varies()));
        let level = candidates.level();
        let (mut unused, images) = if columns.is_one_image {
            (candidates.into_unused(), vec![0; self.points.len()])
        } else {
            candidates.finish(self, &mut known, parts, columns)
        };
        unused.splice(0..0, demoted);

        if columns.finds_conditions {
            let others = unused.iter().map(|own| (own.column, &own.values));
            let all = others.chain(known.iter().map(|own| (own.0, &own.1)));
            self.find_conditions(all, columns.condition);
            self.note_level_columns(&level);
        }
        if !columns.chose_types && self.kinds.as_ref().is_none_or(|own| !own.varies()) {
            unused.retain(|own| Some(own.column) != self.z || columns.roles.z_may_be_types);
            self.find_types(&unused, &images);
        }
        // Even a z that is not wanted has shown that a tissue with depth is no overlay.
        if columns.drops_z || columns.roles.z_may_be_types && self.z == self.type_column {
            (self.z, self.heights) = (None, Heights::default());
        }
        self.forget_level_z();
    }
}
