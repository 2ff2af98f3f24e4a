//! The events of a scenario, for the cells and the types of a table.

use super::types::Types;
use crate::behaviour::diameter::DIAMETER;
use crate::scenario::{Behaviours, Change, Scenario};

pub(crate) const MOVES_LEFT_OUT: &str =
    "The scenario moves cells that the table does not have, so those events are left out.";

/// A type's own diameter stays in proportion to the scenario's.
pub(super) fn scale_diameter(behaviours: &mut Behaviours, scale: f64) {
    for (parameter, _, value) in behaviours.numbers() {
        if parameter.path == DIAMETER.path {
            *value *= scale;
        }
    }
}

/// Gives a `scenario` that starts from a table the events of its `base`.
pub(super) fn carry_events(base: &Scenario, types: &Types, scenario: &mut Scenario) {
    let (scale, mut now) = (scenario.diameter / base.diameter, base.parameters());
    // In a table the rows are the ids. Those of a saved state are another run's.
    let are_ids_rows = base.start.saved().cells.ids.is_empty();
    scenario.events.clone_from(&base.events);
    scenario.events.retain_mut(|event| {
        event.change.set_in(&mut now);
        match &mut event.change {
            Change::Set(settings) => {
                settings.diameter = settings.diameter.map(|length| scale * length);
                settings.reach = settings.reach.map(|length| scale * length);
                settings.adhesion = settings.adhesion.take().map(|_| types.adhesion(&now));
                let of_row = |row: &Option<usize>| settings.types.get((*row)?).cloned();
                let own = types.rows.iter().map(of_row);
                settings.types = own.map(Option::unwrap_or_default).collect();
                (settings.types.iter_mut()).for_each(|own| scale_diameter(own, scale));
                settings.trim_types();
                !settings.is_empty()
            }
            Change::Add(addition) => {
                let own = types.with_row(addition.kind.into());
                addition.kind = own.expect("added cells have a type") as u8;
                true
            }
            Change::Remove(_) => true,
            Change::Move(_) => are_ids_rows,
        }
    });
    scenario.drop_stray_moves();
}
