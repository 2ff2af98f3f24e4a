//! Cells from a file meet the dish of a scenario that was made for other cells.

use crate::scenario::Scenario;

pub(crate) const DISH_LEFT_OUT: &str =
    "These cells do not fit in the scenario's dish, so it is left out. Add one that holds them.";

/// Takes away a dish that cannot hold the listed cells of a scenario, and gives the warning for that.
pub(super) fn drop_unfit_dish(scenario: &mut Scenario) -> Option<String> {
    let dish = scenario.dish?;
    let cells = scenario.start.saved().cells.points::<3>();
    if cells.into_iter().all(|cell| dish.holds(cell)) {
        return None;
    }
    scenario.dish = None;
    Some(DISH_LEFT_OUT.into())
}
