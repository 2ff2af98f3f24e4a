//! What the search for frames found, and how the user is told.

use serde::Serialize;

use crate::io::table::error::excerpt;
use crate::io::table::labels::{BLANK, Labels};

/// A warning that rows which are read as one image lie on one another.
#[derive(Debug, Serialize)]
pub(crate) struct Overlay {
    pub warning: String,
    /// The choice of frame column that keeps them apart, if there is one.
    pub column: Option<String>,
}

#[derive(Default)]
pub(super) struct Found {
    pub frames: Vec<(usize, Labels)>,
    /// Columns that are named as frames, but whose groups are parts of one image.
    pub not_frames: Vec<usize>,
    /// Columns whose groups lie on one another.
    pub suspects: Vec<usize>,
    /// A column that is named as a frame, but may as well be a property of the cells.
    pub doubtful: Option<usize>,
    /// A column of tracks that have several rows each, although there are no frames.
    pub tracks: Option<usize>,
    /// Whether rows lie on one another although no column says why.
    pub is_unexplained: bool,
    pub repeats: usize,
}

impl Found {
    pub fn notes(&self, names: &[String], frames: &[(String, Labels)]) -> Vec<String> {
        let not_frames = self.not_frames.iter().map(|&column| {
            format!(
                "The groups of `{}` show no sign of lying on one another, so they are read as one image.",
                excerpt(&names[column])
            )
        });
        let has_blanks = |labels: &Labels| {
            labels.names.len() > 1 && labels.names.iter().any(|name| name == BLANK)
        };
        let blanks = frames.iter().filter(|(_, labels)| has_blanks(labels)).map(|(name, _)| {
            format!("`{}` is empty in some rows, which are taken as the frame `{BLANK}`. If they belong to the frame above them, fill it in.", excerpt(name))
        });
        let repeats = (self.repeats > 0).then(|| match self.repeats {
            1 => "One row repeats the position of another.".to_owned(),
            rows => format!("{rows} rows repeat the position of another."),
        });
        not_frames.chain(blanks).chain(repeats).collect()
    }

    /// `used` are the columns that tell the frames apart as the table is read.
    pub fn overlay(&self, names: &[String], used: &[usize]) -> Option<Overlay> {
        let quoted = |&column: &usize| format!("`{}`", excerpt(&names[column]));
        // Of two columns with one name, the later goes by its number.
        let choice = |&column: &usize| match &names[column] {
            name if name.contains('/') || names[..column].contains(name) => {
                (column + 1).to_string()
            }
            name => name.clone(),
        };
        let offer = |more: &[usize]| {
            Some(
                used.iter()
                    .chain(more)
                    .map(choice)
                    .collect::<Vec<_>>()
                    .join("/"),
            )
        };
        let (warning, column) = if !self.suspects.is_empty() {
            let suspects = self
                .suspects
                .iter()
                .map(quoted)
                .collect::<Vec<_>>()
                .join(" or ");
            (
                format!(
                    "Rows that differ in {suspects} lie on one another, as those of different images do, but are read as one image. If they are frames or fields, keep them apart."
                ),
                offer(&self.suspects),
            )
        } else if let Some(column) = self.doubtful {
            (
                format!(
                    "Rows that differ in {} are read as one image, though its name suggests several. If they are frames or fields, keep them apart.",
                    quoted(&column)
                ),
                offer(&[column]),
            )
        } else if let Some(column) = self.tracks {
            (
                format!(
                    "Each track of {} has several rows, so several frames seem to be read as one image. Export the frame or time too.",
                    quoted(&column)
                ),
                None,
            )
        } else if self.is_unexplained {
            ("Rows from different parts of the table lie on one another, as those of different images do, and no column tells them apart. If they are frames or slices, export that column too.".to_owned(), None)
        } else {
            return None;
        };
        Some(Overlay { warning, column })
    }
}
