//! The dish: which cells it can hold.

use super::{Error, Region, Scenario, limits, rounded};
use crate::engine::Xyz;

impl Scenario {
    /// How many cells would fill a `dish`, at this `spacing`.
    pub(super) fn sites_in(&self, dish: Region, spacing: f64) -> f64 {
        dish.volume() / (self.packing().unit_site() * self.packing().power(spacing))
    }

    /// Refuses a dish in which these cells could not lie without their nuclei overlapping.
    pub(crate) fn check_room_in_dish(&self) -> Result<(), Error> {
        let (cells, packing) = (self.cell_count(), self.packing());
        // Even the smallest dish takes a cell of each type.
        let Some(dish) = self.dish.filter(|_| cells > limits::TYPES) else {
            return Ok(());
        };
        let room = self.sites_in(dish, self.typical_diameter() / 2.0);
        if cells as f64 <= room {
            return Ok(());
        }
        let problem = format!(
            "{cells} cells cannot fit in the dish: the nuclei of {} would fill it; use fewer cells, or make \
             it {} times as wide, at which they just touch",
            room.floor(),
            rounded(2.0 * packing.root(cells as f64 / room), 2)
        );
        Err(Error::field("dish", problem))
    }

    /// Refuses a start that puts any of its cells outside the dish.
    pub(crate) fn check_inside_dish(&self, cells: &[Xyz]) -> Result<(), Error> {
        let Some(dish) = self.dish else {
            return Ok(());
        };
        let mut outside = cells.iter().enumerate().filter(|&(_, &at)| !dish.holds(at));
        let Some((first, at)) = outside.next() else {
            return Ok(());
        };
        let at: Vec<_> = (at[..self.dimensions].iter())
            .map(|&it| rounded(it, 6).to_string())
            .collect();
        let problem = format!(
            "puts {} of its cells outside the `dish`, such as cell {first} at [{}]; use a larger \
             dish, or a start of the shape `dish`",
            outside.count() + 1,
            at.join(", ")
        );
        Err(Error::field("start", problem))
    }
}
