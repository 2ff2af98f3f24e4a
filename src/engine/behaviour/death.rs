//! Death, at the constant hazard 1/lifetime. A cell that dies is gone at once.

use crate::engine::{draws::Purpose, world::World};

impl World {
    /// For each cell, whether it has died since the last tick.
    pub(super) fn deaths(&self) -> Vec<bool> {
        let chances = self.turnover.hazards.map(|hazard| -libm::expm1(-hazard));
        let (draws, tick) = (self.noise.draws, self.turnover.ticks);
        let dies = |(&id, &kind): (&u32, &u8)| {
            let chance = chances[usize::from(kind)];
            chance > 0.0 && draws.for_cell(Purpose::Death, tick, id).uniform() < chance
        };
        self.ids.iter().zip(&self.kinds).map(dies).collect()
    }
}
