//! The frames of a table that an inference takes, each as a picture of its own.

use super::types::Types;
use super::{Choices, Table, TableError};
use crate::scenario::Scenario;
use crate::study::infer::{Data, Frame, Reading, Source};

impl Table {
    /// The frames or conditions that `pool` names, or all if it is empty; without it, the chosen frame. `name` is
    /// the file's.
    pub(crate) fn replicates(
        &self,
        name: &str,
        choices: &Choices,
        pool: Option<&[String]>,
    ) -> Result<Data, TableError> {
        self.pictures(name, choices, pool, |frames| self.condition_of(frames))
    }

    /// The same, with a say on the condition of the frames that are taken.
    pub(super) fn pictures(
        &self,
        name: &str,
        choices: &Choices,
        pool: Option<&[String]>,
        condition_of: impl Fn(&[usize]) -> Result<Option<String>, TableError>,
    ) -> Result<Data, TableError> {
        // A gap in z can make a tissue with depth seem an overlay.
        if self.overlay.is_some() && self.heights.first_gap.is_some() {
            self.heights_of(&Vec::from_iter(0..self.points.len()), None)?;
        }
        // Slices of a squashed ball lie on one another too, and it gets no forces as it is.
        let is_one = self.frames.is_none() && self.overlay.iter().all(|own| own.column.is_none());
        let is_ball = || is_one && self.has_depth(0..self.points.len());
        if let Some(overlay) = self.overlay.as_ref().filter(|own| own.stops && !is_ball()) {
            return Err(TableError::Overlaid(Box::new(overlay.clone())));
        }
        self.check_types()?;
        let mut rows = match pool {
            None => self.chosen_rows(choices)?,
            Some([]) => (0..self.points.len()).collect(),
            Some(names) => self.pooled_rows(names)?,
        };
        let frame_of = |row| self.frame_of(row);
        rows.sort_unstable_by_key(|&row| (frame_of(row), row));
        let by_frame: Vec<_> = rows.chunk_by(|&a, &b| frame_of(a) == frame_of(b)).collect();
        let condition = condition_of(&Vec::from_iter(by_frame.iter().map(|own| frame_of(own[0]))))?;

        let (colony, scale) = (self.cells(&rows, choices)?, self.scale(choices)?);
        let mut notes = Vec::new();
        let Types { types, kinds, .. } = colony.types(&Scenario::default(), &mut notes);
        let (mut frames, mut names, mut done) = (Vec::new(), Vec::new(), 0);
        for own in by_frame {
            let cells = done..done + own.len();
            frames.push(Frame {
                points: colony.points[cells.clone()].to_vec(),
                heights: self.heights_of(own, scale)?,
                kinds: kinds[cells].to_vec(),
            });
            names.extend(self.frames.iter().map(|all| all.name(own[0]).to_owned()));
            done += own.len();
        }
        Ok(Data {
            source: Source {
                table: self.title().unwrap_or(name.to_owned()),
                frames: names,
                unit: colony.symbol().to_owned(),
                reading: self.reading(choices, scale, condition),
                notes,
                overlay: self.overlay.as_ref().map(|own| own.warning.clone()),
            },
            types: types.into_iter().map(|kind| kind.name).collect(),
            frames,
        })
    }

    /// The rows of the frames and conditions with these names.
    fn pooled_rows(&self, names: &[String]) -> Result<Vec<usize>, TableError> {
        let (all, keys) = (self.frame_names(), self.condition_keys());
        // The command splits a name at its commas.
        let whole = [names.join(",")];
        let is_whole = keys.iter().chain(all).any(|own| *own == whole[0]);
        let mut is_taken = vec![false; all.len()];
        for name in if is_whole { &whole } else { names } {
            let place = |names: &[String]| names.iter().position(|own| own == name);
            match (place(all), place(&keys).zip(self.conditions.as_ref())) {
                (Some(frame), _) => is_taken[frame] = true,
                (None, Some((condition, own))) => (is_taken.iter_mut().zip(&own.labels.of_row))
                    .for_each(|(taken, &own)| *taken |= own as usize == condition),
                (None, None) => {
                    return Err(TableError::NoSuchFrame(name.clone(), [&keys, all].concat()));
                }
            }
        }
        let rows = 0..self.points.len();
        Ok(rows.filter(|&row| is_taken[self.frame_of(row)]).collect())
    }

    fn reading(&self, choices: &Choices, scale: Option<f64>, condition: Option<String>) -> Reading {
        let name = |column: usize| self.columns[column].clone();
        Reading {
            x: name(self.x),
            y: name(self.y),
            z: self.z.map(name),
            type_column: self.type_column.map(name),
            frame_column: self.frame_column.clone(),
            condition_column: self.conditions.as_ref().map(|own| own.column.clone()),
            condition,
            sheet: self.sheet.clone(),
            unit: self.unit.map(|unit| unit.symbol().to_owned()),
            scale,
            separator: self.separator.name(),
            decimal: self.decimal.name(),
            encoding: choices.encoding.clone(),
            findings: (self.several.as_ref()).map_or_else(
                || Vec::from_iter(self.finding()),
                |own| own.findings.clone(),
            ),
            is_image: self.image.is_some()
                || self.several.as_ref().is_some_and(|own| own.are_images),
            files: (self.several.iter())
                .flat_map(|own| own.roles.clone())
                .collect(),
        }
    }
}
