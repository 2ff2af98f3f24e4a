//! Births and deaths. Each needs a new solver, so they are gathered on a fixed tick.

use super::division::Cycle;
use crate::{
    engine::{Clock, world::World},
    model::{Error, limits},
};

/// There are at least this many ticks in the shortest cycle or lifetime, and fewer than twice as many.
const TICKS: f64 = 128.0;

/// How far the cells are on their way to division and death.
#[derive(Clone, Debug, Default)]
pub struct Turnover {
    /// One for each cell. There are none until some type has a division.
    pub(in crate::engine) cycles: Vec<Cycle>,
    /// For each type, the lifetimes that have passed since the last tick.
    pub(super) hazards: [f64; limits::TYPES],
    /// The time up to which those two are counted.
    counted_at: f64,
    pub(super) ticks: u64,
    /// There is none while no cell divides or dies.
    pub next_tick: Option<f64>,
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
    /// The share of its cycle that each cell has behind it, if any type has a division.
    pub fn ages(&self) -> impl Iterator<Item = f64> {
        let elapsed = self.clock.read() - self.turnover.counted_at;
        let cells = self.turnover.cycles.iter().zip(&self.kinds);
        cells.map(move |(own, &kind)| {
            let division = self.parameters.types[usize::from(kind)].division;
            // No older than a saved state may be.
            (own.age + division.map_or(0.0, |mean| elapsed / (mean.cycle * own.length))).min(2.0)
        })
    }

    /// Counts the ages and hazards up to now. Only ticks and events do, so that pauses leave no trace.
    pub(in crate::engine) fn grow_older(&mut self) {
        let (time, ages) = (self.clock.read(), self.ages().collect::<Vec<_>>());
        let turnover = &mut self.turnover;
        (turnover.cycles.iter_mut().zip(ages)).for_each(|(cycle, age)| cycle.age = age);
        for (hazard, kind) in turnover.hazards.iter_mut().zip(&self.parameters.types) {
            let lifetime = kind.lifetime.filter(|_| kind.count > 0);
            *hazard += lifetime.map_or(0.0, |mean| (time - turnover.counted_at) / mean);
        }
        turnover.counted_at = time;
    }

    /// After any change: gives the cells what their behaviours need, and finds the next tick.
    /// The first cells may have `known_ages`.
    pub(in crate::engine) fn equip_cells(&mut self, known_ages: &[f64]) {
        self.draw_first_headings();
        self.draw_first_cycles(known_ages);
        let living = self.parameters.types.iter().filter(|kind| kind.count > 0);
        let spans = living.flat_map(|kind| [kind.division.map(|own| own.cycle), kind.lifetime]);
        let overdue = self.turnover.next_tick.filter(|_| self.has_tick_due());
        self.turnover.next_tick = spans.flatten().reduce(f64::min).map(|shortest| {
            // A power of two, so that a small change of a cycle leaves the ticks where they were.
            let (tick, now) = (
                libm::scalbn(1.0, libm::ilogb(shortest / TICKS)),
                self.clock.read(),
            );
            // A clock may read a tick as a little earlier than it is.
            let [next, later] =
                [1.0, 2.0].map(|ahead| Clock::tidy(((now / tick).floor() + ahead) * tick));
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
        (waiting.into_iter()).for_each(|cell| self.turnover.cycles[cell].age = 1.0);
        mothers.into_iter().for_each(|cell| self.divide(cell));
        dead.resize(self.positions.len(), false);
        self.remove_cells(&dead);
        self.turnover.hazards.fill(0.0);
        self.turnover.ticks += 1;
        self.turnover.next_tick = None;
        self.equip_cells(&[]);
    }
}
