//! The diameter at which measured cells are simulated, if the user gives none.

use super::spacing::Spacing;
use super::{Inferred, MIN_CELLS};
use crate::engine::Point;
use crate::{
    scenario::{Scenario, rounded},
    theory::OutlookKind,
};

/// The diameter that the cells show, in their `unit`, with a note. `None` if they show none, or fit that of `base`.
pub(crate) fn diameter_shown(
    points: &[Point],
    unit: &str,
    inferred: Option<Inferred>,
    base: &Scenario,
    notes: &mut Vec<String>,
) -> Option<f64> {
    // Any other unit is µm, or is taken for it while the cells allow that.
    let usual = (unit != "px").then_some(base.diameter);
    if let Some(inferred) = inferred {
        let own = inferred.diameter;
        let [low, high] = inferred.diameter_interval.unwrap_or([own; 2]);
        let allowed = low.min(0.98 * own)..=high.max(1.02 * own);
        if usual.is_some_and(|usual| allowed.contains(&usual)) {
            return None;
        }
        notes.push(format!(
            "The cells have their inferred diameter, {} {unit}.",
            rounded(own, 3)
        ));
        return Some(own);
    }
    let spacing = Spacing::of(points).filter(|_| points.len() >= MIN_CELLS)?;
    let share = usual.map(|usual| spacing.median / usual);
    let is_shown =
        !spacing.is_random() && share.is_none_or(|share| rules_out(spacing, share, base));
    if !is_shown {
        if share.is_some_and(|share| share < 0.5) {
            notes.push(format!(
                "The cells show no size, and at the scenario’s {} µm their nuclei overlap. If they are smaller, give their diameter.",
                base.diameter
            ));
        }
        return None;
    }
    // Packed neighbours lie 0.86 to 1.1 diameters apart.
    let own = rounded(spacing.median / 0.95, 3);
    notes.push(format!(
        "The cells are taken to be {own} {unit} wide, from their spacing. If you know their diameter, give it."
    ));
    Some(own)
}

/// Whether cells of `base` could not lie so, with neighbours a `share` of their diameter apart.
fn rules_out(spacing: Spacing, share: f64, base: &Scenario) -> bool {
    let squeezes = || {
        let kind = base.outlook().kind;
        matches!(kind, OutlookKind::Crowded | OutlookKind::Collapse)
    };
    // Cells that were scattered, or set on a lattice, need not touch.
    let is_packed = spacing.is_even() && spacing.closer > 1e-3;
    (share < 0.82 && !squeezes()) || (share > 1.15 && is_packed)
}
