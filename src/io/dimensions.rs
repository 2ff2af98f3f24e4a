//! Cells from a file meet a scenario that may have other dimensions.

use crate::scenario::{Edit, Error, Scenario, Start};

/// What to tell the user once a scenario has been taken into so many `dimensions`.
pub(crate) fn conversion_note(dimensions: usize) -> &'static str {
    match dimensions {
        2 => "These cells have no depth, so the scenario is taken from space into a plane.",
        _ => {
            "These cells lie in space, so the scenario is taken there. Forces that hold in a plane may crush them: check the verdict."
        }
    }
}

/// The forces, behaviours and events of `base`, for cells in so many `dimensions`, and a note if it had others. No
/// length changes. Its counts and its start may, since the file has the cells.
pub(super) fn in_dimensions(
    base: &Scenario,
    dimensions: usize,
) -> Result<(Scenario, Option<String>), Error> {
    let mut scenario = base.clone();
    if base.dimensions == dimensions {
        return Ok((scenario, None));
    }
    // With a lone cell, the dish need not grow.
    for (p, kind) in scenario.types.iter_mut().enumerate() {
        kind.count = usize::from(p == 0);
    }
    scenario.start = Start::Lattice {
        spacing: base.diameter,
    };
    let scenario = scenario.edited(Edit::Dimensions(dimensions))?;
    Ok((scenario, Some(conversion_note(dimensions).into())))
}
