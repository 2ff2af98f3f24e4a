//! Recognises the lineages of the Cell Tracking Challenge, whose numbers would pass for positions.

use std::collections::BTreeMap;

use super::layout::Layout;
use super::rows::Row;

/// Whether each row of a table without a header is a track's label, its first and last frame, and the label of its parent or 0.
pub(super) fn is_lineage(layout: &Layout) -> bool {
    let track = |row: &Row| -> Option<(u32, [u32; 3])> {
        let numbers = row.fields.iter().map(|field| field.parse().ok());
        let [label, first, last, parent] = numbers.collect::<Option<Vec<u32>>>()?[..] else {
            return None;
        };
        (label > 0 && first <= last).then_some((label, [first, last, parent]))
    };
    let tracks: Option<BTreeMap<_, _>> = layout.sample.iter().map(track).collect();
    let Some(tracks) = tracks.filter(|tracks| tracks.len() == layout.sample.len()) else {
        return false;
    };
    let follows_parent = |&[first, _, parent]: &[u32; 3]| {
        tracks.get(&parent).is_none_or(|&[_, end, _]| end <= first)
    };
    // Some track is there from the start, and so has no parent.
    let starts = |&[first, _, parent]: &[u32; 3]| first <= 1 && parent == 0;
    tracks.values().all(follows_parent) && tracks.values().any(starts)
}
