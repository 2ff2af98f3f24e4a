//! A column that is taken for frames unless the positions show one picture.

use super::space::Space;
use super::{Claim, Unused, images_of};
use crate::io::table::Table;
use crate::io::table::error::excerpt;
use crate::io::table::header::Unsure;
use crate::io::table::labels::Labels;
use crate::io::table::number::any_number;
use crate::io::table::type_column::MOST_NUMBERS;
use crate::measure::overlay::Groups;

/// Takes `column` out of the `frames` if its groups are parts of one picture. It is returned if it may hold types.
pub(in crate::io::table) fn review(
    table: &mut Table,
    frames: &mut Vec<(usize, Labels)>,
    (column, unsure): (usize, Unsure),
) -> Option<Unused> {
    let place = frames.iter().position(|own| own.0 == column)?;
    let (values, count) = (&frames[place].1, frames[place].1.names.len());
    if count < 2 || unsure == Unsure::Types && count > MOST_NUMBERS {
        return None;
    }
    let others = frames.iter().filter(|own| own.0 != column);
    let images = images_of(others.map(|own| &own.1), table.points.len());
    let space = Space::new(table, &images);
    let verdict = space.judge(&values.of_row, count, 1, true);
    let is_one_picture = match verdict {
        Groups::Mingled => true,
        Groups::SideBySide { touch } => touch && (space.is_one_tissue() || space.is_stack()),
        // The number of a slice is no length, so it cannot stand for z.
        _ => unsure == Unsure::Z && space.flat.are_planes(&values.of_row, count),
    };
    if !is_one_picture {
        return None;
    }
    let (_, values) = frames.remove(place);
    let name = excerpt(&table.columns[column]);
    if unsure == Unsure::Types {
        return Some(Unused {
            column,
            claim: Claim::None,
            verdict,
            values,
        });
    }
    table.notes.push(format!(
        "The cells of the {count} planes of `{name}` keep clear of one another, so they are read as one picture."
    ));
    let heights: Option<Vec<f64>> = values.names.iter().map(|name| any_number(name)).collect();
    if let Some(heights) = heights.filter(|_| unsure == Unsure::Z && table.z.is_none()) {
        table.z = Some(column);
        table.heights.values =
            Vec::from_iter(values.of_row.iter().map(|&plane| heights[plane as usize]));
    }
    None
}
