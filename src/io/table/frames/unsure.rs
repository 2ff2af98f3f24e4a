//! A column that is taken for frames unless the positions show one picture.

use std::collections::BTreeMap;

use super::space::Space;
use super::{Claim, Unused, images_of};
use crate::engine::{Point, distance_squared};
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
        _ => {
            unsure == Unsure::Z
                && (space.flat.are_planes(&values.of_row, count)
                    || are_sparse_planes(&table.points, &images, values))
        }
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
        "The {count} planes of `{name}` do not repeat one another's cells, so they are read as one picture. If they are frames, choose it as the column of frames."
    ));
    let heights: Option<Vec<f64>> = values.names.iter().map(|name| any_number(name)).collect();
    if let Some(heights) = heights.filter(|_| unsure == Unsure::Z && table.z.is_none()) {
        table.z = Some(column);
        table.heights.values =
            Vec::from_iter(values.of_row.iter().map(|&plane| heights[plane as usize]));
    }
    None
}

/// Whether there are many planes, each with too few cells to be a picture, and no cell is found again in the next.
/// That shows a stack whose cells are too sparse to keep clear of one another.
fn are_sparse_planes(points: &[Point], images: &[u32], planes: &Labels) -> bool {
    const FEWEST_PLANES: usize = 8;
    const FEW_CELLS: usize = 30;
    /// These bound the work.
    const MOST_CELLS: usize = 100;
    const MOST_ROWS: usize = 100_000;
    let rows = points.len().min(MOST_ROWS);
    let mut cells: BTreeMap<(u32, u32), Vec<Point>> = BTreeMap::new();
    for ((&image, &plane), &point) in images.iter().zip(&planes.of_row).zip(&points[..rows]) {
        cells.entry((image, plane)).or_default().push(point);
    }
    if planes.names.len() < FEWEST_PLANES || rows > FEW_CELLS * cells.len() {
        return false;
    }
    // How often a cell's nearest is in the next plane rather than in its own, and how often by chance.
    let (mut found, mut by_chance, mut tried) = (0.0, 0.0, 0.0);
    for (&(image, plane), own) in &cells {
        let next = cells.get(&(image, plane + 1));
        let Some(next) =
            next.filter(|next| own.len() > 1 && own.len().max(next.len()) <= MOST_CELLS)
        else {
            continue;
        };
        for &cell in own {
            let nearest = |others: &[Point], least: f64| {
                let all = others.iter().map(|&other| distance_squared(cell, other));
                all.filter(|&r2| r2 > least).fold(f64::INFINITY, f64::min)
            };
            found += f64::from(nearest(next, -1.0) < nearest(own, 0.0));
            by_chance += next.len() as f64 / (next.len() + own.len() - 1) as f64;
            tried += 1.0;
        }
    }
    tried >= FEW_CELLS as f64 && found - by_chance < 0.3 * (tried - by_chance)
}
