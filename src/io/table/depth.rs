//! The z of a table's cells.

use super::error::excerpt;
use super::{Table, TableError, Unit};
use crate::io::image::ImageError;
use crate::measure::{depth::has_depth, points::span};

#[derive(Debug, Default)]
pub(crate) struct Heights {
    /// For each row, or none if the table has no z. A row that lacks it has NaN.
    pub values: Vec<f64>,
    /// The unit of z, if it is not that of x and y.
    pub unit: Option<Unit>,
    /// The line of the first row that lacks it.
    pub first_gap: Option<u64>,
    /// Whether it counts the slices of an image, which are an unknown distance apart.
    pub counts_slices: bool,
}

impl Table {
    /// Forgets a z that varies within no frame.
    pub(super) fn forget_level_z(&mut self) {
        let mut first = vec![None; self.frame_names().len().max(1)];
        let is_level = self
            .heights
            .values
            .iter()
            .enumerate()
            .all(|(row, &z)| z.is_nan() || *first[self.frame_of(row)].get_or_insert(z) == z);
        if is_level {
            self.heights = Heights::default();
        }
    }

    /// The name of the column of z, if z varies.
    pub(super) fn varying_z(&self) -> Option<String> {
        let column = self.z.filter(|_| !self.heights.values.is_empty())?;
        Some(excerpt(&self.columns[column]))
    }

    /// The length of z's unit in that of x and y, if that is known.
    fn z_in_units_of_x(&self) -> Option<f64> {
        self.heights.unit.map_or(Some(1.0), |own| {
            Some(own.micrometres()? / self.unit?.micrometres()?)
        })
    }

    /// The z of every row, or of none if it does not vary. It is in the unit of x and y, or else comes with a note.
    pub(crate) fn all_heights(&self) -> (Vec<f64>, Option<String>) {
        let factor = self.z_in_units_of_x();
        let note = self.heights.unit.filter(|_| factor.is_none()).map(|own| {
            let (own, others) = (own.symbol(), self.unit_name());
            format!("z stays in {own}, though x and y are in {others}.")
        });
        let values = self.heights.values.iter();
        (values.map(|z| factor.unwrap_or(1.0) * z).collect(), note)
    }

    /// Whether the cells of these rows lie above one another, or on a steep sheet. Those without a z are passed over.
    pub(super) fn has_depth(&self, rows: impl Iterator<Item = usize>) -> bool {
        let factor = self.z_in_units_of_x().unwrap_or(1.0);
        let cell = |row: usize| {
            let z = self.heights.values.get(row).filter(|z| !z.is_nan())?;
            Some((self.points[row], factor * z))
        };
        let (points, heights): (Vec<_>, Vec<_>) = rows.filter_map(cell).unzip();
        has_depth(&points, &heights)
    }

    /// A note for whatever takes x and y alone, if z varies.
    pub(crate) fn dropped_z(&self) -> Option<String> {
        let (name, [low, high]) = (self.varying_z()?, span(self.heights.values.iter().copied()));
        Some(format!(
            "z (`{name}`, from {low} to {high}) is dropped: the cells are taken as one layer, so any above one another will overlap."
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
        let [low, high] = span(values.clone());
        if low >= high {
            return Ok(Vec::new());
        }
        if values.clone().any(f64::is_nan) {
            let line = self.heights.first_gap.unwrap_or_default();
            return Err(TableError::MissingZ { line, column });
        }
        if self.heights.counts_slices {
            return Err(ImageError::NeedsSliceSpacing.into());
        }
        let factor = match (self.heights.unit, scale) {
            (None, _) => scale.unwrap_or(1.0),
            (Some(unit), _) => (scale.and(unit.micrometres())).ok_or(TableError::UnitOfZ {
                column,
                unit,
                others: self.unit_name(),
            })?,
        };
        Ok(values.map(|z| factor * z).collect())
    }
}
