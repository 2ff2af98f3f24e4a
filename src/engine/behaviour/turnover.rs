//! Births and deaths. Each needs a new solver, so they are gathered on a fixed tick.

use crate::{
    engine::world::World,
    scenario::{Error, Population, Scenario, seconds_between},
};

/// There are at least this many ticks in the shortest cycle or lifetime, and fewer than twice as many.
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
        let (seconds, types) = (time - self.counted_at, &parameters.types);
        for ((age, own), &kind) in (cells.ages.iter_mut().zip(&cells.cycles)).zip(&cells.kinds) {
            let division = types[usize::from(kind)].division;
            // No older than a saved state may be.
            *age = (*age + division.map_or(0.0, |mean| seconds / (mean.cycle * own))).min(2.0);
        }
        if parameters.dies() || !cells.hazards.is_empty() {
            cells.hazards.resize(cells.count(), 0.0);
        }
        for (hazard, &kind) in cells.hazards.iter_mut().zip(&cells.kinds) {
            *hazard += (types[usize::from(kind)].lifetime).map_or(0.0, |mean| seconds / mean);
        }
    }
}

/// What a tick does, by the indices of the cells before it.
pub struct Fates {
    dead: Vec<bool>,
    mothers: Vec<usize>,
    waiting: Vec<usize>,
}

impl Fates {
    pub fn alter_cells(&self) -> bool {
        !self.mothers.is_empty() || self.dead.contains(&true)
    }
}

impl World {
    /// Counts the ages and hazards up to now. Only ticks and events do, so that pauses leave no trace.
    pub(in crate::engine) fn grow_older(&mut self) {
        let time = self.clock.read();
        (self.turnover).age(&mut self.cells, &self.parameters, time);
        self.turnover.counted_at = time;
    }

    /// After any change: gives the cells what their behaviours need, and finds the next tick.
    pub(in crate::engine) fn equip_cells(&mut self) {
        self.draw_first_headings();
        self.draw_first_cycles();
        let living = self.parameters.types.iter().filter(|kind| kind.count > 0);
        let spans = living.flat_map(|kind| [kind.division.map(|own| own.cycle), kind.lifetime]);
        let overdue = self.turnover.next_tick.filter(|_| self.has_tick_due());
        self.turnover.next_tick = spans.flatten().reduce(f64::min).map(|shortest| {
            // A power of two, so that a small change of a cycle leaves the ticks where they were.
            let tick = libm::scalbn(1.0, libm::ilogb(shortest / TICKS));
            // They are counted from the start of the first leg.
            let (origin, now) = (self.parameters.start.elapsed(), self.clock.read());
            let past = (self.elapsed() / tick).floor();
            // A clock may read a tick as a little earlier than it is.
            let [next, later] =
                [1.0, 2.0].map(|ahead| seconds_between(origin, (past + ahead) * tick));
            overdue.unwrap_or(if next > now { next } else { later })
        });
    }

    pub fn has_tick_due(&self) -> bool {
        (self.turnover.next_tick).is_some_and(|time| time <= self.clock.read())
    }

    /// What the tick that is due will do. If that passes the limit on cells, it stays due.
    pub fn fates(&mut self) -> Result<Fates, Error> {
        self.grow_older();
        let dead = self.deaths();
        let (mothers, waiting) = self.mothers(&dead);
        let living = dead.iter().filter(|&&is_dead| !is_dead).count();
        if !self.has_room_for(mothers.len(), living) {
            return Err(Error::TooManyCells {
                limit: self.cell_limit,
            });
        }
        Ok(Fates {
            dead,
            mothers,
            waiting,
        })
    }

    /// Ends the tick.
    pub fn meet(
        &mut self,
        Fates {
            mut dead,
            mothers,
            waiting,
        }: Fates,
    ) {
        (waiting.into_iter()).for_each(|cell| self.cells.ages[cell] = 1.0);
        mothers.into_iter().for_each(|cell| self.divide(cell));
        dead.resize(self.cells.count(), false);
        self.remove_cells(&dead);
        self.cells.hazards.clear();
        self.turnover.ticks += 1;
        self.turnover.next_tick = None;
        self.equip_cells();
    }
}
