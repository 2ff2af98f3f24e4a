//! The cells of an image as a table.

use super::{Choices, Table, TableError, Unit};
use crate::io::image;

impl Table {
    pub(super) fn from_image(bytes: &[u8], choices: &Choices) -> Result<Self, TableError> {
        let found = image::read(bytes, choices)?;
        let [across, down] = found.seen.pixel.unwrap_or([1.0; 2]);
        let has_frames = !found.frames.is_empty();
        Ok(Self {
            points: found
                .centres
                .iter()
                .map(|at| [across * at[0], down * at[1]])
                .collect(),
            frames: has_frames.then(|| {
                found
                    .frames
                    .iter()
                    .map(|frame| (frame + 1).to_string())
                    .collect()
            }),
            frame_column: has_frames.then(|| "frame".into()),
            columns: vec!["x".into(), "y".into()],
            y: 1,
            unit: Some(found.seen.pixel.map_or(Unit::Px, |_| Unit::Um)),
            notes: found.notes,
            image: Some(found.seen),
            ..Self::default()
        })
    }
}
