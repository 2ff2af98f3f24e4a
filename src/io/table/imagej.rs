//! ImageJ's `Label` column: the image's title, then the names of the selection and of the slice if
//! there are any, as in `well 3.tif:0012-0345:7`.

use std::collections::BTreeSet;

use super::header::{Header, Roles};
use super::layout::Layout;
use super::number::any_number;

const IMAGE_ENDINGS: [&str; 10] = [
    ".tif", ".png", ".jpg", ".jpeg", ".gif", ".bmp", ".czi", ".nd2", ".lif", ".lsm",
];

/// A column of labels that tells images apart.
#[derive(Clone, Copy)]
pub(super) struct ImageLabel {
    pub column: usize,
    /// Whether what follows the title tells slices apart, rather than cells.
    has_slices: bool,
    /// Whether the name of a cell stands between the title and the slice.
    has_named_cells: bool,
}

impl ImageLabel {
    pub fn find(layout: &Layout, header: &Header, roles: &Roles) -> Option<Self> {
        let column = header.find("label")?;
        let labels = || layout.fields(column);
        let repeats = |has_slices, has_named_cells| {
            let reading = Self {
                column,
                has_slices,
                has_named_cells,
            };
            let frames: BTreeSet<String> = labels().map(|label| reading.frame(label)).collect();
            2 * frames.len() <= layout.sample.len()
        };
        let names_file = labels().any(|label| {
            let title = title(label).to_lowercase();
            IMAGE_ENDINGS.iter().any(|ending| title.contains(ending))
        });
        // The title of a duplicated or renamed image has no ending.
        let first = title(labels().next()?);
        let names_window = (roles.tool, column) == (Some("ImageJ"), 1)
            && !first.is_empty()
            && any_number(first).is_none()
            && repeats(false, false);
        (names_file || names_window).then(|| Self {
            column,
            has_slices: header.find("slice").or(header.find("frame")).is_none()
                && (repeats(true, false) || repeats(true, true)),
            has_named_cells: !repeats(true, false),
        })
    }

    /// The image, or the slice of it, that a label names.
    pub fn frame(self, label: &str) -> String {
        let mut parts: Vec<&str> = label.split(':').collect();
        if !self.has_slices {
            parts.truncate(1);
        } else if parts.get(1).is_some_and(|part| {
            is_selection(part, parts.len() > 2) || self.has_named_cells && parts.len() > 2
        }) {
            parts.remove(1);
        }
        parts.join(":")
    }
}

fn title(label: &str) -> &str {
    label.split_once(':').map_or(label, |(title, _)| title)
}

/// The ROI Manager names a selection by its place, in numbers of one length, such as `0012-0345`. With
/// nothing after them, shorter numbers are a date.
fn is_selection(name: &str, has_slice_after: bool) -> bool {
    let digits = name.find('-').unwrap_or(0);
    let is_number =
        |part: &str| part.len() == digits && part.bytes().all(|byte| byte.is_ascii_digit());
    (digits >= 4 || digits > 0 && has_slice_after) && name.split('-').all(is_number)
}
