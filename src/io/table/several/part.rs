//! What one file gives to a joined table.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::relation::Cloud;
use super::{File, Role};
use crate::engine::Xyz;
use crate::io::table::Overlay;
use crate::io::table::error::quoted;
use crate::io::table::labels::BLANK;

/// A file that is used.
pub(super) struct Part<'a> {
    /// Under the name of its role.
    pub file: File<'a>,
    pub role: &'a Role,
    pub cloud: &'a Cloud,
    /// Its place among all files.
    pub index: usize,
    pub cells: Vec<Xyz>,
    /// Those that the table takes.
    pub rows: Vec<usize>,
}

impl Part<'_> {
    pub fn types(&self) -> Vec<&String> {
        match &self.role.kind {
            Some(kind) => vec![kind],
            None => self
                .file
                .table
                .kinds
                .iter()
                .flat_map(|own| &own.names)
                .collect(),
        }
    }

    pub fn overlay(&self) -> Option<Overlay> {
        let (own, name) = (self.file.table.overlay.as_ref()?, quoted(self.file.name));
        Some(Overlay {
            warning: format!("{name}: {}", own.warning),
            refusal: format!("in {name}, {}", own.refusal),
            ..own.clone()
        })
    }

    fn cloud_of(&self, frame: usize) -> Cloud {
        let rows = self
            .rows
            .iter()
            .filter(|&&row| self.file.table.frame_of(row) == frame);
        Cloud::new(rows.map(|&row| self.cells[row]).collect())
    }

    /// In the table's unit.
    pub fn spacing(&self) -> f64 {
        self.rows.first().map_or(0.0, |&row| {
            self.cloud_of(self.file.table.frame_of(row)).spacing
        })
    }

    /// Its rows whose cells the `other` lacks in the frame at the same place.
    pub fn rows_besides(&self, other: &Self) -> Vec<usize> {
        let (spacing, mut clouds) = (self.spacing(), HashMap::new());
        let is_own = |&row: &usize| {
            let frame = self.file.table.frame_of(row);
            let cloud = clouds.entry(frame).or_insert_with(|| other.cloud_of(frame));
            !cloud.has(self.cells[row], spacing)
        };
        self.rows.iter().copied().filter(is_own).collect()
    }

    /// The name and the condition that each of its frames gets, by its place in the file.
    pub fn frames(&self, are_replicates: bool) -> BTreeMap<usize, (String, String)> {
        let (table, role) = (self.file.table, self.role);
        let own = BTreeSet::from_iter(self.rows.iter().map(|&row| table.frame_of(row)));
        let joined =
            |parts: [Option<&str>; 4]| Vec::from_iter(parts.into_iter().flatten()).join("/");
        let field = role.field.map(|field| field.to_string());
        let named = |&frame: &usize| {
            let inner = table
                .frame_names()
                .get(frame)
                .filter(|_| own.len() > 1 || !are_replicates);
            let inner = inner
                .filter(|_| table.frame_names().len() > 1)
                .map(String::as_str);
            let name = match are_replicates {
                true => joined([
                    role.condition.as_deref(),
                    Some(&role.replicate),
                    field.as_deref(),
                    inner,
                ]),
                false => inner.unwrap_or(BLANK).to_owned(),
            };
            let inside = table.conditions.as_ref().map(|own| own.labels.name(frame));
            let condition = Some(joined([role.condition.as_deref(), inside, None, None]))
                .filter(|own| !own.is_empty());
            (frame, (name, condition.unwrap_or(BLANK.to_owned())))
        };
        own.iter().map(named).collect()
    }
}
