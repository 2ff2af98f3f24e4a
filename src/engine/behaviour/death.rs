//! Death, at the constant hazard 1/lifetime. A cell that dies is gone at once.

use crate::engine::{draws::Purpose, world::World};

impl World {
    /// For each cell, whether it has died since the last tick.
    pub(super) fn deaths(&self) -> Vec<bool> {
        let (draws, tick) = (self.noise.draws, self.turnover.ticks);
        let dies = |(cell, &id): (usize, &u32)| {
            let hazard = self.cells.hazards.get(cell).copied().unwrap_or(0.0);
            hazard > 0.0
                && draws.for_cell(Purpose::Death, tick, id).uniform() < -libm::expm1(-hazard)
        };
        self.cells.ids.iter().enumerate().map(dies).collect()
    }
}
