//! The dish: which cells it can hold.

use super::{Error, Scenario, limits, region::ROW_HEIGHT, rounded};

impl Scenario {
    /// Refuses a dish in which these cells could not lie without their nuclei overlapping.
    pub(crate) fn check_room_in_dish(&self) -> Result<(), Error> {
        let (cells, nucleus) = (self.cell_count(), self.diameter / 2.0);
        // Even the smallest dish takes a cell of each type.
        let Some(dish) = self.dish.filter(|_| cells > limits::TYPES) else {
            return Ok(());
        };
        let room = dish.area() / (ROW_HEIGHT * nucleus * nucleus);
        if cells as f64 <= room {
            return Ok(());
        }
        let problem = format!(
            "{cells} cells cannot fit in the dish: the nuclei of {} would fill it; use fewer cells, or make \
             it {} times as wide, at which they just touch",
            room.floor(),
            rounded(2.0 * (cells as f64 / room).sqrt(), 2)
        );
        Err(Error::field("dish", problem))
    }

    /// Refuses a start that puts any of its cells outside the dish.
    pub(crate) fn check_inside_dish(
        &self,
        cells: impl Iterator<Item = [f64; 2]>,
    ) -> Result<(), Error> {
        let Some(dish) = self.dish else {
            return Ok(());
        };
        let mut outside = cells.enumerate().filter(|&(_, at)| !dish.holds(at));
        let Some((first, at)) = outside.next() else {
            return Ok(());
        };
        let [x, y] = at.map(|coordinate| rounded(coordinate, 6));
        let problem = format!(
            "puts {} of its cells outside the `dish`, such as cell {first} at [{x}, {y}]; use a larger \
             dish, or a start of the shape `dish`",
            outside.count() + 1
        );
        Err(Error::field("start", problem))
    }
}
