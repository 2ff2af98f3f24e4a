//! The diameter at which measured cells are simulated with sizes, or in space where none can be inferred.

use super::{Colony, Unit};
use crate::measure::{neighbours::nearest_neighbours, statistics::median};
use crate::scenario::{Scenario, rounded};
use crate::study::fit::MIN_CELLS;
use crate::theory::OutlookKind;

/// The distance to the nearest cell of a packed tissue, over that at which the two touch: the usual, and the bounds.
const PACKED: f64 = 0.95;
const PRESSED: f64 = 0.7;
const LOOSE: f64 = 1.15;

/// The scenario's diameter, in the colony's unit, at which its cells are packed. `None` if that of `base` may be right.
pub(super) fn diameter_by_spacing(
    colony: &Colony,
    base: &Scenario,
    notes: &mut Vec<String>,
) -> Option<f64> {
    if colony.points.len() < MIN_CELLS {
        return None;
    }
    let types = colony.types(base, &mut Vec::new());
    let size = |cell: usize| base.diameter_of(&types.types[usize::from(types.kinds[cell])]);
    let nearest = nearest_neighbours(&colony.in_space(1.0), 1);
    let share = median((0..).zip(&nearest).map(|(cell, own)| {
        let (other, distance) = own[0];
        distance / size(cell).midpoint(size(other))
    }));
    let squeezes = || {
        matches!(
            base.outlook().kind,
            OutlookKind::Crowded | OutlookKind::Collapse
        )
    };
    let (own, unit) = (rounded(base.diameter * share / PACKED, 3), colony.symbol());
    if own > 0.0 && (colony.unit == Some(Unit::Px) || share < PRESSED && !squeezes()) {
        notes.push(format!(
            "The diameter is taken to be {own} {unit}, from the cells’ spacing. If you know it, give it."
        ));
        return Some(own);
    }
    if !(PRESSED..=LOOSE).contains(&share) {
        notes.push(format!(
            "The scenario’s diameter of {} µm stays, though packed cells at this spacing would have {own} {unit}. If yours differs, give it.",
            base.diameter
        ));
    }
    None
}
