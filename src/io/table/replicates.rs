//! The frames of a table that an inference takes, each as a picture of its own.

use super::types::Types;
use super::{Choices, Table, TableError};
use crate::model::Scenario;
use crate::study::infer::{Data, Frame, Reading, Source};

impl Table {
    /// The frames that `pool` names, or all if it is empty; without it, the chosen frame. `name` is the file's.
    pub(crate) fn replicates(
        &self,
        name: &str,
        choices: &Choices,
        pool: Option<&[String]>,
    ) -> Result<Data, TableError> {
        let mut rows = match pool {
            None => self.chosen_rows(choices)?,
            Some([]) => (0..self.points.len()).collect(),
            Some(names) => {
                let rows = names.iter().map(|name| self.rows_of(Some(name)));
                rows.collect::<Result<Vec<_>, _>>()?.concat()
            }
        };
        let frame_of = |row: usize| self.frames.as_ref().map(|frames| frames.of_row[row]);
        rows.sort_unstable_by_key(|&row| (frame_of(row), row));
        rows.dedup();

        let (colony, mut notes) = (self.cells(&rows, choices)?, Vec::new());
        let Types { types, kinds, .. } = colony.types(&Scenario::default(), &mut notes);
        let (mut frames, mut names, mut done) = (Vec::new(), Vec::new(), 0);
        for own in rows.chunk_by(|&a, &b| frame_of(a) == frame_of(b)) {
            let cells = done..done + own.len();
            frames.push(Frame {
                points: colony.points[cells.clone()].to_vec(),
                heights: Vec::new(),
                kinds: kinds[cells].to_vec(),
            });
            names.extend(self.frames.iter().map(|all| all.name(own[0]).to_owned()));
            done += own.len();
        }
        Ok(Data {
            source: Source {
                table: name.to_owned(),
                frames: names,
                unit: colony.symbol().to_owned(),
                reading: Reading::default(),
                notes,
                overlay: self.overlay.as_ref().map(|own| own.warning.clone()),
            },
            types: types.into_iter().map(|kind| kind.name).collect(),
            frames,
        })
    }
}
