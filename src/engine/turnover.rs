//! Births and deaths. Each needs a new solver, so they are gathered on a fixed tick.

use super::{Purpose, World, forces::barriers};
use crate::{
    behaviour,
    scenario::{CONTACT, Error, Population, Scenario, seconds_between},
};

/// There are at least this many ticks in the shortest pace of a behaviour, and fewer than twice as many.
const TICKS: f64 = 128.0;

/// Where a run stands among its ticks.
#[derive(Clone, Debug, Default)]
pub struct Turnover {
    /// The time up to which the cells' ages and hazards are counted.
    counted_at: f64,
    /// How many there have been, in all legs.
    pub ticks: u64,
    /// There is none while no cell divides or dies.
    pub next_tick: Option<f64>,
    /// The seconds from one to the next.
    pub interval: f64,
}

impl Turnover {
    pub fn after(ticks: u64) -> Self {
        Self {
            ticks,
            ..Self::default()
        }
    }

    /// Brings the ages and the hazards of the `cells` from the last count up to this `time`.
    pub fn age(&self, cells: &mut Population, parameters: &Scenario, time: f64) {
        (behaviour::ALL.iter())
            .for_each(|it| (it.law.age)(cells, parameters, time - self.counted_at));
    }
}

/// What a tick does, by the indices of the cells before it.
pub struct Fates {
    pub dead: Vec<bool>,
    /// Each becomes two.
    pub mothers: Vec<usize>,
    /// They are due to, but may not yet.
    pub waiting: Vec<usize>,
}

impl Fates {
    pub fn alter_cells(&self) -> bool {
        !self.mothers.is_empty() || self.dead.contains(&true)
    }
}

impl World {
    /// Counts the ages and hazards up to now. Only ticks and events do, so that pauses leave no trace.
    pub(super) fn grow_older(&mut self) {
        let time = self.clock.read();
        (self.turnover).age(&mut self.cells, &self.parameters, time);
        self.turnover.counted_at = time;
    }

    /// After any change: gives the cells what their behaviours need, and finds the next tick.
    pub(super) fn equip_cells(&mut self) {
        behaviour::ALL.iter().for_each(|it| (it.law.equip)(self));
        let living = self.parameters.types.iter().filter(|kind| kind.count > 0);
        let paces = living.flat_map(|kind| behaviour::ALL.iter().map(|it| it.law.pace?.of(kind)));
        let elapsed = self.elapsed();
        let overdue = self.turnover.next_tick.filter(|_| self.has_tick_due());
        self.turnover.next_tick = paces.flatten().reduce(f64::min).map(|shortest| {
            // A power of two, so that a small change of a cycle leaves the ticks where they were.
            let tick = libm::scalbn(1.0, libm::ilogb(shortest / TICKS));
            self.turnover.interval = tick;
            // They are counted from the start of the first leg.
            let (origin, now) = (self.parameters.start.elapsed(), self.clock.read());
            let past = (elapsed / tick).floor();
            // A clock may read a tick as a little earlier than it is.
            let [next, later] =
                [1.0, 2.0].map(|ahead| seconds_between(origin, (past + ahead) * tick));
            overdue.unwrap_or(if next > now { next } else { later })
        });
    }

    pub fn has_tick_due(&self) -> bool {
        (self.turnover.next_tick).is_some_and(|time| time <= self.clock.read())
    }

    /// Whether no cell will be born or die while all stay where they are.
    pub fn is_turnover_idle(&self) -> bool {
        let mut laws = self.parameters.behaviours().map(|it| &it.law);
        self.turnover.next_tick.is_none()
            || laws.all(|law| !law.alters_count() || (law.is_idle)(self))
    }

    /// What the tick that is due will do. If that passes the limit on cells, it stays due.
    pub fn judge_tick(&mut self) -> Result<Fates, Error> {
        self.grow_older();
        let mut fates = Fates {
            dead: vec![false; self.cells.count()],
            mothers: Vec::new(),
            waiting: Vec::new(),
        };
        (behaviour::ALL.iter()).for_each(|it| (it.law.judge)(self, &mut fates));
        fates.mothers.retain(|&cell| !fates.dead[cell]);
        let living = fates.dead.iter().filter(|&&is_dead| !is_dead).count();
        if !self.has_room_for(fates.mothers.len(), living) {
            return Err(Error::TooManyCells {
                limit: self.cell_limit,
            });
        }
        Ok(fates)
    }

    pub fn end_tick(&mut self, mut fates: Fates) {
        (behaviour::ALL.iter()).for_each(|it| (it.law.end_tick)(self, &fates));
        fates.dead.resize(self.cells.count(), false);
        self.remove_cells(&fates.dead);
        self.turnover.ticks += 1;
        self.turnover.next_tick = None;
        self.equip_cells();
    }

    /// Whether a `hazard`, which is a rate times the time at risk, strikes a `cell` on this tick.
    pub fn strikes(&self, purpose: Purpose, cell: usize, hazard: f64) -> bool {
        let (tick, id) = (self.turnover.ticks, self.cells.ids[cell]);
        hazard > 0.0
            && self.noise.draws.for_cell(purpose, tick, id).uniform() < -libm::expm1(-hazard)
    }

    /// How many contacts each cell has. A side of a barrier takes the place of two of a packed cell's six
    /// neighbours, or in space of three of its twelve.
    pub fn contacts(&self) -> Vec<u32> {
        let (points, sizes) = (self.cells.points(), self.sizes());
        let mut counts = vec![0; points.len()];
        sizes.for_each_pair(&points, CONTACT, &mut |i, j, _| {
            counts[i] += 1;
            counts[j] += 1;
        });
        for barrier in barriers(&self.parameters) {
            for (cell, (count, &at)) in counts.iter_mut().zip(&points).enumerate() {
                let sides = barrier.sides_near(at, CONTACT * sizes.of(cell) / 2.0);
                *count += self.parameters.dimensions as u32 * sides;
            }
        }
        counts
    }
}
