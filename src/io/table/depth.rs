//! The z of a table's cells.

use super::error::excerpt;
use super::{Table, TableError, Unit};
use crate::measure::depth::has_depth;

#[derive(Debug, Default)]
pub(crate) struct Heights {
    /// For each row, or none if the table has no z. A row that lacks it has NaN.
    pub values: Vec<f64>,
    /// The unit of z, if it is not that of x and y.
    pub unit: Option<Unit>,
    /// The line of the first row that lacks it.
    pub first_gap: Option<u64>,
}

impl Table {
    /// Forgets a z that varies within no frame.
    pub(super) fn forget_level_z(&mut self) {
        let frames = self.frames.as_ref();
        let mut first = vec![None; frames.map_or(1, |frames| frames.names.len())];
        let is_level = self.heights.values.iter().enumerate().all(|(row, &z)| {
            let frame = frames.map_or(0, |frames| frames.of_row[row] as usize);
            z.is_nan() || *first[frame].get_or_insert(z) == z
        });
        if is_level {
            self.heights = Heights::default();
        }
    }

    /// The name of the column of z, if z varies.
    pub(super) fn varying_z(&self) -> Option<String> {
        let column = self.z.filter(|_| !self.heights.values.is_empty())?;
        Some(excerpt(&self.columns[column]))
    }

    /// Whether the cells of these rows lie above one another, or on a steep sheet. Those without a z are passed over.
    pub(super) fn has_depth(&self, rows: impl Iterator<Item = usize>) -> bool {
        let lengths = [self.heights.unit, self.unit].map(|unit| unit?.micrometres());
        let factor = lengths[0]
            .zip(lengths[1])
            .map_or(1.0, |(own, others)| own / others);
        let cell = |row: usize| {
            let z = self.heights.values.get(row).filter(|z| !z.is_nan())?;
            Some((self.points[row], factor * z))
        };
        let (points, heights): (Vec<_>, Vec<_>) = rows.filter_map(cell).unzip();
        has_depth(&points, &heights)
    }

    /// A note for whatever takes x and y alone, if z varies.
    pub(crate) fn dropped_z(&self) -> Option<String> {
        let (name, values) = (self.varying_z()?, self.heights.values.iter().copied());
        let (low, high) = (values.clone().reduce(f64::min)?, values.reduce(f64::max)?);
        Some(format!(
            "z (`{name}`, from {low} to {high}) is dropped: the model is flat, so cells above one another will overlap."
        ))
    }

    /// The z of these rows, in the unit that x and y have under `scale`; none if it is the same for all.
    pub(super) fn heights_of(
        &self,
        rows: &[usize],
        scale: Option<f64>,
    ) -> Result<Vec<f64>, TableError> {
        let Some(column) = self.varying_z() else {
            return Ok(Vec::new());
        };
        let values = rows.iter().map(|&row| self.heights.values[row]);
        let given = values.clone().filter(|z| !z.is_nan());
        if given.clone().reduce(f64::min) == given.clone().reduce(f64::max) {
            return Ok(Vec::new());
        }
        if given.count() < rows.len() {
            let line = self.heights.first_gap.unwrap_or_default();
            return Err(TableError::MissingZ { line, column });
        }
        let factor = match (self.heights.unit, scale) {
            (None, _) => scale.unwrap_or(1.0),
            (Some(unit), _) => (scale.and(unit.micrometres())).ok_or(TableError::UnitOfZ {
                column,
                unit,
                others: self.unit.map_or("an unstated unit", Unit::symbol),
            })?,
        };
        Ok(values.map(|z| factor * z).collect())
    }
}
