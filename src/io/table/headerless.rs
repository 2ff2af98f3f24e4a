//! What the columns of a table without a header hold, by their places and their values.

use std::collections::BTreeSet;

use super::header::{Roles, Unsure};
use super::layout::{Layout, counts_up};
use super::rows::Separator;
use super::unit::Unit;

/// An optional id, an optional frame or type, then x and y, an optional z, an optional type, and any constants.
pub(super) fn by_place(layout: &Layout) -> Option<Roles> {
    const MOST_TYPES: usize = 20;
    let (sample, width) = (&layout.sample, layout.names.len());
    let values = |column| layout.numbers(column).flatten();
    let steps = |column| {
        values(column)
            .zip(values(column).skip(1))
            .map(|(a, b)| b == a + 1.0)
    };
    let is_numeric = |column: usize| 2 * values(column).count() > sample.len();
    let distinct = |column| BTreeSet::from_iter(layout.fields(column)).len();
    let repeats = |column: usize| {
        distinct(column) <= MOST_TYPES && (distinct(column) < sample.len() || sample.len() < 4)
    };
    // Unlike an x, a frame's number repeats far more than the two numbers after it.
    let is_frame = |column: usize| {
        (column..column + 3).all(is_numeric)
            && values(column).all(|n| n >= 0.0 && n.fract() == 0.0)
            && 2 * distinct(column) <= distinct(column + 1).max(distinct(column + 2))
            && distinct(column) < distinct(column + 1).min(distinct(column + 2))
    };
    let is_type = |column: usize| {
        !is_numeric(column) || (repeats(column) && values(column).all(|n| n.fract() == 0.0))
    };

    let might_be_id = is_numeric(1) && is_numeric(2) && sample.len() > 2 && counts_up(sample);
    let is_id = might_be_id && steps(0).all(|by_one| by_one);
    if might_be_id && !is_id && !is_type(2) {
        return None;
    }
    let first = usize::from(is_id || !is_numeric(0));
    let frame = is_frame(first).then_some(first);
    // Of an id and a frame side by side, either may be the one that counts up.
    let steps_by_one = steps(first + 1).filter(|&by_one| by_one).count();
    if frame.is_some() && is_numeric(first + 3) && 2 * steps_by_one >= sample.len() {
        return None;
    }
    let x = first + usize::from(frame.is_some());
    let mut roles = Roles::at(x, x + 1);
    roles.frames.extend(frame);
    roles.unsure = frame.map(|column| (column, Unsure::Types));
    let mut rest = width.checked_sub(x + 2)?;
    let is_constant = |column: usize| sample.len() > 2 && distinct(column) == 1;
    while rest > 1 && is_constant(x + 1 + rest) && !(rest == 2 && is_type(x + 3)) {
        rest -= 1;
    }
    match rest {
        0 => roles.kind = (!is_numeric(0) && repeats(0)).then_some(0),
        1 if frame.is_some() && is_type(x + 2) => roles.kind = Some(x + 2),
        1 if is_numeric(x + 2) => (roles.z, roles.z_may_be_types) = (Some(x + 2), is_numeric(0)),
        1 => roles.kind = Some(x + 2),
        2 if is_numeric(x + 2) && is_type(x + 3) => {
            (roles.z, roles.kind) = (Some(x + 2), Some(x + 3));
            // Many tables have four such columns, but only PhysiCell's has commas and a z of 0.
            let is_flat = values(x + 2).all(|z| z == 0.0);
            roles.tool = (x == 0 && width == 4 && is_flat && layout.separator == Separator::Comma)
                .then_some("PhysiCell");
            roles.usual_unit = roles.tool.map(|_| Unit::Um);
        }
        _ => return None,
    }
    (is_numeric(roles.x) && is_numeric(roles.y)).then_some(roles)
}
